"""Names that would make an answer hard to read."""

from collections.abc import Iterator, Sequence

from nashsweep.games.foreign import composed
from nashsweep.games.game import DEFAULT_PLAYERS, numbered
from nashsweep.numerals.text import excerpt

_MOST_LISTED = 3


def name_doubts(players: Sequence[str], rows: Sequence[str], columns: Sequence[str]) -> list[str]:
    doubts = [
        *_doubts("Player", players, DEFAULT_PLAYERS),
        *_doubts("Row", rows, numbered(len(rows))),
        *_doubts("Column", columns, numbered(len(columns))),
    ]
    more = len(doubts) - _MOST_LISTED
    return doubts[:_MOST_LISTED] + [f"Other names that are blank or repeated: {more}."] * (more > 0)


def _doubts(kind: str, names: Sequence[str], defaults: Sequence[str]) -> Iterator[str]:
    seen: dict[str, int] = {}
    for number, (name, default) in enumerate(zip(names, defaults, strict=True), 1):
        shown = composed(" ".join(name.split())) or default
        if not name.strip():
            yield f"{kind} {number} has no name, so the answer says {excerpt(default)}."
        if (first := seen.setdefault(shown, number)) != number:
            yield (
                f"{kind}s {first} and {number} are both called {excerpt(shown)}, "
                "so the answer cannot tell them apart."
            )
