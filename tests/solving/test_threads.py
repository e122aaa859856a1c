"""Threads change nothing but the time."""

import threading

import games
import pytest

import nashsweep
from nashsweep import catalog
from nashsweep.catalog import trees
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.solving.runs import threads
from nashsweep.timing import Stop


@pytest.fixture
def stepping(tune, monkeypatch):
    """The threads that did steps of a search, which starts three of them at once."""
    tune(work_before_threads=0, step_work=20_000, small_search=0)
    seen, steps, before = set(), SearchEngine.steps, threading.active_count()
    monkeypatch.setattr("loky.cpu_count", lambda: 3)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.setattr(
        SearchEngine, "steps", lambda *task: seen.add(threading.get_ident()) or steps(*task)
    )
    yield seen
    assert threading.active_count() <= before


@pytest.mark.parametrize("spread", [2, 1000])
def test_a_stream_keeps_its_order(stepping, spread):
    game = nashsweep.Game(*games.general(3, spread=spread, shape=(11, 12)))
    alone = list(nashsweep.equilibria(game, method="search", workers=1))
    assert len(stepping) == 1
    assert list(nashsweep.equilibria(game, method="search")) == alone and len(stepping) > 1


def test_a_race_and_its_certificate_are_the_same(stepping, tmp_path):
    tree, paths = trees.first_price(4, 8), [tmp_path / "one", tmp_path / "all"]
    for path, workers in zip(paths, (1, None), strict=True):
        nashsweep.outcomes(tree, certificate=path, workers=workers)
    assert paths[0].read_bytes() == paths[1].read_bytes() and nashsweep.verify(tree, paths[1])


def test_a_stop_keeps_what_was_found_and_ends_the_threads(stepping):
    game = catalog.covariant(16)
    whole = list(nashsweep.solve(game, method="search"))

    def progress(done, found):
        if found > 2:
            raise Stop("Enough.")

    part = nashsweep.solve(game, method="search", progress=progress)
    assert not part.complete and 2 < len(part) == len(set(part)) and set(part) <= set(whole)


def test_a_failure_in_a_thread_reaches_the_caller(stepping, monkeypatch):
    steps, caller = SearchEngine.steps, threading.get_ident()

    def failing(*task):
        if threading.get_ident() != caller:
            raise MemoryError
        return steps(*task)

    monkeypatch.setattr(SearchEngine, "steps", failing)
    with pytest.raises(MemoryError):
        nashsweep.solve(catalog.covariant(16), method="search")


@pytest.mark.parametrize(("asked", "count"), [("1", 1), ("2,1", 2), ("64", 3), ("", 3)])
def test_the_environment_limits_the_threads(stepping, monkeypatch, asked, count):
    monkeypatch.setenv("OMP_NUM_THREADS", asked)
    assert threads.thread_count() == count
