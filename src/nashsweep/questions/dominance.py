"""Iterated dominance, as steps that can be read."""

from dataclasses import dataclass
from typing import NamedTuple

from nashsweep.errors import warn
from nashsweep.games.game import Game, MatrixLike, as_game, noise_of, payoffs_of
from nashsweep.games.noise import without_noise
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.strategies import Strategy
from nashsweep.solving.reductions.dominance import Dominated, iterated_removals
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
    perturbation: Perturbation | None = None  # set if rounding noise was taken out first


def undominated(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, weak: bool = False
) -> Undominated:
    """Remove strictly dominated strategies, by pure or mixed ones, until none is left.

    No equilibrium is lost. With `weak` some may be, and another order could leave another game.
    """
    return watched_dominance(as_game(A, B), weak, no_limit)


def watched_dominance(game: Game, weak: bool, check_time: CheckTime) -> Undominated:
    if weak:
        warn(
            "Removing weakly dominated strategies can lose equilibria, and another order of "
            "removal can leave another game."
        )
    payoffs = payoffs_of(game := without_noise(game, check_time=check_time))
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
    return Undominated(smaller, rows, columns, tuple(steps), noise_of(game))
