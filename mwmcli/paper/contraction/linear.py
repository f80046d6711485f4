"""The relaxation of `blossom-lp`: the contracted graph's linear program, on CBC or HiGHS."""

import numpy as np

from mwmcli.model.parameters import Parameters
from mwmcli.paper.contraction.relaxation import Answer, Contracted, Perturbed
from mwmcli.paper.lp import Program, maximize
from mwmcli.paper.lp.values import in_quarters


class Linear:
    def __init__(self, perturbed: Perturbed, parameters: Parameters) -> None:
        self._problem = perturbed
        self._solver = parameters.lp_solver

    def __call__(self, contracted: Contracted) -> Answer:
        """A column for each outer edge and each pseudonode's best exit, and a row for each pseudonode."""
        perturbed, edges = self._problem, contracted.outer_edges(self._problem)
        heads, row_of = np.unique(contracted.head, return_inverse=True)
        weights = contracted.reduced_2x(perturbed, edges) + contracted.reduced_noise(perturbed, edges)
        costs = np.concatenate((weights, -contracted.y_2x[heads] - contracted.y_noise[heads]))
        program = Program(
            costs=costs / perturbed.noise_scale,
            lower=np.zeros(len(costs)),
            upper=np.ones(len(costs)),
            rows=row_of[np.concatenate((perturbed.u[edges], perturbed.v[edges], heads))],
            columns=np.concatenate((np.arange(len(edges)), np.arange(len(costs)))),
            entries=np.ones(len(edges) + len(costs)),
            row_lower=np.ones(len(heads)),
            row_upper=np.where(contracted.in_blossom[heads], np.inf, 1),
        )
        x_4x = np.zeros(len(perturbed.u), dtype=np.int8)
        x_4x[edges] = in_quarters(maximize(program, self._solver).x[: len(edges)])
        return Answer(x_4x)
