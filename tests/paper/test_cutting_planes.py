import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from paper import reference
from paper.cases import Case, as_x, cases, last_x, parsed, random_case

import mwmcli
from mwmcli.experiment.families import Instance, generate
from mwmcli.paper.cutting_plane.odd_cycles import odd_cycles
from mwmcli.paper.cutting_plane.rounding import round_to_matching

BOW_TIE = parsed("0-1:5 1-2:5 2-0:5 2-3:5 3-4:5 4-2:5 1-3:1")


def has_odd_cycle(edges, rows):
    return not nx.is_bipartite(nx.Graph(rows[edge][:2] for edge in edges))


def without(cycles, edges, rows):
    """What is left of `edges`, having checked that the cycles are odd, simple and made of them, each once."""
    left = set(edges)
    for cycle in cycles:
        nodes, own = cycle.nodes.tolist(), cycle.edges.tolist()
        assert len(nodes) % 2 == 1
        assert len(set(nodes)) == len(nodes) >= 3
        assert own == reference.edges_of(nodes, rows)
        assert left.issuperset(own)
        left.difference_update(own)
    return left


@pytest.mark.parametrize("every", [False, True])
@given(nodes=st.integers(7, 60), degree=st.sampled_from([1, 2, 3, 6]), index=st.integers(0, 10**6))
def test_cycles_found_are_odd_edge_disjoint_and_as_many_as_asked(every, nodes, degree, index):
    graph = generate(Instance(nodes, degree, index=index))
    rows, edges = graph.rows(), np.flatnonzero(graph.w % 5)
    found = odd_cycles(graph, edges, every)
    left = without(found, edges.tolist(), rows)
    if every:
        assert not has_odd_cycle(left, rows)
    else:
        assert len(found) == has_odd_cycle(edges, rows)


def papers_verdict(x, usable, rows):
    """Steps 4 and 5: the outcome, or None to go round again."""
    if not set(x) <= {0, reference.HALF, 1}:
        return "not-half-integral"
    if reference.HALF in x:
        return None if has_odd_cycle(usable, rows) else "no-odd-cycle"
    return "integral" if reference.is_matching(np.flatnonzero(x), rows) else "not-a-matching"


@pytest.mark.parametrize("all_cycles", [False, True])
@pytest.mark.parametrize(
    ("method", "options", "outcomes"),
    [
        ("cp-bp", {"iterations": 12}, {"integral", "no-odd-cycle", "not-half-integral"}),
        ("cp-lp", {"lp_solver": "highs"}, {"integral", "no-odd-cycle"}),
    ],
    ids=["cp-bp", "cp-lp"],
)
def test_the_loop_takes_the_papers_steps(method, options, outcomes, all_cycles):
    seen = set()
    for seed in range(60):
        case = random_case(random.Random(seed), (30, 100), most_nodes=9)
        rows, cycles = case.rows, case.cycles[: seed % 2]
        result = case.solve(method, cycles=cycles, all_cycles=all_cycles, **options)
        for step, x in zip(result.history, map(as_x, result.x_4x_by_round()), strict=True):
            if method == "cp-bp":
                assert x == reference.bp_x_by_iterations(rows, cycles, 12)[12]
            else:
                best, _ = reference.maximize(case.graph.w, *reference.lp_constraints(rows, cycles))
                assert float(np.dot(x, case.graph.w)) == pytest.approx(best)
            taken = {edge for cycle in cycles for edge in reference.edges_of(cycle, rows)}
            usable = {edge for edge, value in enumerate(x) if value == reference.HALF} - taken
            assert papers_verdict(x, usable, rows) == (None if step.added else result.outcome)
            left = without(step.added, usable, rows)
            assert not (step.added and has_odd_cycle(left, rows)) if all_cycles else len(step.added) <= 1
            cycles = cycles + [tuple(cycle.nodes.tolist()) for cycle in step.added]
        assert result.cycles == cycles
        seen.add(result.outcome)
    assert seen >= outcomes


@pytest.mark.parametrize("method", ["lp", "bp"])
def test_the_plain_methods_add_no_cycles(method):
    result = parsed("0-1:4 1-2:5 2-0:6").solve(method)
    assert (result.outcome, result.rounds, result.cycles) == ("fractional", 1, [])
    assert last_x(result) == [reference.HALF] * 3


@given(cases(), st.data())
def test_rounding_any_x_gives_a_matching_that_no_edge_can_improve(case, data):
    values = st.sampled_from([-127, -2, -1, 0, 1, 2, 3, 4, 6, 127])
    x_4x = data.draw(st.lists(values, min_size=len(case.rows), max_size=len(case.rows)))
    edges = round_to_matching(case.graph, np.array(x_4x, dtype=np.int8)).tolist()
    assert reference.is_matching(edges, case.rows)
    for edge, (_, _, w) in enumerate(case.rows):
        assert w > 0 if edge in edges else w <= 0 or not reference.is_matching([*edges, edge], case.rows)


def test_rounding_goes_by_x_first_and_by_weight_second():
    graph = parsed("0-1:9 1-2:1 3-4:9 4-5:2 4-6:3").graph
    assert round_to_matching(graph, np.array([2, 4, 0, 2, 2], dtype=np.int8)).tolist() == [1, 4]


@pytest.mark.parametrize("method", ["bp", "cp-bp", "lp", "cp-lp"])
@settings(max_examples=60)
@given(case=cases(), tie_break=st.booleans())
def test_every_result_is_a_matching_with_a_true_verdict(method, case, tie_break):
    result = case.solve(method, check=True, tie_break=tie_break, lp_solver="highs")
    assert reference.is_matching(result.edges, case.rows)
    assert result.weight == reference.weight_of(result.edges, case.rows)
    assert result.optimum == reference.best_weight(case.rows)
    assert result.optimal == (result.weight == result.optimum)
    if method.endswith("lp") and result.outcome == "integral":
        assert result.optimal


@pytest.mark.parametrize(
    ("cycles", "complaint"),
    [
        ([(0, 1, 3, 2)], "length 4"),
        ([(0,)], "length 1"),
        ([()], "length 0"),
        ([(0, 1, 2, 0, 1)], "visits a node twice"),
        ([(0, 1, 9)], "no node 9"),
        ([(0, 1, 3)], "no edge between 3 and 0"),
        ([(0, 1, 2), (1, 2, 3)], "shares the edge between 1 and 2"),
        ([(0, 1, 2), (2, 1, 0)], "shares the edge"),
        ((0, 1, 2), "a list of cycles"),
        (["012"], "a list of cycles"),
    ],
)
def test_bad_cycles_are_refused(cycles, complaint):
    with pytest.raises(mwmcli.InputError, match=complaint):
        Case(BOW_TIE.rows, cycles).solve("cp-bp")


@pytest.mark.parametrize("cycles", [[(0, 1, 2), (2, 3, 4)], [(0, 1, 3, 4, 2)]])
def test_cycles_may_share_nodes_and_have_chords(cycles):
    assert Case(BOW_TIE.rows, cycles).solve("bp").cycles == cycles
