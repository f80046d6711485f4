"""The steps from a problem to a result, the table of methods, and `mwmcli.solve`."""

from typing import TYPE_CHECKING

from mwmcli.support.lazy import lazy_names

if TYPE_CHECKING:
    from mwmcli.solving.api import solve

__all__ = ["judged", "max_weight_matching", "solve", "solve_each", "solve_graph", "solve_problem"]
__getattr__ = lazy_names(__name__, {".api": "solve"})
