"""The paper's algorithm, step by step."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from nashsweep.answers.shown import Shown
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.games.game import Game, MatrixLike, as_game, factor_in_order, noise_of, payoffs_of
from nashsweep.games.leeway import has_rounded_floats
from nashsweep.games.noise import without_noise
from nashsweep.games.rank import exact_factors, lowest_rank_form, rank
from nashsweep.numerals.entries import exact_vector
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.noise import denoised
from nashsweep.questions.explain.trace import TraceRow, trace_rows
from nashsweep.questions.reduction import reduce_rank
from nashsweep.questions.solve import solve
from nashsweep.timing import CheckTime, no_limit


@dataclass(frozen=True)
class Trace(Shown):
    """The rows of the paper's table, for `game`, which has A + B = b cᵀ."""

    game: Game
    b: tuple[Fraction, ...]
    c: tuple[Fraction, ...]
    rows: tuple[TraceRow, ...]
    notes: tuple[str, ...]


def trace(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, b: MatrixLike = None, c: MatrixLike = None
) -> Trace:
    """Run the paper's algorithm, with a row for each breakpoint and each open interval of ξ.

    By default c is in coprime integers, and its first non-zero entry is positive.
    """
    return watched_trace(as_game(A, B), b, c, no_limit)


def watched_trace(game: Game, b: MatrixLike, c: MatrixLike, check_time: CheckTime) -> Trace:
    game, notes = without_noise(game), []
    if (b is None) != (c is None):
        raise InputError("give both factors b and c, or neither")
    if b is None:
        given = payoffs_of(game)
        if exact_factors(given, 1) is None:
            if lowest_rank_form(given, 1) is None:
                raise UnsupportedError(
                    f"a trace needs rank 0 or 1, but A + B has rank {rank(given)}, and no shift or "
                    "scaling brings it down to 1; lemke-howson and polyhedra explain any game"
                    + "; its floats are rounded, so try Game.from_factors"
                    * has_rounded_floats(given)
                )
            game = reduce_rank(game).game
            notes.append(
                "A + B has a rank above 1, so this traces the equivalent game that reduce_rank "
                "gives. It has the same equilibria, but other payoffs π."
            )
        bs, cs = exact_factors(payoffs_of(game), 1) or ((), ())
        b, c = (bs[0], cs[0]) if bs else map(np.zeros, game.shape)
    b, c = map(factor_in_order, (b, c), "bc", (game.row_names, game.column_names))
    left, right = exact_vector(b, "b"), exact_vector(c, "c")
    if noise_of(game):
        left, right = denoised(left), denoised(right)
    _check_factors(game, left, right)
    rows = trace_rows(game, left, right, solve(game, tolerance=0), check_time)
    b, c = (tuple(factor.to_fractions()[:, 0]) for factor in (left, right))
    return Trace(game, b, c, tuple(rows), tuple(notes))


def _check_factors(game: Game, b: RationalMatrix, c: RationalMatrix) -> None:
    if (b.shape[0], c.shape[0]) != game.shape:
        lengths = f"{b.shape[0]} and {c.shape[0]}"
        raise InputError("b and c need {} and {} entries".format(*game.shape) + f", not {lengths}")
    wrong = np.argwhere((payoffs_of(game).A + payoffs_of(game).B - b @ c.transposed()).numerators)
    if len(wrong):
        raise InputError("b cᵀ differs from A + B in row {}, column {}".format(*wrong[0] + 1))
