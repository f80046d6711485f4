import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from paper import reference
from paper.cases import as_x, cases, last_x

from mwmcli.model.cycles import named_cycles
from mwmcli.paper.bp.transform import Transformation


def transformed(case):
    """The transformation, and the weight that it gives each spoke (cycle, node)."""
    transformation = Transformation(case.graph)
    model = transformation.extend(named_cycles(case.graph, case.cycles))
    spokes = [(cycle, node) for cycle in case.cycles for node in cycle]
    assert model.spoke_nodes.tolist() == [node for _, node in spokes]
    return transformation, dict(zip(spokes, (model.spoke_weights / 2).tolist(), strict=True))


@given(cases())
def test_spokes_weigh_what_the_paper_says(case):
    weights = reference.transformed_model(*case).weights
    assert transformed(case)[1] == {spoke: w for spoke, w in weights.items() if isinstance(spoke, tuple)}


@settings(max_examples=50)
@given(cases())
def test_every_matching_keeps_its_weight_and_comes_back_from_y(case):
    transformation, spoke_weights = transformed(case)
    own_edges = {cycle: set(reference.edges_of(cycle, case.rows)) for cycle in case.cycles}
    for matching in map(set, reference.matchings(case.rows)):
        outside = matching.difference(*own_edges.values())
        y = {
            (cycle, node): any(node in case.rows[edge][:2] for edge in matching & own_edges[cycle])
            for cycle, node in spoke_weights
        }
        on_spokes = sum(w for spoke, w in spoke_weights.items() if y[spoke])
        assert reference.weight_of(outside, case.rows) + on_spokes == reference.weight_of(matching, case.rows)

        edge_y_2x = np.array([2 * (edge in outside) for edge in range(len(case.rows))], dtype=np.int8)
        x_4x = transformation.to_x_4x(edge_y_2x, 2 * np.array(list(y.values()), dtype=np.int8))
        assert as_x(x_4x) == [edge in matching for edge in range(len(case.rows))]


@given(cases(), st.integers(0, 2**32))
def test_any_half_integral_y_maps_to_the_papers_x(case, seed):
    transformation, spokes = transformed(case)
    variables = [*range(len(case.rows)), *spokes]
    y_2x = np.random.default_rng(seed).integers(0, 3, len(variables), dtype=np.int8)
    y = {variable: reference.HALF * value for variable, value in zip(variables, y_2x.tolist(), strict=True)}
    x_4x = transformation.to_x_4x(*np.split(y_2x, [len(case.rows)]))
    assert as_x(x_4x) == reference.y_to_x(y, *case)


@settings(max_examples=60)
@given(cases(weights=[(1, 1000), (80, 100)]))
def test_the_lp_has_the_same_value_after_the_transformation(case):
    model = reference.transformed_model(*case)
    weights = model.weights | transformed(case)[1]
    constraints = [(dict.fromkeys(scope, 1), max(map(sum, allowed))) for scope, allowed in model.factors]
    for cycle in case.cycles:
        for i in range(len(cycle)):
            twice_x = {(cycle, node): reference.sign(j, i, len(cycle)) for j, node in enumerate(cycle)}
            constraints += [(twice_x, 2), ({spoke: -sign for spoke, sign in twice_x.items()}, 0)]
    matrix = [[terms.get(variable, 0) for variable in weights] for terms, _ in constraints]
    value, _ = reference.maximize(list(weights.values()), matrix, [limit for _, limit in constraints])

    x = last_x(case.solve("lp", lp_solver="highs"))
    assert value == pytest.approx(float(np.dot(x, [w for _, _, w in case.rows])))
