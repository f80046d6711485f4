"""blossom-bp, proof included, beside blossom-lp on HiGHS and beside the exact solvers.

Any edge lists named on the command line join the minimum weight perfect matchings.
"""

import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import peers
from harness import RESULTS, SEED, best_time, report, run_mwm

import mwmcli
from mwmcli import Graph, Points, Result
from mwmcli.experiment.families import Instance, generate
from mwmcli.support.random_bits import Stream

RIVALS = ("blossom-lp", "rustworkx", "LEMON", "exact")
# With the rivals that finish in minutes.
CASES = [
    ("triangulation", 1000, RIVALS),
    ("triangulation", 10_000, RIVALS),
    ("triangulation", 100_000, RIVALS[2:]),
    ("er", 10_000, RIVALS),
    ("er", 1_000_000, RIVALS[2:]),
]
TRIANGULATIONS = 100
LIGHTEST = {"perfect": True, "minimize": True}
UNIT = 10**9  # LEMON gets distances as integers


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


def beside_rivals(folder: Path) -> list[dict[str, object]]:
    peaks = [peak_megabytes(family, n, folder / "graph.edgelist") for family, n, _ in CASES]
    ours = {method: partial(timed, method) for method in ("blossom-bp", "blossom-lp", "exact")}
    for warm_up in ours.values():
        warm_up(generate(Instance(100, family="triangulation")))
    solvers, rows = peers.available(folder) | ours, []
    for (family, n, names), peak in zip(CASES, peaks, strict=True):
        graph = generate(Instance(n, family=family, seed=SEED))
        times = race(graph, {name: solvers[name] for name in names if name in solvers})
        rows.append({"family": family, "nodes": n, "peak MB": peak, **times})
    return rows


def row(name: str, result: Result, ratio: float) -> dict[str, object]:
    if not result.certified:
        sys.exit(f"blossom-bp has no proof on {name}")
    return {
        "input": name,
        "rounds": result.rounds,
        "updates per message": round(sum(step.updates for step in result.history) / (2 * result.graph.m)),
        "blossom-bp / LEMON": round(ratio, 1),
    }


def from_arrays(name: str, graph: Graph, lemon: peers.Peer, **objective: bool) -> dict[str, object]:
    """One run of ours, from three arrays, against the best of LEMON's on its own graph."""
    sign, started = -1 if objective else 1, time.perf_counter()
    result = mwmcli.solve(Graph.from_arrays(graph.n, graph.u, graph.v, graph.w), "blossom-bp", **objective)
    seconds = time.perf_counter() - started
    weight, theirs = lemon(Graph.from_arrays(graph.n, graph.u, graph.v, sign * graph.w))
    if sign * weight != result.weight:
        sys.exit(f"LEMON found {sign * weight}, and blossom-bp {result.weight}, on {name}")
    return row(name, result, seconds / theirs)


def from_points(n: int, lemon: peers.Peer) -> dict[str, object]:
    """Both solve the complete graph, and only we are timed as we build it."""
    table, started = Stream(f"points {SEED}").fractions(2 * n).reshape(n, 2), time.perf_counter()
    result = mwmcli.solve(Points(table, "euclidean", range(n)), "blossom-bp", **LIGHTEST)
    seconds = time.perf_counter() - started
    u, v = np.triu_indices(n, 1)
    lengths = np.rint(UNIT * np.hypot(*(table[u] - table[v]).T)).astype(np.int64)
    weight, theirs = lemon(Graph.from_arrays(n, u, v, -lengths))
    if abs(weight + UNIT * result.weight) > n / 4:  # half a unit for each pair
        sys.exit(f"LEMON found {-weight / UNIT}, and blossom-bp {result.weight}, on {n} points")
    return row(f"{n:,} points", result, seconds / theirs)


def perfect_matchings(lemon: peers.Peer, paths: list[str]) -> list[dict[str, object]]:
    graphs = (
        generate(Instance(10_000, family="triangulation", seed=SEED, index=i)) for i in range(TRIANGULATIONS)
    )
    rows = [from_arrays("a triangulation", graph, lemon, **LIGHTEST) for graph in graphs]
    summaries = [
        {"input": f"triangulations of 10,000 nodes, {word} of {TRIANGULATIONS}"}
        | {column: round(summary(each[column] for each in rows), 1) for column in list(rows[0])[1:]}
        for word, summary in (("median", median), ("most", max))
    ]
    files = [from_arrays(Path(path).name, mwmcli.read_graph(path), lemon, **LIGHTEST) for path in paths]
    return [*summaries, *files, from_points(1000, lemon)]


def equal_weights(lemon: peers.Peer) -> list[dict[str, object]]:
    graphs = {
        name: generate(Instance(4001, family=family, max_weight=1, seed=SEED))
        for name, family in (("triangulation", "triangulation"), ("random graph", "er"))
    }
    return [
        from_arrays(f"{name} of 4,001 nodes, equal weights", graph, lemon) for name, graph in graphs.items()
    ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        report(beside_rivals(Path(folder)), RESULTS / "blossom.csv")
        if perfect := peers.lemon_perfect(Path(folder)):
            rows = perfect_matchings(perfect, sys.argv[1:]) + equal_weights(
                peers.available(Path(folder))["LEMON"]
            )
            report(rows, RESULTS / "blossom-perfect.csv")
