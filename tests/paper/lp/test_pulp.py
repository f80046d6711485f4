"""C-LP as a PuLP model is the reference for our own way to CBC."""

import shutil

import numpy as np
import pytest
from paper.cases import parsed

import mwmcli
from mwmcli.experiment.families import Instance, generate
from mwmcli.paper.lp import blocks, pulp_models
from mwmcli.paper.lp.odd_cycle_program import bare_program, with_cycles

needs_glpk = pytest.mark.skipif(not shutil.which("glpsol"), reason="GLPK is not installed")
GRAPHS = [generate(Instance(24, family="triangulation", index=index)) for index in range(6)]


@pytest.mark.parametrize("solver", ["HiGHS", pytest.param("GLPK_CMD", marks=needs_glpk)])
def test_batched_cbc_finds_the_vertices_of_the_model(solver):
    rounds = []
    for graph in GRAPHS:
        added = [cycle for step in mwmcli.solve(graph, "cp-lp").history for cycle in step.added]
        rounds += [(graph, added[:count]) for count in range(len(added) + 1)]
    assert max(len(cycles) for _, cycles in rounds) > 1
    batched = blocks.vertices([with_cycles(bare_program(graph), cycles) for graph, cycles in rounds])
    for (graph, cycles), (x, _) in zip(rounds, batched, strict=True):
        assert x == pytest.approx(pulp_models.optimum(*pulp_models.c_lp(graph, cycles), solver), abs=1e-7)


@needs_glpk
@pytest.mark.parametrize("method", ["lp", "cp-lp", "blossom-lp"])
def test_glpk_ends_as_cbc_does_and_leaves_no_file(method, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    edgeless, worthless = (mwmcli.Graph.from_arrays(2, *edges) for edges in (([], [], []), ([0], [1], [0])))
    for graph in (*GRAPHS[:3], edgeless, worthless):
        ours, theirs = (mwmcli.solve(graph, method, lp_solver=name) for name in ("cbc", "glpk_cmd"))
        assert (ours.outcome, ours.succeeded) == (theirs.outcome, theirs.succeeded)
        assert np.array_equal(ours.edges, theirs.edges)
    assert not list(tmp_path.iterdir())


def test_a_solver_that_is_unknown_or_missing_is_refused_with_those_at_hand():
    with pytest.raises(mwmcli.InputError, match="unknown LP solver 'simplex'; choose from cbc, highs"):
        parsed("0-1:1").solve("lp", lp_solver="simplex")
    with pytest.raises(mwmcli.SolverError, match=r"PuLP cannot find MIPCL_CMD.*choose from cbc"):
        parsed("0-1:1").solve("lp", lp_solver="MIPCL_CMD")
