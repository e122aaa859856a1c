"""One pass: the game that was meant, a smaller game, a choice, an engine, answers mapped back."""

from collections.abc import Callable
from functools import cache, partial
from math import inf
from typing import NamedTuple

from nashsweep.engines.protocol import Engine
from nashsweep.engines.vertices.minors import is_tiny
from nashsweep.errors import UnsupportedError
from nashsweep.model.game import Game
from nashsweep.planning.choice import Choice, Request, choose, engine_for, refusal
from nashsweep.planning.estimates import search_seconds
from nashsweep.planning.presolve import presolved, without_mixed_dominance
from nashsweep.planning.restored import Restored
from nashsweep.planning.stand_in import StandIn, lost_tie_warnings, stand_in
from nashsweep.questions.selections import asymmetry
from nashsweep.structure.smaller import Smaller
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


class Route(NamedTuple):
    smaller: Smaller
    choice: Choice


class Plan(NamedTuple):
    engine: Engine  # its answers are in the strategies of the given game
    stand_in: StandIn | None
    route: Route | None
    warnings: list[str]
    rival: "Plan | None" = None


def plan_for(game: Game, request: Request, check_time: CheckTime) -> Plan:
    route_for = cache(partial(find_route, request=request, check_time=check_time))
    seconds = partial(seconds_by, route_for)
    near = stand_in(game, request, seconds, check_time, one=False)
    if request.only == "symmetric" and (reason := asymmetry(near.game if near else game)):
        raise UnsupportedError(f"symmetric equilibria need a game with B = Aᵀ, but {reason}")
    route = route_for(near.game if near else game)
    if route is None:
        raise refusal(game, request.method)
    check_time()
    return plan_along(game, request, near, route)


def find_route(game: Game, request: Request, check_time: CheckTime) -> Route | None:
    if request.only == "pure":
        return Route(Smaller.unmerged(game), Choice("scan"))
    route = _general_route(game, request, check_time)
    if route and request.only == "symmetric" and request.method in ("auto", "search"):
        # One polytope is searched about as fast as both in a game of three quarters the size.
        seconds = search_seconds([3 * size // 4 for size in route.smaller.game.shape])
        if route.choice.engine == "search" or seconds < route.choice.seconds:
            return Route(Smaller.unmerged(game), Choice("symmetric", seconds))
    return route


def _general_route(game: Game, request: Request, check_time: CheckTime) -> Route | None:
    # A tiny game is solved sooner than it is shrunk.
    if is_tiny(*game.shape) and (choice := choose(game, request)):
        return Route(Smaller.unmerged(game), choice)
    smaller = presolved(game, check_time) if TUNING.presolve else Smaller.unmerged(game)
    check_time()
    choice = choose(smaller.game, request)
    # LPs pay where they may uncover a low rank. In a small game the search's own are cheaper.
    quick = choice and (choice.engine == "sweep" or sum(smaller.game.shape) <= TUNING.small_search)
    if (
        TUNING.presolve
        and not quick
        and (smallest := without_mixed_dominance(game, smaller, check_time))
    ):
        smaller, choice = smallest, choose(smallest.game, request)
    return choice and Route(smaller, choice)


def seconds_by(route_for: Callable[[Game], Route | None], game: Game) -> float:
    return route.choice.seconds if (route := route_for(game)) else inf


def plan_along(game: Game, request: Request, near: StandIn | None, route: Route) -> Plan:
    smaller, choice = route
    engine = engine_for(smaller.game, choice, request)
    if smaller.game.shape != game.shape:
        engine = Restored(engine, smaller, game.shape, request.whole_sets)
    warnings = [near.warning] if near else []
    if request.tolerance is None:
        warnings += lost_tie_warnings(near.game if near else game, request.certified)
    rival = choice.rival and plan_along(game, request, near, Route(smaller, choice.rival))
    return Plan(engine, near, route, warnings, rival)
