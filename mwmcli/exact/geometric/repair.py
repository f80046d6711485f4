"""Price and repair: solve on a few pairs, add those of negative slack, and go on.

The solver proves its matching optimal among the candidates, by its duals. Once they leave no other pair
a negative slack, they prove it optimal in the complete graph.
"""

import logging
from itertools import count

from mwmcli.certificates.all_pairs.bounds import slack_bounds
from mwmcli.certificates.all_pairs.search import violated_pairs
from mwmcli.certificates.all_pairs.twins import worst_pairs
from mwmcli.certificates.shape import require
from mwmcli.exact.cardinality import exactly
from mwmcli.exact.edmonds import optimum
from mwmcli.exact.geometric.candidates import Candidates
from mwmcli.exact.heaviest import Best, heaviest
from mwmcli.exact.memory import Memory
from mwmcli.exact.shuffle import shuffled
from mwmcli.model.scaling.distances import LONGEST
from mwmcli.support.arrays import Int64s

log = logging.getLogger(__name__)

_NEW_PAIRS = 3  # for each point in a round
_TIED_PAIRS, _FEWEST_TIED_PARTNERS = 4_000_000, 8


def priced_optimum(candidates: Candidates, pairs: int | None, threads: int) -> Best:
    """The shortest matching with its number of pairs, among all pairs of points.

    That number is `pairs`, which the candidates must allow. Without it, each pair earns LONGEST. That stands
    in for `most_pairs_multiplier`, which would cost the distances their last digits: the scaling makes a
    known matching of the most pairs shorter than LONGEST in all, so no smaller one can beat it.
    """
    found, memory = None, Memory()
    new_pairs = _NEW_PAIRS + candidates.graph.places // 2
    for round_number in count(1):
        if pairs is not None:
            best = exactly(candidates.graph, -candidates.scaled, pairs)
        elif candidates.capacity is not None:
            best = heaviest(candidates.graph, -candidates.scaled, -LONGEST, memory)
        else:
            found = optimum(
                candidates.n, candidates.u, candidates.v, LONGEST - candidates.scaled, start=found or ()
            )
            worth_having = found.matching[candidates.scaled[found.matching] < LONGEST]
            best = Best(worth_having, -LONGEST, found.proof)
        log.info("points, round %d, checking all pairs", round_number)
        a, b = worst_pairs(
            candidates.to_search, best.proof, candidates.bonus(best.multiplier), new_pairs, threads
        )
        if not len(a):
            break
        require(candidates.add(a, b) > 0, "the duals do not cover an edge")
    return best


def another_optimum(candidates: Candidates, best: Best, seed: int, threads: int) -> Int64s:
    """Choose among the optima at random. They use only pairs with no slack."""
    bounds = slack_bounds(candidates.space.tree, best.proof, candidates.bonus(best.multiplier))
    most = max(min(candidates.n, _TIED_PAIRS // (candidates.n + 1)), _FEWEST_TIED_PARTNERS)
    candidates.add(*violated_pairs(candidates.to_search, bounds, most, threads, below=1))
    return shuffled(candidates.graph, -candidates.scaled, best, seed, keep_size=True)
