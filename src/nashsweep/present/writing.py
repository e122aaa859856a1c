"""Write a game or a solution to a file."""

from collections.abc import Iterable

from nashsweep.answers.commitment import Stackelberg
from nashsweep.answers.correlated import Correlated
from nashsweep.answers.max_entropy import MaxEntropy
from nashsweep.answers.outcomes import Outcomes
from nashsweep.answers.regimes import Regimes
from nashsweep.answers.solution import Solution
from nashsweep.answers.stored.concepts import concept_json
from nashsweep.answers.stored.outcomes import outcomes_json
from nashsweep.answers.stored.regimes import regimes_json
from nashsweep.answers.stored.solutions import solution_json, subsets_json
from nashsweep.answers.subsets import Subsets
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
from nashsweep.games.tree import Tree, nodes_of
from nashsweep.messages import Option
from nashsweep.present.as_latex import as_latex
from nashsweep.present.latex import (
    regimes_latex,
    solution_latex,
    stated_latex,
    subsets_latex,
)
from nashsweep.present.outcomes import outcomes_document
from nashsweep.present.streams import STREAM_FORMATS, stream_lines
from nashsweep.questions.trees import as_tree
from nashsweep.tuning import TUNING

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
    value: Game
    | Tree
    | Solution
    | Subsets
    | Outcomes
    | Regimes
    | Correlated
    | Stackelberg
    | MaxEntropy,
    path: PathLike,
    *,
    format: str | None = None,
    overwrite: bool = False,
) -> None:
    """Store a game (nfg, lrs, json, csv, latex, efg), a tree (efg) or an answer, exactly.

    A solution is stored as json, jsonl, csv, gambit, lrs or latex, and the other answers as
    json or latex. Like a table, an answer in LaTeX rounds long fractions, and says so by ≈.

    Without `format` the extension decides. The file is written whole or not at all.
    """
    if isinstance(value, Outcomes):
        style, seconds = chosen_format(path, format, ["json", "latex"]), TUNING.ranges_seconds
        lines = (
            outcomes_json(value)
            if style == "json"
            else as_latex(outcomes_document(value, None, seconds))
        )
    elif isinstance(value, Regimes):
        style = chosen_format(path, format, ["json", "latex"])
        lines = regimes_json(value) if style == "json" else regimes_latex(value)
    elif isinstance(value, Correlated | Stackelberg | MaxEntropy):
        style = chosen_format(path, format, ["json", "latex"])
        lines = (concept_json if style == "json" else stated_latex)(value, None)
    elif isinstance(value, Subsets):
        style = chosen_format(path, format, ["json", "latex"])
        lines = subsets_json(value) if style == "json" else subsets_latex(value)
    elif isinstance(value, Solution):
        style = chosen_format(path, format, ("json", "latex", *STREAM_FORMATS))
        if style in STREAM_FORMATS and (value.perturbation or not value.complete):
            warn(f"Only JSON records that this list is partial or approximate; {style} does not.")
        if style == "gambit" and value.filter:
            warn(f"Gambit's lines do not record that this list is filtered: only {value.filter}.")
        lines = (
            stream_lines(style, value, names_of(value), None, value.filter)
            if style in STREAM_FORMATS
            else (solution_json if style == "json" else solution_latex)(value)
        )
    else:
        lines = iter(game_lines(value, chosen_format(path, format, GAME_FORMATS)))
    with whole_file(path, overwrite) as file:
        write_lines(file, lines)


def chosen_format(path: PathLike, given: str | None, allowed: Iterable[str]) -> str:
    extension = as_path(path, "path").suffix[1:].lower()
    style = given or {"txt": "lrs", "tex": "latex"}.get(extension, extension)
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
        nodes = nodes_of(as_tree(value))
        tell_noise(nodes.noise)
        for objection in tree_objections(nodes):
            warn(objection)
        return write_efg(nodes)
    # Written as exact numbers, noise could no longer be told from what was meant.
    game = without_noise(as_game(value))
    for objection in _OBJECTIONS[style](game) if style in _OBJECTIONS else ():
        warn(objection)
    return GAME_WRITERS[style](game)
