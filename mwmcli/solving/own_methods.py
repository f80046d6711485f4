"""A researcher's function as a method, or as the relaxation of the paper's loop."""

import operator
import reprlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import update_wrapper
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mwmcli.model.cycles import Cycle
from mwmcli.model.graph import Graph
from mwmcli.model.method import Method
from mwmcli.model.parameters import Parameters
from mwmcli.model.problem import Problem
from mwmcli.model.result import Ending, Outcome
from mwmcli.paper.cutting_plane import method as paper_method
from mwmcli.paper.cutting_plane.rounding import is_matching, round_to_matching
from mwmcli.paper.lp.values import in_quarters
from mwmcli.paper.relaxation import ONE, Estimate
from mwmcli.support.own_code import Code, OwnCodeError, own_code


class CuttingPlanes:
    """A relaxation inside the paper's loop."""

    def __init__(self, relax: Callable[[Graph, Sequence[Cycle]], ArrayLike]) -> None:
        update_wrapper(self, relax)
        self.relax = relax

    def __call__(self, graph: Graph) -> list[tuple[int, int]]:
        """The pairs that the loop ends on, rounded if it gets stuck."""
        edges = paper_method.run(Problem(graph), Parameters(own_method(own_code(self)))).matching
        return list(zip(graph.u[edges].tolist(), graph.v[edges].tolist(), strict=True))


def cutting_planes(relax: Callable[[Graph, Sequence[Cycle]], ArrayLike]) -> CuttingPlanes:
    """Make a method of `relax(graph, cycles)`, which returns x for each edge, by the paper's loop.

    The graph has the tie-breaking noise that `cp-lp` sees, and each cycle has `nodes` and `edges`.
    """
    return CuttingPlanes(relax)


def own_method(code: Code) -> Method:
    if isinstance(code.function, CuttingPlanes):
        loop = f"{paper_method.__name__}:run"
        return Method("own", True, run=loop, solver=f"{__name__}:Relaxation", name=code.name, code=code)
    return Method(None, False, run=f"{__name__}:run", takes_cycles=False, name=code.name, code=code)


def run(problem: Problem[Graph], parameters: Parameters) -> Ending:
    """Call the function, and check that its pairs are edges and share no node."""
    graph, code = problem.graph, parameters.method.code
    assert code is not None
    with code.blamed():
        answer = code.function(_lent(graph))
        pairs = _node_pairs(list(answer) if isinstance(answer, Iterable) else [answer], code)
    edges = _edges_between(graph, pairs)
    if (edges < 0).any():
        flaw = f"the pair {pairs[int(np.argmin(edges))]} is no edge"
    elif not is_matching(graph, edges):
        flaw = f"node {np.argmax(np.bincount(np.ravel(pairs)))} is in more than one pair"
    else:
        return Ending(Outcome.INTEGRAL, np.sort(edges))
    x_4x = np.zeros(graph.m, dtype=np.int8)
    x_4x[edges[edges >= 0]] = ONE
    note = f"The outcome is {Outcome.NOT_A_MATCHING}: in the answer of {code.name}, {flaw}"
    return Ending(
        Outcome.NOT_A_MATCHING, round_to_matching(graph, x_4x), notes=(f"{note}, so it was rounded.",)
    )


class Relaxation:
    def __init__(self, graph: Graph, parameters: Parameters) -> None:
        assert parameters.method.code is not None
        self._graph, self._code = _lent(graph), parameters.method.code
        self._edges = graph.m

    def __call__(self, cycles: Sequence[Cycle]) -> Estimate:
        if not self._edges:  # solvers refuse a program with no variables
            return Estimate(in_quarters(np.empty(0)))
        method: Any = self._code.function
        with self._code.blamed():
            x = method.relax(self._graph, [Cycle(each.nodes.copy(), each.edges.copy()) for each in cycles])
        try:
            values = np.asarray(x, dtype=np.float64)
        except (TypeError, ValueError):
            values = np.array(np.nan)
        if values.shape != (self._edges,) or not np.isfinite(values).all():
            raise OwnCodeError(
                f"{self._code.name} must return a finite x for each of the {self._edges:,} edges, "
                f"not {reprlib.repr(x)}"
            )
        return Estimate(in_quarters(values.clip(-1, 2)))


def _lent(graph: Graph) -> Graph:
    """A copy, since the answer is judged on the original. Its labels are the node numbers."""
    unrounded = None if graph.weights.unrounded is None else graph.weights.unrounded.copy()
    weights = replace(graph.weights, scaled=graph.w.copy(), unrounded=unrounded)
    return replace(graph, u=graph.u.copy(), v=graph.v.copy(), weights=weights, labels=range(graph.n))


def _node_pairs(answer: list[Any], code: Code) -> list[tuple[int, int]]:
    pairs = []
    for pair in answer:
        try:
            a, b = map(operator.index, pair)
        except (TypeError, ValueError):
            raise OwnCodeError(
                f"{code.name} must return pairs of node numbers, such as [(0, 1), (2, 5)]; "
                f"it gave {reprlib.repr(pair)}"
            ) from None
        pairs.append((a, b))
    return pairs


def _edges_between(graph: Graph, pairs: list[tuple[int, int]]) -> Any:
    """The edge that joins each pair, or -1."""
    n = graph.n
    keys = np.append(np.minimum(graph.u, graph.v).astype(np.int64) * n + np.maximum(graph.u, graph.v), n * n)
    wanted = [min(pair) * n + max(pair) if 0 <= min(pair) <= max(pair) < n else -1 for pair in pairs]
    order = np.argsort(keys)
    found = order[np.searchsorted(keys[order], wanted)]
    return np.where(keys[found] == wanted, found, -1)
