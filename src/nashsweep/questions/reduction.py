"""Games of lower rank with the same equilibria."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from nashsweep.errors import InputError, UnsupportedError
from nashsweep.exact.linear import LinearSystem
from nashsweep.exact.numbers import fraction
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import Game, MatrixLike, as_game, payoffs_of, with_payoffs
from nashsweep.games.noise import without_noise
from nashsweep.games.rank import lowest_rank, rank
from nashsweep.numerals.entries import exact_matrix
from nashsweep.numerals.matrix import RationalMatrix


@dataclass(frozen=True)
class Reduction:
    """A game with another's equilibria, and how it was made from that game.

    Its A is scales[0]·A plus column_shifts[j] in each column j. Its B is scales[1]·B plus
    row_shifts[i] in each row i.
    """

    game: Game
    rank: int
    scales: tuple[Fraction, Fraction]
    column_shifts: tuple[Fraction, ...]
    row_shifts: tuple[Fraction, ...]


def reduce_rank(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, method: str = "lowest"
) -> Reduction:
    """An equivalent game of the lowest rank that shifts and a rational scaling reach.

    `method="lemma"` is the paper's step: a d×d game of rank d to rank d − 1, by one column's shift.
    """
    named = without_noise(as_game(A, B))
    game = payoffs_of(named)
    if method not in ("lowest", "lemma"):
        raise InputError(f"unknown method {method!r}; choose from lowest, lemma")
    (m, n), given, zero = game.shape, rank(game), Fraction(0)
    if method == "lemma":
        if not m == n == given:
            raise UnsupportedError(
                f"the lemma needs a d×d game of rank d, but this is {m}×{n} of rank {given}; "
                'method="lowest" takes any game'
            )
        return _transformed(named, given - 1, Fraction(1), _lemma_shifts(game), [zero] * m)
    lowest, scale = lowest_rank(game)
    if lowest == given:
        return _transformed(named, given, Fraction(1), [zero] * n, [zero] * m)
    total = game.A + game.B.times(scale)
    top, left = (total.select(edge).to_fractions().ravel() for edge in (np.s_[:1], np.s_[:, :1]))
    return _transformed(named, lowest, scale, list(-top), list(top[0] - left))


def _lemma_shifts(game: Bimatrix) -> list[Fraction]:
    """With C z = 1, adding −1/z_j to column j makes C singular. Any j with z_j ≠ 0 will do."""
    total = game.A + game.B
    (z,), denominator = LinearSystem(total.numerators).solve([[total.denominator] * game.shape[0]])
    chosen = next(j for j, entry in enumerate(z) if entry)
    return [fraction(-denominator, z[j]) if j == chosen else Fraction(0) for j in range(len(z))]


def _transformed(
    game: Game, new_rank: int, scale: Fraction, columns: list[Fraction], rows: list[Fraction]
) -> Reduction:
    A: RationalMatrix = payoffs_of(game).A + exact_matrix([columns], "shifts")
    B = payoffs_of(game).B.times(scale) + exact_matrix([rows], "shifts").transposed()
    reduced = with_payoffs(game, Bimatrix(A, B))
    return Reduction(reduced, new_rank, (Fraction(1), scale), tuple(columns), tuple(rows))
