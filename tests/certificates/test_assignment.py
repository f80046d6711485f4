"""The checker of assignments accepts a proof only if it is one."""

from itertools import permutations, product

import numpy as np
import pytest

from mwmcli import SolverError
from mwmcli.certificates.assignment import verify

AS_THEY_ARE = (1.0, 9.0, 100)
CELLS = np.array([[1.0, 3, 9], [1, 2, np.inf]])


def is_accepted(cells, columns, price):
    try:
        verify(cells, AS_THEY_ARE, np.array(columns), np.array(price))
    except SolverError:
        return False
    return True


def test_an_assignment_has_a_proof_just_if_it_is_the_cheapest():
    rng = np.random.default_rng(1)
    for _ in range(30):
        cells = rng.integers(0, 4, (2, 3)).astype(float)
        totals = {columns: cells[[0, 1], columns].sum() for columns in permutations(range(3), 2)}
        for columns, total in totals.items():
            has_proof = any(is_accepted(cells, columns, price) for price in product(range(-1, 4), repeat=3))
            assert has_proof == (total == min(totals.values()))


@pytest.mark.parametrize(
    ("columns", "price", "fault"),
    [
        ([0], [1, 0, 0], "every node"),
        ([0, 1], [1, 0], "every node"),
        ([0, 0], [0, 0, 0], "no column of its own"),
        ([0, 3], [1, 0, 0], "no column of its own"),
        ([0, -2], [1, 0, 0], "no column of its own"),
        ([0, 1], [0, -1, 0], "negative or too large"),
        ([0, 1], [2**63 - 1, 2**63 - 2, 0], "negative or too large"),
        ([0, 1], [1, 0, 1], "dual bound"),
        ([0, 1], [0, 0, 0], "cover row 1"),
        ([0, 2], [1, 0, 0], "cover row 1"),
    ],
)
def test_each_fault_is_named(columns, price, fault):
    assert is_accepted(CELLS, [0, 1], [1, 0, 0])
    with pytest.raises(SolverError, match=fault):
        verify(CELLS, AS_THEY_ARE, np.array(columns), np.array(price))
