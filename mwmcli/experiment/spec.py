"""What a sweep runs."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from mwmcli.errors import InputError
from mwmcli.experiment.families import FILES, Instance, family_named
from mwmcli.experiment.given_graphs import GivenGraph
from mwmcli.experiment.records import Case, Own
from mwmcli.experiment.values import MAX_POINTS, plain_number
from mwmcli.model.method import Method
from mwmcli.model.parameters import Parameters
from mwmcli.solving.request import request
from mwmcli.support.own_code import Code

MAX_RUNS = 10**9


@dataclass(frozen=True)
class Point:
    """Random graphs of one kind, or one given graph, and the cases that are run on each."""

    indices: range
    cases: tuple[Case, ...]
    own: Own


class Shard(NamedTuple):
    """The k-th of n parts, from 1. Instances are dealt to the parts in turn, to even out the work."""

    k: int = 1
    n: int = 1


@dataclass(frozen=True)
class Sweep:
    """The parameters of a sweep, which runs every combination of them. Creating one checks them."""

    nodes: tuple[int, ...] = ()
    degree: tuple[float, ...] = (Instance.degree,)
    iterations: tuple[int, ...] = ()
    """Empty gives each method its own default."""
    instances: tuple[int, ...] = (100,)
    """One count, or one for each value of `nodes`."""
    methods: tuple[str | Code, ...] = ("lp", "cp-lp", "cp-bp")
    family: str | Code = Instance.family
    max_weight: int = Instance.max_weight
    seed: int = Instance.seed
    all_cycles: bool = Parameters.all_cycles
    lp_solver: str = Parameters.lp_solver
    tie_break: bool = Parameters.tie_break
    graphs: tuple[GivenGraph, ...] = ()
    """In place of random ones."""
    shard: Shard = Shard()  # noqa: RUF009

    def __post_init__(self) -> None:
        object.__setattr__(self, "family", family_named(self.family))
        points = (len(self.graphs) or len(self.nodes) * len(self.degree)) * max(len(self.iterations), 1)
        if points > MAX_POINTS:
            raise InputError(f"{points:,} points is past the limit of {MAX_POINTS:,}")
        if not self.graphs and len(self.instances) not in (1, len(self.nodes)):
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
        """In the order given, and without those of which this shard has no instance."""
        points, dealt = [], 0
        for count, graphs, own in self._kinds():
            cases = tuple(
                Case(iterations=iterations, method=method, revision=revision, **graphs, **self.shared)
                for iterations, method, revision in self._variants
            )
            points.append(
                Point(range((self.shard.k - 1 - dealt) % self.shard.n, count, self.shard.n), cases, own)
            )
            dealt += count
        return [point for point in points if point.indices]

    @cached_property
    def wanted(self) -> dict[Case, range]:
        """The instances of each case, in the order of the summary's rows."""
        return {case: point.indices for point in self.points for case in point.cases}

    @cached_property
    def counts(self) -> dict[Case, int]:
        return {case: len(indices) for case, indices in self.wanted.items()}

    @property
    def runs(self) -> int:
        return sum(self.counts.values())

    @cached_property
    def shared(self) -> dict[str, Any]:
        """The value of each of the shared parameters, as the files have it."""
        family = self.family if isinstance(self.family, str) else self.family.name
        drawn = {"family": family, "max_weight": self.max_weight, "seed": self.seed}
        solved = {"all_cycles": self.all_cycles, "lp_solver": self.lp_solver, "tie_break": self.tie_break}
        return ({"family": FILES, "max_weight": 0, "seed": 0} if self.graphs else drawn) | solved

    @property
    def format_version(self) -> int:
        return 2 if self.graphs or isinstance(self.family, Code) else 1

    @property
    def method_names(self) -> list[str]:
        return list(self._methods)

    @property
    def needs_lp_solver(self) -> bool:
        return any(method.uses_lp_solver for method in self._methods.values())

    @property
    def name(self) -> str:
        """A file name. It leaves out instances and methods, so that adding some resumes the sweep."""
        degrees = tuple(graphs["degree"] for _, graphs, _ in self._kinds())
        parts = {
            self.shared["family"]: True,
            f"nodes{_span(self.nodes or (0,))}": not self.graphs,
            f"degree{_span(degrees)}": not self.graphs,
            f"iterations{_span(self.iterations or (0,))}": bool(self.iterations),
            f"weight{self.max_weight}": self.max_weight != Sweep.max_weight,
            "all-cycles": self.all_cycles,
            self.lp_solver: self.lp_solver != Sweep.lp_solver,
            "no-tie-break": not self.tie_break,
            f"seed{self.seed}": not self.graphs,
        }
        return "_".join(part for part, applies in parts.items() if applies)

    def _kinds(self) -> Iterator[tuple[int, dict[str, Any], Own]]:
        """For each point: its number of instances, the fields of a case that name them, and their source."""
        methods = {name: method.code for name, method in self._methods.items() if method.code}
        for name, graph, revision in (each[:3] for each in self.graphs):
            size = {"nodes": graph.n, "degree": plain_number(round(2 * graph.m / max(graph.n, 1), 2))}
            yield 1, size | {"graph": name, "graph_revision": revision}, Own(methods, graph=graph)
        counts: dict[Instance, int] = {}  # a point that is named twice runs once, with the larger count
        for (nodes, count), degree in itertools.product(
            zip(self.nodes, itertools.cycle(self.instances)), self.degree
        ):
            kind = Instance(nodes, degree, self.family, self.max_weight, self.seed)
            counts[kind] = max(count, counts.get(kind, 0))
        family = self.family if isinstance(self.family, Code) else None
        for kind, count in counts.items():
            size = {"nodes": kind.nodes, "degree": kind.degree}
            yield count, size | {"graph_revision": family.revision if family else 0}, Own(methods, family)

    @cached_property
    def _methods(self) -> dict[str, Method]:
        methods: dict[str, Method] = {}
        for given in dict.fromkeys(self.methods):
            method = request(given, lp_solver=self.lp_solver)[1].method
            if _revision(methods.setdefault(method.name, method)) != _revision(method):
                raise InputError(f"two of the methods are called {method.name}; rename one")
        return methods

    @cached_property
    def _variants(self) -> list[tuple[int, str, int]]:
        """Each (iterations, method, revision) once: a method that does not iterate is not run for each T."""
        variants = (
            (Parameters(method, iterations).sweeps, name, _revision(method))
            for iterations in self.iterations or (None,)
            for name, method in self._methods.items()
        )
        return list(dict.fromkeys(variants))


def _revision(method: Method) -> int:
    return method.code.revision if method.code else method.revision


def _span(values: tuple[float, ...]) -> str:
    return "-".join(map(str, sorted({min(values), max(values)})))
