"""All equilibria for every value of a parameter."""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from inspect import signature
from math import inf
from typing import Any

from nashsweep.answers.answer import Facts
from nashsweep.answers.grouping import nash_subsets
from nashsweep.answers.regimes import Regimes
from nashsweep.errors import InputError
from nashsweep.formats.reading import Reading, read_varying
from nashsweep.games.game import Game
from nashsweep.games.noise import tell_noise
from nashsweep.games.varying import Varying, varying
from nashsweep.numerals.entries import listed, meant_number
from nashsweep.numerals.roots import Real, Root
from nashsweep.numerals.spans import Span
from nashsweep.solving.runs.question import Progress, RunOptions
from nashsweep.tuning import TUNING

Over = tuple[str, Real, Real]
_INFINITE = ("inf", "infinity", "oo", "∞")


def vary(
    A: Any,
    B: Any = None,
    *,
    over: Sequence[Any],
    values: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Regimes:
    """Every extreme equilibrium as formulas, for each value of a parameter, with exact thresholds.

    Give two matrices whose payoffs may be strings such as "(v-c)/2" or SymPy expressions, or a
    `Tree`, or the path of a file. `over` is the parameter's name and the ends of its range, which
    may be infinite: ("c", 0, "inf"). `values` gives each other symbol a number. After `timeout`
    seconds the answer covers only the start of the range, and `complete` is false.

    The other options are those of `Game`, or for a file those of `read_tree`.
    """
    limits, checked = RunOptions(timeout=timeout, progress=progress), checked_range(over)
    is_file = isinstance(A, str | os.PathLike)
    known = Reading._fields if is_file else signature(Game).parameters
    for name in options.keys() - set(known):
        raise TypeError(
            f"vary() takes no keyword {name!r} for {'a file' if is_file else 'this game'}"
        )
    if is_file:
        game = read_varying(A, B, parameter=checked[0], values=values, **options)
    else:
        game = varying(A, B, checked[0], values, **options)
    return regimes_of(game, checked, limits)


def checked_range(over: Any) -> Over:
    parts = listed(over)
    if parts is None or len(parts) != 3:
        raise InputError('over must be the parameter and the ends of its range, as in ("t", 0, 1)')
    name, low, high = str(parts[0]).strip(), _end(parts[1], -inf), _end(parts[2], inf)
    if low > high or low == inf or high == -inf:
        raise InputError(f"the range of {name} is empty: it goes from {parts[1]} to {parts[2]}")
    return "λ" if name == "lambda" else name, low, high  # the word is not valid Python


def _end(value: Any, default: float) -> Real:
    if isinstance(value, Root):
        return value
    word = str(value).strip().lower().replace("−", "-") if not isinstance(value, int) else ""
    if value is None or word.lstrip("+-") in _INFINITE:
        return default if value is None else -inf if word[0] == "-" else inf
    return meant_number(value, "an end of the range")


def regimes_of(
    game: Varying, over: Over, limits: RunOptions, keep: Callable[[Regimes], object] | None = None
) -> Regimes:
    """After Ctrl-C, `keep` gets the part that is done."""
    from nashsweep.games.varying_form import VaryingForm  # late: other questions need none of it
    from nashsweep.solving.planning.varying import VaryingPlan

    def check_time(work: int = 0) -> None:
        if limits.progress:
            limits.progress(plan.share, plan.found)
        if TUNING.clock() > limits.deadline:
            raise TimeoutError

    def answer(note: str, is_searched: bool) -> Regimes:
        # What was found still has to be put in order, which takes a share of the search's time.
        limits.deadline += max((limits.timeout or 0) / 5, TUNING.assembly_seconds)
        regimes, complete = [], False
        with suppress(TimeoutError):
            for regime in plan.regimes(check_time):
                regimes.append(regime)  # one by one, so that a stop keeps them
            complete = is_searched
        notes = (*[note] * (not complete), *game.notes)
        facts = Facts(form.names, "search", complete, notes, game.noise)
        return Regimes(regimes, facts, over, plan.poles, nash_subsets)

    tell_noise(game.noise, limits.tell)
    form = VaryingForm(game)
    plan = VaryingPlan(form, over[0], Span.closed(*over[1:]))
    try:
        plan.search(check_time)
    except TimeoutError:
        return answer(limits.stop_note, False)
    except KeyboardInterrupt:
        if keep:
            limits.deadline = TUNING.clock()
            keep(answer("Interrupted.", False))
        raise
    return answer(limits.stop_note, True)
