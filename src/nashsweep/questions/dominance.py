"""Iterated dominance, as steps that can be read."""

from dataclasses import dataclass, field
from typing import NamedTuple

from nashsweep.answers.shown import Shown
from nashsweep.errors import warn
from nashsweep.games.game import Game, MatrixLike, Names, as_game, names_of, noise_of, payoffs_of
from nashsweep.games.noise import without_noise
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.strategies import Strategy
from nashsweep.games.title import titled
from nashsweep.solving.reductions.dominance import Dominated, iterated_removals
from nashsweep.timing import CheckTime, no_limit


class DominanceStep(NamedTuple):
    """A strategy goes, because `by` beats it against all that the opponent has left."""

    player: int
    strategy: int
    by: Strategy  # over all of the player's strategies in the given game


@dataclass(frozen=True)
class Undominated(Shown):
    game: Game  # what is left, with its names
    rows: tuple[int, ...]  # its strategies, as those of the given game
    columns: tuple[int, ...]
    steps: tuple[DominanceStep, ...]
    perturbation: Perturbation | None  # set if rounding noise was taken out first
    _names: Names = field(compare=False, repr=False)  # of the given game
    _weak: bool = field(compare=False, repr=False)


def is_weak(result: Undominated) -> bool:
    return result._weak  # noqa: SLF001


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
        title=titled(names_of(game).title, origin=""),
    )
    steps = (
        DominanceStep(p, strategy, by.probabilities(game.shape[p])) for p, strategy, by in removals
    )
    return Undominated(
        smaller, rows, columns, tuple(steps), noise_of(game), names_of(game), bool(weak)
    )
