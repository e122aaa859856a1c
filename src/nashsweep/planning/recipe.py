"""A plan as a checkpoint records it, so that resuming does not ask `auto` again."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

from nashsweep.engines.vertices.minors import is_tiny
from nashsweep.errors import InputError
from nashsweep.exact.arrays import IntArray, integer_array
from nashsweep.exact.mixture import Mixture
from nashsweep.model.game import Game
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import exact_text
from nashsweep.planning.choice import MOST_PARAMETERS, Choice, Request
from nashsweep.planning.plan import Plan, Route, plan_along
from nashsweep.planning.stand_in import StandIn, described
from nashsweep.structure.dominance import Removal, pure_removals, remaining
from nashsweep.structure.leeway import Leeway, distance, has_rounded_floats, largest, relative_error
from nashsweep.structure.nearby import nearby_game
from nashsweep.structure.rank import LOW_RANK, lowest_rank_form
from nashsweep.structure.smaller import Smaller
from nashsweep.timing import no_limit


class Recipe(NamedTuple):
    method: str
    fingerprint: str  # of all that the engine's pieces and results depend on
    steps: dict[str, Any] | None  # how to come from the game to that engine; version 1 has none


def recipe_of(game: Game, request: Request, plan: Plan) -> Recipe:
    assert plan.route
    (smaller, choice), near = plan.route, plan.stand_in
    steps = {
        "game": _game_digest(game),
        "stand_in": near
        and {
            "tolerance": _tolerance_text(request),
            "payoffs": [_packed(near.game._A), _packed(near.game._B)],  # another BLAS fits another
            "meant": near.meant,
            "warning": near.warning,
        },
        "rows": smaller.rows,
        "columns": smaller.columns,
        "removals": [[player, strategy, *by] for player, strategy, by in smaller.removals],
        "question": _question(request),
        "certified": request.certified,
        "engine": choice.engine,
        "most": choice.most,
    }
    return Recipe(plan.engine.method, _digest(plan.engine.data), steps)


def resumed_plan(game: Game, request: Request, recipe: Recipe) -> Plan:
    """Raises InputError if the recipe is for another game or request."""
    if request.method not in ("auto", recipe.method):
        raise InputError(
            f"this checkpoint is of another method ({recipe.method!r}); it was left as it is"
        )
    steps = recipe.steps or {}
    if (question := steps.get("question", "solve")) != _question(request):
        raise InputError(f"this checkpoint is of the command {question}; it was left as it is")
    request = request._replace(certified=steps.get("certified", False))
    ways = (
        _recorded(game, request, recipe.steps) if recipe.steps else _guessed(game, request, recipe)
    )
    for near, route, data in ways:
        plan = plan_along(game, request, near, route)
        if _digest(data or plan.engine.data) == recipe.fingerprint:
            return plan
    raise InputError("this checkpoint is of another game; it was left as it is")


_Way = tuple[StandIn | None, Route, Sequence[IntArray]]


def _recorded(game: Game, request: Request, steps: dict[str, Any]) -> Iterator[_Way]:
    if steps["game"] != _game_digest(game):
        return
    near = None
    if record := steps["stand_in"]:
        if record["tolerance"] != _tolerance_text(request):
            how = f"--tolerance {record['tolerance']}" if record["tolerance"] else "no tolerance"
            raise InputError(f"this checkpoint is of another game, a nearby one that {how} gives")
        other = game._with_payoffs(*(_unpacked(M, game.shape) for M in record["payoffs"]))
        near = StandIn(other, distance(game, other), record["meant"], record["warning"])
    removals = [
        Removal(player, strategy, Mixture(*map(tuple, by)))
        for player, strategy, *by in steps["removals"]
    ]
    smaller = Smaller.of(near.game if near else game, steps["rows"], steps["columns"], removals)
    most = steps["most"]
    form = lowest_rank_form(smaller.game, most) if most else None
    yield near, Route(smaller, Choice(steps["engine"], 0.0, most, form)), ()


def _guessed(game: Game, request: Request, recipe: Recipe) -> Iterator[_Way]:
    """Version 1 has only the fingerprint, so try each way in which its release made a plan."""
    for near in chain([None], _first_stand_in(game, request)):
        solved = near.game if near else game
        A, B, whole = solved._A.numerators, solved._B.numerators, Smaller.unmerged(solved)
        if recipe.method == "vertices":
            if is_tiny(*game.shape):
                yield near, Route(whole, Choice("minors")), ()
            removals = list(pure_removals(A, B, no_limit))
            rows, columns = remaining(game.shape, removals)
            route = Route(Smaller.unmerged(solved, removals), Choice("vertices"))
            yield near, route, (A, B, rows[None], columns[None])
        elif recipe.method in ("sweep", "lowrank"):
            for most in (LOW_RANK, *range(1, LOW_RANK), MOST_PARAMETERS):
                form = lowest_rank_form(solved, most)
                if form and (form.rank <= 1 or recipe.method == "lowrank"):
                    yield near, Route(whole, Choice(recipe.method, 0.0, most, form)), ()


def _first_stand_in(game: Game, request: Request) -> Iterator[StandIn]:
    """With one allowance for all payoffs."""
    allowed = request.tolerance
    if allowed is None and has_rounded_floats(game):
        precision = max(game._A.precision, game._B.precision)
        allowed = Fraction(relative_error(precision)) * largest(game._A, game._B)
    if allowed and (fit := nearby_game(Leeway(game, allowed))):
        yield described(game, fit, False, "the nearby game with which this checkpoint began")


def _question(request: Request) -> str:
    if request.weights:
        return "solve, for the best with weights {} and {}".format(
            *map(exact_text, request.weights)
        )
    return (
        f"solve --only {request.only}"
        if request.only
        else "subsets"
        if request.whole_sets
        else "solve"
    )


def _tolerance_text(request: Request) -> str | None:
    return None if request.tolerance is None else exact_text(request.tolerance)


def _packed(matrix: RationalMatrix) -> str:
    return " ".join(map(hex, [matrix.denominator, *matrix.numerators.ravel().tolist()]))


def _unpacked(text: str, shape: tuple[int, int]) -> RationalMatrix:
    denominator, *numerators = (int(word, 16) for word in text.split())
    return RationalMatrix(integer_array(numerators, shape), denominator)


def _game_digest(game: Game) -> str:
    denominators = integer_array([game._A.denominator, game._B.denominator], (1, 2))
    return _digest([game._A.numerators, game._B.numerators, denominators])


def _digest(arrays: Iterable[IntArray]) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        for row in array.tolist():
            digest.update(" ".join(map(hex, row)).encode() + b"\n")
        digest.update(b"\n")
    return digest.hexdigest()
