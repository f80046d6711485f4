"""Costs of the kinds that are hard on an assignment solver, or on its scaling."""

import numpy as np

KINDS = {
    "uniform": lambda rng, shape: rng.random(shape),
    "signed": lambda rng, shape: rng.normal(size=shape),
    "ties": lambda rng, shape: rng.integers(-2, 3, shape),
    "cents": lambda rng, shape: rng.integers(-500, 5000, shape) / 100,
    "large integers": lambda rng, shape: (
        rng.choice([-(10**15) + 9, 10**15 - 9], shape) + rng.integers(-9, 10, shape)
    ),
    "whole products": lambda rng, shape: np.outer(rng.permutation(shape[0]), rng.permutation(shape[1])),
    "products": lambda rng, shape: np.outer(rng.random(shape[0]), rng.random(shape[1])),
    "sums": lambda rng, shape: rng.random((shape[0], 1)) + rng.random(shape[1]),
    "along a line": lambda rng, shape: abs(rng.normal(1, 1, (shape[0], 1)) - rng.normal(size=shape[1])),
}


def drawn(kind, seed, most=12, least=1):
    """A matrix of any shape. Two in three have cells that are infinite."""
    rng = np.random.default_rng(seed)
    height, width = rng.integers(least, most + 1, 2)
    costs = KINDS[kind](rng, (height, width if seed % 2 else height))
    share = rng.choice([0, 0.2, 0.7])
    return np.where(rng.random(costs.shape) < share, np.inf, costs) if share else costs
