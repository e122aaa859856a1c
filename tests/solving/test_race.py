"""What a race must keep: the finds before a stop, the caller's thread, and no thread after it."""

import threading
from itertools import islice

import games
import numpy as np
import pytest

import nashsweep
from nashsweep import Game
from nashsweep.catalog import trees
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.engines.search.guided import Guided
from nashsweep.questions.solve import EquilibriaQuestion
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import Run

NARROW = Game(*np.random.default_rng(0).integers(-1, 2, (2, 4, 24)))


def test_a_step_that_is_cut_short_in_a_race_gives_its_finds(ticking, monkeypatch):
    tree, take = trees.cheap_talk(3, 4), Guided._take_leaf
    whole = {repr(each.behaviour) for each in nashsweep.outcomes(tree, timeout=10**6)}

    def slowly(guided):
        for _ in range(10**4):
            ticking()
        return take(guided)

    monkeypatch.setattr(Guided, "_take_leaf", slowly)
    found = nashsweep.outcomes(tree, timeout=350)
    assert found and not found.complete and {repr(each.behaviour) for each in found} < whole


def test_progress_is_told_in_the_callers_thread(tune):
    tune(head_start_work=0)
    game, threads = Game(*games.of_rank(2, 2, spread=99, shape=(22, 22))), set()
    nashsweep.solve(game, progress=lambda *_: threads.add(threading.current_thread()))
    assert threads == {threading.current_thread()}


def test_a_stream_that_is_dropped_leaves_no_thread(tune):
    tune(trial_work=0)
    before, stream = threading.active_count(), nashsweep.equilibria(NARROW)
    assert nashsweep.check(NARROW, *next(stream))
    del stream
    assert threading.active_count() <= before


def test_an_interrupt_keeps_the_finds_that_a_trial_held_back(monkeypatch):
    steps, before = SearchEngine._found, threading.active_count()

    def first_few(engine, *given):
        yield from islice(steps(engine, *given), 3)
        raise KeyboardInterrupt

    monkeypatch.setattr(SearchEngine, "_found", first_few)
    run = Run(EquilibriaQuestion(NARROW, Request()), RunOptions(limit=10**6))
    with pytest.raises(KeyboardInterrupt):
        run.finish()
    found = run.answer()
    assert len(found) >= 3 and not found.complete and threading.active_count() <= before
