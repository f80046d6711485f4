"""The graphs that the exact solver is timed on."""

from collections.abc import Callable

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

from mwmcli import Graph
from mwmcli.experiment.families import Instance, generate
from mwmcli.support.random_bits import Stream

Family = Callable[[int, int], Graph]


def random(degree: int, max_weight: int = 10**6) -> Family:
    return lambda n, seed: generate(Instance(n, degree, max_weight=max_weight, seed=seed))


def delaunay(n: int, seed: int) -> Graph:
    return generate(Instance(n, family="triangulation", seed=seed))


def preferential(n: int, seed: int) -> Graph:
    """Barabási-Albert, three edges a new node, weights 1 to 5."""
    u, v = np.array(nx.barabasi_albert_graph(n, 3, seed=seed).edges).T
    return Graph.from_arrays(n, u, v, 1 + Stream(f"preferential {seed}").below(5, len(u)))


def node_sums(n: int, seed: int) -> Graph:
    """Degree 10, and each edge weighs the sum of a number at each end: all perfect matchings tie."""
    graph, number = random(10)(n, seed), uniform(n, seed)
    return Graph.from_arrays(n, graph.u, graph.v, number[graph.u] + number[graph.v])


def matchable(degree: int, max_weight: int) -> Family:
    """Random edges, among them those of a hidden perfect matching."""

    def build(n: int, seed: int) -> Graph:
        others, stream = random(degree - 1)(n, seed), Stream(f"matchable {seed}")
        a, b = np.argsort(stream.fractions(n)).reshape(2, -1)
        u, v = np.concatenate((others.u, a)), np.concatenate((others.v, b))
        order = np.argsort(stream.fractions(len(u)))  # so that an edge's place gives nothing away
        return Graph.from_arrays(n, u[order], v[order], 1 + stream.below(max_weight, len(u)))

    return build


def clusters(n: int, seed: int) -> Graph:
    """The Delaunay graph of Gaussian clusters of about 100 points, weighted by length."""
    stream = Stream(f"clusters {seed}")
    centres = stream.fractions(n // 100 * 2).reshape(-1, 2)
    radius = np.sqrt(-2 * np.log(stream.fractions(n)) / n)
    angle = 2 * np.pi * stream.fractions(n)
    points = centres[stream.below(len(centres), n)] + (radius * [np.cos(angle), np.sin(angle)]).T
    corners = Delaunay(points).simplices
    u, v = corners.ravel(), np.roll(corners, 1, axis=1).ravel()
    return Graph.from_arrays(n, u, v, _distances(points[u], points[v], 10**8))


def grid(n: int, seed: int) -> Graph:
    """A square grid with one diagonal in each cell, and random weights."""
    side = round(n**0.5 / 2) * 2
    node = np.arange(side**2).reshape(side, side)
    u = np.concatenate((node[:, :-1], node[:-1], node[:-1, :-1]), axis=None)
    v = np.concatenate((node[:, 1:], node[1:], node[1:, 1:]), axis=None)
    return Graph.from_arrays(side**2, u, v, uniform(len(u), seed))


def complete_points(n: int, seed: int) -> Graph:
    """Every pair of points in a square, weighted by distance."""
    points = Stream(f"points {seed}").fractions(2 * n).reshape(n, 2)
    u, v = np.triu_indices(n, 1)
    return Graph.from_arrays(n, u, v, _distances(points[u], points[v], 10**6))


def random_costs(highest: int) -> Callable[[int, int], np.ndarray]:
    return lambda side, seed: 1 + Stream(f"costs {seed}").below(highest, side**2).reshape(side, side)


def geometric_costs(side: int, seed: int) -> np.ndarray:
    rows, columns = Stream(f"two groups {seed}").fractions(4 * side).reshape(2, side, 2)
    return _distances(rows[:, None], columns, 10**6)


def between_groups(costs: np.ndarray) -> Graph:
    u, v = np.indices(costs.shape).reshape(2, -1)
    return Graph.from_arrays(sum(costs.shape), u, len(costs) + v, costs.ravel(), first_group=len(costs))


def _distances(a: np.ndarray, b: np.ndarray, scale: int) -> np.ndarray:
    return np.ceil(scale * np.linalg.norm(a - b, axis=-1)).astype(np.int64)


def path(weights: Callable[[int, int], np.ndarray]) -> Family:
    return lambda n, seed: Graph.from_arrays(n, np.arange(n - 1), np.arange(1, n), weights(n - 1, seed))


def triangles(weights: Callable[[int, int], np.ndarray]) -> Family:
    """Triangles 0-1-2, 2-3-4, ..., each sharing a node with the next."""

    def build(n: int, seed: int) -> Graph:
        corner = np.arange(0, n - 2, 2)
        u = np.column_stack((corner, corner + 1, corner)).ravel()
        v = np.column_stack((corner + 1, corner + 2, corner + 2)).ravel()
        return Graph.from_arrays(n, u, v, weights(len(u), seed))

    return build


def uniform(m: int, seed: int) -> np.ndarray:
    return 1 + Stream(f"uniform {seed}").below(10**6, m)


def near_tied(m: int, seed: int) -> np.ndarray:
    """Every choice affects nodes far away."""
    return 10**6 + Stream(f"near tied {seed}").below(10, m)


def alternating(m: int, seed: int) -> np.ndarray:
    """Greed takes every heavier edge, and one path from end to end then decides whether that was right."""
    return m + 1 + np.arange(m) % 2


def rising(m: int, seed: int) -> np.ndarray:
    return 1 + np.arange(m)


def equal(m: int, seed: int) -> np.ndarray:
    return np.ones(m, dtype=np.int64)
