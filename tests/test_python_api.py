import inspect

import networkx as nx
import numpy as np
import pytest
from random_graphs import hard_graph

import mwmcli


def test_the_drop_in_takes_networkx_arguments_and_any_nodes():
    names = [None.__class__, (1, 2), "a", 3.5, frozenset("b"), 7]
    graph = nx.Graph()
    for a, b, cost in zip(names, names[1:], [1, 9, 1, 9, 1], strict=False):
        graph.add_edge(a, b, cost=cost)
    graph.add_edge(7, 7, cost=99)
    for options in ({}, {"weight": "cost"}, {"weight": "cost", "maxcardinality": True}, {"weight": None}):
        ours = mwmcli.max_weight_matching(graph, **options)
        assert type(ours) is set and all(type(pair) is tuple for pair in ours)
        assert set(map(frozenset, ours)) == set(map(frozenset, nx.max_weight_matching(graph, **options)))
    assert list(inspect.signature(mwmcli.max_weight_matching).parameters) == ["G", "maxcardinality", "weight"]


def test_the_drop_in_finds_as_much_weight_as_networkx():
    for seed in range(40):
        graph = nx.Graph()
        graph.add_weighted_edges_from(hard_graph(seed)[1])
        ours, theirs = mwmcli.max_weight_matching(graph), nx.max_weight_matching(graph)
        assert nx.is_matching(graph, ours)
        assert sum(graph.edges[pair]["weight"] for pair in ours) == sum(
            graph.edges[pair]["weight"] for pair in theirs
        )


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph])
def test_the_drop_in_refuses_what_networkx_refuses_and_solve_merges_it(kind):
    graph = kind([(0, 1, {"weight": 2}), (1, 0, {"weight": 5})])
    with pytest.raises(nx.NetworkXNotImplemented):
        mwmcli.max_weight_matching(graph)
    assert mwmcli.solve(graph).weight == 5
    assert mwmcli.solve(graph, perfect=True, minimize=True).weight == 2


def test_the_drop_in_warns_when_rounding_matters():
    graph = nx.Graph([(0, 1, {"weight": 0.5}), (1, 2, {"weight": 1e18}), (2, 3, {"weight": 0.25})])
    with pytest.warns(UserWarning, match="rounding"):
        assert mwmcli.max_weight_matching(graph, maxcardinality=True) == {(0, 1), (2, 3)}


def test_an_empty_graph_has_an_empty_matching():
    assert mwmcli.max_weight_matching(nx.Graph()) == set()
    assert mwmcli.solve(nx.Graph(), perfect=True).matching == []


@pytest.mark.parametrize(("rule", "weight"), [("max", 0.2), ("min", 0.1), ("sum", 0.3)])
def test_from_arrays_drops_loops_and_merges_repeats(rule, weight):
    graph = mwmcli.Graph.from_arrays(3, [1, 2, 0, 1], [0, 2, 1, 2], [0.1, 9, 0.2, 4], duplicates=rule)
    assert graph.rows() == [(1, 0, weight), (1, 2, 4)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((2, [0], [2], [1]), "outside 0..1"),
        ((2, [-1], [1], [1]), "outside 0..1"),
        ((2, np.array([2**32]), [1], [1]), "outside 0..1"),
        ((2, [0.5], [1], [1]), "must be integers"),
        ((2, [0], [1], [1, 2]), "same length"),
        ((-1, [], [], []), "number of nodes"),
        ((10**12, [], [], []), "past the limit"),
    ],
)
def test_from_arrays_names_what_is_wrong(arguments, cause):
    with pytest.raises(mwmcli.InputError, match=cause):
        mwmcli.Graph.from_arrays(*arguments)


def test_without_the_check_nothing_is_claimed_and_no_exact_solver_runs(monkeypatch):
    monkeypatch.delattr("mwmcli.exact.certified_matching")
    for method in ("bp", "cp-bp", "cp-bp-damped", "cp-lp"):
        result = mwmcli.solve(nx.complete_graph(3), method, check=False)
        assert (result.weight, result.optimum, result.optimal) == (1, None, None)


@pytest.mark.parametrize(
    "options",
    [{"iterations": 2.5}, {"seed": None}, {"threads": "2"}, {"cycles": [0, 1, 2]}, {"cycles": [[[0], 1, 2]]}],
)
def test_a_setting_of_the_wrong_type_is_named(options):
    with pytest.raises(mwmcli.InputError, match=next(iter(options))):
        mwmcli.solve(nx.complete_graph(3), "bp", **options)


def test_a_numpy_integer_is_a_setting_like_any_other():
    assert mwmcli.solve(nx.complete_graph(3), "cp-bp", iterations=np.int8(127)).succeeded


def test_a_graph_keeps_its_own_copy_and_its_own_weights():
    u, v, w = np.int32([0, 1]), np.int32([1, 2]), np.int64([5, 1])
    graph = mwmcli.Graph.from_arrays(3, u, v, w)
    u[:], v[:], w[:] = 9, 9, 9
    assert graph.rows() == [(0, 1, 5), (1, 2, 1)]
    with pytest.raises(mwmcli.InputError, match="own weights"):
        mwmcli.solve(graph, weight=None)


def test_cycles_may_come_from_any_iterable():
    graph = nx.complete_graph(3)
    for cycles, count in ((None, 0), (nx.simple_cycles(graph), 1), (np.array([[0, 1, 2]]), 1)):
        assert len(mwmcli.solve(graph, "bp", cycles=cycles).cycles) == count


@pytest.mark.parametrize("rule", ["max", "min", "sum"])
def test_hashing_finds_the_same_repeats_as_sorting(monkeypatch, rule):
    u, v, w = np.random.default_rng(0).integers(0, 150, (3, 5000))
    by_sorting = mwmcli.Graph.from_arrays(150, u, v, w, duplicates=rule)
    monkeypatch.setattr("mwmcli.graph._MOST_ROWS_SORTED", 0)
    assert mwmcli.Graph.from_arrays(150, u, v, w, duplicates=rule).rows() == by_sorting.rows()
    assert by_sorting.m == len({frozenset(pair) for pair in zip(u, v, strict=True) if pair[0] != pair[1]})
