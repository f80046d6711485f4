"""The blossom loop, for any relaxation."""

import logging

import numpy as np

from mwmcli.model.parameters import Parameters
from mwmcli.paper.contraction.history import History
from mwmcli.paper.contraction.odd_cycles import OddCycles, odd_components
from mwmcli.paper.contraction.proof import proves
from mwmcli.paper.contraction.relaxation import Contracted, MakeRelaxation, Perturbed
from mwmcli.paper.relaxation import HALF, ONE
from mwmcli.support.arrays import Int8s, Int64s
from mwmcli.support.random_bits import Stream

log = logging.getLogger(__name__)

_MOST_TIES_IN_A_ROW = 2


def attempt(perturbed: Perturbed, make: MakeRelaxation, history: History, parameters: Parameters) -> bool:
    """Solve the relaxation, expand and contract blossoms, and repeat until there is nothing to do.

    Return whether the last x in `history` is a matching that was proved optimal.
    """
    forest, relax = history.start_afresh(), make(perturbed, parameters)
    fresh_noise, ties_in_a_row = Stream(f"blossom ties {parameters.seed} {len(history.rounds)}"), 0
    for _ in range(most_rounds(perturbed.n)):
        log.info("%s, round %d", parameters.method.name, len(history.rounds) + 1)
        contracted = forest.contracted()
        answer = relax(contracted)
        history.record(answer, forest.unfolded(perturbed, contracted, answer.x_4x))

        halves = np.flatnonzero(answer.x_4x == HALF)
        cycles = odd_components(perturbed, contracted.head, halves)
        overfull = np.flatnonzero(_taken_4x(perturbed, contracted, answer.x_4x) > ONE)
        ties_in_a_row = 0 if _is_vertex(contracted, halves, cycles, overfull) else ties_in_a_row + 1
        if answer.hit_cap or ties_in_a_row > (_MOST_TIES_IN_A_ROW if parameters.tie_break else 0):
            return False
        if ties_in_a_row:  # the blossoms can stay, since their duals depend only on the edges inside them
            perturbed = perturbed.with_fresh_noise(contracted.outer_edges(perturbed), fresh_noise)
            relax = make(perturbed, parameters)
            continue
        if not len(halves) and not len(overfull):
            return proves(perturbed, forest, contracted, np.flatnonzero(history.x_4x))

        expanded = forest.outermost[overfull].tolist()
        forest.expand(expanded)
        added = forest.contract(
            cycles,
            contracted.reduced_2x(perturbed, cycles.edges),
            contracted.reduced_noise(perturbed, cycles.edges),
        )
        history.amend(added, expanded)
    return False


def most_rounds(n: int) -> int:
    """A guard against going round in circles. Deep nests of triangles, the worst seen, take n / 2."""
    return 100 + 2 * n


def _is_vertex(contracted: Contracted, halves: Int64s, cycles: OddCycles, overfull: Int64s) -> bool:
    """Whether x has the shape of a vertex of the relaxation, which a tie can spoil.

    Its halves then form odd cycles, and only blossoms off those cycles take more than one edge.
    """
    may_overfill = contracted.in_blossom.copy()
    may_overfill[contracted.head[cycles.leaving]] = False
    return len(cycles.edges) == len(halves) and bool(may_overfill[overfull].all())


def _taken_4x(perturbed: Perturbed, contracted: Contracted, x_4x: Int8s) -> Int64s:
    """4 times the x on each pseudonode's edges."""
    edges = np.flatnonzero(x_4x != 0)
    pseudonodes = contracted.head[np.concatenate((perturbed.u[edges], perturbed.v[edges]))]
    return np.bincount(pseudonodes, np.tile(x_4x[edges], 2))
