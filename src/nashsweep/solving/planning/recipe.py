"""A plan as a checkpoint records it, so that resuming does not ask `auto` again."""

import hashlib
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from nashsweep.engines.protocol import Engine
from nashsweep.engines.vertices.minors import is_tiny
from nashsweep.errors import InputError
from nashsweep.exact.arrays import IntArray, integer_array
from nashsweep.exact.mixture import Mixture
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.leeway import Leeway, distance, has_rounded_floats, largest
from nashsweep.games.rank import LOW_RANK, lowest_rank_form
from nashsweep.messages import Option
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.noise import relative_error
from nashsweep.numerals.text import exact_text
from nashsweep.solving.planning.choice import MOST_PARAMETERS, Choice
from nashsweep.solving.planning.plan import Plan
from nashsweep.solving.reductions.chain import Chain
from nashsweep.solving.reductions.dominance import Dominated, Removal, pure_removals
from nashsweep.solving.reductions.low_rank_fit import nearby_game
from nashsweep.solving.reductions.nearby import Nearby, described
from nashsweep.solving.reductions.presolve import Duplicates, removals_of
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Recipe
from nashsweep.timing import no_limit


def recipe_of(game: Bimatrix, request: Request, plan: Plan, engine: Engine) -> Recipe:
    reductions, choice = plan
    near = reductions.step(Nearby)
    steps = {
        "game": _game_digest(game),
        "stand_in": near
        and {
            "tolerance": _tolerance_text(request),
            "payoffs": [_packed(near.game.A), _packed(near.game.B)],  # another BLAS fits another
            "meant": near.meant,
            "warning": near.warning,
        },
        "rows": reductions.classes[0],
        "columns": reductions.classes[1],
        "removals": [[player, strategy, *by] for player, strategy, by in removals_of(reductions)],
        "question": _question(request),
        "certified": request.certified,
        "engine": choice.engine,
        "most": choice.most,
    }
    return Recipe(engine.method, digest(engine.data), steps)


def resumed_plan(game: Bimatrix, request: Request, recipe: Recipe) -> tuple[Plan, Request]:
    """Raises InputError if the recipe is for another game or request."""
    if request.method not in ("auto", recipe.method):
        raise InputError(
            f"this checkpoint is of another method ({recipe.method!r}); it was left as it is"
        )
    recipe.check_question(_question(request))
    steps = recipe.steps or {}
    request = request._replace(certified=steps.get("certified", False))
    ways = (
        _recorded(game, request, recipe.steps) if recipe.steps else _guessed(game, request, recipe)
    )
    for plan, data in ways:
        if digest(data or plan.engine(request).data) == recipe.fingerprint:
            return plan, request
    raise InputError("this checkpoint is of another game; it was left as it is")


# With what version 1 took the fingerprint of, if not the engine.
_Way = tuple[Plan, Sequence[IntArray]]


def _recorded(game: Bimatrix, request: Request, steps: dict[str, Any]) -> Iterator[_Way]:
    if steps["game"] != _game_digest(game):
        return
    reductions = Chain(game)
    if record := steps["stand_in"]:
        if record["tolerance"] != _tolerance_text(request):
            how = (
                Option("tolerance", record["tolerance"]) if record["tolerance"] else "no tolerance"
            )
            text = "this checkpoint is of another game, a nearby one that {how} gives"
            raise InputError(text, code="checkpoint", how=how)
        other = Bimatrix(*(_unpacked(M, game.shape) for M in record["payoffs"]))
        near = Nearby(other, distance(game, other), record["meant"], record["warning"])
        reductions = reductions.then(near)
    removals = [
        Removal(player, strategy, Mixture(*map(tuple, by)))
        for player, strategy, *by in steps["removals"]
    ]
    dominated = Dominated(game.shape, removals)
    classes = (
        [[bisect_left(kept, strategy) for strategy in group] for group in steps[key]]
        for kept, key in zip(dominated.kept, ("rows", "columns"), strict=True)
    )
    reductions, most = reductions.then(dominated).then(Duplicates(*classes)), steps["most"]
    form = lowest_rank_form(reductions.game, most) if most else None
    yield Plan(reductions, Choice(steps["engine"], 0.0, most, form)), ()


def _guessed(game: Bimatrix, request: Request, recipe: Recipe) -> Iterator[_Way]:
    """Version 1 has only the fingerprint, so try each way in which its release made a plan."""
    for whole in chain([Chain(game)], map(Chain(game).then, _first_nearby(game, request))):
        if recipe.method == "vertices":
            if is_tiny(*game.shape):
                yield Plan(whole, Choice("minors")), ()
            dominated = Dominated(game.shape, list(pure_removals(whole.game, no_limit)))
            data = [*(M.numerators for M in whole.game), *(np.array([k]) for k in dominated.kept)]
            yield Plan(whole.then(dominated), Choice("vertices")), data
        elif recipe.method in ("sweep", "lowrank"):
            for most in (LOW_RANK, *range(1, LOW_RANK), MOST_PARAMETERS):
                form = lowest_rank_form(whole.game, most)
                if form and (form.rank <= 1 or recipe.method == "lowrank"):
                    yield Plan(whole, Choice(recipe.method, 0.0, most, form)), ()


def _first_nearby(game: Bimatrix, request: Request) -> Iterator[Nearby]:
    """With one allowance for all payoffs."""
    allowed = request.tolerance
    if allowed is None and has_rounded_floats(game):
        precision = max(game.A.precision, game.B.precision)
        allowed = Fraction(relative_error(precision)) * largest(game.A, game.B)
    if allowed and (fit := nearby_game(Leeway(game, allowed))):
        yield described(game, fit, False, "the nearby game with which this checkpoint began")


def _question(request: Request) -> str:
    if request.weights:
        first, second = map(exact_text, request.weights)
        return f"solve, for the best with weights {first} and {second}"
    if request.only:
        return f"solve --only {request.only}"
    return "subsets" if request.whole_sets else "solve"


def _tolerance_text(request: Request) -> str | None:
    return None if request.tolerance is None else exact_text(request.tolerance)


def _packed(matrix: RationalMatrix) -> str:
    return " ".join(map(hex, [matrix.denominator, *matrix.numerators.ravel().tolist()]))


def _unpacked(text: str, shape: tuple[int, int]) -> RationalMatrix:
    denominator, *numerators = (int(word, 16) for word in text.split())
    return RationalMatrix(integer_array(numerators, shape), denominator)


def _game_digest(game: Bimatrix) -> str:
    denominators = integer_array([game.A.denominator, game.B.denominator], (1, 2))
    return digest([game.A.numerators, game.B.numerators, denominators])


def digest(arrays: Iterable[IntArray]) -> str:
    hashed = hashlib.sha256()
    for array in arrays:
        for row in array.tolist():
            hashed.update(" ".join(map(hex, row)).encode() + b"\n")
        hashed.update(b"\n")
    return hashed.hexdigest()
