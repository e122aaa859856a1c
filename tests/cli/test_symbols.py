import io
import json
import shlex
from pathlib import Path

import click
import pytest

from nashsweep.cli.games import game_command
from nashsweep.numerals.formula import variable

HAWK_DOVE = ",Hawk,Dove\nHawk,(v-c)/2,v\nDove,0,v/2\n"


@pytest.mark.parametrize("values", [["v=1,c=5/2"], ["v=1", "--set", "c = 2.5"]])
def test_set(cli, values):
    Path("game.csv").write_text(HAWK_DOVE)
    out = cli("solve", "game.csv", "--symmetric", "--format", "json", "--set", *values).out
    assert ["2/5", "3/5"] in [each["x"] for each in json.loads(out)["equilibria"]]


def test_the_error_shows_lines_that_work(cli):
    Path("my game.csv").write_text(HAWK_DOVE)
    status, _, err = cli("subsets", "my game.csv", "--symmetric", "--limit", 9)
    assert (status, err.splitlines()) == (
        2,
        [
            "nashsweep: error: my game.csv: line 2, cell 2: '(v-c)/2' is not a number, "
            "and the symbols v and c have no values.",
            "To give them values:",
            "  nashsweep subsets 'my game.csv' --symmetric --limit 9 --set v=1,c=1",
            "To solve for a range of v:",
            "  nashsweep vary 'my game.csv' --over v=0..1 --symmetric --set c=1",
        ],
    )
    assert cli(*shlex.split(err.splitlines()[2])[1:])[0] == 0


def test_standard_input_is_read_once(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(HAWK_DOVE.encode())))
    assert "line 2, cell 2: '(v-c)/2'" in cli("convert", "-", "--symmetric", "-o", "a.nfg").err


@pytest.mark.parametrize(
    ("text", "cause"),
    [("c", "write it like c=2"), ("c=1,c=2", "two values"), ("c=0,5", "'0,5' is not a number")],
)
def test_bad_values(cli, text, cause):
    Path("game.csv").write_text(HAWK_DOVE)
    status, _, err = cli("solve", "game.csv", "--set", text)
    assert status == 2 and cause in err


def test_a_command_with_a_parameter(tmp_path):
    found, path = [], tmp_path / "game.csv"
    path.write_text(HAWK_DOVE)

    @game_command("vary")
    @click.option("--over", callback=lambda _, __, name: (name, 0, 1))
    def command(game, over):
        found.append((game.A[0], over))

    arguments = [str(path), "--symmetric", "--over", "c"]
    command([*arguments, "--set", "v=2"], standalone_mode=False)
    assert found == [([1 - variable("c") / 2, 2], ("c", 0, 1))]
    with pytest.raises(click.ClickException, match=r"--symmetric --over c --set v=1$"):
        command(arguments, standalone_mode=False)
