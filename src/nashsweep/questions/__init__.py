"""A module for each public question, with its function."""
