import itertools
import random

import numpy as np
import pytest

import mwmcli
from mwmcli.certificates.matching import verify
from mwmcli.exact import edmonds
from mwmcli.model.certificate import Certificate

# A triangle 0-1-2 inside a five-set, and a pendant node 5.
ROWS = [(0, 1, 10), (1, 2, 10), (0, 2, 10), (2, 3, 6), (3, 4, 6), (4, 0, 6), (4, 5, 2)]
PROOF = {
    "matching": [0, 3, 6],
    "node_dual_2x": [4, 4, 4, 4, 4, 0],
    "innermost_set": [1, 1, 1, 0, 0, -1],
    "set_parent": [-1, 0],
    "set_dual_2x": [4, 8],
}


def check(rows=ROWS, n=6, rounded_down=False, **changes):
    parts = {name: np.array(values, dtype=np.int64) for name, values in (PROOF | changes).items()}
    for name in ("innermost_set", "set_parent"):
        parts[name] = parts[name].astype(np.int32)
    graph = mwmcli.Graph.from_arrays(n, *zip(*rows, strict=True))
    verify(n, graph.u, graph.v, graph.w, parts.pop("matching"), Certificate(**parts), rounded_down)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"matching": [0, 1, 6]}, "share a node"),
        ({"matching": [0, 0, 6]}, "share a node"),
        ({"matching": [0, 3, 7]}, "not in the graph"),
        ({"matching": [0, 3, -1]}, "not in the graph"),
        ({"matching": [0, 4]}, "does not reach"),
        ({"node_dual_2x": [4, 4, 4, 4, 4, 1]}, "does not reach"),
        ({"node_dual_2x": [4, 4, 4, 4, 5, -1]}, "negative"),
        ({"node_dual_2x": [4, 4, 4, 4, 3, 1]}, "do not cover edge 4"),
        ({"node_dual_2x": [4, 4, 4, 4, 4]}, "every node"),
        ({"node_dual_2x": [2**62, 2**62, 2**62, 2**62, 4, 0]}, "too large"),
        ({"set_dual_2x": [9, -2]}, "negative"),
        ({"set_dual_2x": [5, 6]}, "do not cover edge 0"),
        ({"set_dual_2x": [4, 9]}, "does not reach"),
        ({"set_dual_2x": [4]}, "misses a set"),
        ({"set_parent": [1, 0]}, "not nested"),
        ({"set_parent": [-1, -1]}, "do not cover"),
        ({"innermost_set": [1, 1, 2, 0, 0, -1]}, "not nested"),
        ({"innermost_set": [1, 1, 0, 0, 0, -1]}, "do not cover edge 1"),
        ({"innermost_set": [1, 1, 1, 1, 0, -1]}, "does not reach"),
    ],
)
def test_a_broken_certificate_is_refused(change, fault):
    check()
    with pytest.raises(mwmcli.SolverError, match=fault):
        check(**change)


def test_a_bound_that_is_rounded_down_may_be_a_half_above_and_no_more():
    triangles = [(a + shift, b + shift, 1) for shift in (0, 3) for a, b in ((0, 1), (1, 2), (0, 2))]
    no_sets = {"innermost_set": [-1] * 6, "set_parent": [], "set_dual_2x": [], "rounded_down": True}
    check(triangles[:3], matching=[0], node_dual_2x=[1, 1, 1, 0, 0, 0], **no_sets)
    with pytest.raises(mwmcli.SolverError, match="does not reach"):  # the edge between them makes three pairs
        check([*triangles, (2, 5, 1)], matching=[0, 3], node_dual_2x=[1] * 6, **no_sets)
    with pytest.raises(mwmcli.SolverError, match="does not reach"):
        check(triangles[:1], matching=[], node_dual_2x=[2, 0, 0, 0, 0, 0], **no_sets)


def test_an_edge_is_covered_by_exactly_the_sets_that_hold_both_ends():
    draw = random.Random(0)
    parent = [draw.randint(max(index - 3, -1), index - 1) for index in range(40)]
    duals = [2 * draw.randint(1, 9) for _ in parent]
    proof = {"innermost_set": range(40), "set_parent": parent, "set_dual_2x": duals, "node_dual_2x": [0] * 40}

    def holders(index):
        return set() if index < 0 else {index} | holders(parent[index])

    for a, b in itertools.combinations(range(40), 2):
        cover = sum(duals[index] for index in holders(a) & holders(b)) // 2
        for weight, fault in ((cover, "does not reach"), (cover + 1, "do not cover")):
            with pytest.raises(mwmcli.SolverError, match=fault):
                check([(a, b, weight)], n=40, matching=[], **proof)


def test_a_search_that_stops_short_is_an_error_and_not_a_result(monkeypatch):
    monkeypatch.setattr(edmonds, "_search_all", lambda *_, **__: True)
    with pytest.raises(mwmcli.SolverError, match="failed its check"):
        mwmcli.solve(mwmcli.Graph.from_arrays(3, [0, 1, 2], [1, 2, 0], [2, 2, 2]))
