"""The functions that list equilibria."""

from collections.abc import Iterable, Iterator
from operator import le
from typing import Any

from nashsweep.answers.answer import Answer
from nashsweep.answers.solution import (
    Equilibrium,
    Profile,
    Solution,
    extreme_equilibrium,
    game_of,
    pair_of,
)
from nashsweep.answers.subsets import Subsets
from nashsweep.engines.paths.ends import still_holds
from nashsweep.errors import InputError, warn
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.files import PathLike
from nashsweep.games.display import NOT_PROVED_BEST, counted
from nashsweep.games.game import Game, MatrixLike, Number, as_game, meant_twin, noise_of, payoffs_of
from nashsweep.games.labelled import by_labels
from nashsweep.games.noise import without_noise
from nashsweep.numerals.entries import exact_vector, listed
from nashsweep.questions.asking import NO_EQUILIBRIUM, checked_request
from nashsweep.questions.table_questions import EquilibriaQuestion, SubsetsQuestion
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Progress, RunOptions
from nashsweep.solving.runs.run import Run, ask
from nashsweep.timing import Stop


def solve(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    only: str | None = None,
    limit: int | None = None,
    timeout: float | None = None,
    tolerance: Number | None = None,
    certificate: PathLike | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
    progress: Progress | None = None,
) -> Solution:
    """List every extreme Nash equilibrium of a game, exactly.

    Give a game, two payoff matrices, or one matrix for a zero-sum game. After `limit` equilibria
    or `timeout` seconds the run stops, and `complete` is false. A `tolerance` lets each payoff
    move that far to restore ties or lower the rank, which `perturbation` then records.
    `progress` is called often with a rough share of the work done and the number found.

    `only` is "pure", "symmetric" or "perfect". With it, `complete` means that every equilibrium
    of that kind is listed.

    `certificate` is a file to write the proof to, for `verify`. `checkpoint` is a file in which
    progress is saved, and from which the same call resumes. The work is shared among `workers`
    processes, or given to a `concurrent.futures.Executor` or a Dask client.
    """
    options = RunOptions(limit, timeout, progress, checkpoint, workers, executor)
    request = checked_request(method, tolerance, only)
    return ask(EquilibriaQuestion(as_game(A, B), request, certificate), options)


def equilibria(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    only: str | None = None,
    tolerance: Number | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
) -> Iterator[Equilibrium]:
    """The equilibria of `solve`, one at a time in the order in which they are found."""
    options = RunOptions(checkpoint=checkpoint, workers=workers, executor=executor)
    question = EquilibriaQuestion(as_game(A, B), checked_request(method, tolerance, only))
    question.keeps_items = False
    return Run(question, options).stream()


def subsets(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    limit: int | None = None,
    timeout: float | None = None,
    tolerance: Number | None = None,
    certificate: PathLike | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
    progress: Progress | None = None,
) -> Subsets:
    """Describe all equilibria by the maximal Nash subsets, without listing their vertices.

    The options are those of `solve`, but for `only`. `limit` counts subsets.
    """
    options = RunOptions(limit, timeout, progress, checkpoint, workers, executor)
    request = checked_request(method, tolerance)
    return ask(SubsetsQuestion(as_game(A, B), request, certificate), options)


def best(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    weights: Iterable[Number] = (1, 1),
    method: str = "auto",
    timeout: float | None = None,
    tolerance: Number | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
) -> Equilibrium:
    """An extreme equilibrium with the largest weighted sum of the two payoffs, of all equilibria.

    If time runs out, this warns and gives the best so far, or raises NashsweepError without any.
    """
    options = RunOptions(None, timeout, None, checkpoint, workers, executor)
    game = as_game(A, B)
    weights = by_labels(weights, "weights", game.player_names)
    request = checked_request(method, tolerance, weights=() if weights is None else weights)
    found, stop_note = _single(game, request, options)
    if stop_note:
        warn(f"{stop_note} {NOT_PROVED_BEST}")
    return found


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
    It raises NashsweepError if none is found within `timeout` seconds.
    """
    options, game = RunOptions(timeout=timeout), as_game(A, B)
    guess = None if start is None else _checked_start(start, game)
    earlier = game_of(start) if isinstance(start, Equilibrium) else None
    if guess and earlier and still_holds(guess, earlier, payoffs_of(meant_twin(game))):
        found = extreme_equilibrium(guess, payoffs_of(game := without_noise(game)))
        found.perturbation = noise_of(game)
        return found
    return _single(game, Request(one=True, start=guess), options)[0]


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


def _single(game: Game, request: Request, options: RunOptions) -> tuple[Equilibrium, str]:
    run = Run(EquilibriaQuestion(game, request), options)
    run.finish()
    for equilibrium in run.answer():
        return equilibrium, run.report.stop_note
    raise Stop(f"{run.report.stop_note} {NO_EQUILIBRIUM}")
