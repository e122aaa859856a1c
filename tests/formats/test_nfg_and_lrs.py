import warnings
from fractions import Fraction as F

import pytest

import nashsweep

A, B = [[1, 3, F(1, 2)], [0, -4, F(5, 4)]], [[2, 0, 6], [0, 7, -1]]
PAYOFFS = "1 2 0 0 3 0 -4 7 1/2 6 1.25 -1"
OUTCOMES = '{ {"" 1, 2} {"a \\"b\\"" 3 0} {"" -4,7} {"" 1/2, 6} {"" 1.25, -1} } 1 0 2 3 4 5'
HEAD = 'NFG 1 R "T" { "Ann" "Bo" }'


@pytest.mark.parametrize("strategies", ["{ 2 3 }", '{ { "u" "d" } { "l" "m" "r" } }'])
@pytest.mark.parametrize("comment", ["", '"a {comment}"'])
@pytest.mark.parametrize("body", [PAYOFFS, OUTCOMES])
def test_every_version_of_nfg(read, strategies, comment, body):
    game = read(f"{HEAD}\n{strategies} {comment}\n{body}\n")
    assert (game.A.tolist(), game.B.tolist()) == (A, B)
    assert game.player_names == ("Ann", "Bo")
    assert game.row_names == (("u", "d") if "u" in strategies else ("1", "2"))


def test_lrs(read):
    game = read("2 3\n\n1 3 1/2\n0 -4 5/4\n\n2 0 6\n0 7 -1\n")
    assert (game.A.tolist(), game.B.tolist()) == (A, B)


def test_these_formats_are_literal(read):
    assert read("1 1\n0.6666666666666666\n0\n").A[0, 0] == F("0.6666666666666666")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ('NFG 1 R "" { "a" "b" "c" } { 1 1 1 } 0 0 0', "line 1, column 12: .* this has 3"),
        (f"{HEAD} {{ 2 3 }}\n1 2 3", "line 2.*needs 12 payoffs, but there are 3"),
        (f"{HEAD} {{ 1 1 }}\n1 2\n3", "line 3, column 1.*needs 2 payoffs"),
        (f"{HEAD} {{ 1 1 }}\n1 NaN", "line 2, column 3: 'NaN' is not a finite"),
        (f"{HEAD} {{ 0 1 }}", "at least one strategy"),
        (f'{HEAD} {{ 1 1 }} {{ {{ "" 1 2 }} }} 2', "no such outcome"),
        ('NFG 1 R "open', "never closed"),
        ("2 2\n1 2\n3\n\n1 2 3\n4 5\n", "line 3.*row 2 of A should have 2"),
        ("1 1\n1/0\n2\n", "line 2.*divides by zero"),
    ],
)
def test_errors_name_file_place_and_cause(read, text, message):
    with pytest.raises(nashsweep.InputError, match=f"game: .*{message}"):
        read(text)


def written(game, path):
    with warnings.catch_warnings(record=True, action="always") as caught:
        nashsweep.write(game, path)
    assert nashsweep.read(path) == game
    return " ".join(str(warning.message) for warning in caught)


NAMES = [
    (r"\alpha and a\b", ""),
    ('say "no"', ""),
    ("Été", "not ASCII"),
    ("a\tb", "a tab"),
    ("a\nb", "a newline"),
    ("a  b", "two spaces"),
    (" a", "one at an end"),
    ("a\\", "ends in a backslash"),
    ("a\\\\b", "a backslash before"),
    ('a\\"b', "a backslash before"),
    ("other", "more than once"),
]


@pytest.mark.parametrize(("name", "cause"), NAMES)
def test_names_that_gambit_cannot_read_get_a_warning(tmp_path, name, cause):
    game = nashsweep.Game(A, B, row_names=[name, "other"])
    message = written(game, tmp_path / "game.nfg")
    assert cause in message and bool(message) == bool(cause)


@pytest.mark.parametrize("name", [name for name, _ in NAMES])
@pytest.mark.parametrize("option", ["title", "player_names", "column_names"])
def test_the_warning_is_true_of_gambit(tmp_path, name, option):
    gambit = pytest.importorskip("pygambit")
    if not name.isascii() and not gambit.__version__.startswith("16"):
        pytest.skip("the warning is about Gambit 16; from 17 on it takes such names")
    game = nashsweep.Game([[1, 2]], **{option: name if option == "title" else [name, "other"]})
    message = written(game, tmp_path / "game.nfg")
    try:
        same = nashsweep.Game(gambit.read_nfg(str(tmp_path / "game.nfg"))) == game
    except ValueError:
        same = False
    assert same == (not message)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ([2**63 - 1, F(1, 2**63 - 1), F(1, 2**62)], ""),
        ([0, -(2**63)], "column 2 of A the numerator"),
        ([F(1, 2**63), 0], "column 1 of A the denominator"),
        ([0] * 201, "at most 200 strategies"),
    ],
)
def test_numbers_that_lrsnash_cannot_read_get_a_warning(tmp_path, row, cause):
    message = written(nashsweep.Game([row]), tmp_path / "game.txt")
    assert cause in message and bool(message) == bool(cause)
