"""Answers, as immutable values."""
