"""Let those who are left over join a pair. This comes after the optimum, and is no part of it."""

from typing import NamedTuple

import numpy as np

from mwmcli.model.points import Points
from mwmcli.model.problem import Problem
from mwmcli.support.arrays import Int32s, Int64s
from mwmcli.support.random_bits import Stream


class Trio(NamedTuple):
    joiner: int
    pair: tuple[int, int]


def trios_for(problem: Problem[Points], u: Int32s, v: Int32s, singles: Int64s, seed: int) -> list[Trio]:
    """Each single in turn joins a pair that is still two, if the rules allow it with both of them.

    It takes the one with the fewest avoided partners, and then the least distance to the two in all.
    """
    stream, trios = Stream(f"trios {seed}"), []
    pairs = np.stack((u, v))[:, np.argsort(stream.fractions(len(u)))]
    for single in singles[np.argsort(stream.fractions(len(singles)))].tolist():
        open_ = np.arange(pairs.shape[1])
        for values, least, most in problem.restrictions.gaps:
            gap = np.abs(values[pairs[:, open_]] - values[single])
            open_ = open_[((least <= gap) & (gap <= most)).all(axis=0)]
        others, joiner = pairs[:, open_].ravel(), np.full(2 * len(open_), single, dtype=np.int32)
        distance = problem.graph.distances(joiner, others)
        barred, avoided = distance > problem.restrictions.max_distance, np.zeros(len(others))
        if problem.forbidden:
            barred |= problem.forbidden.among(joiner, others)
        if problem.avoided:
            avoided += problem.avoided.among(joiner, others)
        costs = np.stack((distance, avoided, barred)).reshape(3, 2, -1).sum(axis=1)
        if not costs[-1].all():
            best = open_[np.lexsort(costs)[0]]
            trios.append(Trio(single, (int(pairs[0, best]), int(pairs[1, best]))))
            pairs = np.delete(pairs, best, axis=1)
    return sorted(trios)
