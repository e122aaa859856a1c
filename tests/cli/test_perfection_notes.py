"""Perfection in a tree's strategic form is not passed off as subgame perfection."""

import json

import pytest
from tree_oracle import OPT_OUT

import nashsweep

CAUTION, WAY = "does not imply subgame perfect", "--refine subgame-perfect"


@pytest.fixture
def said(cli, tmp_path):
    (tmp_path / "tree.efg").write_text(OPT_OUT)

    def run(command, *options, file="tree.efg"):
        _, out, err = cli(command, file, *options)
        return " ".join((out + err).replace("-{}-", "--").split())

    return run


@pytest.mark.parametrize("style", ["table", "json", "latex", "jsonl", "csv", "gambit", "lrs"])
def test_only_perfect_says_so_in_every_format(said, style):
    assert (
        CAUTION in (text := said("solve", "--only", "perfect", "--format", style)) and WAY in text
    )
    assert CAUTION not in (text := said("solve", "--format", style)) and WAY in text


def test_check_says_so_of_a_tree_alone(said):
    nashsweep.write(game := nashsweep.read("tree.efg"), "flat.nfg")
    profile = "--x", game.row_names[0], "--y", "1/2,1/2"
    for style in ("table", "json"):
        assert CAUTION in (text := said("check", *profile, "--format", style)) and WAY in text
        assert "subgame" not in said("check", *profile, "--format", style, file="flat.nfg")


def test_a_stored_answer_shows_the_notes_that_it_has(said, cli, tmp_path):
    assert CAUTION in nashsweep.solve(nashsweep.read("tree.efg"), only="perfect")._repr_html_()
    old = (
        "These are Nash equilibria of the tree's reduced strategic form, "
        "not only the subgame perfect ones."
    )
    fields = json.loads(cli("solve", "tree.efg", "--format", "json").out)
    (tmp_path / "old.json").write_text(json.dumps(fields | {"notes": [old]}))
    assert "not only the subgame perfect ones" in nashsweep.read_solution("old.json")._repr_html_()
