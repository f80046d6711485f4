"""A method of one's own. Try: mwm solve examples/graph.edgelist --method examples/own/idea.py:greedy"""


def greedy(graph):
    """Take the heaviest edge whose ends are both free, until there is none."""
    pairs, taken = [], set()
    for edge in sorted(range(graph.m), key=lambda edge: -graph.w[edge]):
        ends = graph.u[edge], graph.v[edge]
        if graph.w[edge] > 0 and taken.isdisjoint(ends):
            pairs.append(ends)
            taken.update(ends)
    return pairs
