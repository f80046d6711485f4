"""Lay the messages out on the graph, and keep them in step with its blossoms and weights."""

import math

from mwmcli.paper.contraction.relaxation import Contracted, Perturbed
from mwmcli.support.arrays import Flags, Floats, Int32s, Int64s, Records
from mwmcli.support.jit import kernel, subroutine


@kernel
def connect(perturbed: Perturbed, base: Int64s, nodes: Records, slots: Records, edge_of: Int32s) -> None:
    """Give each node a slot for each edge of positive weight, and ask half the heaviest for all of them."""
    for edge in range(len(perturbed.u)):
        if perturbed.w_2x[edge] > 0:
            for node in (perturbed.u[edge], perturbed.v[edge]):
                nodes[node].stop += 1
                base[node] = max(base[node], perturbed.w_2x[edge] // 2)
    total = 0
    for node in range(len(nodes)):
        degree = nodes[node].stop
        nodes[node].first = nodes[node].stop = total
        total += degree
    for edge in range(len(perturbed.u)):
        if perturbed.w_2x[edge] > 0:
            u, v = perturbed.u[edge], perturbed.v[edge]
            at_u, at_v = nodes[u].stop, nodes[v].stop
            nodes[u].stop += 1
            nodes[v].stop += 1
            weight = (perturbed.w_2x[edge] - base[u] - base[v]) + perturbed.w_noise[edge]
            for own, twin, neighbour in ((at_u, at_v, v), (at_v, at_u, u)):
                edge_of[own], slots[own].twin, slots[own].neighbour = edge, twin, neighbour
                slots[own].offer = slots[own].weight = weight


@kernel
def sort_slots(
    outermost: Int32s, earlier: Int32s, changed: Int64s, nodes: Records, slots: Records, edge_of: Int32s
) -> None:
    """Set aside the edges that new blossoms hold, and bring back those that expanded ones held."""
    for index in changed:
        node = nodes[index]
        if outermost[index] > earlier[index]:
            for own in range(node.stop - 1, node.first - 1, -1):
                if outermost[slots[own].neighbour] == outermost[index]:
                    node.stop -= 1
                    _swap(slots, edge_of, own, node.stop)
        else:
            for own in range(node.stop, _end(nodes, slots, index)):
                slot = slots[own]
                if outermost[slot.neighbour] != outermost[index]:
                    slot.price = node.ceiling  # its dual in the blossom
                    slots[slot.twin].offer = slot.weight - slot.price
                    _swap(slots, edge_of, own, node.stop)
                    node.stop += 1


@subroutine
def _end(nodes: Records, slots: Records, node: int) -> int:
    """Of all its slots, outer and inner."""
    end: int = nodes[node + 1].first if node + 1 < len(nodes) else len(slots)
    return end


@subroutine
def _swap(slots: Records, edge_of: Int32s, i: int, j: int) -> None:
    a, b = slots[i], slots[j]
    a.offer, b.offer = b.offer, a.offer
    a.price, b.price = b.price, a.price
    a.weight, b.weight = b.weight, a.weight
    a.neighbour, b.neighbour = b.neighbour, a.neighbour
    a.twin, b.twin = b.twin, a.twin
    edge_of[i], edge_of[j] = edge_of[j], edge_of[i]
    slots[a.twin].twin, slots[b.twin].twin = i, j


@kernel
def regroup(contracted: Contracted, changed: Int64s, base: Int64s, nodes: Records, waiting: Flags) -> None:
    """Set up the pseudonodes whose members are `changed`, and mark them as waiting."""
    heads, y_2x, y_noise = contracted.head, contracted.y_2x, contracted.y_noise
    for index in changed:
        node = nodes[index]
        node.head, node.next, node.exit, node.shift = heads[index], -1, -base[index], 0.0
        node.ceiling = (
            y_2x[index] - base[index] + y_noise[index] if contracted.in_blossom[index] else math.inf
        )
        waiting[index] = heads[index] == index
    for index in changed:
        node, head = nodes[index], heads[index]
        if head != index:
            node.shift = (
                (base[index] - y_2x[index]) - (base[head] - y_2x[head]) + (y_noise[head] - y_noise[index])
            )
            if node.first < node.stop:
                node.next, nodes[head].next = nodes[head].next, index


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
        for index in range(nodes[node].first, _end(nodes, slots, node)):
            slot, edge = slots[index], edge_of[index]
            slot.weight = (w_2x[edge] - base[node] - base[slot.neighbour]) + w_noise[edge]
            slot.offer = slot.weight - slots[slot.twin].price
