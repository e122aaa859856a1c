"""A limit holds in every phase. The clock here moves only when it is read, so no test is timed."""

import errno
import sys

import numpy as np
import pytest
from conftest import TRADE

import nashsweep
from nashsweep import Game, catalog
from nashsweep.answers.outcomes import leaf_of
from nashsweep.catalog import trees
from nashsweep.engines.search.guided import Guided
from nashsweep.solving.runs.run import Run
from nashsweep.timing import Deadline, Stop


def test_the_presolve_looks_at_the_clock(ticking, tmp_path):
    game = Game(*np.random.default_rng(0).integers(-(10**6), 10**6, (2, 3, 5000)))
    solution = nashsweep.solve(game, timeout=0.2, checkpoint=tmp_path / "run")
    assert (len(solution), solution.complete, solution.method) == (0, False, "presolve")
    assert not (tmp_path / "run").exists()


def test_find_one_says_when_its_time_is_up(ticking):
    with pytest.raises(nashsweep.NashsweepError, match=r"limit of 0\.01 s\. No equilibrium"):
        nashsweep.find_one(catalog.covariant(30), timeout=0.01)
    assert nashsweep.check(catalog.trade(), *nashsweep.find_one(catalog.trade(), timeout=99))


def test_subsets_that_there_is_no_time_to_join_are_left_out(ticking):
    game = catalog.ultimatum(9)
    whole, omitting = {(s.rows, s.columns) for s in nashsweep.subsets(game)}, 0
    for timeout in (2**k / 10 for k in range(10)):
        found = nashsweep.subsets(game, timeout=timeout)
        listed = {(s.rows, s.columns) for s in found}
        assert listed <= whole and found.complete == (listed == whole)
        omitting += "no time to describe" in found.notes[-1]
    assert omitting and found.complete


def subsets_in(found):
    return {tuple(each.support for each in leaf_of(subset).pair) for subset in found}


@pytest.mark.parametrize("refine", [None, "subgame-perfect", "sequential"])
def test_what_was_found_is_described_before_the_time_is_up(refine, tune, ticking):
    tree = trees.cheap_talk(3, 4)
    tune(small_search=0, step_work=2 * 10**6)
    whole, start = nashsweep.outcomes(tree, refine, timeout=10**6), ticking()
    nashsweep.outcomes(tree, refine, timeout=10**6)
    tune(assembly_seconds=0)
    found = nashsweep.outcomes(tree, refine, timeout=(ticking() - start) / 3)
    assert found and not found.complete and subsets_in(found) <= subsets_in(whole)


def test_catching_up_changes_no_complete_answer(tune, monkeypatch):
    tree = trees.cheap_talk(3, 3)
    tune(small_search=0, step_work=10**6)
    whole = nashsweep.outcomes(tree)
    monkeypatch.setattr(Run, "_catch_up", lambda run: run.question.catch_up(Deadline(10**6)))
    again = nashsweep.outcomes(tree, timeout=10**6)
    assert again.complete and len(again.components) == len(whole.components)
    assert [each.behaviour for each in again] == [each.behaviour for each in whole]


@pytest.mark.parametrize("options", [{}, {"limit": 1000}, {"checkpoint": "run"}], ids=str)
def test_a_step_that_is_cut_short_gives_its_finds(options, tune, ticking, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    game, take = catalog.minimum_effort(11), Guided._take_leaf
    options |= {"method": "search"}
    whole = list(nashsweep.solve(game))

    def slowly(guided):
        for _ in range(10**4):
            ticking()
        return take(guided)

    with monkeypatch.context() as patch:
        patch.setattr(Guided, "_take_leaf", slowly)
        found = nashsweep.solve(game, timeout=350, **options)
    assert 0 < len(found) <= 4 and all(each in whole for each in found) and not found.complete
    assert list(nashsweep.solve(game, **options)) == whole


def test_the_best_pure_equilibrium_is_given_if_the_search_finds_nothing(monkeypatch):
    def stopped(*_):
        raise Stop("Stopped.")

    monkeypatch.setattr(Guided, "explore", stopped)
    with pytest.warns(nashsweep.NashsweepWarning):
        found = nashsweep.best(catalog.minimum_effort(11), method="search", timeout=10**6)
    assert found.support == ((10,), (10,))


def test_the_time_limit_covers_the_indices(cli, monkeypatch, tune, ticking):
    def endless(game, inner, check_time):
        while True:
            check_time()

    monkeypatch.setattr("nashsweep.questions.methods.index.searched_index", endless)
    tune(index_seconds=10**6)
    _, out, err = cli("subsets", TRADE, "--index", "--timeout", 50)
    assert "?" in out and "out of reach within the time limit" in err
    assert ticking() < 51


@pytest.mark.parametrize(("system", "status"), [("Windows", 0), ("Linux", 2)])
def test_a_closed_pipe_as_windows_reports_it(cli, monkeypatch, system, status):
    def closed(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("platform.system", lambda: system)
    monkeypatch.setattr("nashsweep.cli.output.emit", closed)
    monkeypatch.setattr("os.dup2", lambda *_: None)
    monkeypatch.setattr(sys.stdout, "fileno", lambda: 1)
    assert cli("solve", TRADE).status == status
