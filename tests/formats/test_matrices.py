import math

import numpy as np
import pytest

from mwmcli import solve

CITIES = {("Graz", "Wien"): 200, ("Linz", "Wien"): 185, ("Graz", "Linz"): 220}
JOBS = [("Ann", "Cook", 5), ("Ann", "Dig", 7), ("Ann", "Sew", 1), ("Bob", "Cook", 3), ("Bob", "Sew", 4)]
FOUR = {("1", "2"): 5, ("1", "3"): 2, ("1", "4"): 9, ("2", "3"): 7, ("2", "4"): 3, ("3", "4"): 8}


def weights(reading):
    return {tuple(sorted((u, v))): w for u, v, w in reading.graph.rows()}


@pytest.mark.parametrize(
    "text",
    [
        ",Wien,Graz,Linz\nWien,0,200,185\nGraz,200,0,220\nLinz,185,220,0\n",
        "Distance (km);Wien;Graz;Linz\nWien;-;200,0;185\nGraz;200,0;-;220\nLinz;185;220;-\n",
        "Roads\n\n,Linz,Wien,Graz\nWien,185,,200\nGraz,220,200,\nLinz,,185,220\n\nSource: an atlas\n",
        "Land,City,Wien,Graz,Linz\nW,Wien,0,200,185\nSt,Graz,200,0,220\nO,Linz,185,220,0\n",
        "\tWien\tGraz\tLinz\nWien\t0\t200\t185\nGraz\t0\t0\t220\nLinz\t0\t0\t0\n",
        "3\nWien 0\nGraz 200 0\nLinz 185 220 0\n",
        "Wien\n200 Graz\n185 220 Linz\n",
        "Wien,Graz,Linz\n0,200,185\n200,0,220\n185,220,0\n",
        "| |Wien|Graz|Linz|\n|---|---|---|---|\n|Wien| |200|185|\n|Graz| | |220|\n|Linz| | | |\n",
    ],
)
def test_one_group_in_any_layout(load, text):
    assert weights(load(text)) == CITIES


@pytest.mark.parametrize(
    "text",
    [
        "0 5 2 9\n5 0 7 3\n2 7 0 8\n9 3 8 0\n",
        "[[0, 5, 2, 9], [5, 0, 7, 3], [2, 7, 0, 8], [9, 3, 8, 0]]",
        "0\n5 0\n2 7 0\n9 3 8 0\n",
        ",,,\n5,,,\n2,7,,\n9,3,8,\n",
        "\t5\t2\t9\n\t\t7\t3\n\t\t\t8\n\t\t\t\n",
        "%%MatrixMarket matrix array real symmetric\n4 4\n0\n0.5D1\n2\n9\n0\n7\n3\n0\n8\n0\n",
    ],
)
def test_without_labels_the_nodes_count_from_one(load, text):
    assert weights(load(text, plain_maximum=True)) == FOUR


@pytest.mark.parametrize("blank", ["", "NA", "NaN", "Inf", "-inf", "-"])
@pytest.mark.parametrize(
    "text",
    [
        ",Cook,Dig,Sew\nAnn,5,7,1\nBob,3,?,4\n",
        "Worker;Cook;Dig;Sew;Total\nAnn;$5;$7;$1;$13\nBob;$3;?;$4;$7\nTotal;$8;$7;$5;$20\n",
        ",,Jobs,,\n,,Cook,Dig,Sew\nStaff,Ann,5,7,1\n,Bob,3,?,4\n",
    ],
)
def test_two_groups_with_a_forbidden_pair(load, text, blank):
    graph = load(text.replace("?", blank)).graph
    assert (graph.rows(), graph.first_group) == (JOBS, 2)


@pytest.mark.parametrize("names", ["1234", "abcd"])
def test_distances_as_r_prints_them(load, names):
    reading = load("  {0} {1} {2}\n{1} 5\n{2} 2 7\n{3} 9 3 8\n".format(*names))
    assert weights(reading) == {(names[int(u) - 1], names[int(v) - 1]): w for (u, v), w in FOUR.items()}


def test_a_label_may_hold_a_line_break(load):
    reading = load(',"La\nPaz",Rome,Oslo\n"La\nPaz",0,1,2\nRome,1,0,3\nOslo,2,3,0\n')
    assert list(reading.graph.labels) == ["La\nPaz", "Rome", "Oslo"]


def test_a_square_of_scores_is_two_groups_or_directed_as_the_user_says(load, refusal):
    text = ",a,b,c\na,1,5,2\nb,4,2,\nc,3,6,9\n"
    assert all(flag in refusal(text) for flag in ("--bipartite", "--duplicates", "--mutual"))
    assert solve(load(text, bipartite=True).graph).matching == [("a", "b"), ("b", "a"), ("c", "c")]
    assert weights(load(text, duplicates="sum")) == {("a", "b"): 9, ("a", "c"): 5, ("b", "c"): 6}
    assert weights(load(text, mutual=True, duplicates="min")) == {("a", "b"): 4, ("a", "c"): 2}


@pytest.mark.parametrize(
    ("entries", "options", "has_edge"),
    [
        ((0, 2, 3), {"zeros": "edge"}, True),
        ((0, 2, 3), {"zeros": "absent"}, False),
        ((0, 1, 1), {}, False),
        ((0, 2, math.inf), {}, True),
    ],
)
def test_what_a_zero_means(load, entries, options, has_edge):
    text = ",a,b,c\na,0,{0},{1}\nb,{0},0,{2}\nc,{1},{2},0\n".format(*entries)
    assert (("a", "b") in weights(load(text, plain_maximum=False, **options))) == has_edge


def test_a_zero_is_asked_about_only_where_it_can_change_the_answer(load, refusal):
    text = ",a,b,c\na,0,0,2\nb,0,0,3\nc,2,3,0\n"
    assert not load(text, plain_maximum=True).warnings
    assert "--zeros edge" in refusal(text, plain_maximum=False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("From,A,B,C\nA,M,3,4\nB,3,M,5\nC,4,5,M\n", "line 2: the entry 'M' is not a number"),
        (",A,B,C,D\nA,0,1,2,3\nB,1,0,4,5\nC,2,4,0,6\nD,3,5\n", "line 5: 2 numbers where 4 are expected"),
        (",A,B,C,D\nA,0,1,2,3\nB,1,0,4,5\nC,2,4,0,6\n", "'D' has a column and no row"),
        (
            ",A,B,B,A\nx,0,1,2,3\ny,1,0,4,5\nx,1,2,3,4\n",
            "called 'x', and several columns are called 'A', 'B'",
        ),
    ],
)
def test_a_damaged_matrix_is_refused_as_a_matrix(refusal, text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,cost\nA,B,9\nB,C,6\nC,A,5\n",
        "u,v,w\nx,z,7\nx,y,1\nz,y,4\n",
        "a,b,916,1321328444\nc,a,650,1928684604\nc,b,608,1537346334\n",
        "a,b,9,1,4\nc,d,6,2,8\ne,f,7,3,5\n",
        "V1,V2,V3\nA,3,336\nB,8,71\nC,1,993\n",
        "worker;job;score\n1.1;1.2;1\n1.1;2.2;2\n2.1;1.4;2\n",
        "cost a b\n1 121 141\n9 121 101\n8 131 101\n",
    ],
)
def test_an_edge_list_that_resembles_a_matrix_stays_one(load, text):
    reading = load(text)
    assert "an edge list" in reading.summary[0]
    assert reading.graph.m == 3


@pytest.mark.parametrize("corner", ["", "site"])
def test_a_large_matrix_takes_the_quick_road_to_the_same_graph(load, corner):
    half = np.triu(np.random.default_rng(0).integers(1, 10**6, (700, 700)), 1) / 100
    names = [f'"site, {number}"' for number in range(len(half))]
    rows = [[name, *map(str, row)] for name, row in zip(names, (half + half.T).tolist(), strict=True)]
    graph = load("\n".join(map(",".join, [[corner, *names], *rows]))).graph
    assert graph.labels[699] == "site, 699"
    assert np.array_equal(graph.weights.values(), half[graph.u, graph.v])
    assert graph.m == 700 * 699 // 2
