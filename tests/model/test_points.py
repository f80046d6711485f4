"""What `Points` accepts, and how it measures."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

import mwmcli
from mwmcli.errors import InputError
from mwmcli.model.points import CoordinateError, Points, complete_graph
from mwmcli.model.points.complete import MOST_POINTS

EARTH = 6371.0088


def weights(coordinates, metric="euclidean"):
    return complete_graph(Points(coordinates, metric)).weights.values().tolist()


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "mahalanobis"])
@pytest.mark.parametrize("dimensions", [1, 2, 7])
def test_distances_are_scipys(metric, dimensions):
    rng = np.random.default_rng(dimensions)
    table = rng.normal(size=(20, dimensions)) @ rng.normal(size=(dimensions, dimensions))
    expected = pdist(table, "cityblock" if metric == "manhattan" else metric)
    assert weights(table, metric) == pytest.approx(expected, rel=1e-10)


def test_mahalanobis_distance_ignores_units_and_offsets():
    table = np.random.default_rng(0).integers(100, size=(30, 3)).astype(float)
    table[7] = table[3]
    moved = table * [2.0**-400, 1, 2.0**400] + [0, 1e15, 0]
    assert weights(moved, "mahalanobis") == pytest.approx(weights(table, "mahalanobis"), rel=1e-12)
    assert Points(moved, "mahalanobis").distances([3], [7]) == [0]


@pytest.mark.parametrize(
    ("a", "b", "degrees"),
    [
        ((0, 179.5), (0, -179.5), 1),
        ((90, 0), (-90, 30), 180),
        ((33, 10), (-33, -170), 180),
        ((89, 0), (89, 180), 2),
        ((0, 0), (45, 90), 90),
        ((50, 8), (50 + 2**-30, 8), 2**-30),
        ((0, 350), (0, -5), 5),
    ],
)
def test_great_circles_are_accurate_at_every_distance(a, b, degrees):
    assert weights([a, b], "haversine") == [pytest.approx(EARTH * math.radians(degrees), rel=1e-13, abs=0)]


def test_integers_past_the_precision_of_floats_keep_their_distances():
    nanoseconds = 1_700_000_000_000_000_000
    assert weights([nanoseconds, nanoseconds + 1, nanoseconds + 5]) == [1, 5, 4]
    assert weights(np.array([-(2**62), 2**62 + 2**20])) == [2.0**63 + 2**20]


@pytest.mark.parametrize(
    ("coordinates", "metric", "row", "column", "cause"),
    [
        ([[0, 1], [2, math.nan]], "euclidean", 1, 1, "is missing"),
        ([[0, 1], [None, 3]], "euclidean", 1, 0, "is missing"),
        (np.ma.masked_equal([[0.0, 1], [2, -99]], -99), "euclidean", 1, 1, "is missing"),
        (np.ma.masked_equal([[0, 1], [2, -99]], -99), "euclidean", 1, 1, "is missing"),
        ([[0, "x"], [2, 3]], "euclidean", 0, 1, "is 'x', which is not a number"),
        ([[0, 1], [-math.inf, 3]], "euclidean", 1, 0, "is -inf, past the limit"),
        ([[0, 10**400]], "euclidean", 0, 1, "past the limit"),
        ([[0, 1], [200, 3]], "haversine", 1, 0, "is 200, and a latitude must be from -90 to 90"),
        ([[0, 1], [2, 400]], "haversine", 1, 1, "is 400, and a longitude"),
        ([[0, 0.1], [1, 0.1], [3, 0.1]], "mahalanobis", None, 1, "is the same for every point"),
        ([[0, 1, 1], [1, 5, 7], [3, 2, 8], [4, 4, 12]], "mahalanobis", None, 2, "is a linear combination"),
    ],
)
def test_a_fault_names_its_row_and_column(coordinates, metric, row, column, cause):
    with pytest.raises(CoordinateError, match=cause) as caught:
        Points(coordinates, metric)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.row, error.column) == (row, column)
    assert str(error).startswith(("" if row is None else f"row {row + 1}, ") + f"column {column + 1} ")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[0, 1]], "cosine"), "unknown metric 'cosine'; choose from euclidean"),
        (([[0, 1], [2]],), "row 2 of the coordinates has length 1"),
        ((np.zeros((2, 2, 2)),), "a row for each point"),
        ((np.zeros((2, 0)),), "a row for each point"),
        (([1j, 2j],), "real numbers"),
        (([[0, 1, 2]], "haversine"), r"needs 2 coordinates for each point \(latitude and longitude\), not 3"),
        (([[0, 1], [2, 5]], "mahalanobis"), "more points than covariates"),
        (([0, 1e-200],), "too near to measure"),
        (([[0, 0], [1e16, 0]], "EUC_2D"), "limit of 10"),
        (([0, 1], "euclidean", ["a"]), "1 labels for 2 points"),
        (([0, 1, 2], "euclidean", "aba"), "rows 1 and 3 have the same label, 'a'"),
        (([0, 1], "euclidean", [[0], [1]]), "hashable"),
    ],
)
def test_what_cannot_be_measured_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Points(*arguments)


def test_a_frame_names_its_points_and_columns():
    frame = pd.DataFrame({"age": [30, 33], "dose": pd.array([1, 5], dtype="Int64")}, index=["ann", "bo"])
    assert complete_graph(Points(frame)).rows() == [("ann", "bo", 5)]
    frame.loc["bo", "dose"] = pd.NA
    with pytest.raises(CoordinateError, match="row 'bo', column 'dose' of the coordinates is missing"):
        Points(frame)


def test_points_keep_their_own_copy():
    table = np.array([[0.0], [1.0]])
    points = Points(table)
    table[1] = 9
    assert complete_graph(points).rows() == [(1, 2, 1)]


@pytest.mark.parametrize(
    ("points", "positions"),
    [
        (Points([4, 5]), [[4, 0], [5, 0]]),
        (Points([[1, 2, 3]]), [[1, 2]]),
        (Points([[51, 7]], "haversine"), [[7, 51]]),
    ],
)
def test_points_are_drawn_where_they_are(points, positions):
    assert complete_graph(points).positions.tolist() == positions


def test_too_many_points_for_every_pair_are_refused():
    with pytest.raises(InputError, match=r"5,001 points is past its limit of 5,000.*--minimize"):
        complete_graph(Points(np.arange(MOST_POINTS + 1)))


@pytest.mark.parametrize(("gap", "slant"), [(1e3, 1), (1e9, 1), (1e12, 1), (1e5, 1e-1), (1, 1e-6)])
@pytest.mark.parametrize("method", ["exact", "blossom-bp"])
def test_the_error_bound_holds_for_mahalanobis_distance_between_far_clusters(gap, slant, method):
    draw = np.random.default_rng(2026)
    table = np.repeat(draw.normal(size=(4, 2)), 6, axis=0) * gap + draw.normal(size=(24, 2))
    table[:, 1] = table[:, 0] + slant * table[:, 1]
    exact = np.array([[Fraction(cell) for cell in row] for row in table])
    centred = exact - exact.sum(axis=0) / 24
    (xx, xy), (_, yy) = centred.T @ centred / 23
    result = mwmcli.solve(Points(table, "mahalanobis", range(24)), method, minimize=True)
    steps = [exact[a] - exact[b] for a, b in result.matching]
    true = sum(math.sqrt((yy * x * x - 2 * xy * x * y + xx * y * y) / (xx * yy - xy * xy)) for x, y in steps)
    assert abs(result.weight - true) <= result.error_bound < 1e-11 / slant
