"""Least loads between two groups, against all the sets of edges of small tables."""

import random

import numpy as np
import pytest

import mwmcli
from mwmcli import Graph, InputError, Sides, SolverError
from mwmcli.certificates.b_matching import verify
from mwmcli.errors import UnmetLoadsError
from mwmcli.model.capacitated import CapacitatedGraph
from mwmcli.model.certificate import Certificate

WEIGHTS = {
    "tied": lambda draw: draw.randint(-1, 1),
    "signed": lambda draw: draw.randint(-100, 100),
    "at the limit": lambda draw: draw.choice((-1, 1)) * (10**15 - draw.randint(0, 3)),
    "rounded": lambda draw: draw.choice((-1e18, *[draw.gauss(0, 1)] * 5)),
}


def table(draw, weight):
    first, n = draw.randint(1, 3), draw.randint(5, 7)
    u, v = zip(
        *[(a, b) for a in range(first) for b in range(first, n) if draw.random() < 0.85] or [(0, n - 1)],
        strict=True,
    )
    most = [draw.randint(0, 1) + draw.randint(0, 1) + draw.randint(0, 2) for _ in range(n)]
    least = [draw.randint(0, each) * (draw.random() < 0.4) for each in most]
    return Graph.from_arrays(n, u, v, [weight(draw) for _ in u], first_group=first), least, most


@pytest.mark.parametrize("kind", WEIGHTS)
def test_every_objective_gives_an_optimum_or_a_true_refusal(kind):
    draw, solved, unmet = random.Random(kind), 0, 0
    for seed in range(300):
        graph, least, most = table(draw, WEIGHTS[kind])
        pairs, minimize = draw.choice((None, None, draw.randint(0, 6))), draw.random() < 0.4
        sets = (np.arange(2**graph.m)[:, None] >> np.arange(graph.m)) & 1
        load = sets @ ((graph.u[:, None] == range(graph.n)) | (graph.v[:, None] == range(graph.n)))
        within = (load <= most).all(axis=1)
        size, allowed = sets.sum(axis=1), within & (load >= least).all(axis=1)
        options = {
            "capacity": dict(enumerate(zip(least, most, strict=True))),
            "pairs": pairs,
            "minimize": minimize,
        }
        if not allowed.any():
            with pytest.raises(UnmetLoadsError) as caught:
                mwmcli.solve(graph, **options)
            error, unmet = caught.value, unmet + 1
            possible = load[within][:, error.nodes].sum(axis=1).max()
            assert error.needed == sum(least[node] for node in error.nodes) > error.possible == possible
            continue
        if pairs is not None or minimize:
            allowed &= size == (size[allowed].max() if pairs is None else pairs)
        if not allowed.any():
            with pytest.raises(InputError, match="give pairs="):
                mwmcli.solve(graph, **options)
            continue
        result, solved = mwmcli.solve(graph, **options, shuffle=seed % 2 == 1, seed=seed), solved + 1
        totals = sets[allowed] @ graph.weights.values()
        assert allowed[(1 << result.edges).sum()]
        best = totals.min() if minimize else totals.max()
        assert result.weight == (
            pytest.approx(best, rel=1e-9, abs=result.error_bound) if kind == "rounded" else best
        )
    assert solved > 100 and unmet > 20


def test_the_checker_counts_a_negative_dual_by_the_least_load():
    ends, w = np.array([[0, 0], [1, 2]], dtype=np.int32), np.array([-3, -5])
    graph = CapacitatedGraph(3, *ends, np.array([2, 1, 1]), 1, np.array([1, 0, 0]))
    proof = Certificate.of_nodes(np.array([-6, 0, 0]))
    verify(graph, w, np.array([0]), proof)
    for matching, fault in (([1], "does not reach"), ([0, 1], "does not reach"), ([], "too few")):
        with pytest.raises(SolverError, match=fault):
            verify(graph, w, np.array(matching, dtype=np.int64), proof)


def test_rows_and_columns_of_one_number_can_be_told_apart():
    scores = np.array([[5, 4, 1], [1, 1, 1]])
    result = mwmcli.solve(scores, capacity=Sides({0: 2, 1: 0}, 1))
    assert (result.matching, result.singles_by_side) == ([(0, 0), (0, 1)], Sides([1], [2]))
    assert len(mwmcli.solve(-scores, capacity=Sides(3, (1, 1))).matching) == 3
    with pytest.warns(UserWarning, match="both the row and the column"):
        mwmcli.solve(scores, capacity={0: 2})


@pytest.mark.parametrize(
    ("capacity", "words"),
    [((1, 2), "need two groups"), (Sides(1, 2), "needs two groups"), ((3, 2), "least comes first")],
)
def test_loads_that_do_not_fit_are_refused(capacity, words):
    with pytest.raises(InputError, match=words):
        mwmcli.solve(Graph.from_arrays(3, [0, 1], [1, 2], [1, 1]), capacity=capacity)
