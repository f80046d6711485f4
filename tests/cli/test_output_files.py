"""An extension gets its format or a refusal."""

import bz2
import csv
import gzip
import io
import json
import lzma
import zipfile

import networkx as nx
import pytest
from click.testing import CliRunner
from python_calamine import CalamineWorkbook

from mwmcli import InputError, read_graph
from mwmcli.cli import main
from mwmcli.formats import write_matching
from mwmcli.formats.writing import workbook

GENERATE = ["generate", "--nodes", "12", "--degree", "1.5"]
UNPACK = {
    "gz": gzip.decompress,
    "bz2": bz2.decompress,
    "xz": lzma.decompress,
    "zip": lambda data: zipfile.ZipFile(io.BytesIO(data)).read("m.csv"),
}


@pytest.fixture
def mwm(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "graph").write_text("a b 2\nb c 1\n")
    return lambda *arguments: CliRunner().invoke(main, arguments)


def test_a_workbook_holds_names_as_text_and_weights_in_full(tmp_path):
    rows = [
        ("=1+1", "007", 0.1 + 0.2),
        ("<r><t>x</t></r>", "http://a.example", -(10**15)),
        (" a\n", "{=B1}", 3),
    ]
    write_matching(tmp_path / "m.xlsx", rows, {})
    cells = CalamineWorkbook.from_path(tmp_path / "m.xlsx").get_sheet_by_index(0).to_python()
    assert cells == [["source", "target", "weight"], *map(list, rows)]
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "m.xlsx").read("xl/worksheets/sheet1.xml")


def test_a_name_too_long_for_a_cell_is_not_cut(tmp_path):
    with pytest.raises(InputError, match=r"use \.csv"):
        write_matching(tmp_path / "m.xlsx", [("a" * 40_000, "b", 1)], {})
    assert not list(tmp_path.iterdir())


def test_an_answer_that_cannot_be_saved_is_printed(mwm, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 0)
    done = mwm("solve", "graph", "-o", "m.xlsx")
    assert (done.exit_code, done.stdout) == (1, "a b 2\n")
    assert "cannot write m.xlsx" in done.stderr


@pytest.mark.parametrize("packing", UNPACK)
def test_compressed_output(mwm, tmp_path, packing):
    assert mwm("solve", "graph", "-o", f"m.csv.{packing}").exit_code == 0
    assert UNPACK[packing]((tmp_path / f"m.csv.{packing}").read_bytes()) == b"source,target,weight\na,b,2\n"


@pytest.mark.parametrize("command", [["solve", "graph"], GENERATE])
@pytest.mark.parametrize("name", ["m.xls", "m.PNG", "m.graphml", "m.parquet", "m.tar.gz", "m.gz.gz"])
def test_a_format_that_is_not_written_is_refused_before_the_work(mwm, tmp_path, command, name):
    done = mwm(*command, "-o", "first.csv", "-o", name)
    assert done.exit_code == 1
    assert name in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["graph"]


@pytest.mark.parametrize("name", ["m", "m.txt", "m.out", "week.12"])
def test_any_other_name_gets_an_edge_list(mwm, tmp_path, name):
    mwm("solve", "graph", "-o", name)
    assert (tmp_path / name).read_text() == "a b 2\n"


def test_generate_writes_each_format(mwm, tmp_path):
    names = ["g.edgelist", "g.edgelist.gz", "g.csv", "g.tsv", "g.json", "g.xlsx"]
    done = mwm(*GENERATE, *(part for name in names for part in ("-o", name)), "-o", "-")
    assert (tmp_path / "g.edgelist").read_text() == done.stdout
    rows = [line.split() for line in done.stdout.splitlines()[1:]]
    assert list(csv.reader((tmp_path / "g.csv").read_text().splitlines()))[1:] == rows
    assert len(nx.node_link_graph(json.loads((tmp_path / "g.json").read_text()), edges="edges")) == 12
    for name in names:
        graph = read_graph(name)
        assert {(frozenset((u, v)), w) for u, v, w in graph.rows()} == {
            (frozenset((u, v)), int(w)) for u, v, w in rows
        }
        assert (graph.n < 12) == (f"{name} has no place" in done.stderr)
