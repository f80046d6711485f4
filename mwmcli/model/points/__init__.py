"""Points with a metric: a complete graph that is never written out."""

from mwmcli.model.points.cloud import Points
from mwmcli.model.points.complete import complete_graph
from mwmcli.model.points.coordinates import CoordinateError

__all__ = ["CoordinateError", "Points", "complete_graph"]
