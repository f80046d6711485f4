"""Belief propagation: the graph transformation, the message kernels, and the relaxations built on them."""
