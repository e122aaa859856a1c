"""Whether a game near the given one is solved in its place."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.leeway import Leeway, distance, has_rounded_floats
from nashsweep.games.rank import LOW_RANK, lowest_rank_form
from nashsweep.games.ties import meant_game
from nashsweep.messages import Message, Option, Phrase
from nashsweep.numerals.floats import convert_now
from nashsweep.numerals.noise import blurred_tie
from nashsweep.numerals.text import readable_text
from nashsweep.solving.reductions.low_rank_fit import nearby_game
from nashsweep.solving.request import Request
from nashsweep.timing import CheckTime

_MEANT = "the game with the short numbers, ties or constant sum that lie within"
SLOW_SECONDS = 30  # a game of floats that would take longer is too large to solve as given


class Nearby(NamedTuple):
    game: Bimatrix
    distance: Fraction  # the most that any payoff moved
    meant: bool  # whether these are the payoffs that the user had in mind, and not just a fit
    warning: str

    def apply(self, game: Bimatrix) -> Bimatrix:
        return self.game

    def undo(self, player: int, strategy: int) -> Sequence[int]:
        return [strategy]

    def notes(self) -> Iterable[str]:
        return ()


def noise_step(game: Bimatrix, check_time: CheckTime) -> Nearby | None:
    """That step alone. It leaves a large array of random floats unconverted."""
    meant = meant_game(game, None, check_time)
    return meant and described(game, meant, True, f"{_MEANT} rounding error")


def nearby_for(
    game: Bimatrix, request: Request, seconds: Callable[[Bimatrix], float], check_time: CheckTime
) -> Nearby | None:
    """A tolerance is not used where one equilibrium is quick to find without it."""
    method, tolerance = request.method, request.tolerance
    convert_now(game, check_time)
    if not (has_rounded_floats(game) if tolerance is None else tolerance):
        return None
    meant = meant_game(game, tolerance, check_time)
    check_time()
    if meant and request.one and seconds(game) <= SLOW_SECONDS:
        meant = None
    if meant and seconds(meant) > SLOW_SECONDS >= seconds(game):
        meant = None  # its ties would cost the low rank that it has
    most = 1 if method == "sweep" or request.one else LOW_RANK
    fit, best = None, meant or game
    if request.only in ("pure", "symmetric"):
        pass  # a fit would not help the scan, and would not be symmetric
    elif tolerance:
        lowest = min(_rank(each, most) for each in (game, meant) if each)
        fit = nearby_game(Leeway(game, tolerance), lowest - 1, check_time)
    elif method != "vertices" and has_rounded_floats(best) and seconds(best) > SLOW_SECONDS:
        fit = nearby_game(Leeway(best, None), _rank(best, most) - 1, check_time)
        fit = fit if fit and seconds(fit) < seconds(best) else None
    within = "the tolerance" if tolerance else "rounding error"
    if fit:
        what = f"a game of rank {_rank(fit, most)} within {within} of the given one"
        return described(game, fit, False, what)
    if meant:
        return described(game, meant, True, f"{_MEANT} {within}")
    return None


def _rank(game: Bimatrix, most: int) -> int:
    """Or one more than `most`."""
    return form.rank if (form := lowest_rank_form(game, most)) else most + 1


def described(game: Bimatrix, other: Bimatrix, meant: bool, what: str) -> Nearby:
    moved = distance(game, other)
    text = f"Solving {what}: payoffs moved by at most {readable_text(moved)}."
    forbid = "A tolerance of 0 forbids this."
    way = Phrase(forbid, forbid, "Give the payoffs as fractions to avoid this.")
    warning = Message(text, "{way}", code="nearby", way=way)
    return Nearby(other, moved, meant, warning)


def nearby_warnings(game: Bimatrix, near: Nearby | None, request: Request) -> Iterator[str]:
    yield from [near.warning] if near else ()
    if request.tolerance is None and not near and meant_game(game, None):
        yield (
            "Rounding noise stays, since the checkpoint began with it or a low rank needs it, so "
            "ties may have been lost. Start afresh, with the payoffs as fractions."
        )
    elif request.tolerance is None:
        yield from _lost_tie_warnings(near.game if near else game)


def _lost_tie_warnings(game: Bimatrix) -> Iterator[str]:
    """Where the evidence was too weak to restore them."""
    for name, matrix in (("A", game.A), ("B", game.B)):
        if found := blurred_tie(matrix):
            one, other = (f"row {i + 1}, column {j + 1}" for i, j in found[:2])
            yield Message(
                f"Ties may have been lost: in {name}, {one} and {other} differ by rounding alone. "
                "Give the payoffs as fractions.",
                "or restore the ties with {option}.",
                code="lost-ties",
                option=Option("tolerance", float(f"{10 * found[2]:.0e}")),
            )
            return
