"""The blossom loop, for any relaxation."""

import logging

import numpy as np

from mwmcli.model.parameters import Parameters
from mwmcli.paper.contraction.forest import Forest
from mwmcli.paper.contraction.history import History
from mwmcli.paper.contraction.proof import proves
from mwmcli.paper.contraction.relaxation import Answer, MakeRelaxation, Perturbed
from mwmcli.paper.contraction.unfolding import Unfolding
from mwmcli.paper.relaxation import HALF
from mwmcli.support.random_bits import Stream

log = logging.getLogger(__name__)

_MOST_TIES_IN_A_ROW = 2


def attempt(perturbed: Perturbed, make: MakeRelaxation, history: History, parameters: Parameters) -> bool:
    """Solve the relaxation, expand and contract blossoms, and repeat until there is nothing to do.

    Return whether the last x in `history` is a matching that was proved optimal.
    """
    forest, relax = history.start_afresh(), make(perturbed, parameters)
    unfolded = Unfolding(forest, perturbed)
    fresh_noise, ties_in_a_row = Stream(f"blossom ties {parameters.seed} {len(history.rounds)}"), 0
    for _ in range(most_rounds(perturbed.n)):
        log.info("%s, round %d", parameters.method.name, len(history.rounds) + 1)
        contracted = forest.contracted()
        for answer in relax(contracted):
            x_4x = unfolded(contracted, answer.x_4x)
            if answer.has_fault or answer.hit_cap:
                break
            if answer.complete and proves(perturbed, forest, contracted, np.flatnonzero(x_4x), []):
                history.record(answer, x_4x)
                return True
        history.record(answer, x_4x)
        if answer.hit_cap:
            return False

        if answer.has_fault:
            ties_in_a_row, expanded = 0, contracted.outermost[answer.overfull].tolist()
            forest.expand(expanded)
            added = forest.contract(answer.cycles, perturbed, contracted)
            history.amend(added, expanded)
            is_last_fault = answer.complete and len(added) == 1 and not expanded
            if is_last_fault and _rounds_off(perturbed, forest, answer, history):
                return True
            continue

        ties_in_a_row += 1
        if answer.complete or ties_in_a_row > (_MOST_TIES_IN_A_ROW if parameters.tie_break else 0):
            return False
        # The blossoms can stay, since their duals depend only on the edges inside them.
        perturbed = perturbed.with_fresh_noise(contracted.outer_edges(perturbed), fresh_noise)
        relax = make(perturbed, parameters)
    return False


def _rounds_off(perturbed: Perturbed, forest: Forest, answer: Answer, history: History) -> bool:
    """Whether the one odd cycle, now a blossom, can stay single at a cost of 1/2, and that is proved optimal.

    With equal weights, the only other way to a proof may be one blossom round nearly the whole graph.
    """
    contracted = forest.contracted()
    head = int(contracted.head[answer.cycles.leaving[0]])
    if contracted.y_2x[head] != 1:
        return False
    rounded = answer._replace(x_4x=answer.x_4x * (answer.x_4x != HALF), updates=0)
    x_4x = Unfolding(forest, perturbed)(contracted, rounded.x_4x)
    if not proves(perturbed, forest, contracted, np.flatnonzero(x_4x), [head]):
        return False
    history.record(rounded, x_4x)
    return True


def most_rounds(n: int) -> int:
    """A guard against going round in circles. Deep nests of triangles, the worst seen, take n / 2."""
    return 100 + 2 * n
