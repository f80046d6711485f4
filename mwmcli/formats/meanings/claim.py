"""What a meaning says of a grid, having seen only its first rows."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, TypeAlias

from mwmcli.formats.stated.edges import Edges

if TYPE_CHECKING:
    from mwmcli.model.points import Points

Content: TypeAlias = "Edges | Points"


class Fit(IntEnum):
    NONE = 0
    """The cells do not have this shape."""
    STRAINED = 1
    """They have the shape, but something speaks against it. It is read so only if the user asks."""
    SENSIBLE = 2
    """It explains every cell."""
    LIKELY = 3
    """It explains every cell, and something speaks for it."""
    EVIDENT = 4
    """No other meaning would give these cells but by a rare chance."""


@dataclass(frozen=True)
class Claim:
    fit: Fit
    read: Callable[[], Content]
    """Check every row, and give the content or raise the reason why not. It works whatever the fit."""
