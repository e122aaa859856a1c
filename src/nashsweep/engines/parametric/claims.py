"""The pieces of a completeness proof, as plain data, and the exact test of an exclusion.

With A + B = b cᵀ, an equilibrium (x, y) solves the zero-sum game A − 1(cλ)ᵀ at λ = bᵀx. A proof
covers the range of λ with pieces, each either free of equilibria or with a known optimal y.
"""

from collections.abc import Callable
from math import lcm
from typing import NamedTuple

from flint import fmpq

from nashsweep.exact.arrays import IntArray
from nashsweep.exact.maximin import Basis
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.products import combine


class Witness(NamedTuple):
    """Any mixed strategy and any values of the parameters. Good ones make the test succeed."""

    point: tuple[fmpq, ...]
    strategy: Mixture


class Exclusion(NamedTuple):
    """No equilibrium has bᵀx in the convex hull of the corners' points."""

    corners: tuple[Witness, ...]
    opponent: Witness


class Optimum(NamedTuple):
    """y is optimal at both corners, as their strategies are, and so all the way between."""

    corners: tuple[Witness, ...]
    y: Mixture


class Segment(NamedTuple):
    """The basis is optimal for every λ from `low` to `high`."""

    low: fmpq
    high: fmpq
    basis: Basis
    plain: bool = False  # at most one x suits its y
    solved: Callable[[], Optimum] | None = None  # the same, if it need not be solved again


class ExcludedBox(NamedTuple):
    path: str
    exclusion: Exclusion  # without the corners that an earlier box has


class CoveredBox(NamedTuple):
    path: str
    cells: tuple[Basis, ...]
    tied: tuple[Mixture, ...]  # those of their y's that more than one x may suit


SweepClaim = Exclusion | Segment
BoxClaim = ExcludedBox | CoveredBox
Part = SweepClaim | Optimum | BoxClaim  # of a certificate's proof


def guarantee(payoffs: IntArray, factor: IntArray, witness: Witness) -> fmpq:
    """q(λ; x) = min_j (xᵀA_j − c_j·λ) for (A, c), and p(ξ; y) for (Bᵀ, b)."""
    scale, total = 1, witness.strategy.total
    for coordinate in witness.point:
        scale = lcm(scale, int(coordinate.q))
    charges = combine([(coordinate * scale).p * total for coordinate in witness.point], factor.T)
    earnings = witness.strategy.times(payoffs)
    least = min([e * scale - charge for e, charge in zip(earnings, charges, strict=True)])
    return fmpq(least, scale * total)


def margin(corner: Witness, q: fmpq, opponent: Witness, p: fmpq) -> fmpq:
    """q + p + λ·ξ. An exclusion holds if this is positive at each of its corners.

    At an equilibrium the zero-sum game's value is −xᵀBy ≤ −p − λ·ξ. But that value is concave
    in λ and at least q at each corner, so it exceeds −p − λ·ξ all over their hull.
    """
    return sum((a * b for a, b in zip(corner.point, opponent.point, strict=True)), q + p)


def excludes(A: IntArray, B: IntArray, b: IntArray, c: IntArray, claim: Exclusion) -> bool:
    p = guarantee(B.T, b, claim.opponent)
    return all(
        margin(corner, guarantee(A, c, corner), claim.opponent, p) > 0 for corner in claim.corners
    )
