"""The errors that `mwm` reports in one line, with no traceback. Their messages name the command's flags."""

from collections.abc import Callable


class MwmError(Exception):
    """Any failure whose message is written for the user."""

    reworded: Callable[[str], str] = str
    """The Python functions set this, to have keywords named in place of flags."""

    def message(self) -> str:
        return super().__str__()

    def __str__(self) -> str:
        return self.reworded(self.message())


class InputError(MwmError, ValueError):
    """A graph, file or setting that cannot be used."""


class NoPerfectMatchingError(InputError):
    """A perfect matching was asked for, and the graph has none."""

    def __init__(self, singles: int, nodes: int) -> None:
        super().__init__(singles, nodes)
        self.singles = singles
        self.nodes = nodes

    def message(self) -> str:
        return (
            f"there is no perfect matching: at least {self.singles:,} of the {self.nodes:,} nodes must "
            "stay single; --max-cardinality in place of --perfect pairs as many as possible"
        )


class UnfilledError(NoPerfectMatchingError):
    """No matching fills every capacity. `singles` counts places that must stay empty, of `nodes` places."""

    def __init__(self, singles: int, nodes: int, cause: str = "") -> None:
        super().__init__(singles, nodes)
        self.cause = cause

    def message(self) -> str:
        cause = f" ({self.cause})" if self.cause else ""
        return (
            f"no matching fills every capacity{cause}: at least {self.singles:,} of the {self.nodes:,} "
            "places must stay empty; --max-cardinality in place of --perfect fills as many as possible"
        )


class SolverError(MwmError, RuntimeError):
    """A solver is missing, failed, or gave an answer that did not pass its check."""
