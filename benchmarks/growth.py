"""Capacities and ties: how many times as long ten times the size takes, from the arrays or the points."""

from collections.abc import Callable
from functools import partial

import numpy as np
from harness import RESULTS, SEED, best_time, report

import mwmcli
from mwmcli import Graph, Points

Solve = Callable[[], mwmcli.Result]
DRAWS = 3  # one instance may need a repair that another does not


def on_points(table: np.ndarray, metric: str, capacity: int) -> Solve:
    return lambda: mwmcli.solve(Points(table, metric), minimize=True, capacity=capacity)


def on_edges(n: int, u: np.ndarray, v: np.ndarray, capacity: int | dict[int, int]) -> Solve:
    return lambda: mwmcli.solve(Graph.from_arrays(n, u, v, np.ones_like(u)), capacity=capacity)


def towns(rng: np.random.Generator, n: int) -> Solve:
    centres = rng.uniform((35, -10), (60, 30), (50, 2))
    return on_points(centres[rng.integers(50, size=n)] + rng.normal(0, 0.03, (n, 2)), "haversine", 2)


def equal_weights(rng: np.random.Generator, n: int) -> Solve:
    return on_edges(n, *rng.integers(n, size=(2, 5 * n // 2)), 2)


def power_law(rng: np.random.Generator, n: int) -> Solve:
    """Expected degrees with the exponent 2.5, and the mean 6."""
    share = np.arange(1, n + 1) ** (-2 / 3)
    ends = rng.choice(n, (2, 3 * n), p=share / share.sum())
    halves = np.maximum(np.bincount(ends.ravel(), minlength=n) // 2, 1)
    return on_edges(n, *ends, dict(enumerate(halves.tolist())))


def yes_or_no(rng: np.random.Generator, n: int) -> Solve:
    return on_points(rng.random((n, 10)) < rng.uniform(0.2, 0.5, 10), "mahalanobis", 1)


def square(rng: np.random.Generator, capacity: int) -> Solve:
    return on_points(rng.random((5000, 2)), "euclidean", capacity)


CASES = [
    ("capacity 2 on points in 50 towns", towns, 3_000, 30_000),
    ("capacity 2, degree 5, equal weights", equal_weights, 10_000, 100_000),
    ("capacities of half the degree, power law, equal weights", power_law, 10_000, 100_000),
    ("points with ten yes-or-no covariates", yes_or_no, 5_000, 50_000),
    ("5,000 points in a square, by capacity", square, 20, 21),
    ("5,000 points in a square, by capacity", square, 20, 200),
]


def mean_seconds(make: Callable[[np.random.Generator, int], Solve], size: int) -> float:
    rng = np.random.default_rng(SEED)
    return float(np.mean([best_time(make(rng, size), runs=2) for _ in range(DRAWS)]))


def row(name: str, make: Callable[[np.random.Generator, int], Solve], *sizes: int) -> dict[str, object]:
    make(np.random.default_rng(SEED), sizes[0])()  # loads the kernels
    small, large = map(partial(mean_seconds, make), sizes)
    times = {"seconds": f"{small:.3g}", "seconds, larger": f"{large:.3g}", "ratio": f"{large / small:.1f}"}
    return {"case": name, "from": sizes[0], "to": sizes[1], **times}


if __name__ == "__main__":
    report([row(*case) for case in CASES], RESULTS / "growth.csv")
