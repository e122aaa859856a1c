import re
import time
from fractions import Fraction as F
from pathlib import Path

import pytest
from conftest import ROOT, TRADE
from tree_plays import plays

import nashsweep
from nashsweep import InputError, NashsweepWarning, Tree, read_tree

POKER = ROOT / "examples" / "kuhn-poker.efg"
ODD = r"""EFG 2 R "A \"toll\"" { "Ann" "Bob" }
c "" 1 "" { "rain" 0 "sun" 1 } 1 "" { -1/3, 0.5 }
t "" 0
p "" 2 7 "" { "in" "" } 2 "" { 0, 1e2 }
p "" 1 1 "x" { "a" "a" } 0  t "" 1  t "" 3 "" { 4, 5 }
p "" 1 1 0  t "" 2  t "" 0
"""
# What Gambit's parser takes, one node to a line.
TEXT, NUMBER = r'"(?:[^"\\]|\\.)*"', "-?[0-9]+(?:/[0-9]+)?"
NODE = re.compile(
    rf'(?:t ""|c "" [0-9]+ "" {{ (?:{TEXT} {NUMBER} )+}}|p "" [12] [0-9]+ {TEXT} {{ (?:{TEXT} )+}})'
    rf' (?:0|[1-9][0-9]* "" {{ {NUMBER}, {NUMBER} }})'
)


def test_a_round_trip_keeps_inner_payoffs_and_impossible_moves(cli):
    Path("odd").write_text(ODD)
    tree = read_tree("odd")
    assert plays(tree)["sun", "in", "a #2"] == (1, (F(11, 3), F(211, 2)), ((1, "7"), (0, "x")))
    assert plays(tree)["rain",][:2] == (0, (F(-1, 3), F(1, 2)))
    assert cli("convert", "odd", "out.efg") == (0, "", "")
    assert read_tree("out.efg") == tree and nashsweep.read("out.efg") == nashsweep.read("odd")
    assert all(map(NODE.fullmatch, Path("out.efg").read_text().splitlines()[3:]))
    assert plays(read_tree("odd", minimize=True))["rain",].payoffs == (F(1, 3), F(-1, 2))


def test_converting_other_formats(cli):
    Path("saved").write_text(
        f"<gambit:document><game><efgfile>{POKER.read_text()}</efgfile></game></gambit:document>"
    )
    Path("gte").write_text(
        '<extensiveForm><node player="2"><outcome move="l"><payoff player="1" value="1"/>'
        '<payoff player="2" value="2/3"/></outcome></node></extensiveForm>'
    )
    for source in "saved", "gte", TRADE:
        assert cli("convert", source, "-o", "out.efg", "--force") == (0, "", "")
        assert read_tree("out.efg") == read_tree(source)
        assert nashsweep.read("out.efg") == nashsweep.read(source)


def test_nothing_is_overwritten(cli):
    Path("out.efg").write_text("mine")
    status, _, err = cli("convert", POKER, "out.efg")
    assert status == 2 and "--force" in err
    with pytest.raises(InputError, match="exists"):
        nashsweep.write(read_tree(POKER), "out.efg")
    assert Path("out.efg").read_text() == "mine"


def test_a_game_that_was_read_from_a_tree_is_written_as_that_tree(tmp_path):
    nashsweep.write(nashsweep.read(POKER), tmp_path / "out", format="efg")
    assert read_tree(tmp_path / "out") == read_tree(POKER)


def test_names_that_gambit_refuses(tmp_path):
    tree = Tree.from_function(lambda h: (1, 2) if h else Tree.move(0, ["café", 'a "b"']))
    with pytest.warns(NashsweepWarning, match="the move name 'café' is not ASCII"):
        nashsweep.write(tree, tmp_path / "out.efg")
    assert read_tree(tmp_path / "out.efg") == tree


def test_options_that_do_not_fit_a_tree():
    for options, cause in ({"zero_sum": True}, "this is a tree"), ({"knows": "row"}, "spreadsheet"):
        with pytest.raises(InputError, match=cause):
            read_tree(POKER, **options)


def test_a_long_chain_is_read_in_linear_time(tmp_path):
    def seconds(moves):
        step = 'p "" {} {} "" {{ "stop" "go" }} 0 t "" {} "" {{ 1, {} }}\n'
        steps = (step.format(k % 2 + 1, k, k, k) for k in range(1, moves + 1))
        path.write_text('EFG 2 R "" { "a" "b" }\n' + "".join(steps) + 't "" 0')
        start = time.process_time()
        assert len(read_tree(path).information_sets[0]) == moves // 2
        return time.process_time() - start

    path = tmp_path / "chain.efg"
    assert 40 * max(seconds(3000), 0.02) > seconds(30_000)
    with pytest.raises(InputError, match=r"15,001 × 15,001 reduced.*outcomes"):
        nashsweep.read(path)
