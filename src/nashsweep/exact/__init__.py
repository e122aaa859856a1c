"""Exact arithmetic: numbers, matrices, linear solves, pivoting and the vertices of a face."""
