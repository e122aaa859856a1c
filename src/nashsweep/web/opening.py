"""A game from a file or the catalog, as the page shows it: a table, a tree, or heat maps."""

from typing import Any

from nashsweep.errors import InputError
from nashsweep.formats.reading import strategic_game
from nashsweep.model.game import Game, names_of, origin_of, payoffs_of, tree_of
from nashsweep.model.tree import Tree, nodes_of
from nashsweep.numerals.symbols import MissingValues
from nashsweep.reports.table import heading, tree_heading
from nashsweep.web.page_task import PageTask
from nashsweep.web.pictures import heat_map
from nashsweep.web.sources import model_of
from nashsweep.web.table import table_of
from nashsweep.web.trees import texts_of


def tell_opened(source: dict[str, Any], task: PageTask) -> None:
    try:
        found, has_symbol = model_of(source), False
    except MissingValues as error:
        if len(error.examples) > 1:
            raise InputError(
                f"{error.cause} A file may have one symbol here. For more, type or paste the "
                "formulas into the table's cells."
            ) from None
        found, has_symbol = model_of(source, *error.examples), True
    if isinstance(found, Tree) and not source.get("asTable"):
        view = {"heading": tree_heading(found), "tree": texts_of(nodes_of(found))}
        is_editable = not view["tree"]["isCut"]  # type: ignore[index]
    else:
        view = _table_view(strategic_game(found) if isinstance(found, Tree) else found, has_symbol)
        is_editable = bool(view["table"])
    if has_symbol and not is_editable:
        raise InputError("this game has a symbol, and is too large to vary on the page")
    task.tell(opened=view | {"hasSymbol": has_symbol})


def _table_view(game: Game, has_symbol: bool) -> dict[str, Any]:
    table = table_of(game)
    return {
        "heading": heading(names_of(game), origin_of(game)),
        "players": game.player_names,
        "shape": game.shape,
        "isTree": bool(tree_of(game)),
        "table": table,
        "maps": None if table or has_symbol else list(map(heat_map, payoffs_of(game))),
    }
