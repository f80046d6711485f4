"""Lay the messages out on the graph, and keep them in step with its blossoms and weights."""

import math

from mwmcli.paper.contraction.messages import NO_OFFER
from mwmcli.paper.contraction.relaxation import Contracted, Perturbed
from mwmcli.support.arrays import Flags, Floats, Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine


@kernel
def connect(perturbed: Perturbed, nodes: Records, slots: Records, edge_of: Int32s) -> None:
    """Give each node a stretch of slots, one for each of its edges of positive weight."""
    for edge in range(len(perturbed.u)):
        if perturbed.w_2x[edge] > 0:
            nodes[perturbed.u[edge]].stop += 1
            nodes[perturbed.v[edge]].stop += 1
    total = 0
    for node in range(len(nodes)):
        degree = nodes[node].stop
        nodes[node].first = nodes[node].stop = total
        nodes[node].head = node
        total += degree
    for edge in range(len(perturbed.u)):
        if perturbed.w_2x[edge] > 0:
            u, v = perturbed.u[edge], perturbed.v[edge]
            at_u, at_v = nodes[u].stop, nodes[v].stop
            nodes[u].stop += 1
            nodes[v].stop += 1
            for own, twin, neighbour in ((at_u, at_v, v), (at_v, at_u, u)):
                edge_of[own], slots[own].twin, slots[own].neighbour = edge, twin, neighbour
                slots[own].offer = slots[own].weight = perturbed.w_2x[edge] + perturbed.w_noise[edge]


@kernel
def regroup(contracted: Contracted, base: Int64s, nodes: Records, slots: Records, waiting: Flags) -> None:
    """Take on new blossoms, and mark the pseudonodes that they change as waiting."""
    heads, y_2x, y_noise = contracted.head, contracted.y_2x, contracted.y_noise
    for index in range(len(nodes)):
        node = nodes[index]
        ceiling = y_2x[index] - base[index] + y_noise[index] if contracted.in_blossom[index] else math.inf
        if node.head != heads[index] or node.ceiling != ceiling:
            waiting[heads[index]] = True
            _shut_inner_edges(heads, slots, index, node.first, node.stop)
        node.head, node.next, node.exit, node.ceiling, node.shift = (
            heads[index],
            -1,
            -base[index],
            ceiling,
            0.0,
        )
    for index in range(len(nodes)):
        node, head = nodes[index], heads[index]
        if head != index:
            node.shift = (
                (base[index] - y_2x[index]) - (base[head] - y_2x[head]) + (y_noise[head] - y_noise[index])
            )
            if _has_outer_edge(slots, node.first, node.stop):
                node.next, nodes[head].next = nodes[head].next, index


@subroutine
def _shut_inner_edges(heads: Int32s, slots: Records, node: int, first: int, stop: int) -> None:
    for index in range(first, stop):
        slot = slots[index]
        slot.offer = (
            NO_OFFER if heads[slot.neighbour] == heads[node] else slot.weight - slots[slot.twin].price
        )


@subroutine
def _has_outer_edge(slots: Records, first: int, stop: int) -> bool:
    while first < stop and slots[first].offer == NO_OFFER:
        first += 1
    return first < stop


@kernel
def recentre(contracted: Contracted, base: Int64s, nodes: Records, slots: Records) -> None:
    """Move each pseudonode's bases to about its prices."""
    for own_head in (True, False):
        for index in range(len(nodes)):
            node, head = nodes[index], contracted.head[index]
            if (head == index) == own_head:
                if own_head:
                    step = int(max(min(node.least, node.ceiling), node.exit))
                else:
                    step = base[head] - contracted.y_2x[head] + contracted.y_2x[index] - base[index]
                base[index] += step
                for slot in range(node.first, node.stop):
                    slots[slot].price -= step


@kernel
def reweigh(
    w_2x: Int64s, w_noise: Floats, edge_of: Int32s, base: Int64s, nodes: Records, slots: Records
) -> None:
    """Give the edges new noise, and measure their weights from the bases."""
    for node in range(len(nodes)):
        for index in range(nodes[node].first, nodes[node].stop):
            slot, edge = slots[index], edge_of[index]
            slot.weight = (w_2x[edge] - base[node] - base[slot.neighbour]) + w_noise[edge]
            if slot.offer != NO_OFFER:
                slot.offer = slot.weight - slots[slot.twin].price
