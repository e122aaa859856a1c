"""Which pictures suit a game."""

from collections.abc import Iterator

from nashsweep.games.game import Game, payoffs_of
from nashsweep.games.rank import lowest_rank_form

_MOST_TRACED = 100  # strategies; a larger trace takes minutes
_MOST_REPLIES = 12  # in a picture of the polyhedra


def fitting_kinds(game: Game) -> Iterator[str]:
    """The most telling one first."""
    if min(game.shape) <= _MOST_TRACED and lowest_rank_form(payoffs_of(game), 1):
        yield from ("objective", "strategies")
    if max(game.shape) <= 3:
        yield "equilibria"
    yield "payoffs"
    if {2, 3} & set(game.shape) and max(game.shape) <= _MOST_REPLIES:
        yield "polyhedra"
