"""The XML of Game Theory Explorer, for games in strategic form."""

import re
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from nashsweep.errors import InputError
from nashsweep.formats.decoding import blaming
from nashsweep.formats.json_game import word_matrix
from nashsweep.formats.parts import Contents, Options, Part
from nashsweep.numerals.limits import MAX_NESTING
from nashsweep.numerals.text import excerpt


def _parsed(text: str) -> Element:
    parser, builder, depth = expat.ParserCreate(), TreeBuilder(), 0

    def refuse(cause: str) -> NoReturn:
        raise InputError(f"line {parser.CurrentLineNumber}: {cause}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if tag == "extensiveForm":
            refuse("this is a game tree; export it as .efg, or save its strategic form")
        if (depth := depth + 1) > MAX_NESTING:
            refuse(f"elements are nested more than {MAX_NESTING} deep")
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = lambda *_: refuse("a DOCTYPE and its entities are never read")
    try:
        parser.Parse(text.lstrip() if text.lstrip().startswith("<?") else text, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"line {error.lineno}, column {error.offset + 1}: {cause}") from None
    except UnicodeError:
        raise InputError("this XML holds characters that are no text") from None
    return builder.close()


def read_gte(text: str, options: Options) -> Contents:
    root = _parsed(text)
    if (form := next(root.iter("strategicForm"), None)) is None:
        raise InputError("this is XML, but not Game Theory Explorer's: it has no <strategicForm>")
    listed = sorted(root.iter("player"), key=lambda player: player.get("playerId", ""))
    players = [(player.text or "").strip() for player in listed]
    sizes = re.findall(r"[^\s{},]+", form.get("size", ""))
    if (count := max(len(sizes), len(players), len(form.findall("payoffs")))) != 2:
        raise InputError(f"nashsweep solves two-player games; this has {count}")
    rows, columns = (
        None if each is None else re.findall(r'"([^"]*)"', each.text or "") or None
        for each in _of_players(form, "strategy", players)
    )
    parts: list[Part] = []
    for each, name, player in zip(
        _of_players(form, "payoffs", players), "AB", [*players, "", ""], strict=False
    ):
        if each is None:
            raise InputError(f"the <payoffs> of player {len(parts) + 1} are missing")
        with blaming(f"<payoffs> of player {len(parts) + 1}"):
            M = word_matrix(_rows(each.text or "", sizes), name, options)
        parts.append(Part(M, rows, columns, f"Player {player}" if player.isdecimal() else player))
    title = " ".join(root.findtext("gameDescription", "").split())
    return Contents(parts, "Game Theory Explorer's XML", title)


def _of_players(form: Element, tag: str, players: list[str]) -> list[Element | None]:
    """An element names its player by name or by number. Without a list of players, order counts."""
    elements = form.findall(tag)
    keys = [each.get("player", "") for each in elements]
    for known in (players, ["1", "2"]):
        if len(set(known)) == 2 and len(set(keys)) == len(keys) and set(keys).issubset(known):
            return [elements[keys.index(key)] if key in keys else None for key in known]
    if players and len(set(players)) == 2:
        listed, given = (excerpt(", ".join(names)) for names in (players, keys))
        raise InputError(f"the players are {listed}, but the <{tag}> elements name {given}")
    return [*elements, None, None][:2]


def _rows(text: str, sizes: list[str]) -> list[list[str]]:
    rows = [line.split() for line in text.splitlines() if line.strip()]
    if not sizes:
        return rows
    if len(sizes) != 2 or not all(re.fullmatch("[1-9][0-9]{0,8}", size) for size in sizes):
        raise InputError('the size must be like "{ 2 3 }"')
    m, n = map(int, sizes)
    if len(rows) == 1 and len(rows[0]) == m * n:
        return [rows[0][i * n : (i + 1) * n] for i in range(m)]
    if len(rows) != m or any(len(row) != n for row in rows):
        raise InputError(f"expected {m} lines of {n} numbers, as the size says")
    return rows
