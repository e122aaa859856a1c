"""Reports as LaTeX that needs no package."""

from collections.abc import Iterator

from nashsweep.api.dominance import Undominated
from nashsweep.formats.sheets.latex import escaped, formula, name_cell
from nashsweep.model.display import Lettering, first_line, mix_text
from nashsweep.model.game import Game
from nashsweep.reports.facts import dominance_summary
from nashsweep.results.latex import SIGNS, tabulars


def dominance_latex(game: Game, result: Undominated, weak: bool) -> Iterator[str]:
    sides, word = (game.row_names, game.column_names), "weakly" if weak else "strictly"
    lettering, rows = Lettering(None, name_cell, _math), []
    for number, (player, strategy, by) in enumerate(result.steps, 1):
        who, dropped = map(name_cell, (game.player_names[player], sides[player][strategy]))
        rows.append([str(number), who, dropped, mix_text(by, sides[player], lettering)])
    header = [r"\#", "Player", "Drops", f"{word.capitalize()} dominated by"]
    lines = [f"% {first_line(game.title)}"] * bool(game.title)
    lines += tabulars([("", 3), ("", 1)], header, rows)
    lines += [f"No strategy is {word} dominated."] * (not rows)
    lines += map(escaped, dominance_summary(game, result, weak))
    return (line.translate(SIGNS).replace("×", r"$\times$") for line in lines)


def _math(text: str) -> str:
    return f"${formula(text)}$"
