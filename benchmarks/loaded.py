"""Importing this loads the kernels. Only a whole process is timed with that."""

import importlib

import numpy as np

import nashsweep

nashsweep.solve(nashsweep.catalog.covariant(14))
for name in ("both_ways", "dual_compiled", "walk", "tracing_compiled", "proved"):
    importlib.import_module(f"nashsweep.kernels.{name}")
for game in (nashsweep.catalog.random(300, 1), nashsweep.catalog.von_stengel(8)):
    nashsweep.solve(game)
nashsweep.find_one(nashsweep.catalog.covariant(60))
floats = np.random.default_rng(0).normal(size=(1, 2, 5, 5))
nashsweep.solve_many(floats)
nashsweep.find_one(floats[0, 0])
