import inspect
import pickle
from dataclasses import fields

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import mwmcli
from mwmcli.model.parameters import Parameters
from mwmcli.model.rules import Rules


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph])
def test_repeated_edges_of_networkx_are_merged(kind):
    graph = kind([(0, 1, {"weight": 2}), (1, 0, {"weight": 5})])
    assert mwmcli.solve(graph).weight == 5
    assert mwmcli.solve(graph, perfect=True, minimize=True).weight == 2
    assert mwmcli.solve(graph, duplicates="sum").weight == 7


def test_mutual_needs_both_arcs():
    wishes = nx.DiGraph([(0, 1, {"weight": 2}), (1, 0, {"weight": 3}), (1, 2, {"weight": 9})])
    result = mwmcli.solve(wishes, mutual=True, duplicates="sum")
    assert (result.matching, result.weight, result.singles) == ([(0, 1)], 5, [2])


@pytest.mark.parametrize(
    "nodes", [range(40), range(39, -1, -1), [f"n{i}" for i in range(40)], [0.0, True, 2]]
)
def test_a_networkx_graph_keeps_its_nodes_and_the_order_of_its_edges(nodes):
    graph = nx.relabel_nodes(nx.gnp_random_graph(len(nodes), 0.8, seed=1), dict(enumerate(nodes)))
    nx.set_edge_attributes(graph, {pair: place for place, pair in enumerate(graph.edges)}, "weight")
    edges = list(graph.edges(data="weight"))
    graph.add_edge(nodes[0], nodes[0])
    assert mwmcli.Graph.from_networkx(graph).rows() == edges


def test_a_matrix_may_be_dense_sparse_or_labelled():
    costs = np.array([[4, 0, 3], [2, 1, 5], [3, 2, 2]])
    job = {"bipartite": True, "perfect": True, "minimize": True}
    assert mwmcli.solve(costs, zeros="edge", **job).weight == 4
    assert mwmcli.solve(costs, zeros="absent", **job).weight == 7
    stored = sparse.coo_array((costs.ravel(), np.indices((3, 3)).reshape(2, -1)))
    assert mwmcli.solve(stored, **job).weight == 4
    assert mwmcli.solve(sparse.csr_array(costs), **job).weight == 7
    frame = pd.DataFrame(costs, index=list("abc"), columns=list("xyz"))
    assert mwmcli.solve(frame).matching == [("a", "x"), ("b", "z"), ("c", "y")]
    with pytest.raises(mwmcli.InputError, match="zeros"):
        mwmcli.solve(costs, **job)


@pytest.mark.parametrize(
    ("costs", "best"),
    [
        ([[1, 5], [4, 2]], 9),
        ([[1, 5], [4, -2], [7, 3]], 12),
        ([[4, 7, 3], [2, 9, 5]], 13),
        ([[4, 7, 3], [2, 9, 5], [13, 2, 12]], 25),
    ],
)
def test_a_narrow_frame_with_no_names_is_not_taken_for_edges_in_silence(costs, best):
    frame = pd.DataFrame(costs)
    with pytest.warns(UserWarning, match="which is a guess; if it is"):
        mwmcli.solve(frame, bipartite=True)
    assert mwmcli.solve(frame, bipartite=True, format="matrix").weight == best


def test_a_frame_of_pairs_goes_out_and_comes_back():
    edges = pd.DataFrame({"from": [1, 2, 3], "to": [2, 3, 4], "score": [2, 5, 2], "cost": [9, 1, 9]})
    pairs = mwmcli.solve(edges, weight="score").to_frame()
    assert pairs.to_dict("list") == {"source": [2], "target": [3], "weight": [5]}
    assert mwmcli.solve(pairs).matching == [(2, 3)]
    assert mwmcli.solve(edges, weight="score", forbid=pairs).matching == [(1, 2), (3, 4)]


def test_points_name_their_singles_and_are_certified():
    result = mwmcli.solve(mwmcli.Points([[0, 0], [9, 9], [3, 4]], labels="abc"), minimize=True)
    assert (result.matching, result.weight, result.singles, result.certified) == (
        [("a", "c")],
        5,
        ["b"],
        True,
    )


def test_an_option_that_cannot_apply_is_refused_and_one_that_does_nothing_warns():
    with pytest.raises(mwmcli.InputError, match="`bipartite` says how to read a table"):
        mwmcli.solve(nx.path_graph(2), bipartite=True)
    with pytest.raises(TypeError, match="prefect"):
        mwmcli.solve(nx.path_graph(2), prefect=True)
    with pytest.warns(UserWarning, match="rule nothing out"):
        mwmcli.solve(nx.path_graph(2), forbid=[("Ada", "Ben")])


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
    [
        *({"iterations": 2.5}, {"seed": None}, {"threads": "2"}, {"cycles": [0, 1, 2]}),
        *({"cycles": [[[0], 1, 2]]}, {"pairs": -1}, {"capacity": {0: 1.5}}, {"capacity": "2"}),
        *({"forbid": (0, 1)}, {"forbid": ["ab"]}, {"forbid": "last.csv"}, {"forbid": [(0, 1, 2, 3)]}),
    ],
)
def test_a_setting_of_the_wrong_type_is_named(options):
    with pytest.raises(mwmcli.InputError, match=next(iter(options))):
        mwmcli.solve(nx.complete_graph(3), **options)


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
    monkeypatch.setattr("mwmcli.model.graph._MOST_ROWS_SORTED", 0)
    assert mwmcli.Graph.from_arrays(150, u, v, w, duplicates=rule).rows() == by_sorting.rows()
    assert by_sorting.m == len({frozenset(pair) for pair in zip(u, v, strict=True) if pair[0] != pair[1]})


def test_solve_lists_every_rule_and_parameter_with_its_default():
    listed = inspect.signature(mwmcli.solve).parameters
    for field in (*fields(Rules), *fields(Parameters)[1:]):
        assert listed[field.name].default == field.default, field.name


@pytest.mark.parametrize("given", [nx.path_graph(2), np.eye(2)], ids=["graph", "matrix"])
def test_a_misspelt_keyword_is_named_with_the_nearest(given):
    with pytest.raises(TypeError, match=r"^solve\(\) .* 'minimise'; did you mean 'minimize'"):
        mwmcli.solve(given, minimise=True)


@pytest.mark.parametrize(
    ("given", "options", "words"),
    [
        (nx.path_graph(3), {"perfect": True}, "max_cardinality=True in place of perfect=True"),
        (nx.path_graph(3), {"pairs": 2}, "give pairs=1, or max_cardinality=True"),
        (nx.path_graph(3), {"iterations": 0}, "`iterations` must be"),
        (nx.path_graph(3), {"transform": False}, 'transform=False needs method="bp"'),
        (nx.path_graph(3), {"capacity": {"--perfect": 1}}, "`capacity` names '--perfect'"),
        (np.array([[1, 2], [3, 4]]), {}, "bipartite=True"),
    ],
)
def test_errors_name_keywords_and_leave_the_callers_text_alone(given, options, words):
    with pytest.raises(mwmcli.InputError) as caught:
        mwmcli.solve(given, **options)
    said = str(pickle.loads(pickle.dumps(caught.value)))
    assert words in said and " --" not in said
