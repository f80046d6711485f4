"""blossom-bp, proof included, beside blossom-lp on HiGHS and beside the exact solvers."""

import sys
import tempfile
from functools import partial
from pathlib import Path

import peers
from harness import RESULTS, SEED, best_time, report, run_mwm

import mwmcli
from mwmcli import Graph
from mwmcli.experiment.families import Instance, generate

RIVALS = ("blossom-lp", "rustworkx", "LEMON", "exact")
# With the rivals that finish in minutes.
CASES = [
    ("triangulation", 1000, RIVALS),
    ("triangulation", 10_000, RIVALS),
    ("triangulation", 100_000, RIVALS[2:]),
    ("er", 10_000, RIVALS),
    ("er", 1_000_000, RIVALS[2:]),
]


def peak_megabytes(family: str, n: int, path: Path) -> int:
    """Of the whole command. Call it early, since a child's peak starts at that of this process."""
    run_mwm("generate", "--family", family, "--nodes", n, "--seed", SEED, "-o", path)
    return round(run_mwm("solve", path, "--method", "blossom-bp").peak_megabytes)


def timed(method: str, graph: Graph) -> tuple[int, float]:
    results = []
    seconds = best_time(lambda: results.append(mwmcli.solve(graph, method, lp_solver="highs", check=False)))
    if not results[0].certified:
        sys.exit(f"{method} has no proof on {graph.n} nodes")
    return int(results[0].weight), seconds


def race(graph: Graph, rivals: dict[str, peers.Peer]) -> dict[str, object]:
    optimum, seconds = timed("blossom-bp", graph)
    row: dict[str, object] = {"seconds": f"{seconds:.3g}"}
    row |= {f"{name} / blossom-bp": "" for name in RIVALS}
    for name, rival in rivals.items():
        weight, theirs = rival(graph)
        if weight != optimum:
            sys.exit(f"{name} found {weight}, and blossom-bp {optimum}, on {graph.n} nodes")
        row[f"{name} / blossom-bp"] = f"{theirs / seconds:.3g}"
    return row


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        peaks = [peak_megabytes(family, n, Path(folder, "graph.edgelist")) for family, n, _ in CASES]
        ours = {method: partial(timed, method) for method in ("blossom-bp", "blossom-lp", "exact")}
        for warm_up in ours.values():
            warm_up(generate(Instance(100, family="triangulation")))
        solvers, rows = peers.available(Path(folder)) | ours, []
        for (family, n, names), peak in zip(CASES, peaks, strict=True):
            graph = generate(Instance(n, family=family, seed=SEED))
            times = race(graph, {name: solvers[name] for name in names if name in solvers})
            rows.append({"family": family, "nodes": n, "peak MB": peak, **times})
    report(rows, RESULTS / "blossom.csv")
