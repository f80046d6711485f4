"""The exact solver on minimum weight perfect matching beside LEMON."""

import sys
import tempfile
from functools import partial
from pathlib import Path

import families as f
import peers
from harness import RESULTS, SEED, best_time, report

import mwmcli
from mwmcli import Graph

SIZES = (10_000, 100_000, 1_000_000)
FAMILIES = {
    "Delaunay": f.delaunay,
    "clustered points": f.clusters,
    "grid with diagonals": f.grid,
    "degree 6, wide weights": f.matchable(6, 10**6),
    "degree 6, weights 1 to 10": f.matchable(6, 10),
}

lightest = partial(mwmcli.solve, perfect=True, minimize=True)


def beside_lemon(family: str, n: int, lemon: peers.Peer, seed: int = SEED) -> dict[str, object]:
    graph = FAMILIES[family](n, seed)
    optimum, seconds = lightest(graph).weight, best_time(partial(lightest, graph))
    weight, theirs = lemon(Graph.from_arrays(graph.n, graph.u, graph.v, -graph.w))
    if -weight != optimum:
        sys.exit(f"LEMON found {-weight}, and mwm {optimum}, on {family} with {n} nodes")
    return {
        "family": family,
        "nodes": n,
        "mwm, seconds": f"{seconds:.3g}",
        "LEMON / mwm": f"{theirs / seconds:.1f}",
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        if lemon := peers.lemon_perfect(Path(folder)):
            rows = [beside_lemon(family, n, lemon) for family in FAMILIES for n in SIZES]
            report(rows, RESULTS / "perfect.csv")
        else:
            print("Skipping LEMON, which is not installed.")
