import json
import signal
from pathlib import Path

import pytest
from conftest import SAMPLES, TRADE, posix_only, start

import nashsweep
from nashsweep import catalog
from nashsweep.cli.progress import ProgressBar


def test_the_table_uses_names_and_says_that_it_is_complete(cli):
    status, out, _ = cli("solve", TRADE)
    assert status == 0
    assert all(word in out for word in ("Seller", "Premium", "Large", "1/2"))
    assert "5 extreme equilibria. The list is complete. Method: sweep." in out


def test_a_large_table_shows_supports_and_decimals(cli):
    cli("generate", "random", 30, "-o", "game.nfg")
    out = cli("solve", "game.nfg").out
    assert "Strategies played" in out and "≈0." in out
    assert max(map(len, out.splitlines())) <= 100


def test_a_continuum_is_shown_as_one(cli):
    Path("flat.txt").write_text("1 2\n0 0\n0 0\n")
    assert "every mix of #1, #2 is an equilibrium" in cli("solve", "flat.txt").out


def test_gambit_lines(cli):
    lines = cli("solve", TRADE, "--format", "gambit").out.splitlines()
    assert len(lines) == 5 and "NE,1/2,1/2,0,1/2,1/2,0" in lines


def test_json_keeps_its_stored_form(cli):
    stored = json.loads((SAMPLES / "solution-v1.json").read_text())
    fresh = json.loads(cli("solve", TRADE, "--format", "json").out)
    assert fresh | {"notes": stored["notes"]} == stored
    assert list(nashsweep.read_solution(SAMPLES / "solution-v1.json")) == list(
        nashsweep.solve(catalog.trade())
    )


@pytest.mark.parametrize("name", catalog.__all__)
def test_generate_writes_the_catalog(cli, name):
    assert cli("generate", name.replace("_", "-"), "-o", "game.nfg").status == 0
    assert nashsweep.read("game.nfg") == getattr(catalog, name)()


def test_the_shipped_example_is_the_trade_game():
    assert nashsweep.read(TRADE) == catalog.trade()


def test_nothing_is_overwritten_unasked(cli):
    Path("mine").write_text("precious")
    status, _, err = cli("generate", "wilson", "-o", "mine")
    assert (status, Path("mine").read_text()) == (2, "precious") and "--force" in err
    assert cli("generate", "wilson", "-o", "mine", "--force").status == 0


def test_bad_input_gets_one_message(cli):
    Path("short.txt").write_text("2 2\n1 2 3\n")
    cli("generate", "wilson", "-o", "wilson.nfg")
    for arguments, cause in [
        (["missing.nfg"], "No such file"),
        (["short.txt"], "needs 8 payoffs"),
        (["wilson.nfg", "--method", "sweep"], "rank 3"),
    ]:
        status, out, err = cli("solve", *arguments)
        assert (status, out, err.count("\n")) == (2, "", 1)
        assert arguments[0] in err and cause in err


@posix_only
def test_ctrl_c(cli):
    cli("generate", "von-stengel", 19, "-o", "long.nfg")
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with start("solve", "long.nfg", "--format", "gambit", preexec_fn=restore) as process:
        assert process.stdout.readline().startswith("NE,")
        process.send_signal(signal.SIGINT)
        _, err = process.communicate(timeout=60)
    assert process.returncode == 130
    assert "partial" in err and "Traceback" not in err


def test_ctrl_c_keeps_the_outcomes_found_so_far(cli, monkeypatch):
    def press_once_there_is_one(_bar, _done, found):
        if found:
            monkeypatch.setattr(ProgressBar, "__call__", lambda *_: None)
            signal.raise_signal(signal.SIGINT)

    cli("generate", "cheap-talk", 7, 7, "-o", "long.efg")
    monkeypatch.setattr(ProgressBar, "__call__", press_once_there_is_one)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        status, out, err = cli("outcomes", "long.efg", "--format", "json")
    finally:
        signal.signal(signal.SIGINT, before)
    assert status == 130 and "partial" in err
    Path("found.json").write_text(out, encoding="utf-8")
    found = nashsweep.read_outcomes("found.json")
    assert len(found) > 0 and not found.complete


@pytest.mark.parametrize("command", ["solve", "subsets"])
def test_a_terminal_shows_the_payoffs_as_they_were_read(cli, monkeypatch, command):
    Path("game.csv").write_text(',L,M,R\nU,"3,1","0,4","1/2,4"\nD,"2,7","5,0","1/2,2"\n')
    piped = cli(command, "game.csv").out.splitlines()
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    lines = cli(command, "game.csv").out.splitlines()
    assert lines[2:5] == [
        "Player 1 \\ Player 2  |  L      M      R",
        "U                    |  3*, 1  0, 4*  1/2*, 4*",
        "D                    |  2, 7*  5*, 0  1/2*, 2",
    ]
    assert lines[:2] + lines[7:] == piped
