"""The checks of the paper's claims that a sweep's summary cannot make. Run the findings' sweeps first."""

from pathlib import Path

import numpy as np
import pandas as pd
from harness import report

import mwmcli
from mwmcli.experiment.families import Instance, generate
from mwmcli.solving.methods import METHODS

RESULTS = Path(__file__).parent.parent / "results"
ITERATIONS = (500, 5_000, 50_000, 5_000_000)
INSTANCES = 1000


def convergence() -> list[dict[str, object]]:
    """Where cycles make C-LP tight, or none are needed, how often does BP with those cycles reach its x?"""
    rows: list[dict[str, object]] = []
    for degree in (5, 25):
        graphs = (generate(Instance(50, degree, index=index)) for index in range(INSTANCES))
        solved = (mwmcli.solve(graph, "cp-lp", lp_solver="highs") for graph in graphs)
        tight = [result for result in solved if result.succeeded]
        for with_cycles in (False, True):
            cases = [result for result in tight if bool(result.cycles) == with_cycles]
            reached = {f"T={t}": sum(_bp_reaches(lp, t) for lp in cases) for t in ITERATIONS}
            rows.append({"degree": degree, "cycles": int(with_cycles), "tight": len(cases), **reached})
    return rows


def _bp_reaches(lp: mwmcli.Result, iterations: int) -> bool:
    bp = mwmcli.solve(lp.graph, "bp", cycles=lp.cycles, iterations=iterations, check=False)
    return bp.outcome == "integral" and np.array_equal(bp.edges, lp.edges)


def agreement() -> list[dict[str, object]]:
    """At each point of Figure 3, on how many instances does a BP method succeed or fail with cp-lp?"""
    rows: list[dict[str, object]] = []
    for name in ("nodes", "degree"):
        runs = pd.read_csv(RESULTS / f"findings-{name}.runs.csv")
        runs = runs[runs["revision"] == [METHODS[method].revision for method in runs["method"]]]
        succeeded = runs.pivot(index=["nodes", "degree", "index"], columns="method", values="succeeded")
        for (nodes, degree), point in succeeded.groupby(["nodes", "degree"]):
            same = {method: (point[method] == point["cp-lp"]).sum() for method in ("cp-bp", "cp-bp-damped")}
            rows.append({"sweep": name, "nodes": nodes, "degree": degree, "instances": len(point), **same})
    return rows


if __name__ == "__main__":
    report(convergence(), RESULTS / "findings-convergence.csv")
    report(agreement(), RESULTS / "findings-agreement.csv")
