"""A basis without ties, solved exactly on its support alone.

The strategies outside the support only have to be worse, and a rigorous bound shows that far
sooner than their long exact payoffs would. Where it does not, the whole dictionary is solved.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpz_mat

from nashsweep.engines.parametric.bounds import FloatGame, others_earn_more
from nashsweep.engines.parametric.claims import Optimum, Witness
from nashsweep.exact.arrays import FloatArray, IntArray, to_flint_matrix
from nashsweep.exact.linear import quotient
from nashsweep.exact.maximin import Basis, SolvedDictionary
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Vector
from nashsweep.exact.simplex import values_at
from nashsweep.games.rank import FactoredGame
from nashsweep.timing import CheckTime

Point = tuple[fmpq, ...]


class Support(NamedTuple):
    basis: Basis
    lines: list[Vector]  # a multiple of x on the basis's rows, as forms in (1, λ)
    y: Mixture

    def strategy_at(self, point: Point) -> Mixture:
        return Mixture.of(zip(self.basis.rows, values_at(self.lines, point), strict=True))

    def optimum(self, corners: Sequence[Point]) -> Optimum:
        return Optimum(tuple(Witness(at, self.strategy_at(at)) for at in corners), self.y)


def solved_support(
    game: FactoredGame, floats: FloatGame, basis: Basis, check_time: CheckTime
) -> Support | None:
    """If its y plays all the basis's columns, and surely has just its rows as best replies."""
    rows, columns = map(list, basis)
    whole = Basis(*[tuple(range(len(rows)))] * 2)
    tableau = SolvedDictionary(game.A[np.ix_(rows, columns)], game.c[columns], whole, check_time)
    try:
        y = [-cost for cost in tableau.costs()]
    except ZeroDivisionError:
        return None
    if min(y) <= 0:
        return None
    # The rows earn less where they lose more.
    weights = -_probabilities(y, columns, len(game.c))
    if not others_earn_more(floats.A.T, floats.b, weights, np.zeros(game.rank), rows):
        return None
    return Support(basis, tableau.constants(), Mixture.of(zip(columns, y, strict=True)))


def is_strict_at(floats: FloatGame, support: Support, point: Point) -> bool:
    """Whether x plays all the basis's rows there, and surely only its columns are tight.

    At the corners of a box, that makes x and y the only optimal strategies all over it.
    """
    (rows, columns), x = map(list, support.basis), values_at(support.lines, point)
    if min(x) <= 0:
        return False
    at = np.array(list(map(floats.parameter, point)))
    return others_earn_more(floats.A, floats.c, _probabilities(x, rows, len(floats.A)), at, columns)


def fixed_point(lines: list[Vector], b: IntArray) -> Point | None:
    """The λ with bᵀx(λ) = λ, if there is exactly one. The lines and b have just the played rows."""
    k, scale = len(lines) - 1, sum(lines[0])
    start, *slopes = (fmpz_mat(lines) * to_flint_matrix(b)).tolist()
    system = fmpz_mat([[scale * (r == s) - slopes[s][r] for s in range(k)] for r in range(k)])
    return tuple(quotient(system, fmpz_mat(k, 1, start)).entries()) if system.det() else None


def _probabilities(weights: Vector, places: list[int], size: int) -> FloatArray:
    """From positive weights. Each errs by less than 2⁻¹²⁵, and is then rounded."""
    total = sum(weights)
    cut, result = max(total.bit_length() - 128, 0), np.zeros(size)
    bottom = int(total >> cut)
    result[places] = [int(weight >> cut) / bottom for weight in weights]
    return result
