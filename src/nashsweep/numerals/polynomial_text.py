"""Polynomials in several symbols, and their quotients, as text."""

from collections.abc import Callable, Iterable, Sequence

from flint import fmpz, fmpz_mpoly

from nashsweep.numerals.formula_text import Style
from nashsweep.numerals.polynomials import Terms, bulk, factors_of, names_in, terms_of


def _joint(names: Sequence[str], style: Style) -> str:
    """Between two factors. Only single letters can be told apart with nothing between them."""
    if style.stacks:
        return r"\," if any(name.isalpha() and name[1:] for name in names) else " "
    return style.times or "·" * any(name[1:] for name in names)


def terms_text(terms: Terms, names: Sequence[str], style: Style) -> str:
    """The positive terms come first: f + t - c."""
    text, joint = "", _joint(names, style)
    for powers, c in sorted(terms, key=lambda term: term[1] < 0):
        text += (" - " if c < 0 else " + ") if text else "-" * (c < 0)
        if not any(powers) or abs(c) != 1:
            text += str(fmpz(abs(c))) + style.times * any(powers)
        pairs = zip(names, powers, strict=True)
        text += joint.join(style.symbol(n) + style.power(k) * (k > 1) for n, k in pairs if k)
    return text or "0"


def product_text(number: int, factors: Iterable[tuple[fmpz_mpoly, int]], style: Style) -> str:
    """Single symbols come first: 2c(f + t)."""
    ordered = sorted(factors, key=lambda each: (len(each[0]) > 1, bulk(each[0])))
    text = "-" * (number < 0) + str(fmpz(abs(number))) * (abs(number) != 1 or not ordered)
    for place, (factor, power) in enumerate(ordered):
        part, joint = terms_text(terms_of(factor), names_in(factor), style), style.times
        if len(factor) == 1 and part[0] != "-":
            joint = _joint(names_in(factor), style) if place else joint
        elif text or ordered[1:] or power > 1:
            part = f"({part})"
        text += joint * (text not in ("", "-")) + part + style.power(power) * (power > 1)
    return text


def usual_sign(polynomial: fmpz_mpoly) -> int:
    """Where nothing is known of the symbols: 1 - δ, and v - c if v is named first."""
    powers, last = terms_of(polynomial)[-1]
    return -1 if (polynomial.leading_coefficient() if any(powers) else last) < 0 else 1


def factored_quotient_text(
    top: fmpz_mpoly,
    bottom: fmpz_mpoly,
    style: Style,
    sign: Callable[[fmpz_mpoly], int] = usual_sign,
) -> str:
    """Each factor is turned by its `sign`, so that it is positive where the reader will look."""
    numbers, sides = [], []
    for number, factors in map(factors_of, (top, bottom)):
        turned = []
        for factor, power in factors:
            is_mixed = min(factor.coeffs()) < 0
            by = -1 if is_mixed and sign(factor) < 0 else 1
            number *= by**power
            turned.append((factor * by, power))
        numbers.append(number)
        sides.append(turned)
    (above, below), (upper, lower) = numbers, sides
    above, below = (above if below > 0 else -above), abs(below)
    for place, (factor, power) in enumerate(upper):
        if above < 0 and power % 2 and min(factor.coeffs()) < 0:  # c - v, not -(v - c)
            above, upper[place] = -above, (-factor, power)
    first, second = product_text(above, upper, style), product_text(below, lower, style)
    is_sum = [
        number == 1 and len(own) == 1 and own[0][1] == 1 and len(own[0][0]) > 1
        for number, own in ((above, upper), (below, lower))
    ]
    if second == "1":
        return first
    if style.stacks:
        return "-" * (above < 0) + rf"\frac{{{first.removeprefix('-')}}}{{{second}}}"
    is_bare = (below != 1) + len(lower) == 1 and not is_sum[1]
    return (f"({first})" if is_sum[0] else first) + "/" + (second if is_bare else f"({second})")
