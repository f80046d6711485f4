"""What all panels of a drawing share: their size, and the places of the nodes, names and weights."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from mwmcli.arrays import Flags, Floats, Int64s
from mwmcli.cycles import flatten
from mwmcli.graph import Graph
from mwmcli.plots.layout import lay_out
from mwmcli.plots.neighbourhood import Part
from mwmcli.plots.story import Scene
from mwmcli.relaxation import HALF

NAME_SIZE, WEIGHT_SIZE = 8.0, 7.0  # points, as are all lengths here
MOST_NAMES = 150
_LONGEST_NAME = 16  # characters
_ALL_WEIGHTS = 40  # edges; past this, an edge shows its weight only in the panels where it stands out
_DOT_RADIUS = 2.5
_SPACING = 44.0
_NARROWEST, _PLAIN_WIDTH, _WIDEST = 260.0, 400.0, 800.0
_ASPECT = 1.25
_LABEL_SPOTS = np.array([[0.5], [0.42], [0.58], [0.34], [0.66], [0.26], [0.74]])  # along an edge, best first


@dataclass(frozen=True, eq=False)
class Sketch:
    """Arrays follow the order of `part.nodes` and `part.edges`."""

    part: Part
    size: Floats
    places: Floats
    boxes: Floats
    """(nodes, 2): half the width and height of each node's box."""
    names: list[str]
    """Empty if the nodes are too many to name."""
    ends: Int64s
    weights: list[str]

    @property
    def shows_all_weights(self) -> bool:
        return len(self.ends) <= _ALL_WEIGHTS

    @property
    def zoom(self) -> float:
        """How much to enlarge headings and the legend, since a wide picture is seen scaled down."""
        return max(float(self.size[0]) / _PLAIN_WIDTH, 1.0)


def make_sketch(graph: Graph, part: Part, scenes: Sequence[Scene]) -> Sketch:
    n = len(part.nodes)
    names = [short_name(graph.labels[node]) for node in part.nodes.tolist()] if n <= MOST_NAMES else []
    boxes = np.full((n, 2), _DOT_RADIUS)
    if names:
        boxes[:, 1] = NAME_SIZE / 2 + 2.5
        boxes[:, 0] = np.maximum([text_width(name, NAME_SIZE) / 2 + 3.5 for name in names], boxes[:, 1])
    values = graph.weights.values(part.edges).tolist()
    unweighted = bool((graph.weights.values() == 1).all())
    weights = [] if unweighted or not names else [_short_weight(value) for value in values]

    label_width = text_width(max(weights, key=len), WEIGHT_SIZE) if weights else 0.0
    spacing = _SPACING + label_width + 2 * boxes[:, 0].sum() / max(n, 1)
    width = min(max(spacing * math.sqrt(n), _NARROWEST), _WIDEST)
    size = np.array([width, width / _ASPECT])
    ends = np.searchsorted(part.nodes, np.column_stack((graph.u[part.edges], graph.v[part.edges])))
    notable = np.any([stands_out(part, scene) for scene in scenes], axis=0)
    places = lay_out(ends, notable, boxes, label_width, size)
    return Sketch(part, size, places, boxes, names, ends, weights)


def stands_out(part: Part, scene: Scene) -> Flags:
    """The edges to follow: those of the cycles, and those with x unless they are a crowd."""
    x_4x = scene.x_4x[part.edges]
    with_x = (x_4x != 0) & (x_4x != HALF) if is_crowded(part, scene) else x_4x != 0
    return np.asarray(with_x | np.isin(part.edges, flatten((*scene.in_model, *scene.added)).edges))


def is_crowded(part: Part, scene: Scene) -> bool:
    """Oscillating BP can leave most of a dense graph at 1/2."""
    return bool(np.count_nonzero(scene.x_4x[part.edges] == HALF) > max(2 * len(part.nodes), _ALL_WEIGHTS))


def short_name(label: object) -> str:
    """A name on one line. A long one keeps both ends, since either may be what tells it from the others."""
    name = str(label)
    if len(name) > _LONGEST_NAME:
        name = f"{name[: _LONGEST_NAME - 6]}…{name[-5:]}"
    return "".join(character if character.isprintable() else "?" for character in name)


def text_width(text: str, size: float) -> float:
    with warnings.catch_warnings(action="ignore"):  # saving tells the user of a missing glyph, once
        return float(text_to_path.get_text_width_height_descent(text, FontProperties(size=size), False)[0])


def fit_labels(sketch: Sketch, labels: dict[int, str], bold_edges: Flags) -> dict[int, Floats]:
    """Find each edge's label a spot on the edge that hides nothing. Earlier labels choose first."""
    start, stop = sketch.places[sketch.ends[:, 0]], sketch.places[sketch.ends[:, 1]]
    steps = np.linspace(0, 1, 40)[:, None, None]
    traces = start + steps * (stop - start)
    centres, halves, spots = sketch.places, sketch.boxes, {}
    for edge, text in labels.items():
        half = np.array([text_width(text, WEIGHT_SIZE), WEIGHT_SIZE]) / 2 + 1
        others = (bold_edges | sketch.shows_all_weights) & (np.arange(len(start)) != edge)
        options = start[edge] + _LABEL_SPOTS * (stop[edge] - start[edge])
        free = options[~(np.abs(options[:, None] - centres) < halves + half + 1).all(axis=2).any(axis=1)]
        if len(free):
            crossed = (np.abs(free[:, None, None] - traces[:, others]) < half + 1).all(axis=3).any(axis=1)
            spots[edge] = free[np.argmin(crossed.sum(axis=1))]
            centres, halves = np.vstack((centres, spots[edge])), np.vstack((halves, half))
    return spots


def _short_weight(value: float) -> str:
    return str(value) if isinstance(value, int) and abs(value) < 10**7 else f"{value:.4g}"
