"""A table that reads, but perhaps not as it was meant, says so. Its plain twin says nothing."""

import io

import numpy as np
import pandas as pd
import pytest
from formats.advice import messages, offers

from mwmcli.formats import ReadOptions, read_object

PLAIN = "who,cook,shop,wash / Ann,4,2,8 / Bob,3,7,6 / Cy,1,5,3 / Di,2,1,1"


def said(load, example, **options):
    return messages(load, example.replace(" / ", "\n") + "\n", plain_maximum=True, **options)


@pytest.mark.parametrize(
    ("example", "doubt"),
    [
        ("who,seats,cook,shop / Ann,2,4,2 / Bob,1,3,7", "'seats' was read as a node; if it says how many"),
        (",cook,shop / Max load,2,1 / Ann,4,2 / Bob,3,7", "'Max load' was read as a node; if it says how"),
        ("who,Total,cook,shop / Ann,7,4,2 / Bob,9,3,7", "'Total' was read as a node; if it holds totals"),
        (f"{PLAIN} / Yhteensa,10,15,18", "'Yhteensa' was read as a node; if it holds totals"),
        (
            ",cook,shop,both / Ann,4,2,6 / Bob,3,,3 / Cy,1,5,6",
            "'both' was read as a node; if it holds totals",
        ),
        ("Lot,cook,shop / 1,4,2 / 2,3,7 / 4,1,5 / 4,2,1 / 5,1,1", "'Lot' was read as weights"),
        ("Lot,cook,shop / 3,4,2 / 1,3,7 / 4,1,5 / 2,2,1", "'Lot' was read as weights"),
        ("Lot,cook,shop / 730,4,2 / 215,3,7 / 980,1,5 / 444,2,1", "'Lot' was read as weights"),
        ("who,nr,cook,shop / Ann,1,4,2 / Bob,2,3,7 / Cy,3,1,5 / Di,4,2,1", "'nr' was read as weights"),
        ("Size,2,4,8 / small,0.5,1.5,3 / large,1,2.5,6", "if it names the columns, use --header"),
        ("201,205,207 / 4,2,8 / 3,7,6", "if it names the columns, use --header"),
        (",cook,shop / Ann,4,9999 / Bob,3,7", "9999 was taken as a weight"),
    ],
)
def test_what_may_be_no_weights_in_a_matrix_gets_a_warning(load, example, doubt):
    assert doubt in said(load, example, format="matrix", bipartite=True)


@pytest.mark.parametrize(
    ("example", "options"),
    [
        (PLAIN, {}),
        (PLAIN.replace("Ann", "Max"), {}),
        ("Job1,Job2,Job3 / 1,4,2 / 2,3,7 / 4,1,5 / 6,2,1", {}),
        ("cook,shop,wash / 7,4,2 / 2,3,7 / 4,1,5 / 9,2,1", {}),
        ("2,4,8 / 4,2,8", {}),
        (",cook,shop / Ann,4000,9999 / Bob,3,7", {}),
        (",cook,shop / Ann,4,9999 / Bob,3,7", {"minimize": True}),
    ],
)
def test_a_plain_matrix_gets_none(load, example, options):
    assert said(load, example, format="matrix", **options) == ""


def test_nines_in_an_edge_list_get_a_warning_whose_advice_forbids_the_pair(load):
    assert "write -inf" in said(load, "a b 5 / b c 999 / c d 7")
    assert load("a b 5\nb c -inf\nc d 7\n").graph.m == 2


@pytest.mark.parametrize("header", ["tutor_id,tutor_name", "Tutor code,Tutor", "First name,Surname"])
def test_two_columns_for_one_person_are_not_two_nodes(load, header):
    rows = " / t1,Al,maths,5 / t1,Al,art,7 / t2,Bo,maths,6 / t2,Bo,art,1"
    assert "cannot tell which" in said(load, f"{header},class,score{rows}")


def test_naming_a_weight_does_not_make_edges_of_a_roster_in_silence(load):
    roster = "name,shift,parcels,distance / Al,early,5,70 / Bo,late,8,40 / Cy,early,2,55 / Di,night,4,20"
    assert "mwm pair" in said(load, roster, weight="distance")
    assert said(load, roster, weight="distance", columns="1,2") == ""


def test_row_numbers_are_no_coordinate_in_silence(load):
    assert "if it is an id" in said(load, "1,7.5 / 2,3.5 / 3,9 / 4,1", format="points")
    assert said(load, "1,7.5 / 2,3.5 / 5,9 / 8,1", format="points") == ""


def doubts(table, **options):
    return "\n".join(read_object(table, ReadOptions(plain_maximum=True, **options)).warnings)


def test_the_margins_of_a_pivot_table_get_a_warning():
    rows = pd.DataFrame({"who": [*"aabb"], "job": [*"pqpq"], "cost": [4, 2, 3, 7]})
    assert "'All' was read as a node" in doubts(
        rows.pivot_table("cost", "who", "job", margins=True), bipartite=True
    )
    assert doubts(rows.pivot_table("cost", "who", "job")) == ""


@pytest.mark.parametrize("text", ["Al,Bo,5\nBo,Cy,7\nAl,Cy,2\n", "9,2,8,1\n3,7,6,2\n5,4,3,9\n"])
def test_a_first_row_that_pandas_took_for_a_header_gets_a_warning(text):
    assert "header has numbers" in doubts(pd.read_csv(io.StringIO(text)))
    assert "header has numbers" not in doubts(pd.read_csv(io.StringIO(text), header=None))


def test_an_array_of_edges_is_no_matrix_in_silence():
    edges = np.array([[1, 2, 0.5], [2, 3, 7], [3, 4, 4.5], [1, 4, 9]])
    assert "--format edgelist" in doubts(edges)
    assert doubts(edges + 0.25) == doubts(edges, format="matrix") == ""


ROADS = "0 4 {0} 6 / 4 0 3 {0} / {0} 3 0 8 / 6 {0} 8 0"


@pytest.mark.parametrize("bipartite", [False, True])
@pytest.mark.parametrize(
    ("mark", "minimize"), [("-1", True), ("-999", True), ("700", False), ("32767", False)]
)
def test_a_mark_for_no_pair_gets_a_warning_whose_advice_forbids_it(load, mark, minimize, bipartite):
    options = {"minimize": minimize, "bipartite": bipartite, "zeros": "absent"}
    doubt = said(load, ROADS.format(mark), **options)
    assert f"{mark} was taken as a weight" in doubt
    mended = load(ROADS.format(doubt.split()[-3]).replace(" / ", "\n"), **options)
    assert (mended.graph.m, mended.warnings) == (8 if bipartite else 4, [])


def test_minus_one_gets_a_warning_where_it_could_be_chosen_to_fill_the_pairs(load):
    assert "-1 was taken" in messages(load, ROADS.format(-1).replace(" / ", "\n"), plain_maximum=False)


@pytest.mark.parametrize(
    ("example", "minimize"),
    [
        (ROADS.format(-1), False),
        (ROADS.format(700), True),
        (ROADS.format(100), False),
        (ROADS.format(-1).replace("3", "-0.5"), True),
        (ROADS.format(700).replace("3", "70"), False),
        (",p,q / a,-1,1 / b,1,-1", True),
        (",p,q / a,700,0 / b,0,700", False),
        (",p,q / a,700,2 / b,3,4", False),
        ("a b -1 / b c 5 / c d -1", True),
        ("a b 700 / b c 5 / c d 700", False),
    ],
)
def test_weights_that_are_no_marks_or_cannot_be_chosen_get_no_warning(load, example, minimize):
    assert said(load, example, minimize=minimize) == ""


def test_whole_coordinates_that_recur_are_not_minimized_as_edges_in_silence(load):
    places = "10 40 / 40 40 / 10 25 / 70 25 / 55 10"
    assert "use --format points" in said(load, places, minimize=True)
    assert said(load, places) == said(load, places, minimize=True, unweighted=True) == ""


def test_distances_that_differ_each_way_are_offered_as_one_group_first_and_not_only_summed(load):
    text = "0 5 0 7\n6 0 3 9\n0 3 0 2\n7 9 4 0\n"
    doubt = messages(load, text, minimize=True, plain_maximum=False)
    assert offers(doubt)[:2] == ["--duplicates sum --zeros edge", "--duplicates sum --zeros absent"]
    assert doubt.count("--duplicates min") == 2
    assert offers(messages(load, text.replace("0", "8"), minimize=True))[0] == "--bipartite"


@pytest.mark.parametrize(
    ("row", "has_ends"),
    [
        ('"road": "A-B", "cost": 5', False),
        ('"line": "red", "costs": []', False),
        ('"dog": "A", "bed": "B"', True),
    ],
)
def test_json_is_pointed_to_columns_only_if_two_keys_could_be_nodes(load, row, has_ends):
    refusal = said(load, f"[{{{row}}}]")
    assert "[u, v, weight]" in refusal and ("--columns" in refusal) == has_ends


def test_a_bare_column_with_a_unit_is_a_rival_of_the_weight(load):
    roads = "Ely;4410;Rye;5520;8.5km / Ely;4410;Ayr;6630;3km / Rye;5520;Ayr;6630;7km"
    assert "if it is column 5, delete its unit" in said(load, roads, columns="1,3")
    assert said(load, "Ely;Rye;5;A1 / Ely;Ayr;3;B2 / Rye;Ayr;7;A3") == ""


def test_numpys_names_for_no_number_are_no_labels(load):
    reading = load("np.inf 4 np.nan 6\n4 np.inf 3 5\nnp.nan 3 np.inf 8\n6 5 8 np.inf\n")
    assert (reading.graph.n, reading.graph.m, reading.warnings) == (4, 5, [])


def test_a_first_row_that_a_line_of_sizes_counts_is_no_header(load):
    costs, options = "1 2 3 / 7 4 6 / 5 9 8", {"format": "matrix", "bipartite": True}
    assert "use --header" in said(load, costs, **options)
    assert said(load, f"3 / {costs}", **options) == ""
