import contextlib
import random
import warnings
from fractions import Fraction as F

import numpy as np
import pytest
from printouts import CONSOLES, MATRICES, WITH_NAMES, WITH_NOTES, WITH_PLAYERS
from tables import COLUMNS, ROWS, A, B, mutated, payoffs

from nashsweep import Game, InputError, NashsweepWarning

pytestmark = pytest.mark.filterwarnings("error::nashsweep.NashsweepWarning")


@pytest.mark.parametrize("kind", CONSOLES)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_consoles(read, kind, newline):
    assert read(CONSOLES[kind].replace("\n", newline)) == Game(A, B)


@pytest.mark.parametrize("kind", ["nashpy", "quantecon", "r printed", "python"])
def test_copied_from_a_web_page_or_a_coloured_terminal(read, kind):
    assert read(CONSOLES[kind].replace(" ", "\u00a0")) == Game(A, B)
    assert read("\x1b[1;32m" + CONSOLES[kind].replace("\n", "\x1b[0m\n")) == Game(A, B)


@pytest.mark.parametrize("kind", WITH_NAMES)
def test_papers_and_pages(read, kind):
    players = ("Seller", "Buyer") if kind in WITH_PLAYERS else None
    named = Game(A, B, row_names=ROWS, column_names=COLUMNS, player_names=players)
    game = read(WITH_NAMES[kind])
    assert game == Game(named, title=game.title)


@pytest.mark.parametrize("note", WITH_NOTES)
def test_columns_of_text_get_a_note(read, note):
    with pytest.warns(NashsweepWarning, match=note):
        game = read(WITH_NOTES[note])
    assert (payoffs(game), game.row_names, game.column_names) == ((A, B), ROWS, COLUMNS)


@pytest.mark.parametrize("shape", [(1, 1), (2, 2), (1, 3), (3, 2), (2, 30)])
def test_what_the_peers_really_print(read, shape):
    nashpy, theory = map(pytest.importorskip, ("nashpy", "quantecon.game_theory"))
    first, second = np.random.default_rng(0).integers(-99, 99, (2, *shape)) / 4
    assert read(repr(nashpy.Game(first, second))) == Game(first, second)
    assert read(repr(nashpy.Game(first))) == Game(first)
    assert read(str(theory.NormalFormGame(np.stack([first, second], 2)))) == Game(first, second)


def test_matrices_go_by_their_labels_or_are_chosen(read):
    assert payoffs(read(MATRICES)) == (A, B)
    three = r"\begin{bmatrix} 0 & 0 \end{bmatrix}" + MATRICES
    with pytest.raises(InputError, match="--sheet"):
        read(three)
    assert payoffs(read(three, sheets=["3", "2"])) == (A, B)


@pytest.mark.parametrize(
    "form",
    [
        r"$\mathbf{U}_{WHO} = \begin{bmatrix} PAYOFF & 0 \end{bmatrix}$",
        r"\begin{tabular}{cc} PAYOFF & 0 \end{tabular} \caption{Payoffs of player WHO}",
        "<table><caption>Player WHO</caption><tr><td>PAYOFF<td>0</table>",
    ],
)
def test_the_second_players_table_may_come_first(read, form):
    text = "".join(form.replace("WHO", k).replace("PAYOFF", k * 2) for k in "21")
    assert payoffs(read(text)) == ([[11, 0]], [[22, 0]])


def test_lists_that_julia_would_take_for_columns_get_a_note(read):
    with pytest.warns(NashsweepWarning, match="Julia's columns"):
        assert read("A = [[1, 2] [3, 4]]\nB = -A").A.tolist() == [[1, 2], [3, 4]]


def test_rows_with_names(read):
    two = "Go: [(4, 7), (-1, 8), (.5, 1)]\nWait: [(3, -2), (0, 1), (9, 6)]\n"
    with pytest.warns(NashsweepWarning, match="--layout pairs"):
        assert read(two).shape == (3, 2)
    for game in (
        read(two, layout="pairs"),
        read("{" + two + "}"),
        read("A <- rbind(Go=c(4,-1,.5), Wait=c(3,0,9))\nB <- rbind(Wait=c(-2,1,6), Go=c(7,8,1))"),
    ):
        assert game == Game(A, B, row_names=ROWS)
    assert read(two + "Run: [(0, 0), (1, 1), (2, 2)]").A.tolist() == [*A, [0, 1, 2]]
    assert read("Plan 1   3   0\nPlan 2   5   1", zero_sum=True).A.tolist() == [[3, 0], [5, 1]]


@pytest.mark.parametrize(
    ("formula", "second"),
    [
        ("1 - A", [[0, -1], [-2, F(1, 2)]]),
        ("2.5 .- A'", [[1.5, -0.5], [0.5, 2]]),
        ("-t(A)", [[-1, -3], [-2, -0.5]]),
        ("np.transpose(A)", [[1, 3], [2, 0.5]]),
    ],
)
def test_a_matrix_made_from_the_other(read, formula, second):
    assert read(f"A = [[1, 2], [3, 1/2]]\nB = {formula}\n").B.tolist() == second


@pytest.mark.parametrize(
    "text",
    [
        "          Low price  High price\nStay out  1, 2       3, 4\nGo in 2   5, 6       7, 8",
        "         Low price High price\nStay out     (1,2)      (3,4)\n"
        "Go in 2      (5,6)      (7,8)",
    ],
)
def test_aligned_names_with_spaces(read, text):
    game = read(text)
    assert payoffs(game) == ([[1, 3], [5, 7]], [[2, 4], [6, 8]])
    assert game.row_names + game.column_names == ("Stay out", "Go in 2", "Low price", "High price")


def test_prices_that_name_strategies_keep_their_signs(read):
    game = read(',$1,$2\n$1,"$5, $5","$9, $0"\n$2,"$0, $9","$7, $7"\n')
    assert (game.row_names, game.A.tolist()) == (("$1", "$2"), [[5, 9], [0, 7]])


def test_lines_that_do_not_match_the_rows(read):
    text = "2 3\n4 7 3 -2 -1 8 0 1 1/2 1 9 6\n"
    with pytest.warns(NashsweepWarning, match="--input-format nfg-order"):
        game = read(text)
    assert game.A.tolist() == [[4, 7, 3], [-2, -1, 8]]
    assert read(text, input_format="lrs") == game
    assert payoffs(read(text, input_format="nfg-order")) == (A, B)


def test_a_long_title_is_shown_by_its_first_line(cli, tmp_path):
    (tmp_path / "g").write_text('NFG 1 R "Pennies\n\nFrom a course." { "a" "b" } { 1 1 } 1 2')
    assert cli("solve", "g").out.startswith("Pennies: 1×1 game")


def table(cell):
    return rf"\begin{{tabular}}{{cc}} (1, 2) & ({cell}, 4) \end{{tabular}}"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (WITH_NOTES["'comment'"].replace("Go", "GO", 1), "row 'GO' against column 'Mid'"),
        ("# note\n" + WITH_NAMES["tuples"].replace("Go", "GO", 1), "row 'GO' against"),
        (">>> A\n[[1 2 ... 3]\n [4 5 ... 6]]\n", "line 2: the console has shortened"),
        ("A = [[1, 2]]\nB = [[3, 4]]\nB += 1\n", "line 3.*not evaluated"),
        ("A = [[1, 2]]\nB = A * A\n", "line 2.*not evaluated"),
        ("A <- matrix(c(1, 2, 3), nrow=2)\nB <- -A", "line 1.*needs 2 numbers"),
        ("3-player NormalFormGame with payoff profile array:\n[[[[1, 2, 3]]]]", "this has 3"),
        ("A =\n  Columns 1 through 2\n 1 2\n  Column 3\n 3\n", "line 2.*sliced"),
        ("A = np.array([[1.5]], dtype=int)\nB = -A", "line 1.*would cut"),
        *(
            (MATRICES.replace(old, new), "line 1: this matrix has a factor")
            for old, new in [
                ("B = ", r"B = \frac{1}{2}"),
                ("B = ", "B = -"),
                ("B = ", "B = 2"),
                ("B = ", r"B^{\top} = "),
                (r"\end{pmatrix}", r"\end{pmatrix}^T"),
            ]
        ),
        (r"\begin{tabular}{r@{.}l} 3 & 25 \end{tabular}", "splits each decimal"),
        ("<table><tr><td>1, 2<td><s>5</s>3, 4</table>", "line 1, cell 2"),
        (table(r"2\frac12"), "line 1, cell 2"),
        (table(r"\sqrt{4}"), "line 1, cell 2"),
        (table("2^{3}"), "line 1, cell 2"),
        ("<table><tr><td>1, 2<td>5<sup>3</sup>, 4</table>", "line 1, cell 2"),
        (',L,R\nu,"$1, $2","€3, €4"\n', "line 2"),
        ('<!DOCTYPE g [<!ENTITY a "1">]><gte>&a;</gte>', "entities are never read"),
        ("<gte>" + "<a>" * 200_000, "nested"),
        ("<?xml version='1.0'?><svg/>", "not Game Theory Explorer's"),
        ("<html><p>No game here</p></html>", "looks like HTML"),
        ("<table>" + "<td colspan=9999>" * 9999, "larger than its file"),
        ("\\documentclass{article}\n\\begin{document}\nHi\n\\end{document}", "looks like LaTeX"),
        ("def payoff(i, j):\n    return i * j\n", "looks like a program"),
        ("players: 2\npayoffs:\n  - [1, 2]\n", "looks like YAML"),
        ("Two firms may enter a market in which only one can live.\nWho does?", "looks like prose"),
        (b"%PDF-1.7\n", "a document or a picture"),
    ],
    ids=lambda value: str(value)[:25].encode("ascii", "replace").decode(),
)
def test_refusals_say_what_it_looked_like(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_fuzzing_gives_a_game_or_an_input_error(read):
    rng, outcomes = random.Random(0), []
    seeds = [*CONSOLES.values(), *WITH_NAMES.values(), *WITH_NOTES.values(), MATRICES]
    for _ in range(2000):
        with contextlib.suppress(InputError), warnings.catch_warnings(action="ignore"):
            outcomes.append(read(mutated(rng, rng.choice(seeds))))
    assert len(outcomes) > 50 and all(isinstance(game, Game) for game in outcomes)
