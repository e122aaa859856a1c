"""Files in the forms that other programs write, for a game neither square nor symmetric."""

import contextlib
import random
import warnings

import pytest
from tables import COLUMNS, ROWS, A, B, mutated, payoffs

import nashsweep
from nashsweep import Game, InputError, NashsweepWarning

pytestmark = pytest.mark.filterwarnings("error::nashsweep.NashsweepWarning")


def gte_table(first, second, size='size="{ 2 3 }"', columns='"Low" "Mid" "High"'):
    return f"""<gte version="0.1">
  <gameDescription/>
  <display><color player="1">#FF0000</color></display>
  <players><player playerId="1">I</player><player playerId="2">II</player></players>
  <strategicForm {size}>
    <strategy player="I">{{ "Go" "Wait" }}</strategy>
    <strategy player="II">{{ {columns} }}</strategy>
    <payoffs player="I">{first}</payoffs>
    <payoffs player="II">{second}</payoffs>
  </strategicForm>
</gte>"""


@pytest.mark.parametrize("size", ['size="{ 2 3 }"', ""])
@pytest.mark.parametrize("end", ["\n", " "])
def test_gte_writes_a_line_for_each_strategy_of_player_2(read, size, end):
    game = read(gte_table(f"4 3{end}-1 0{end}1/2 9", f"7 -2{end}8 1{end}1 6{end}", size))
    assert (payoffs(game), game.row_names, game.column_names) == ((A, B), ROWS, COLUMNS)


def test_a_square_game_of_gte(read):
    game = read(gte_table("3 5\n0 1", "3 0\n5 1", 'size="{ 2 2 }"', '"go" "wait"'))
    assert payoffs(game) == ([[3, 0], [5, 1]], [[3, 5], [0, 1]])


def test_gte_lines_that_fit_only_as_rows_get_a_note(read):
    with pytest.warns(NashsweepWarning, match="a line for each strategy of player 2"):
        assert payoffs(read(gte_table("4 -1 .5\n3 0 9", "7 8 1\n-2 1 6"))) == (A, B)
    with pytest.raises(InputError, match=r"line 8: .*expected 3 lines of 2"):
        read(gte_table("4 3\n-1 0", "7 -2\n8 1"))


def pay(ann, bob):
    return f'<payoff player="Bob">{bob}</payoff><payoff player="Ann">{ann}</payoff>'


# Ann sees a coin, and Bob sees only that she bids.
BIDS = f"""<gte version="0.1"><gameDescription>Bids</gameDescription>
<players><player playerId="1">Ann</player><player playerId="2">Bob</player></players>
<extensiveForm><node>
<node player="Ann" prob="1/4">
  <node iset="3" isetName="a bid" player="Bob" move="H">
    <outcome move="in">{pay(8, -4)}</outcome><outcome move="out">{pay(4, 0)}</outcome></node>
  <outcome move="h">{pay(0, 4)}</outcome></node>
<node player="Ann" prob="0.75">
  <node iset="3" player="Bob" move="T">
    <outcome move="in">{pay(-4, 8)}</outcome><outcome move="out">{pay(4, 0)}</outcome></node>
  <outcome move="t">{pay(0, "4/3")}</outcome></node>
</node></extensiveForm></gte>"""
BIDS_PAY = [[-1, 4], [2, 1], [-3, 3], [0, 0]], [[5, 0], [0, 1], [7, 1], [2, 2]]


def test_a_tree_of_gte(read):
    game = read(BIDS)
    assert (payoffs(game), game.title, game.player_names) == (BIDS_PAY, "Bids", ("Ann", "Bob"))
    assert game.row_names + game.column_names == ("H/T", "H/t", "h/T", "h/t", "in", "out")
    assert nashsweep.behaviour(game, "H/t", "out")[-1].information_set == "a bid"
    assert payoffs(read(BIDS.replace('"3" player="Bob"', '"3"'))) == BIDS_PAY
    assert read(BIDS.replace('iset="3" player', "player")).shape == (4, 4)


def test_an_old_tree_of_gte_has_no_list_of_players(read):
    end = (
        '<outcome move="{}"><payoff player="1" value="{}"/><payoff player="2" value="0"/></outcome>'
    )
    ends = "".join(end.format(*each) for each in ("a1", "b2", "c3"))
    game = read(f'<extensiveForm><node player="2">{ends}</node></extensiveForm>')
    assert (game.A.tolist(), game.column_names) == ([[1, 2, 3]], ("a", "b", "c"))


def test_a_deep_tree_of_gte_with_payoffs_on_the_way(read):
    steps = f'<node player="Ann" move="on">{pay(1, 2)}' * 3000
    with pytest.warns(NashsweepWarning, match="no payoffs pays 0"):
        game = read(f"<extensiveForm>{steps}<outcome/>{'</node>' * 3000}</extensiveForm>")
    assert payoffs(game) == ([[3000]], [[6000]])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"3" player="Bob"', '"3" player="Ann"', "line 9: both players move"),
        ('"3" player', '"3" isetName="other" player', "line 9.*'other' here.*at line 5"),
        (f'"in">{pay(-4, 8)}', f'"on">{pay(-4, 8)}', "line 9.*other moves at line 5"),
        (' prob="1/4"', "", "line 4.*needs a prob"),
        ('"1/4"', '"1/5"', "line 3.*sum to 19/20"),
        ('move="h"', 'move="h" prob="1"', "line 7.*a player makes it"),
        ('"Ann" prob="1/4"', '"Cy" prob="1/4"', "line 4: 'Cy' is not one of"),
        ('<payoff player="Bob">4</payoff>', "", "line 7.*one <payoff> for each"),
        (">4/3<", ">x<", "line 11: 'x' is not a number"),
        ('<outcome move="t">', '<leaf/><outcome move="t">', "line 11.*'leaf'"),
        ("</players>", '<player playerId="3">Cy</player></players>', "this has 3"),
    ],
)
def test_bad_trees_of_gte(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(BIDS.replace(old, new))


def gbt(kind, game):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<gambit:document xmlns:gambit="http://gambit.sourceforge.net/" version="0.1">
<colors><player id="1" red="255" green="0" blue="0" /></colors>
<game>
<{kind}file>
{game}
</{kind}file>
<analysis type="list"><description>All equilibria</description>
<profile type="mixed">0,1,0,0,1</profile></analysis>
</game>
</gambit:document>
"""


NFG = 'NFG 1 R "TITLE" { "Ann" "Bob" } { 2 3 }\n4 7 3 -2 -1 8 0 1 1/2 1 9 6'


@pytest.mark.parametrize(
    "game",
    [
        NFG.replace("TITLE", r"R&D <td> \"x\""),
        NFG.replace("TITLE", "R&amp;D &lt;td&#62; &quot;x&quot;"),
        NFG.replace("TITLE", r"R&amp;D &lt;td> \"x\"").replace('"', "&quot;"),
        "<![CDATA[" + NFG.replace("TITLE", r"R&D <td> \"x\"") + "]]>",
    ],
)
def test_a_table_that_gambit_saved(read, game):
    game = read(gbt("nfg", game))
    assert (payoffs(game), game.title) == ((A, B), 'R&D <td> "x"')


def test_a_tree_that_gambit_saved(read):
    tree = 'EFG 2 R "" { "Ann" "Bob" }\np "" 2 1 "" { "a" "b" } 0 t "" 1 "" { 1, 2 } t "" 0'
    assert read(gbt("efg", tree)) == read(tree)
    for text, message in [
        (gbt("efg", tree.replace("1, 2", "1")), "line 7.*needs 2 payoffs"),
        (gbt("efg", tree)[:-170], "line 5: <efgfile> is never closed"),
        (gbt("agg", tree), "needs one <efgfile> or <nfgfile>"),
    ]:
        with pytest.raises(InputError, match=message):
            read(text)


GAMUT_HEAD = """# Generated by GAMUT v1.0.1
# A trade, with two sides
# Random seed:\t12345
# Cmd Line:\t-g RandomGame -players 2 -actions 2 3
# Players:\t2
# Actions:\t2 3
# actions:\t[2, 3]
#\x20
"""
GAMUT = "".join(
    f"[{i + 1}  {j + 1}] :\t[ {float(A[i][j])} {B[i][j]}.0E0 ]\n" for j in range(3) for i in (0, 1)
)


@pytest.mark.parametrize(
    "text",
    [
        GAMUT_HEAD + GAMUT,
        GAMUT.replace("\n", "\r\n"),
        GAMUT_HEAD.replace("#", "//").replace("\n", "\n\n", 1)
        + "(4.0, 7.0)\t(-1.0, 8.0)\t(5.0E-1, 1.0)\n(3.0, -2.0)\t(0.0, 1.0)\t(9.0, 6.0)\n",
        "2\n2 3 \n\n4.0 3.0 -1.0 0.0 0.5 9.0 \n7.0 -2.0 8.0 1.0 1.0 6.0 \n",
        NFG.replace(" R ", " D ").replace("TITLE", GAMUT_HEAD.replace("# ", "")),
    ],
    ids=["SimpleOutput", "bare", "TwoPlayerOutput", "GTOutput", "GambitOutput"],
)
def test_what_gamut_writes(read, text):
    assert payoffs(read(text)) == (A, B)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1  1  1] :\t[ 1.0 2.0 3.0 ]\n", "line 1.*this has 3"),
        (GAMUT_HEAD + GAMUT[: GAMUT.index("[1  3]")], r"2×3, but no line gives .* \[1 3\]"),
        (GAMUT + GAMUT, "line 7.*already on line 1"),
        (GAMUT.replace("9.0", "NaN"), "line 6: 'NaN' is not a finite"),
        (GAMUT_HEAD + "# Actions: [ 2 3 ]\n1 2\n3 4\n", "line 10.*-output SimpleOutput"),
    ],
    ids=lambda value: value[-12:].encode("ascii", "replace").decode(),
)
def test_bad_output_of_gamut(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_gametracer_as_quantecon_writes_it(read):
    theory = pytest.importorskip("quantecon.game_theory")
    if not hasattr(theory, "to_gam"):
        pytest.skip("this QuantEcon writes no .gam files")
    cells = [[(float(a), b) for a, b in zip(*rows, strict=True)] for rows in zip(A, B, strict=True)]
    assert payoffs(read(theory.to_gam(theory.NormalFormGame(cells)))) == (A, B)


def test_fuzzing_gives_a_game_or_an_input_error(read):
    rng, outcomes = random.Random(0), []
    seeds = [BIDS, gbt("nfg", NFG), GAMUT_HEAD + GAMUT, gte_table(*["4 3\n-1 0\n1 9"] * 2)]
    for _ in range(1000):
        with contextlib.suppress(InputError), warnings.catch_warnings(action="ignore"):
            outcomes.append(read(mutated(rng, rng.choice(seeds))))
    assert len(outcomes) > 20 and all(isinstance(game, Game) for game in outcomes)
