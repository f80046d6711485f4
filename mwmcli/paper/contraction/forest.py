"""The blossoms of a run, and how they nest.

A pseudonode is a node v or a blossom n + b, where b counts the contractions. Nothing is renumbered or reused,
so a blossom comes after its children, and the history can refer to one that has been expanded.
"""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from mwmcli.paper.contraction.odd_cycles import OddCycles
from mwmcli.paper.contraction.relaxation import Contracted, Perturbed
from mwmcli.paper.relaxation import HALF
from mwmcli.support.arrays import Floats, Int8s, Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine

T = TypeVar("T", bound=np.generic)

OUTERMOST, EXPANDED = -1, -2

PSEUDONODE = np.dtype(
    [
        ("parent", np.int32),  # or OUTERMOST, or EXPANDED
        ("link", np.int32),  # the one that leaves it, in its parent's cycle
        ("y_2x", np.int64),  # fixed while it has a parent
        ("y_noise", np.float64),
    ],
    align=True,
)
LINK = np.dtype([("pseudonode", np.int32), ("edge", np.int32), ("leaving", np.int32), ("entering", np.int32)])


class Forest:
    """Blossom n + b is the cycle links[starts[b]:starts[b + 1]]."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.pseudonodes = _outermost_pseudonodes(n)
        self.starts = np.zeros(1, dtype=np.int32)
        self.links = np.empty(0, dtype=LINK)
        self.outermost = np.arange(n, dtype=np.int32)
        """Each node's outermost pseudonode, when `contracted` was last called."""

    def contracted(self) -> Contracted:
        """The graph as the blossoms leave it, in O(pseudonodes)."""
        top, head = (np.empty(len(self.pseudonodes), dtype=np.int32) for _ in range(2))
        y_2x, y_noise = np.empty(len(self.pseudonodes), dtype=np.int64), np.empty(len(self.pseudonodes))
        _sum_downwards(self.pseudonodes, self.n, top, head, y_2x, y_noise)
        self.outermost = top = top[: self.n]
        return Contracted(head[top], top >= self.n, y_2x[: self.n], y_noise[: self.n])

    def contract(self, cycles: OddCycles, reduced_2x: Int64s, reduced_noise: Floats) -> range:
        """Make a blossom of each cycle, whose edges have these weights. Return the new pseudonodes."""
        new = range(len(self.pseudonodes), len(self.pseudonodes) + len(cycles.starts) - 1)
        links = np.empty(len(cycles.edges), dtype=LINK)
        links["pseudonode"] = inner = self.outermost[cycles.leaving]
        links["edge"], links["leaving"], links["entering"] = cycles.edges, cycles.leaving, cycles.entering
        self.pseudonodes["parent"][inner] = np.repeat(np.arange(new.start, new.stop), np.diff(cycles.starts))
        self.pseudonodes["link"][inner] = len(self.links) + np.arange(len(links))
        _make_tight(self.pseudonodes, cycles.starts, inner, reduced_2x, reduced_noise)
        self.starts = _joined(self.starts, cycles.starts[1:] + len(self.links))
        self.links = _joined(self.links, links)
        self.pseudonodes = _joined(self.pseudonodes, _outermost_pseudonodes(len(new)))
        return new

    def expand(self, blossoms: list[int]) -> None:
        """Free the children of some blossoms, each of which is outermost when its turn comes."""
        parents = self.pseudonodes["parent"]
        for blossom in blossoms:
            parents[self.cycle(blossom)["pseudonode"]] = OUTERMOST
            parents[blossom] = EXPANDED

    def cycle(self, blossom: int) -> Records:
        return self.links[self.starts[blossom - self.n] : self.starts[blossom - self.n + 1]]

    def standing(self) -> Int64s:
        """The blossoms that have not been expanded, each before those inside it."""
        return self.n + np.flatnonzero(self.pseudonodes["parent"][self.n :] != EXPANDED)[::-1]

    def unfolded(self, perturbed: Perturbed, contracted: Contracted, x_4x: Int8s) -> Int8s:
        """Extend x to the edges inside the blossoms.

        Wherever a blossom is entered, its other members can pair up. One that lies on a cycle of edges at
        1/2 is entered at two nodes, and gets half of each pairing.
        """
        x_4x = x_4x.copy()
        taken = np.flatnonzero(x_4x != 0)
        ends = np.concatenate((perturbed.u[taken], perturbed.v[taken]))
        ends = ends[contracted.in_blossom[ends]]
        heads = contracted.head[contracted.in_blossom]
        entry, base_link = (
            np.empty(len(self.pseudonodes), dtype=np.int32),
            np.empty(len(self.pseudonodes), dtype=np.int32),
        )
        for in_turn in (ends, ends[::-1]):
            for nodes in (heads, in_turn):
                entry[self.outermost[nodes]] = nodes
            _pair_members(self.pseudonodes, self.starts, self.links, entry, base_link, x_4x)
        return x_4x


def _outermost_pseudonodes(count: int) -> Records:
    pseudonodes = np.zeros(count, dtype=PSEUDONODE)
    pseudonodes["parent"] = OUTERMOST
    return pseudonodes


def _joined(old: NDArray[T], new: NDArray[T]) -> NDArray[T]:
    """Concatenate as bytes, since NumPy copies records field by field."""
    return np.concatenate((old.view(np.uint8), new.view(np.uint8))).view(old.dtype)


@kernel
def _sum_downwards(
    pseudonodes: Records, n: int, top: Int32s, head: Int32s, y_2x: Int64s, y_noise: Floats
) -> None:
    """Find each pseudonode's Y and outermost holder, and each outermost one's member of least Y."""
    for pseudonode in range(len(pseudonodes) - 1, -1, -1):
        parent = pseudonodes[pseudonode].parent
        if parent < 0:
            top[pseudonode], y_2x[pseudonode], y_noise[pseudonode] = pseudonode, 0, 0.0
            head[pseudonode] = pseudonode
            continue
        top[pseudonode] = top[parent]
        y_2x[pseudonode] = y_2x[parent] + pseudonodes[pseudonode].y_2x
        y_noise[pseudonode] = y_noise[parent] + pseudonodes[pseudonode].y_noise
        rival = head[top[pseudonode]]
        if pseudonode < n and (
            rival >= n or y_2x[pseudonode] - y_2x[rival] < y_noise[rival] - y_noise[pseudonode]
        ):
            head[top[pseudonode]] = pseudonode


@kernel
def _make_tight(pseudonodes: Records, starts: Int32s, inner: Int32s, w_2x: Int64s, w_noise: Floats) -> None:
    """Solve y[i] + y[i + 1] = w[i] round each cycle: y[0] = (w[0] − w[1] + w[2] − ...) / 2.

    The halving is exact. All of a blossom's members have Y of one parity, and each inner blossom puts two
    of them into the sum.
    """
    for cycle in range(len(starts) - 1):
        y_2x, y_noise = 0, 0.0
        for link in range(starts[cycle], starts[cycle + 1]):
            y_2x, y_noise = w_2x[link] - y_2x, w_noise[link] - y_noise
        y_2x, y_noise = y_2x // 2, y_noise / 2
        for link in range(starts[cycle], starts[cycle + 1]):
            pseudonodes[inner[link]].y_2x, pseudonodes[inner[link]].y_noise = y_2x, y_noise
            y_2x, y_noise = w_2x[link] - y_2x, w_noise[link] - y_noise


@kernel
def _pair_members(
    pseudonodes: Records, starts: Int32s, links: Records, entry: Int32s, base_link: Int32s, x_4x: Int8s
) -> None:
    """Add 1/2 to every second edge of each cycle, so as to leave out the pseudonode that is entered."""
    n = len(pseudonodes) - len(starts) + 1
    for blossom in range(len(pseudonodes) - 1, n - 1, -1):
        if pseudonodes[blossom].parent == EXPANDED:
            continue
        if pseudonodes[blossom].parent == OUTERMOST:
            _enter(pseudonodes, entry[blossom], OUTERMOST, base_link)
        first, length = starts[blossom - n], starts[blossom - n + 1] - starts[blossom - n]
        for step in range(1, length, 2):
            link = links[first + (base_link[blossom] - first + step) % length]
            x_4x[link.edge] += HALF
            _enter(pseudonodes, link.leaving, blossom, base_link)
            _enter(pseudonodes, link.entering, blossom, base_link)


@subroutine
def _enter(pseudonodes: Records, node: int, within: int, base_link: Int32s) -> None:
    """Note, in each blossom that holds `node` and lies inside `within`, which pseudonode holds it."""
    pseudonode = node
    while pseudonodes[pseudonode].parent != within:
        base_link[pseudonodes[pseudonode].parent] = pseudonodes[pseudonode].link
        pseudonode = pseudonodes[pseudonode].parent
