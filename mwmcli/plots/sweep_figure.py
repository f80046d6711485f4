"""The figure that `mwm plot` writes."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure

from mwmcli.errors import InputError
from mwmcli.plots.curves import MEASURES, draw_curves
from mwmcli.plots.outcomes import draw_outcomes
from mwmcli.plots.panels import Panel
from mwmcli.plots.saving import save_figure
from mwmcli.plots.style import RC


def sweep_figure(panels: Sequence[Panel], y: str) -> Figure:
    if y != "outcomes" and y not in MEASURES:
        raise InputError(f"--y must be one of outcomes, {', '.join(MEASURES)}, not {y!r}")
    # Starting from the defaults keeps the user's matplotlibrc from changing the picture.
    with matplotlib.style.context(["default", RC]):
        return draw_outcomes(panels) if y == "outcomes" else draw_curves(panels, MEASURES[y])


def save_sweep_figure(panels: Sequence[Panel], y: str, path: Path) -> None:
    with matplotlib.style.context(["default", RC]):
        save_figure(sweep_figure(panels, y), path)
