"""A table is read as it was meant, or is refused with the option for each reading."""

import io
import json
import threading
import warnings
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from tables import A, B, payoffs, workbook

import nashsweep
from nashsweep import Game, InputError, NashsweepWarning
from nashsweep.messages import for_page

pytestmark = pytest.mark.filterwarnings("error")


def long(header, swapped=False):
    cells = [(r, c, A[i][j], B[i][j]) for i, r in enumerate("ud") for j, c in enumerate("lmr")]
    lines = (f"{r},{c},{b if swapped else a},{a if swapped else b}" for r, c, a, b in cells)
    return "\n".join([header, *lines])


@pytest.mark.parametrize(
    ("players", "first", "second"),
    [
        ("Seller action,Buyer action", "Seller payoff", "Buyer payoff"),
        ("Seller's move,Buyer's move", "Payoff to the seller", "Payoff to the buyer"),
        ("sellerAction,buyerAction", "sellerpayoff", "buyerpayoff"),
        ("Firm 1 price,Firm 2 price", "Firm 1 profit", "Firm 2 profit"),
        ("Man,Woman", "Man's utility", "Woman's utility"),
        ("Employer,Employee", "Profit", "Employee gets"),
        ("Seller,Buyer", "u_S", "u_B"),
        ("row,col", "profit 1", "profit 2"),
        ("row,col", "Row player's payoff", "Column player's payoff"),
    ],
)
def test_headings_say_whose_payoff_is_whose(read, players, first, second):
    assert payoffs(read(long(f"{players},{first},{second}"))) == (A, B)
    assert payoffs(read(long(f"{players},{second},{first}", swapped=True))) == (A, B)


@pytest.mark.parametrize(
    "header", ["Seller,Buyer,Seller profit,Seller cost", "Bob,Alice,A,B", "col,row,first pay,x"]
)
def test_headings_that_do_not_say(read, header):
    with pytest.raises(InputError, match="whose payoff is whose"):
        read(long(header.replace("first pay", "y")))


def test_one_matrix_may_be_the_second_players(read):
    lines = (
        line.rpartition(",")[0] for line in long("Seller,Buyer,Buyer gets,x", True).split("\n")
    )
    assert read("\n".join(lines), zero_sum=True).B.tolist() == B
    assert read("Payoffs of player 2\n7 8 1\n-2 1 6", zero_sum=True).B.tolist() == B


def test_types_have_owners_too(tmp_path):
    lines = [f"{t},1/2,{line}" for t in ("Good", "Bad") for line in long("", True).split()]
    for types, knows in (("Seller type", None), ("Quality", "row")):
        header = f"{types},probability,Seller action,Buyer action,Buyer payoff,Seller payoff"
        (tmp_path / "game").write_text("\n".join([header, *lines]))
        (found,) = nashsweep.outcomes(nashsweep.read_tree(tmp_path / "game", knows=knows), one=True)
        assert found.payoff_ranges[0][0] in {e.payoffs[0] for e in nashsweep.solve(A, B)}


FIRST, SECOND = "u,4,-1,.5\nd,3,0,9\n", "u,7,8,1\nd,-2,1,6\n"


@pytest.mark.parametrize(
    "text",
    [
        f"Buyer's gain\nSeller \\ Buyer,l,m,r\n{SECOND}\nSeller's\nSeller \\ Buyer,l,m,r\n{FIRST}",
        "2 x 3 Payoff matrix A:\n\n4 -1 1/2\n3 0 9\n\n2 x 3 Payoff matrix B:\n\n7 8 1\n-2 1 6\n",
        "2 x 3 Payoff matrix B:\n7 8 1\n-2 1 6\n2 x 3 Payoff matrix A:\n4 -1 1/2\n3 0 9\n",
        "\t10\t20\t30\n10\t4, 7\t-1, 8\t.5, 1\n20\t3, -2\t0, 1\t9, 6\n",
        ",l,m,r\nu,400%,-100%,50%\nd,300 %,0,900%\n\n,l,m,r\nu,$7,$8,$1\nd,$-2,$1,$6\n",
        ',l,m,r\nu,"400%,700%","-100%,800%","50%,100%"\nd,"300%,-200%","0%,100%","900%,600%"',
        f",Source locally,Notes due,Wait\n{FIRST}\n,Source locally,Notes due,Wait\n{SECOND}",
        ',"(2,0)","(1,1)","(0,2)"\n"(1,0)",4,-1,.5\n"(0,1)",3,0,9\n\n'
        ',"(2,0)","(1,1)","(0,2)"\n"(1,0)",7,8,1\n"(0,1)",-2,1,6\n',
    ],
)
def test_ordinary_tables(read, text):
    assert payoffs(read(text)) == (A, B)


@pytest.mark.parametrize(
    "text",
    [
        long("Tax,Output,Revenue,After-tax profit"),
        long("Audit,Evade,Agency payoff,Auditee payoff"),
        long("Contract,Effort,Payoff P,Payoff A"),
        long("Bid,Ask,u_B,u_S"),
        f"Revenue\nTax \\ Output,l,m,r\n{FIRST}\nAfter-tax profit\nTax \\ Output,l,m,r\n{SECOND}",
        "U_P = [[4, -1, .5], [3, 0, 9]]\nU_A = [[7, 8, 1], [-2, 1, 6]]",
        f"u_E\n,l,m,r\n{FIRST}\nu_I\n,l,m,r\n{SECOND}",
        f"P1\n,l,m,r\n{FIRST}\nP2\n,l,m,r\n{SECOND}",
        f"P1 payoffs,l,m,r\n{FIRST}\nP2 payoffs,l,m,r\n{SECOND}",
        f"Firm 2's\nFirm 1 / Firm 2,l,m,r\n{SECOND}\nFirm 1's\nFirm 1 / Firm 2,l,m,r\n{FIRST}",
        f"Buyer (columns)\n,l,m,r\n{SECOND}\nSeller (rows)\n,l,m,r\n{FIRST}",
        "Bo's payoffs\n,,Bo\n,,l,m,r\nAl,u,7,8,1\n,d,-2,1,6\n\n"
        "Al's payoffs\n,,Bo\n,,l,m,r\nAl,u,4,-1,.5\n,d,3,0,9\n",
        "<h3>Player 2</h3><table><tr><td>7<td>8<td>1<tr><td>-2<td>1<td>6</table>"
        "<h3>Player 1</h3><table><tr><td>4<td>-1<td>.5<tr><td>3<td>0<td>9</table>",
        "Payoffs: (Bo, Al)\nAl \\ Bo;l;m;r\nu;7, 4;8, -1;1, .5\nd;-2, 3;1, 0;6, 9\n",
        ",l,,m,,r\n,u2,u1,u2,u1,u2,u1\nu,7,4,8,-1,1,.5\nd,-2,3,1,0,6,9\n",
        ',"(2,0)","(1,1)","(0,2)"\n"(3,0)","4,7","-1,8",".5,1"\n"(2,1)","3,-2","0,1","9,6"',
        "q2,5,1,3\nq1\n5,4,-1,.5\n2,3,0,9\n\nq2,5,1,3\nq1\n5,7,8,1\n2,-2,1,6\n",
        "p1/p2,10,20,30\n15,4,-1,.5\n25,3,0,9\n\np1/p2,10,20,30\n15,7,8,1\n25,-2,1,6\n",
    ],
)
def test_words_around_a_table_give_each_player_their_own(read, text):
    assert payoffs(read(text)) == (A, B)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "Price,L,M,R\n20,5,2,3\n10,4,7,6\n\nPrice,L,M,R\n20,15,12,13\n10,14,17,16",
            'names="both"',
        ),
        ("Bid,20,10\nH,5,2\nM,4,7\nL,1,0\n\nBid,20,10\nH,15,12\nM,14,17\nL,11,10", 'names="both"'),
        ("profit_2 = [[1, 2], [4, 5]]\nprofit_1 = [[3, 2], [1, 0]]", "either may be the row"),
        ("\tL\tR\nU\t(1,500)\t2,100\nD\t4,200\t(7,300)", "more than one reading"),
        ("\tL\tR\nU\t(1,5)\t2,000\nD\t4,2\t(7,3)", "more than one reading"),
        (",L,R,Row min\nU,1,2,1\nD,4,3,3\n\n,L,R,Row min\nU,1,2,1\nD,4,3,3", "sums up"),
    ],
)
def test_what_may_be_meant_otherwise_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_corner_may_turn_the_second_block(read):
    game = read("Al \\ Bo,x,y\nx,1,2\ny,3,4\n\nBo \\ Al,x,y\nx,5,6\ny,7,8\n")
    assert (game.B.tolist(), game.player_names) == ([[5, 7], [6, 8]], ("Al", "Bo"))


@pytest.mark.parametrize(
    ("text", "matrix"),
    [
        (",Source locally,Import,Wait\nUp,$9,$0,$1\nDown,$-9,$2,$0", [[9, 0, 1], [-9, 2, 0]]),
        ("\t1\t3\n1\t2\t-4\n3\t-4\t6", [[2, -4], [-4, 6]]),
        ("10 20\n10 1 2\n20 3 5", [[1, 2], [3, 5]]),
        ("\tx\ty\nu\t1,250.50\t2,500.00\nd\t3,750.25\t1,900.00", [[1250.5, 2500], [3750.25, 1900]]),
        ("Deck\tAsh\tElm\nAsh\t50%\t62,5%\nElm\t37,5%\t50%", [[0.5, 0.625], [0.375, 0.5]]),
        ("5%,10%\n$3,$0\n$1,$2", [[3, 0], [1, 2]]),
        ("u,$5,$3,0\nd,$2,$1,0", [[5, 3, 0], [2, 1, 0]]),
        ("$1,3,0\n$2,1,2", [[3, 0], [1, 2]]),
        ("$1,$3,$0\n$2,$1,$2", [[1, 3, 0], [2, 1, 2]]),
        ("Two rival firms\n\n1 3 0 5\n2 1 2 7", [[1, 3, 0, 5], [2, 1, 2, 7]]),
        (
            "Al\\Bo  High price  Stay out\n1      3           0\n2      1           2",
            [[3, 0], [1, 2]],
        ),
        ("Bid,$1,$2,$4\nu,1,0,3\nd,2,5,1", [[1, 0, 3], [2, 5, 1]]),
    ],
)
def test_single_matrices(read, text, matrix):
    assert read(text, zero_sum=True).A.tolist() == matrix


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("\tx\ty\nu\t1,250.50\t2,500.00\nd\t3,750.25\t1,900.00", {}),
        ('"1,250","2,500"\n"3,750","1,900"', {}),
        ("Up: [(3, 2), (0, 0), (1, 1)]\nDown: [(0, 0), (2, 3), (5, 4)]", {}),
        ("Chicken, version 2\n1,2,3\n4,5,6", {"zero_sum": True}),
        ("Price,30,20,10\nu,1,0,3\nd,2,5,1", {"zero_sum": True}),
        ("1,1,5\n1,2,6\n2,1,7\n2,2,8", {"zero_sum": True}),
        ("c,2,1\nd,c,4\ne,5,6", {"zero_sum": True, "values": {"c": 1}}),
    ],
)
def test_each_reading_has_an_option_that_picks_it(read, text, options):
    with pytest.raises(InputError) as refusal:
        read(text, **options)
    assert refusal.value.code == "ambiguous"
    results = []
    for reading in refusal.value.fields["readings"].fields.values():
        try:
            results.append(read(text, **options, **dict(reading.options)))
        except InputError as error:  # what is then still missing is another matter
            assert error.code in ("one-matrix", "missing-values")
            results.append(error.code)
    assert len(set(results)) == len(results) == 2


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("1-c,2,0\n2-c,0,3", "missing-values"),
        ("t,10,20\n5,4,1\n15,7,8", "missing-values"),
        (",1,2\n5,3,4\n7,5,6", "empty-payoff"),
        ("u,50%,62\nd,44%,30%", "mixed-units"),
        ("u,$5,€6\nd,$4,$3", "mixed-units"),
        ("Bid 1 5 6\nBid 2 7 8", "ambiguous"),
        (
            "player 1 name Al\nlevel 0 node 1 player 1\nlevel 2 node 1 from 0,1 move up",
            "unknown-format",
        ),
    ],
)
def test_refusals_have_codes(read, text, code):
    with pytest.raises(InputError) as refusal:
        read(text, zero_sum=True)
    assert refusal.value.code == code


def test_percentages_beside_a_column_of_text(read):
    for text in ("x,y,Deck\n50%,25%,Ash\n75%,50%,Elm", "x,y,Note\n50%,25%,new\n75%,50%,new"):
        with pytest.warns(NashsweepWarning, match="column"):
            assert read(text, zero_sum=True).A.tolist() == [[0.5, 0.25], [0.75, 0.5]]


def test_a_symmetric_table_of_large_pairs_is_no_table_of_thousands(read):
    game = read('"300,300","100,500"\n"500,100","200,200"')
    assert game.B.tolist() == [[300, 500], [100, 200]]


def test_a_valid_file_of_lrsnash_is_read_as_it_reads_it(read):
    assert payoffs(read("1 3\n1 2 -4\n3 -4 6\n")) == ([[1, 2, -4]], [[3, -4, 6]])
    assert read("2 2\n1 2\n3\n\n4 5 6\n7 8\n", input_format="lrs").B.tolist() == [[5, 6], [7, 8]]


def test_types_in_one_currency(tmp_path):
    table = '{},L,R\nU,"$1, $5","$2, $6"\nD,"$3, $7","$4, {}8"\n\n'
    path = tmp_path / "game"
    path.write_text(text := table.format("Hi (1/4)", "$") + table.format("Lo (3/4)", "$"))
    priced = nashsweep.read_tree(path, knows="row")
    path.write_text(text.replace("$", ""))
    assert nashsweep.read_tree(path, knows="row") == priced
    path.write_text(table.format("Hi (1/4)", "$") + table.replace("$", "€").format("Lo (3/4)", "€"))
    with pytest.raises(InputError, match="two currencies"):
        nashsweep.read_tree(path, knows="row")


def test_what_follows_a_whole_tree(read):
    tree = 'EFG 2 R "" { "" "" }\np "" 1 1 "" { "a" "b" } 0\nt "" 1 "" { 1,2 }\nt "" 2 "" { 3,4 }\n'
    with pytest.warns(NashsweepWarning, match="whole before line 5"):
        assert read(tree + "</efgfile>\n</game>").A.tolist() == [[1], [3]]
    with pytest.raises(InputError, match="the tree is whole"):
        read(tree + 't "" 3 "" { 5,6 }')


def test_an_option_is_worded_for_each_medium(read, cli):
    Path("game").write_text("Go,(1;2)\nWait,(3;4)\n")
    with pytest.raises(InputError) as refusal:
        nashsweep.read("game")
    error = refusal.value
    assert (error.place, error.options) == ("game", [("layout", "pairs")])
    assert 'layout="pairs"' in error.remedy and "--" not in str(error)
    assert "--layout pairs" in cli("solve", "game").err
    assert "“Layout: pairs”" in for_page(error)


@pytest.mark.parametrize(
    "command", [["solve"], ["subsets"], ["outcomes"], ["correlated"], ["stackelberg"]]
)
def test_what_was_assumed_is_in_the_json(cli, command):
    Path("game").write_bytes(',l,r,Note\nÉté,"1,2","3,4",new\nd,"5,6","7,0",\n'.encode("cp1252"))
    notes = " ".join(json.loads(cli(*command, "game", "--format", "json").out)["notes"])
    assert "Windows-1252" in notes and "Left out 1 column" in notes and "pairs in cells" in notes


def test_a_parameter_keeps_the_notes(tmp_path):
    (tmp_path / "game").write_text("u,1,t\nd,3,0\n")
    found = nashsweep.vary(tmp_path / "game", over=("t", 0, 1), zero_sum=True)
    assert found.notes == ("The file was read as one matrix with row names.",)


def test_threads_leave_the_warnings_alone(tmp_path):
    (tmp_path / "game").write_text("1-c,2\n3,c\n")
    before, codes = list(warnings.filters), []

    def read_often():
        for value in range(50):
            assert (
                nashsweep.read(tmp_path / "game", zero_sum=True, values={"c": value}).A[1, 1]
                == value
            )
            with pytest.raises(InputError) as refusal:
                nashsweep.read(tmp_path / "game", zero_sum=True)
            codes.append(refusal.value.code)

    threads = [threading.Thread(target=read_often) for _ in range(4)]
    for action in (threading.Thread.start, threading.Thread.join):
        list(map(action, threads))
    assert warnings.filters == before and codes == ["missing-values"] * 200


def test_encodings(read):
    text = "Müller,€1,−1\n½ δ,5,8\n"
    assert read(text, zero_sum=True).row_names == ("Müller", "½ δ")
    with pytest.raises(InputError, match="encoding="):
        read(text.encode("utf-16-le"), zero_sum=True)
    assert read(text.encode("utf-16-le"), zero_sum=True, encoding="utf-16-le").A[0, 1] == -1


@pytest.mark.parametrize("value", [1e10, -1e15])
def test_a_duration_that_is_too_large(read, value):
    book, file = openpyxl.load_workbook(io.BytesIO(workbook(A=[[1, 2], [value, 3]]))), io.BytesIO()
    book["A"]["A2"].number_format = "[h]:mm:ss"
    book.save(file)
    with pytest.raises(InputError, match=r"cell A2: .*duration"):
        read(file.getvalue(), zero_sum=True)


def test_a_batch_of_arrays():
    games = np.random.default_rng(0).integers(0, 9, (5, 2, 2, 2))
    with pytest.raises(InputError, match='layout="blocks" or layout="pairs"'):
        nashsweep.solve_many(games)
    for layout in ("blocks", "pairs"):
        expected = [list(nashsweep.solve(Game(game, layout=layout))) for game in games]
        assert list(map(list, nashsweep.solve_many(games, layout=layout))) == expected
    pairs = [[(3, 2), (0, 0)], [(0, 0), (2, 3)]]
    refused, solved = nashsweep.solve_many([pairs, (A, B)])
    assert (refused.code, list(solved)) == ("ambiguous", list(nashsweep.solve(A, B)))
    assert nashsweep.solve_many([pairs], layout="pairs")[0][-1].x == (F(3, 5), F(2, 5))
