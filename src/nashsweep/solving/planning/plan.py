"""One pass: the game that was meant, a smaller game, and the engine that suits it."""

from collections import deque
from functools import cache, partial
from math import inf
from typing import NamedTuple

from nashsweep.engines.protocol import Engine, in_this_process
from nashsweep.engines.turns import Contestant, finished, in_turns
from nashsweep.engines.vertices.minors import is_tiny
from nashsweep.errors import UnsupportedError
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.solving.pausing import pausable
from nashsweep.solving.planning.choice import Choice, choose, engine_for, refusal
from nashsweep.solving.planning.estimates import search_seconds
from nashsweep.solving.reductions.chain import Chain
from nashsweep.solving.reductions.nearby import nearby_for
from nashsweep.solving.reductions.presolve import presolved, without_mixed_dominance
from nashsweep.solving.request import Request
from nashsweep.solving.selections import asymmetry
from nashsweep.timing import CheckTime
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
    if quick:
        return choice and Plan(chain, choice)

    def searched(check_time: CheckTime) -> Chain:
        """If this is done sooner, the LPs are needless."""
        whole_sets = Request(whole_sets=True, hurried=request.hurried)
        engine = engine_for(chain.game, Choice("search"), whole_sets)
        deque(in_this_process(engine, check_time), maxlen=0)
        return chain

    programs = without_mixed_dominance(start, chain, check_time)
    ways = [Contestant(programs, head_start=TUNING.head_start_work)]
    if choice and choice.engine == "search":
        ways.append(Contestant(pausable(searched, check_time), price=2))
    smallest = finished(in_turns(ways), check_time) or chain
    choice = choice if smallest is chain else choose(smallest.game, request)
    return choice and Plan(smallest, choice)
