"""Maximum weight matching: an exact solver, and belief propagation with odd cycles."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from mwmcli.errors import InputError, MwmError, NoPerfectMatchingError, SolverError
    from mwmcli.formats import read_graph
    from mwmcli.graph import Graph
    from mwmcli.result import Outcome, Result
    from mwmcli.solving import max_weight_matching, solve

__all__ = [
    "Graph",
    "InputError",
    "MwmError",
    "NoPerfectMatchingError",
    "Outcome",
    "Result",
    "SolverError",
    "max_weight_matching",
    "read_graph",
    "solve",
]

# Names load on first use, so that `mwm --help` does not wait for NumPy and Numba.
_MODULES = ("errors", "graph", "result", "solving", "formats")


def __getattr__(name: str) -> Any:
    if name in __all__:
        for module in (import_module(f"mwmcli.{module}") for module in _MODULES):
            if hasattr(module, name):
                globals()[name] = getattr(module, name)
                return globals()[name]
    raise AttributeError(f"module 'mwmcli' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
