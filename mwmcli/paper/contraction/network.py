"""The messages of one attempt, the pseudonodes that wait to update theirs, and this round's work."""

import numpy as np

from mwmcli.paper.contraction import messages, wiring
from mwmcli.paper.contraction.relaxation import Contracted, Perturbed
from mwmcli.support.arrays import Floats, Int8s, Int64s

_UPDATES_PER_CALL = 10_000_000


class Network:
    """A pass updates the waiting pseudonodes. An iteration is as many updates as there are messages."""

    _contracted: Contracted

    def __init__(self, perturbed: Perturbed, most_iterations: int) -> None:
        n = perturbed.n
        self._problem = perturbed
        self._nodes = np.zeros(n, dtype=messages.NODE)
        self._slots = np.zeros(2 * np.count_nonzero(perturbed.w_2x), dtype=messages.SLOT)
        self._edge_of = np.empty(len(self._slots), dtype=np.int32)
        wiring.connect(perturbed, self._nodes, self._slots, self._edge_of)
        self._base = np.zeros(n, dtype=np.int64)
        self._queue = messages.Queue(np.zeros(n, dtype=np.bool_), np.empty((2, n + 1), dtype=np.int32))
        self._waiting = 0
        self._most_updates = most_iterations * max(len(self._slots), 1)
        self.updates = 0

    @property
    def settled(self) -> bool:
        return not self._waiting

    @property
    def iterations(self) -> float:
        return self.updates / max(len(self._slots), 1)

    @property
    def at_cap(self) -> bool:
        return self.updates >= self._most_updates

    def start_round(self, contracted: Contracted) -> None:
        """Wake only the pseudonodes that the last round's contractions and expansions changed."""
        self._contracted, self.updates = contracted, 0
        self._regroup()

    def reweigh(self, w_noise: Floats) -> None:
        """Change the noise, and wake every pseudonode."""
        wiring.recentre(self._contracted, self._base, self._nodes, self._slots)
        wiring.reweigh(self._problem.w_2x, w_noise, self._edge_of, self._base, self._nodes, self._slots)
        self._queue.is_waiting[self._contracted.head] = True
        self._regroup()

    def run(self, passes: int, kept: float, clip: float, tolerance: float) -> None:
        rule = messages.Rule(kept, clip, tolerance)
        while passes > 0 and not self.settled and not self.at_cap:
            work = min(_UPDATES_PER_CALL, self._most_updates - self.updates)
            self._waiting, passes, updates = messages.propagate(
                self._nodes, self._slots, self._queue, self._waiting, rule, passes, work
            )
            self.updates += updates

    def beliefs(self) -> tuple[Int8s, Int64s]:
        """4 times x by the sign of each belief, and the edges that both their ends are torn over."""
        m = len(self._problem.u)
        x_4x, torn = np.zeros(m, dtype=np.int8), np.zeros(m, dtype=np.bool_)
        contenders = np.zeros(len(self._nodes), dtype=np.int32)
        messages.read_beliefs(self._nodes, self._slots, self._edge_of, contenders, x_4x, torn)
        return x_4x, np.flatnonzero(torn)

    def _regroup(self) -> None:
        wiring.regroup(self._contracted, self._base, self._nodes, self._slots, self._queue.is_waiting)
        heads = np.flatnonzero(self._queue.is_waiting)
        self._waiting = len(heads)
        self._queue.stacks[0, : len(heads)] = heads
