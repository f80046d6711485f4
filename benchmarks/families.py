"""The graphs that the exact solver is timed on."""

from collections.abc import Callable

import networkx as nx
import numpy as np

from mwmcli import Graph
from mwmcli.generate import Instance, generate
from mwmcli.random_bits import Stream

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


def rising(m: int, seed: int) -> np.ndarray:
    return 1 + np.arange(m)


def equal(m: int, seed: int) -> np.ndarray:
    return np.ones(m, dtype=np.int64)
