"""One equilibrium of a game of rank 1, by bisection on the sign of bᵀx(λ) − λ.

Some optimal x has bᵀx ≥ λ at the low end, and some has bᵀx ≤ λ at the high end. Each probe
removes the whole segment of its basis and at least half of the range, and a segment's length
has polynomially many digits.
"""

from flint import fmpq

from nashsweep.engines.parametric.walk import Walk, optimal_walk
from nashsweep.engines.sweep.engine import guide_for
from nashsweep.exact.maximin import column_strategy
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import partners
from nashsweep.games.rank import FactoredGame, with_one_parameter
from nashsweep.timing import CheckTime


def bisect(game: FactoredGame, check_time: CheckTime) -> Pair:
    game = with_one_parameter(game)
    b = game.b[:, 0].tolist()
    low, high = fmpq(min(b)), fmpq(max(b))
    guide = guide_for(game, check_time)
    guess = guide.root() if guide else None
    probe = (low + high) / 2 if guess is None else min(max(guess, low), high)
    walk: Walk | None = None
    while True:
        hint = guide.basis(probe) if guide else None
        walk = optimal_walk(game.A, game.c, probe, hint, walk, check_time)
        left, right = walk.since(low), walk.reach(high)
        height, rate = walk.surplus(b)
        signs = height - rate * left, height - rate * right
        if low == high or min(signs) <= 0 <= max(signs):
            y = column_strategy(walk.tableau, walk.costs)
            return next(partners(y, game.A.T, game.B.T, check_time)), y
        low, high = (right, high) if signs[0] > 0 else (low, left)
        probe = (low + high) / 2
