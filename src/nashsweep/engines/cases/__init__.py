"""Equilibria as formulas in several symbols, each with the conditions under which it exists."""
