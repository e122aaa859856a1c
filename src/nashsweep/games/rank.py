"""The rank of a game, and the lower rank that shifts and scaling uncover.

Adding a constant to a column of A or a row of B, or scaling a matrix by a positive number,
keeps the equilibria. Double differences remove the constants; what is left is to choose the
ratio of the two scales.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm

import numpy as np
from flint import fmpz_mat

from nashsweep.exact import linear
from nashsweep.exact.arrays import (
    IntArray,
    add,
    content,
    divide,
    double_differences,
    matmul,
    scale,
    subtract,
    to_flint_matrix,
)
from nashsweep.exact.factors import Factors, factorize
from nashsweep.exact.linear import independent_columns
from nashsweep.exact.numbers import from_flint
from nashsweep.games.bimatrix import Bimatrix

Vectors = tuple[tuple[Fraction, ...], ...]

LOW_RANK = 8  # up to here a rank is found in time linear in the payoffs


@dataclass(frozen=True, eq=False)
class FactoredGame:
    """The integer game (A, b cᵀ − A), with b of shape m×k and c of shape n×k.

    Up to shifts it is another game's matrices times `scales`, and so has that game's equilibria.
    """

    A: IntArray
    b: IntArray
    c: IntArray
    scales: tuple[Fraction, Fraction]

    @property
    def rank(self) -> int:
        return int(self.b.shape[1])

    @cached_property
    def B(self) -> IntArray:
        return subtract(matmul(self.b, self.c.T), self.A)


def rank(game: Bimatrix) -> int:
    """The rank of A + B."""
    matrix = (game.A + game.B).numerators
    found = factorize(matrix, LOW_RANK)
    return found.b.shape[1] if isinstance(found, Factors) else linear.rank(matrix)


def exact_factors(game: Bimatrix, most: int) -> tuple[Vectors, Vectors] | None:
    """The b_r and the c_r of A + B = Σ b_r c_rᵀ, or None if there are more than `most`.

    Each c is in coprime integers, and its first non-zero entry is positive.
    """
    total = game.A + game.B
    found = factorize(total.numerators, most)
    if not isinstance(found, Factors):
        return None
    bs, cs = [], []
    for b, c in zip(found.b.T.tolist(), found.c.T.tolist(), strict=True):
        sign = 1 if next(filter(None, c)) > 0 else -1
        bs.append(tuple(Fraction(sign * entry, total.denominator) for entry in b))
        cs.append(tuple(Fraction(sign * entry) for entry in c))
    return tuple(bs), tuple(cs)


class _Pencil:
    """The double differences of A plus a ratio times those of B, both as integers."""

    def __init__(self, game: Bimatrix) -> None:
        self._first = double_differences(game.A.numerators)
        self.second = double_differences(game.B.numerators)
        self.given = Fraction(game.A.denominator, game.B.denominator)  # that of A + B itself

    def at(self, ratio: Fraction) -> IntArray:
        return add(scale(self._first, ratio.denominator), scale(self.second, ratio.numerator))


def lowest_rank_form(game: Bimatrix, most: int, scaling: bool = True) -> FactoredGame | None:
    """An equivalent game of the lowest rank that shifts and scaling reach; None if above `most`."""
    if most <= 1 and _corner_needs_rank_two(game):
        return None
    pencil = _Pencil(game)
    ratio, total = pencil.given, pencil.at(pencil.given)
    best = factorize(total, most)
    if isinstance(best, Factors):
        most = best.b.shape[1] - 1
        rows = independent_columns(best.b.T)
    else:
        rows = best
    for candidate in _singular_ratios(total[rows], pencil.second[rows], ratio) if scaling else ():
        if most >= 0 and isinstance(found := factorize(pencil.at(candidate), most), Factors):
            ratio, best, most = candidate, found, found.b.shape[1] - 1
    return _centred(game, ratio, best) if isinstance(best, Factors) else None


def _corner_needs_rank_two(game: Bimatrix) -> bool:
    """At any ratio: three minors are quadratics in it, and independent ones share no root."""
    m, n = game.shape
    if min(m, n) < 3 or max(m, n) < 4:
        return False
    corners = (
        (M.numerators if n >= 4 else M.numerators.T)[:3, :4].tolist() for M in (game.A, game.B)
    )
    (a, c), (b, d) = (
        [[row[j] - row[0] - top[j] + top[0] for j in (1, 2, 3)] for row in rest]
        for top, *rest in corners
    )
    quadratics = [
        [
            a[i] * c[j] - a[j] * c[i],
            a[i] * d[j] - a[j] * d[i] + b[i] * c[j] - b[j] * c[i],
            b[i] * d[j] - b[j] * d[i],
        ]
        for i, j in ((0, 1), (0, 2), (1, 2))
    ]
    return fmpz_mat(quadratics).det() != 0


def trivial_form(game: Bimatrix) -> FactoredGame:
    """With one parameter for each row: b is the identity."""
    common = Fraction(lcm(game.A.denominator, game.B.denominator))
    A, total = (M.times(common).numerators for M in (game.A, game.A + game.B))
    return FactoredGame(A, np.eye(len(A), dtype=np.int64), total.T, (common, common))


def with_one_parameter(game: FactoredGame) -> FactoredGame:
    """A game of rank 0 is swept like any other, with b = c = 0."""
    if game.rank:
        return game
    b, c = (np.zeros((size, 1), dtype=np.int64) for size in game.A.shape)
    return FactoredGame(game.A, b, c, game.scales)


def lowest_rank(game: Bimatrix) -> tuple[int, Fraction]:
    """The lowest rank, however high, and the factor on B that reaches it with shifts."""
    if form := lowest_rank_form(game, LOW_RANK):
        return form.rank, form.scales[1] / form.scales[0]
    pencil = _Pencil(game)
    total = pencil.at(pencil.given)
    rows = independent_columns(total.T)
    ratios = [pencil.given, *_singular_ratios(total[rows], pencil.second[rows], pencil.given)]
    ranks = [linear.rank(pencil.at(ratio)) for ratio in ratios]
    return min(ranks), ratios[ranks.index(min(ranks))] / pencil.given


def _singular_ratios(total: IntArray, second: IntArray, ratio: Fraction) -> list[Fraction]:
    """The only positive rational ratios at which these independent rows can become dependent."""
    if len(total) == 0:
        return []
    columns = independent_columns(total)
    # total + t·second is singular on these columns when −1/t is an eigenvalue of the quotient.
    quotient = linear.quotient(*(to_flint_matrix(rows[:, columns]) for rows in (total, second)))
    roots = [from_flint(root) for root, _ in quotient.charpoly().roots() if root]
    candidates = [ratio - 1 / (root * ratio.denominator) for root in roots]
    return sorted(candidate for candidate in candidates if candidate > 0)


def _centred(game: Bimatrix, ratio: Fraction, factors: Factors) -> FactoredGame:
    """Shift so that typical entries are near zero, where floating point sees them best."""
    b, c = (subtract(factor, _median(factor)) for factor in factors)
    A = scale(game.A.numerators, ratio.denominator)
    first_row = add(A[:1], scale(game.B.numerators[:1], ratio.numerator))
    A = subtract(A, subtract(first_row, matmul(b[:1], c.T)))
    A = subtract(A, _median(A.flat[:: A.size // 101 + 1]))
    common = gcd(content(A), content(b)) or 1
    scales = (
        Fraction(ratio.denominator * game.A.denominator, common),
        Fraction(ratio.numerator * game.B.denominator, common),
    )
    return FactoredGame(divide(A, common), divide(b, common), c, scales)


def _median(array: IntArray) -> IntArray:
    middle = len(array) // 2
    return np.sort(array, axis=0)[middle : middle + 1]
