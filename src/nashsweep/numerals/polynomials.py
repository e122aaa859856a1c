"""Polynomials in several named symbols: FLINT's, whose rings carry the names."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import prod
from typing import Any

from flint import fmpq_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx

Terms = tuple[tuple[tuple[int, ...], int], ...]


@cache
def ring_of(names: tuple[str, ...]) -> fmpz_mpoly_ctx:
    """FLINT takes only ASCII, so it gets each name in hexadecimal."""
    return fmpz_mpoly_ctx.get(tuple(f"s{name.encode().hex()}" for name in names), "deglex")


def names_in(polynomial: fmpz_mpoly) -> tuple[str, ...]:
    """All those of its ring."""
    return _decoded(polynomial.context().names())


@cache
def _decoded(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(bytes.fromhex(name[1:]).decode() for name in names)


def used_in(polynomials: Iterable[fmpz_mpoly]) -> tuple[str, ...]:
    pairs = (pair for p in polynomials for pair in zip(names_in(p), p.degrees(), strict=True))
    return tuple(dict.fromkeys(name for name, degree in pairs if degree > 0))


def terms_of(polynomial: fmpz_mpoly) -> Terms:
    """Each term's powers and coefficient. Unlike the polynomial, they can be hashed and pickled."""
    return tuple((tuple(map(int, powers)), int(c)) for powers, c in polynomial.terms())


def factors_of(polynomial: fmpz_mpoly) -> tuple[int, list[tuple[fmpz_mpoly, int]]]:
    """A number, and irreducible factors with positive leading coefficients, with their powers."""
    try:
        content, factors = polynomial.factor()
    except OverflowError:  # python-flint 0.9 cannot sort integer factors with long coefficients
        ring = polynomial.context()
        rational = fmpq_mpoly_ctx.get(ring.names(), "deglex").from_dict(polynomial.to_dict())
        number, parts = rational.factor()
        content = number.p
        factors = [(ring.from_dict({k: c.p for k, c in f.terms()}), power) for f, power in parts]
    return int(content), [(factor, int(power)) for factor, power in factors]


def moved_to(names: tuple[str, ...], polynomial: fmpz_mpoly) -> fmpz_mpoly:
    """The names must include those that it uses."""
    if (own := names_in(polynomial)) == names:
        return polynomial
    terms = ((dict(zip(own, powers, strict=True)), c) for powers, c in terms_of(polynomial))
    return ring_of(names).from_dict({tuple(k.get(n, 0) for n in names): c for k, c in terms})


def evaluated(polynomial: fmpz_mpoly, values: Mapping[str, Any]) -> Any:
    """In the arithmetic of the values, which may be other formulas or SymPy's expressions."""
    names = names_in(polynomial)
    terms = (
        prod((values[name] ** k for name, k in zip(names, powers, strict=True) if k), start=c)
        for powers, c in terms_of(polynomial)
    )
    return sum(terms, Fraction())


def sign_at_point(polynomial: fmpz_mpoly, point: Sequence[Fraction]) -> int:
    """In integers, which is much faster than in Fractions."""
    powers = [
        [at.numerator**k * at.denominator ** (degree - k) for k in range(degree + 1)]
        for at, degree in zip(point, (max(int(d), 0) for d in polynomial.degrees()), strict=True)
    ]
    total = sum(prod(map(list.__getitem__, powers, own), start=c) for own, c in polynomial.terms())
    return (total > 0) - (total < 0)


def bulk(polynomial: fmpz_mpoly) -> tuple[int, int, list[tuple[int, ...]], list[int]]:
    """A key that puts the plainest first, and of those the ones with the earliest symbols."""
    terms = terms_of(polynomial)
    later = [tuple(-k for k in powers) for powers, _ in terms]
    return int(polynomial.total_degree()), len(terms), later, [c for _, c in terms]
