"""Run a method on a graph, and compare what it found with the optimum."""

import logging
import warnings
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from mwmcli import exact
from mwmcli.arrays import Int64s
from mwmcli.cutting_plane.loop import Ending, cutting_planes
from mwmcli.cycles import Cycle, named_cycles
from mwmcli.errors import InputError
from mwmcli.exact import precision
from mwmcli.graph import Graph
from mwmcli.jit import clock
from mwmcli.lp import require_solver
from mwmcli.relaxation import Estimate, Relaxation
from mwmcli.result import Outcome, Result
from mwmcli.settings import METHODS, Settings
from mwmcli.tie_break import working_graph
from mwmcli.weights import exact_sum

if TYPE_CHECKING:
    import networkx as nx

log = logging.getLogger(__name__)

# By name, so that a run imports only the solver that it uses.
RELAXATIONS = {
    "cbc": "mwmcli.lp.cbc:Cbc",
    "highs": "mwmcli.lp.highs:Highs",
    "bp": "mwmcli.bp.max_product:MaxProduct",
    "untransformed": "mwmcli.bp.untransformed:Untransformed",
    "damped": "mwmcli.bp.damped:Damped",
}


def solve(
    graph: "Graph | nx.Graph[Any]", method: str = "exact", *, weight: str | None = "weight", **options: Any
) -> Result:
    """Find a matching of a NetworkX graph or a `Graph`. `options` are the fields of `Settings`.

    >>> path = Graph.from_arrays(4, [0, 1, 2], [1, 2, 3], [2, 5, 2])
    >>> solve(path).matching, solve(path, max_cardinality=True).matching
    ([(1, 2)], [(0, 1), (2, 3)])
    """
    settings = Settings(method, **options)
    if not isinstance(graph, Graph):
        if not hasattr(graph, "edges"):
            raise InputError(f"expected a NetworkX graph or an mwmcli.Graph, not {type(graph).__name__}")
        graph = Graph.from_networkx(graph, weight, duplicates="min" if settings.minimize else "max")
    elif weight != "weight":
        raise InputError(
            "`weight` names an attribute of a NetworkX graph; an mwmcli.Graph has its own weights"
        )
    return next(solve_each(graph, [settings]))


def max_weight_matching(
    G: "nx.Graph[Any]", maxcardinality: bool = False, weight: str | None = "weight"
) -> set[tuple[Any, Any]]:
    """A drop-in for `networkx.max_weight_matching`: the matched pairs, each once.

    >>> import networkx as nx
    >>> max_weight_matching(nx.Graph([("a", "b", {"weight": 3}), ("b", "c", {"weight": 4})]))
    {('b', 'c')}
    """
    if G.is_directed() or G.is_multigraph():
        from networkx import NetworkXNotImplemented

        raise NetworkXNotImplemented(
            f"not implemented for {'directed' if G.is_directed() else 'multigraph'} type"
        )
    result = solve(G, weight=weight, max_cardinality=bool(maxcardinality))
    # A set of pairs has no place for the error bound, so speak up in the rare case that it matters.
    if 0 < abs(result.graph.weights.values(result.edges)).sum() < 1e6 * result.error_bound:
        warnings.warn(f"rounding the weights may have cost up to {result.error_bound:.3g}", stacklevel=2)
    return set(result.matching)


@dataclass
class _Shared:
    """Work that several methods on one graph have in common."""

    best: Int64s | None = None
    bare_lps: dict[Hashable, tuple[Estimate, float]] = field(default_factory=dict)
    """CBC's answer with no cycles, and the seconds that it took."""
    seconds_saved: float = 0.0


def solve_each(graph: Graph, settings: Sequence[Settings]) -> Iterator[Result]:
    """Solve one graph in several ways, finding the optimum once and CBC's bare LP once."""
    shared = _Shared()
    for each in settings:
        yield _solve(precision.fit(graph, each), each, shared)


def _solve(graph: Graph, settings: Settings, shared: _Shared) -> Result:
    given = named_cycles(graph, settings.cycles)
    run = _method(graph, given, settings, shared)
    started = clock() + shared.seconds_saved
    ending = run()
    while finer := precision.refit(graph, settings, ending.matching):
        graph = finer
        ending = _method(graph, given, settings, shared)()
    seconds = clock() + shared.seconds_saved - started

    optimum = optimal = None
    if settings.check:
        best = ending.matching if settings.method == "exact" else _best(graph, shared)
        # Rounding moves each weight by up to half a tick, so a smaller gap may be no gap at all.
        doubt = 0 if graph.weights.unrounded is None else (len(best) + len(ending.matching)) // 2
        optimal = exact_sum(graph.w[best]) - exact_sum(graph.w[ending.matching]) <= doubt
        optimum = graph.weights.total(ending.matching if optimal else best)
    return Result(
        method=settings.method,
        outcome=ending.outcome,
        weight=graph.weights.total(ending.matching),
        optimum=optimum,
        optimal=optimal,
        seconds=seconds,
        error_bound=0.0 if graph.weights.unrounded is None else float(graph.n // 2 * graph.weights.unit),
        graph=graph,
        edges=ending.matching,
        given_cycles=given,
        history=ending.history,
    )


def _method(
    graph: Graph, given: Sequence[Cycle], settings: Settings, shared: _Shared
) -> Callable[[], Ending]:
    """Load what a method needs, and return the part that is timed."""
    name: str | None = METHODS[settings.method].relaxation
    if name is None:
        return lambda: Ending(Outcome.INTEGRAL, exact.best_matching(graph, settings))
    if name == "lp":
        require_solver(name := settings.lp_solver)
    elif not settings.transform:
        name = "untransformed"
    make_relaxation = resolve_name(RELAXATIONS[name])

    def run() -> Ending:
        relax = make_relaxation(working_graph(graph, settings), settings)
        if name == "cbc":  # it keeps no basis, so skipping its first solve cannot change the later ones
            relax = _sharing_bare_lp(relax, (settings.tie_break, settings.seed), shared)
        return cutting_planes(graph, relax, given, settings)

    return run


def _sharing_bare_lp(relax: Relaxation, noise: Hashable, shared: _Shared) -> Relaxation:
    def relax_once(cycles: Sequence[Cycle]) -> Estimate:
        if cycles:
            return relax(cycles)
        if noise in shared.bare_lps:
            shared.seconds_saved += shared.bare_lps[noise][1]
        else:
            started = clock()
            shared.bare_lps[noise] = relax(cycles), clock() - started
        return shared.bare_lps[noise][0]

    return relax_once


def _best(graph: Graph, shared: _Shared) -> Int64s:
    if shared.best is None:
        log.info("finding the optimum to compare with")
        shared.best = exact.best_matching(graph, Settings())
    return shared.best
