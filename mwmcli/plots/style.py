"""The look that all figures of sweeps share."""

import textwrap
from typing import Any

from mwmcli.model.method import Look, Method
from mwmcli.solving.methods import METHODS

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


def method_line(method: str) -> dict[str, Any]:
    """A method's line properties. A summary may name a method that this version lacks."""
    look: Look = METHODS[method].look if method in METHODS else Method.look
    return {
        "color": look.colour,
        "marker": look.marker,
        "markersize": look.marker_size,
        "markerfacecolor": "white" if look.hollow else look.colour,
        "linestyle": look.dashes if isinstance(look.dashes, str) else (0, look.dashes),
        "linewidth": look.width,
        "zorder": 3 + [*METHODS, method].index(method),
    }


def wrapped(title: str, width: int) -> str:
    printable = ("".join(c if c.isprintable() else "?" for c in line) for line in title.split("\n"))
    return "\n".join(textwrap.fill(line, width, max_lines=3) for line in printable)


def short_number(value: float, _: object = None) -> str:
    """2.5, 1,000 or 100,000: one style on every axis."""
    return f"{value:,.10g}"
