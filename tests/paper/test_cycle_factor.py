import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from paper import reference

from mwmcli.paper.bp.cycle_factor import cycle_messages
from mwmcli.paper.bp.untransformed import at_most_half_messages

LENGTHS = (3, 5, 7, 9, 11)


def message_lists(length):
    scales = (st.lists(st.integers(-most, most), min_size=length, max_size=length) for most in (3, 2**54))
    return st.one_of(*scales)


@pytest.mark.parametrize(("length", "count"), [(3, 4), (5, 11), (7, 29), (9, 76), (11, 199)])
def test_the_factor_allows_the_node_sets_that_a_matching_of_the_cycle_covers(length, count):
    ring = [(node, (node + 1) % length, 1) for node in range(length)]
    covered = {
        tuple(int(any(node in ring[edge][:2] for edge in edges)) for node in range(length))
        for edges in reference.matchings(ring)
    }
    assert set(reference.allowed_spokes(length)) == covered
    assert len(covered) == count


@pytest.mark.parametrize("length", LENGTHS)
@settings(max_examples=40)
@given(data=st.data())
def test_messages_equal_enumeration_and_leave_other_cycles_alone(length, data):
    incoming, untouched = data.draw(message_lists(length)), [77, 77]
    padded = np.array([5, -9, *incoming, 8, 1], dtype=np.int64)
    outgoing = np.full(len(padded), untouched[0], dtype=np.int64)
    cycle_messages(padded, 2, 2 + length, np.empty((len(padded), 4), dtype=np.int64), outgoing)
    expected = reference.factor_messages(reference.allowed_spokes(length), incoming)
    assert outgoing.tolist() == untouched + expected + untouched


@pytest.mark.parametrize("length", LENGTHS)
@settings(max_examples=20)
@given(data=st.data())
def test_messages_of_the_untransformed_factor_equal_enumeration(length, data):
    incoming = data.draw(message_lists(length))
    expected = reference.factor_messages(reference.at_most(length // 2, length), incoming)
    assert at_most_half_messages(np.array(incoming, dtype=np.int64)).tolist() == expected
