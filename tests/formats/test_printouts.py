import contextlib
import random
import warnings
from fractions import Fraction as F

import numpy as np
import pytest
from printouts import CONSOLES, MATRICES, TITLES, WITH_NAMES, WITH_NOTES, WITH_PLAYERS
from tables import COLUMNS, ROWS, A, B, mutated, payoffs

from nashsweep import Game, InputError, NashsweepWarning

pytestmark = pytest.mark.filterwarnings("error::nashsweep.NashsweepWarning")


@pytest.mark.parametrize("kind", CONSOLES)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_consoles(read, kind, newline):
    assert read(CONSOLES[kind].replace("\n", newline)) == Game(A, B, title=TITLES.get(kind, ""))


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
    with pytest.raises(InputError, match="sheets="):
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


def test_lists_that_julia_would_take_for_columns(read):
    text = "A = [[4, 3] [-1, 0] [.5, 9]]\nB = -A"
    with pytest.raises(InputError, match=r'input_format="julia".*input_format="pasted"'):
        read(text)
    assert read(text, input_format="julia").A.tolist() == A
    assert read(text, input_format="pasted").A.T.tolist() == A


@pytest.mark.parametrize("prompt", ["", "> A\n"])
@pytest.mark.parametrize(
    ("text", "rows", "columns"),
    [
        ("     10 20  30\n[1,]  4 -1 0.5\n[2,]  3  0 9.0\n", "1 2", "10 20 30"),
        ("     a  b   c\n[1,] 4 -1 0.5\n[2,] 3  0 9.0\n", "1 2", "a b c"),
        ("   [,1] [,2] [,3]\n15    4   -1  0.5\n5     3    0  9.0\n", "15 5", "1 2 3"),
        ("   30 20  10\n15  4 -1 0.5\n5   3  0 9.0\n", "15 5", "30 20 10"),
        ("  1  2   3\nu 4 -1 0.5\nd 3  0 9.0\n", "u d", "1 2 3"),
    ],
)
def test_names_that_r_prints_may_be_numbers(read, prompt, text, rows, columns):
    names = {"row_names": rows.split(), "column_names": columns.split()}
    game = read(prompt + text, zero_sum=True)
    assert game == Game(A, title=game.title, **names)
    assert read(prompt + text + prompt.replace("A", "B") + text) == Game(A, A, **names)


def test_doubtful_printouts(read):
    with pytest.raises(InputError, match="only one strategy"):
        read("A = [3; 5; 0; 1]\nB = -A")
    assert read("A = [3; 5; 0; 1]\nB = -A", layout="blocks").shape == (4, 1)
    with pytest.warns(NashsweepWarning, match="0.0000"):
        assert read("1.0e+05 *\n\n 1.0000 0.0000\n 0 2.0000", zero_sum=True).A[0, 0] == 10**5


def test_rows_with_names(read):
    two = "Go: [(4, 7), (-1, 8), (.5, 1)]\nWait: [(3, -2), (0, 1), (9, 6)]\n"
    with pytest.raises(InputError, match=r'layout="pairs".*layout="blocks"'):
        read(two)
    assert read(two, layout="blocks").shape == (3, 2)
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
        ("-2 * A.'", [[-2, -6], [-4, -1]]),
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
    with pytest.warns(NashsweepWarning, match="input_format=.nfg-order"):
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
        ("A = [3 0; 5 1];\n%{\nB = [1 2; 3 4];\n%}\n", "single 2×2 matrix"),
        ("A = [3 0; 5 1];\n%{\nB = [1 2; 3 4];\n", "line 2.*never closed"),
        ("A = [1 2;;\n 3 4]\nB = -A", ";; continues a row"),
        ("A = [1; 2;; 3]\nB = -A", ";; separates must be of one length"),
        ("A = [1 2; 3 4;;; 5 6; 7 8]", "three dimensions"),
        (", , 1\n\n     [,1]\n[1,]    1\n\n, , 2\n\n     [,1]\n[1,]    2\n", "line 1.*three dim"),
        ("A(:,:,1) =\n\n 1 2\n 3 4\n\nA(:,:,2) =\n\n 5 6\n 7 8\n", "line 1.*three dim"),
        ("1×2×2 Array{Int64, 3}:\n[:, :, 1] =\n 1 2\n\n[:, :, 2] =\n 3 4\n", "line 2.*three dim"),
        ("[[[[1, 2]]]]", "over three dimensions"),
        ("A = [1 2\n...\n5 6]\nB = -A", "'...' is not a number|ragged"),
        ("A = [[1 2 ...\n 8 9]]\nB = -A", "'...' is not a number"),
        ("A = 2 * [[1, 2]]\nB = -A", "Python repeats"),
        ("A = np.array([[7//2, 1]])\nB = -A", "line 1.*not a number"),
        ("X = [0 0; 0 0]\nY = [1 2; 3 4]\nZ = [5 6; 7 8]", "line 3.*only two matrices"),
        ("One: [[1, 2]]\nTwo: [[3, 4]]\nThe third - [[5, 6]]", "line 3.*only two matrices"),
        ("A = [[1, 2]]\nif False:\n    B = [[3, 4]]", "line 2"),
        ("A = [[1, 2]]\nprint(A); A = [[0, 0]]\nB = -A", "line 2.*each given once"),
        (">>> A\n[[1 2]]\n>>> A *= 2\n>>> B\n[[3 4]]", "line 3: A changes after"),
        (">>> A = [[1, 2]]\n>>> B\n[[3, 4]]", "line 2: B is printed"),
        ("u = {[1, 2], 3; [4, 5], [6, 7]}", "must be a pair"),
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
