"""Remove the strategies that no engine needs to see."""

from nashsweep.model.game import Game
from nashsweep.structure.dominance import undominated
from nashsweep.structure.smaller import Smaller


def presolved(game: Game) -> Smaller:
    return Smaller.keeping(game, *undominated(game._A.numerators, game._B.numerators))
