"""Compiled loops over arrays. They import nothing else of ours, and load only when they pay."""
