"""Where the nodes of a small graph go. Nothing is random, so a graph always gets the same picture."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, shortest_path

from mwmcli.support.arrays import Flags, Floats, Int64s

_STRESS_STEPS = 150
_NUDGES = 120
_CLEARANCE = 5.0  # points between a node's box and an edge that passes it
_GAP = 8.0  # points between two boxes, enough to see an edge between them
_LONGEST_UNIT = 150.0  # points, so that a lone edge does not span the panel
_MOST_STRETCH = 1.6


def lay_out(ends: Int64s, notable: Flags, boxes: Floats, label_width: float, panel: Floats) -> Floats:
    """The (nodes, 2) centres, in points, of boxes with half-sizes `boxes` in a panel of size `panel`.

    `ends` is (edges, 2). The `notable` edges shape the picture and get room for a label.
    """
    n = len(boxes)
    if not n:
        return np.empty((0, 2))
    # The denser the graph, the less its other edges say about who belongs together.
    slack = float(np.clip(np.sqrt(np.count_nonzero(~notable) / n), 1, 4))
    u, v = ends.T.astype(np.int32)  # before 1.15, SciPy's shortest paths refuse 64-bit indices
    links = coo_array((np.where(notable, 1, slack), (u, v)), shape=(n, n)).tocsr()
    distances = shortest_path(links, directed=False)
    count, component = connected_components(links, directed=False)
    members = sorted((np.flatnonzero(component == each) for each in range(count)), key=len, reverse=True)
    shapes = [_least_stress(distances[np.ix_(nodes, nodes)]) for nodes in members]
    places = np.empty((n, 2))
    places[np.concatenate(members)] = _in_rows(shapes, aspect=panel[0] / panel[1])

    margin = boxes.max(axis=0) + _CLEARANCE
    scale = np.minimum((panel - 2 * margin) / np.maximum(np.ptp(places, axis=0), 1e-9), _LONGEST_UNIT)
    middle = (places.min(axis=0) + places.max(axis=0)) / 2
    places = panel / 2 + (places - middle) * np.minimum(scale, _MOST_STRETCH * scale.min())
    reach = boxes[:, None] + boxes + _GAP
    for a, b in (ends[notable].T, ends[notable].T[::-1]):
        reach[a, b] += (label_width + _GAP, 1.5 * _GAP) if label_width else 0
    return _uncluttered(places, ends if len(ends) <= 2 * n else ends[notable], boxes, reach, panel)


def _least_stress(distances: Floats) -> Floats:
    """Points whose distances are near the given ones: classical scaling, then stress majorization."""
    n = len(distances)
    if n <= 2:
        return np.column_stack((distances[0], np.zeros(n)))
    centring = np.eye(n) - 1 / n
    values, vectors = np.linalg.eigh(-centring @ distances**2 @ centring / 2)
    places = vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1]))
    places *= np.where(np.arange(n) ** 2 @ places < 0, -1, 1)  # an eigenvector's sign is arbitrary
    places += 0.1 * _directions(n)  # twins start on one spot, and would never part

    pull = (1 - np.eye(n)) / (distances + np.eye(n)) ** 2
    inverse = np.linalg.inv(_laplacian(pull) + 1 / n)
    for _ in range(_STRESS_STEPS):
        x, y = places.T
        apart = np.maximum(np.hypot(x[:, None] - x, y[:, None] - y), 1e-9)
        places = inverse @ (_laplacian(pull * distances / apart) @ places)
    return np.asarray(places)


def _laplacian(weights: Floats) -> Floats:
    return np.asarray(np.diag(weights.sum(axis=1)) - weights)


def _directions(n: int) -> Floats:
    """Unit vectors a golden angle apart, so that no two are alike."""
    angles = np.arange(n) * np.pi * (3 - np.sqrt(5))
    return np.column_stack((np.cos(angles), np.sin(angles)))


def _in_rows(shapes: list[Floats], aspect: float) -> Floats:
    """Set the components out like words on a page, at the line width that lets them be largest."""
    sizes = np.array([np.ptp(shape, axis=0) for shape in shapes]) + 0.8
    widths = np.geomspace(sizes[:, 0].max(), sizes[:, 0].sum() + 1, 20)
    corners = min(
        (_corners(sizes, width) for width in widths),
        key=lambda corners: float(((corners + sizes).max(axis=0) / (aspect, 1)).max()),
    )
    placed = [shape - shape.min(axis=0) + corner for shape, corner in zip(shapes, corners, strict=True)]
    return np.asarray(np.concatenate(placed) * (1, -1))


def _corners(sizes: Floats, line_width: float) -> Floats:
    corners, x, y, next_y = [], 0.0, 0.0, 0.0
    for width, height in sizes.tolist():
        if x and x + width > line_width:
            x, y = 0.0, next_y
        corners.append((x, y))
        x, next_y = x + width, max(next_y, y + height)
    return np.array(corners)


def _uncluttered(places: Floats, ends: Int64s, boxes: Floats, reach: Floats, panel: Floats) -> Floats:
    """Nudge each pair of nodes out of `reach`, and nodes off the edges that they would seem to belong to."""
    places = places + 0.01 * _directions(len(places))
    for step in range(_NUDGES):
        push = _off_nodes(places, reach)
        if step < 0.75 * _NUDGES:  # where not everything can be had, legible names come first
            push += _off_edges(places, ends, boxes)
        if np.abs(push).max() < 0.05:
            break
        places = np.clip(places + np.clip(push, -3, 3), boxes + 2, panel - boxes - 2)
    return places


def _off_nodes(places: Floats, reach: Floats) -> Floats:
    dx, dy = (along[:, None] - along for along in places.T)
    overlap = np.maximum(np.minimum(reach[..., 0] - np.abs(dx), reach[..., 1] - np.abs(dy)), 0)
    force = overlap / np.maximum(np.sqrt(dx**2 + dy**2), 1e-9) / 2
    return np.column_stack(((force * dx).sum(axis=1), (force * dy).sum(axis=1)))


def _off_edges(places: Floats, ends: Int64s, boxes: Floats) -> Floats:
    start = places[ends[:, 0]]
    span = places[ends[:, 1]] - start
    length = np.maximum(np.linalg.norm(span, axis=1), 1e-9)
    tangent = span / length[:, None]
    normal = tangent[:, ::-1] * (-1, 1)
    along = (places @ tangent.T - (start * tangent).sum(axis=1)) / length
    across = places @ normal.T - (start * normal).sum(axis=1)
    overlap = np.maximum(boxes @ np.abs(normal).T + _CLEARANCE - np.abs(across), 0)
    force = np.copysign(overlap, across) * ((along > 0.02) & (along < 0.98)) / 3
    push = force @ normal
    for end, share in ((0, 1 - along), (1, along)):
        np.subtract.at(push, ends[:, end], (force * share).sum(axis=0)[:, None] * normal)
    return np.asarray(push)
