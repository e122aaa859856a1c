"""One pass: the game that was meant, a smaller game, and the engine that suits it."""

from collections import deque
from contextlib import suppress
from functools import cache, partial
from math import inf
from typing import NamedTuple

from nashsweep.engines.protocol import Engine, in_this_process
from nashsweep.engines.vertices.minors import is_tiny
from nashsweep.errors import UnsupportedError
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.solving.planning.choice import Choice, choose, engine_for, refusal
from nashsweep.solving.planning.estimates import search_seconds
from nashsweep.solving.reductions.chain import Chain
from nashsweep.solving.reductions.nearby import nearby_for
from nashsweep.solving.reductions.presolve import presolved, without_mixed_dominance
from nashsweep.solving.request import Request
from nashsweep.solving.selections import asymmetry
from nashsweep.timing import PIVOT_WORK, CheckTime
from nashsweep.tuning import TUNING


class Plan(NamedTuple):
    chain: Chain
    choice: Choice

    def engine(self, request: Request) -> Engine:
        """Its answers are in the strategies of the given game."""
        engine = engine_for(self.chain.game, self.choice, request)
        return self.chain.undoing(engine, request.whole_sets)

    @property
    def rival(self) -> "Plan | None":
        return self.choice.rival and Plan(self.chain, self.choice.rival)


def plan_for(game: Bimatrix, request: Request, check_time: CheckTime) -> Plan:
    plan_of = cache(partial(_plan, request=request, check_time=check_time))

    def seconds(game: Bimatrix) -> float:
        return plan.choice.seconds if (plan := plan_of(game)) else inf

    near = nearby_for(game, request, seconds, check_time)
    if request.only == "symmetric" and (reason := asymmetry(near.game if near else game)):
        raise UnsupportedError(f"symmetric equilibria need a game with B = Aᵀ, but {reason}")
    if (plan := plan_of(near.game if near else game)) is None:
        raise refusal(game, request.method)
    check_time()
    return plan._replace(chain=plan.chain.after(game, near)) if near else plan


def _plan(game: Bimatrix, request: Request, check_time: CheckTime) -> Plan | None:
    if request.only == "pure":
        return Plan(Chain(game), Choice("scan"))
    plan = _general_plan(Chain(game), request, check_time)
    if plan and request.only == "symmetric" and request.method in ("auto", "search"):
        # One polytope is searched about as fast as both in a game of three quarters the size.
        seconds = search_seconds([3 * size // 4 for size in plan.chain.game.shape])
        if plan.choice.engine == "search" or seconds < plan.choice.seconds:
            return Plan(Chain(game), Choice("symmetric", seconds))
    return plan


def _general_plan(start: Chain, request: Request, check_time: CheckTime) -> Plan | None:
    # A tiny game is solved sooner than it is shrunk.
    if is_tiny(*start.game.shape) or not TUNING.presolve:
        choice = choose(start.game, request)
        if choice or not TUNING.presolve:
            return choice and Plan(start, choice)
    chain = presolved(start, check_time)
    check_time()
    choice = choose(chain.game, request)
    # LPs pay where they may uncover a low rank. In a small game the search's own are cheaper.
    quick = choice and (choice.engine == "sweep" or sum(chain.game.shape) <= TUNING.small_search)
    searches = choice and choice.engine == "search"
    shared = _in_turns_with_search(chain.game, request, check_time) if searches else check_time
    with suppress(_Needless):
        if not quick and (smallest := without_mixed_dominance(start, chain, shared)):
            chain, choice = smallest, choose(smallest.game, request)
    return choice and Plan(chain, choice)


class _Needless(Exception):
    """The search is done sooner than the LPs."""


class _TurnIsOver(Exception):
    pass


def _in_turns_with_search(game: Bimatrix, request: Request, check_time: CheckTime) -> CheckTime:
    """For the LPs. Whenever their work has doubled, the search is tried with half as much."""
    done, due, turn = 0, TUNING.head_start_work, 0

    def in_turn(work: int = PIVOT_WORK) -> None:
        nonlocal turn
        check_time(work)
        if (turn := turn - work) < 0:
            raise _TurnIsOver

    def shared(work: int = PIVOT_WORK) -> None:
        nonlocal done, due, turn
        check_time(work)
        if (done := done + work) > due:
            due, turn = 2 * done, done // 2
            with suppress(_TurnIsOver):
                whole_sets = Request(whole_sets=True, hurried=request.hurried)
                engine = engine_for(game, Choice("search"), whole_sets)
                deque(in_this_process(engine, in_turn), maxlen=0)
                raise _Needless

    return shared
