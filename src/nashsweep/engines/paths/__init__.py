"""Lemke–Howson paths: one equilibrium of any game, and the first ones of a long run."""
