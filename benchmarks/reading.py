"""Time `read_graph` against `pandas.read_csv`, and check that time and memory grow linearly.

Both readers run in this process on the same file, in turn, and the best time of each counts, so imports
and the loading of kernels are left out. Memory is the peak that tracemalloc sees in a run of its own.
"""

import json
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from harness import RESULTS, best_in_turn, best_time, report

from mwmcli import read_graph
from mwmcli.support.cores import usable_cores

Rows = list[tuple[int, int, float]]
Measurement = dict[str, object]

GROWTH = 4
MEAN_DEGREE = 5
SIDE = 2000


def random_edges(rows: int, fractional: bool = False) -> tuple[int, Rows]:
    """Nodes count from 1. As in real files, a few rows are loops or repeats."""
    random = np.random.default_rng(0)
    n = 2 * rows // MEAN_DEGREE
    u, v = random.integers(1, n + 1, (2, rows)).tolist()
    w = random.random(rows) if fractional else random.integers(1, 10**6, rows)
    return n, list(zip(u, v, w.tolist(), strict=True))


def lines(pattern: str, edges: Rows) -> str:
    return "".join(pattern % edge for edge in edges)


def metis(n: int, edges: Rows) -> str:
    weights = {(min(u, v), max(u, v)): w for u, v, w in edges if u != v}
    lists: list[list[str]] = [[] for _ in range(n)]
    for (u, v), w in weights.items():
        lists[u - 1].append(f"{v} {w}")
        lists[v - 1].append(f"{u} {w}")
    return f"{n} {len(weights)} 1\n" + "".join(" ".join(row) + "\n" for row in lists)


# Large files of these go through a kernel, so both of their sizes must be past the switch to it.
SCANNED: dict[str, Callable[[int, Rows], str]] = {
    "edge list, numbers": lambda n, edges: lines("%s %s %s\n", edges),
    "DIMACS": lambda n, edges: f"p edge {n} {len(edges)}\n" + lines("e %s %s %s\n", edges),
    "Matrix Market": lambda n, edges: (
        f"%%MatrixMarket matrix coordinate integer general\n{n} {n} {len(edges)}\n"
        + lines("%s %s %s\n", edges)
    ),
}
ROW_BY_ROW: dict[str, Callable[[int, Rows], str]] = {
    "NetworkX edge list": lambda n, edges: lines("%s %s {'weight': %s}\n", edges),
    "METIS": metis,
    "Pajek": lambda n, edges: f"*Vertices {n}\n*Edges\n" + lines("%s %s %s\n", edges),
    "GML": lambda n, edges: "graph [\n" + lines("edge [ source %s target %s value %s ]\n", edges) + "]\n",
    "GraphML": lambda n, edges: (
        '<graphml><key id="w" for="edge" attr.name="weight"/><graph>\n'
        + lines('<edge source="%s" target="%s"><data key="w">%s</data></edge>\n', edges)
        + "</graph></graphml>\n"
    ),
    "JSON": lambda n, edges: json.dumps(edges),
}


def peak_megabytes(path: Path) -> float:
    tracemalloc.start()
    read_graph(path)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def tables() -> Iterator[tuple[str, str, dict[str, Any]]]:
    """A name, the text, and what pandas must be told."""
    for weights, fractional in (("integer", False), ("float", True)):
        text = lines("%s %s %s\n", random_edges(2_500_000, fractional)[1])
        for case, delimiter in (("spaces", " "), ("commas", ",")):
            name = f"2,500,000 rows, {weights} weights, {case}"
            yield name, text.replace(" ", delimiter), {"sep": delimiter, "header": None}
    edges = random_edges(1_000_000)[1]
    for case, pattern in (("names", "user%s,user%s,%s\n"), ("quoted names", '"Lee, %s","Lee, %s",%s\n')):
        yield f"1,000,000 rows, {case}", "source,target,weight\n" + lines(pattern, edges), {}
    random, names = np.random.default_rng(0), [f"site {number}" for number in range(SIDE)]
    half = np.triu(random.random((SIDE, SIDE)), 1).round(6)
    distances = pd.DataFrame(half + half.T, index=names, columns=names)
    yield "2,000 × 2,000, symmetric, labelled, decimals", distances.to_csv(), {"index_col": 0}
    scores = pd.DataFrame(random.integers(1, 1000, (SIDE, SIDE)), index=names).add_prefix("job ")
    yield "2,000 × 2,000, two groups, integers", scores.to_csv(), {"index_col": 0}


def against_pandas(path: Path, rounds: int) -> Iterator[Measurement]:
    for case, text, hints in tables():
        path.write_text(text)
        rivals = [partial(read_graph, path, plain_maximum=True), partial(pd.read_csv, path, **hints)]
        ours, theirs = best_in_turn(rivals, rounds)
        yield {
            "case": case,
            "seconds": round(ours, 3),
            "pandas_seconds": round(theirs, 3),
            "ratio": round(ours / theirs, 2),
            "cores": usable_cores(),
            "pandas": pd.__version__,
        }


def growth(path: Path, writers: dict[str, Callable[[int, Rows], str]], rows: int) -> Iterator[Measurement]:
    graphs = random_edges(rows // GROWTH), random_edges(rows)
    for case, write in writers.items():
        seconds, megabytes = [], []
        for graph in graphs:
            path.write_text(write(*graph))
            seconds.append(best_time(partial(read_graph, path)))
            megabytes.append(peak_megabytes(path))
        yield {
            "case": case,
            "rows": rows,
            "seconds": round(seconds[1], 3),
            "megabytes": round(megabytes[1], 1),
            "time_growth": round(seconds[1] / seconds[0], 2),
            "memory_growth": round(megabytes[1] / megabytes[0], 2),
        }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        report(list(against_pandas(path, rounds=7)), RESULTS / "reading.csv")
        growths = [*growth(path, SCANNED, rows=2_400_000), *growth(path, ROW_BY_ROW, rows=60_000)]
        report(growths, RESULTS / "reading_growth.csv")
