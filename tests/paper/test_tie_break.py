from itertools import groupby, pairwise

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from paper import reference
from paper.cases import TIED, Case, cases, parsed

import mwmcli
from mwmcli.paper.tie_break import working_graph
from mwmcli.solving.request import request


def noisy_rows(graph, seed=0):
    return [
        (u, v, w)
        for (u, v, _), w in zip(
            graph.rows(), working_graph(graph, request("bp", seed=seed)[1]).w.tolist(), strict=True
        )
    ]


@given(cases(weights=[TIED, (0, 1), (10**15 - 3, 10**15)]), st.integers(0, 10**6))
def test_noise_never_puts_a_worse_matching_ahead(case, seed):
    noisy = noisy_rows(case.graph, seed)
    totals = sorted(
        (reference.weight_of(edges, case.rows), reference.weight_of(edges, noisy))
        for edges in reference.matchings(case.rows)
    )
    classes = [[with_noise for _, with_noise in tied] for _, tied in groupby(totals, lambda pair: pair[0])]
    assert all(max(worse) < min(better) for worse, better in pairwise(classes))


def test_noise_on_many_edges_adds_up_to_less_than_one_unit():
    # On this path any 500 edges must beat any 499, however the noise falls.
    rows = [(node, node + 1, 1) for node in range(999)]
    for seed in range(20):
        noisy = [w for _, _, w in noisy_rows(Case(rows, []).graph, seed)]
        assert 500 * min(noisy) > 499 * max(noisy)


def test_noise_frees_bp_from_a_tie_and_the_seed_picks_the_winner():
    star = parsed("0-1:1 0-2:1 0-3:1")
    assert star.solve("bp").outcome == "fractional"
    results = [star.solve("bp", tie_break=True, seed=seed) for seed in [*range(12), 0]]
    assert {result.outcome for result in results} == {"integral"}
    assert {result.matching[0] for result in results} == {(0, 1), (0, 2), (0, 3)}
    assert results[0].matching == results[-1].matching


@pytest.mark.parametrize("method", ["bp", "lp"])
def test_noise_respects_the_last_decimal_place(method):
    graph = nx.Graph([(0, 1, {"weight": 0.1}), (1, 2, {"weight": 0.3001}), (2, 3, {"weight": 0.2})])
    assert all(mwmcli.solve(graph, method, seed=seed).matching == [(1, 2)] for seed in range(5))
