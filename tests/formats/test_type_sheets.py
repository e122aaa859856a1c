import contextlib
import random
import warnings
from fractions import Fraction as F
from itertools import product
from pathlib import Path

import pytest
from tables import mutated, workbook
from tree_plays import plays, prior

import nashsweep
from nashsweep import InputError, NashsweepWarning

PAYOFFS = {
    "Tough": [[(4, -2), (5, 0), (F(1, 2), 7)], [(1, 2), (3, 0), (8, 9)]],
    "Soft": [[(-1, -2), (3, 0), (6, 1)], [(1, 3), (4, 0), (2, 5)]],
}
CELLS = {
    (kind, row, column): PAYOFFS[kind][i][j]
    for kind in PAYOFFS
    for (i, row), (j, column) in product(enumerate("UD"), enumerate("LMR"))
}
TOUGH = ',L,M,R\nU,"4,-2","5,0","0.5,7"\nD,"1,2","3,0","8,9"\n'
SOFT = ',L,M,R\nU,"-1,-2","3,0","6,1"\nD,"1,3","4,0","2,5"\n'
TWO = f"Tough (probability 1/4){TOUGH}\nSoft (probability 3/4){SOFT}"
SHARES = {"Tough": "1/4", "Soft": "3/4"}


def long(header, line):
    lines = (
        line.format(t=t, p=SHARES[t], r=r, c=c, a=a, b=b, k=k)
        for k, ((t, r, c), (a, b)) in enumerate(CELLS.items())
    )
    return "\n".join([header, *lines]) + "\n"


def rows(kind):
    pairs = ([f"({a}, {b})" for a, b in row] for row in PAYOFFS[kind])
    return [["", *"LMR"], *([name, *row] for name, row in zip("UD", pairs, strict=True))]


LONG = long("type,probability,row,column,A,B", "{t},{p},{r},{c},{a},{b}")
FORMS = [
    TWO,
    TWO.replace("\n\n", "\n"),
    TWO.replace('"4,-2"', "(4, -2)").replace("\n", ",,\r\n"),
    f"Entry\n\nTough (25%)\n{TOUGH}\nSoft (75 %)\n{SOFT}\nSource: a book\n",
    f"Type: Tough, p = 0.25\n{TOUGH}Type: Soft, p = .75\n{SOFT}",
    f"Type,Tough,Probability,1/4\n{TOUGH}\nType,Soft,Probability,3/4\n{SOFT}",
    f"Tough\nProbability,0.25\n{TOUGH}\nSoft\nProbability,0.75\n{SOFT}",
    f"Tough with probability 1/4:\n{TOUGH}\nSoft [prob. 3/4]\n"
    ',R,L,M\nD,"2,5","1,3","4,0"\nU,"6,1","-1,-2","3,0"\n',
    "Tough (p=0,25);L;M;R\nU;4, -2;5, 0;0,5, 7\nD;1, 2;3, 0;8, 9\n\n"
    "Soft (p=0,75);L;M;R\nU;-1, -2;3, 0;6, 1\nD;1, 3;4, 0;2, 5\n",
    "Tough (1/4)\tL\tM\tR\t\tSoft (3/4)\tL\tM\tR\nU\t4,-2\t5,0\t.5,7\t\tU\t-1,-2\t3,0\t6,1\n"
    "D\t1,2\t3,0\t8,9\t\tD\t1,3\t4,0\t2,5\n",
    "Tough (1/4)\nA,L,M,R\nU,4,5,.5\nD,1,3,8\n\nB,L,M,R\nU,-2,0,7\nD,2,0,9\n\n"
    "Soft (3/4)\nB,L,M,R\nU,-2,0,1\nD,3,0,5\n\nA,L,M,R\nU,-1,3,6\nD,1,4,2\n",
    workbook(**{"Tough (25%)": rows("Tough"), "Soft (p=0.75)": rows("Soft")}),
    workbook(
        Notes=[["Made up"]],
        Tough=[["Probability", 0.25], *rows("Tough")],
        Soft=[["Probability", 0.75], *rows("Soft")],
    ),
    TWO.replace("3/4),L,M,R", "3/4),l,m,r"),
    LONG,
    long(",type,,p,row,col,a,b", ",{t},,{p},{r},{c},{a},{b}"),
    long("Col\tRow\tu2\tu1\tState\tPrior\tNotes", "{c}\t{r}\t{b}\t{a}\t{t}\t{p}\tsee 3"),
    long(",type,a,row,b,col,p", "{k},{t},{a},{r},{b},{c},{p}"),
    long("type,p,action 2,action 1,payoff 1,payoff 2", "{t},{p},{c},{r},{a},{b}"),
    "Entry\n\n" + LONG.replace("1/4,D", ",D").replace("3/4,D", "75%,D"),
    workbook(Game=[line.split(",") for line in LONG.splitlines()]),
]
PAIRS = "".join(
    f'"{s}, {t} (p = {k}/10)",L,R\nU,"({k}, 0)","(0, -{k})"\n\n'
    for k, (s, t) in enumerate(product(("Hi", "Lo"), ("Old", "New")), 1)
)


@pytest.fixture
def tree(tmp_path):
    def read(content, **options):
        (tmp_path / "game").write_bytes(content.encode() if isinstance(content, str) else content)
        return nashsweep.read_tree(tmp_path / "game", **options)

    return read


def known(tree):
    return tuple(map(list, tree.information_sets))


@pytest.mark.parametrize("content", FORMS, ids=range(len(FORMS)))
def test_the_layouts(tree, content):
    found = tree(content, knows="row")
    assert {moves: play.payoffs for moves, play in plays(found).items()} == CELLS
    assert prior(found) == {"Tough": F(1, 4), "Soft": F(3, 4)}
    assert known(found) == (["Tough", "Soft"], ["start"])
    with pytest.raises(InputError, match=r"who knows whether the type is 'Tough'.*knows="):
        tree(content)


def test_who_knows(tree):
    told, blind = ["Tough", "Soft"], ["start"]
    for knows, sets, line in [
        ("row", (told, blind), "The row player knows the type."),
        ("column", (blind, told), "Known to,column"),
        ("both", (told, told), "# Both players know the type"),
        ("neither", (blind, blind), "Known to: neither"),
    ]:
        found = tree(TWO, knows=knows)
        assert known(found) == sets
        assert tree(f"{line}\n{TWO}") == tree(f"{LONG}\n{line}") == found
    assert tree(LONG.replace("type", "column_type")) == tree(TWO, knows="column")
    assert tree(TWO.replace("Tough", "Row: Tough").replace("Soft", "Row: Soft")) == tree(
        TWO, knows="row"
    )
    with pytest.warns(NashsweepWarning, match=r"knows=.both. decides"):
        assert known(tree("Known to: row\n" + TWO, knows="both")) == (told, told)


def test_pairs_of_types(tree):
    found = tree(PAIRS, knows="own")
    assert known(found) == (["Hi", "Lo"], ["Old", "New"])
    assert plays(found)["Lo, Old", "U", "R"] == (F(3, 10), (0, -3), ((0, "Lo"), (1, "Old")))
    for knows in None, "both", "row":
        with pytest.raises(InputError, match=r"a pair of types.*knows=.own"):
            tree(PAIRS, knows=knows)
    owned, lines = PAIRS, ""
    for k, (s, t) in enumerate(product(("Hi", "Lo"), ("Old", "New")), 1):
        owned = owned.replace(f"{s}, {t}", f"Column: {t}, Row: {s}")
        lines += f"{t},{s},0.{k},U,L,{k},0\n{t},{s},0.{k},U,R,0,-{k}\n"
    assert tree(owned) == tree("Each player knows its own type\n" + PAIRS) == found
    assert tree("type2,type1,prob,row,col,a,b\n" + lines) == found
    named = tree("Buyer's type,Seller's type,p,Seller,Buyer,Seller gets,Buyer gets\n" + lines)
    assert plays(named) == plays(found) and named.player_names == ("Seller", "Buyer")
    with pytest.raises(InputError, match=r"knows=.own"):
        tree("age type,cost type,p,row,col,a,b\n" + lines)
    with pytest.warns(NashsweepWarning, match="such as 'Hi, Nwe', have probability 0"):
        tree(PAIRS.replace("Lo, New", "Lo, Nwe"), knows="own")


def test_actions_may_depend_on_a_type_that_is_known(tree):
    content = TWO.replace('D,"1,3"', 'Quit,"1,3"')
    assert tree(content, knows="row").information_sets[0]["Soft"] == ("U", "Quit")
    with pytest.raises(InputError, match="line 5, cell 1: the rows of 'Soft' are 'U, Quit', but"):
        tree(content, knows="column")


def test_names_that_look_like_players_or_probabilities(tree):
    content = TWO.replace("Tough", "I").replace("Soft", "II").replace(",R\n", ",Tax (10%)\n")
    found = tree(content, knows="row")
    assert plays(found)["II", "D", "Tax (10%)"][:2] == (F(3, 4), (2, 5))


def test_one_matrix_for_each_type(tree):
    content = "Hi (p=1/3),0,5\nU,1,2\nD,3,4\n\nLo (p=2/3),0,5\nU,5,6\nD,7,8\n"
    found = tree(content, knows="row", zero_sum=True, minimize=True)
    assert plays(found)["Lo", "D", "0"][:2] == (F(2, 3), (-7, 7))
    with pytest.raises(InputError, match="line 1, cell 1: this is a single 2×2 matrix"):
        tree(content, knows="row")


def test_rounded_and_impossible_types(tree):
    with pytest.warns(NashsweepWarning, match="scaled to sum to 1"):
        tree(TWO.replace("1/4", "0.3333").replace("3/4", "0.6666"), knows="row")
    assert prior(tree(TWO.replace("1/4", "0").replace("3/4", "1"), knows="row")) == {"Soft": 1}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TWO.replace("3/4", "0.7"), "line 1, cell 1: the probabilities sum to 19/20, not to 1"),
        (TWO.replace("3/4", "75"), "line 5, cell 1: '75' is no probability"),
        (TWO.replace("3/4", "3/0"), "line 5, cell 1: .*zero"),
        (TWO.replace(" (probability 1/4)", ""), "line 2, cell 1: this table has no probability"),
        (TWO.replace(" (probability 3/4)", ""), "line 5.*head each type's table like"),
        (f"Tough{TOUGH}\nSoft{SOFT}", "line 5.*head each type's table like"),
        (f"{TWO}\nOdd{SOFT}", "line 9.*head each type's table like"),
        (f"{TWO}\nOdd (p=0)\n", "line 9, cell 1: 'Odd' has no payoffs"),
        (TWO.replace("Soft", "tough"), "line 5, cell 1: .*already has a table, at line 1"),
        (TWO.replace("3/4),L,M", "3/4),L,X"), "line 5, cell 1: the columns of 'Soft' are"),
        (TWO.replace('"6,1"', "6"), "line 6, cell 4: '6' is not a pair"),
        (f"Known to: row\n{TWO}\nKnown to: column", "line 10, cell 1: an earlier line"),
        (FORMS[10].replace("A,", "Al,").replace("B,", "Bo,"), "the players are 'Bo' and 'Al' here"),
        (long("type,row,col,a,b", "{t},{r},{c},{a},{b}"), "line 1, cell 1: .*no probabilities"),
        (LONG.replace("3/4", ""), "line 8, cell 2: this type has no probability"),
        (LONG.replace("3/4,D,R", "1/2,D,R"), "line 13, cell 2: .*another probability at line"),
        (LONG.replace("Soft,3/4,D,R,2,5\n", ""), "type 'Soft', .*row 'D' against column 'R'"),
        (LONG.replace("Soft,3/4,D,R", ",3/4,D,R"), "line 13, cell 1: every line needs its type"),
        (LONG.replace("R,2,5", "R,2,x"), "line 13, cell 6"),
        (LONG.replace("R,2,5", "R,2"), "line 13, cell 6: the payoff is empty"),
        (LONG.replace("R,2,5", "R,2,5,6"), "line 13, cell 7: this cell's column has no heading"),
        (LONG.replace("R,2,5", "M,2,5"), "line 13.*already on line 12"),
    ],
    ids=lambda value: value[:25],
)
def test_errors_name_the_cause_and_the_place(tree, content, cause):
    with pytest.raises(InputError, match=cause):
        tree(content, knows="row")


@pytest.mark.parametrize(
    "content",
    [
        "Inspection (p = 0.3)\n" + TOUGH,
        ',L,R\nAudit (p=0.3),"1,2","3,4"\nTax (25%),"5,6","7,8"\n',
        "A,L,R\nAudit (p=0.3),1,2\nTax (25%),3,4\n\nB,L,R\nAudit (p=0.3),5,6\nTax (25%),7,8\n",
        "Player 1 (p=0.3)\n1,2\n3,4\n\nPlayer 2 (p=0.3)\n5,6\n7,8\n",
        "Ann,Low,Tax (25%)\nU,1,2\nD,3,4\n\nBob,Low,Tax (25%)\nU,5,6\nD,7,8\n",
        "row type,column type,a,b\nU,L,1,2\nU,R,3,4\nD,L,5,6\nD,R,7,8\n",
        "Ann,Type A,P,Q,R\nU,1,2,3,4\nD,5,6,7,8\n\nBob,Type A,P,Q,R\nU,1,2,3,4\nD,5,6,7,9\n",
    ],
)
def test_a_single_game_is_not_taken_for_types(tree, read, content):
    assert tree(content) == nashsweep.as_tree(read(content))


def test_the_commands(cli):
    for content in TWO, LONG:
        Path("game.csv").write_text(content)
        status, _, err = cli("solve", "game.csv")
        assert status == 2 and "nashsweep outcomes" in err
        assert "--knows" in cli("convert", "game.csv", "other.efg").err
        assert cli("convert", "game.csv", "out.efg", "--knows", "row", "--force").status == 0
        assert nashsweep.read("out.efg").row_names == ("U/U", "U/D", "D/U", "D/D")


def test_damaged_sheets_fail_cleanly(tree):
    rng = random.Random(0)
    for content in [form for form in (*FORMS, PAIRS) if isinstance(form, str)] * 40:
        with contextlib.suppress(InputError), warnings.catch_warnings():
            warnings.simplefilter("ignore", NashsweepWarning)
            tree(mutated(rng, content), knows=rng.choice(["row", "own"]))
