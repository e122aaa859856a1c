import pytest

from nashsweep.web.pasting import pasted_cells


def pasted(text, into="A"):
    return pasted_cells({"text": text, "into": into, "first": True})


@pytest.mark.parametrize(
    ("text", "into", "lines"),
    [
        ("1 2\r\n3 -1/2\r\n", "A", [[["1"], ["2"]], [["3"], ["-1/2"]]]),
        ("5\t6", "A", [[["5", "6"]]]),
        ("5\t6", "B", [[["5"], ["6"]]]),
        ("3,2\t0,1", "A", [[["3", "2"], ["0", "1"]]]),
        ("3,2\t0,1", "fill", [[["3.2"], ["0.1"]]]),
        ("0,5\t1\t1.250,5", "A", [[["0.5"], ["1"], ["1250.5"]]]),
        ("1,250\t1\t", "A", [[["1,250"], ["1"], [""]]]),
        ("1\tx\t3\n4\t5\t6", "A", [[["1"], ["x"], ["3"]], [["4"], ["5"], ["6"]]]),
        ("[1, 2]\t(0,5; 4)", "A", [[["1", "2"], ["0.5", "4"]]]),
        ("Go up\nGo down", "rows", [[["Go up"]], [["Go down"]]]),
        ("Up, then down\t1, 2", "rows", [[["Up, then down"], ["1", "2"]]]),
    ],
)
def test_cells(text, into, lines):
    assert pasted(text, into)["lines"] == lines


@pytest.mark.parametrize("into", ["A", "rows"])
@pytest.mark.parametrize(
    "text",
    [
        "\t1\t2\n1\t5\t6",
        "L\tR\n1, 2\t3, 4",
        "U\t1, 2\nD\t3, 4",
        "  L R\nU 1 2\nD 3 4",
        "1\t2\n\n3\t4",
        "1,2,3\n4,5,6",
        "A = [[1]]\nB = A",
        "[[1,\t2],\n[3,\t4]]",
        "1\t2\n" * 21,
    ],
)
def test_a_whole_game(text, into):
    assert pasted(text, into) is None


def test_formulas_are_payoffs():
    request = {"text": "(v-c)/2, 2-c\tv, 0\n0, v\t1, 1", "into": "A", "first": True}
    assert pasted_cells(request)["lines"][0] == [["(v-c)/2", "2-c"], ["v", "0"]]
