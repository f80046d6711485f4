"""Small graphs with odd cycles in them, and ways to run the solvers on them."""

import random
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from hypothesis import strategies as st

import mwmcli

TIED = (-1, 4)  # weights that tie often, and that may be worth nothing
DISTINCT = (1, 1000)


class Case(NamedTuple):
    rows: list
    cycles: list

    @property
    def graph(self):
        u, v, w = zip(*self.rows, strict=True)
        return mwmcli.Graph.from_arrays(max(u + v) + 1, u, v, w)

    def solve(self, method, **options):
        options = {"cycles": self.cycles, "tie_break": False, "check": False} | options
        return mwmcli.solve(self.graph, method, **options)


def parsed(text, *cycles):
    """A case from words such as `0-1:30`."""
    words = (word.replace(":", "-").split("-") for word in text.split())
    return Case([tuple(map(int, word)) for word in words], list(cycles))


def random_case(chance: random.Random, weights=DISTINCT, most_nodes=8):
    """The cycles share no edge, but may share nodes and have chords. Edges come shuffled and flipped."""
    n = chance.randint(3, most_nodes)
    pairs, cycles = set(), []
    for _ in range(chance.randint(1, 4)):
        cycle = tuple(chance.sample(range(n), chance.choice(range(3, min(n, 7) + 1, 2))))
        own = {tuple(sorted(pair)) for pair in zip(cycle, (*cycle[1:], cycle[0]), strict=True)}
        if not own & pairs:
            pairs |= own
            cycles.append(cycle)
    others = list(combinations(range(n), 2))
    pairs.update(chance.sample(others, chance.randint(0, n)))
    rows = [(*chance.sample(pair, 2), chance.randint(*weights)) for pair in sorted(pairs)]
    chance.shuffle(rows)
    return Case(rows, cycles[: chance.choice((0, 1, 4, 4, 4))])


def cases(weights=(TIED, DISTINCT), most_nodes=8):
    chances = st.integers(0, 2**32).map(random.Random)
    return st.builds(random_case, chances, st.sampled_from(weights), st.just(most_nodes))


def as_x(x_4x):
    return [Fraction(value, 4) for value in x_4x.tolist()]


def last_x(result):
    return as_x(list(result.x_4x_by_round())[-1])
