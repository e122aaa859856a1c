"""Limits, progress, turns, checkpoints and workers, for any question and engine."""
