"""Blossom-BP (Ahn, Park, Chertkov and Shin, 2015) for maximum weight, and the same loop around an LP."""
