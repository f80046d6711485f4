import random
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from paper import reference
from paper.cases import DISTINCT, TIED, Case, as_x, cases, last_x, parsed, random_case

import mwmcli
from mwmcli.experiment.families import Instance, generate
from mwmcli.model.cycles import named_cycles
from mwmcli.paper.bp.max_product import MaxProduct
from mwmcli.paper.tie_break import working_graph
from mwmcli.solving.request import request

TRIANGLE = parsed("0-1:2 1-2:1 2-0:1", (0, 1, 2))


@pytest.mark.parametrize("transform", [True, False], ids=["transformed", "untransformed"])
@settings(max_examples=60)
@given(case=cases())
def test_every_iteration_count_gives_the_x_of_the_papers_update_rules(case, transform):
    for iterations, x in reference.bp_x_by_iterations(*case, 14 if transform else 10, transform).items():
        assert last_x(case.solve("bp", iterations=iterations, transform=transform)) == x, iterations


@pytest.mark.parametrize("weights", [TIED, DISTINCT, (990, 1000)])
def test_stopping_early_gives_the_x_of_all_500_iterations(weights):
    for seed in range(4):
        case = random_case(random.Random(seed), weights, most_nodes=6)
        expected = reference.bp_x_by_iterations(*case, 500)
        assert last_x(case.solve("bp")) == expected[500]
        for iterations in (31, 100, 499):
            assert last_x(case.solve("bp", iterations=iterations)) == expected[iterations]


def test_bp_gets_500_iterations_by_default_and_no_more():
    # BP takes 2w + 3 iterations to tell apart the two perfect matchings of such a square.
    quick, slow = (parsed(f"0-1:{w + 1} 1-2:{w} 2-3:{w} 3-0:{w}") for w in (248, 249))
    assert quick.solve("bp", iterations=498).outcome == slow.solve("bp").outcome == "fractional"
    assert quick.solve("bp").outcome == slow.solve("bp", iterations=501).outcome == "integral"


@pytest.mark.parametrize("index", range(3))
def test_skipping_settled_nodes_changes_nothing_on_a_larger_graph(index):
    graph = generate(Instance(70, family="triangulation", index=index))
    cycles = mwmcli.solve(graph, "cp-bp", all_cycles=True, check=False).cycles
    assert cycles
    case = Case(graph.rows(), cycles)
    expected = reference.bp_x_by_iterations(*case, 40)
    assert all(last_x(case.solve("bp", iterations=iterations)) == x for iterations, x in expected.items())


@settings(max_examples=25)
@given(cases(weights=[(1, 2), (10**15 - 9, 10**15)]))
def test_the_largest_working_weights_do_not_overflow(case):
    noisy = working_graph(case.graph, request("bp")[1]).w.tolist()
    rows = [(u, v, w) for (u, v, _), w in zip(case.rows, noisy, strict=True)]
    expected = reference.bp_x_by_iterations(rows, case.cycles, 20)[20]
    assert last_x(case.solve("bp", iterations=20, tie_break=True)) == expected


@settings(max_examples=40)
@given(cases())
def test_each_round_starts_from_zero_messages(case):
    cycles = named_cycles(case.graph, case.cycles)
    relax = MaxProduct(case.graph, request("bp", iterations=5)[1])
    for count in range(len(cycles) + 1):
        expected = reference.bp_x_by_iterations(case.rows, case.cycles[:count], 5)[5]
        assert as_x(relax(cycles[:count]).x_4x) == expected


def test_the_thread_count_changes_nothing(monkeypatch):
    graph = generate(Instance(40_000, degree=8))
    started, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda thread: (started.append(thread), start(thread)))
    alone, *shared = (
        mwmcli.solve(graph, "cp-bp", iterations=41, all_cycles=True, check=False, threads=threads)
        for threads in (1, 2, 3)
    )
    assert started, "the graph is too small to be shared among threads"
    assert alone.cycles
    for result in shared:
        assert result.cycles == alone.cycles
        assert np.array_equal(list(result.x_4x_by_round()), list(alone.x_4x_by_round()))


@pytest.mark.parametrize("iterations", [50, 499, 500])
def test_the_triangle_needs_the_transformation(iterations):
    assert reference.tight_and_unique_solution(*TRIANGLE) == [1, 0, 0]
    assert TRIANGLE.solve("bp", iterations=iterations, transform=False).outcome == "fractional"
    solved = TRIANGLE.solve("bp", iterations=iterations)
    assert (solved.outcome, solved.matching, solved.weight) == ("integral", [(0, 1)], 2)


def test_bp_reaches_the_solution_of_a_tight_and_unique_lp():
    thanks_to_cycles = 0
    for seed in range(200):
        case = random_case(random.Random(seed), weights=(20, 50), most_nodes=9)
        if (solution := reference.tight_and_unique_solution(*case)) is not None:
            for iterations in (5000, 5001):
                assert last_x(case.solve("bp", iterations=iterations)) == solution, case
            thanks_to_cycles += case.solve("bp", iterations=5000, cycles=()).outcome == "fractional"
    assert thanks_to_cycles >= 20


def test_a_zero_one_answer_may_not_be_a_matching():
    edges = "0-1:30 0-2:3 0-3:29 0-4:75 0-5:90 1-4:8 2-3:98 2-4:75 2-5:73 3-4:83 3-5:91"
    case = parsed(edges, (1, 0, 4))
    result = case.solve("bp", check=True)
    assert {row[:2]: x for row, x in zip(case.rows, last_x(result), strict=True) if x} == {
        (0, 5): 1,
        (2, 3): 1,
        (3, 4): 1,
    }
    assert (result.outcome, result.optimum, result.succeeded) == ("not-a-matching", 196, False)
    assert reference.is_matching(result.edges, case.rows)


def test_a_zero_one_answer_may_be_a_matching_that_is_not_the_best():
    edges = "0-1:49 0-2:28 1-2:44 1-3:64 1-4:97 1-5:87 2-3:61 2-4:62 2-5:60 3-4:46 3-5:32"
    result = parsed(edges, (3, 2, 4)).solve("bp", check=True)
    assert (result.outcome, result.weight, result.optimum) == ("integral", 148, 161)
    assert result.optimal is False
    assert not result.succeeded
