"""Small programs in the style of each release."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import mwmcli

TRIANGLE = Path(__file__).parents[2] / "examples" / "triangle.edgelist"


def test_settings_drive_the_solvers_and_the_report():
    from mwmcli.generate import Instance, generate
    from mwmcli.jobs import best_edges, fit, most_pairs_bound, refit, without_forbidden
    from mwmcli.settings import Settings

    from mwmcli.exact import best_matching
    from mwmcli.report import summary
    from mwmcli.solving import solve_each, solve_problem

    graph, settings = generate(Instance(30, 4)), Settings("EXACT", minimize=True, seed=np.int8(3))
    assert (settings.method, settings.seed, settings.pairs_first, settings.row.proves) == (
        "exact",
        3,
        True,
        True,
    )
    result = solve_problem(graph, settings)
    assert result.weight == graph.weights.ticks[best_matching(fit(graph, settings), settings)].sum()
    assert refit(graph, settings, result.edges) is None
    assert len(best_edges(graph, Settings(pairs=4))) == most_pairs_bound(graph, Settings(pairs=4)) == 4
    assert without_forbidden(graph, result.matching)[0].m == graph.m - len(result.edges)
    assert "the lightest matching" in next(summary(result, settings))
    each = solve_each(graph, [Settings("cp-bp"), Settings("lp")])
    assert [result.optimum for result in each] == [mwmcli.solve(graph).weight] * 2


def first_edge(graph, given, settings):
    from mwmcli.result import Ending, Outcome

    assert (len(given), settings.method, settings.seed) == (0, "mine", 5)
    return Ending(Outcome.INTEGRAL, np.array([0]))


@pytest.mark.parametrize(
    "code", [{"solver": "mwmcli.lp:relaxation"}, {"loop": f"{__name__}:first_edge"}], ids=str
)
def test_a_row_added_to_the_table_of_methods_runs(code, monkeypatch):
    from mwmcli.methods import METHODS, Method

    monkeypatch.setitem(METHODS, "mine", Method("lp", adds_cycles=True, **code))
    assert mwmcli.solve(mwmcli.read_graph(TRIANGLE), "mine", seed=5).succeeded


def test_modules_are_attributes_and_stars_bring_the_released_names():
    program = """
import mwmcli
from mwmcli.exact import *
from mwmcli.settings import *
from mwmcli.solving import *
assert mwmcli.result.Outcome is mwmcli.Outcome and mwmcli.points.Points is mwmcli.Points
best_matching, best_matching_of_integers, solve_each, max_weight_matching, Settings, METHODS
"""
    subprocess.run([sys.executable, "-c", program], check=True)
