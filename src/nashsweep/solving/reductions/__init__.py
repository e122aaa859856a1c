"""Smaller or nearby games, each with its way back."""
