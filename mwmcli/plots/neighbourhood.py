"""Choose the part of a graph to draw: all of a small one, or else the places where x is not a matching."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from mwmcli.arrays import Flags, Int8s, Int32s, Int64s
from mwmcli.cycles import Cycle, flatten
from mwmcli.graph import Graph
from mwmcli.plots.story import Scene, all_cycles
from mwmcli.relaxation import ONE

ALWAYS_WHOLE = 60  # nodes
MOST_NODES = 400
MOST_EDGES = 2500
_CORE_NODES = 40  # a longer cycle is still drawn, but has the picture to itself
_SURROUNDING_NODES = 18


@dataclass(frozen=True, eq=False)
class Part:
    """Ascending node and edge numbers, and sentences on what they leave out."""

    nodes: Int64s
    edges: Int64s
    notes: tuple[str, ...]


def choose_part(graph: Graph, scenes: Sequence[Scene]) -> Part | None:
    """None if there is too much to draw. Takes a few passes over the edges for each scene."""
    used = np.zeros(graph.m, dtype=np.bool_)
    for scene in scenes:
        used |= scene.x_4x != 0
    cycles = all_cycles(scenes)
    used[flatten(cycles).edges] = True

    inside, notes = np.ones(graph.n, dtype=np.bool_), []
    if graph.n > ALWAYS_WHOLE and (core := _core(graph, scenes, cycles)).any():
        inside = _surroundings(graph, core, used)
        if not inside.all():
            notes.append(_describe(graph, inside, cycles))
    elif graph.n > MOST_NODES:
        inside[:] = False
        inside[graph.u] = inside[graph.v] = True
        if np.count_nonzero(inside) > MOST_NODES:
            return None
        notes.append(f"Nodes with no edge are not drawn: {np.count_nonzero(~inside):,} of {graph.n:,}.")

    edges = np.flatnonzero(inside[graph.u] & inside[graph.v])
    if len(edges) > MOST_EDGES:
        notes.append(f"Only {MOST_EDGES:,} of {len(edges):,} edges are drawn, chosen by x and weight.")
        edges = _thinned(graph, edges, scenes)
    return Part(np.flatnonzero(inside), edges, tuple(notes))


def overfull_nodes(graph: Graph, x_4x: Int8s) -> Flags:
    """The nodes at which two edges at 1 meet."""
    ones = np.flatnonzero(x_4x == ONE)
    return np.bincount(np.concatenate((graph.u[ones], graph.v[ones])), minlength=graph.n) > 1


def _core(graph: Graph, scenes: Sequence[Scene], cycles: Sequence[Cycle]) -> Flags:
    """As many whole cycles and trouble spots as fit; first those that a panel's caption is about."""
    rounds = scenes[:-1]
    groups = [
        *(cycle.nodes for scene in rounds for cycle in scene.added[:_CORE_NODES]),
        *(spot for scene in rounds[-1:] for spot in _trouble_spots(graph, scene.x_4x)),
        *(cycle.nodes for cycle in cycles[:_CORE_NODES]),
        *(spot for scene in rounds[:-1] for spot in _trouble_spots(graph, scene.x_4x)),
    ]
    room = max(_CORE_NODES, next((len(group) for group in groups if len(group) <= MOST_NODES), 0))
    chosen: set[int] = set()
    for group in groups:
        if len(group) <= room and len(joined := chosen.union(group.tolist())) <= room:
            chosen = joined
    core = np.zeros(graph.n, dtype=np.bool_)
    core[list(chosen)] = True
    return core


def _trouble_spots(graph: Graph, x_4x: Int8s) -> Iterator[Int32s]:
    """The nodes of the first few drawable components of the edges that keep x from being a matching."""
    overfull = overfull_nodes(graph, x_4x)
    edges = np.flatnonzero((x_4x != 0) & ((x_4x != ONE) | overfull[graph.u] | overfull[graph.v]))
    nodes, ends = np.unique(np.concatenate((graph.u[edges], graph.v[edges])), return_inverse=True)
    u, v = ends.reshape(2, -1)
    links = coo_array((np.ones(len(edges)), (u, v)), shape=(len(nodes), len(nodes)))
    _, component = connected_components(links, directed=False)
    for each in np.flatnonzero(np.bincount(component) <= MOST_NODES)[:_CORE_NODES]:
        yield nodes[component == each]


def _surroundings(graph: Graph, core: Flags, used: Flags) -> Flags:
    """Add the nodes that the core is ever matched to, then its heaviest neighbours and their partners."""
    inside = core.copy()
    most = min(int(core.sum()) + _SURROUNDING_NODES, MOST_NODES)
    at_core = core[graph.u] | core[graph.v]
    for along, share_of_room in ((used, 1), (used, 1), (at_core, 0.5), (used, 1)):
        room = int(share_of_room * (most - np.count_nonzero(inside)))
        leaving = np.flatnonzero(along & (inside[graph.u] != inside[graph.v]))
        heaviest = leaving[np.argsort(-graph.w[leaving], kind="stable")[:room]]
        inside[graph.u[heaviest]] = inside[graph.v[heaviest]] = True
    return inside


def _thinned(graph: Graph, edges: Int64s, scenes: Sequence[Scene]) -> Int64s:
    """Keep the cycles, and each node's best edge so that none looks isolated; then go by x and weight."""
    x_4x = np.abs([scene.x_4x[edges] for scene in scenes])
    ranked = edges[np.lexsort((-graph.w[edges], -x_4x.max(axis=0), -x_4x[-1]))]
    _, first_seen = np.unique(np.column_stack((graph.u[ranked], graph.v[ranked])), return_index=True)
    needed = np.isin(ranked, flatten(all_cycles(scenes)).edges)
    needed[first_seen // 2] = True
    return np.sort(ranked[np.argsort(~needed, kind="stable")[:MOST_EDGES]])


def _describe(graph: Graph, inside: Flags, cycles: Sequence[Cycle]) -> str:
    starts, nodes, _ = flatten(cycles)
    whole = int(np.logical_and.reduceat(inside[nodes], starts[:-1]).sum())
    if not whole:
        centre = "edges where x is not a matching"
    elif whole < len(cycles):
        centre = f"{whole:,} of the {len(cycles):,} cycles"
    else:
        centre = "the cycle" if whole == 1 else f"the {whole:,} cycles"
    return f"Only the neighbourhood of {centre} is drawn: {np.count_nonzero(inside):,} of {graph.n:,} nodes."
