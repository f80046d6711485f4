"""Linear programs on CBC or HiGHS. Among them is C-LP, the relaxation of `lp` and `cp-lp`."""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from mwmcli.errors import SolverError
from mwmcli.paper.lp.program import InfeasibleError, Program, Solution
from mwmcli.paper.lp.values import cost_unit

if TYPE_CHECKING:
    from mwmcli.model.graph import Graph
    from mwmcli.model.parameters import Parameters
    from mwmcli.paper.relaxation import Relaxation

__all__ = ["InfeasibleError", "Program", "Solution", "maximize", "relaxation", "require_solver"]


def maximize(program: Program, solver: str) -> Solution:
    """Solve on "cbc" or "highs". Raises InfeasibleError, or SolverError for any other end but an optimum."""
    solve: Callable[[Program], Solution] = import_module(f"mwmcli.paper.lp.{solver}").solve
    unit = cost_unit(program.costs)
    x, duals = solve(program._replace(costs=program.costs / unit))
    return Solution(x, duals * unit)


def relaxation(graph: "Graph", parameters: "Parameters") -> "Relaxation":
    """C-LP on the solver that `parameters` names."""
    if parameters.lp_solver == "cbc":
        from mwmcli.paper.lp.cbc import Cbc

        return Cbc(graph, parameters)
    from mwmcli.paper.lp.highs import Highs

    return Highs(graph, parameters)


def require_solver(name: str) -> None:
    """Raise SolverError unless the LP solver is installed."""
    if name == "cbc":
        from mwmcli.paper.lp.cbc_search import cbc_path

        cbc_path()
    elif find_spec("highspy") is None:
        raise SolverError("--lp-solver highs needs the `highs` extra; install it with: pip install highspy")
