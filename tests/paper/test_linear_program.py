import os
import sys

import numpy as np
import pulp
import pytest
from hypothesis import given, settings
from paper import reference
from paper.cases import cases, last_x, parsed

import mwmcli
from mwmcli.generate import Instance, generate
from mwmcli.lp.values import in_quarters

TRIANGLE = parsed("0-1:2 1-2:2 2-0:2")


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


@pytest.fixture
def install_cbc(tmp_path, monkeypatch):
    """Hide every real CBC, and give a way to put a script on PATH in its place."""
    monkeypatch.setattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", str(tmp_path / "absent"))
    monkeypatch.setenv("PATH", str(tmp_path))

    def install(solution, status=0):
        lines = [f"#!{sys.executable}", "import sys"]
        if solution is not None:
            lines.append(f"with open(sys.argv[-1], 'w') as file: file.write({solution!r})")
        (tmp_path / "cbc").write_text("\n".join([*lines, f"sys.exit({status})"]))
        (tmp_path / "cbc").chmod(0o755)

    return install


def solution_file(verdict):
    """CBC's answer for the triangle, under the names that PuLP gives the variables."""
    return f"{verdict} - objective value 2\n0 X0000000 1 0\n1 X0000001 0 0\n2 X0000002 0 0\n"


needs_scripts = pytest.mark.skipif(os.name != "posix", reason="the stand-in for CBC is a script")


def test_a_missing_cbc_is_an_error_that_spares_the_other_methods(install_cbc):
    with pytest.raises(mwmcli.SolverError, match="CBC was not found"):
        TRIANGLE.solve("cp-lp")
    assert TRIANGLE.solve("cp-lp", lp_solver="highs").weight == 2


@needs_scripts
def test_a_cbc_on_the_path_is_used_when_pulp_has_none(install_cbc):
    install_cbc(solution_file("Optimal"))
    assert last_x(TRIANGLE.solve("lp")) == [1, 0, 0]  # the real one gives halves


@needs_scripts
@pytest.mark.parametrize(
    ("solution", "status"),
    [
        pytest.param(solution_file("Optimal"), 1, id="crash"),
        pytest.param(None, 0, id="no file"),
        pytest.param("", 0, id="empty file"),
        pytest.param(solution_file("Optimal").removesuffix("2 X0000002 0 0\n"), 0, id="cut short"),
        *(
            pytest.param(solution_file(verdict), 0, id=verdict)
            for verdict in ("Infeasible", "Unbounded", "Stopped on time", "Stopped on iterations", "Garbage")
        ),
    ],
)
def test_a_cbc_that_fails_or_stops_short_is_an_error(install_cbc, solution, status):
    install_cbc(solution, status)
    with pytest.raises(mwmcli.SolverError, match=r"CBC (failed|ended without an optimum)"):
        TRIANGLE.solve("lp")
