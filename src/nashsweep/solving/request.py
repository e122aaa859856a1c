"""What is asked of a game, whether a table or a tree."""

from fractions import Fraction
from typing import NamedTuple

from nashsweep.exact.mixture import Pair
from nashsweep.games.tree_nodes import Given


class Request(NamedTuple):
    method: str = "auto"
    tolerance: Fraction | None = None
    certified: bool = False
    whole_sets: bool = False  # equilibria from which the maximal Nash subsets follow, not vertices
    only: str | None = None
    refine: str | None = None  # of a tree's outcomes
    weights: tuple[Fraction, Fraction] | None = None  # of the two payoffs, for the best equilibrium
    hurried: bool = False  # there is a time limit
    one: bool = False  # any one equilibrium will do
    start: Pair | None = None  # a guess at that one
    lazy: bool = False  # its fractions may wait until they are read
    given: Given | None = None  # of a tree's moves
