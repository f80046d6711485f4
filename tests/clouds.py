"""Seeded sets of points that are awkward in different ways."""

import numpy as np


def _clusters(rng, n, count, apart):
    return (rng.random((count, 2)) * apart)[rng.integers(count, size=n)] + rng.random((n, 2))


def _outlier(rng, n):
    xy = rng.random((n, 2))
    xy[n // 2 :][:1] = 1e13
    return xy


SHAPES = {
    "uniform": lambda rng, n: rng.random((n, 2)),
    "line": lambda rng, n: rng.random(n),
    "diagonal": lambda rng, n: rng.random((n, 1)) * [0.6, 0.8] + 5,
    "lattice": lambda rng, n: rng.integers(12, size=(n, 2)) * 0.1,
    "copies": lambda rng, n: rng.random((5, 2))[rng.integers(5, size=n)],
    "equal": lambda rng, n: np.full((n, 3), 7.5),
    "clusters": lambda rng, n: _clusters(rng, n, 9, 300),
    "far clusters": lambda rng, n: _clusters(rng, n, 5, 1e7),
    "outlier": _outlier,
    "huge offset": lambda rng, n: rng.random((n, 2)) + 1e12,
    "tiny": lambda rng, n: rng.random((n, 2)) * 1e-100,
    "all scales": lambda rng, n: np.exp(rng.normal(size=(n, 2)) * 8),
    "twelve dimensions": lambda rng, n: rng.normal(size=(n, 12)),
}


def cloud(shape, n, seed=0):
    return SHAPES[shape](np.random.default_rng([seed, n]), n)
