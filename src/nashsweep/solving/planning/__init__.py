"""The choice of reductions and of an engine."""
