import contextlib
import csv
import io
import json
import random
import subprocess
import warnings
from fractions import Fraction as F
from pathlib import Path

import games
import numpy as np
import oracle
import pytest
from conftest import SAMPLES, TRADE, start
from hypothesis import given
from hypothesis import strategies as st
from tables import NAMED, PLAIN, A, B, mutated, payoffs, workbook

import nashsweep
from nashsweep import Game, InputError, catalog
from nashsweep.present.writing import GAME_WRITERS


def saved(save, *arrays, **named):
    file = io.BytesIO()
    save(file, *arrays, **named)
    return file.getvalue()


FLOATS = np.array([A, B], dtype=float)
OTHERS = [
    "2\n2 3\n\n4 3 -1 0 0.5 9 7 -2 8 1 1 6\n",
    '{"b": [[7, 8, 1], [-2, 1, 6]], "A": [[4, -1, "1/2"], [3, 0, 9e0]], "rows": ["u", "d"]}',
    "[[[4, -1, 0.5], [3, 0, 9]], [[7, 8, 1], [-2, 1, 6]]]",
    "import numpy as np\nB = np.array([[7,8,1], # top\n [-2,1,6],])\nA = [[4,-1,1/2], [3,0,9]]",
    "[[(4, 7), (-1, 8), (0.5, 1)], [(3, -2), (0, 1), (9, 6)]]",
    "A = [4 -1 .5; 3 0 9];\nB = [7, 8, 1\n -2, 1, 6];",
    "[[ 4.  -1.   0.5]\n [ 3.   0.   9. ]]\n[[ 7  8  1]\n [-2  1  6]]",
    saved(np.save, FLOATS),
    saved(np.savez, *FLOATS),
    saved(np.savez_compressed, b=B, a=FLOATS[0].astype(np.float32)),
]


@pytest.mark.parametrize("content", OTHERS, ids=range(len(OTHERS)))
def test_formats_are_recognised_by_content(read, content):
    assert payoffs(read(content)) == (A, B)


def test_the_stored_game_opens():
    assert nashsweep.read(SAMPLES / "game-v1.json") == catalog.trade()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("A = [[1, 2]] * 2\nB = [[1, 2]]", "line 1.*not evaluated"),
        ("A = [[1, len('x')]]\nB = -A", "line 1"),
        ("A = [[1]]\nB = [[2]]\nA[0][0] = 5", "line 3"),
        ('{"A": [[1, null]], "B": [[1, 2]]}', r"A\[0\]\[1\]: the payoff is missing"),
        ('{"A": [[1]], "a": [[2]]}', "appears twice"),
        ('{"A": [[1]], "format": "nashsweep-game", "version": 2}', "later release"),
        ("3\n1 1 1\n\n0 0 0\n", "two-player"),
        (saved(np.save, np.array([[F(1)]])), "never loaded"),
        (saved(np.save, np.zeros((2, 2, 2))), "layout="),
        (saved(np.save, np.zeros((2, 3, 3))).replace(b"3, 3), }    ", b"3, 3999999)}"), "larger"),
        ("1 1\n1e999999999\n0", "exponent"),
        ("1 1\n0\n" + "9" * 200_000, "digits"),
        ("1000000000 2\n1 2 3", "past the limit"),
        ('NFG 1 R "" { "" "" } { 1000000000 1000000000 } 1 2', "past the limit"),
        ("[" * 200_000, "nested"),
        ('{"A":' * 200_000, "nested"),
        ("A = " + "[" * 200_000, "line 1"),
        ("300 300\n" + "1e9999 " * 180_000, "exponents"),
        ("200 200\n" + " ".join(f"1/{k}" for k in range(10**6, 10**6 + 80_000)), "denominator"),
    ],
    ids=lambda value: str(value)[:25].encode("ascii", "replace").decode(),
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


AWKWARD = ["1", "2", "A", "B", "=1+1", "(1, 2)", "nan", "# x", " a", "'", "a\\", "NFG 1", "a;b"]
NAME = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=6)
FRACTION = st.builds(F, st.integers(), st.integers(min_value=1))


@pytest.mark.filterwarnings("ignore::nashsweep.NashsweepWarning")
@pytest.mark.parametrize("style", GAME_WRITERS)
@given(matrices=games.bimatrices(st.integers(0, 2) | FRACTION, most=3), data=st.data())
def test_write_then_read(tmp_path, style, matrices, data):
    game = Game(*matrices)
    # LaTeX has no use for spaces at an end or for control characters.
    name = (
        st.sampled_from([*map(str.strip, AWKWARD), "5% & $_^~", "αb≥"])
        if style == "latex"
        else NAME
    )
    if style != "lrs" and data.draw(st.booleans()):
        rows, columns, players = (
            data.draw(st.lists(name, min_size=size, max_size=size)) for size in (*game.shape, 2)
        )
        title = data.draw(st.just("") | name)
        game = Game(game, row_names=rows, column_names=columns, player_names=players, title=title)
    nashsweep.write(game, tmp_path / "game", format=style, overwrite=True)
    assert nashsweep.read(tmp_path / "game") == game


@pytest.mark.parametrize("player", ["NFG 1", "EFG 2", "A\0"])
def test_a_csv_file_that_starts_like_gambits_reads_back(tmp_path, player):
    game = Game([[0, 0], [0, 0]], player_names=[player, "Bob"], row_names=["1", "1"])
    nashsweep.write(game, tmp_path / "game.csv")
    assert nashsweep.read(tmp_path / "game.csv") == game


@given(games.bimatrices(st.integers(-9, 9) | st.floats(-1e9, 1e9), most=3))
def test_what_other_programs_write_reads_the_same(read, matrices):
    first, second = arrays = np.array(matrices, dtype=float)
    m, n = first.shape
    gam = f"2\n{m} {n}\n\n" + " ".join(map(repr, arrays.transpose(0, 2, 1).ravel().tolist()))
    expected = Game(first, second)
    assert read(gam) == read(saved(np.savez, A=first, B=second)) == expected
    assert read(saved(np.save, arrays), layout="blocks") == expected
    assert read(f"A = {first.tolist()}\nB = {second.tolist()}") == expected
    assert read(saved(np.savetxt, first), saved(np.savetxt, second)) == expected
    whole = np.rint(arrays).tolist()
    assert read(workbook(A=whole[0], B=whole[1]), names="none") == Game(*whole)


def test_fuzzing_gives_a_game_or_an_input_error(read):
    rng, outcomes = random.Random(0), []
    seeds = [*NAMED, *PLAIN, *OTHERS, TRADE.read_bytes(), "1 2\n1 2\n3 4\n", workbook(A=A, B=B)]
    for _ in range(4000):
        options = rng.choice([{}, {}, {"zero_sum": True}, {"names": "both"}, {"layout": "long"}])
        with contextlib.suppress(InputError), warnings.catch_warnings(action="ignore"):
            outcomes.append(read(mutated(rng, rng.choice(seeds)), **options))
    assert len(outcomes) > 50 and all(isinstance(game, Game) for game in outcomes)


@given(games.bimatrices(games.fractions(2, 2)))
def test_a_solution_reads_back(tmp_path, matrices):
    solution = nashsweep.solve(*matrices)
    nashsweep.write(solution, tmp_path / "result.JSON", overwrite=True)
    back = nashsweep.read_solution(tmp_path / "result.JSON")
    assert [(e, e.payoffs) for e in back] == [(e, e.payoffs) for e in solution]
    assert (back.subsets, back.complete, back.notes) == (solution.subsets, True, solution.notes)


def test_a_damaged_solution_is_an_input_error(tmp_path):
    rng, refused = random.Random(0), 0
    for _ in range(500):
        (tmp_path / "bad").write_bytes(mutated(rng, (SAMPLES / "solution-v1.json").read_bytes()))
        try:
            with warnings.catch_warnings(action="ignore"):
                nashsweep.read_solution(tmp_path / "bad")._repr_html_()
        except InputError:
            refused += 1
    assert refused > 400


def test_streamed_formats(cli):
    def lines(*options):
        return cli("solve", TRADE, "--format", *options).out.splitlines()

    stored = (SAMPLES / "equilibria-v1.jsonl").read_text().splitlines()
    assert list(map(json.loads, lines("jsonl"))) == list(map(json.loads, stored))
    table = list(csv.reader(lines("csv", "--decimals", 2)))
    assert (table[0][0], table[0][-1]) == ("Seller: Basic", "Payoff: Buyer")
    assert ["0.50", "0.50", "0.00"] * 2 + ["4.50"] * 2 in table
    assert "2  1/2  1/2  0  9/2" in lines("lrs")
    Path("flat.txt").write_text("1 2\n0 0\n0 0\n")
    out = cli("solve", "flat.txt", "--format", "gambit", "--subsets").out
    assert out.endswith("convex-1,1,1,0\nconvex-1,1,0,1\n")


@pytest.mark.skipif(not oracle.HAS_LRSNASH, reason="lrsnash is not installed")
def test_lrs_output_has_the_lines_of_lrsnash(cli):
    nashsweep.write(catalog.paper_example(), "game.txt")
    theirs = subprocess.check_output(["lrsnash", "game.txt"], text=True).splitlines()
    ours = cli("solve", "game.txt", "--format", "lrs").out.splitlines()
    assert sorted(line.split() for line in ours if line) == sorted(
        line.split() for line in theirs if line[:2] in ("1 ", "2 ")
    )


def test_names_stay_text(cli):
    evil = ["=cmd()", "<b>\x1b[2J[red]"]
    game = Game([[1, 0], [0, 1]], row_names=evil, player_names=["@x", "-y"], title="\x1b]0;t\a")
    nashsweep.write(game, "game.json")
    for command in (["solve"], ["solve", "--format", "csv"], ["info"]):
        assert "\x1b" not in cli(*command, "game.json").out
    for command in ("solve", "convert"):
        cells = [
            c
            for row in csv.reader(io.StringIO(cli(command, "game.json", "--format", "csv").out))
            for c in row
        ]
        assert not [cell for cell in cells if cell[:2] in ("=c", "@x", "-y")]
    assert "&lt;b&gt;" in nashsweep.solve(game)._repr_html_()


def test_standard_input():
    with start("solve", "-", "--zero-sum", stdin=subprocess.PIPE) as process:
        out, _ = process.communicate("1,-1\n-1,1\n")
    assert "2×2 game, read as one matrix without names, B = −A" in out


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def failing(game):
        yield "NFG"
        raise OSError(28, "No space left on device")

    monkeypatch.setitem(GAME_WRITERS, "nfg", failing)
    (tmp_path / "game.nfg").write_text("precious")
    with pytest.raises(InputError, match="No space"):
        nashsweep.write(catalog.wilson(), tmp_path / "game.nfg", overwrite=True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]
