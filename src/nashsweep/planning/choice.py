"""Which engine suits a game."""

from typing import NamedTuple

from nashsweep.engines.lowrank.engine import LowRankEngine
from nashsweep.engines.protocol import Engine
from nashsweep.engines.sweep.engine import SweepEngine
from nashsweep.engines.vertices.engine import TinyEngine, VertexEngine
from nashsweep.engines.vertices.minors import is_tiny
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.model.game import Game
from nashsweep.planning.estimates import lowrank_seconds, vertices_seconds
from nashsweep.structure.rank import LOW_RANK, FactoredGame, lowest_rank_form, rank

METHODS = ("auto", "sweep", "lowrank", "vertices")
MOST_PARAMETERS = 16


class Choice(NamedTuple):
    engine: str  # a method, or "minors": the way of `vertices` for a tiny game
    seconds: float = 0.0  # roughly what it takes on a typical game of this size and rank
    most: int = 0  # the rank up to which the form was looked for, on which its factors depend
    form: FactoredGame | None = None


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")


def choose(game: Game, method: str) -> Choice | None:
    """None if the method does not apply."""
    shape = game.shape
    general = Choice("minors") if is_tiny(*shape) else Choice("vertices", vertices_seconds(shape))
    if method == "vertices":
        return general
    most = {"sweep": 1, "lowrank": MOST_PARAMETERS}.get(method) or max(
        (k for k in range(2, LOW_RANK + 1) if lowrank_seconds(shape, k) < general.seconds),
        default=1,
    )
    if (form := lowest_rank_form(game, most)) is None:
        return general if method == "auto" else None
    if form.rank <= 1 and method != "lowrank":
        return Choice("sweep", 0.0, most, form)
    return Choice("lowrank", lowrank_seconds(shape, form.rank), most, form)


def refusal(game: Game, method: str) -> UnsupportedError:
    need = "the sweep needs a game of rank 0 or 1"
    if method == "lowrank":
        need = f"lowrank looks at 2^k corners of each box, and so stops at rank {MOST_PARAMETERS}"
    return UnsupportedError(
        f"{need}, but A + B has rank {rank(game)}, and no shift or scaling brings it that "
        "low; the method auto solves any game"
    )


def engine_for(game: Game, choice: Choice) -> Engine:
    if choice.form:
        return (SweepEngine if choice.engine == "sweep" else LowRankEngine)(choice.form)
    kind = TinyEngine if choice.engine == "minors" else VertexEngine
    return kind(game._A.numerators, game._B.numerators)
