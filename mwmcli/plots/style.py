"""The look that all figures of sweeps share."""

import math
import textwrap
from typing import Any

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

# Okabe and Ito's colours. Dashes and markers tell the methods apart in greyscale. Methods that tend to
# coincide nest: the LP has a wide line and a large open marker, and BP lies on top, thinner and smaller.
_METHOD_LINES: dict[str, dict[str, Any]] = {
    "lp": {"color": "#555555", "marker": "o", "ms": 6, "mfc": "white", "ls": "-", "lw": 1.0, "zorder": 3},
    "bp": {"color": "#E69F00", "marker": "v", "ms": 3.5, "ls": (0, (5, 1.5, 1, 1.5)), "lw": 1.2, "zorder": 4},
    "cp-lp": {
        "color": "#56B4E9",
        "marker": "s",
        "ms": 6,
        "mfc": "white",
        "mec": "#0072B2",
        "ls": "-",
        "lw": 2.2,
        "zorder": 5,
    },
    "cp-bp": {"color": "#D55E00", "marker": "^", "ms": 4, "ls": (0, (4, 2)), "lw": 1.2, "zorder": 6},
    "cp-bp-damped": {
        "color": "#000000",
        "marker": "x",
        "ms": 3.5,
        "ls": (0, (1, 1.5)),
        "lw": 1.1,
        "zorder": 7,
    },
    "exact": {
        "color": "#009E73",
        "marker": "D",
        "ms": 6,
        "mfc": "white",
        "ls": (0, (8, 2)),
        "lw": 1.0,
        "zorder": 2.5,
    },
}
_OTHER_LINE: dict[str, Any] = {"color": "#CC79A7", "marker": "*", "ms": 6, "ls": "-", "lw": 1.0, "zorder": 8}


def method_line(method: str) -> dict[str, Any]:
    """A method's line properties, the same in every figure."""
    return _METHOD_LINES.get(method, _OTHER_LINE)


def wrapped(title: str, width: int) -> str:
    printable = ("".join(c if c.isprintable() else "?" for c in line) for line in title.split("\n"))
    return "\n".join(textwrap.fill(line, width, max_lines=3) for line in printable)


def short_number(value: float, _: object = None) -> str:
    """A tick label: 2.5, 1,000 or 10⁵."""
    if value >= 10**5 and (power := math.log10(value)).is_integer():
        return "10" + str(int(power)).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{value:,.10g}"
