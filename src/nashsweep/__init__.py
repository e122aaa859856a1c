"""Every Nash equilibrium of a two-player game, exactly."""

from nashsweep import catalog
from nashsweep.errors import InputError, NashsweepError, UnsupportedError
from nashsweep.formats.reading import read
from nashsweep.game import Game
from nashsweep.solution import Component, Equilibrium, NashSubset, Solution
from nashsweep.solve import equilibria, solve

__version__ = "0.1.0"

__all__ = [
    "Component",
    "Equilibrium",
    "Game",
    "InputError",
    "NashSubset",
    "NashsweepError",
    "Solution",
    "UnsupportedError",
    "catalog",
    "equilibria",
    "read",
    "solve",
]
