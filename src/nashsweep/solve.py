"""Choose an engine for a game, and run it."""

import warnings
from collections.abc import Iterable, Iterator
from functools import partial

from nashsweep.engine import Engine, OneShot
from nashsweep.errors import InputError, NashsweepWarning, UnsupportedError
from nashsweep.game import Game, MatrixLike, as_game
from nashsweep.general.engine import VertexEngine
from nashsweep.general.lemke_howson import one_equilibrium
from nashsweep.rank1.bisection import bisect
from nashsweep.rank1.engine import SweepEngine
from nashsweep.runs.run import Limits, Progress, Run
from nashsweep.solution import Equilibrium, Solution, listing_order
from nashsweep.structure.rank import FactoredGame, lowest_rank_form, rank
from nashsweep.structure.subsets import nash_subsets

METHODS = ("auto", "sweep", "vertices")


def solve(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    limit: int | None = None,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> Solution:
    """List every extreme Nash equilibrium of a game, exactly.

    Give a game, two payoff matrices, or one matrix for a zero-sum game. After `limit` equilibria
    or `timeout` seconds the run stops, and `complete` is false. `progress` is called often with a
    rough share of the work done and the number of equilibria found.
    """
    limits = Limits(limit, timeout)
    search = Search(as_game(A, B), method, limits, progress)
    if limit is None and timeout is None:
        search.warn()
    return search.solution(list(search))


def equilibria(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, method: str = "auto"
) -> Iterator[Equilibrium]:
    """The equilibria of `solve`, one at a time in the order in which they are found."""
    search = Search(as_game(A, B), method, Limits())
    search.warn()
    return iter(search)


def find_one(A: Game | MatrixLike, B: MatrixLike | None = None) -> Equilibrium:
    """One extreme equilibrium: by bisection at rank 1 or less, and otherwise by Lemke–Howson."""
    game = as_game(A, B)
    return next(iter(Search(game, "auto", Limits(), one=True)))


class Search:
    """A run on a user's game. Iterate over it once, then ask for the solution."""

    def __init__(
        self,
        game: Game,
        method: str,
        limits: Limits,
        progress: Progress | None = None,
        one: bool = False,
    ) -> None:
        self.game, self._one = game, one
        engine = _one_shot(game, method) if one else choose_engine(game, method)
        self.run = Run(engine, limits, progress)

    def warn(self) -> None:
        if self.run.engine.warning:
            warnings.warn(self.run.engine.warning, NashsweepWarning, stacklevel=3)

    def __iter__(self) -> Iterator[Equilibrium]:
        game = self.game
        return (Equilibrium(pair, game.shape, game) for pair in self.run)

    def solution(self, found: Iterable[Equilibrium]) -> Solution:
        run, ordered = self.run, sorted(found, key=lambda e: listing_order(e._pair))
        complete = run.complete and not self._one
        return Solution(
            ordered, self.game._names, run.engine.method, complete, run.notes, nash_subsets
        )


def choose_engine(game: Game, method: str) -> Engine:
    if factored := _rank_one_form(game, method):
        return SweepEngine(factored)
    return VertexEngine(game._A.numerators, game._B.numerators)


def _one_shot(game: Game, method: str) -> Engine:
    if factored := _rank_one_form(game, method):
        return OneShot("bisection", partial(bisect, factored))
    return OneShot("lemke-howson", partial(one_equilibrium, game._A.numerators, game._B.numerators))


def _rank_one_form(game: Game, method: str) -> FactoredGame | None:
    """The game to sweep, if the method calls for a sweep."""
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    factored = lowest_rank_form(game, 1) if method in ("auto", "sweep") else None
    if factored is None and method == "sweep":
        raise UnsupportedError(
            f"the sweep needs a game of rank 0 or 1, but A + B has rank {rank(game)}, "
            "and no shift or scaling brings it down to 1; the method auto solves any game"
        )
    return factored
