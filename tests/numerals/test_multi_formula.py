import pickle
from fractions import Fraction

import numpy as np
import pytest

import nashsweep
from nashsweep import InputError
from nashsweep.games.varying import varying
from nashsweep.numerals.expressions import parse_formula
from nashsweep.numerals.formula import formula_text, variable
from nashsweep.numerals.formula_text import LATEX
from nashsweep.numerals.multi_formula import variables
from nashsweep.numerals.polynomials import factors_of, ring_of

NAMES = "c", "f", "δ"


@pytest.mark.parametrize(
    ("given", "plain", "latex"),
    [
        ("c/(f+δ)", "c/(f + δ)", r"\frac{c}{f + \delta}"),
        ("(2cf-2c)/(δ-1)/4", "c(1 - f)/(2(1 - δ))", r"\frac{c(1 - f)}{2(1 - \delta)}"),
        ("-c/f^2", "-c/f²", r"-\frac{c}{f^{2}}"),
        ("(f-c)/(cδ)", "(f - c)/(cδ)", r"\frac{f - c}{c \delta}"),
        ("-c-f", "-(c + f)", "-(c + f)"),
        ("(c^2-f^2)/(c+f)", "c - f", "c - f"),
    ],
)
def test_texts(given, plain, latex):
    value = parse_formula(given, NAMES)
    assert (formula_text(value), formula_text(value, LATEX)) == (plain, latex)
    assert parse_formula(repr(value), NAMES) == value == pickle.loads(pickle.dumps(value))


def test_the_order_of_the_symbols_does_not_matter():
    one, other = (parse_formula("c/(f-δ)", names) for names in (NAMES, NAMES[::-1]))
    assert one == other and hash(one) == hash(other) and one - other == 0
    assert variable("t") * one / variable("t") == one != -other


def test_calls():
    share = parse_formula("c/(f+δ)", NAMES)
    assert share(c=1, f="1/2", delta=1) == share({"c": 2, "f": 1, "δ": 2}) == Fraction(2, 3)
    assert share(c=np.array([1, 2]), f=1, δ=3.0).tolist() == [0.25, 0.5]
    with pytest.raises(InputError, match="δ has no value"):
        share(c=1, f=1)
    with pytest.raises(ZeroDivisionError, match="pole"):
        share(c=1, f=1, δ=-1)


def test_sympy():
    sympy = pytest.importorskip("sympy")
    c, f = sympy.symbols("c f")
    game = varying([[c / (1 + f), (0.1 + 0.2) * c * f]], [[0, 0]], ["c", "f"], None)
    assert list(map(sympy.sympify, game.A[0])) == [c / (1 + f), 3 * c * f / 10]


def test_a_formula_cannot_grow_without_bound():
    with pytest.raises(ValueError, match="limit of 20,000 terms"):
        parse_formula("(a+b+c+d+f+g+h)^60", tuple("abcdfgh"))


def test_factors_with_long_coefficients():
    a, b = ring_of(("a", "b")).gens()
    parts = 3**50 * a + 2 * b, 5**70 * a - 7 * b
    number, factors = factors_of(-6 * parts[0] * parts[1])
    assert number == -6 and sorted(str(f) for f, _ in factors) == sorted(map(str, parts))


def test_trees_take_several_symbols():
    c, d, p, q = variables(["c", "δ", "p", "q"])
    twice = nashsweep.Tree.repeated([["c", 1]], 2, "δ")
    assert c + c * d in {node.payoffs[0] for node in varying(twice, None, ["c", "δ"], None).nodes}
    with pytest.raises(InputError, match=r'symbols δ, c, .* over={"δ": '):
        nashsweep.outcomes(twice)
    prior = [{"a": "p", "b": "1-p"}, {"a": "q", "b": "1-q"}]
    tree = nashsweep.Tree.bayesian([[*"ab"]] * 2, [[*"xy"]] * 2, lambda *_: (1, 0), prior)
    assert p * (1 - q) in {node.chance for node in varying(tree, None, ["p", "q"], None).nodes}
    assert variable("p") / 2 in {node.chance for node in varying(tree, None, "p", {"q": 0.5}).nodes}
