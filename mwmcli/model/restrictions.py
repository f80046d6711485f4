"""Which pairs of points are allowed, said of their columns so that no pair need be listed."""

import math
from typing import NamedTuple

from mwmcli.support.arrays import Floats


class Gap(NamedTuple):
    """Partners' values must be from `least` to `most` apart."""

    values: Floats
    least: float
    most: float

    @classmethod
    def same(cls, codes: Floats) -> "Gap":
        return cls(codes, 0, 0)

    @classmethod
    def different(cls, codes: Floats) -> "Gap":
        return cls(codes, 1, math.inf)


class Restrictions(NamedTuple):
    gaps: tuple[Gap, ...] = ()
    max_distance: float = math.inf

    @property
    def bar_any(self) -> bool:
        return bool(self.gaps) or self.max_distance < math.inf
