"""Iterated dominance, as steps that can be read."""

from dataclasses import dataclass
from typing import NamedTuple

from nashsweep.errors import warn
from nashsweep.model.bimatrix import Bimatrix
from nashsweep.model.game import Game, MatrixLike, as_game, payoffs_of
from nashsweep.model.strategies import Strategy
from nashsweep.reductions.dominance import Dominated, iterated_removals
from nashsweep.structure.leeway import has_rounded_floats
from nashsweep.structure.ties import meant_game
from nashsweep.timing import CheckTime, no_limit


class DominanceStep(NamedTuple):
    """A strategy goes, because `by` beats it against all that the opponent has left."""

    player: int
    strategy: int
    by: Strategy  # over all of the player's strategies in the given game


@dataclass(frozen=True)
class Undominated:
    game: Game  # what is left, with its names
    rows: tuple[int, ...]  # its strategies, as those of the given game
    columns: tuple[int, ...]
    steps: tuple[DominanceStep, ...]


def undominated(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, weak: bool = False
) -> Undominated:
    """Remove strictly dominated strategies, by pure or mixed ones, until none is left.

    No equilibrium is lost. With `weak` some may be, and another order could leave another game.
    """
    return watched_dominance(as_game(A, B), weak, no_limit)


def without_noise(payoffs: Bimatrix) -> Bimatrix:
    if has_rounded_floats(payoffs) and (meant := meant_game(payoffs, None)):
        warn("Rounding noise was taken out of the payoffs first; --exact-floats keeps it.")
        return meant
    return payoffs


def watched_dominance(game: Game, weak: bool, check_time: CheckTime) -> Undominated:
    if weak:
        warn(
            "Removing weakly dominated strategies can lose equilibria, and another order of "
            "removal can leave another game."
        )
    payoffs = without_noise(payoffs_of(game))
    removals = list(iterated_removals(payoffs, weak, check_time))
    dominated = Dominated(game.shape, removals)
    rows, columns = map(tuple, dominated.kept)
    smaller = Game(
        *dominated.apply(payoffs),
        row_names=[game.row_names[i] for i in rows],
        column_names=[game.column_names[j] for j in columns],
        player_names=game.player_names,
        title=game.title,
    )
    steps = (
        DominanceStep(p, strategy, by.probabilities(game.shape[p])) for p, strategy, by in removals
    )
    return Undominated(smaller, rows, columns, tuple(steps))
