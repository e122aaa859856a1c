"""Write a game or an answer to a file."""

from collections.abc import Iterable, Sequence

from nashsweep.answers.shown import Shown
from nashsweep.answers.solution import Solution
from nashsweep.errors import InputError, warn
from nashsweep.files import PathLike, as_path, whole_file, write_lines
from nashsweep.formats.efg import tree_objections, write_efg
from nashsweep.formats.json_game import write_json
from nashsweep.formats.lrs import lrsnash_objections, write_lrs
from nashsweep.formats.nfg import gambit_objections, write_nfg
from nashsweep.formats.sheets.delimited import write_csv
from nashsweep.formats.sheets.latex import write_latex
from nashsweep.games.game import Game, as_game, names_of
from nashsweep.games.noise import tell_noise, without_noise
from nashsweep.games.tree import Tree, written_nodes
from nashsweep.messages import Option
from nashsweep.present.document import Showing
from nashsweep.present.showing import answer_lines, formats_of
from nashsweep.present.streams import STREAM_FORMATS, stream_lines
from nashsweep.questions.trees import as_tree

GAME_WRITERS = {
    "nfg": write_nfg,
    "lrs": write_lrs,
    "json": write_json,
    "csv": write_csv,
    "latex": write_latex,
}
GAME_FORMATS = (*GAME_WRITERS, "efg")
_OBJECTIONS = {"nfg": gambit_objections, "lrs": lrsnash_objections}


def write(
    value: Game | Tree | Shown,
    path: PathLike,
    *,
    format: str | None = None,
    overwrite: bool = False,
) -> None:
    """Store a game (nfg, lrs, json, csv, latex, efg), a tree (efg) or an answer, exactly.

    An answer is stored as json, latex or table, which is the text that it prints. A solution is
    also stored as jsonl, csv, gambit or lrs. Text and LaTeX round long fractions, and say so by ≈.

    Without `format` the extension decides: .txt is a table for an answer, and lrs for a game. The
    file is written whole or not at all.
    """
    if not isinstance(value, Shown):
        lines = game_lines(value, chosen_format(path, format, GAME_FORMATS))
    else:
        streams = STREAM_FORMATS * isinstance(value, Solution)
        style = chosen_format(path, format, (*formats_of(value), *streams))
        if isinstance(value, Solution) and style in streams:
            lines = _streamed(value, style)
        else:
            lines = answer_lines(value, Showing(style=style))
    with whole_file(path, overwrite) as file:
        write_lines(file, lines)


def _streamed(found: Solution, style: str) -> Iterable[str]:
    if found.perturbation or not found.complete:
        warn(f"Only JSON records that this list is partial or approximate; {style} does not.")
    if style == "gambit" and found.filter:
        warn(f"Gambit's lines do not record that this list is filtered: only {found.filter}.")
    return stream_lines(style, found, names_of(found), None, found.filter)


def chosen_format(path: PathLike, given: str | None, allowed: Sequence[str]) -> str:
    extension = as_path(path, "path").suffix[1:].lower()
    style = given or {"txt": "table" if "table" in allowed else "lrs", "tex": "latex"}.get(
        extension, extension
    )
    if style not in allowed:
        cause = f"unknown format {given!r}" if given else f"{path}: the extension names no format"
        raise InputError(
            "{cause}",
            "choose from {allowed} with {option}",
            cause=cause,
            allowed=", ".join(allowed),
            option=Option("format"),
        )
    return style


def game_lines(value: Game | Tree, style: str) -> Iterable[str]:
    if style == "efg":
        nodes = written_nodes(as_tree(value))
        tell_noise(nodes.noise)
        for objection in tree_objections(nodes):
            warn(objection)
        return write_efg(nodes)
    # Written as exact numbers, noise could no longer be told from what was meant.
    game = without_noise(as_game(value))
    for objection in _OBJECTIONS[style](game) if style in _OBJECTIONS else ():
        warn(objection)
    return GAME_WRITERS[style](game)
