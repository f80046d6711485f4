"""The loop that gives CP-BP and CP-LP, its search for odd cycles, and the rounding of its last state."""
