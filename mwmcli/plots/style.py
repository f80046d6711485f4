"""The look that all figures of sweeps share."""

import math
import textwrap
from typing import Any, NamedTuple

RC: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "0.9",
    "grid.linewidth": 0.6,
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "text.parse_math": False,  # a $ in a file's name is a dollar sign
}
AXIS_LABELS = {"nodes": "Number of nodes", "degree": "Expected degree", "iterations": "BP iterations, T"}


class Look(NamedTuple):
    """How a method is drawn. Markers and dashes tell the methods apart in greyscale."""

    colour: str
    marker: str
    marker_size: float
    dashes: str | tuple[float, ...]
    width: float = 1.2
    hollow: bool = False


# From the bottom layer up, in colours after Okabe and Ito. Lines that coincide nest, since the lower ones
# have large hollow markers or a wide stroke.
_LOOKS = {
    "exact": Look("#009E73", "D", 7, (8, 2), hollow=True),
    "lp": Look("#555555", "o", 7.5, "solid", width=1, hollow=True),
    "cp-lp": Look("#56B4E9", "s", 5.5, "solid", width=2.2, hollow=True),
    "bp": Look("#E69F00", "v", 4, (5, 1.5, 1, 1.5)),
    "cp-bp": Look("#B84A00", "^", 4, (4, 2)),
    "cp-bp-damped": Look("#000000", "x", 3.2, (1, 1.5)),
}
_OTHER_LOOK = Look("#CC79A7", "*", 6, "solid")


def method_line(method: str) -> dict[str, Any]:
    """A method's line properties, the same in every figure."""
    look = _LOOKS.get(method, _OTHER_LOOK)
    return {
        "color": look.colour,
        "marker": look.marker,
        "markersize": look.marker_size,
        "markerfacecolor": "white" if look.hollow else look.colour,
        "linestyle": look.dashes if isinstance(look.dashes, str) else (0, look.dashes),
        "linewidth": look.width,
        "zorder": 3 + [*_LOOKS, method].index(method),
    }


def wrapped(title: str, width: int) -> str:
    printable = ("".join(c if c.isprintable() else "?" for c in line) for line in title.split("\n"))
    return "\n".join(textwrap.fill(line, width, max_lines=3) for line in printable)


def short_number(value: float, _: object = None) -> str:
    """A tick label: 2.5, 1,000 or 10⁵."""
    if value >= 10**5 and (power := math.log10(value)).is_integer():
        return "10" + str(int(power)).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{value:,.10g}"
