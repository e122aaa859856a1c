"""Choose the engine for a game, and decide whether a nearby game must stand in for it."""

from functools import partial
from typing import NamedTuple

from nashsweep.engine import Engine, OneEquilibrium, too_large
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.exact.entries import exact_number
from nashsweep.exact.numbers import readable_text
from nashsweep.game import Game, Number
from nashsweep.general.engine import SECONDS_PER_VERTEX, vertex_engine
from nashsweep.general.lemke_howson import one_equilibrium
from nashsweep.general.polytope import typical_vertex_count
from nashsweep.lowrank.engine import LowRankEngine, typical_seconds
from nashsweep.rank1.bisection import bisect
from nashsweep.rank1.engine import SweepEngine
from nashsweep.structure.nearby import Nearby, nearby_game, rounding_error
from nashsweep.structure.rank import LOW_RANK, lowest_rank_form, rank

METHODS = ("auto", "sweep", "lowrank", "vertices")
SLOW_SECONDS = 30  # a game of floats that would take longer is too large to solve as given
_MOST_PARAMETERS = 16


class Plan(NamedTuple):
    engine: Engine
    nearby: Nearby | None
    warnings: list[str]


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")


def plan_for(game: Game, method: str, tolerance: Number | None = None, one: bool = False) -> Plan:
    check_method(method)
    allowed = None if tolerance is None else exact_number(tolerance, "tolerance")
    if allowed is not None and allowed < 0:
        raise InputError("tolerance must not be negative")
    engine, nearby, warnings = _engine(game, method), None, []
    if allowed is None and method != "vertices" and (not engine or engine.seconds > SLOW_SECONDS):
        allowed = rounding_error(game)
    if allowed:
        most = 1 if method == "sweep" else LOW_RANK
        form = lowest_rank_form(game, most)
        nearby = nearby_game(game, allowed, form.rank - 1 if form else most)
    if nearby:
        faster = _engine(nearby.game, method)
        if tolerance is None and engine and faster and faster.seconds >= engine.seconds:
            nearby = None
        else:
            game, engine = nearby.game, faster
            within = "the tolerance" if tolerance is not None else "rounding error"
            warnings.append(
                f"Solving a game of rank {nearby.rank} within {within} of the given one: payoffs "
                f"moved by at most {readable_text(nearby.distance)}. A tolerance of 0 forbids this."
            )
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
        engine = OneEquilibrium("bisection", partial(bisect, engine.game))
    elif one:
        engine = OneEquilibrium(
            "lemke-howson", partial(one_equilibrium, game._A.numerators, game._B.numerators)
        )
    return Plan(engine, nearby, warnings + list(filter(None, [too_large(engine.seconds)])))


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
