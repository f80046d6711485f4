import numpy as np
import pytest

from mwmcli.model.points import Points
from mwmcli.model.scaling.distances import exact_positions, scaled_distance, scaling_for


@pytest.mark.parametrize(("last_digit", "is_exact"), [(2.0**-53, False), (2.0**-52, True)])
def test_a_line_across_0_has_positions_only_if_they_give_its_distances(last_digit, is_exact):
    line = Points([[-0.75], [0.75 + last_digit]], "manhattan")
    scaling = scaling_for(line.rule, 1.5)
    positions = exact_positions(scaling, line.axes)
    assert positions.tolist() == ([0, scaled_distance(scaling, np.ptp(line.axes))] if is_exact else [])
