"""The checkers. They import no solver, and work out every slack and bound from the duals for themselves.

What they share with the solvers is in docs/architecture.md.
"""
