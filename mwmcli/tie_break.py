"""The weights that BP and the LP solvers see: scaled to leave room for sums, with noise to break ties."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from mwmcli.graph import Graph
from mwmcli.random_bits import Stream
from mwmcli.settings import Settings
from mwmcli.weights import Grid, magnitude

_SUM_LIMIT = 2**58  # BP adds a few multiples of the weights round a cycle, which may pass every node
_NOISE_LEVELS = 2**20
_ROUNDED_TICKS = 2**32  # weights that are rounded anyway give up their last digits to the noise


def working_graph(graph: Graph, settings: Settings) -> Graph:
    """Return the graph with new weights, whose unit is the size of a step between the old ones.

    A matching's noise totals less than one such step, so the noise cannot make a worse matching win.
    """
    w = graph.w // max(int(np.gcd.reduce(graph.w)), 1)
    pairs = max(min(graph.n // 2, graph.m), 1)
    ceiling = _SUM_LIMIT // (2 * pairs + 1)
    most = ceiling if graph.weights.unrounded is None else min(ceiling, _ROUNDED_TICKS)
    if magnitude(w) > most:
        w = -(-w // (magnitude(w) // most + 1))  # upwards, so that a positive weight stays positive
    levels = min(_NOISE_LEVELS, (ceiling // (magnitude(w) + 1) - 1) // pairs)
    if not settings.tie_break or levels < 2:
        return replace(graph, weights=Grid(w))
    step = pairs * levels + 1
    # Subtracted, so that an edge of weight 0 is never worth taking.
    noise = 1 + Stream(f"noise {settings.seed}").below(levels, graph.m)
    return replace(graph, weights=Grid(w * step - noise, Fraction(1, step)))
