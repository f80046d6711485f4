"""The weights that BP and the LP solvers see: scaled to leave room for sums, with noise to break ties."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mwmcli.arrays import Int64s
from mwmcli.graph import Graph
from mwmcli.random_bits import Stream
from mwmcli.settings import Settings
from mwmcli.weights import Grid, magnitude

_SUM_LIMIT = 2**58  # BP adds a few multiples of the weights round a cycle, which may pass every node
_NOISE_LEVELS = 2**20
_ROUNDED_TICKS = 2**32  # weights that are rounded anyway give up their last digits to the noise


class Fit(NamedTuple):
    """How a graph's weights fit into BP's 64-bit sums."""

    w: Int64s
    coarsened: bool
    """They were too large, and lost their last digits."""
    noise_levels: int
    """0 if there is no room for noise."""


def fit(graph: Graph) -> Fit:
    w = graph.w // max(int(np.gcd.reduce(graph.w)), 1)
    ceiling = weight_ceiling(graph)
    most = ceiling if graph.weights.unrounded is None else min(ceiling, _ROUNDED_TICKS)
    if coarsened := magnitude(w) > most:
        w = -(-w // (magnitude(w) // most + 1))  # upwards, so that a positive weight stays positive
    levels = min(_NOISE_LEVELS, (ceiling // (magnitude(w) + 1) - 1) // _most_pairs(graph))
    return Fit(w, coarsened, levels if levels > 1 else 0)


def working_graph(graph: Graph, settings: Settings) -> Graph:
    """Return the graph with new weights, whose unit is the size of a step between the old ones.

    A matching's noise totals less than one such step, so the noise cannot make a worse matching win.
    """
    w, _, levels = fit(graph)
    if not (settings.tie_break and levels):
        return replace(graph, weights=Grid(w))
    step = _most_pairs(graph) * levels + 1
    # Subtracted, so that an edge of weight 0 is never worth taking.
    noise = 1 + Stream(f"noise {settings.seed}").below(levels, graph.m)
    return replace(graph, weights=Grid(w * step - noise, Fraction(1, step)))


def weight_ceiling(graph: Graph) -> int:
    """The largest weight that BP can work with on this graph without overflow."""
    return _SUM_LIMIT // (2 * _most_pairs(graph) + 1)


def _most_pairs(graph: Graph) -> int:
    return max(min(graph.n // 2, graph.m), 1)
