"""Choose an engine for a game, and run it."""

from collections.abc import Iterator

from nashsweep.engine import Engine
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.game import Game, MatrixLike, as_game
from nashsweep.rank1.engine import SweepEngine
from nashsweep.runs.run import Progress, Run
from nashsweep.solution import Equilibrium, Solution, listing_order
from nashsweep.structure.rank import lowest_rank_form, rank
from nashsweep.structure.subsets import nash_subsets

METHODS = ("auto", "sweep")


def solve(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    progress: Progress | None = None,
) -> Solution:
    """List every extreme Nash equilibrium of a game, exactly.

    Give a game, two payoff matrices, or one matrix for a zero-sum game. `progress` is called
    often with a rough share of the work done and the number of equilibria found.
    """
    game = as_game(A, B)
    run = Run(choose_engine(game, method), progress)
    found = [Equilibrium(pair, game.shape, game) for pair in sorted(run, key=listing_order)]
    engine = run.engine
    return Solution(found, game._names, engine.method, run.complete, engine.notes, nash_subsets)


def equilibria(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, method: str = "auto"
) -> Iterator[Equilibrium]:
    """The equilibria of `solve`, one at a time in the order in which they are found."""
    game = as_game(A, B)
    return (Equilibrium(pair, game.shape, game) for pair in Run(choose_engine(game, method)))


def choose_engine(game: Game, method: str) -> Engine:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    if factored := lowest_rank_form(game, 1):
        return SweepEngine(factored)
    raise UnsupportedError(
        f"the sweep needs a game of rank 0 or 1, but A + B has rank {rank(game)}, "
        "and no shift or scaling brings it down to 1"
    )
