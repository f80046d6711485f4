"""The complete graph of some points, for the jobs that need every pair."""

import numpy as np

from mwmcli.errors import InputError
from mwmcli.model.graph import Graph
from mwmcli.model.points.cloud import Points

MOST_POINTS = 5_000


def complete_graph(points: Points) -> Graph:
    """An edge for every pair of points, weighing their distance."""
    if points.n > MOST_POINTS:
        raise InputError(
            f"this job needs every pair of points, and {points.n:,} points is past its limit of "
            f"{MOST_POINTS:,}. If you want near points paired, use --minimize with --method exact, which "
            "has no such limit"
        )
    u, v = (ends.astype(np.int32) for ends in np.triu_indices(points.n, 1))
    return points.graph(u, v)
