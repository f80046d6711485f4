"""Capacities and --pairs, certificate checks included, beside HiGHS and beside one plain matching."""

import sys
from functools import partial
from typing import Any

import families as f
import numpy as np
from harness import RESULTS, SEED, best_time, report
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import coo_array

import mwmcli
from mwmcli import Graph

SIDE, NODES, DEGREE = 300, 10_000, 20
HIGHS_SECONDS = 8  # then it is stopped, and its ratio is a lower bound

TABLES = {
    "random": f.random_costs(10**6),
    "scores 1 to 5": f.random_costs(5),
    "distances": f.geometric_costs,
}
TABLE_JOBS: list[dict[str, Any]] = [
    {"capacity": 5},
    {"capacity": 5, "perfect": True, "minimize": True},
    {"capacity": 100},
    {"pairs": 250},
]
GRAPHS = {
    "random weights": f.matchable(DEGREE, 10**6),
    "weights 1 to 5": f.matchable(DEGREE, 5),
    "unit weights": f.matchable(DEGREE, 1),
    "Delaunay": f.delaunay,
}
GRAPH_JOBS: list[dict[str, Any]] = [
    {"capacity": 3},
    {"capacity": 3, "perfect": True},
    {"capacity": 3, "shuffle": True},
    {"capacity": 15},
    {"pairs": 4000},
    {"shuffle": True},
]


def on_highs(graph: Graph, job: dict[str, Any]) -> tuple[int | None, float]:
    """The optimum between two groups, or None if time ran out, and the seconds. The LP is enough there."""
    ends = np.concatenate((graph.u, graph.v)), np.tile(np.arange(graph.m), 2)
    capacity = job.get("capacity", 1)
    incidence = coo_array((np.ones(2 * graph.m), ends)).tocsc()
    rows = [LinearConstraint(incidence, capacity if job.get("perfect") else 0, capacity)]
    if "pairs" in job:
        rows.append(LinearConstraint(np.ones(graph.m), job["pairs"], job["pairs"]))
    cost = graph.w if job.get("minimize") else -graph.w
    answers = []
    solve = partial(milp, cost, constraints=rows, bounds=(0, 1), options={"time_limit": HIGHS_SECONDS})
    seconds = best_time(lambda: answers.append(solve()), runs=2)
    return (round(graph.w @ answers[0].x) if answers[0].success else None), seconds


def as_options(job: dict[str, Any]) -> str:
    return " ".join(f"--{name}" if value is True else f"--{name} {value}" for name, value in job.items())


def table_row(name: str, graph: Graph, job: dict[str, Any]) -> dict[str, object]:
    solve = partial(mwmcli.solve, graph, **job)
    weight, seconds = solve().weight, best_time(solve)
    optimum, highs_seconds = on_highs(graph, job)
    if optimum not in (None, weight):
        sys.exit(f"HiGHS found {optimum}, and mwm {weight}, on {name} with {as_options(job)}")
    return {
        f"{SIDE} × {SIDE} table": name,
        "options": as_options(job),
        "mwm, seconds": f"{seconds:.3g}",
        "HiGHS / mwm": f"{'over ' if optimum is None else ''}{highs_seconds / seconds:.0f}",
    }


def graph_row(name: str, graph: Graph, job: dict[str, Any]) -> dict[str, object]:
    seconds = best_time(partial(mwmcli.solve, graph, **job), runs=3)
    return {
        f"graph of {NODES:,} nodes": name,
        "options": as_options(job),
        "mwm, seconds": f"{seconds:.3g}",
        "job / plain matching": f"{seconds / best_time(partial(mwmcli.solve, graph)):.1f}",
    }


def main() -> None:
    tables = {name: f.between_groups(costs(SIDE, SEED)) for name, costs in TABLES.items()}
    rows = [table_row(name, graph, job) for name, graph in tables.items() for job in TABLE_JOBS]
    report(rows, RESULTS / "rules_tables.csv")
    graphs = {name: build(NODES, SEED) for name, build in GRAPHS.items()}
    rows = [graph_row(name, graph, job) for name, graph in graphs.items() for job in GRAPH_JOBS]
    report(rows, RESULTS / "rules_graphs.csv")


if __name__ == "__main__":
    main()
