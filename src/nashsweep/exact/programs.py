"""Linear programs in floats, solved by HiGHS. They only guess.

A face is given as in `matrix_faces`.
"""

from collections.abc import Sequence
from threading import Event, Thread
from typing import Any

import numpy as np

from nashsweep.exact.arrays import FloatArray, IntArray, bits, integer_array, to_floats
from nashsweep.exact.numbers import Integer
from nashsweep.timing import CheckTime

_QUICK_ENTRIES = 50_000  # a program with no more is solved before the time need be checked


def new_solver(**options: Any) -> Any:
    import highspy  # late: few games need it

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in {"output_flag": False, "presolve": "off", **options}.items():
        solver.setOptionValue(name, value)
    return solver


def run(solver: Any, check_time: CheckTime) -> None:
    """In a thread of our own, since highspy's `startSolve` allows one at a time in a process.

    A solver that was stopped must not be used again.
    """
    if not solver.HandleUserInterrupt:
        solver.HandleUserInterrupt = True
    done = Event()  # Ctrl-C within `Thread.join` would make the thread seem to have ended

    def solve() -> None:
        try:
            solver.run()
        finally:
            done.set()

    Thread(target=solve, daemon=True).start()
    try:
        while not done.wait(0.02):
            check_time(0)
    except BaseException:
        solver.cancelSolve()
        done.wait()
        raise


def run_watched(solver: Any, check_time: CheckTime) -> None:
    check_time(1000 + (entries := solver.getNumNz()))
    if entries > _QUICK_ENTRIES:
        run(solver, check_time)
    else:
        solver.run()


def middle(regrets: IntArray, tight: Sequence[int], check_time: CheckTime) -> list[float]:
    """The weights whose least weight or regret is largest. They depend on the arguments alone."""
    lines, _, equal = _lines(regrets, tight)
    # Each weight is its variable plus the last, which is the margin.
    margins = lines.sum(axis=1) - ~equal
    costs = np.append(np.zeros(len(regrets)), -1.0)
    found = _solved(np.column_stack([lines, margins]), equal, costs, check_time).getSolution()
    *weights, margin = found.col_value
    return [weight + margin if found.value_valid else 0.0 for weight in weights]


def best_basis(
    regrets: IntArray, tight: Sequence[int], values: Sequence[Integer], check_time: CheckTime
) -> tuple[list[int], list[int]]:
    """The rows that are used, and the columns that bind, where the values' product is largest."""
    (lines, columns, equal), costs = _lines(regrets, tight), integer_array(values)
    solver = _solved(lines, equal, -to_floats(costs, bits(costs)), check_time)
    basic = set(solver.getBasicVariables()[1].tolist())  # line k is −1 − k
    binding = [j for line, j in enumerate(columns, 1) if -1 - line not in basic]
    return sorted(i for i in basic if i >= 0), binding


def _lines(regrets: IntArray, tight: Sequence[int]) -> tuple[FloatArray, list[int], IntArray]:
    """The sum of the weights, and the regrets that can bind; their columns; which are equations."""
    equal = np.isin(np.arange(regrets.shape[1]), tight)
    columns = np.flatnonzero((regrets < 0).any(axis=0))
    lines = to_floats(regrets[:, columns].T, bits(regrets))
    lines /= np.maximum(np.abs(lines).max(axis=1, keepdims=True), 1e-300)
    return (
        np.vstack([np.ones(len(regrets)), lines]),
        columns.tolist(),
        np.append(True, equal[columns]),
    )


def _solved(lines: FloatArray, equal: IntArray, costs: FloatArray, check_time: CheckTime) -> Any:
    solver, count = new_solver(solver="simplex"), len(costs)
    solver.addVars(count, np.zeros(count), np.full(count, np.inf))
    solver.changeColsCost(count, np.arange(count, dtype=np.int32), costs)
    lower, (line, place) = np.eye(1, len(lines))[0], np.nonzero(lines)
    starts = np.searchsorted(line, np.arange(len(lines))).astype(np.int32)
    entries = len(line), starts, place.astype(np.int32), lines[line, place]
    solver.addRows(len(lines), lower, np.where(equal, lower, np.inf), *entries)
    run_watched(solver, check_time)
    return solver
