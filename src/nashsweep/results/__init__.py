"""Answers and certificates as files: writing them, and reading them back."""
