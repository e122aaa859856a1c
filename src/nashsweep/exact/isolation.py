"""The real roots of an integer polynomial, each in an interval of its own, by Descartes' rule."""

from collections.abc import Iterator
from itertools import pairwise

from flint import fmpq, fmpq_poly, fmpz_poly

from nashsweep.timing import CheckTime

_SHIFT = fmpz_poly([1, 1])


def sign_changes(polynomial: fmpz_poly, low: fmpq, high: fmpq) -> int:
    """At least the number of roots strictly between the two, and just that if it is 0 or 1."""
    on_unit = fmpq_poly(polynomial)(fmpq_poly([low, high - low])).numer()
    on_ray = fmpz_poly(on_unit.coeffs()[::-1])(_SHIFT)
    return sum([a != b for a, b in pairwise([c > 0 for c in on_ray.coeffs() if c])])


def root_bound(polynomial: fmpz_poly) -> fmpq:
    """Every root is smaller in magnitude (Fujiwara)."""
    *lower, leading = (c.bit_length() for c in polynomial.coeffs())
    powers = (-((leading - 1 - bits) // gap) for gap, bits in enumerate(reversed(lower), 1))
    return fmpq(2 ** (max([0, *powers]) + 1))


def isolated(
    irreducible: fmpz_poly, low: fmpq, high: fmpq, check_time: CheckTime
) -> Iterator[tuple[fmpq, fmpq]]:
    """Its degree is at least 2, so no root is rational or double."""
    waiting = [(low, high)]
    while waiting:
        check_time(30)
        low, high = waiting.pop()
        if (changes := sign_changes(irreducible, low, high)) == 1:
            yield low, high
        elif changes:
            middle = (low + high) / 2
            waiting += [(middle, high), (low, middle)]
