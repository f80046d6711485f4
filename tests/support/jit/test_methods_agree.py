"""Every method finds the same matching, by the same rounds, compiled or not."""

import numpy as np
import pytest
from random_graphs import build, hard_graph

import mwmcli
from mwmcli.experiment.families import Instance, generate
from mwmcli.solving.methods import METHODS
from mwmcli.support import jit

SMALL = [graph for graph in (build(*hard_graph(seed)) for seed in range(30)) if graph.m <= 60]
GRAPHS = [*SMALL, generate(Instance(24)), generate(Instance(24, family="triangulation"))]


def both_ways(graph, *method, **options):
    for mode in (jit.compiled, jit.uncompiled):
        with mode():
            result = mwmcli.solve(graph, *method, **options)
        rounds = np.array(list(result.x_4x_by_round())).tolist()
        yield result.matching, result.outcome, result.optimum, result.certified, result.cycles, rounds


def assert_agree(graph, *method, **options):
    compiled, uncompiled = both_ways(graph, *method, **options)
    assert compiled == uncompiled


@pytest.mark.parametrize("method", METHODS)
def test_a_method(method):
    row = METHODS[method]
    for graph in GRAPHS[-4:] if row.uses_lp_solver else GRAPHS:
        assert_agree(graph, method, iterations=row.default_iterations and 150)


@pytest.mark.parametrize("method", [name for name, row in METHODS.items() if row.objectives])
def test_the_number_of_pairs_first(method):
    for graph in GRAPHS[-4:]:
        assert_agree(graph, method, max_cardinality=True, minimize=True)
