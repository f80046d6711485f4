"""What a sweep runs."""

import itertools
from dataclasses import dataclass
from functools import cached_property

from mwmcli.errors import InputError
from mwmcli.experiment.families import Instance
from mwmcli.experiment.records import SHARED_PARAMETERS, Case
from mwmcli.experiment.values import MAX_POINTS
from mwmcli.model.parameters import Parameters
from mwmcli.solving.methods import METHODS
from mwmcli.solving.request import request

MAX_RUNS = 10**9


@dataclass(frozen=True)
class Point:
    """Random graphs of one kind, and the cases that are run on each of them."""

    instances: int
    cases: tuple[Case, ...]


@dataclass(frozen=True)
class Sweep:
    """The parameters of a sweep, which runs every combination of them. Creating one checks them."""

    nodes: tuple[int, ...]
    degree: tuple[float, ...] = (Instance.degree,)
    iterations: tuple[int, ...] = ()
    """Empty gives each method its own default."""
    instances: tuple[int, ...] = (100,)
    """One count, or one for each value of `nodes`."""
    methods: tuple[str, ...] = ("lp", "cp-lp", "cp-bp")
    family: str = Instance.family
    max_weight: int = Instance.max_weight
    seed: int = Instance.seed
    all_cycles: bool = Parameters.all_cycles
    lp_solver: str = Parameters.lp_solver
    tie_break: bool = Parameters.tie_break

    def __post_init__(self) -> None:
        points = len(self.nodes) * len(self.degree) * max(len(self.iterations), 1)
        if points > MAX_POINTS:
            raise InputError(f"{points:,} points is past the limit of {MAX_POINTS:,}")
        if len(self.instances) not in (1, len(self.nodes)):
            raise InputError(
                f"--instances has {len(self.instances)} counts and --nodes has {len(self.nodes)}; "
                "give one count, or one for each value of --nodes"
            )
        if min(self.instances) < 1:
            raise InputError(f"--instances must be at least 1, not {min(self.instances)}")
        if self.runs > MAX_RUNS:
            raise InputError(f"{self.runs:,} runs is past the limit of {MAX_RUNS:,}")

    @cached_property
    def points(self) -> list[Point]:
        """In the order given. A point that is named twice runs once, with the larger count."""
        counts: dict[Instance, int] = {}
        for (nodes, count), degree in itertools.product(
            zip(self.nodes, itertools.cycle(self.instances)), self.degree
        ):
            kind = Instance(nodes, degree, self.family, self.max_weight, self.seed)
            counts[kind] = max(count, counts.get(kind, 0))
        return [Point(count, self._cases(kind)) for kind, count in counts.items()]

    @cached_property
    def counts(self) -> dict[Case, int]:
        """The instances wanted for each case, in the order of the summary's rows."""
        return {case: point.instances for point in self.points for case in point.cases}

    @property
    def runs(self) -> int:
        return sum(self.counts.values())

    @property
    def needs_lp_solver(self) -> bool:
        return any(METHODS[method].uses_lp_solver for method in self.methods)

    @property
    def name(self) -> str:
        """A file name. It leaves out instances and methods, so that adding some resumes the sweep."""
        parts = {
            self.family: True,
            f"nodes{_span(self.nodes)}": True,
            f"degree{_span(tuple(case.degree for case in self.counts))}": True,
            f"iterations{_span(self.iterations or (0,))}": bool(self.iterations),
            f"weight{self.max_weight}": self.max_weight != Sweep.max_weight,
            "all-cycles": self.all_cycles,
            self.lp_solver: self.lp_solver != Sweep.lp_solver,
            "no-tie-break": not self.tie_break,
            f"seed{self.seed}": True,
        }
        return "_".join(part for part, applies in parts.items() if applies)

    def _cases(self, kind: Instance) -> tuple[Case, ...]:
        shared = {name: getattr(self, name) for name in SHARED_PARAMETERS}
        return tuple(
            Case(kind.nodes, kind.degree, iterations, method, revision=METHODS[method].revision, **shared)
            for iterations, method in self._method_variants
        )

    @cached_property
    def _method_variants(self) -> list[tuple[int, str]]:
        """Each (iterations, method) once, so a method that does not iterate is not run again for each T."""
        variants = (
            (request(method, iterations=iterations, lp_solver=self.lp_solver)[1].sweeps, method)
            for iterations in self.iterations or (None,)
            for method in self.methods
        )
        return list(dict.fromkeys(variants))


def _span(values: tuple[float, ...]) -> str:
    return "-".join(map(str, sorted({min(values), max(values)})))
