"""The errors that `mwm` reports in one line, with no traceback."""


class MwmError(Exception):
    """Any failure whose message is written for the user."""


class InputError(MwmError, ValueError):
    """A graph, file or setting that cannot be used."""


class NoPerfectMatchingError(InputError):
    """A perfect matching was asked for, and the graph has none."""

    def __init__(self, singles: int, nodes: int) -> None:
        super().__init__(singles, nodes)
        self.singles = singles
        self.nodes = nodes

    def __str__(self) -> str:
        return (
            f"there is no perfect matching: at least {self.singles:,} of the {self.nodes:,} nodes must "
            "stay single; --max-cardinality pairs as many as possible"
        )


class SolverError(MwmError, RuntimeError):
    """A solver is missing, failed, or gave an answer that did not pass its check."""
