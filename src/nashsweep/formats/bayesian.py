"""A Bayesian game from a table of payoffs for each type, or for each pair of types."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from nashsweep.errors import InputError
from nashsweep.formats.parts import Contents, Options
from nashsweep.games.game import DEFAULT_PLAYERS, Game, payoffs_of
from nashsweep.games.tree import Tree
from nashsweep.games.tree_builder import TreeBuilder
from nashsweep.games.tree_nodes import NO_PAYOFFS
from nashsweep.messages import Message, Option, joined
from nashsweep.numerals.formula import Formula
from nashsweep.numerals.rounded import marked_entries
from nashsweep.numerals.text import excerpt, readable_text

_KNOWN = {
    "row": "the row player knows the type",
    "column": "the column player knows the type",
    "both": "both players know the type",
    "neither": "neither player knows the type",
    "own": "each player knows its own type",
}
KNOWS = tuple(_KNOWN)
HOW_TO_HEAD = "head each type's table like 'Strong (probability 1/4)'"


class TypeTable(NamedTuple):
    types: tuple[str, ...]  # one, or the row player's and the column player's
    probability: Fraction
    contents: Contents
    place: str

    @property
    def name(self) -> str:
        return ", ".join(self.types)


class TypeTables(NamedTuple):
    tables: list[TypeTable]
    knows: str | None  # if the file says
    layout: str
    title: str


def bayesian_tree(
    found: TypeTables, games: Sequence[Game], knows: str | None, options: Options
) -> Tree:
    """Chance picks a table, and then both players move at once. There is a game for each table."""
    _check_types(found.tables, options)
    knows, players = _who_knows(found, knows, options), _players(found.tables, games)
    possible = [(t, game) for t, game in zip(found.tables, games, strict=True) if t.probability]
    builder = TreeBuilder(lambda _: found.tables[0].place, options.assume)
    names, shares = zip(*((t.name, t.probability) for t, _ in possible), strict=True)
    builder.chance(0, names, shares, True, NO_PAYOFFS)
    firsts: dict[tuple[int, str], tuple[TypeTable, Sequence[str]]] = {}
    for table, game in possible:
        sets, moves, orders = [], [], []
        for side, own in enumerate((game.row_names, game.column_names)):
            told = knows in (KNOWS[side], "both")
            sets.append(table.types[side] if knows == "own" else table.name if told else "start")
            first, expected = firsts.setdefault((side, sets[side]), (table, own))
            moves.append(expected)
            orders.append(_order(table, own, first, expected, KNOWS[side]))
        builder.decision(0, 0, sets[0], "", moves[0], NO_PAYOFFS)
        A, B = map(marked_entries, payoffs_of(game))
        for i in orders[0]:
            builder.decision(0, 1, sets[1], "", moves[1], NO_PAYOFFS)
            for j in orders[1]:
                builder.end((A[i][j], B[i][j]))
    return Tree(builder.tree(found.title, players), f"{found.layout}, where {_KNOWN[knows]}")


def _check_types(tables: Sequence[TypeTable], options: Options) -> None:
    seen: dict[str, TypeTable] = {}
    for table in tables:
        if (first := seen.setdefault(table.name.casefold(), table)) is not table:
            cause = f"the type {excerpt(table.name)} already has a table, at {first.place}"
            raise InputError(f"{table.place}: {cause}")
    total = sum((table.probability for table in tables), Fraction())
    plain = not any(isinstance(t.probability, Formula) for t in tables)
    if plain and abs(total - 1) > min(Fraction(len(tables), 10**4), Fraction(1, 100)):
        listed = [f"{readable_text(t.probability)} for {excerpt(t.name)}" for t in tables[:6]]
        raise InputError(
            f"the probabilities sum to {readable_text(total)}, not to 1 "
            f"({', '.join(listed + ['…'] * (len(tables) > 6))})",
            code="probabilities",
            place=tables[0].place,
        )
    if len(tables[0].types) == 2:  # a misspelt type would otherwise pass for a new one
        sides = (dict.fromkeys(table.types[side] for table in tables) for side in (0, 1))
        given = {table.types for table in tables}
        if missing := next((pair for pair in product(*sides) if pair not in given), None):
            text = (
                f"Pairs of types without payoffs, such as {excerpt(', '.join(missing), 60)}, "
                "have probability 0. If that is not meant, check how the types are spelt."
            )
            options.assume(Message(text, code="missing-types"))


def _who_knows(found: TypeTables, given: str | None, options: Options) -> str:
    first, knows = found.tables[0], given or found.knows
    if len(first.types) == 2 and knows not in ("own", "neither"):
        # "both" or "row" could mean the player's own type, or the whole pair.
        raise InputError(
            "{name} is a pair of types",
            "say with {own} that the row player knows {first} and the column player {second}. "
            "If it is one type, give it a simpler name",
            code="who-knows",
            place=first.place,
            name=excerpt(first.name, 60),
            own=Option("knows", "own"),
            first=excerpt(first.types[0]),
            second=excerpt(first.types[1]),
        )
    if len(first.types) == 1 and knows in (None, "own"):
        raise InputError(
            "who knows whether the type is {name}?",
            "say so with {choices}",
            code="who-knows",
            place=first.place,
            name=excerpt(first.name),
            choices=joined([Option("knows", who) for who in KNOWS[:4]], " or "),
        )
    assert knows
    if found.knows not in (None, knows):
        text, said = "The file says that {said}, but {option} decides.", _KNOWN[found.knows or ""]
        options.assume(Message(text, code="who-knows", said=said, option=Option("knows", knows)))
    return knows


def _players(tables: Sequence[TypeTable], games: Sequence[Game]) -> tuple[str, ...]:
    players: tuple[str, ...] = DEFAULT_PLAYERS
    for table, game in zip(tables, games, strict=True):
        if players == DEFAULT_PLAYERS:
            players = game.player_names
        elif game.player_names not in (DEFAULT_PLAYERS, players):
            here, before = (" and ".join(map(excerpt, p)) for p in (game.player_names, players))
            raise InputError(f"{table.place}: the players are {here} here, but were {before}")
    return players


def _order(
    table: TypeTable, own: Sequence[str], first: TypeTable, expected: Sequence[str], side: str
) -> Sequence[int]:
    """Where a table has the moves of an earlier one, which the player cannot tell from it."""
    if own == expected:
        return range(len(own))
    for spelt in (str, str.casefold):
        places = {spelt(name): place for place, name in enumerate(own)}
        if len(places) == len(own) == len(expected) and places.keys() == set(map(spelt, expected)):
            return [places[spelt(name)] for name in expected]
    here, there = (excerpt(", ".join(names), 80) for names in (own, expected))
    raise InputError(
        f"{table.place}: the {side}s of {excerpt(table.name)} are {here}, but those of "
        f"{excerpt(first.name)} ({first.place}) are {there}; they must be the same, since the "
        f"{side} player cannot tell these types apart"
    )
