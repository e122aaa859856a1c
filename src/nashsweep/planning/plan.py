"""Choose the engine for a game, and decide whether a nearby game must stand in for it."""

from functools import partial
from math import inf
from typing import NamedTuple

from nashsweep.engines.lowrank.engine import LowRankEngine, typical_seconds
from nashsweep.engines.paths.lemke_howson import one_equilibrium, quick_equilibrium
from nashsweep.engines.protocol import Engine, OneEquilibrium, too_large
from nashsweep.engines.sweep.bisection import bisect
from nashsweep.engines.sweep.engine import SweepEngine
from nashsweep.engines.vertices.engine import SECONDS_PER_VERTEX, vertex_engine
from nashsweep.engines.vertices.polytope import typical_vertex_count
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.exact.mixture import Pair
from nashsweep.exact.simplex import Pulse
from nashsweep.model.game import Game, Number
from nashsweep.planning.stand_in import StandIn, checked_tolerance, lost_tie_warnings, stand_in
from nashsweep.structure.rank import LOW_RANK, FactoredGame, lowest_rank_form, rank

METHODS = ("auto", "sweep", "lowrank", "vertices")
_MOST_PARAMETERS = 16


class Plan(NamedTuple):
    engine: Engine
    stand_in: StandIn | None
    warnings: list[str]


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")


def plan_for(
    game: Game,
    method: str,
    tolerance: Number | None = None,
    one: bool = False,
    certified: bool = False,
) -> Plan:
    check_method(method)
    allowed = checked_tolerance(tolerance)
    seconds = lambda game: engine.seconds if (engine := _engine(game, method)) else inf  # noqa: E731
    near = stand_in(game, method, allowed, seconds, one, certified)
    engine = _engine(near.game if near else game, method)
    if engine is None:
        need = "the sweep needs a game of rank 0 or 1"
        if method == "lowrank":
            need = (
                f"lowrank looks at 2^k corners of each box, and so stops at rank {_MOST_PARAMETERS}"
            )
        raise UnsupportedError(
            f"{need}, but A + B has rank {rank(game)}, and no shift or scaling brings it that "
            "low; the method auto solves any game"
        )
    if one and isinstance(engine, SweepEngine):
        find = partial(_by_way_of, game) if near else bisect
        return Plan(OneEquilibrium("bisection", partial(find, engine.game)), near, [])
    if one:
        follow = partial(one_equilibrium, game._A.numerators, game._B.numerators)
        return Plan(OneEquilibrium("lemke-howson", follow), None, [])
    warnings = [near.warning] if near else []
    if allowed is None:
        warnings += lost_tie_warnings(near.game if near else game, certified)
    return Plan(engine, near, warnings + list(filter(None, [too_large(engine.seconds)])))


def _by_way_of(game: Game, nearby: FactoredGame, pulse: Pulse) -> Pair:
    """An equilibrium of the game itself if the nearby game's leads to one, or else that one."""
    guess = bisect(nearby, pulse)
    return quick_equilibrium(game._A.numerators, game._B.numerators, guess, pulse) or guess


def _engine(game: Game, method: str) -> Engine | None:
    """None if the method does not apply."""
    if method == "vertices":
        return vertex_engine(game._A.numerators, game._B.numerators)
    if method == "lowrank":
        factored = lowest_rank_form(game, _MOST_PARAMETERS)
        return LowRankEngine(factored) if factored else None
    # The highest rank at which the low-rank engine would be the faster.
    rival = typical_vertex_count(*game.shape) * SECONDS_PER_VERTEX
    ranks = [k for k in range(2, LOW_RANK + 1) if typical_seconds(game.shape, k) < rival]
    factored = lowest_rank_form(game, max(ranks, default=1) if method == "auto" else 1)
    if factored and factored.rank <= 1:
        return SweepEngine(factored)
    if method == "sweep":
        return None
    engines: list[Engine] = [vertex_engine(game._A.numerators, game._B.numerators)]
    return min(engines + ([LowRankEngine(factored)] if factored else []), key=lambda e: e.seconds)
