"""Results a line at a time, for programs and spreadsheets."""

import json
from collections.abc import Iterable, Iterator

from nashsweep.formats.documents import VERSION, texts
from nashsweep.formats.results import equilibrium_record
from nashsweep.formats.sheets.delimited import text_cell
from nashsweep.model.display import printable
from nashsweep.model.game import Names
from nashsweep.model.solution import Equilibrium, Solution

STREAM_FORMATS = ("jsonl", "csv", "gambit", "lrs")


def stream_lines(
    style: str, found: Iterable[Equilibrium], names: Names, decimals: int | None = None
) -> Iterator[str]:
    if style == "gambit":
        return (_gambit_line("NE", e, decimals) for e in found)
    if style == "jsonl":
        return (json.dumps(equilibrium_record(e, decimals) | {"version": VERSION}) for e in found)
    return _csv_lines(found, names, decimals) if style == "csv" else _lrs_lines(found, decimals)


def _gambit_line(label: str, e: Equilibrium, decimals: int | None) -> str:
    return ",".join([label, *texts(e.x, decimals), *texts(e.y, decimals)])


def convex_lines(solution: Solution, decimals: int | None) -> Iterator[str]:
    """The maximal Nash subsets, as `gambit-enummixed -c` prints them."""
    for number, subset in enumerate(solution.subsets, 1):
        for index in subset.indices:
            yield _gambit_line(f"convex-{number}", solution[index], decimals)


def _csv_lines(found: Iterable[Equilibrium], names: Names, decimals: int | None) -> Iterator[str]:
    sides = zip(names.players, (names.rows, names.columns), strict=True)
    header = [f"{player}: {name}" for player, strategies in sides for name in strategies]
    header += [f"Payoff: {player}" for player in names.players]
    yield ",".join(text_cell(printable(name)) for name in header)
    for e in found:
        yield ",".join(texts((*e.x, *e.y, *e.payoffs), decimals))


def _lrs_lines(found: Iterable[Equilibrium], decimals: int | None) -> Iterator[str]:
    """As lrsnash prints: each strategy is followed by what the other player earns against it."""
    for e in found:
        second = "  ".join(["2", *texts((*e.y, e.payoffs[0]), decimals)])
        first = "  ".join(["1", *texts((*e.x, e.payoffs[1]), decimals)])
        yield f"{second}\n{first}\n"
