"""Check a certificate against a game, exactly. docs/certificates.md has the proof.

Nothing in a certificate is believed: each number is only a hint of what to compute.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from nashsweep.engines.parametric.claims import Exclusion, Segment, SweepClaim, excludes
from nashsweep.exact import linear
from nashsweep.exact.arrays import IntArray, double_differences, matmul
from nashsweep.exact.faces import partners
from nashsweep.exact.maximin import SolvedDictionary, column_strategy, row_strategy
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import fraction, from_flint
from nashsweep.exact.products import dot
from nashsweep.exact.simplex import no_pulse, values_at
from nashsweep.model.game import Game
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import readable_text


class Refuted(Exception):
    """The first claim that fails."""


class Transformation(NamedTuple):
    """A′ = scales[0]·A + column shifts and B′ = scales[1]·B + row shifts have A′ + B′ = b cᵀ."""

    scales: tuple[Fraction, Fraction]
    column_shifts: RationalMatrix  # 1×n
    row_shifts: RationalMatrix  # m×1
    b: IntArray  # m×1
    c: IntArray  # n×1


class Listed(NamedTuple):
    pair: Pair
    payoffs: tuple[Fraction, ...]


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Refuted(failure)


def check_equilibria(game: Game, listed: Sequence[Listed], extreme: bool = False) -> None:
    """Each profile is listed once, is an equilibrium with these payoffs, and is extreme."""
    seen = set()
    for number, ((x, y), payoffs) in enumerate(listed, 1):
        name = f"equilibrium {number}"
        require((x, y) not in seen, f"{name} is listed twice")
        seen.add((x, y))
        for own, other, M, payoff in (
            (x, y, game._A.transposed(), payoffs[0]),
            (y, x, game._B, payoffs[1]),
        ):
            earned = other.times(M.numerators)
            best = max(earned)
            require(
                all(earned[i] == best for i in own.support),
                f"{name} is no equilibrium: a player can do better",
            )
            require(
                fraction(best, other.total * M.denominator) == payoff, f"{name} has wrong payoffs"
            )
            if extreme:
                replies = [i for i, value in enumerate(earned) if value == best]
                block = double_differences(M.numerators[list(other.support)][:, replies])
                require(linear.rank(block[1:]) == len(block) - 1, f"{name} is not extreme")


def check_complete(
    game: Game, listed: Sequence[Listed], form: Transformation, proof: Sequence[SweepClaim]
) -> None:
    """The listed profiles are exactly the extreme equilibria."""
    A, B = _transformed(game, form)
    reach, top = fmpq(int(form.b.min())), int(form.b.max())
    pairs, derived, faces = {entry.pair for entry in listed}, set[Pair](), set[Mixture]()
    require(proof, "the proof is empty")
    for number, claim in enumerate(proof, 1):
        name = f"claim {number}"
        low, high = claim[:2] if isinstance(claim, Segment) else (c.point[0] for c in claim.corners)
        require(low <= high, f"{name} ends before it starts")
        # The first claim must hold min b itself, which is all there is to cover if b is constant.
        require(number > 1 or high >= reach, f"{name} ends below the least bᵀx")
        if low > reach:
            raise Refuted(f"no claim covers λ from {_text(reach)} to {_text(low)}, before {name}")
        reach = max(reach, high)
        if isinstance(claim, Exclusion):
            require(excludes(A, B, form.b, form.c, claim), f"{name} does not exclude equilibria")
            continue
        for x, y in _equilibria_of(claim, name, A, B, form, faces):
            if (x, y) not in pairs:
                rows, columns = ([i + 1 for i in side.support] for side in (x, y))
                raise Refuted(
                    f"the list lacks an equilibrium of {name}, on rows {rows} and columns {columns}"
                )
            derived.add((x, y))
    require(reach >= top, f"no claim covers λ from {_text(reach)} to {_text(fmpq(top))}")
    for number, entry in enumerate(listed, 1):
        require(entry.pair in derived, f"equilibrium {number} is not extreme")


def _transformed(game: Game, form: Transformation) -> tuple[IntArray, IntArray]:
    require(min(form.scales) > 0, "the transformation's scales are not positive")
    A = game._A.times(form.scales[0]) + form.column_shifts
    B = game._B.times(form.scales[1]) + form.row_shifts
    require(A.denominator == B.denominator == 1, "the transformed payoffs are not integers")
    product = RationalMatrix(matmul(form.b, form.c.T))
    require(A + B == product, "the transformed payoffs do not sum to b cᵀ")
    return A.numerators, B.numerators


def _equilibria_of(
    claim: Segment, name: str, A: IntArray, B: IntArray, form: Transformation, faces: set[Mixture]
) -> Iterator[Pair]:
    """Extreme equilibria, among them all that have bᵀx in the segment."""
    dictionary = SolvedDictionary(A, form.c, claim.basis)
    try:
        costs, constants = dictionary.costs(), dictionary.constants()
    except ZeroDivisionError:
        raise Refuted(f"the basis of {name} is singular") from None
    ends = (values_at(constants, [end]) for end in (claim.low, claim.high))
    require(max(costs) <= 0 <= min(map(min, ends)), f"the basis of {name} is not optimal")
    y = column_strategy(dictionary, costs)
    # bᵀx(λ) − λ is a positive multiple of height − rate·λ. The played rows come first.
    b, (values, slopes) = form.b[list(claim.basis.rows), 0].tolist(), constants
    height = dot(b, values[: len(b)])
    rate = sum(values[: len(b)]) - dot(b, slopes[: len(b)])
    if all(costs) and rate != 0:  # then x(λ) is the only optimal x, and has bᵀx = λ just once
        if not claim.low <= fmpq(height, rate) <= claim.high:
            return
        point = values_at(constants, [fmpq(height, rate)])
        if all(point):  # and y is the only optimal y
            yield row_strategy(dictionary, point), y
            return
    if y not in faces:
        faces.add(y)
        for x in partners(y, A.T, B.T, no_pulse):
            yield from ((x, other) for other in partners(x, B, A, no_pulse))


def _text(value: fmpq) -> str:
    return readable_text(from_flint(value))
