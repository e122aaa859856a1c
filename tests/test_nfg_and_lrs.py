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
