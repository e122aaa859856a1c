"""An approximate equilibrium, with its loss computed exactly."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from nashsweep.answers.shown import Shown
from nashsweep.answers.solution import Profile
from nashsweep.engines.lowrank.engine import LowRankEngine
from nashsweep.engines.lowrank.grid import Descent, grid_candidates
from nashsweep.engines.parametric.bounds import FloatGame
from nashsweep.engines.paths.restarts import one_equilibrium
from nashsweep.engines.protocol import first_find, pair_in
from nashsweep.engines.sweep.bisection import bisect
from nashsweep.errors import InputError
from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import to_flint
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import (
    Game,
    MatrixLike,
    Names,
    Number,
    as_game,
    names_of,
    noise_of,
    payoffs_of,
)
from nashsweep.games.leeway import largest
from nashsweep.games.losses import assess
from nashsweep.games.noise import without_noise
from nashsweep.games.rank import LOW_RANK, FactoredGame, lowest_rank_form, trivial_form
from nashsweep.messages import Phrase
from nashsweep.numerals.entries import exact_number
from nashsweep.timing import CheckTime, no_limit

_FINEST = Fraction(1, 10**10)  # a smaller ε is beyond floating point


class Approximation(Profile, Shown):
    """Exact strategies whose loss is at most `bound`. It unpacks as `x, y`."""

    _names: Names

    def __init__(self, pair: Pair, game: Bimatrix, bound: Fraction) -> None:
        super().__init__(pair, game.shape)
        self._check, self._bound = assess(game, pair), bound

    @property
    def payoffs(self) -> tuple[Fraction, Fraction]:
        return self._check.payoffs

    @property
    def loss(self) -> Fraction:
        """ℓ(x, y): what the two players together would gain by best responses."""
        return self._check.loss

    @property
    def bound(self) -> Fraction:
        """ε·max|A + B|."""
        return self._bound


def approximate(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, epsilon: Number
) -> Approximation:
    """A profile with ℓ(x, y) ≤ ε·max|A + B|. A game of rank 0 or 1 gets an exact equilibrium."""
    return watched_approximation(as_game(A, B), epsilon, no_limit)


def watched_approximation(game: Game, epsilon: Number, check_time: CheckTime) -> Approximation:
    game = without_noise(game, check_time=check_time)
    found = _approximation(payoffs_of(game), epsilon, check_time)
    found.perturbation, found._names = noise_of(game), names_of(game)  # noqa: SLF001
    return found


def _approximation(game: Bimatrix, epsilon: Number, check_time: CheckTime) -> Approximation:
    share = exact_number(epsilon, "epsilon")
    if share <= 0:
        raise InputError(
            "epsilon must be positive",
            "{one} gives an exact equilibrium",
            one=Phrase("find_one", "solve --one"),
        )
    bound = share * largest(game.A + game.B)
    lowest = lowest_rank_form(game, LOW_RANK)
    if lowest and lowest.rank <= 1:
        return Approximation(bisect(lowest, check_time), game, bound)
    # Scaling one player changes ℓ, so it is used only if the rank is too high without.
    form = lowest and (lowest_rank_form(game, LOW_RANK, scaling=False) or lowest)
    for pair in _tries(game, form, bound, check_time) if share >= _FINEST else ():
        if (result := Approximation(pair, game, bound)).loss <= bound:
            return result
    if lowest:
        pair = pair_in(first_find(LowRankEngine(lowest), check_time))
    else:
        pair = one_equilibrium(game, check_time)
    return Approximation(pair, game, bound)


def _tries(
    game: Bimatrix, form: FactoredGame | None, bound: Fraction, check_time: CheckTime
) -> Iterator[Pair]:
    searched = form or trivial_form(game)
    floats = FloatGame(searched)
    if form:
        candidates = grid_candidates(form, to_flint(bound * min(form.scales)), check_time)
    else:
        candidates = Descent(floats, check_time).candidates(floats.b.mean(axis=0), rounds=50)
    promising = bound * max(searched.scales) / 2 ** (floats.b_bits + floats.c_bits)
    for candidate in candidates:
        if candidate.loss <= promising:
            # Short numbers are tried first, since people will read them.
            for digits in (2, 4, 6, 9, 15):
                yield _rounded(candidate.x, digits), _rounded(candidate.y, digits)


def _rounded(strategy: FloatArray, digits: int) -> Mixture:
    running = np.cumsum(np.maximum(strategy, 0))
    marks = np.rint(running / running[-1] * 10**digits).astype(np.int64)
    return Mixture.of(enumerate(np.diff(marks, prepend=0).tolist()))
