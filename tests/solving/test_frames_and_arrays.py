"""What a caller holds in memory keeps its meaning, or a warning says that it may not have."""

import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from mwmcli import InputError, Points, read_graph, solve

pytestmark = pytest.mark.filterwarnings("error")
ROWS = [(0, 1, 2), (1, 2, 9), (2, 3, 2), (0, 2, 1), (1, 3, 1), (0, 3, 4)]


@pytest.mark.parametrize(
    "header", [["source", "target", "weight"], ["ann", "bo", "score"], ["a", "b", "cost"]]
)
@pytest.mark.parametrize("name", [int, "abcd".__getitem__], ids=["numbers", "words"])
def test_a_frame_of_edges_stays_one_however_it_is_arranged(header, name):
    frame = pd.DataFrame([(name(u), name(v), w) for u, v, w in ROWS], columns=header)
    grouped = frame.groupby(header[:2])
    arranged = [frame.sort_values(header[2]), frame[frame[header[2]] > 1], frame.reindex(range(-1, 8))]
    arranged += [grouped.sum(), grouped[header[2]].max(), pd.concat([frame, frame])]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*taken as one node")
        for each in arranged:
            assert set(solve(each).matching) == {(name(1), name(2)), (name(0), name(3))}


def test_a_filtered_frame_keeps_its_index_out_of_the_names_of_a_matrix():
    frame = pd.DataFrame(
        {"who": ["Ann", "Bob", "Cy"], "cook": [4, 3, 1], "shop": [2, 7, 1], "wash": [8, 6, 1]}
    )
    assert solve(frame[frame.cook != 3]).matching[0] == ("Ann", "wash")


def test_a_blank_row_of_a_matrix_is_a_node_with_no_partner():
    frame = pd.DataFrame(
        [[np.nan] * 3, [4, 2, 8], [3, 7, 6]], index=["Al", "Bo", "Cy"], columns=["p", "q", "r"]
    )
    assert (solve(frame).weight, solve(frame).singles) == (15, ["Al", "p"])


@pytest.mark.parametrize("columns", [None, ["source", "target", "weight"], ["a"]])
def test_an_empty_frame_has_an_empty_matching(columns):
    with pytest.warns(UserWarning, match="no edges"):
        assert solve(pd.DataFrame(columns=columns)).matching == []


@pytest.mark.parametrize("kind", [np.array, sparse.csr_array, pd.DataFrame])
def test_costs_that_happen_to_be_symmetric_get_a_warning(kind):
    costs = 9 - 8 * np.eye(4, dtype=int)
    with pytest.warns(UserWarning, match="bipartite=True"):
        solve(kind(costs), minimize=True)
    assert solve(kind(costs), minimize=True, bipartite=True).weight == 4
    assert solve(kind(costs), minimize=True, bipartite=False).weight == 18
    assert solve(kind(costs - np.eye(4, dtype=int)), minimize=True).weight == 18


def test_costs_of_0_and_1_do_not_lose_their_zeros_in_silence():
    costs = np.array([[0, 1, 1], [1, 0, 1]])
    with pytest.warns(UserWarning, match='zeros="edge"'):
        solve(costs, minimize=True)
    assert solve(costs, minimize=True, zeros="edge").weight == 0


@pytest.mark.parametrize(
    ("given", "pair"),
    [(Points([0, 1, 5, 6]), (0, 1)), (np.ones((3, 5)), (3, 2)), (np.ones((3, 5)), (1, 5))],
)
def test_a_forbidden_pair_that_counts_from_the_wrong_number_gets_a_warning(given, pair):
    with pytest.warns(UserWarning, match="off by one"):
        solve(given, forbid=[(1, 2), pair])
    solve(given, forbid=[(1, 2)])


def test_a_weight_that_no_edge_has_is_not_taken_for_1():
    graph = nx.Graph([(0, 1, {"cost": 2}), (1, 2, {"cost": 5}), (2, 3, {"cost": 2})])
    with pytest.raises(InputError, match=r"'cots', which no edge has.*'cost'"):
        solve(graph, weight="cots")
    with pytest.warns(UserWarning, match="weight='cost'"):
        solve(graph)
    assert solve(graph, weight=lambda u, v, data: data["cost"]).weight == 5
    assert solve(graph, weight=lambda u, v, data: None if u == 1 else data["cost"]).weight == 4
    with pytest.raises(InputError, match="for NetworkX graphs"):
        solve(np.eye(2), weight=max)


@pytest.mark.parametrize(
    "text", ["[('a\\d', 'b', 1), ('b', 'c', 2)]", "from,to,w\n" + "ann,bob,1\n" * 120_000], ids=len
)
def test_reading_leaves_the_warning_filters_alone(tmp_path, monkeypatch, text):
    """To swap them even for a moment is to swap them for good, if another thread does the same."""
    (path := tmp_path / "graph").write_text(text)
    read_graph(path)  # imports may do as they like
    with monkeypatch.context() as patch:
        patch.delattr(warnings, "catch_warnings")
        assert read_graph(path).labels[0] in ("a\\d", "ann")
