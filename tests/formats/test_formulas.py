import json
import re
from fractions import Fraction as F

import pytest

import nashsweep
from nashsweep import InputError, NashsweepWarning
from nashsweep.formats.reading import read_varying
from nashsweep.numerals.formula import value_at

V, C = F(7), F(2, 5)
VALUES = {"v": V, "c": C}
# The first column and the last row of A, and the last column of B, have no plain number.
A = [[(V - C) / 2, 3, V], [C, 1 - 2 * C, V * C]]
B = [[0, C**2, -C], [1 / (1 - C), 4, C]]
TEXTS = [["(v-c)/2", "3", "v"], ["c", "1-2c", "vc"]], [["0", "c^2", "-c"], ["1/(1-c)", "4", "c"]]
NAMES = ("c", "d"), ("v", "c", "t")

TABLES = {
    "blocks": ",v,c,t\nc,(v-c)/2,3,v\nd,c,1-2c,vc\n\n,v,c,t\nc,0,c^2,-c\nd,1/(1-c),4,c",
    "corners": "A,v,c,t\nc,(v-c)/2,3,v\nd,c,1-2c,vc\nB,v,c,t\nc,0,c^2,-c\nd,1/(1-c),4,c",
    "beside": ",v,c,t,,,v,c,t\nc,(v-c)/2,3,v,,c,0,c^2,-c\nd,c,1-2c,vc,,d,1/(1-c),4,c",
    "decimal commas": ";v;c;t\nc;0,5(v-c);3,0;v\nd;c;1-2c;vc\n\n;v;c;t\nc;0;c²;-c\nd;1/(1-c);4;c",
    "quoted pairs": ',v,c,t\nc,"(v-c)/2, 0","3,c^2","v,-c"\nd,"c,1/(1-c)","1-2c,4","vc,c"',
    "cut pairs": ",v,c,t\nc,((v-c)/2, 0),(3, c^2),(v,-c)\nd,(c,1/(1-c)),(1-2c,4),(vc,c)",
    "tabs": "\tv\tc\tt\nc\t(v-c)/2, 0\t3;c^2\t(v, -c)\nd\t(c), 1/(1-c)\t1 - 2c, 4\tvc,c",
    "two cells": ",v,,c,,t,\nc,(v-c)/2,0,3,c^2,v,-c\nd,c,1/(1-c),1-2c,4,vc,c",
    "long": "row,column,a,b\nc,v,(v-c)/2,0\nc,c,3,c^2\nc,t,v,-c\n"
    "d,v,c,1/(1-c)\nd,c,1-2c,4\nd,t,vc,c",
    "aligned": "    v               c          t\nc   (v - c)/2, 0    3, c^2     v, -c\n"
    "d   c, 1/(1 - c)    1 - 2c, 4  vc, c",
    "spaced": "A:\n  v c t\nc (v-c)/2 3 v\nd c 1-2c vc\n\nB:\n  v c t\nc 0 c^2 -c\nd 1/(1-c) 4 c",
    "markdown": "| | v | c | t |\n|-|-|-|-|\n| **c** | $(v-c)/2, 0$ | 3, c**2 | v, -c**1 |\n"
    r"| **d** | $c$, $\frac{1}{1-c}$ | **1-2c, 4** | (vc, c) |",
    "latex": r"""\begin{tabular}{cc|ccc} & & \multicolumn{3}{c}{Two} \\ & & $v$ & $c$ & $t$ \\
        One & $c$ & $\frac{v-c}{2}, 0$ & $3, c^{2}$ & $v,-c$ \\ \hline
        & $d$ & $\left(c, \dfrac1{1-c}\right)$ & $\mathbf{1-2c},4$ & $v\cdot c,c$ \end{tabular}""",
    "html": "<table><tr><td><td>v<td>c<td>t<tr><td>c<td>(v&minus;c)/2, 0<td>3, c<sup>2</sup>"
    "<td><i>v</i>, -c<tr><td>d<td>c, (1-c)<sup>-1</sup><td>1-2c, 4<td>vc, c</table>",
    "records": "{('c','v'): ((v-c)/2, 0), ('c','c'): (3, c**2), ('c','t'): (v, -c),\n"
    "('d','v'): (c, 1/(1-c)), ('d','c'): (1-2*c, 4), ('d','t'): (v*c, c)}",
}
BARE = {
    "blocks": "(v-c)/2,3,v\nc,1-2c,vc\n\n0,c^2,-c\n1/(1-c),4,c",
    "pairs": "((v-c)/2, 0) (3, c^2) (v, -c)\n(c, 1/(1-c)) (1-2c, 4) (vc, c)",
    "lrs": "2 3\n\n(v-c)/2 3 v\nc 1-2c vc\n\n0 c^2 -c\n1/(1-c) 4 c",
    "json": json.dumps(dict(zip("AB", TEXTS, strict=True))),
    "json lists": json.dumps(TEXTS),
    "python": "A = [[(v-c)/2, 3, v], [c, 1-2*c, v*c]]\nB = [[0, c**2, -c], ['1/(1-c)', 4, c]]",
    "python pairs": "[[((v-c)/2, 0), (3, c**2), (v, -c)], [(c, 1/(1-c)), (1-2*c, 4), (v*c, c)]]",
    "sympy": "v, c = sp.symbols('v c')\nA = sp.Matrix([[(v-c)/sp.Rational(4, 2), 3, v], "
    "[c, 1 - 2*c, c*v]])\nB = Matrix([\n[0, c**2, -c],\n[1/(1 - c), 4, c]])",
    "printed sympy": ">>> A\nMatrix([\n[-c/2 + v/2, 3, v],\n[c, 1 - 2*c, c*v]])\n"
    ">>> B\nMatrix([\n[0, c**2, -c],\n[1/(1 - c), 4, c]])",
    "matlab": "syms v c\nA = [(v - c)/2 3 v; c 1 - 2*c v*c];\nB = [0 c^2 -c; 1/(1-c) 4 c];",
    "r": "A <- rbind(c((v-c)/2, 3, v), c(c, 1-2*c, v*c))\n"
    "B <- matrix(c(0, 1/(1-c), c^2, 4, -c, c), nrow = 2)",
    "pmatrix": r"A = \begin{pmatrix} \tfrac12(v-c) & 3 & v \\ c & 1-2c & vc \end{pmatrix}"
    r" B = \begin{pmatrix} 0 & c^2 & -c \\ \frac{1}{1-c} & 4 & c \end{pmatrix}",
    "nfg": 'NFG 1 R "" { "" "" } { 2 3 }\n(v-c)/2 0 c 1/(1-c) 3 c^2 1-2c 4 v -c vc c',
    "outcomes": 'NFG 1 R "" { "" "" } { 2 3 } { { "" (v-c)/2, 0 } { "" c "1/(1 - c)" } '
    '{ "" 3 c^2 } { "" 1-2c 4 } { "" v -c } { "" vc c } } 1 2 3 4 5 6',
    "gam": "2\n2 3\n(v-c)/2 c 3 1-2c v vc 0 1/(1-c) c^2 4 -c c",
}
ALL = TABLES | {f"bare {key}": text for key, text in BARE.items()}


@pytest.fixture
def saved(tmp_path):
    def save(text, name="game.txt"):
        (tmp_path / name).write_text(text + "\n", encoding="utf-8")
        return tmp_path / name

    return save


def at(matrix, value):
    return [[value_at(entry, value) for entry in row] for row in matrix]


@pytest.mark.parametrize("key", ALL)
def test_every_format(saved, key):
    game = nashsweep.read(path := saved(ALL[key]), values=VALUES)
    assert (game.A.tolist(), game.B.tolist()) == (A, B)
    assert key not in TABLES or (game.row_names, game.column_names) == NAMES
    found = read_varying(path, parameter="c", values={"v": V})
    assert (at(found.A, C), at(found.B, C), found.names.rows) == (A, B, game.row_names)


@pytest.mark.parametrize("key", ALL)
def test_the_error_names_all_symbols_without_values(saved, key):
    with pytest.raises(InputError, match=r"game.txt: .*symbols (v and c|c and v) have no values"):
        nashsweep.read(saved(ALL[key]))
    with pytest.raises(InputError, match=r"game.txt: .*the symbol v has no value"):
        read_varying(saved(ALL[key]), parameter="c")


def test_a_workbook(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for matrix in TEXTS:
        book.active.append(["", *NAMES[1]])
        for name, row in zip(NAMES[0], matrix, strict=True):
            book.active.append([name, *(int(cell) if cell.isdigit() else cell for cell in row)])
        book.active.append([])
    book.save(tmp_path / "game.xlsx")
    game = nashsweep.read(tmp_path / "game.xlsx", values=VALUES)
    assert (game.A.tolist(), game.B.tolist(), game.column_names) == (A, B, NAMES[1])


@pytest.mark.parametrize(
    ("text", "expected", "rows"),
    [
        ("v,c\nc,0", [[V, C], [C, 0]], "12"),
        ("v,1,2\nc,3,4", [[V, 1, 2], [C, 3, 4]], "12"),
        ("c,1,v\nc,3,4", [[C, 1, V], [C, 3, 4]], "12"),
        ("1,2,v\n3,4,c", [[1, 2, V], [3, 4, C]], "12"),
        ("v,c,c\n1,2,3", [[V, C, C], [1, 2, 3]], "12"),
        ("U,v,c\nD,1,2", [[V, C], [1, 2]], "UD"),
        ("U,v,1\nD,c,2", [[V, 1], [C, 2]], "UD"),
        (",L,R\nU,v,c\nD,c,v", [[V, C], [C, V]], "UD"),
        ("Firm,v,c\nv,v,c\nc,1,v", [[V, C], [1, V]], "vc"),
        ("| Firm | v | c |\n| v | c | v |\n| c | 2 | v |", [[C, V], [2, V]], "vc"),
        (",v/2,v/3\nv/2,1,c\nv/3,v,2", [[1, C], [V, 2]], ("v/2", "v/3")),
        ("2x2\nGame with cost c\n\n1,v\nc,2", [[1, V], [C, 2]], "12"),
        (",,L,R\n,U,v,c\nMe,M,c,c\n,D,1,v", [[V, C], [C, C], [1, V]], "UMD"),
        ('"1,000.5-c",v\n"2,000",1', [[F(2001, 2) - C, V], [2000, 1]], "12"),
        (
            r"\begin{matrix} \frac{0{,}5-c}{2} & 1 \\ \frac v{1+c} & 2 \end{matrix}",
            [[(F(1, 2) - C) / 2, 1], [V / (1 + C), 2]],
            "12",
        ),
        ("A = [[1, c], [v, 2]]", [[1, C], [V, 2]], "12"),
    ],
)
def test_names_are_told_from_symbols(saved, text, expected, rows):
    game = nashsweep.read(saved(text), zero_sum=True, values=VALUES)
    assert (game.A.tolist(), (-game.B).tolist()) == (expected, expected)
    assert game.row_names == tuple(rows)


def test_letters_that_may_be_names_or_payoffs(saved):
    path = saved("v,1,c\nc,v,2")
    with pytest.raises(InputError, match=r'names="none"; or as .*names="rows"'):
        nashsweep.read(path, zero_sum=True, values=VALUES)
    for names, first in (("none", [V, 1, C]), ("rows", [1, C])):
        assert list(nashsweep.read(path, zero_sum=True, values=VALUES, names=names).A[0]) == first


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1-c,1,2\n2-c,3,4", "line 1, cell 1: '1-c' is not a number, and the symbol c has"),
        ("1,2,1-c\n3,4,2-c", "line 1, cell 3: '1-c'"),
        ("U,1,2,1-c\nD,3,4,2-c", "line 1, cell 4: '1-c'"),
        ("1,2\n3,4\nc,c", "line 3, cell 1: 'c'"),
        (",C,D\nC,R,S\nD,T,P", "symbols R, S, T and P have no values"),
        ("R,S\nT,P", "symbols R, S, T and P have no values"),
        (",L,R\nU,t,v\nD,0,t", "symbols t and v have no values"),
        ("1,2-cost\n3,4", "symbol cost has"),
        ("1,cost\n3,4", "symbol cost has"),
        ("1,2\n3,1O", "line 2, cell 2: '1O' is not a number: it looks like a mistyped number"),
        ("1,2\n3,1.5.2", "line 2, cell 2: '1.5.2' is not a number"),
        ("1,2\n3,1/2c", "line 2, cell 2: '1/2c' has two readings"),
        ("1,sqrt(t)\n3,4", "line 1, cell 2: 'sqrt(t)' is not rational"),
        ("1,2\n3,A1", "symbol A1 has no value"),
        (r"\begin{matrix} 1 & t^{1/2} \\ 2 & 3 \end{matrix}", "not rational"),
        (r"\begin{matrix} 1 & \sqrt{t} \\ 2 & 3 \end{matrix}", "not rational"),
        ("<table><tr><td>1<td>t<sup>1/2</sup><tr><td>1<td>2</table>", "not rational"),
    ],
)
def test_formulas_without_values_are_never_names(saved, text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        nashsweep.read(saved(text), zero_sum=True)


@pytest.mark.parametrize("word", ["2024-01-05", "1-2", "2^3", "(1+2)", "nan"])
def test_arithmetic_without_a_symbol_is_no_payoff(saved, word):
    with pytest.raises(InputError, match=r"line 2, cell 2: .* is not a (finite )?number$"):
        nashsweep.read(saved(f"c,2\n3,{word}"), zero_sum=True, values={"c": 1})


def test_names_that_look_like_formulas_stay_names(saved):
    for text in (",L,R\n1-c,2,1\n2-c,3,4", "C-D,2,1\nD-C,3,4", "a,2,1\nb,3,4"):
        assert nashsweep.read(saved(text), zero_sum=True).A.tolist() == [[2, 1], [3, 4]]
    for text, names, shape in (
        ("2c,2,1\n3c,3,4", "rows", (2, 2)),
        ("q/2,5-10k\n1,2\n3,4", "columns", (2, 2)),
    ):
        with pytest.raises(InputError, match=f'no value.*names="{names}"'):
            nashsweep.read(saved(text), zero_sum=True)
        assert nashsweep.read(saved(text), zero_sum=True, names=names).shape == shape


def test_symbols_that_occur_nowhere(saved):
    path = saved("1,c\n2,3")
    with pytest.warns(NashsweepWarning, match="symbol k cannot be found .*whose symbol is c"):
        nashsweep.read(path, zero_sum=True, values={"c": 1, "k": 2})
    with pytest.warns(NashsweepWarning, match="symbol t cannot be found"):
        read_varying(path, zero_sum=True, parameter="t", values={"c": 1})
    with pytest.raises(InputError, match=r"c has no value. The symbol t cannot be found"):
        read_varying(path, zero_sum=True, parameter="t")


def test_a_fraction_beside_a_formula(saved):
    text = r"\begin{matrix} -\frac12, \frac c2 & 0,1 \\ (c,\frac{1}{3}) & 1,0 \end{matrix}"
    game = nashsweep.read(saved(text), values={"c": 5})
    assert (list(game.A[:, 0]), list(game.B[:, 0])) == ([F(-1, 2), 5], [F(5, 2), F(1, 3)])


def test_a_column_of_comments_is_no_column_of_symbols(saved):
    with pytest.warns(NashsweepWarning, match="Left out 1 column of text"):
        path = saved(",L,R,note\nU,1,c,checked\nD,2c,0,new")
        game = nashsweep.read(path, zero_sum=True, values={"c": 3})
    assert game.A.tolist() == [[1, 3], [6, 0]]


def test_names_in_the_last_column(saved):
    with pytest.warns(NashsweepWarning, match="last column was read as the names"):
        game = nashsweep.read(saved("L,R,\n1-c,2,U\n2c,c,D"), zero_sum=True, values={"c": 3})
    assert (game.A.tolist(), game.row_names) == ([[-2, 2], [6, 3]], ("U", "D"))


def test_b_from_a(saved):
    path = saved("A = [[1, c], [2c, 3]]\nB = 1 - 2 * A.T")
    found = read_varying(path, parameter="c", minimize=True)
    assert at(found.B, C) == [[1, 4 * C - 1], [2 * C - 1, 5]]


TREES = {
    "efg": """EFG 2 R "" { "" "" } c "" 1 "" { "a" p "b" "1 - p" } 0
        p "" 1 1 "" { "x" "y" } 0 t "" 1 "" { 2-c, p } t "" 2 "" { 1, 0 } t "" 3 { c, 4 }""",
    "gte": """<gte><players><player playerId="1">1</player><player playerId="2">2</player></players>
        <extensiveForm><node><node player="1" move="a" prob="p">
        <outcome move="x"><payoff player="1">2 - c</payoff><payoff player="2">p</payoff></outcome>
        <outcome move="y"><payoff player="1">1</payoff><payoff player="2">0</payoff></outcome>
        </node>
        <outcome move="b" prob="1-p"><payoff player="1">c</payoff><payoff player="2">4</payoff>
        </outcome></node></extensiveForm></gte>""",
}
TYPES = {
    "tables": "Known to: row\nStrong (probability p)\n,L,R\nU,(2-c;p),(1;0)\n\n"
    "Weak (probability 1-p)\n,L,R\nU,(c;4),(c;c)\nD,(0;0),(0;1)",
    "short": "Known to: row\nStrong (p)\n,L,R\nU,(2-c;p),(1;0)\n\n"
    "Weak (1 - p)\n,L,R\nU,(c;4),(c;c)\nD,(0;0),(0;1)",
    "long": "row type,probability,row,column,a,b\nStrong,p,U,L,2-c,p\nStrong,p,U,R,1,0\n"
    "Weak,1-p,U,L,c,4\nWeak,1-p,U,R,c,c\nWeak,1-p,D,L,0,0\nWeak,1-p,D,R,0,1",
}


@pytest.mark.parametrize("text", [*TREES.values(), *TYPES.values()], ids=[*TREES, *TYPES])
def test_trees_and_types(saved, text):
    p = F(1, 3)
    tree = read_varying(path := saved(text), parameter="p", values={"c": C})
    ends = [(*node.payoffs, node.chance) for node in tree.nodes if node.player == 3]
    assert at(ends, p)[:3] == [[2 - C, p, p], [1, 0, p], [C, 4, 1 - p]]
    fixed = nashsweep.read_tree(path, values={"c": C, "p": p})
    ends_with_values = [[*n.payoffs, n.chance] for n in fixed._nodes.nodes if n.player == 3]
    assert ends_with_values == at(ends, p)
    with pytest.raises(InputError, match=r"symbols (p and c|c and p) have no values"):
        nashsweep.read_tree(path)
    with pytest.raises(InputError, match="probabilities sum to 2, not to 1"):
        read_varying(saved(re.sub("1 ?- ?p", "2-p", text)), parameter="p", values={"c": C})
    with pytest.raises(InputError, match=r"negative probability|no probability"):
        nashsweep.read_tree(saved(text), values={"c": C, "p": 2})
