"""How much work blossom-bp does as graphs grow. The counts do not depend on the machine."""

import sys
from pathlib import Path
from statistics import fmean
from typing import Any

from harness import report
from matplotlib.figure import Figure

import mwmcli
from mwmcli.experiment.families import Instance, generate
from mwmcli.plots import save_figure

RESULTS = Path(__file__).parent.parent / "results"
INSTANCES = {30: 100, 100: 100, 300: 100, 1000: 50, 3000: 20, 10_000: 20, 30_000: 10, 100_000: 5}
FAMILIES: dict[str, dict[str, Any]] = {
    "random, degree 5": {},
    "triangulations": {"family": "triangulation"},
    "random, degree 5, equal weights": {"max_weight": 1},
}


def measure(family: str, n: int) -> dict[str, Any]:
    rounds, updates = [], []
    for index in range(INSTANCES[n]):
        graph = generate(Instance(n, index=index, **FAMILIES[family]))
        result = mwmcli.solve(graph, "blossom-bp", check=False)
        if not result.certified:
            sys.exit(f"blossom-bp has no proof on instance {index} of {family} with {n} nodes")
        rounds.append(result.rounds)
        updates.append(sum(step.updates for step in result.history) / (2 * graph.m))
    return {
        "family": family,
        "nodes": n,
        "instances": len(rounds),
        "mean rounds": round(fmean(rounds), 1),
        "most rounds": max(rounds),
        "mean updates per message": round(fmean(updates)),
    }


def draw(rows: list[dict[str, Any]], path: Path) -> None:
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    rounds, updates = figure.subplots(1, 2)
    for family, marker in zip(FAMILIES, "os^", strict=True):
        own = [row for row in rows if row["family"] == family]
        nodes = [row["nodes"] for row in own]
        for axes, column in ((rounds, "mean rounds"), (updates, "mean updates per message")):
            axes.loglog(nodes, [row[column] for row in own], marker=marker, label=family)
            axes.set(xlabel="Number of nodes", ylabel=column.capitalize())
    rounds.loglog(list(INSTANCES), [n**2 for n in INSTANCES], ":", color="0.4", label="n²")
    rounds.set_ylim(0.5, 10**6)
    figure.legend(*rounds.get_legend_handles_labels(), frameon=False, loc="outside lower center", ncols=4)
    for axes in (rounds, updates):
        axes.grid(color="0.9")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:,.0f}")
    save_figure(figure, path)


if __name__ == "__main__":
    rows = [measure(family, n) for family in FAMILIES for n in INSTANCES]
    report(rows, RESULTS / "findings-rounds.csv")
    draw(rows, RESULTS / "findings-rounds.png")
