"""The smallest graphs that shrinking finds on which cp-lp fails, and on which only cp-bp does."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import count, islice
from pathlib import Path

from harness import report

import mwmcli
from mwmcli.formats import edge_list_text
from mwmcli.support import jit

RESULTS = Path(__file__).parent.parent / "results"
NODES, DEGREE, STARTS = 10, 5, 15
SEEDS = range(10)  # so that the weights explain the failure, and not the noise


def shrunk(method: str, against: str | None) -> Iterator[tuple[int, mwmcli.Graph]]:
    for index in count():
        graph = mwmcli.instance(NODES, DEGREE, index=index)
        with suppress(mwmcli.InputError):  # it is no such failure
            yield index, mwmcli.shrink(graph, method, against, seed=SEEDS, lp_solver="highs")


def smallest(method: str, against: str | None = None) -> list[dict[str, object]]:
    """Write the smallest graph for each outcome, and return a row for each start."""
    rows, graphs = [], defaultdict(list)
    for index, graph in islice(shrunk(method, against), STARTS):
        outcome = mwmcli.solve(graph, method, lp_solver="highs").outcome
        graphs[outcome].append(graph)
        size = {"nodes": graph.n, "edges": graph.m, "largest_weight": graph.w.max()}
        rows.append({"method": method, "index": index, "outcome": outcome, **size})
    for outcome, found in graphs.items():
        best = min(found, key=lambda graph: (graph.m, graph.w.sum()))
        (RESULTS / f"findings-{method}-{outcome}.edgelist").write_text(edge_list_text(best.rows()))
    return rows


if __name__ == "__main__":
    with jit.compiled():
        report([*smallest("cp-lp"), *smallest("cp-bp", against="cp-lp")], RESULTS / "findings-shrunk.csv")
