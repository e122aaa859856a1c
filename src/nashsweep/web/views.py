"""A document as the texts and positions that the page shows."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import islice
from textwrap import shorten
from typing import Any

from nashsweep.answers.solution import Equilibrium
from nashsweep.exact.mixture import Pair
from nashsweep.games.display import counted, number_text
from nashsweep.games.game import Game, Names, payoffs_of
from nashsweep.games.losses import assess
from nashsweep.messages import as_message
from nashsweep.numerals.text import AtLeast
from nashsweep.present.document import (
    AT,
    MARKED,
    NAME,
    PAYOFF,
    PLAYER,
    Block,
    Document,
    Entry,
    Equations,
    Heading,
    Notes,
    Paragraph,
    Showing,
    Table,
    plain,
    worded,
)
from nashsweep.present.equilibria import payoff_listing
from nashsweep.present.showing import document_of

MOST_SHOWN = 200
DECIMALS = AtLeast(3)
_LONGEST_REMARK = 500  # characters
_END_REMARKS = 8  # of many, the first and the last; those say what kind of answer it is
_MOST_LINES = 20  # of a player, in one entry

View = dict[str, Any]
Marks = Callable[[Any], Any]  # from an entry's subject to what lights up in the game


def answer_view(answer: object, marks: Marks | None = None, **more: Any) -> View:
    """With fractions and with decimals, so that the switch needs no new run."""
    showings = (Showing(each, "page", most=MOST_SHOWN + 1, **more) for each in (None, DECIMALS))
    exact, rounded = (document_of(answer, showing) for showing in showings)
    view: View = _paired(_view(exact, marks), _view(rounded, None))
    return view


def early_view(found: Equilibrium, names: Names, marks: Marks) -> Any:
    """Of one that was found while the run goes on. It has no number yet."""
    tables = (payoff_listing([found], names, Showing(each, "page")) for each in (None, DECIMALS))
    view = _paired(*(next(_table(table, marks)) for table in tables))
    view["lines"][0]["label"] = ""
    return view


def _paired(exact: Any, rounded: Any) -> Any:
    """A text that differs becomes a pair. Under a time limit, even the shapes may differ."""
    if type(exact) is type(rounded) and exact != rounded:
        if isinstance(exact, dict):
            return {key: _paired(value, rounded.get(key)) for key, value in exact.items()}
        if isinstance(exact, list) and len(exact) == len(rounded):
            return list(map(_paired, exact, rounded))
        if isinstance(exact, str):
            return exact, rounded
    return exact


def _text(text: str) -> str:
    """A name may look like a number, so the page sets it apart, and keeps it on one line."""
    return MARKED.sub(
        lambda m: "\u2068{}\u2069".format(m[2].replace(" ", "\u00a0")) if m[1] == NAME else m[2],
        text,
    )


def _view(document: Document, marks: Marks | None) -> View:
    view: View = {"complete": document.complete, "blocks": []}
    for block in document.blocks:
        if isinstance(block, Notes) and block.verdict is not None:
            others = list(block.sentences)
            view["verdict"] = plain(worded(others.pop(block.verdict), "page"))
            block = Notes(others)
        view["blocks"] += _blocks(block, marks)
    return view


def _blocks(block: Block, marks: Marks | None) -> Iterator[View]:
    match block:
        case Table():
            yield from _table(block, marks)
        case Notes(sentences):
            yield from ({"remark": text} for text in _brief(list(sentences)))
        case Heading(text):
            yield {"heading": plain(text)}
        case Paragraph(text):
            yield {"text": plain(text)}
        case Equations(lines):
            yield {"equations": [list(map(plain, line)) for line in lines]}


def _brief(sentences: list[str]) -> Iterator[str]:
    """Sentences that list equilibria or strategies grow with the game."""
    continua = [text for text in sentences if as_message(text).code == "continuum"]
    if sum(map(len, continua)) > _LONGEST_REMARK:
        count = counted(len(continua), "continuum", "continua")
        yield f'Mixes of these form {count} of equilibria. Choose "All, as sets" to see them.'
        sentences = sentences[len(continua) :]
    if len(sentences) > 2 * _END_REMARKS + 1:
        sentences[_END_REMARKS:-_END_REMARKS] = ["… A download has the remarks left out here."]
    ending = " … A download has the rest."
    for text in (plain(worded(each, "page")) for each in sentences):
        yield shorten(text, _LONGEST_REMARK, placeholder=ending) if text[_LONGEST_REMARK:] else text


def _table(table: Table, marks: Marks | None) -> Iterator[View]:
    table = table.narrower or table  # the answer has half of the page
    entries = list(islice(table.entries, MOST_SHOWN + 1))
    if entries and entries[0].subject is not None:
        yield _choices(table._replace(entries=entries[:MOST_SHOWN]), marks)
    elif entries:
        rows = [list(map(_text, row)) for entry in entries[:MOST_SHOWN] for row in entry.rows]
        caption = plain(table.caption).removesuffix(":")
        yield {"caption": caption, "header": list(map(plain, table.header)), "rows": rows}
    if len(entries) > MOST_SHOWN:
        yield {"remark": f"The first {MOST_SHOWN} are shown; a download has all."}


def _choices(table: Table, marks: Marks | None) -> View:
    """A line for each entry, which lights up the game when it is chosen."""
    header, lines = list(table.header), []
    start, by_player = header[0] == "#", {PLAYER, PAYOFF} <= set(header)
    headings = header[start:]
    for number, entry in enumerate(table.entries, 1):
        line: View = {"label": entry.rows[0][0] if start else str(number)}
        if by_player:
            headings, line["above"], line["sides"] = _sides(header, entry)
        else:
            line["cells"] = list(map(_text, entry.rows[0][start:]))
        lines.append(line | {"marks": marks and marks(entry.subject)})
    return {"header": list(map(plain, headings)), "lines": lines, "byPlayer": by_player}


def _sides(header: list[str], entry: Entry) -> tuple[list[str], str, list[View]]:
    """The players, what the other columns say, and each player's play and payoff."""
    rows = [dict(zip(header, row, strict=True)) for row in entry.rows]
    players, plays, payoffs = [], list[list[str]](), []
    for row in rows:
        if who := row[PLAYER]:
            players.append(who)
            plays.append([])
            payoffs.append(row[PAYOFF])
        if plays and (play := row[header[-1]]):
            gets = f" (gets {row[PAYOFF]})" * bool(row[PAYOFF] and not who)
            plays[-1].append(f"{row.get(AT)} → " * bool(row.get(AT)) + play + gets)
    for lines in (lines for lines in plays if len(lines) > _MOST_LINES):
        lines[_MOST_LINES:] = [f"… and {len(lines) - _MOST_LINES:,} more, which a download has"]
    others = [key for key in header[1:-1] if key not in (PLAYER, AT, PAYOFF)]
    above = " ".join(text for key in others for text in (key, *(row[key] for row in rows)) if text)
    sides = [
        {"play": _text("\n".join(lines)), "payoff": _text(payoff)}
        for lines, payoff in zip(plays, payoffs, strict=True)
    ]
    return players, _text(above), sides


def numbers_both_ways(values: Iterable[Fraction]) -> list[tuple[str, str]]:
    return [(number_text(value), number_text(value, DECIMALS)) for value in values]


def marks_of(game: Game, pair: Pair, exact: Iterable[bool] = (True, True)) -> list[View]:
    """For each player, what to light up in the table. A set has no one probability to show."""
    sides = zip(pair, assess(payoffs_of(game), pair).best_responses, exact, strict=True)
    return [
        {
            "played": own.support,
            "best": best,
            "shares": numbers_both_ways(Fraction(w, own.total) for w in own.weights)
            if point
            else None,
        }
        for own, best, point in sides
    ]
