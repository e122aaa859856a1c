from concurrent.futures import ThreadPoolExecutor
from threading import Barrier, Event

import numpy as np
import pytest

from nashsweep.exact.programs import new_solver, run
from nashsweep.timing import no_limit


def program():
    """The least sum of 20 variables with Mx ≥ 1, and its value."""
    solver, places = new_solver(solver="simplex"), np.arange(20, dtype=np.int32)
    solver.addVars(20, np.zeros(20), np.full(20, np.inf))
    solver.changeColsCost(20, places, np.ones(20))
    for line in np.eye(20) + 1:
        solver.addRow(1, np.inf, 20, places, line)
    return solver, pytest.approx(20 / 21)


def test_two_threads_solve_at_the_same_time():
    both, met = Barrier(2), Event()

    def meet(_):
        if not met.is_set():
            both.wait(30)
            met.set()

    def solves(_):
        solver, value = program()
        solver.cbSimplexInterrupt += meet
        run(solver, no_limit)
        return solver.getObjectiveValue() == value

    with ThreadPoolExecutor(2) as pool:
        assert all(pool.map(solves, range(2))) and met.is_set()


def test_a_time_limit_stops_the_solver():
    (solver, _), cancelled = program(), Event()
    cancel, solver.cancelSolve = solver.cancelSolve, lambda: (cancel(), cancelled.set())
    solver.cbSimplexInterrupt += lambda _: cancelled.wait(30)

    def check_time(work):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        run(solver, check_time)
    assert solver.getModelStatus().name == "kInterrupt"
