"""Answers for people: text, LaTeX and HTML."""
