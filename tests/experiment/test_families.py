import hashlib

import networkx as nx
import numpy as np
import pytest

from mwmcli.experiment.families import Instance, generate


@pytest.mark.parametrize(
    ("family", "digest"),
    [("er", "40edf180638cbe45"), ("bipartite", "59be91aebe5164d9"), ("triangulation", "b1fe9808457ce276")],
)
def test_an_instance_never_changes(mwm, family, digest):
    """Stored sweeps name their instances only by their parameters."""
    text = mwm("generate", "--nodes", 50, "--family", family, "--seed", 1, "--index", 2).stdout
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == digest


def test_every_pair_is_equally_likely():
    counts = np.zeros((6, 6))
    for index in range(3000):
        graph = generate(Instance(6, 2, index=index))
        np.add.at(counts, (graph.u, graph.v), 1)
    assert np.abs(counts[np.triu_indices(6, 1)] / 3000 - 2 / 5).max() < 0.036  # four standard errors
    assert not np.tril(counts).any()


def test_weights_fill_their_range():
    assert set(generate(Instance(100, 10, max_weight=4)).w.tolist()) == {1, 2, 3, 4}


@pytest.mark.parametrize(("degree", "edges"), [(0, 0), (9, 45)])
def test_the_extreme_degrees(degree, edges):
    assert generate(Instance(10, degree)).m == edges


def test_the_families_have_their_shapes():
    bipartite, mesh = (generate(Instance(2001, 5, family)) for family in ("bipartite", "triangulation"))
    assert nx.is_bipartite(nx.Graph(row[:2] for row in bipartite.rows()))
    assert 2 * bipartite.m / 2001 == pytest.approx(5, abs=0.3)
    assert nx.is_planar(nx.Graph(row[:2] for row in mesh.rows()))
    assert 3 * 2001 - 60 < mesh.m <= 3 * 2001 - 6


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--nodes 5 --degree 5", "degree 5 is above 4"),
        ("--nodes 5 --degree nan", "--degree"),
        ("--nodes 1", "--nodes"),
        ("--nodes 1000000000000", "past the limit"),
        ("--nodes 10000000 --degree 1000", "past the limit"),
        ("--nodes 9 --family grid", "unknown family"),
        ("--nodes 9 --max-weight 0", "--max-weight"),
    ],
)
def test_a_refusal_is_one_line_and_keeps_the_old_file(mwm, tmp_path, options, cause):
    (tmp_path / "graph").write_text("old")
    error = mwm("generate", *options.split(), "-o", "graph", status=1).stderr
    assert cause in error and error.count("\n") == 1
    assert (tmp_path / "graph").read_text() == "old"
