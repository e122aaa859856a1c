import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from conftest import SAMPLES

import nashsweep
from nashsweep import Game, InputError

NAMES = {"row_names": ["a,b", "50%"], "column_names": ["L", "M", "R"], "title": "A sample"}
GAME = Game([[6, 2, 2], [7, 0, 0]], [[6, 7, 7], [2, 0, 0]], **NAMES)
COMMANDS = {
    "correlated": (["correlated"], nashsweep.read_correlated),
    "stackelberg": (["stackelberg", "--leader", "column"], nashsweep.read_stackelberg),
    "max-entropy": (["solve", "--max-entropy"], lambda path: nashsweep.read_solution(path)[0]),
}


@pytest.fixture
def run(cli):
    nashsweep.write(GAME, "game.nfg")
    return lambda command, *options: cli(command, "game.nfg", *options)


@pytest.mark.parametrize("kind", COMMANDS)
def test_json_reads_back_whole(run, kind):
    command, read = COMMANDS[kind]
    status, out, _ = run(*command, "--format", "json")
    Path("first.json").write_text(out)
    nashsweep.write(read("first.json"), "second.json")
    assert status == 0 and Path("second.json").read_text() == out


def test_the_stored_samples():
    advice, lead, spread = (r(SAMPLES / f"{kind}-v1.json") for kind, (_, r) in COMMANDS.items())
    assert nashsweep.check(GAME, advice) and sum(advice.payoffs) == Fraction(21, 2)
    assert (lead.leader, lead.x, lead.payoffs, lead.pure.worst_case) == (1, (1, 0), (2, 7), 7)
    assert spread.y == (Fraction(2, 3), Fraction(1, 6), Fraction(1, 6))
    assert spread.ratings[0] == (Fraction(14, 3),) * 2
    with pytest.raises(InputError, match="a stackelberg file, which read_stackelberg opens"):
        nashsweep.read_correlated(SAMPLES / "stackelberg-v1.json")


@pytest.mark.parametrize("kind", COMMANDS)
def test_latex_escapes_names(run, kind):
    status, out, _ = run(*COMMANDS[kind][0], "--format", "latex")
    body = out.partition("\n")[2]
    assert status == 0 and r"\begin{tabular}" in body and not re.search(r"(?<!\\)%", body)
    assert body.isascii()


@pytest.mark.parametrize(
    "cells", ["1/2,1/4,0; 1/4,0,0", "1/2 1/4 0 1/4 0 0", "a,b,L=1/2; a,b,M=1/4; 50%, L=0.25"]
)
def test_ways_to_give_a_distribution(run, cells):
    status, out, _ = run("check", "--distribution", cells, "--format", "json")
    assert status == 0 and json.loads(out)["payoffs"] == ["21/4", "21/4"]


def test_advice_that_is_not_followed(run):
    status, out, _ = run("check", "--distribution", "50%,M=1", "--coarse", "--format", "json")
    assert status == 1 and json.loads(out)["disobeyed"] == [
        {"player": 1, "advice": None, "better": 1, "gain": "2"},
        {"player": 2, "advice": None, "better": 1, "gain": "2"},
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "--coarse"], "needs --distribution"),
        (["check", "--distribution", "x,L=1"], "does not name one row"),
        (["check", "--distribution", ""], "probability for each cell"),
        (["correlated", "--weights", "1"], "two numbers"),
        (["solve", "--max-entropy", "--limit", "3"], "does not combine with --limit"),
        (["solve", "--max-entropy", "--format", "csv"], "table, json or latex"),
        (["plot", "--correlated", "--kind", "equilibria", "-o", "a.png"], "--kind payoffs"),
    ],
)
def test_bad_usage(run, arguments, cause):
    status, out, err = run(*arguments)
    assert (status, out) == (2, "") and cause in err


def test_a_time_limit_is_said(run, ticking):
    status, out, err = run("correlated", "--timeout", 0.01)
    assert (status, out) == (3, "") and "time limit" in err


def test_the_polygon_in_the_picture():
    polygon = nashsweep.plot.payoffs(GAME, correlated=True).axes[0].patches[1]
    assert set(map(tuple, polygon.get_xy())) == {(7, 2), (5.25, 5.25), (2, 7), (3.6, 3.6)}
