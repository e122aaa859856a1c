"""Exact linear algebra, pivoting and faces."""
