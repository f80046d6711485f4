"""What the cutting-plane loop asks of BP and of the LP solvers."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mwmcli.model.cycles import Cycle
from mwmcli.support.arrays import Int8s

HALF, ONE = 2, 4  # in the units of x_4x


class Estimate(NamedTuple):
    x_4x: Int8s
    """4 times x for each edge. Mapping y back to x can give quarters, and values outside [0, 1]."""
    hit_cap: bool = False


Relaxation = Callable[[Sequence[Cycle]], Estimate]
"""Made for one graph. Each call's cycles extend those of the call before, so it may keep state."""
