import datetime
import io
from fractions import Fraction as F

import openpyxl
import pandas
import pytest
from tables import COLUMNS, NAMED, PLAIN, ROWS, A, B, payoffs, workbook

from nashsweep import InputError, NashsweepWarning


@pytest.mark.parametrize("text", NAMED + PLAIN)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_one_game_in_many_layouts(read, text, encoding):
    game = read(text.encode(encoding))
    assert payoffs(game) == (A, B)
    assert text in PLAIN or (game.row_names, game.column_names) == (ROWS, COLUMNS)


def test_code_pages(read):
    text = ",Да,Нет\nÉté,(1;2),(3;4)\n"
    with pytest.warns(NashsweepWarning, match="encoding="):
        assert read(text.encode("cp1252", "replace")).row_names == ("Été",)
    assert read(text.encode("cp1251", "replace"), encoding="cp1251").column_names == ("Да", "Нет")


def test_one_matrix_or_two_files(read):
    first, second = "4,-1,.5\n3,0,9\n", '{"A": [[7, 8, 1], [-2, 1, 6]]}'
    assert payoffs(read(first, second)) == payoffs(read(first, "7 8 1\n-2 1 6")) == (A, B)
    assert (read(first, zero_sum=True).B == read(first, second, minimize=True).A).all()
    assert read("2 1\n0 4\n", symmetric=True).B.tolist() == [[2, 0], [1, 4]]
    frames = (pandas.DataFrame(M).to_csv() for M in (A, B))
    assert payoffs(read(*frames)) == (A, B)
    assert payoffs(read(*(str(pandas.DataFrame(M)) for M in (A, B)))) == (A, B)
    long = [
        "row,col,u\n" + "\n".join(f"{i},{j},{M[i][j]}" for i in (0, 1) for j in (0, 1, 2))
        for M in (A, B)
    ]
    assert payoffs(read(*long)) == (A, B)
    for settings in ({"header": False}, {"index": False, "header": ["10", "20", "30"]}):
        with pytest.raises(InputError, match="names="):
            read(*(pandas.DataFrame(M).to_csv(**settings) for M in (A, B)))


@pytest.mark.parametrize(
    ("text", "options", "message", "remedy", "first"),
    [
        ("4,1\n3,0\n", {}, "zero_sum=.*symmetric=", {"zero_sum": True}, [4, 1]),
        (
            '"3,3","0,5"\n"5,0","1,1"',
            {"symmetric": True},
            "decimal=",
            {"decimal": "comma"},
            [F(33, 10), 0.5],
        ),
        ("| 7 / 7 | 2 / 9 |\n| 9/2 | 0 / 0 |", {}, "layout=.pairs", {"layout": "pairs"}, [7, 2]),
        (
            "Ann gets\n4 1 2\n9 0 3\n5 1 1",
            {"zero_sum": True},
            "names=",
            {"names": "none"},
            [4, 1, 2],
        ),
        ("3,2;1,5\n0,5;2,1\n", {}, "layout=.pairs", {"layout": "pairs"}, [3, 1]),
        ('"1,250",7\n3,4', {"zero_sum": True}, "decimal=", {"decimal": "point"}, [1250, 7]),
        ("1.250;7\n3;4", {"zero_sum": True}, "decimal=", {"decimal": "comma"}, [1250, 7]),
        (",5,7\n2,1,0\n4,0,1", {"zero_sum": True}, "empty.*names=", {"names": "both"}, [1, 0]),
        ("p,5,7\nu,1,0\nd,0,1", {"zero_sum": True}, "names=", {"names": "rows"}, [5, 7]),
        ("0,1,2\n5,3,1\n4,9,2", {"zero_sum": True}, "names=", {"names": "columns"}, [5, 3, 1]),
    ],
)
def test_an_ambiguous_table_names_its_remedy(read, text, options, message, remedy, first):
    with pytest.raises(InputError, match=message):
        read(text, **options)
    assert read(text, **options, **remedy).A[0].tolist() == first


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2\n3,\n\n5,6\n7,8\n", "line 2, cell 2: the payoff is empty"),
        (",L,R\nu,(1;2),\nd,(3;4),\n", "line 2, cell 3: the payoff is empty"),
        (",L,R\nu,(1;2),(3;4)\nd,,\n", "line 3.*'d' has no payoffs"),
        (",L,R\nu,,\nd,(1;2),(3;4)\n", "line 2.*'u' lacks payoffs"),
        (",L,R\nu,$1,$2\nd,(1;2),(3;4)\n", "line 2, cell 2: '.1' is not a"),
        (",L,R\nu,(1;2),(3;4)\nd,n/a,n/a\n", "line 3, cell 2: 'n/a' is not a pair"),
        (",L,R\nu,(1;2;3),(3;4;5)\n", "line 2"),
        ("1,5;2,5x\n3;4\n\n1;2\n3;4", "line 1, cell 2: '2.5x' is not a number"),
        ("u,l,1,2\nu,r,3,4\nd,l,5,6\n", "row 'd' against column 'r'"),
        *(
            (f"r,c,a,b\nu,l,1,2\nu,r,3,4\nd,l,5,6\nd,r,7,8\n{names},16,20", "line 6.*is a total")
            for names in ("Total,", ",", "Summe,Summe")
        ),
        (",L,R,Total\nu,1,2,3\nd,3,4,7\n\n,L,R,Total\nu,1,1,2\nd,1,1,2", "'Total' sums up"),
        ("row,a,b\nu,1,2\nu,3,4\nd,5,6\nd,7,8\n", "other player's strategies seem to be missing"),
        ("r,c,a\nu,l,1\nu,r,3\nd,l,5\nd,r,7\n", "single 2×2 matrix, read as one line for"),
        ("r,c,a,b\nu,l,1\nu,r,3\nd,l,5\nd,r,7\n", "line 2.*column 'b' has no payoffs"),
        ("CC (3,3)\nCD (0,5)\nDC (5,0)\nDD (1,1)\n", "'CD', look like pairs of strategies"),
        ("p;a;b\nGo, Low;1;2\nGo, High;3;4\nWait, Low;5;6\nWait, High;7;8", "pairs of strategies"),
        ("u-l,u-r,d-l,d-r\n(1;2),(3;4),(5;6),(7;8)", "columns' names.*pairs of strategies"),
        ("u,l,1,2\nu,l,3,4\n", "line 2.*already on line 1"),
        (",L,R\nu,2,1\n\n,L,X\nu,4,3\n", "B has no 'R'"),
        ("1,2,3\n4,5,6\n\n1,2,3\n", "A is 2×3 but B is 1×3"),
    ],
)
def test_a_bad_table_names_the_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.filterwarnings("error::nashsweep.NashsweepWarning")
def test_a_guess_that_leaves_one_strategy_is_refused(read):
    text = "Go,(1;2)\nWait,(3;4)\nRun,(5;6)\n"
    with pytest.raises(InputError, match=r'3×1, which leaves a player only one.*layout="pairs"'):
        read(text)
    assert (
        read(text, layout="pairs").B.tolist() == read(",L\n" + text).B.tolist() == [[2], [4], [6]]
    )
    assert read("CC (3,3)\nCD (0,5)\nDC (5,0)\nDD (1,1)\n", layout="pairs").shape == (4, 1)
    assert read(",l,r\nCC,1,2\nCD,3,4\nDC,5,6\nDD,7,8\n", zero_sum=True).shape == (4, 2)


def test_workbooks(read):
    assert payoffs(read(workbook(Notes=[["Read me"]], B=B, A=A))) == (A, B)
    assert payoffs(read(workbook(Both=[["Title"], [], *A, [], *B]))) == (A, B)
    assert read(workbook(A=[[2 / 3, 0.1]]), zero_sum=True).A.tolist() == [[F(2, 3), F(1, 10)]]
    with pytest.raises(InputError, match="sheets="):
        read(workbook(One=[["3,3", "0,5"], ["5,0", "1,1"]], Two=[["4,4", "0,3"], ["3,0", "2,2"]]))
    three = workbook(Old=B, Mine=A, Yours=B)
    with pytest.raises(InputError, match="sheets="):
        read(three)
    assert payoffs(read(three, sheets=["mine", "Yours"])) == (A, B)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (("C2", None), "sheet 'B', cell C2: the payoff is empty"),
        (("C2", "=1+1"), "cell C2 holds a formula"),
        (("C2", "#DIV/0!"), "cell C2 holds an error"),
        (
            ("C2", datetime.date(2020, 1, 3)),
            "cell C2: '2020-01-03' is not a number.*converted a fraction",
        ),
        (("A1", datetime.time(1, 30)), "cell A1: .*converted a fraction"),
        (("B1", datetime.timedelta(hours=30)), "cell B1: .*converted a fraction"),
        (("XFD1048576", 1), "past the limit"),
    ],
)
def test_bad_workbooks(read, cell, message):
    with pytest.raises(InputError, match=message):
        read(workbook([cell], A=A, B=B))


@pytest.mark.parametrize("decimal", [None, "comma"])
def test_a_workbooks_numbers_have_no_decimal_mark(read, decimal):
    game = read(workbook(A=[["2,5", 1.125], [3, 0.5]]), zero_sum=True, decimal=decimal)
    assert game.A.tolist() == [[F(5, 2), F(9, 8)], [3, F(1, 2)]]
    for rows in (
        [[None, "L", None, "R"], ["u", 1.125, "2,5", 3, 4]],
        [["row", "column", "a", "b"], ["up", "L", 1.125, "2,5"], ["up", "R", 3, 4]],
    ):
        assert payoffs(read(workbook(G=rows), decimal=decimal)) == ([[F(9, 8), 3]], [[F(5, 2), 4]])


@pytest.mark.parametrize("names", [None, "both"])
@pytest.mark.parametrize(
    ("early", "late", "text"),
    [
        (datetime.date(2026, 1, 2), datetime.date(2026, 2, 2), "2026-01-02"),
        (datetime.time(9), datetime.time(17, 30), "09:00:00"),
        (
            datetime.datetime(2026, 1, 2, 9),
            datetime.datetime(2026, 1, 2, 10),
            "2026-01-02 09:00:00",
        ),
    ],
)
def test_dates_and_times_are_names(read, names, early, late, text):
    first = [[None, early, late], [early, 1, 2], [late, 3, 4]]
    second = [[None, late, early], [late, 40, 30], [early, 20, 10]]
    game = read(workbook(G=[*first, [], *second]), names=names)
    assert payoffs(game) == ([[1, 2], [3, 4]], [[10, 20], [30, 40]])
    assert game.row_names[0] == game.column_names[0] == text


def test_an_edge_of_dates_may_have_been_fractions(read):
    third, half = datetime.date(2026, 1, 3), datetime.date(2026, 1, 2)
    for rows in ([[third, 1], [half, 2]], [[third, half], [1, 2]], [[1, 2], [third, half]]):
        with pytest.raises(InputError, match="converted a fraction"):
            read(workbook(A=rows), zero_sum=True)
    assert read(workbook(A=[[third, 1], [half, 2]]), zero_sum=True, names="rows").shape == (2, 1)


def test_a_style_does_not_make_a_sheet_large(read):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append([1, 2])
    book.active["XFD1048576"].font = openpyxl.styles.Font(bold=True)
    book.save(file)
    assert read(file.getvalue(), zero_sum=True).A.tolist() == [[1, 2]]


@pytest.mark.parametrize("digits", [15, 16])
def test_fractions_that_were_saved_with_fewer_digits(read, digits):
    row = [F(p, q) for q in (3, 7, 13, 97) for p in (1, -2, 100)]
    content = workbook(A=[[float(f"{float(value):.{digits}g}") for value in row]])
    assert read(content, zero_sum=True).A.tolist() == [row]
    assert read(content, zero_sum=True, exact_floats=True).A[0, 0] != row[0]
