"""The plan for a single equilibrium."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from math import inf

from nashsweep.engines.paths.lemke_howson import one_equilibrium, quick_equilibrium
from nashsweep.engines.protocol import OneStep
from nashsweep.engines.sweep.bisection import bisect
from nashsweep.exact.mixture import Pair
from nashsweep.model.game import Game
from nashsweep.planning.choice import Request, choose, refusal
from nashsweep.planning.plan import Plan
from nashsweep.planning.stand_in import stand_in
from nashsweep.structure.rank import FactoredGame
from nashsweep.timing import CheckTime


class OneEquilibrium(OneStep):
    def __init__(self, method: str, find: Callable[[CheckTime], Pair]) -> None:
        self.method, self._find = method, find
        self.notes = ["Looked for one equilibrium only."]

    def find(self, check_time: CheckTime) -> Iterable[Pair]:
        return [self._find(check_time)]


def plan_for_one(game: Game, request: Request, check_time: CheckTime) -> Plan:
    """A nearby game serves only as a way to an equilibrium of the given one."""
    choice_for = cache(partial(choose, request=request))

    def seconds(game: Game) -> float:
        return choice.seconds if (choice := choice_for(game)) else inf

    near = stand_in(game, request, seconds, check_time, one=True)
    if (choice := choice_for(near.game if near else game)) is None:
        raise refusal(game, request.method)
    if choice.form and choice.engine == "sweep":
        find = partial(_by_way_of, game) if near else bisect
        return Plan(OneEquilibrium("bisection", partial(find, choice.form)), near, None, [])
    follow = partial(one_equilibrium, game._A.numerators, game._B.numerators)
    return Plan(OneEquilibrium("lemke-howson", follow), None, None, [])


def _by_way_of(game: Game, nearby: FactoredGame, check_time: CheckTime) -> Pair:
    """An equilibrium of the game itself if the nearby game's leads to one, or else that one."""
    guess = bisect(nearby, check_time)
    return quick_equilibrium(game._A.numerators, game._B.numerators, guess, check_time) or guess
