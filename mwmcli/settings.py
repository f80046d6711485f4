"""The methods by name, and the settings that a solve runs with. Light enough for `--help`."""

from collections.abc import Hashable, Iterable, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral
from typing import Literal

from mwmcli.errors import InputError

PAPER_ITERATIONS = 500
DAMPED_ITERATION_CAP = 20_000
MAX_ITERATIONS = 10**9
LP_SOLVERS = ("cbc", "highs")


@dataclass(frozen=True)
class Method:
    relaxation: Literal["lp", "bp", "damped"] | None
    """What gives x in each round; None for the exact solver."""
    adds_cycles: bool
    default_iterations: int | None = None
    """None if the method does not iterate."""
    revision: int = 1
    """Raise it whenever a change can alter an outcome, so that sweeps do not reuse older rows."""


METHODS = {
    "exact": Method(None, adds_cycles=False),
    "lp": Method("lp", adds_cycles=False),
    "bp": Method("bp", adds_cycles=False, default_iterations=PAPER_ITERATIONS),
    "cp-lp": Method("lp", adds_cycles=True),
    "cp-bp": Method("bp", adds_cycles=True, default_iterations=PAPER_ITERATIONS),
    "cp-bp-damped": Method("damped", adds_cycles=True, default_iterations=DAMPED_ITERATION_CAP),
}


@dataclass(frozen=True)
class Settings:
    """Everything that a solve depends on apart from the graph. docs/python.md explains each field."""

    method: str = "exact"
    iterations: int | None = None
    cycles: Sequence[Sequence[Hashable]] = ()
    transform: bool = True
    tie_break: bool = True
    seed: int = 0
    all_cycles: bool = False
    lp_solver: str = "cbc"
    max_cardinality: bool = False
    perfect: bool = False
    minimize: bool = False
    check: bool = True
    threads: int | None = None

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"unknown method {self.method!r}; choose from {', '.join(METHODS)}")
        if self.lp_solver not in LP_SOLVERS:
            raise InputError(f"unknown LP solver {self.lp_solver!r}; choose from {', '.join(LP_SOLVERS)}")
        for name in ("iterations", "threads", "seed"):
            value = getattr(self, name)
            if isinstance(value, Integral):
                object.__setattr__(self, name, int(value))  # NumPy's small integers would overflow
            elif value is not None or name == "seed":
                raise InputError(f"{name} must be a whole number, not {value!r}")
        object.__setattr__(self, "cycles", _as_tuples(self.cycles))
        if self.iterations is not None and not 1 <= self.iterations <= MAX_ITERATIONS:
            raise InputError(f"--iterations must be from 1 to {MAX_ITERATIONS:,}, not {self.iterations}")
        if self.threads is not None and self.threads < 1:
            raise InputError(f"--threads must be at least 1, not {self.threads}")
        if self.seed < 0:
            raise InputError(f"--seed must not be negative, and is {self.seed}")
        if self.method == "exact" and self.cycles:
            raise InputError("--cycle is for the LP and BP methods; choose one with --method")
        if self.method != "exact" and (self.pairs_first or self.minimize):
            raise InputError("--max-cardinality, --perfect and --minimize need --method exact")
        if self.minimize and not self.pairs_first:
            raise InputError("--minimize needs --perfect or --max-cardinality; alone it would pick no edge")
        if not self.transform and self.method != "bp":
            raise InputError("--no-transform needs --method bp")

    @property
    def pairs_first(self) -> bool:
        """Whether the number of pairs counts before their weight."""
        return self.max_cardinality or self.perfect

    @property
    def sweeps(self) -> int:
        """The iterations that the method runs, or may run; 0 if it does not iterate."""
        default = METHODS[self.method].default_iterations
        return 0 if default is None else self.iterations or default


def _as_tuples(cycles: Iterable[Iterable[Hashable]] | None) -> tuple[tuple[Hashable, ...], ...]:
    with suppress(TypeError):
        given = [] if cycles is None else list(cycles)
        tuples = tuple(tuple(cycle) for cycle in given)
        hash(tuples)
        if not any(isinstance(cycle, str | Set) for cycle in given):
            return tuples
    raise InputError("cycles must be a list of cycles, such as [(0, 1, 2)]")
