"""Compiled loops over arrays. Of our code they import only `tuning`. They load when they pay."""
