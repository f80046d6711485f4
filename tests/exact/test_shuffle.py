"""Which of the tied optima --shuffle gives. test_enumeration.py checks that it gives no other."""

import itertools
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

import mwmcli
from mwmcli import Graph
from mwmcli.experiment.families import Instance, generate


def complete(n):
    return Graph.from_arrays(n, *np.triu_indices(n, 1), np.full(n * (n - 1) // 2, 7))


def table(rows, columns):
    u, v = np.divmod(np.arange(rows * columns), columns)
    return Graph.from_arrays(rows + columns, u, rows + v, np.full(len(u), 7), first_group=rows)


@pytest.mark.parametrize(
    ("graph", "job", "optima"),
    [
        (complete(5), {}, 15),
        (complete(5), {"pairs": 1, "minimize": True}, 10),
        (complete(5), {"capacity": 2, "perfect": True}, 12),
        (complete(4), {"perfect": True, "forbid": [(0, 1)]}, 2),
        (table(2, 4), {"capacity": {0: 2, 1: 2}}, 6),
        (table(3, 3), {"pairs": 2}, 18),
    ],
)
def test_optima_that_differ_only_in_names_are_equally_likely(graph, job, optima):
    results = (mwmcli.solve(graph, shuffle=True, seed=seed, **job) for seed in range(20 * optima))
    counts = Counter(tuple(result.edges) for result in results)
    assert len(counts) == optima
    assert chisquare(list(counts.values())).pvalue > 0.001


@pytest.mark.parametrize(
    "job",
    [{}, {"minimize": True}, {"pairs": 90}, {"capacity": 3}, {"capacity": 2, "max_cardinality": True}],
    ids=str,
)
@pytest.mark.parametrize("scale", [1, 0.1, 10**14], ids=["whole", "decimal", "with no digit to spare"])
def test_the_seed_changes_the_pairs_and_never_their_weight(job, scale):
    graph = generate(Instance(301, 6, max_weight=3, seed=1))
    graph = Graph.from_arrays(graph.n, graph.u, graph.v, np.round(graph.w * scale, 1))
    results = [mwmcli.solve(graph, shuffle=True, seed=seed, **job) for seed in (0, 1, 2, 0)]
    assert {result.weight for result in results} == {mwmcli.solve(graph, **job).weight}
    assert results[0].matching == results[3].matching
    assert all(a.matching != b.matching for a, b in itertools.combinations(results[:3], 2))


def test_a_pair_worth_nothing_is_made_only_to_reach_a_number_of_pairs():
    graph = Graph.from_arrays(4, [0, 2], [1, 3], [5, 0])
    for seed in range(20):
        assert mwmcli.solve(graph, shuffle=True, seed=seed).matching == [(0, 1)]
        assert len(mwmcli.solve(graph, shuffle=True, seed=seed, max_cardinality=True).matching) == 2
