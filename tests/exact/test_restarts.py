import numpy as np
import pytest
from random_graphs import build, by_rustworkx, hard_graph

from mwmcli.exact import edmonds
from mwmcli.exact.edmonds import Guess, optimum
from mwmcli.experiment.families import Instance, generate


def best_weight(n, rows, most_pairs):
    weight_of = {frozenset((u, v)): w for u, v, w in rows}
    return sum(weight_of[frozenset(pair)] for pair in by_rustworkx(n, rows, most_pairs))


@pytest.fixture
def roots(monkeypatch):
    """How many roots each search began with."""
    counts, search_all = [], edmonds._search_all
    monkeypatch.setattr(
        edmonds,
        "_search_all",
        lambda *given, **more: counts.append(len(given[1])) or search_all(*given, **more),
    )
    return counts


@pytest.mark.parametrize("most_pairs", [False, True])
def test_an_optimum_goes_on_to_that_of_more_edges(most_pairs):
    for seed in range(400):
        n, rows = hard_graph(seed)
        graph, draw, found = build(n, rows), np.random.default_rng(seed), ()
        multiplier = -(10**18) if most_pairs else 0
        for count in sorted(draw.integers(0, graph.m + 1, 3)):
            some = draw.permutation(count)
            found = optimum(n, graph.u[some], graph.v[some], graph.w[some], multiplier, start=found)
        for _ in range(2):  # a start is not used up
            last = optimum(n, graph.u, graph.v, graph.w, multiplier, start=found)
            assert graph.weights.total(last.matching) == best_weight(n, rows, most_pairs)


def test_a_new_edge_costs_two_searches_at_most(roots):
    graph = generate(Instance(2000, family="triangulation"))
    first = optimum(graph.n, graph.u, graph.v, -graph.w, -(10**12))
    u, v = np.append(graph.u, np.int32(0)), np.append(graph.v, np.int32(1))
    found = optimum(graph.n, u, v, np.append(-graph.w, 0), -(10**12), start=first)
    assert roots[-1] == 2
    assert found.duals is not first.duals


def test_any_guess_leads_to_the_optimum():
    for seed in range(300):
        n, rows = hard_graph(seed)
        graph, draw = build(n, rows), np.random.default_rng(seed)
        guess = Guess(draw.integers(-5, 9, n), draw.permutation(graph.m)[:n])
        found = optimum(n, graph.u, graph.v, graph.w, start=guess)
        assert graph.weights.total(found.matching) == best_weight(n, rows, False)


def test_a_right_guess_needs_no_search(roots):
    graph = generate(Instance(500, 5))
    u, v = graph.u, graph.v + graph.n  # two groups, so node duals suffice
    first = optimum(2 * graph.n, u, v, graph.w)
    optimum(2 * graph.n, u, v, graph.w, start=Guess(first.proof.node_dual_2x, first.matching))
    assert roots[0] > roots[-1] == 0
