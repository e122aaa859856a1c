"""A limit holds in every phase. The clock here moves only when it is read, so no test is timed."""

import errno
import sys

import numpy as np
import pytest
from conftest import TRADE

import nashsweep
from nashsweep import Game, catalog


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


def test_the_time_limit_covers_the_indices(cli, monkeypatch, tune, ticking):
    def endless(game, inner, check_time):
        while True:
            check_time()

    monkeypatch.setattr("nashsweep.questions.index.searched_index", endless)
    tune(index_seconds=10**6)
    _, out, err = cli("subsets", TRADE, "--index", "--timeout", 50)
    assert "?" in out and "out of reach within the time limit" in err
    assert ticking() < 51


@pytest.mark.parametrize(("system", "status"), [("Windows", 0), ("Linux", 2)])
def test_a_closed_pipe_as_windows_reports_it(cli, monkeypatch, system, status):
    def closed(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("platform.system", lambda: system)
    monkeypatch.setattr("nashsweep.cli.solve.emit", closed)
    monkeypatch.setattr("os.dup2", lambda *_: None)
    monkeypatch.setattr(sys.stdout, "fileno", lambda: 1)
    assert cli("solve", TRADE).status == status
