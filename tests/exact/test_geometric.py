"""Closest pairs, against another solver on the complete graph."""

import math
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
import rustworkx
from clouds import SHAPES, cloud

from mwmcli import solve
from mwmcli.errors import InputError, NoPerfectMatchingError
from mwmcli.model.metrics import METRICS, TSPLIB_METRICS
from mwmcli.model.points import Points, complete_graph
from mwmcli.model.points.complete import MOST_POINTS


def solved(points, forbid=(), **options):
    """The pairs, their total distance and its error bound. Pairs are of rows, those of `forbid` too."""
    options["forbid"] = [(points.labels[a], points.labels[b]) for a, b in forbid]
    result = solve(points, minimize=True, **options)
    graph, matching, error_bound = result.graph, result.edges, result.error_bound
    pairs = list(zip(graph.u[matching].tolist(), graph.v[matching].tolist(), strict=True))
    assert len({point for pair in pairs for point in pair}) == 2 * len(pairs)
    return pairs, graph.weights.total(matching), error_bound


def shortest(points, ceiling, forbid=(), pairs=None):
    """The distances in an optimum no longer than `ceiling`, by rustworkx with 128-bit weights."""
    u, v = np.triu_indices(points.n, 1)
    ceiling, forbid = 2 * ceiling or 1e-300, {frozenset(pair) for pair in forbid}
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(points.n))
    for a, b, distance in zip(u.tolist(), v.tolist(), points.distances(u, v).tolist(), strict=True):
        if {a, b} not in forbid:
            graph.add_edge(a, b, (2**80 - int(min(distance, ceiling) / ceiling * 2**70), distance))
    for _ in range(0 if pairs is None else points.n - 2 * pairs):
        bench = graph.add_node(None)
        graph.add_edges_from([(bench, point, (2**90, None)) for point in range(points.n)])
    matching = rustworkx.max_weight_matching(graph, weight_fn=lambda edge: edge[0])
    return [graph.get_edge_data(a, b)[1] for a, b in matching if max(a, b) < points.n]


def check(points, shuffle=False, **options):
    pairs, total, error_bound = solved(points, shuffle=shuffle, **options)
    best = shortest(points, total, **options)
    assert len(pairs) == len(best)
    assert total == pytest.approx(math.fsum(best), rel=1e-12, abs=0)
    assert total - math.fsum(best) <= error_bound + math.ulp(total) <= 1e-10 * total + math.ulp(total)
    assert not {frozenset(pair) for pair in options.get("forbid", ())} & set(map(frozenset, pairs))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
def test_the_answer_is_optimal_among_all_pairs(shape, metric):
    for n in (0, 1, 2, 3, 16, 17, 120, 151):
        check(Points(cloud(shape, n), metric))


@pytest.mark.parametrize(("name", "metric"), (METRICS | TSPLIB_METRICS).items())
def test_in_every_metric(name, metric):
    rng = np.random.default_rng(2)
    for n, spread in ((120, 1), (121, 30)):
        centres = rng.uniform(-60, 60, size=(7, metric.dimensions or 3))
        check(Points(centres[rng.integers(7, size=n)] + rng.random((n, centres.shape[1])) * spread, name))


@pytest.mark.parametrize("shape", SHAPES)
def test_with_a_number_of_pairs(shape):
    for pairs in (0, 1, 20, 39, 40):
        check(Points(cloud(shape, 81)), pairs=pairs, shuffle=pairs == 20)


@pytest.mark.parametrize("shape", ["uniform", "copies", "far clusters", "outlier"])
@pytest.mark.parametrize("share", [0.05, 0.8, 0.97, 1])
def test_with_forbidden_pairs(shape, share):
    rng = np.random.default_rng(4)
    forbid = [pair for pair in combinations(range(60), 2) if rng.random() < share]
    check(Points(cloud(shape, 60)), forbid=forbid)
    check(Points(cloud(shape, 60)), forbid=forbid, pairs=0 if share == 1 else 18, shuffle=True)


def check_with_capacities(points, **options):
    """Against the solver for capacities, given every pair."""
    priced, whole = (solve(form, minimize=True, **options) for form in (points, complete_graph(points)))
    assert priced.all_pairs is not None
    assert len(priced.matching) == len(whole.matching)
    assert priced.weight == pytest.approx(whole.weight, rel=1e-9)
    capacity, load = options["capacity"], Counter(name for pair in priced.matching for name in pair)
    assert all(load[name] <= (capacity if type(capacity) is int else capacity[name]) for name in load)
    assert not set(options.get("forbid", ())) & set(priced.matching)


@pytest.mark.parametrize("shape", ["uniform", "line", "lattice", "copies", "clusters", "twelve dimensions"])
def test_with_capacities(shape):
    rng = np.random.default_rng(6)
    for n, capacity in ((1, 2), (5, 0), (4, 9), (61, 2), (61, 3), (61, 25)):
        check_with_capacities(Points(cloud(shape, n)), capacity=capacity)
    points = Points(cloud(shape, 50))
    for choices in ([0, 1], [0, 1, 2, 5], [0, 0, 1, 1, 1, 40]):
        capacity = dict(zip(points.labels, rng.choice(choices, 50).tolist(), strict=True))
        forbid = [pair for pair in combinations(points.labels, 2) if rng.random() < 0.5]
        check_with_capacities(points, capacity=capacity, forbid=forbid)
        check_with_capacities(points, capacity=capacity, pairs=9, shuffle=True)


def test_capacities_need_no_complete_graph():
    corners = np.array([[0, 0], [3, 0], [0, 4]])
    points = Points(
        np.concatenate([np.add(corners, [0, 100 * step]) for step in range(MOST_POINTS // 3 + 1)])
    )
    result = solve(points, minimize=True, perfect=True, capacity=2)
    assert result.weight == 4 * points.n


def test_capacities_that_cannot_be_filled_are_refused():
    with pytest.raises(NoPerfectMatchingError, match=r"fills every capacity.* 1 of the 15 places"):
        solve(Points(range(5)), minimize=True, perfect=True, capacity=3)
    with pytest.raises(InputError, match="`capacity` names 'z'"):
        solve(Points(range(5)), minimize=True, capacity={"z": 2})


def test_forbidding_can_leave_only_the_longest_pairs():
    near = [(a, b) for a, b in combinations(range(80), 2) if (a < 40) == (b < 40)]
    assert solved(Points([*range(40), *range(10**9, 10**9 + 40)]), forbid=near)[1] == 40 * 10**9


def test_what_is_impossible_is_refused():
    with pytest.raises(NoPerfectMatchingError, match="1 of the 3 nodes"):
        solved(Points([1, 2, 3]), perfect=True)
    with pytest.raises(NoPerfectMatchingError, match="2 of the 4 nodes"):
        solved(Points([1, 2, 3, 4]), perfect=True, forbid=[(0, 1), (0, 2), (0, 3)])
    for n in (0, 1, 5):
        with pytest.raises(InputError, match=f"the most possible is {n // 2};"):
            solved(Points(range(n)), pairs=3)


def test_places_that_differ_only_in_name_are_paired():
    places = [(90, 0), (90, 77), (0, 180), (0, -180), (-90, 5), (-90, 6), (10, 350), (10, -10)]
    pairs, total, _ = solved(Points(places, "haversine"), perfect=True)
    assert pairs == [(0, 1), (2, 3), (4, 5), (6, 7)]
    assert total < 1e-10


@pytest.mark.parametrize("metric", ["manhattan", "EUC_2D"])
def test_whole_distances_are_exact(metric):
    assert solved(Points([[0, 0], [0, 1], [0, 3], [0, 10**14]], metric)) == ([(0, 1), (2, 3)], 10**14 - 2, 0)


@pytest.mark.parametrize("n", [20_000, 20_001])
def test_many_points_on_a_line_pair_with_their_neighbours(n):
    steps = np.random.default_rng(5).integers(4, size=n)
    gaps = np.diff(np.cumsum(steps))
    before, after = np.cumsum([0, *gaps[::2]]), np.cumsum([0, *gaps[::-2]])[::-1]
    expected = (before + after).min() if n % 2 else before[-1]
    assert solved(Points(np.cumsum(steps)[:, None] * [3, 4]))[1] == 5 * expected


def test_thousands_of_copies_leave_only_the_odd_ones_to_travel():
    places = cloud("uniform", 12)
    copies = [2000 + place % 3 for place in range(12)]
    expected = solved(Points(places[np.array(copies) % 2 == 1]))[1]
    assert solved(Points(np.repeat(places, copies, axis=0)))[1] == pytest.approx(expected, rel=1e-12)


def test_shuffling_reaches_every_optimum_about_evenly():
    grid = Points([(x, y) for x in range(2) for y in range(3)])
    drawn = Counter(tuple(solved(grid, shuffle=True, seed=seed)[0]) for seed in range(90))
    assert len(drawn) == 3
    assert min(drawn.values()) > 12
    assert solved(grid, shuffle=True, seed=7) == solved(grid, shuffle=True, seed=7)


def test_shuffling_does_not_favour_neighbouring_rows_among_many_equal_points():
    pairs, _, _ = solved(Points(np.zeros(6000)), shuffle=True)
    assert np.median([b - a for a, b in pairs]) > 1000


@pytest.mark.parametrize(
    ("options", "priced"),
    [
        ({"minimize": True}, True),
        ({"minimize": True, "pairs": 2, "shuffle": True}, True),
        ({"minimize": True, "capacity": 20}, True),
        ({"minimize": True, "capacity": {1: 10**30, 2: 0}}, True),
        ({"perfect": True}, False),
        ({"method": "cp-bp"}, False),
    ],
)
def test_only_closest_pairs_can_be_priced(options, priced):
    assert (solve(Points([0, 1, 2, 3]), **options).all_pairs is not None) is priced
