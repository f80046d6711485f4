import numpy as np
import pytest
from hypothesis import given, settings
from paper import reference
from paper.cases import cases, last_x

import mwmcli
from mwmcli.experiment.families import Instance, generate
from mwmcli.paper.lp.values import in_quarters


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@settings(max_examples=60)
@given(case=cases(weights=[(-1, 4), (1, 1000), (80, 100)], most_nodes=11))
def test_the_solution_is_half_integral_feasible_and_best(case, solver):
    x = np.array(last_x(case.solve("lp", lp_solver=solver)), dtype=float)
    w = [w for _, _, w in case.rows]
    matrix, limits = reference.lp_constraints(*case)
    assert set(x) <= {0, 0.5, 1}
    assert (matrix @ x <= limits).all()
    assert x @ w == pytest.approx(reference.maximize(w, matrix, limits)[0])


def test_a_value_that_is_not_half_integral_is_not_rounded_into_one():
    assert in_quarters([-1e-9, 0.5 + 1e-9, 1 - 1e-9]).tolist() == [0, 2, 4]
    assert (in_quarters([0.01, 1 / 3, 0.49, 2 / 3, 0.99]) % 2 == 1).all()


@pytest.mark.parametrize("all_cycles", [False, True])
def test_cbc_and_highs_agree_in_every_round(all_cycles):
    rounds = []
    for index in range(10):
        graph = generate(Instance(30, family="triangulation", index=index))
        cbc, highs = (
            mwmcli.solve(graph, "cp-lp", lp_solver=solver, all_cycles=all_cycles, check=False)
            for solver in ("cbc", "highs")
        )
        assert (cbc.outcome, cbc.cycles) == (highs.outcome, highs.cycles)
        assert np.array_equal(list(cbc.x_4x_by_round()), list(highs.x_4x_by_round()))
        rounds.append(cbc.rounds)
    assert max(rounds) > 2


@pytest.mark.parametrize("max_weight", [1, 10**6])
@pytest.mark.parametrize("degree", [2, 5, 12])
def test_the_bare_lp_is_tight_on_bipartite_graphs(degree, max_weight):
    for index in range(6):
        graph = generate(Instance(31, degree, "bipartite", max_weight, index=index))
        assert mwmcli.solve(graph, "lp").succeeded
        assert not mwmcli.solve(graph, "cp-bp").cycles
