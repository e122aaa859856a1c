"""A profile of a game that came from a tree, as moves."""

from nashsweep.errors import UnsupportedError
from nashsweep.games.game import Game, MatrixLike, as_game, tree_of
from nashsweep.games.sequences import Behaviour, Sequences
from nashsweep.games.strategies import as_mixture


def behaviour(game: Game, x: MatrixLike, y: MatrixLike) -> tuple[Behaviour, ...]:
    """The probability of each move at each information set, for a game read from a tree.

    The strategies are given as for `check`. Both players must have perfect recall.
    """
    game = as_game(game)
    tree = recalling_tree(game)
    pair = as_mixture(x, "x", game.row_names), as_mixture(y, "y", game.column_names)
    return tuple(tree.behaviour(pair))


def recalling_tree(game: Game) -> Sequences:
    if (tree := tree_of(game)) is None:
        raise UnsupportedError(
            "behaviour needs a game that was read from a tree, such as an .efg file"
        )
    for name, plans in zip(game.player_names, tree.players, strict=True):
        if not plans.has_perfect_recall:
            raise UnsupportedError(
                f"{name} has imperfect recall, so a mixed strategy need not amount to any "
                "behaviour; the mixed strategies themselves can still be listed"
            )
    return tree
