"""Readers and writers of games and results."""
