import re
from fractions import Fraction as F

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from nashsweep.numerals.expressions import parse_formula
from nashsweep.numerals.formula import value_at, variable

T, V, C = F(2, 7), F(5), F(3, 11)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1-2t", 1 - 2 * T),
        ("(v-c)/2 − t", (V - C) / 2 - T),
        ("3/(1-t)", 3 / (1 - T)),
        ("t^2 + t**3 + t⁴ + t^{5} + t⁻¹ + t^-2", sum(T**k for k in (2, 3, 4, 5, -1, -2))),
        ("-t^2", -(T**2)),
        ("t^2/2", T**2 / 2),
        ("t^2v", T**2 * V),
        ("2(1-t)", 2 * (1 - T)),
        ("(1-t)(1+t)", 1 - T * T),
        ("t(1-t)", T * (1 - T)),
        ("t(3)+(1-t)(4)", 3 * T + 4 * (1 - T)),
        ("t·v×2*-c", -2 * T * V * C),
        ("0.5t+.25 t+1e2t", F(403, 4) * T),
        ("vc+tvc^2", V * C + T * V * C**2),
        ("v/t/2", V / T / 2),
        ("1/2*t", T / 2),
        ("½t", T / 2),
        ("2[1-t]", 2 - 2 * T),
        (r"$\frac{1}{1-t}$", 1 / (1 - T)),
        (r"\dfrac{v-c}{2}t", (V - C) / 2 * T),
        (r"\tfrac12 t + \frac t2 + \frac{t}4 + \frac1{t}", T + T / 4 + 1 / T),
        (r"2\frac{t}{3}", 2 * T / 3),
        (r"\frac{\frac{1}{t}}{v}", 1 / T / V),
        (r"2\cdot\left(1-t\right)\,v", 2 * (1 - T) * V),
        (r"c_H + c_{H}t + \text{cost} - cost", 7 + 7 * T),
        ("c1 + c_1 + c₁t + c_{1}", 39 + 13 * T),
        (r"δ + delta + \delta t + δt + t\delta", 18 + 27 * T),
        ("2e + 2e3 + 2e-t + 2l", 2000 + 4 * 17 - T + 38),
    ],
)
def test_formulas_as_people_write_them(text, expected):
    values = {"v": 5, "c": "3/11", "c_H": 7, "cost": 4, "c1": 13, "delta": 9, "e": 17, "l": 19}
    assert value_at(parse_formula(text, "t", values), T) == expected


@pytest.mark.parametrize("name", ["δ", "delta", r"\delta"])
def test_the_result_has_the_callers_spelling(name):
    assert parse_formula(r"δ + \delta + delta", name) == 3 * variable(name)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/2t", "'(1/2)*t' or '1/(2*t)'"),
        ("1+v/2(1-t)", "'(v/2)*(1-t)' or 'v/(2*(1-t))'"),
        ("1/vt", "'(1/v)*t' or '1/(v*t)'"),
        ("2^3^2", "'(2^3)^2' or '2^(3^2)'"),
        ("t^1/2", "'(t^1)/2' or 't^(1/2)'"),
        ("2 3", "'2*3' or '23'"),
        ("(1-t)2", "'(1-t)*2' or '(1-t)^2'"),
        (r"2\frac{1}{2}t", "'2*(1/2)' or '(2+1/2)'"),
        ("2e-1", "'2*e-1' or '2*10^(-1)'"),
        ("f(t)", "function or a product"),
        ("v(t)", "function or a product"),
        *((text, "mistyped") for text in ("1O", "l0", "1.5.2", "2O0", "O.5", "1l", "t+1O", "1e")),
        *(
            (text, "not rational")
            for text in r"sqrt(t) \sqrt{t} √t t^0.5 t^(1/2) 2^t exp(t) \log(t) max(t,1) |t|".split()
        ),
        ("1/(v-5)", "divides by zero with the value given to v"),
        ("1/(t-t)", "divides by zero"),
        ("t^65", "degree 64"),
        ("t^40*t^40/t^40", "degree 64"),
        ("(10^999)^9999", "2,000 digits"),
        ("9^(9^9)", "exponent past the limit"),
        ("t+" * 1000 + "t", "2,000 characters"),
        ("(" * 101 + "t" + ")" * 101, "nested"),
        ("k+t", "no value for k"),
        *((text, "not a number or a formula") for text in ("", "t+", "(t", "t)", "t%", "t.real")),
        ("__import__('os')", "not a number or a formula"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        parse_formula(text, "t", {"v": 5, "e": 1})


@pytest.mark.parametrize("name", ["t", "e", "l", "O", "lambda", "c_{H}", r"\theta_1", "max"])
def test_a_stored_answer_reads_back(name):
    t = variable(name)
    formula = ((t + 10**30) ** 200 - 1) / (2 * t - 1)
    assert parse_formula(repr(formula), name, stored=True) == formula


def joined(left, sign, right):
    (a, x), (b, y) = left, right
    value = {"+": x + y, "-": x - y, "/": y and x / y}.get(sign, x * y)
    return (f"({a}){sign}({b})", value) if y else left


expressions = st.recursive(
    st.sampled_from([("t", T), ("2t", 2 * T), ("v", V), ("1.5", F(3, 2)), ("1-t²", 1 - T * T)]),
    lambda parts: st.builds(joined, parts, st.sampled_from(["+", "-", "*", "/", "", "·"]), parts),
    max_leaves=12,
)


@seed(1)
@settings(max_examples=300, deadline=None, database=None)
@given(expressions)
def test_against_fractions(expression):
    text, expected = expression
    assert value_at(parse_formula(text, "t", {"v": V}), T) == expected


@seed(2)
@settings(max_examples=1000, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"tve12.0+-*/^(){}_ ²½|", r"\frac", r"\delta"]), max_size=9))
def test_any_text_gives_a_value_or_a_cause(pieces):
    try:
        parse_formula("".join(pieces), "t", {"v": 0, "e": 2})
    except ValueError as error:
        assert str(error)[0] in "'\""
