from fractions import Fraction as F

import pytest
from tables import A, B, payoffs

from nashsweep import InputError

pytestmark = pytest.mark.filterwarnings("error::nashsweep.NashsweepWarning")


def tabular(body):
    return rf"\begin{{tabular}}{{ccc}} {body} \end{{tabular}}"


@pytest.mark.parametrize(
    ("body", "options", "first"),
    [
        (r"0{,}5 & $1{,}5$ \\ 2{,}5 & 0{,}25", {"zero_sum": True}, [F(1, 2), F(3, 2)]),
        (r"1{,}250 & 1.000{,}5 \\ 2{,}5 & 0", {"zero_sum": True}, [F(5, 4), F(2001, 2)]),
        (r"1{,}250 & 0.5 \\ 2 & 0", {"zero_sum": True}, [1250, F(1, 2)]),
        (r"1{,}250 & 1 \\ 2 & 0", {"zero_sum": True, "decimal": "point"}, [1250, 1]),
        (r"0{,}5,1 & (1{,}5; 2) \\ 3,2{,}5 & 4,0", {}, [F(1, 2), F(3, 2)]),
        (r"(3{,}2) & (1{,}5) \\ (0{,}5) & (2{,}1)", {}, [3, 1]),
        (r"3{,}2 & 1{,}5 \\ 0{,}5 & 2{,}1", {"layout": "pairs"}, [3, 1]),
    ],
)
def test_a_comma_in_braces_is_part_of_a_number(read, body, options, first):
    assert read(tabular(body), **options).A[0].tolist() == first


def test_what_latex_skips_is_skipped(read):
    old, first, second = map(
        tabular, (r"0 & 0", r"4 & -1 & .5 \\ 3 & 0 & 9", r"7 & 8 & 1 \\ -2 & 1 & 6")
    )
    text = rf"\iffalse {old} \fi {first} \begin{{comment}} {old} \end{{comment}} {second}"
    assert payoffs(read(text + r"\end{document}" + old)) == (A, B)


def test_a_table_in_a_cell_may_be_a_name(read):
    name = tabular(r"Go \\ on")
    game = read(tabular(rf"& {name} & Stop \\ U & 1, 2 & 3, 4 \\ D & 5, 6 & 7, 8"))
    assert (game.column_names, game.A.tolist()) == (("Go on", "Stop"), [[1, 3], [5, 7]])
    inner = "<table><tr><td>1, 2<td>3, 4<tr><td>5, 6<td>7, 8</table>"
    assert payoffs(read(f"<table><tr><td>Menu<td>{inner}</table>")) == payoffs(game)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (tabular(r"0{,}5 & 1{,}5 \\ 2{,}5 & 0{,}25"), "single 2×2 matrix"),
        (tabular(r"1, 2 & 0{,}5 \\ 3, 4 & 5, 6"), "cell 2: '0.5' is not a pair"),
        (tabular(r"1{,}250 & 1 \\ 2 & 0"), "decimal="),
        (tabular(r"1, 2 & " + tabular(r"3, 4 \\ 5, 6")), "one table too many"),
        (r"\begin{tabular}{r@{,}l} 3 & 2 \\ 1 & 5 \end{tabular}", "splits each pair"),
        (r"A = \lambda \begin{pmatrix} 1 & 2 \end{pmatrix}", "has a factor"),
        ("<table><tr><td>1, 2<td>3, 4<tr><td>5, 6<td>7, 8<tr><td colspan=2>9, 9</table>", "empty"),
        ("<table><tr><td>1, 2<td><table><tr><td>3, 4</table></table>", "one table too many"),
    ],
)
def test_no_payoff_is_dropped(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
