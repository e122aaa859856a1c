import re
from fractions import Fraction as F

import pytest

import nashsweep
from nashsweep import Game, InputError, NashsweepWarning, Tree
from nashsweep.games.tree import nodes_of
from nashsweep.games.varying import varying
from nashsweep.numerals.formula import value_at, variable

A, B = [["1-2c", 0.1, "v"], [3, "(v-c)/2", "1/3"]], [[0, 1, 2], ["c^2", 4, 5]]


def test_values():
    game = Game(A, B, values={"c": 0.25, "v": "3"})
    assert game == Game([["1/2", "1/10", 3], [3, "11/8", "1/3"]], [[0, 1, 2], ["1/16", 4, 5]])
    factored = Game.from_factors([["c", 1]], ["c"], [2, "c"], values={"c": 3})
    assert factored.B.tolist() == [[3, 8]]
    with pytest.warns(NashsweepWarning, match="k cannot be found in the game, whose symbols are c"):
        Game(A, B, values={"c": 1, "v": 1, "k": 1})


def test_the_error_shows_what_would_work():
    with pytest.raises(InputError) as caught:
        Game(A, B)
    assert str(caught.value) == (
        "A[0][0]: '1-2c' is not a number, and the symbols c and v have no values. "
        'Give values={"c": 1, "v": 1}, or solve for a range with '
        'nashsweep.vary(..., over=("c", 0, 1), values={"v": 1})'
    )
    with pytest.raises(InputError, match=re.escape('Add values={"v": 1} to the call')):
        varying(A, B, "c", None)
    with pytest.raises(InputError, match=re.escape('Give values={"δ": "1/2"}')):
        Game([["3/(1-δ)"]])


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([1], "values must map symbols to numbers"),
        ({"v": "x"}, "the value of v: 'x' is not a number"),
        ({"1O": 1}, "'1O' is no name for a symbol"),
        ({"c": 1}, "c varies, so it takes no value"),
        ({"δ": 1, "delta": 2}, "delta has two values"),
    ],
)
def test_bad_values(values, cause):
    with pytest.raises(InputError, match=cause):
        varying(A, B, "c", values)


def test_matrices_with_a_parameter():
    c, found = variable("c"), varying(A, None, "c", {"v": 2}, row_names=["a", "b"])
    expected = [[1 - 2 * c, F(1, 10), 2], [3, 1 - c / 2, F(1, 3)]]
    assert (found.A, found.B) == (expected, [[-entry for entry in row] for row in expected])
    with pytest.warns(NashsweepWarning, match="which has no symbols"):
        assert varying(Game([[1, 2]]), None, "t", None).B == [[-1, -2]]


def test_sympy():
    sympy = pytest.importorskip("sympy")
    d, v = sympy.symbols("delta v")
    M = sympy.Matrix([[3 / (1 - d), 0.1 * d + v, 2], [(2 / 3) * d**2, sympy.Rational(1, 3), -d]])
    found = varying(M, M.tolist(), "δ", {v: 4})
    at = [[value_at(entry, F(1, 2)) for entry in row] for row in found.A]
    assert at == [[6, F(81, 20), 2], [F(1, 6), F(1, 3), F(-1, 2)]] and found.A == found.B
    assert found.A[0][0].symbol == "δ"
    assert Game(M, values={"v": 4, d: "1/2"}).A.tolist() == at
    for entry in (sympy.sqrt(d), 2**d, sympy.exp(d), sympy.pi * d, sympy.Max(d, 1)):
        with pytest.raises(InputError, match=r"A\[0\]\[0\]: .* is not rational"):
            varying([[entry]], None, "δ", None)


def lottery(p, c):
    def turn(history):
        if not history:
            return Tree.chance({"a": p[0], "b": p[1]})
        return (c, 1) if history[1:] else Tree.move(0, ["x", "y"])

    return Tree.from_function(turn)


def paid(s, m, r):
    return len(s + m), len(m + r)


BUILDERS = {
    "discount": lambda p, q: Tree.repeated(Game([[1, 2, 3], [4, 5, 7]]), 2, discount=p),
    "stage": lambda p, q: Tree.repeated([[(p, 1), (q, 2), (0, 3)]], 3, discount=q),
    "signalling": lambda p, q: Tree.signalling(["s", "ww"], ["b", "qq"], ["f"], paid, [p, q]),
    "independent": lambda p, q: Tree.bayesian(
        [[1, 2], [3, 4]], [[0, 1], [2]], lambda s, t, a, b: (s * a, t), [[p, q], [0.25, 0.75]]
    ),
    "weights": lambda p, q: Tree.signalling(["s", "w"], ["b"], ["f"], paid, {"s": p, "w": 2}.get),
    "function": lambda p, q: lottery((p, q), q),
}


@pytest.mark.parametrize("key", BUILDERS)
def test_a_tree_with_a_symbol_is_the_tree_of_each_value(key):
    tree, expected = BUILDERS[key]("δ", r"1-\delta"), nodes_of(BUILDERS[key]("1/3", "2/3"))
    assert varying(tree, None, "delta", None).nodes != expected.nodes
    with pytest.warns(NashsweepWarning, match="t cannot be found"):
        assert varying(tree, None, "t", {"delta": "1/3"}) == expected
    for node, plain in zip(varying(tree, None, "delta", None).nodes, expected.nodes, strict=True):
        values = (*node.payoffs, node.chance)
        assert [value_at(v, F(1, 3)) for v in values] == [*plain.payoffs, plain.chance]
        assert {getattr(value, "symbol", "delta") for value in values} == {"delta"}
    with pytest.raises(InputError, match="symbol δ has no value"):
        varying(tree, None, "t", None)


@pytest.mark.parametrize(
    ("p", "c", "cause"),
    [
        (("p", "1-p"), "win", "'win' is not a number"),
        (("p", "1-p"), "1O", "mistyped"),
        (("p", "1-q"), 1, r"the probabilities sum to p \+ 1 - q, not to 1"),
        (("p", "1-2p"), 1, "the probabilities sum to 1 - p, not to 1"),
    ],
)
def test_bad_trees(p, c, cause):
    with pytest.raises(InputError, match=cause):
        lottery(p, c)


def test_a_tree_is_written_with_its_formulas(tmp_path):
    tree = lottery(("p/(1+p)", "1/(1+p)"), "(1-p)^2/3")
    nashsweep.write(tree, tmp_path / "tree.efg")
    stored, found = (nashsweep.vary(t, over=("p", 0, 1)) for t in (tmp_path / "tree.efg", tree))
    assert list(stored) == list(found)


def test_only_vary_takes_a_tree_with_a_symbol():
    tree = lottery(("p", "1-p"), 1)
    for call in (
        nashsweep.outcomes,
        nashsweep.backward_induction,
        nashsweep.solve,
        nashsweep.plot.tree,
        lambda tree: nashsweep.check(tree, {}, {}),
    ):
        with pytest.raises(InputError, match=re.escape('nashsweep.vary(tree, over=("p", 0, 1))')):
            call(tree)
