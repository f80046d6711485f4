import json
import subprocess
import sys

import numpy as np
import pytest
from random_graphs import build, compare, hard_graph

import mwmcli
from mwmcli import Graph
from mwmcli.experiment.families import Instance, generate
from mwmcli.paper.contraction import loop
from mwmcli.paper.contraction.history import Abandoned

BOTH = [("blossom-bp", "cbc"), ("blossom-lp", "highs"), ("blossom-lp", "cbc")]


def triangulation(n, **options):
    return generate(Instance(n, family="triangulation", **options))


def is_modest(seed):
    """An LP solver's floats cannot tell weights of 15 digits apart."""
    n, rows = hard_graph(seed)
    return n <= 40 and all(abs(w) <= 10**6 for *_, w in rows)


@pytest.mark.parametrize(
    ("method", "lp_solver", "seeds"),
    [("blossom-bp", "cbc", range(120)), ("blossom-lp", "highs", list(filter(is_modest, range(100))))],
)
def test_every_objective_agrees_with_rustworkx_while_blossoms_nest_and_open(method, lp_solver, seeds):
    results = [result for seed in seeds for result in compare(seed, method=method, lp_solver=lp_solver)]
    rounds = [step for result in results for step in result.history if not isinstance(step, Abandoned)]
    nested = [blossom for step in rounds for blossom in step.added if blossom.inner]
    assert len(nested) > 20
    assert any(inner.inner for blossom in nested for inner in blossom.inner)
    assert sum(len(step.removed) for step in rounds) > 0


@pytest.mark.parametrize(("method", "lp_solver"), BOTH)
@pytest.mark.parametrize("weights", ["wide", "equal", "1 to 5", "cents", "floats"])
def test_triangulations_which_defeat_the_cutting_planes(method, lp_solver, weights):
    graph = triangulation(
        1000 if method == "blossom-bp" else 100, max_weight={"equal": 1, "1 to 5": 5}.get(weights, 10**6)
    )
    if weights in ("cents", "floats"):
        graph = Graph.from_arrays(
            graph.n, graph.u, graph.v, graph.w / 100 if weights == "cents" else graph.w**0.5
        )
    result = mwmcli.solve(graph, method, lp_solver=lp_solver)
    assert result.certified
    assert result.weight == pytest.approx(mwmcli.solve(graph).weight, rel=1e-12)


@pytest.mark.parametrize("seed", [2253, 2372, 12945])
def test_dense_graphs_whose_prices_must_drift_far_in_small_steps(seed):
    graph = build(*hard_graph(seed))
    result = mwmcli.solve(graph, "blossom-bp")
    assert (result.certified, result.weight) == (True, mwmcli.solve(graph).weight)


def test_a_near_tie_costs_one_round_and_no_blossom(monkeypatch):
    graph, is_vertex = triangulation(300), loop._is_vertex
    verdicts = iter([True, True, False])
    monkeypatch.setattr(loop, "_is_vertex", lambda *x: next(verdicts, True) and is_vertex(*x))
    result = mwmcli.solve(graph, "blossom-bp")
    first, _, tied, *_ = result.history
    assert first.added and not tied.added and not tied.removed
    assert (result.certified, result.weight) == (True, mwmcli.solve(graph).weight)


def test_blossom_bp_calls_no_search_and_no_lp_solver():
    script = """
import sys, mwmcli, mwmcli.exact.edmonds
from mwmcli.experiment.families import Instance, generate
mwmcli.exact.edmonds._solve = None
graph = generate(Instance(41, family="triangulation"))
for objective in ({}, {"minimize": True}):
    assert mwmcli.solve(graph, "blossom-bp", **objective).certified
assert not {"pulp", "highspy", "mwmcli.paper.lp"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_wrong_proof_is_not_called_a_certificate(monkeypatch):
    monkeypatch.setattr(
        "mwmcli.paper.contraction.proof._outermost_duals", lambda problem, *_: np.zeros(problem.n, int)
    )
    result = mwmcli.solve(triangulation(30), "blossom-bp")
    assert not result.certified
    assert result.optimal  # as the exact solver then finds


def test_at_its_cap_it_prints_a_matching_and_says_so(mwm):
    mwm("generate", "--nodes", 60, "--family", "triangulation", "-o", "graph.edgelist")
    done = mwm("solve", "graph.edgelist", "--method", "blossom-bp", "--iterations", 2, "--json")
    answer = json.loads(done.stdout)
    ends = [node for pair in answer["matching"] for node in pair[:2]]
    assert len(ends) == len(set(ends)) > 0
    assert answer["certified"] is False
    assert "no proof" in done.stderr and "more --iterations" in done.stderr


@pytest.mark.parametrize("method", ["blossom-bp", "blossom-lp"])
def test_the_trace_shows_a_blossom_form_nest_and_open(mwm, request, method):
    example = request.config.rootpath / "examples" / "blossoms.edgelist"
    done = mwm("solve", example, "--method", method, "--trace", "--json")
    for words in ("contracted B1 = (", "[B3]", "opened B", "and proved optimal"):
        assert words in done.stderr
    assert json.loads(done.stdout)["certified"] is True
