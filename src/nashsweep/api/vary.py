"""All equilibria for every value of a parameter."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import inf
from typing import Any

from nashsweep.errors import InputError
from nashsweep.formats.reading import read_varying
from nashsweep.model.answer import Facts
from nashsweep.model.regimes import Regime, Regimes
from nashsweep.model.varying import Varying, varying
from nashsweep.numerals.entries import exact_number, listed
from nashsweep.numerals.roots import Real
from nashsweep.numerals.spans import Span
from nashsweep.runs.question import Progress, RunOptions
from nashsweep.structure.subsets import nash_subsets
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
    if isinstance(A, str | os.PathLike):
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
    word = str(value).strip().lower().replace("−", "-") if not isinstance(value, int) else ""
    if value is None or word.lstrip("+-") in _INFINITE:
        return default if value is None else -inf if word[0] == "-" else inf
    return exact_number(value, "an end of the range")


def regimes_of(game: Varying, over: Over, limits: RunOptions) -> Regimes:
    from nashsweep.model.varying_form import VaryingForm  # late: other questions need none of it
    from nashsweep.planning.varying import VaryingPlan

    def check_time(work: int = 0) -> None:
        if limits.progress:
            limits.progress(plan.share, plan.found)
        if TUNING.clock() > limits.deadline:
            raise TimeoutError

    form, regimes, finished = VaryingForm(game), list[Regime](), 0
    plan = VaryingPlan(form, over[0], Span.closed(*over[1:]))
    with suppress(TimeoutError):
        plan.search(check_time)
        finished += 1
    # What was found still has to be put in order, which seldom takes a tenth of the time.
    limits.deadline += max((limits.timeout or 0) / 5, TUNING.assembly_seconds)
    with suppress(TimeoutError):
        for regime in plan.regimes(check_time):
            regimes.append(regime)  # one by one, so that a stop keeps them
        finished += 1
    notes = (
        ()
        if finished == 2
        else (f"Stopped at the time limit of {float(limits.timeout or 0):g} s.",)
    )
    facts = Facts(form.names, "search", not notes, notes, None)
    return Regimes(regimes, facts, over, plan.poles, nash_subsets)
