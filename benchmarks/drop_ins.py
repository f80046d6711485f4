"""The drop-ins and the backend beside NetworkX."""

import math
import random
from functools import partial

import networkx as nx
from harness import RESULTS, SEED, best_in_turn, report

import mwmcli


def random_graph(nodes: int, degree: float, bits: int) -> nx.Graph:
    graph, rng = nx.gnm_random_graph(nodes, round(nodes * degree / 2), seed=SEED), random.Random(SEED)
    nx.set_edge_attributes(graph, {pair: 1 + rng.getrandbits(bits) for pair in graph.edges}, "weight")
    return graph


def row(job: str, peer: str, theirs: float, ours: float) -> dict[str, object]:
    times = {"its ms": f"{1e3 * theirs:.3g}", "our ms": f"{1e3 * ours:.3g}"}
    return {"job": job, "peer": peer, **times, "its time / ours": f"{theirs / ours:.3g}"}


def matchings() -> list[dict[str, object]]:
    rows = []
    shapes = [(2, 1), (6, 2), (6, 5), (20, 2), (20, 19), (100, 5), (101, 5), (1000, 5)]
    for nodes, degree, bits in [*((*shape, 20) for shape in shapes), (101, 100, 200)]:
        graph = random_graph(nodes, degree, bits)
        rivals = [partial(package.max_weight_matching, graph) for package in (nx, mwmcli)]
        weights = {sum(graph.edges[pair]["weight"] for pair in rival()) for rival in rivals}
        assert len(weights) == 1
        job = f"{nodes:,} nodes, degree {degree}, {bits}-bit weights"
        rows.append(row(job, "NetworkX", *best_in_turn(rivals, rounds=200 if nodes < 100 else 3)))
    return rows


def christofides(cities: int) -> dict[str, object]:
    rng = random.Random(SEED)
    places = [(rng.random(), rng.random()) for _ in range(cities)]
    graph = nx.complete_graph(cities)
    nx.set_edge_attributes(graph, {(a, b): math.dist(places[a], places[b]) for a, b in graph.edges}, "weight")

    def tour(priority: list[str]) -> None:
        nx.config.backend_priority.algos = priority
        nx.approximation.christofides(graph)

    times = best_in_turn([partial(tour, ["mwmcli"]), partial(tour, [])], rounds=2)
    return row(f"Christofides' tour of {cities} cities", "NetworkX", *reversed(times))


if __name__ == "__main__":
    report([*matchings(), christofides(500)], RESULTS / "drop_ins.csv")
