"""A family of one's own."""

import networkx as nx


def small_world(nodes, degree, rng):
    """A ring on which near nodes are joined, with a tenth of its edges rewired."""
    graph = nx.watts_strogatz_graph(nodes, round(degree), 0.1, seed=rng)
    for edge in graph.edges:
        graph.edges[edge]["weight"] = rng.exponential()
    return graph
