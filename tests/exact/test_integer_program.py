"""Graphs too large to enumerate, against HiGHS."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import coo_array

import mwmcli
from mwmcli.certificates import b_matching
from mwmcli.errors import InputError
from mwmcli.exact.b_matching import flow, repair
from mwmcli.model.graph import Graph
from mwmcli.model.rules import Rules


def clusters(rng):
    """Small cliques with light edges between them: odd sets, nested and with teeth."""
    n = int(rng.integers(12, 36))
    u, v = np.triu_indices(n, 1)
    inside = u // (size := rng.choice([3, 5])) == v // size
    kept = inside | (rng.random(len(u)) < 3 / n)
    w = rng.integers(0, rng.choice([2, 6, 40]), len(u)) + inside * rng.choice([1, 30]) - rng.choice([0, 3])
    return Graph.from_arrays(n, u[kept], v[kept], w[kept])


def dense(rng):
    n = int(rng.integers(9, 22))
    u, v = np.triu_indices(n, 1)
    xy = rng.random((n, 2)) + 4 * rng.random((3, 2))[np.arange(n) % 3]
    return Graph.from_arrays(n, u, v, 600 - (100 * np.hypot(*(xy[u] - xy[v]).T)).astype(int))


def table(rng):
    rows, columns = (int(size) for size in rng.integers(3, 25, 2))
    u, v = np.divmod(np.arange(rows * columns), columns)
    level = rng.integers(-5, 50, rows + columns)
    w = level[u] + level[rows + v] + rng.integers(0, 9, len(u))
    return Graph.from_arrays(rows + columns, u, rows + v, w, first_group=rows)


def program_optimum(graph, capacity, rules):
    """The number of pairs if that comes first, and the weight; None if there is no such matching."""
    incidence = coo_array(
        (np.ones(2 * graph.m), (np.r_[graph.u, graph.v], np.tile(np.arange(graph.m), 2))), (graph.n, graph.m)
    )
    rows = [LinearConstraint(incidence, capacity if rules.perfect else 0, capacity)]

    def solve(gain):
        return milp(-gain, constraints=rows, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0}).x

    pairs = rules.pairs
    if rules.pairs_first and not rules.perfect:
        pairs = round(solve(np.ones(graph.m)).sum())
    if pairs is not None:
        rows.append(LinearConstraint(np.ones(graph.m), pairs, pairs))
    x = solve(-graph.w if rules.minimize else graph.w)
    return None if x is None else (pairs, round(graph.w @ x))


def random_job(rng, graph):
    capacity = rng.integers(rng.integers(0, 3), rng.integers(3, 7), graph.n)
    objectives = [{}, {}, {"max_cardinality": True}, {"perfect": True}, {"minimize": True}]
    objectives += [{"pairs": int(rng.integers(capacity.sum() // 2 + 1)), "minimize": rng.random() < 0.3}]
    options = objectives[rng.integers(len(objectives))]
    return capacity, rng.random() < 0.3, Rules(capacity=dict(enumerate(capacity)), **options)


@pytest.mark.parametrize("family", [clusters, dense, table])
def test_jobs_reach_the_optimum_of_the_integer_program(family, monkeypatch):
    monkeypatch.setattr(flow, "_AUCTION_AFTER_PASSES", 1)
    rng = np.random.default_rng(2026)
    for _ in range(25):
        graph = family(rng)
        capacity, shuffle, rules = random_job(rng, graph)
        if (expected := program_optimum(graph, capacity, rules)) is None:
            with pytest.raises(InputError, match="no matching"):
                mwmcli.solve(graph, shuffle=shuffle, **vars(rules))
            continue
        edges = mwmcli.solve(graph, shuffle=shuffle, **vars(rules)).edges
        assert (np.bincount(np.r_[graph.u[edges], graph.v[edges]], minlength=graph.n) <= capacity).all()
        assert expected in [(len(edges), graph.w[edges].sum()), (None, graph.w[edges].sum())]


def test_a_core_that_is_too_small_grows_until_the_proof_holds(monkeypatch):
    """The proof is checked against all edges, so a return is a success. It must have needed every part."""
    monkeypatch.setattr(repair, "_FIRST_QUOTA", 1)
    monkeypatch.setattr(repair, "_HUB_FACTOR", 1)
    cores, proofs = [], []
    solve_core, verify = repair.Repair._solve_core, b_matching.verify
    monkeypatch.setattr(repair.Repair, "_solve_core", lambda *given: cores.append(0) or solve_core(*given))
    monkeypatch.setattr(b_matching, "verify", lambda *given: proofs.append(given[-1]) or verify(*given))
    rng, most_rounds = np.random.default_rng(2026), 0
    for case in range(200):
        graph = (clusters, dense)[case % 2](rng)
        cores.clear()
        mwmcli.solve(graph, capacity=dict(enumerate(rng.integers(1, 4, graph.n))))
        most_rounds = max(most_rounds, len(cores))
    assert most_rounds >= 3
    exceptions = [np.isin(proof.exception[proof.exception >= 0], proof.teeth) for proof in proofs]
    assert set(np.concatenate(exceptions)) == {True, False}
    assert any((proof.set_parent[proof.set_dual_2x > 0] >= 0).any() for proof in proofs)
