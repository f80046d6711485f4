import csv
import io

import pytest
from formats.advice import as_keywords, offers
from hypothesis import example, given, settings
from hypothesis import strategies as st

from mwmcli import Graph, InputError
from mwmcli.formats import edge_list_text, read, read_pairs, write_matching
from mwmcli.formats.options import ReadOptions

LOOKALIKES = ["source", "target", "weight", "p", "edge", "e", "a", "c", "0", "1", "2", "3", "007", "nan"]
LOOKALIKES += ["graph", "[", "{}", "*Vertices", "%%MatrixMarket", "MatrixMarket", "matrix", "(0, 1)", "1,5"]
LOOKALIKES += ["1.5", "2.5", "0.25", "x", "y", "lat", "lon", "NA", "yes", "-", "Total", "SUM", "all", "-1"]
LOOKALIKES += ["<?xml", "x\np edge 1 1\n", "x\n#y", "=1+1", "'=1", "{'a':", "dl", "n=", "nodedef>", "\ufeff"]
names = (
    st.sampled_from(LOOKALIKES)
    | st.text(" \t\r\n\"',;|#%=-(){}\\a1", max_size=5)
    | st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=4)
)
weights = st.sampled_from(
    [st.integers(0, 11), st.integers(-(10**15), 10**15), st.floats(-1e300, 1e300), st.floats(0, 1e-300)]
)


@st.composite
def matchings(draw):
    ends, weight = draw(st.lists(names, unique=True, max_size=8)), draw(weights)
    return [(u, v, draw(weight)) for u, v in zip(ends[0::2], ends[1::2], strict=False)]


def following_the_advice(path, may_be_in_doubt, **options):
    """What a file reads as, and then under each option that is offered. Bare decimals may be no names."""
    try:
        reading = read(path, ReadOptions(**options))
        said = "\n".join(reading.warnings)
        yield reading.graph.rows() if isinstance(reading.graph, Graph) else None
    except InputError as refusal:
        said = str(refusal)
    for offer in offers(said) if may_be_in_doubt and "." in path.read_text(encoding="utf-8") else ():
        yield from following_the_advice(path, len(options) == 0, **options | as_keywords(offer))


@pytest.mark.parametrize("suffix", [".txt", ".CSV", ".tsv", ".json"])
@settings(max_examples=150)
@given(rows=matchings())
@example(rows=[("c", "x\np edge 1 1\n", 0)])
@example(rows=[("a", "b", 1), ("c", "d", 2), ("", "SUM", 3)])
@example(rows=[("a", "b", 1), ("c", "d", 2), ("7", "ALL", 4)])
@example(rows=[("a", "b", 1), ("c", "d", 2), ("ALL", "7", 4)])
@example(rows=[("a", "b", 1), ("c", "d", 2), ("Total", "e", 3)])
@example(rows=[("2.5", "3", 1), ("1.5", "0", 0)])
@example(rows=[("[", "source", 0), ("target", "weight", 0), ("p", "", 0)])
@example(rows=[("1.5", "2.5", 1), ("0.25", "3", 2)])
@example(rows=[("0", "1", 0), ("a", "NA", 0), ("b", "c", 0)])
def test_what_is_written_reads_back(tmp_path_factory, suffix, rows):
    path = tmp_path_factory.getbasetemp() / f"matching{suffix}"
    write_matching(path, rows, {"nodes": 9, "edges": 12, "matching": rows})
    assert read_pairs(path) == [row[:2] for row in rows]
    assert any(read_back == rows for read_back in following_the_advice(path, suffix == ".txt"))


@pytest.mark.parametrize(
    "rows",
    [
        [("0", "1", 2), ("1.0", "3", 4), ("2", "4", 0)],
        [("source", "target", 1), ("p", "edge", 2)],
        [("a:", "b", 1), ("c:", "d", 2)],
        [("dl", "n=", 1)],
        [("nodedef>", "a", 1)],
        [("a\n" * 500, "b", 1)],
    ],
)
def test_rows_that_look_like_something_else(load, rows):
    assert load(edge_list_text(rows)).graph.rows() == rows


def test_only_names_that_need_quotes_get_them():
    rows = [("O'Neil", "C#", 1), ('Al "B"', "#x", 0.5)]
    assert edge_list_text(rows) == 'O\'Neil C# 1\n"Al ""B""" "#x" 0.5\n'


def test_csv_keeps_formulas_as_text(tmp_path):
    write_matching(tmp_path / "m.csv", [("=1+1", "@x", -2), ("-a", "b, c", 3)], {})
    rows = list(csv.reader(io.StringIO((tmp_path / "m.csv").read_text())))
    assert rows == [["source", "target", "weight"], ["'=1+1", "'@x", "-2"], ["'-a", "b, c", "3"]]
