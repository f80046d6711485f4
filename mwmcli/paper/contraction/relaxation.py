"""What the blossom loop asks of a relaxation.

Weights and duals come in two pieces, both doubled. The `_2x` piece is an exact integer that depends only
on the true weights, and goes into the proof. The `_noise` piece is a small float that breaks ties.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from mwmcli.model.parameters import Parameters
from mwmcli.support.arrays import Flags, Floats, Int8s, Int32s, Int64s
from mwmcli.support.random_bits import Stream

FINEST_PLAIN_NOISE = 2.0**-36
"""As a share of the largest weight. Floats resolve less only if they are measured from near the duals."""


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

    outermost: Int32s
    """Each node's pseudonode, by a number that is higher than that of any inside it."""
    head: Int32s
    """For each node, the member of its pseudonode that has the best exit. Pseudonodes go by their heads."""
    in_blossom: Flags
    y_2x: Int64s
    y_noise: Floats

    def outer_edges(self, perturbed: Perturbed) -> Int64s:
        return np.flatnonzero((self.head[perturbed.u] != self.head[perturbed.v]) & (perturbed.w_2x > 0))

    def reduced_2x(self, perturbed: Perturbed, edges: Int64s) -> Int64s:
        return perturbed.w_2x[edges] - self.y_2x[perturbed.u[edges]] - self.y_2x[perturbed.v[edges]]


class OddCycles(NamedTuple):
    """Cycle r is the stretch starts[r]:starts[r + 1] of each array.

    Its edges are in order. Each runs from the node `leaving` one pseudonode to the node `entering` the next.
    """

    starts: Int32s
    edges: Int32s
    leaving: Int32s
    entering: Int32s


class Answer(NamedTuple):
    x_4x: Int8s
    """4 times x for each edge, and 0 inside a blossom. One that takes no edge takes its head's exit."""
    cycles: OddCycles
    """Its odd cycles of edges at 1/2."""
    overfull: Int32s
    """The heads of the blossoms that take more than one edge."""
    complete: bool
    """Otherwise a tie has spoilt x, or some pseudonodes have not yet made up their minds."""
    updates: int = 0
    hit_cap: bool = False

    @property
    def has_fault(self) -> bool:
        """Whether there is something to contract or to expand."""
        return len(self.cycles.edges) + len(self.overfull) > 0


Relaxation = Callable[[Contracted], Iterable[Answer]]
"""Called once a round, so it may go on from where it was.

It may give rough answers before its best one, and is asked for no more once the loop can act.
"""

MakeRelaxation = Callable[[Perturbed, Parameters], Relaxation]
