import numpy as np
import pytest

from mwmcli import SolverError
from mwmcli.paper.lp import InfeasibleError, Program, maximize

INF = np.inf
pytestmark = pytest.mark.parametrize("solver", ["cbc", "highs"])


def dense(costs, bounds, matrix, limits):
    matrix = np.array(matrix, dtype=float).reshape(len(limits), len(costs))
    rows, columns = np.nonzero(matrix)
    bounds, limits = (np.array(pairs, dtype=float).reshape(-1, 2).T for pairs in (bounds, limits))
    return Program(np.array(costs, dtype=float), *bounds, rows, columns, matrix[rows, columns], *limits)


def test_the_duals_prove_the_optimum_under_every_kind_of_limit(solver):
    random = np.random.default_rng(2026)
    kinds = np.array([(-INF, 1), (-1, INF), (0, 0), (-2, 3), (-INF, INF)])
    for _ in range(12):
        matrix = random.integers(-2, 3, (6, 8)) * (random.random((6, 8)) < 0.5)
        limits, bounds = kinds[random.integers(5, size=6)], random.choice([(0, 1), (-3, 2), (-1, 0)], 8)
        costs = random.normal(size=8)
        x, duals = maximize(dense(costs, bounds, matrix, limits), solver)
        values, ranges = np.r_[x, matrix @ x], np.r_[bounds, limits]
        gains = np.r_[costs - duals @ matrix, duals]
        assert (ranges[:, 0] - 1e-9 <= values).all() and (values <= ranges[:, 1] + 1e-9).all()
        assert values[gains > 1e-9] == pytest.approx(ranges[gains > 1e-9, 1])
        assert values[gains < -1e-9] == pytest.approx(ranges[gains < -1e-9, 0])


def test_a_variable_may_lack_either_bound(solver):
    program = dense([1, -1, 1], [(0, INF), (-INF, INF), (-INF, -4)], np.eye(2, 3), [(0, 7), (-5, 1)])
    assert maximize(program, solver).x.tolist() == [7, -5, -4]


@pytest.mark.parametrize("size", [10**6, 10**13, 10**15])
@pytest.mark.parametrize("best", [0, 1, 2])
def test_large_costs_keep_their_last_digit(solver, size, best):
    costs = size + np.eye(3)[best]
    x, duals = maximize(dense(costs, [(0, INF)] * 3, [1, 1, 1], [(-INF, 1)]), solver)
    assert x.tolist() == np.eye(3)[best].tolist()
    assert duals[0] == pytest.approx(size + 1, abs=0.5)


def test_a_program_may_have_no_rows_or_no_columns(solver):
    assert maximize(dense([2, -1], [(0, 1)] * 2, [], []), solver).x.tolist() == [1, 0]
    assert maximize(dense([], [], [], [(0, 1)]), solver).duals.tolist() == [0]


@pytest.mark.parametrize(
    "parts",
    [
        ([1, 1], [(0, 1)] * 2, [[1, 1], [0, 1]], [(3, INF), (0, 1)]),
        ([1, 1], [(0, 1)] * 2, [[1, 0], [1, 1], [0, 1]], [(1, 1)] * 3),
        ([1], [(0, 1)], [1, 0], [(1, 1)] * 2),
        ([], [], [], [(1, 1)]),
    ],
)
def test_a_program_with_no_solution_says_so(solver, parts):
    with pytest.raises(InfeasibleError):
        maximize(dense(*parts), solver)


def test_an_unbounded_program_is_an_error(solver):
    with pytest.raises(SolverError, match="without an optimum"):
        maximize(dense([1, 1], [(0, INF)] * 2, [1, -1], [(0, 1)]), solver)
