"""What kind of game this is, found quickly."""

from dataclasses import dataclass, field
from decimal import ROUND_CEILING, Decimal, localcontext
from fractions import Fraction

import numpy as np

from nashsweep.answers.shown import Shown
from nashsweep.exact.arrays import bits
from nashsweep.exact.linear import modular
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import Game, MatrixLike, Names, as_game, names_of, notes_of, payoffs_of
from nashsweep.games.rank import (
    LOW_RANK,
    Vectors,
    exact_factors,
    lowest_rank,
    lowest_rank_form,
    rank,
)
from nashsweep.messages import Message, Option
from nashsweep.solving.planning.plan import plan_for
from nashsweep.solving.reductions.low_rank_fit import telling_tolerance
from nashsweep.solving.reductions.nearby import SLOW_SECONDS, Nearby, nearby_warnings
from nashsweep.solving.request import Request
from nashsweep.timing import no_limit

_SMALL_BITS = 60_000  # of all payoffs together; up to here any rank is found in about a second


@dataclass(frozen=True)
class Info(Shown):
    """A rank is None if it is above 8 and the game is too large to say more at once."""

    shape: tuple[int, int]
    rank: int | None
    hidden_rank: int | None  # the lowest that shifts and scaling reach
    factors: tuple[Vectors, Vectors] | None  # the b_r and the c_r of A + B = Σ b_r c_rᵀ
    kinds: tuple[str, ...]
    method: str  # what `solve` would choose
    notes: tuple[str, ...]
    _names: Names = field(compare=False, repr=False)


def info(A: Game | MatrixLike, B: MatrixLike | None = None) -> Info:
    """A game's size, rank, factors and kind, and the method that would solve it."""
    game = payoffs_of(given_game := as_game(A, B))
    plan = plan_for(game, Request(), no_limit)
    near = plan.chain.step(Nearby)
    notes = (*notes_of(given_game), *nearby_warnings(game, near, Request()))
    game = near.game if near and near.meant else game
    total = game.A + game.B
    payoff_bits = bits(game.A.numerators) + bits(game.B.numerators)
    small = total.numerators.size * payoff_bits <= _SMALL_BITS
    factors, given = exact_factors(game, LOW_RANK), None
    if factors:
        given = len(factors[0])
    elif small:
        given = rank(game)
    elif modular(total.numerators).rank() == min(game.shape):
        given = min(game.shape)
    if small:
        hidden: int | None = lowest_rank(game)[0]
    else:
        hidden = form.rank if (form := lowest_rank_form(game, LOW_RANK)) else None
    most = LOW_RANK if hidden is None else min(hidden - 1, LOW_RANK)
    if plan.choice.seconds > SLOW_SECONDS and (hint := telling_tolerance(game, most)):
        tolerance = _rounded_up(hint[1])
        text, option = (
            f"It is close to rank {hint[0]}: try {{option}}.",
            Option("tolerance", float(tolerance)),
        )
        notes += (Message(text, code="nearly-low-rank", option=option),)
    method = plan.engine(Request()).method
    return Info(
        game.shape, given, hidden, factors, _kinds(game), method, notes, names_of(given_game)
    )


def _kinds(game: Bimatrix) -> tuple[str, ...]:
    total = (game.A + game.B).numerators
    tests = {
        "zero-sum": not total.any(),
        "constant-sum": np.all(total == total[0, 0]),
        "row-constant": np.all(total == total[:, :1]),
        "column-constant": np.all(total == total[:1]),
        "symmetric": game.A == game.B.transposed(),
    }
    return tuple(kind for kind, holds in tests.items() if holds)


def _rounded_up(value: Fraction) -> str:
    with localcontext(prec=2, rounding=ROUND_CEILING):
        return f"{Decimal(value.numerator) / value.denominator:.1e}"
