import json
import os
import signal
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import islice
from math import inf

import games
import pytest
from conftest import ROOT, TRADE, posix_only, start

import nashsweep
from nashsweep import Game, InputError, catalog
from nashsweep.engines.sweep.engine import SweepEngine

STENGEL = catalog.von_stengel(8)


@pytest.fixture
def threads(tune):
    """Tasks of one step each, so that the search is cut wherever it can be."""
    tune(
        task_seconds=1e-9,
        start_ups=0,
        stretches_in_a_step=1,
        batch_cells=100,
        small_search=0,
        step_work=2000,
        tiny_bases=0,
    )
    with ThreadPoolExecutor(3) as executor:
        yield executor


def test_the_stream_is_the_same_whatever_the_split(threads, sweep_path, tmp_path):
    for seed in range(70):
        game = Game(*games.of_rank(seed, spread=1 + seed % 2))
        assert list(nashsweep.equilibria(game, executor=threads)) == list(
            nashsweep.equilibria(game)
        ), seed
        nashsweep.solve(game, executor=threads, certificate=tmp_path / "proof")
        assert nashsweep.verify(game, tmp_path / "proof")


@pytest.mark.parametrize("method", ["vertices", "lowrank", "search"])
def test_other_engines_split_and_resume(threads, tmp_path, method):
    for seed in range(12):
        game, path = Game(*games.of_rank(seed, 2, shape=(5, 6))), tmp_path / str(seed)
        plain = list(nashsweep.equilibria(game, method=method))
        nashsweep.solve(game, method=method, checkpoint=path, limit=1 + len(plain) // 2)
        assert (
            list(nashsweep.equilibria(game, method=method, executor=threads, checkpoint=path))
            == plain
        )


def test_workers_need_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import nashsweep as n\nprint(len(n.solve(n.catalog.von_stengel(9), workers=2)))"
    )
    assert subprocess.check_output([sys.executable, script], text=True, timeout=120) == "511\n"


def test_a_resumed_run_does_not_redo_its_work(tmp_path, monkeypatch, tune):
    path, started, steps = tmp_path / "run", [], SweepEngine.steps

    def counted(self, piece, check_time):
        for step in steps(self, piece, check_time):
            started.append(step)
            yield step

    monkeypatch.setattr(SweepEngine, "steps", counted)
    tune(loading_seconds=inf)
    expected, once = list(nashsweep.solve(STENGEL)), len(started)
    assert not nashsweep.solve(STENGEL, checkpoint=path, limit=200).complete
    for _ in range(2):
        assert (
            list(nashsweep.solve(STENGEL, checkpoint=path, certificate=tmp_path / "proof"))
            == expected
        )
    assert len(started) <= 2 * once + 1 and nashsweep.verify(STENGEL, tmp_path / "proof")


def test_a_wrong_or_damaged_checkpoint_is_left_alone(tmp_path):
    path = tmp_path / "run"
    nashsweep.solve(STENGEL, checkpoint=path)
    sound = path.read_bytes()
    place = sound.index(b'"0x1') + 3
    for game, content, cause in [
        (catalog.trade(), sound, "another game"),
        (STENGEL, sound[: len(sound) // 2], "damaged"),
        (STENGEL, sound[:place] + b"2" + sound[place + 1 :], "damaged"),
        (STENGEL, sound[:63] + b"\4" + sound[64:], "version 4"),
        (STENGEL, sound.replace(b'"rows":[[0]', b'"rows":[[1]'), "damaged"),
        (STENGEL, b"my notes", "no nashsweep checkpoint"),
    ]:
        path.write_bytes(content)
        with pytest.raises(InputError, match=cause):
            nashsweep.solve(game, checkpoint=path)
        assert [file.read_bytes() for file in tmp_path.iterdir()] == [content]


def test_a_checkpoint_serves_one_run_at_a_time(tmp_path):
    with closing(nashsweep.equilibria(STENGEL, checkpoint=tmp_path / "run")) as first:
        next(first)
        with pytest.raises(InputError, match="another run"):
            nashsweep.solve(STENGEL, checkpoint=tmp_path / "run")
        # That attempt must not have dropped the lock.
        code = "import sqlite3, sys; sqlite3.connect(sys.argv[1], 0).execute('BEGIN EXCLUSIVE')"
        other = subprocess.run([sys.executable, "-c", code, tmp_path / "run"], capture_output=True)
        assert b"locked" in other.stderr


@posix_only
@pytest.mark.slow
@pytest.mark.parametrize("count", [1, 2])
def test_killed_or_out_of_space_and_resumed(cli, count):
    import resource

    cli("generate", "von-stengel", 12, "-o", "game.nfg")
    plain = ["solve", "game.nfg", "--format", "gambit"]
    command = [*plain, "--checkpoint", "run", "--workers", count]
    small = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))  # noqa: E731
    with start(*command, preexec_fn=small) as process:
        _, err = process.communicate(timeout=120)
    assert process.returncode == 2 and "cannot save progress" in err and "Traceback" not in err
    for lines in (1500, 3000):
        with start(*command) as process:
            assert len(list(islice(process.stdout, lines))) == lines
            process.send_signal(signal.SIGKILL)
            process.communicate(timeout=60)  # ends only when the workers have gone too
    assert cli(*command).out == cli(*plain).out


def test_a_closed_pipe_ends_the_run_quietly(cli):
    cli("generate", "von-stengel", 19, "-o", "game.nfg")
    with start("solve", "game.nfg", "--format", "jsonl", "--workers", 2) as process:
        assert "x" in json.loads(process.stdout.readline())
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == ("", 0)


@posix_only
def test_workers_are_stopped_where_there_is_no_pgrep():
    """Then loky needs psutil, or the process never exits."""
    required = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert any(each.startswith("psutil") for each in required)
    with start("solve", TRADE, "--workers", 2, env=os.environ | {"PATH": ""}) as process:
        _, err = process.communicate(timeout=60)
    assert process.returncode == 0 and "Failed to kill" not in err


class Fatal(Game):
    """Ends the worker that unpacks it."""

    def __reduce__(self):
        return os._exit, (1,)


@pytest.mark.parametrize("count", [None, 2])
def test_one_bad_game_does_not_lose_the_rest(count):
    batch = [TRADE, ([[1, 2]], [[1], [2]]), catalog.wilson(), [[1, 0], [0, 1]], ([[1]], [[2]])]
    found = nashsweep.solve_many(batch, method="sweep", workers=count)
    assert [len(r) if isinstance(r, nashsweep.Solution) else type(r) for r in found] == [
        5,
        InputError,
        nashsweep.UnsupportedError,
        1,
        1,
    ]


def test_a_game_that_kills_its_worker_does_not_lose_the_rest():
    first, fatal, last = nashsweep.solve_many([STENGEL, Fatal([[1]]), TRADE], workers=2)
    assert (len(first), len(last)) == (255, 5) and "worker died" in str(fatal)
