"""A game from a file or the catalog, as the page shows it: a table, a tree, or heat maps."""

from typing import Any

from nashsweep.errors import InputError
from nashsweep.games.game import as_game, names_of, payoffs_of, tree_of
from nashsweep.games.noise import tell_noise, without_noise
from nashsweep.games.tree import Tree, nodes_of
from nashsweep.numerals.noise import EPSILON
from nashsweep.numerals.symbols import MissingValues
from nashsweep.present.game import game_document
from nashsweep.present.outcomes import tree_document
from nashsweep.web.formulas import Spellings
from nashsweep.web.page_task import PageTask
from nashsweep.web.pictures import heat_map
from nashsweep.web.sources import model_of
from nashsweep.web.table import table_of
from nashsweep.web.trees import texts_of


def tell_opened(source: dict[str, Any], task: PageTask) -> None:
    try:
        found = model_of(source)
    except MissingValues as error:
        task.tell(
            opened=_with_symbols(source, list(error.fields["examples"])) | {"hasSymbol": True}
        )
        return
    if isinstance(found, Tree) and not source.get("asTable"):
        task.tell(opened=_tree_view(found))
        return
    game = as_game(found)
    # A cell's text can show a rounded float of 64 bits, but not a coarser one.
    is_coarse = any(M.precision > EPSILON for M in payoffs_of(game))
    table = table_of(without_noise(game) if is_coarse else game)
    view = {
        "heading": game_document(names_of(game), []).heading,
        "players": game.player_names,
        "shape": game.shape,
        "isTree": bool(tree_of(game)),
        "table": table,
        "maps": None if table else list(map(heat_map, payoffs_of(game))),
    }
    task.tell(opened=view)


def _tree_view(tree: Tree) -> dict[str, Any]:
    tell_noise(nodes_of(tree).noise)
    return {"heading": tree_document(tree, []).heading, "tree": texts_of(nodes_of(tree))}


def _with_symbols(source: dict[str, Any], names: list[str]) -> dict[str, Any]:
    """A table keeps its formulas as they were written. A tree may have one symbol."""
    spellings = Spellings(names)
    found = model_of(source, None, spellings) if names[1:] else model_of(source, names[0])
    if isinstance(found, Tree):
        if not (names[1:] or (view := _tree_view(found))["tree"]["isCut"]):
            return view
    elif table := table_of(found, spellings.text_of):
        return {"heading": game_document(names_of(found), []).heading, "table": table}
    raise InputError(
        f"this game has symbols ({', '.join(names)}). The page opens a small table with any, "
        "or a small tree with one; more can then be typed in"
    )
