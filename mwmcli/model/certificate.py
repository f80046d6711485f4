"""A solution of the dual LP. Solvers steer by its slacks; the checkers work those out for themselves."""

from dataclasses import dataclass, field, replace

import numpy as np

from mwmcli.support.arrays import Flags, Int32s, Int64s, Records
from mwmcli.support.jit import kernel
from mwmcli.support.laminar import WHOLE, laminar_family, shared_dual, smallest_common

NO_EDGE = -1
_NOTHING = np.empty(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Certificate:
    """Doubled duals: y on the nodes, and z on a laminar family of sets of nodes.

    With capacities a set also has *teeth*: those of `teeth` that leave it, with its `exception` put in or
    taken out. An edge that does not leave the set means nothing.
    """

    node_dual_2x: Int64s
    innermost_set: Int32s
    set_parent: Int32s
    set_dual_2x: Int64s
    teeth: Int64s = field(default_factory=_NOTHING.view)
    exception: Int64s = field(default_factory=_NOTHING.view)
    """For each of the first sets, an edge or NO_EDGE."""

    @classmethod
    def of_nodes(cls, dual_2x: Int64s) -> "Certificate":
        return cls(dual_2x, np.full(len(dual_2x), WHOLE, dtype=np.int32), _NOTHING.astype(np.int32), _NOTHING)

    def family(self) -> Records:
        return laminar_family(self.set_parent, self.set_dual_2x)

    def renumbered(self, edges: Int64s) -> "Certificate":
        """The same certificate, where what was edge e is edge `edges[e]`."""
        return replace(self, teeth=edges[self.teeth], exception=np.append(edges, NO_EDGE)[self.exception])

    def slacks_2x(self, u: Int32s, v: Int32s, w: Int64s) -> Int64s:
        """Twice y(u) + y(v) + (z of each set that holds uv or has it as a tooth) − w, for each edge."""
        family, slack = self.family(), np.empty(len(u), dtype=np.int64)
        _fill_slacks(u, v, w, self.node_dual_2x, self.innermost_set, family, slack)
        if len(self.teeth) or len(self.exception):
            is_tooth = np.zeros(len(u), dtype=np.bool_)
            is_tooth[self.teeth] = True
            ends = self.innermost_set[u], self.innermost_set[v]
            _add_teeth(*ends, is_tooth, self.exception, self.set_dual_2x, family, slack)
        return slack


@kernel
def _fill_slacks(
    u: Int32s, v: Int32s, w: Int64s, dual: Int64s, innermost: Int32s, family: Records, slack: Int64s
) -> None:
    for edge in range(len(u)):
        a, b = u[edge], v[edge]
        slack[edge] = dual[a] + dual[b] + shared_dual(family, innermost[a], innermost[b]) - 2 * w[edge]


@kernel
def _add_teeth(
    at_u: Int32s, at_v: Int32s, is_tooth: Flags, exception: Int64s, z: Int64s, family: Records, slack: Int64s
) -> None:
    for edge in range(len(slack)):
        if is_tooth[edge]:
            a, b = at_u[edge], at_v[edge]
            slack[edge] += family[a + 1].dual_sum + family[b + 1].dual_sum - 2 * shared_dual(family, a, b)
    for each in range(len(exception)):
        edge = exception[each]
        if edge != NO_EDGE:
            holds_u = smallest_common(family, each, at_u[edge]) == each
            if holds_u != (smallest_common(family, each, at_v[edge]) == each):
                slack[edge] += -z[each] if is_tooth[edge] else z[each]
