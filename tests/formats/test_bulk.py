"""The fast road must give what the row-by-row reader gives, or decline."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mwmcli.errors import InputError
from mwmcli.formats import bulk

ODD_CELLS = [
    "007",
    "+7",
    "-0",
    "-7",
    "7.0",
    "1e1",
    "nan",
    "inf",
    "True",
    '"7"',
    "",
    "7 7",
    "#7",
    "1_0",
    "0x7",
]
ODD_CELLS += ["1000000000000001", "9223372036854775808", "1e999", "7\r7", "\n", "0.30000000000000004"]


def outcome(load, text, smallest_bytes):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bulk, "SMALLEST_BYTES", smallest_bytes)
        patch.setattr(bulk, "BLOCK_BYTES", 24)
        try:
            reading = load(text)
        except InputError as error:
            return str(error)
    return reading.graph.rows(), list(reading.graph.labels), reading.summary, reading.warnings


@pytest.mark.parametrize("cell", ODD_CELLS)
@pytest.mark.parametrize("row", ["{} 2 3", "1,{},3", "1\t2\t{}"])
def test_an_odd_cell_deep_in_the_file(load, cell, row):
    text = "\n".join(map(row.format, [7, 8, 9, 10, 11, 12, cell, 13]))
    assert outcome(load, text, 0) == outcome(load, text, 1 << 30)


@given(
    st.lists(
        st.tuples(st.integers(0, 9), st.integers(0, 10**12), st.floats(-1e9, 1e9)), min_size=1, max_size=8
    ),
    st.sampled_from([" ", "  ", "\t", ",", ", ", ";"]),
    st.sampled_from(["\n", "\r\n"]),
)
def test_plain_numbers_take_the_fast_road_exactly(load, rows, delimiter, newline):
    text = "".join(delimiter.join(map(str, row)) + newline for row in rows)
    assert outcome(load, text, 0) == outcome(load, text, 1 << 30)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bulk, "SMALLEST_BYTES", 0)
        columns = bulk.read_columns(text.encode(), 0, delimiter[0], 3, (0, 1), 2)
    assert list(zip(*columns, strict=True)) == rows


@pytest.mark.parametrize("last", ["e 3 4 9", "e 3 5 9", "c note", "0 3 4 9", "a 3 4 9", "e 3 4"])
def test_dimacs(load, last):
    text = f"p edge 4 3\ne 1 2 5\ne 2 3 7\n{last}\n"
    assert outcome(load, text, 0) == outcome(load, text, 1 << 30)
