"""Irrational numbers as text: square roots exactly, and the others as decimals."""

from fractions import Fraction
from math import gcd, prod

from flint import fmpz

from nashsweep.numerals.formula import Value, quotient_of
from nashsweep.numerals.formula_text import Style
from nashsweep.numerals.roots import Root, minimal_polynomial, near, simplified
from nashsweep.numerals.text import decimal_text

_SHORT = 10**7  # past this, a square root says less than a decimal does


def rounded_text(value: Fraction | Root, digits: int, cut: bool = False) -> str:
    """With so many places, and more if it takes that to show so many digits.

    If it is `cut`, they are the first digits of the whole decimal.
    """
    close = near(value, digits + 3)
    places = digits + (len(str(fmpz(int(1 / abs(close))))) - 1 if close else 0)
    step, shown = Fraction(1, 10**places), round(close, places)
    if cut and (shown > value if close > 0 else shown < value):
        shown -= step if close > 0 else -step
    return decimal_text(shown, places)


def radical_text(formula: Value, at: Root, style: Style) -> str | None:
    """The formula's value in the form (1 + √5)/2, if it has one with short numbers."""
    if minimal_polynomial(at).degree() != 2:
        return None
    top, bottom = quotient_of(simplified(formula, at))
    c, b, a = at.polynomial
    if not top[1] or b * b - 4 * a * c > _SHORT**2:
        return None
    # The root is (−b ± √(b² − 4ac))/2a.
    factors = [(int(prime), power) for prime, power in fmpz(b * b - 4 * a * c).factor()]
    inside = prod(prime for prime, power in factors if power % 2)
    times = int(top[1]) * prod(prime ** (power // 2) for prime, power in factors)
    times *= 1 if at > Fraction(-b, 2 * a) else -1
    whole, divisor = int(2 * a * top[0] - b * top[1]), int(2 * a * bottom[0])
    common = gcd(whole, times, divisor)
    whole, times, divisor = whole // common, times // common, divisor // common
    if max(abs(whole), abs(times), divisor, inside) > _SHORT:
        return None
    root = str(abs(times)) * (abs(times) != 1) + style.root(inside)
    if whole < 0 < times:
        above = f"{root} - {-whole}"
    else:
        above = f"{whole} {'+-'[times < 0]} {root}" if whole else "-" * (times < 0) + root
    if divisor == 1:
        return above
    if style.stacks:
        return rf"\frac{{{above}}}{{{divisor}}}"
    return f"({above})/{divisor}" if whole else f"{above}/{divisor}"
