"""What `dominance` prints."""

from collections.abc import Iterable, Iterator

from nashsweep.api.dominance import Undominated
from nashsweep.formats.documents import document, texts
from nashsweep.model.display import listed_text, mix_text, printable
from nashsweep.model.game import Game, names_of, origin_of
from nashsweep.reports.table import hanging, heading, wrapped


def dominance_table(game: Game, result: Undominated, weak: bool) -> Iterator[str]:
    sides, word = (game.row_names, game.column_names), "weakly" if weak else "strictly"
    yield from (heading(names_of(game), origin_of(game)), "")
    rows, reasons = [["#", "Player", "Drops", "|"]], [f"{word.capitalize()} dominated by"]
    for number, (player, strategy, by) in enumerate(result.steps, 1):
        names = sides[player]
        rows.append(
            [str(number), printable(game.player_names[player]), printable(names[strategy]), "|"]
        )
        reasons.append(mix_text(by, names))
    yield from hanging(rows, reasons) if result.steps else [f"No strategy is {word} dominated."]
    yield ""
    for sentence in dominance_summary(game, result, weak):
        yield from wrapped(sentence)


def dominance_summary(game: Game, result: Undominated, weak: bool) -> Iterator[str]:
    sides = (result.rows, game.row_names), (result.columns, game.column_names)
    for who, (kept, names) in zip(game.player_names, sides, strict=True):
        yield f"{printable(who)} keeps {listed_text(kept, names)}."
    ending = "It may have lost equilibria." if weak else "It has the same equilibria."
    yield "A {}×{} game is left. {}".format(*result.game.shape, ending)


def dominance_json(result: Undominated, weak: bool) -> Iterable[str]:
    fields = {
        "weak": weak,
        "rows": [i + 1 for i in result.rows],
        "columns": [j + 1 for j in result.columns],
        "steps": (
            {"player": player + 1, "strategy": strategy + 1, "by": texts(by)}
            for player, strategy, by in result.steps
        ),
    }
    return document("dominance", fields)
