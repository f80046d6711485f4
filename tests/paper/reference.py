"""The paper's definitions, written for clarity and sharing no code with the solvers.

Edges are (u, v, w) rows. A cycle is a tuple of nodes, and its i-th edge joins nodes i and i + 1.
"""

from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

HALF = Fraction(1, 2)


class Model(NamedTuple):
    """Binary variables with weights, and factors as (variables, the assignments that they allow)."""

    weights: dict
    factors: list


def edges_of(cycle, rows):
    number = {frozenset(row[:2]): edge for edge, row in enumerate(rows)}
    return [number[frozenset(pair)] for pair in zip(cycle, [*cycle[1:], cycle[0]], strict=True)]


def sign(node, edge, length):
    """(−1)^d, for d the distance round a cycle from a node to the nearer end of an edge."""
    return (-1) ** min(min((node - end) % length, (end - node) % length) for end in (edge, edge + 1))


def matchings(rows):
    """Every matching, as a tuple of edge numbers."""
    found = [((), frozenset())]
    for edge, (u, v, _) in enumerate(rows):
        found += [((*edges, edge), nodes | {u, v}) for edges, nodes in found if not nodes & {u, v}]
    return [edges for edges, _ in found]


def weight_of(edges, rows):
    return sum(rows[edge][2] for edge in edges)


def best_weight(rows):
    return max(weight_of(edges, rows) for edges in matchings(rows))


def is_matching(edges, rows):
    return len({node for edge in edges for node in rows[edge][:2]}) == 2 * len(edges)


@cache
def at_most(limit, count):
    return [z for z in product((0, 1), repeat=count) if sum(z) <= limit]


@cache
def allowed_spokes(length):
    """The assignments on which C-GM′'s cycle factor is 1."""
    signs = [[sign(node, edge, length) for node in range(length)] for edge in range(length)]
    return [y for y in at_most(length - 1, length) if set(np.dot(signs, y).tolist()) <= {0, 2}]


def _node_factors(ends):
    nodes = sorted({node for both in ends.values() for node in both})
    scopes = [[variable for variable, both in ends.items() if node in both] for node in nodes]
    return [(scope, at_most(1, len(scope))) for scope in scopes]


def original_model(rows, cycles):
    """C-GM. Its variables are the edge numbers."""
    limits = [(edges_of(cycle, rows), at_most(len(cycle) // 2, len(cycle))) for cycle in cycles]
    ends = {edge: row[:2] for edge, row in enumerate(rows)}
    return Model({edge: row[2] for edge, row in enumerate(rows)}, _node_factors(ends) + limits)


def transformed_model(rows, cycles):
    """C-GM′. Its variables are the edges outside the cycles, and a spoke (cycle, node) to each hub."""
    ends = {edge: row[:2] for edge, row in enumerate(rows)}
    weights = {edge: row[2] for edge, row in enumerate(rows)}
    hubs = []
    for cycle in cycles:
        own = [weights.pop(edge) for edge in edges_of(cycle, rows)]
        for position, node in enumerate(cycle):
            weights[cycle, node] = HALF * sum(sign(position, i, len(cycle)) * w for i, w in enumerate(own))
            ends[cycle, node] = (node,)
        hubs.append(([(cycle, node) for node in cycle], allowed_spokes(len(cycle))))
    return Model(weights, _node_factors({variable: ends[variable] for variable in weights}) + hubs)


def y_to_x(y, rows, cycles):
    x = [y.get(edge) for edge in range(len(rows))]
    for cycle in cycles:
        for i, edge in enumerate(edges_of(cycle, rows)):
            x[edge] = HALF * sum(sign(j, i, len(cycle)) * y[cycle, node] for j, node in enumerate(cycle))
    return x


def factor_messages(allowed, incoming):
    """log m(1) − log m(0) from a factor to each of its variables, by trying every assignment."""
    scores = [(z, sum(message for bit, message in zip(z, incoming, strict=True) if bit)) for z in allowed]
    return [
        max(score - own for z, score in scores if z[i]) - max(score for z, score in scores if not z[i])
        for i, own in enumerate(incoming)
    ]


def beliefs_over_time(model, steps):
    """Twice log n(1) − log n(0) at times 0..steps, with both update rules reading the time before."""
    weights = {variable: int(2 * weight) for variable, weight in model.weights.items()}
    to_variables = to_factors = [[0] * len(scope) for scope, _ in model.factors]
    history = []
    for _ in range(steps + 1):
        belief = dict(weights)
        for (scope, _), messages in zip(model.factors, to_variables, strict=True):
            for variable, message in zip(scope, messages, strict=True):
                belief[variable] += message
        history.append(belief)
        to_variables, to_factors = (
            [factor_messages(allowed, to_factors[a]) for a, (_, allowed) in enumerate(model.factors)],
            [
                [belief[variable] - to_variables[a][i] for i, variable in enumerate(scope)]
                for a, (scope, _) in enumerate(model.factors)
            ],
        )
    return history


def decide(last, before):
    """Step 3 of CP-BP."""
    pairs = {variable: (last[variable], before[variable]) for variable in last}
    return {variable: 1 if min(two) > 0 else 0 if max(two) < 0 else HALF for variable, two in pairs.items()}


def bp_x_by_iterations(rows, cycles, most, transform=True):
    """{T: x} for T up to `most`. One iteration of ours is two of the paper's time steps."""
    beliefs = beliefs_over_time((transformed_model if transform else original_model)(rows, cycles), 2 * most)
    return {
        t: y_to_x(decide(beliefs[2 * t], beliefs[2 * t - 1]), rows, cycles if transform else ())
        for t in range(1, most + 1)
    }


def lp_constraints(rows, cycles):
    """C-LP's rows and their limits."""
    factors = original_model(rows, cycles).factors
    matrix = np.array([[edge in scope for edge in range(len(rows))] for scope, _ in factors], dtype=float)
    return matrix, np.array([max(map(sum, allowed)) for _, allowed in factors])


def maximize(costs, matrix, limits):
    solved = linprog(-np.asarray(costs, dtype=float), matrix, limits, bounds=(0, 1))
    assert solved.success
    return -solved.fun, solved.x


def tight_and_unique_solution(rows, cycles):
    """C-LP's solution if it is integral and no other point is as good, or else None."""
    w = np.array([row[2] for row in rows])
    matrix, limits = lp_constraints(rows, cycles)
    _, x = maximize(w, matrix, limits)
    if not np.allclose(x, corner := np.rint(x)):
        return None
    _, farthest = maximize(1 - 2 * corner, np.vstack((matrix, -w)), np.append(limits, -w @ corner))
    return corner.astype(int).tolist() if np.allclose(farthest, corner, atol=1e-4) else None
