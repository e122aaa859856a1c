"""The sizes and times at which the work goes another way. None changes which equilibria are found.

Code reads `TUNING` when it runs, so that a test can send a small game down any path with `tuned`.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any


@dataclass(slots=True)
class Tuning:
    clock: Callable[[], float] = time.monotonic
    loading_seconds: float = 0.5  # of work without a kernel, after which it is loaded

    presolve: bool = True
    tiny_bases: int = 500  # with no more, all vertices come at once by Cramer's rule
    lifting_size: int = 64  # from here on, refining a floating-point inverse beats FLINT

    small_search: int = 20  # strategies of both players; one step, which may never load the kernel
    step_work: int = 200_000_000  # cells of a dictionary, at about a nanosecond each
    pause_work: int = 20_000_000  # the same, between two looks at the clock
    stack_bytes: int = 2**26
    wide_face: int = 24  # strategies; from here on, floats guess a face's middle and its ends
    limb_cells: int = 2**26  # longer payoffs than fit in so many are left to exact pivots
    hopeless_share: float = 1e-4  # after a first step that does less, Lemke–Howson paths go first
    dead_ends_in_piece: int = 300  # of the search by levels, before it splits the piece in two

    guided_cells: int = 400  # a smaller sweep is done before floating point would pay
    stored_cells: int = 1000  # past this, solving on the support beats updating every entry
    bounded_support: int = 8  # past this, a rigorous bound deals with the strategies outside it
    travel_cells: int = 5000  # past this, a program in floats moves by following its cells
    large_cells: int = 400_000  # one such LP pays for loading the kernels, and for 32-bit floats
    updated_cells: int = 25_000  # a table of floats with no more is updated at each pivot
    tied_prices: int = 32  # with more, a program in floats is perturbed at its start
    fewest_exchanges: int = 16  # that wait before a larger one is updated
    stretches_in_a_step: int = 32
    stretches_before_kernel: int = 16  # at the start, and after a tie has stopped the kernel
    segments_in_a_batch: int = 128

    batch_cells: int = 250_000  # of all the tableaux in a batch, which should stay in the cache
    seeded_vertices: float = 1e6  # past this, Lemke–Howson paths supply the first equilibria

    small_paths: int = 12  # strategies of both players; with no more, exact paths beat floats
    paths_first_work: int = 20_000  # for one equilibrium, before the presolve gets a turn
    head_start_work: int = 250_000  # of the favourite, before its rival's first turn
    trial_work: int = 3_000_000  # of each, before a run must settle on one engine
    measured_seconds: float = 10  # before the pace is judged
    most_threads: int = 6  # with more, they would mostly wait for Python's lock
    work_before_threads: int = 150_000
    task_seconds: float = 0.4
    start_ups: int = 8  # a task lasts at least this many times its first step, which has the set-up
    connect_seconds: float = 5  # for a cluster's scheduler to answer
    join_seconds: float = 30  # for a worker to join it
    silent_seconds: float = 60  # without an answer from the scheduler, before it counts as lost
    quiet_seconds: float = 3  # without a worker, before the user is told
    ask_seconds: float = 0.5  # between two counts of the workers

    sample_points: int = 8192  # that are tried before Z3 is asked about several symbols
    covered_symbols: int = 3  # with no more, a cylindrical covering goes before Z3
    existence_work: int = 200_000  # in Z3's own count, before it leaves a case undecided
    tidying_work: int = 100_000  # the same, before a condition or a boundary is just kept

    correlated_pivots: int = 700  # before gradient steps guess which inequalities bind
    ranges_seconds: float = 20  # for the ranges in a tree's table, unless there is a time limit
    belief_work: int = 8_000_000  # for beliefs' ranges; an outcome gets a quarter of what is left
    nodes_at_a_value: int = 24  # of a parameter, before the whole game is searched there
    comparison_seconds: float = 2  # for the best Nash equilibrium, beside another kind of answer
    assembly_seconds: float = 1  # past a time limit, to turn what was found into an answer
    index_seconds: float = 60  # for one component, unless there is a time limit
    stability_supports: int = 20_000  # copositivity is hard, and so many systems take some seconds


TUNING = Tuning()


@contextmanager
def tuned(**values: Any) -> Iterator[None]:
    before = {name: getattr(TUNING, name) for name in values}
    try:
        for name, value in values.items():
            setattr(TUNING, name, value)
        yield
    finally:
        for name, value in before.items():
            setattr(TUNING, name, value)
