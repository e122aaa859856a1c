"""The plan for a single equilibrium."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from math import inf

from nashsweep.engines.paths.lemke_howson import one_equilibrium, quick_equilibrium
from nashsweep.engines.protocol import OneStep
from nashsweep.engines.sweep.bisection import bisect
from nashsweep.exact.mixture import Pair
from nashsweep.model.bimatrix import Bimatrix
from nashsweep.model.request import Request
from nashsweep.planning.choice import choose, refusal
from nashsweep.reductions.nearby import Nearby, nearby_for
from nashsweep.structure.rank import FactoredGame
from nashsweep.timing import CheckTime


class OneEquilibrium(OneStep):
    shows_pace = False

    def __init__(self, method: str, find: Callable[[CheckTime], Pair]) -> None:
        self.method, self._find = method, find
        self.notes = ["Looked for one equilibrium only."]

    def find(self, check_time: CheckTime) -> Iterable[Pair]:
        return [self._find(check_time)]


def engine_for_one(
    game: Bimatrix, request: Request, check_time: CheckTime
) -> tuple[OneStep, Nearby | None]:
    """A nearby game serves only as a way to an equilibrium of the given one."""
    choice_for = cache(partial(choose, request=request))

    def seconds(game: Bimatrix) -> float:
        return choice.seconds if (choice := choice_for(game)) else inf

    near = nearby_for(game, request, seconds, check_time)
    if (choice := choice_for(near.game if near else game)) is None:
        raise refusal(game, request.method)
    if choice.form and choice.engine == "sweep":
        find = partial(_by_way_of, game) if near else bisect
        return OneEquilibrium("bisection", partial(find, choice.form)), near
    follow = partial(one_equilibrium, game.A.numerators, game.B.numerators)
    return OneEquilibrium("lemke-howson", follow), None


def _by_way_of(game: Bimatrix, nearby: FactoredGame, check_time: CheckTime) -> Pair:
    """An equilibrium of the game itself if the nearby game's leads to one, or else that one."""
    guess = bisect(nearby, check_time)
    return quick_equilibrium(game.A.numerators, game.B.numerators, guess, check_time) or guess
