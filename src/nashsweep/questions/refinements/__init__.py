"""The plausible equilibria of a tree."""
