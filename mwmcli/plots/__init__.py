"""Pictures: the panels of a sweep, and the drawing of a solved graph."""

from mwmcli.plots.saving import check_picture_path, save_figure

__all__ = ["check_picture_path", "save_figure"]
