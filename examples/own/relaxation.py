"""A relaxation of one's own, inside the paper's loop."""

import numpy as np
from scipy.optimize import linprog

import mwmcli


@mwmcli.cutting_planes
def interior(graph, cycles):
    """C-LP, by an interior-point method."""
    rows = [(graph.u == node) | (graph.v == node) for node in range(graph.n)]
    rows += [np.isin(range(graph.m), cycle.edges) for cycle in cycles]
    limits = [1] * graph.n + [len(cycle.nodes) // 2 for cycle in cycles]
    return linprog(-graph.weights.values(), rows, limits, bounds=(0, 1), method="highs-ipm").x
