"""What the blossom loop asks of a relaxation.

Weights and duals come in two pieces, both doubled. The `_2x` piece is an exact integer that depends only
on the true weights, and goes into the proof. The `_noise` piece is a small float that breaks ties.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mwmcli.model.parameters import Parameters
from mwmcli.support.arrays import Flags, Floats, Int8s, Int32s, Int64s
from mwmcli.support.random_bits import Stream


class Perturbed(NamedTuple):
    """A graph for one attempt. Edge e weighs w_2x[e] + w_noise[e], and is left out unless w_2x[e] > 0."""

    n: int
    u: Int32s
    v: Int32s
    w_2x: Int64s
    w_noise: Floats
    noise_scale: float
    """The most that the noise can be in size."""

    def with_fresh_noise(self, edges: Int64s, stream: Stream) -> "Perturbed":
        w_noise = self.w_noise.copy()
        w_noise[edges] = -self.noise_scale * stream.fractions(len(edges))
        return self._replace(w_noise=w_noise)


class Contracted(NamedTuple):
    """The graph with each outermost blossom, and each other node, as one pseudonode.

    A plain node takes exactly one of its edges and its exit, which means that it stays single. A blossom
    takes at least one of its members' outer edges and exits. With Y[v] the sum of y over v and the
    blossoms that hold it, all but the outermost, uv weighs w − Y[u] − Y[v] and v's exit −Y[v].
    """

    head: Int32s
    """For each node, the member of its pseudonode that has the best exit. Pseudonodes go by their heads."""
    in_blossom: Flags
    y_2x: Int64s
    y_noise: Floats

    def outer_edges(self, perturbed: Perturbed) -> Int64s:
        return np.flatnonzero((self.head[perturbed.u] != self.head[perturbed.v]) & (perturbed.w_2x > 0))

    def reduced_2x(self, perturbed: Perturbed, edges: Int32s | Int64s) -> Int64s:
        return perturbed.w_2x[edges] - self.y_2x[perturbed.u[edges]] - self.y_2x[perturbed.v[edges]]

    def reduced_noise(self, perturbed: Perturbed, edges: Int32s | Int64s) -> Floats:
        return perturbed.w_noise[edges] - self.y_noise[perturbed.u[edges]] - self.y_noise[perturbed.v[edges]]


class Answer(NamedTuple):
    x_4x: Int8s
    """4 times x for each edge, and 0 inside a blossom. One that takes no edge takes its head's exit."""
    updates: int = 0
    hit_cap: bool = False


Relaxation = Callable[[Contracted], Answer]
"""Called once a round, so it may go on from where it was."""

MakeRelaxation = Callable[[Perturbed, Parameters], Relaxation]
