from fractions import Fraction
from math import prod

from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from nashsweep.numerals.roots import near, real_roots, sign_at
from nashsweep.numerals.spans import Span
from nashsweep.timing import no_limit

polynomials = st.lists(st.integers(-9, 9), min_size=2, max_size=4).map(fmpz_poly).filter(bool)


@given(st.lists(polynomials, min_size=1, max_size=3))
def test_roots_agree_with_those_of_flint(factors):
    whole = prod(factors) * factors[0]
    wanted = sorted(float(z.real) for z, _ in whole.complex_roots() if z.imag.is_zero())
    found = real_roots(whole)
    assert len(found) == len(wanted) and found == real_roots(whole * factors[-1])
    for root, close in zip(found, wanted, strict=True):
        assert abs(float(root) - close) < 1e-9 and sign_at(whole, root) == 0


@given(polynomials, polynomials)
def test_a_sign_at_a_root(one, other):
    for root in real_roots(one):
        close = near(root, 40)
        value = sum(int(c) * close**k for k, c in enumerate(other.coeffs()))
        assert sign_at(other, root) == (0 if abs(value) < 1e-30 else 1 if value > 0 else -1)


def test_a_double_root_cuts_only_a_strict_sign():
    t, whole = fmpz_poly([0, 1]), Span.closed(Fraction(0), Fraction(3))
    touching = (t - 1) ** 2 * (2 - t)
    strict, weak = (whole.where_sign_stays(touching, Fraction(1, 2), no_limit, z) for z in (0, 1))
    assert [strict.holds(Fraction(k)) for k in range(3)] == [True, False, False]
    assert weak == Span.closed(0, 2) and not whole.without(weak)[0].holds(Fraction(2))
