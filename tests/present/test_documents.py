"""Every answer has one document, and so every medium."""

import json
import pickle
from fractions import Fraction
from math import isnan
from pathlib import Path

import numpy as np
import pytest
from conftest import SAMPLES

import nashsweep as ns
from nashsweep import catalog
from nashsweep.catalog import trees
from nashsweep.games.sequences import TREE_NOTES
from nashsweep.messages import as_message

HAWK_DOVE = ',<b>,Dove\n<b>,"(V-c)/2, (V-c)/2","V, 0"\nDove,"0, V","V/2, V/2"\n'
SET, VALUES = ("--set", "V=2,c=7/2"), {"V": 2, "c": Fraction(7, 2)}
ANSWERS = {
    "solve": ns.solve,
    "subsets": ns.subsets,
    "outcomes": ns.outcomes,
    "correlated": ns.correlated,
    "stackelberg": ns.stackelberg,
    "solve --max-entropy": ns.max_entropy,
    "approx --epsilon 0.1": lambda game: ns.approximate(game, epsilon=0.1),
    "check --x 1,0 --y 0,1": lambda game: ns.check(game, [1, 0], [0, 1]),
    "check --distribution 0,1,0,0": lambda game: ns.check(game, [[0, 1], [0, 0]]),
    "info": ns.info,
    "trace": ns.trace,
    "lemke-howson": ns.lemke_howson_graph,
    "dominance": ns.undominated,
}
OTHER_COMMANDS = "polyhedra", "lemke-howson --label 1", "solve --steps", "info --degeneracy"


@pytest.fixture
def run(cli):
    Path("g.csv").write_text(HAWK_DOVE)
    return lambda command, *more: cli(*command.split(), "g.csv", *SET, *more)


@pytest.mark.parametrize("command", ANSWERS)
def test_python_shows_and_writes_what_the_command_does(run, command):
    answer = ANSWERS[command](ns.read("g.csv", values=VALUES))
    assert f"{answer}\n" == run(command).out
    for file, style in (("a.txt", "table"), ("a.tex", "latex"), ("a.json", "json")):
        ns.write(answer, file)
        assert Path(file).read_text(encoding="utf-8") == run(command, "--format", style).out
    html = answer._repr_html_()
    assert "With V = 2, c = 7/2." in html and "read as pairs" in html and "<b>" not in html


@pytest.mark.parametrize("command", [*ANSWERS, *OTHER_COMMANDS])
def test_each_format_states_the_values(run, command):
    assert "\nWith V = 2, c = 7/2.\n" in run(command).out
    assert r"With V = $2$, c = $\frac{7}{2}$." in run(command, "--format", "latex").out
    assert json.loads(run(command, "--format", "json").out)["values"] == {"V": "2", "c": "7/2"}


def test_the_values_outlast_a_file_and_reach_a_figure(run):
    game = ns.read("g.csv", values=VALUES)
    for ask, read in ((ns.solve, ns.read_solution), (ns.outcomes, ns.read_outcomes)):
        ns.write(ask(game), "a.json", overwrite=True)
        assert "With V = 2, c = 7/2." in str(read("a.json"))
    assert "With V = 2, c = 7/2." in str(ns.solve(pickle.loads(pickle.dumps(game))))
    assert "With" not in str(ns.solve(ns.Game([[1]], title=game.title)))
    pytest.importorskip("matplotlib")
    regimes = ns.vary([["t-c", 0], [0, 1]], over=("t", 0, 2), values={"c": 1})
    assert ns.plot.regimes(regimes).get_suptitle() == "With c = 1"
    for draw in (ns.plot.equilibria, ns.plot.payoffs, ns.plot.polyhedra, ns.plot.objective):
        assert draw(game).get_suptitle().endswith("With V = 2, c = 7/2")
    assert "V = 2" in ns.plot.tree(ns.read_tree("g.csv", values=VALUES)).get_suptitle()


def test_trees_and_verdicts_print_as_their_commands_do(cli):
    ns.write(trees.centipede(3), "t.efg")
    tree = ns.read_tree("t.efg")
    assert f"{ns.backward_induction(tree)}\n" == cli("check", "t.efg", "--steps").out
    latex = cli("outcomes", "t.efg", "--steps", "--format", "latex").out
    assert r"\begin{tabular}" in latex and "At the start, Player 1 compares" in latex
    ns.outcomes(tree, certificate="c.json")
    assert cli("verify", "t.efg", "c.json", "-o", "v.txt") == (0, "", "")
    verdict = ns.verify(tree, "c.json")
    assert Path("v.txt").read_text() == f"{verdict}\n" == f"{verdict.message}\n"


@pytest.mark.parametrize("command", [*list(ANSWERS)[:-1], *OTHER_COMMANDS])
def test_a_file_gets_the_format_of_its_extension(run, command):
    for file, style in (("a.txt", "table"), ("a.tex", "latex"), ("a.json", "json")):
        assert run(command, "-o", file)[:2] == (0, "")
        assert Path(file).read_text(encoding="utf-8") == run(command, "--format", style).out


def test_a_file_is_refused_before_the_work(run, monkeypatch):
    monkeypatch.setattr("nashsweep.cli.solve.Run", None)
    monkeypatch.setattr("nashsweep.cli.dominance.watched_dominance", None)
    Path("old.txt").write_text("mine")
    for command in ("solve", "dominance"):
        assert "already exists; --force" in run(command, "-o", "old.txt").err
        assert "cannot write" in run(command, "-o", "nowhere/a.txt").err
    assert "the extension names no format" in run("solve", "-o", "a.docx").err
    assert "the same file" in run("solve", "-o", "a.json", "--certificate", "./a.json").err
    assert Path("old.txt").read_text() == "mine" and len(list(Path().iterdir())) == 2


def test_streams_and_partial_lists_go_to_a_file(run):
    Path("a.csv").write_text("old")
    assert run("solve", "-o", "a.csv", "--force") == (0, "", "")
    assert Path("a.csv").read_text() == run("solve", "--format", "csv").out
    run("solve", "-o", "a.out", "--format", "gambit", "--subsets")
    assert Path("a.out").read_text().count("convex-") == 3
    assert run("solve", "-o", "a.txt", "--limit", 1).status == 3
    assert "PARTIAL" in Path("a.txt").read_text(encoding="utf-8")


def test_txt_is_still_lrsnash_text_for_a_game(tmp_path):
    ns.write(ns.Game(catalog.trade().A), tmp_path / "g.txt")
    assert (tmp_path / "g.txt").read_text().startswith("3 3")


def test_a_stored_note_is_a_message_again(tmp_path):
    ns.write(ns.solve(trees.beer_quiche()), tmp_path / "a.json")
    codes = {as_message(note).code for note in ns.read_solution(tmp_path / "a.json").notes}
    assert {note.code for note in TREE_NOTES[:1] + TREE_NOTES[2:3]} <= codes


def test_a_stored_file_cannot_pass_for_a_formula(tmp_path):
    forged = "\x02\\input{x}\x03"
    for name, read in (("solution", ns.read_solution), ("regimes", ns.read_regimes)):
        fields = json.loads(min(SAMPLES.glob(f"{name}*.json")).read_text(encoding="utf-8"))
        fields |= dict.fromkeys(["title", "method", "filter"], forged) | {"complete": False}
        fields |= {"notes": [forged], "player_names": [forged] * 2, "values": {forged: "1"}}
        (tmp_path / "a.json").write_text(json.dumps(fields))
        ns.write(read(tmp_path / "a.json"), tmp_path / "a.tex", overwrite=True)
        _, body = (tmp_path / "a.tex").read_text(encoding="utf-8").split("\n", 1)
        assert r"\input" not in body and r"\textbackslash" in body


def test_a_notebook_shows_only_the_first_entries():
    html = ns.solve(ns.Game(*[np.eye(7, dtype=int)] * 2))._repr_html_()
    assert (
        html.count("<tr>") == 102 and "The first 100 are shown." in html and "127 extreme" in html
    )


def test_regimes_as_a_frame():
    pytest.importorskip("pandas")
    A = [["(2-c)/2", 2], [0, 1]]
    names = {"row_names": ["Hawk", "Dove"], "column_names": ["Hawk", "Dove"]}
    found = ns.vary(A, list(zip(*A, strict=True)), over=("c", 0, None), **names)
    frame = found.to_pandas()
    assert len(frame) == sum(len(regime.equilibria) for regime in found) and frame.attrs["complete"]
    last = frame.iloc[-1]
    assert (last["c", "low"], last["c", "high"], last["Equilibrium", ""]) == (2, float("inf"), 4)
    assert last["Player 1", "Hawk"](8) == Fraction(1, 4) and last["Payoff", "Player 2"](4) == 0.5
    assert type(found.to_pandas(exact=True).iloc[0]["Payoff", "Player 1"]) is Fraction


def test_a_trees_frame_has_the_probabilities_of_moves(tmp_path):
    pytest.importorskip("pandas")
    (tmp_path / "t.efg").write_text(
        'EFG 2 R "" { "A" "B" }\np "" 1 1 "first" { "out" "in" } 0\nt "" 1 "" { t, 0 }\n'
        'p "" 1 2 "second" { "l" "r" } 0\nt "" 2 "" { 1, 0 }\nt "" 3 "" { 0, 0 }\n'
    )
    from nashsweep.formats.reading import read_as_given

    frame = ns.vary(read_as_given(tmp_path / "t.efg", parameter="t"), over=("t", 0, 2)).to_pandas()
    assert frame["A", "second: l"].iloc[0] == 1 and isnan(frame["A", "second: l"].iloc[-1])


def test_ratings_as_a_frame():
    pytest.importorskip("pandas")
    found = ns.max_entropy(ns.Game([[1, 0], [0, 2], [-1, -1]], row_names=["a", "b", "c"]))
    frame = found.ratings.to_pandas(exact=True)
    assert frame.loc["Player 1"].to_dict("list") == {
        "probability": list(found.x),
        "rating": list(found.ratings[0]),
    }
    assert found.to_pandas().loc[("Player 1", "c"), "rating"] == -1
    assert pickle.loads(pickle.dumps(found)).ratings == found.ratings


def test_sympy_sets_a_formula():
    sympy = pytest.importorskip("sympy")
    found = ns.vary([["t**2", 0], [0, 2]], over=("t", 1, 2))
    value = found[1].equilibria[0].x[0]
    assert sympy.latex(value) == r"\frac{2}{t^{2} + 2}" and sympy.latex(value) in sympy.latex(
        [value]
    )
