"""Check duals against every pair of some points, without listing the pairs."""
