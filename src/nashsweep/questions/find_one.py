"""Any one equilibrium of a table."""

from collections.abc import Iterable
from operator import le
from typing import Any

from nashsweep.answers.answer import Answer
from nashsweep.answers.solution import Equilibrium, Profile, extreme_equilibrium, game_of, pair_of
from nashsweep.engines.paths.ends import still_holds
from nashsweep.engines.paths.proved import only_equilibrium
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.games.display import counted
from nashsweep.games.game import Game, MatrixLike, Number, as_game, meant_twin, noise_of, payoffs_of
from nashsweep.games.labelled import by_labels
from nashsweep.games.noise import without_noise
from nashsweep.numerals.entries import exact_vector, listed
from nashsweep.questions.solve import SingleQuestion
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import ask


def find_one(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    start: Profile | Iterable[Iterable[Number]] | None = None,
    timeout: float | None = None,
) -> Equilibrium:
    """One extreme equilibrium, exactly, and in a large game far sooner than all of them.

    `start` is a guess: an earlier answer, or two lists of probabilities. If the game has grown
    since, its new rows and columns must be the last. A bad guess only costs a little time.
    It raises NashsweepError if none is found within `timeout` seconds. In a game of floats, the
    fractions may be worked out only when they are read; `to_numpy` does not need them.
    """
    options, game = RunOptions(timeout=timeout), as_game(A, B)
    guess = None if start is None else _checked_start(start, game)
    pair = only_equilibrium(payoffs_of(game), guess)
    pair = pair if pair and meant_twin(game) is game else None
    earlier = game_of(start) if isinstance(start, Equilibrium) else None
    # The start itself is better than its equal, since its fractions may be known.
    if guess and earlier and (not pair or _supports(pair) == _supports(guess)):
        pair = guess if still_holds(guess, earlier, payoffs_of(meant_twin(game))) else pair
    if pair:
        found = extreme_equilibrium(pair, payoffs_of(game := without_noise(game)))
        found.perturbation = noise_of(game)
        return found
    return ask(SingleQuestion(game, Request(one=True, start=guess, lazy=True)), options)[0]


def _supports(pair: Pair) -> list[tuple[int, ...]]:
    return [each.support for each in pair]


def _checked_start(start: Any, game: Game) -> Pair:
    shape = game.shape
    if isinstance(start, Profile) and all(map(le, map(len, start.to_numpy()), shape)):
        return pair_of(start)
    strategies = None if isinstance(start, Answer) else listed(start)
    if strategies is None or len(strategies) != 2:
        raise InputError("start must be one equilibrium, or two lists of probabilities, x and y")
    sides = zip(strategies, (game.row_names, game.column_names), strict=True)
    ordered = (by_labels(own, "start", names, missing=0) for own, names in sides)
    x, y = map(_guessed_strategy, ordered, ("x", "y"), shape, ("row", "column"))
    return x, y


def _guessed_strategy(values: Any, letter: str, size: int, what: str) -> Mixture:
    """Another solver's rounding errors are welcome in a guess."""
    vector = exact_vector(values, name := f"start's {letter}")
    weights, floats = vector.numerators[:, 0].tolist(), vector.floats
    if len(weights) > size:
        raise InputError(
            f"{name} has {len(weights)} probabilities, but the game has {counted(size, what)}"
        )
    if floats.min() < -1e-6 or abs(floats.sum() - 1) > 0.01:
        raise InputError(f"{name} must be probabilities: none negative, and with a sum of 1")
    return Mixture.of((i, weight) for i, weight in enumerate(weights) if floats[i, 0] > 1e-12)
