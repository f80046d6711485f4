import numpy as np
import pytest

import mwmcli
from mwmcli.experiment.families import Instance, generate


def reweighted(graph, w):
    return mwmcli.Graph.from_arrays(graph.n, graph.u, graph.v, w)


@pytest.mark.parametrize("all_cycles", [False, True])
def test_where_it_settles_it_has_the_lp_solution_in_every_round(all_cycles):
    rounds = 0
    for index in range(60):
        graph = generate(Instance(30, 12, seed=3, index=index))
        damped = mwmcli.solve(graph, "cp-bp-damped", all_cycles=all_cycles)
        lp = mwmcli.solve(graph, "cp-lp", all_cycles=all_cycles, lp_solver="highs")
        if not damped.hit_cap:
            assert np.array_equal(list(damped.x_4x_by_round()), list(lp.x_4x_by_round()))
            rounds += damped.rounds
    assert rounds > 70


@pytest.mark.parametrize("tie_break", [False, True])
@pytest.mark.parametrize("max_weight", [19, 1000])
@pytest.mark.parametrize("scale", [1e-12, 1e-3, 0.1, 1 / 3, np.pi, 10**9])
def test_the_scale_of_the_weights_changes_nothing(scale, max_weight, tie_break):
    for index in range(15):
        graph = generate(Instance(20, 6, max_weight=max_weight, index=index))
        scaled = reweighted(graph, graph.w * scale)
        first, second = (mwmcli.solve(each, "cp-bp-damped", tie_break=tie_break) for each in (graph, scaled))
        assert np.array_equal(list(first.x_4x_by_round()), list(second.x_4x_by_round()))


def test_small_integers_without_noise_still_give_halves():
    triangle = mwmcli.Graph.from_arrays(3, [0, 1, 2], [1, 2, 0], [4, 3, 2])
    result = mwmcli.solve(triangle, "cp-bp-damped", tie_break=False)
    assert [x.tolist() for x in result.x_4x_by_round()] == [[2, 2, 2], [4, 0, 0]]


def test_one_huge_weight_does_not_blur_the_rest():
    graph = generate(Instance(40, 5, max_weight=1000))
    result = mwmcli.solve(reweighted(graph, [10**12, *graph.w[1:].tolist()]), "cp-bp-damped")
    assert result.succeeded


def test_it_says_when_it_hits_the_cap():
    graph = generate(Instance(50, 10))
    assert mwmcli.solve(graph, "cp-bp-damped", iterations=3).hit_cap
    assert not mwmcli.solve(graph, "cp-bp-damped").hit_cap


def test_the_number_of_threads_changes_nothing():
    graph = generate(Instance(45_000, 5))
    one, two = (mwmcli.solve(graph, "cp-bp-damped", threads=threads, check=False) for threads in (1, 2))
    assert np.array_equal(list(one.x_4x_by_round()), list(two.x_4x_by_round()))
