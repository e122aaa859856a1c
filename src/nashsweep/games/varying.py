"""A game whose payoffs or probabilities are formulas in one parameter, or in several."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, TypeAlias

from nashsweep.errors import InputError
from nashsweep.games.game import Game, notes_of
from nashsweep.games.title import titled
from nashsweep.games.tree import Tree, at_once
from nashsweep.games.tree_nodes import TreeNodes
from nashsweep.games.varying_game import VaryingGame, varying_game
from nashsweep.numerals.entries import exact_values
from nashsweep.numerals.formula import Formula
from nashsweep.numerals.symbols import Parameter, Symbols

Varying: TypeAlias = VaryingGame | TreeNodes


def varying(
    A: Any, B: Any, parameter: Parameter, values: Mapping[str, Any] | None, **keywords: Any
) -> Varying:
    """From a `Tree`, or from whatever `Game` takes."""
    symbols = Symbols(exact_values(values, keywords.get("exact_floats", False)), parameter)
    if not isinstance(A, Tree):
        found: Varying = varying_game(Game(A, B, values=symbols, **keywords))
    elif B is not None or any(keywords.values()):
        raise InputError("a tree takes no second matrix, and no names or layout")
    else:
        found = _substituted(A._nodes, symbols)
    symbols.check()
    return found._replace(notes=notes_of(A))


def as_varying(game: Game | Tree) -> Varying:
    """Of one that was read with a parameter among its symbols."""
    found = game._nodes if isinstance(game, Tree) else varying_game(game)
    return found._replace(notes=notes_of(game))


def varying_tree(game: Varying) -> TreeNodes:
    return at_once(game.names, game.A, game.B) if isinstance(game, VaryingGame) else game


def _substituted(tree: TreeNodes, symbols: Symbols) -> TreeNodes:
    """Each symbol of the tree becomes a parameter, as the caller spells it, or gets its value."""
    read = cache(lambda formula: symbols.read(formula, lambda: "in the tree"))

    def put(values: Sequence[Any]) -> Any:
        try:
            return tuple(read(value) if isinstance(value, Formula) else value for value in values)
        except ValueError as cause:
            raise InputError(f"in the tree, {cause}") from None

    draws = [each._replace(probabilities=put(each.probabilities)) for each in tree.sets[2]]
    shares = (share for each in draws for share in each.probabilities)
    if not symbols.missing and any(not isinstance(p, Formula) and p < 0 for p in shares):
        raise InputError("with these values, chance has a negative probability")
    nodes = [n._replace(payoffs=put(n.payoffs), chance=put([n.chance])[0]) for n in tree.nodes]
    title = titled(tree.title, values=symbols.used)
    return tree._replace(title=title, sets=[*tree.sets[:2], draws], nodes=nodes)
