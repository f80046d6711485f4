"""C-LP on HiGHS, in process. Each round goes on from the last basis."""

import threading
from collections.abc import Sequence

import highspy
import numpy as np

from mwmcli.cycles import Cycle, flatten
from mwmcli.errors import SolverError
from mwmcli.graph import Graph
from mwmcli.lp.values import costs, in_quarters
from mwmcli.relaxation import Estimate
from mwmcli.settings import Settings

_POLL_SECONDS = 0.2


class Highs:
    def __init__(self, graph: Graph, settings: Settings) -> None:
        n, m = graph.n, graph.m
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("solver", "simplex")  # the loop needs a vertex
        self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        none = np.empty(0, dtype=np.int32)
        self._highs.addRows(n, np.full(n, -highspy.kHighsInf), np.ones(n), 0, none, none, np.empty(0))
        column_starts = 2 * np.arange(m, dtype=np.int32)
        ends = np.column_stack((graph.u, graph.v)).ravel()
        self._highs.addCols(
            m, costs(graph), np.zeros(m), np.ones(m), 2 * m, column_starts, ends, np.ones(2 * m)
        )
        self._cycles_known = 0

    def __call__(self, cycles: Sequence[Cycle]) -> Estimate:
        starts, _, edges = flatten(cycles[self._cycles_known :])
        self._cycles_known = len(cycles)
        most = (np.diff(starts) // 2).astype(np.float64)
        no_least, row_starts = np.full(len(most), -highspy.kHighsInf), starts[:-1].astype(np.int32)
        self._highs.addRows(len(most), no_least, most, len(edges), row_starts, edges, np.ones(len(edges)))
        self._run()
        status = self._highs.getModelStatus()
        if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kModelEmpty):
            raise SolverError(f"HiGHS ended without an optimum: {self._highs.modelStatusToString(status)}")
        return Estimate(in_quarters(self._highs.getSolution().col_value))

    def _run(self) -> None:
        """Solve in another thread, so that this one can notice Ctrl-C and tell HiGHS to stop."""
        done = threading.Event()  # an interrupted join would let Python exit while HiGHS still runs

        def run() -> None:
            try:
                self._highs.run()
            finally:
                done.set()

        threading.Thread(target=run).start()
        try:
            while not done.wait(_POLL_SECONDS):
                pass
        except KeyboardInterrupt:
            self._highs.setOptionValue("time_limit", 0.0)
            raise
