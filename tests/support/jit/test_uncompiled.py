"""Uncompiled kernels give what compiled ones give."""

from typing import NamedTuple

import numpy as np
import pytest

from mwmcli.support import jit
from mwmcli.support.jit import kernel, prefetch, subroutine

FIELDS = [("small", np.int8), ("flag", np.bool_), ("large", np.int64), ("pair", np.int32, (2,))]
TABLE = np.array([[3, 5], [7, 11]], dtype=np.int8)
GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class State(NamedTuple):
    rows: np.ndarray
    grid: np.ndarray
    flags: np.ndarray
    words: np.ndarray


@subroutine
def square(number):
    return number * number


@kernel
def arithmetic(narrow, flags, out):
    out[0] = square(narrow[0]) + narrow[1] * 1000
    out[1] = flags[0] + flags[1] + (narrow[0] > 0)
    out[2] = np.int64(np.uint64(narrow[1]) * GOLDEN >> np.uint64(7))
    out[3] = np.uint32(narrow[1]) + np.int8(narrow[0] * 3)
    out[4] = TABLE[1, 1] * TABLE[1][0] * narrow[0]
    out[5] = np.sqrt(narrow[0] * 1.0)
    out[6] = max(narrow[0], 3, 1000) - min(narrow[1], 0)
    return narrow[1] // 7, narrow[1] % 7


@kernel
def structures(state, scale):
    rows, grid = state.rows, state.grid
    for row in rows[1, 1:]:
        row.small = 100
        row.large = row.small * scale
        row.pair[1] = row["small"] + 1
    rows[0, 0] = rows[1][-1]
    rows[0][1].flag = 5
    rows[0, 2].large = 2.75
    prefetch(state.flags, 10**6)
    state.flags[1] = 1
    grid[0, :] = state.words[0]
    grid[1][1:].fill(grid.shape[1])
    grid[1, 0] = total(grid[:, 1]) + rows[0].large[0]
    return grid[1, 0]


@kernel
def total(numbers):
    found = 0
    for number in numbers:
        found += number
    return found


def test_narrow_numbers_are_widened():
    def run(mode):
        out = np.zeros(7, dtype=np.int64)
        with mode():
            return arithmetic(np.array([120, -100], np.int8), np.ones(2, np.bool_), out), out.tolist()

    assert run(jit.uncompiled) == run(jit.compiled)
    assert run(jit.uncompiled)[1][:2] == [120 * 120 - 100_000, 3]


def test_records_slices_and_aliases_write_through():
    def run(mode, align):
        flags, rows = np.zeros(8, dtype=np.int8), np.zeros((2, 3), dtype=np.dtype(FIELDS, align=align))
        state = State(rows, np.zeros((2, 3), dtype=np.int64), flags, flags.view(np.int64))
        with mode():
            found = structures(state, scale=np.int32(2**30))
        return found, state.grid.tolist(), [rows[field].tolist() for field in rows.dtype.names]

    assert run(jit.uncompiled, True) == run(jit.uncompiled, False) == run(jit.compiled, True)
    assert run(jit.uncompiled, True)[0] == 256 + 3 + 100 * 2**30


@kernel
def double(rows, numbers):
    rows[0].weight = 2 * np.int64(numbers[0, 0])
    rows[1] = rows[0]
    numbers[0][1] = rows[1].weight + 1


def test_object_arrays_hold_integers_of_any_size():
    rows, numbers = np.zeros(2, dtype=[("weight", object)]), np.array([[2**100, 0]], dtype=object)
    with jit.uncompiled():
        double(rows, numbers)
    assert numbers.tolist() == [[2**100, 2**101 + 1]]


def test_a_store_that_would_lose_bits_is_an_error():
    with jit.uncompiled(), pytest.raises(ValueError):
        double(np.zeros(2, dtype=[("weight", np.int32)]), np.array([[2**40, 0]]))
