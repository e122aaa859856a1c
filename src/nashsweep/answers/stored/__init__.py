"""Answers as JSON, and back."""
