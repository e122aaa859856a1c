"""The XML of Game Theory Explorer, and its games in strategic form."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from nashsweep.errors import InputError, blaming
from nashsweep.formats.gte_tree import GteTree, tree_players
from nashsweep.formats.json_game import word_matrix
from nashsweep.formats.parts import Contents, Options, Part, tree_contents
from nashsweep.formats.xml_elements import error_at, line_of, parse_xml
from nashsweep.messages import Message
from nashsweep.numerals.text import excerpt
from nashsweep.numerals.words import check_exponents


def read_gte(text: str, options: Options) -> Contents:
    root = parse_xml(text, unlimited="node")
    listed = sorted(root.iter("player"), key=lambda player: player.get("playerId", ""))
    players = [(player.text or "").strip() for player in listed]
    title = " ".join(root.findtext("gameDescription", "").split())
    forms = list(root.iter("extensiveForm")) or list(root.iter("strategicForm"))
    if not forms:
        raise InputError(
            "this is XML, but not Game Theory Explorer's: "
            "it has no <strategicForm> or <extensiveForm>"
        )
    if len(forms) > 1:
        raise error_at(forms[1], "this is a second game; keep one in each file")
    if forms[0].tag == "extensiveForm":
        check_exponents(text)
        players = tree_players(forms[0], players)
        builder, shown = GteTree(forms[0], players, options).read(), list(map(_shown, players))
        return tree_contents(builder, shown, "a tree of Game Theory Explorer", title)
    return Contents(_strategic(forms[0], players, options), "Game Theory Explorer's XML", title)


def _shown(player: str) -> str:
    return f"Player {player}" if player.isdecimal() else player


def _strategic(form: Element, players: list[str], options: Options) -> list[Part]:
    sizes = re.findall(r"[^\s{},]+", form.get("size", ""))
    if (count := max(len(sizes), len(players), len(form.findall("payoffs")))) != 2:
        raise InputError(f"nashsweep solves two-player games; this has {count}")
    rows, columns = (
        None if each is None else re.findall(r'"([^"]*)"', each.text or "") or None
        for each in _of_players(form, "strategy", players)
    )
    if not sizes and rows and columns:
        sizes = [str(len(rows)), str(len(columns))]
    parts: list[Part] = []
    payoffs = _of_players(form, "payoffs", players)
    for each, name, player in zip(payoffs, "AB", [*players, "", ""], strict=False):
        if each is None:
            raise InputError(f"the <payoffs> of player {len(parts) + 1} are missing")
        with blaming(f"line {line_of(each)}: <payoffs> of player {len(parts) + 1}"):
            M = word_matrix(_rows("".join(each.itertext()), sizes, options), name, options)
        parts.append(Part(M, rows, columns, _shown(player)))
    return parts


def _of_players(form: Element, tag: str, players: list[str]) -> list[Element | None]:
    """An element names its player by name or by number. Without a list of players, order counts."""
    elements = form.findall(tag)
    keys = [each.get("player", "") for each in elements]
    for known in (players, ["1", "2"]):
        if len(set(known)) == 2 and len(set(keys)) == len(keys) and set(keys).issubset(known):
            return [elements[keys.index(key)] if key in keys else None for key in known]
    if len(set(players)) == 2:
        listed, given = (excerpt(", ".join(names)) for names in (players, keys))
        raise InputError(f"the players are {listed}, but the <{tag}> elements name {given}")
    return [*elements, None, None][:2]


def _rows(text: str, sizes: list[str], options: Options) -> Sequence[Sequence[str]]:
    """The file has a line for each strategy of player 2, so its lines are our columns."""
    lines = [line.split() for line in text.splitlines() if line.strip()]
    if not lines:
        raise InputError("there are none")
    if sizes and (len(sizes) != 2 or not all(re.fullmatch("[1-9][0-9]{0,8}", s) for s in sizes)):
        raise InputError('the size must be like "{ 2 3 }"')
    m, n = map(int, sizes) if sizes else (len(lines[0]), len(lines))
    shape = len(lines), *set(map(len, lines))
    if shape in ((n, m), (1, m * n)):
        words = [word for line in lines for word in line]
        return [words[i::m] for i in range(m)]
    if shape != (m, n):
        raise InputError(f"expected {n} lines of {m} numbers: a line for each strategy of player 2")
    text = (
        "The size fits only if each line of payoffs is a strategy of player 1, so they were read "
        "that way. Game Theory Explorer itself writes a line for each strategy of player 2."
    )
    options.assume(Message(text, code="transposed"))
    return lines
