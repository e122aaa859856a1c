"""The proof that a list of equilibria is complete. Nothing here imports an engine."""
