"""Reports as LaTeX that needs no package."""

import re
from collections.abc import Iterator

from nashsweep.formats.sheets.latex import escaped, formula, name_cell
from nashsweep.games.display import Lettering, mix_text
from nashsweep.games.game import Game
from nashsweep.present.facts import dominance_summary
from nashsweep.present.latex import SIGNS, tabulars, title_comment
from nashsweep.present.step_sections import SUBSCRIPTS, Block, Equations, Table, sections_of
from nashsweep.questions.dominance import Undominated
from nashsweep.questions.explain.steps import Steps

_MATH = str.maketrans(
    {"·": r" \cdot ", "*": "^*"} | {mark: f"_{k}" for k, mark in enumerate(SUBSCRIPTS, 1)}
)


def dominance_latex(
    game: Game, result: Undominated, weak: bool, decimals: int | None = None
) -> Iterator[str]:
    sides, word = (game.row_names, game.column_names), "weakly" if weak else "strictly"
    lettering, rows = Lettering(decimals, name_cell, _math), []
    for number, (player, strategy, by) in enumerate(result.steps, 1):
        who, dropped = map(name_cell, (game.player_names[player], sides[player][strategy]))
        rows.append([str(number), who, dropped, mix_text(by, sides[player], lettering)])
    header = [r"\#", "Player", "Drops", f"{word.capitalize()} dominated by"]
    lines = title_comment(game.title)
    lines += tabulars([("", 3), ("", 1)], header, rows)
    lines += [f"No strategy is {word} dominated."] * (not rows)
    lines += map(escaped, dominance_summary(game, result, weak))
    return (line.translate(SIGNS).replace("×", r"$\times$") for line in lines)


def steps_latex(steps: Steps) -> Iterator[str]:
    yield from title_comment(steps.names.title)
    for heading, blocks in sections_of(steps, Lettering(None, name_cell, _math)):
        yield rf"\subsection*{{{heading}}}"
        yield from (line.translate(SIGNS) for block in blocks for line in _lines(block))


def _lines(block: Block) -> Iterator[str]:
    if isinstance(block, Table):
        header, *rows = block.rows
        yield r"\medskip"
        yield from tabulars([("", 1), ("", len(header) - 1)], header, rows)
    elif isinstance(block, Equations):
        *lines, last = (rf"{label}:\quad " * bool(label) + text for label, text in block.lines)
        yield r"\begin{quote}"
        yield from (line + r" \\[3pt]" for line in lines)
        yield from (last, r"\end{quote}", "")
    else:
        yield from (rf"\smallskip\noindent {block}", "")


def _math(text: str) -> str:
    bare = re.sub(r"\(([0-9]+/[0-9]+)\)", r"\1", text)  # a stacked fraction needs no brackets
    return f"${formula(bare).translate(_MATH)}$"
