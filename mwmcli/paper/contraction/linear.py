"""The relaxation of `blossom-lp`: the contracted graph's linear program, on CBC or HiGHS."""

import numpy as np

from mwmcli.model.parameters import Parameters
from mwmcli.paper.contraction.odd_cycles import odd_components
from mwmcli.paper.contraction.relaxation import Answer, Contracted, Perturbed
from mwmcli.paper.lp import Program, maximize
from mwmcli.paper.lp.values import in_quarters
from mwmcli.paper.relaxation import HALF, ONE
from mwmcli.support.arrays import Int8s


class Linear:
    def __init__(self, perturbed: Perturbed, parameters: Parameters) -> None:
        self._problem = perturbed
        self._solver = parameters.lp_solver

    def __call__(self, contracted: Contracted) -> list[Answer]:
        """A column for each outer edge and each pseudonode's best exit, and a row for each pseudonode."""
        perturbed, edges = self._problem, contracted.outer_edges(self._problem)
        heads, row_of = np.unique(contracted.head, return_inverse=True)
        u, v = perturbed.u[edges], perturbed.v[edges]
        noise = perturbed.w_noise[edges] - contracted.y_noise[u] - contracted.y_noise[v]
        weights = contracted.reduced_2x(perturbed, edges) + noise
        costs = np.concatenate((weights, -contracted.y_2x[heads] - contracted.y_noise[heads]))
        program = Program(
            costs=costs / perturbed.noise_scale,
            lower=np.zeros(len(costs)),
            upper=np.ones(len(costs)),
            rows=row_of[np.concatenate((u, v, heads))],
            columns=np.concatenate((np.arange(len(edges)), np.arange(len(costs)))),
            entries=np.ones(len(edges) + len(costs)),
            row_lower=np.ones(len(heads)),
            row_upper=np.where(contracted.in_blossom[heads], np.inf, 1),
        )
        x_4x = np.zeros(len(perturbed.u), dtype=np.int8)
        x_4x[edges] = in_quarters(maximize(program, self._solver).x[: len(edges)])
        return [_answer(perturbed, contracted, x_4x)]


def _answer(perturbed: Perturbed, contracted: Contracted, x_4x: Int8s) -> Answer:
    """The faults of x, if it has the shape of a vertex of the relaxation, which a tie can spoil.

    Its halves then form odd cycles, and only blossoms off those cycles take more than one edge.
    """
    head, halves = contracted.head, np.flatnonzero(x_4x == HALF)
    cycles = odd_components(perturbed, head, halves)
    taken_4x = np.bincount(head[np.concatenate((perturbed.u, perturbed.v))], np.tile(x_4x, 2))
    overfull = np.flatnonzero(taken_4x > ONE).astype(np.int32)
    may_overfill = contracted.in_blossom.copy()
    may_overfill[head[cycles.leaving]] = False
    if len(cycles.edges) == len(halves) and may_overfill[overfull].all():
        return Answer(x_4x, cycles, overfull, complete=True)
    return Answer(x_4x, odd_components(perturbed, head, halves[:0]), overfull[:0], complete=False)
