"""The exact test of non-degeneracy: no strategy has more best replies than it plays strategies."""

from itertools import zip_longest
from typing import NamedTuple

from nashsweep.engines.vertices.polytope import Polytope
from nashsweep.exact.arrays import positive
from nashsweep.games.game import Game, MatrixLike, as_game, payoffs_of
from nashsweep.games.noise import without_noise
from nashsweep.games.strategies import Strategy


class Degeneracy(NamedTuple):
    """A mixed strategy with more pure best responses than the size of its support."""

    player: int  # whose strategy it is: 0 or 1
    strategy: Strategy
    best_responses: tuple[int, ...]


def degeneracy(A: Game | MatrixLike, B: MatrixLike | None = None) -> Degeneracy | None:
    """A witness that the game is degenerate, or None if it is not.

    If any strategy is a witness, then some vertex of P or Q is. So this may visit them all, and
    take as long as `method="vertices"`.
    """
    game = payoffs_of(without_noise(as_game(A, B)))
    polytopes = [Polytope(positive(M)) for M in (game.B.numerators, game.A.numerators.T)]
    # Taking turns finds a witness on either side early.
    for turn in zip_longest(*(polytope.search() for polytope in polytopes)):
        for player, (polytope, expansion) in enumerate(zip(polytopes, turn, strict=True)):
            if expansion and (crowded := expansion.labels.sum(axis=1) > polytope.d).any():
                x = polytope.point(expansion.bases[crowded][0].tolist())
                replies = tuple(x.best_replies(polytope.M))
                return Degeneracy(player, x.probabilities(polytope.d), replies)
    return None
