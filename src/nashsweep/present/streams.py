"""Results a line at a time, for programs and spreadsheets."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain

from nashsweep.answers.solution import Equilibrium, Solution
from nashsweep.answers.stored.solutions import equilibrium_record
from nashsweep.formats.documents import VERSION, texts
from nashsweep.formats.sheets.delimited import text_cell
from nashsweep.games.display import printable
from nashsweep.games.game import Names

STREAM_FORMATS = ("jsonl", "csv", "gambit", "lrs")


def stream_lines(
    style: str,
    found: Iterable[Equilibrium],
    names: Names,
    decimals: int | None = None,
    only: str | None = None,
) -> Iterator[str]:
    """Gambit's lines have no place to name a filter."""
    if style == "gambit":
        return (_gambit_line("NE", e, decimals) for e in found)
    if style == "jsonl":
        marks = {"version": VERSION} | ({"filter": only} if only else {})
        return (json.dumps(equilibrium_record(e, decimals) | marks) for e in found)
    if style == "csv":
        return _csv_lines(found, names, decimals, [only] if only else [])
    return chain([f"*Filtered: only {only}"] * bool(only), _lrs_lines(found, decimals))


def _gambit_line(label: str, e: Equilibrium, decimals: int | None) -> str:
    return ",".join([label, *texts(e.x, decimals), *texts(e.y, decimals)])


def convex_lines(solution: Solution, decimals: int | None) -> Iterator[str]:
    """The maximal Nash subsets, as `gambit-enummixed -c` prints them."""
    for number, subset in enumerate(solution.subsets, 1):
        for index in subset.indices:
            yield _gambit_line(f"convex-{number}", solution[index], decimals)


def _csv_lines(
    found: Iterable[Equilibrium], names: Names, decimals: int | None, only: list[str]
) -> Iterator[str]:
    sides = zip(names.players, (names.rows, names.columns), strict=True)
    header = [f"{player}: {name}" for player, strategies in sides for name in strategies]
    header += [f"Payoff: {player}" for player in names.players] + ["Filter"] * len(only)
    yield ",".join(text_cell(printable(name)) for name in header)
    for e in found:
        yield ",".join([*texts((*e.x, *e.y, *e.payoffs), decimals), *only])


def _lrs_lines(found: Iterable[Equilibrium], decimals: int | None) -> Iterator[str]:
    """As lrsnash prints: each strategy is followed by what the other player earns against it."""
    for e in found:
        second = "  ".join(["2", *texts((*e.y, e.payoffs[0]), decimals)])
        first = "  ".join(["1", *texts((*e.x, e.payoffs[1]), decimals)])
        yield f"{second}\n{first}\n"
