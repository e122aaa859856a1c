"""Gambit's game trees. The nodes come in prefix order, and may refer to earlier ones by number."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from nashsweep.formats.gambit_tokens import Tokens
from nashsweep.formats.nfg import name_objections, quoted
from nashsweep.formats.parts import Contents, Options, tree_contents
from nashsweep.formats.source import Source
from nashsweep.games.tree_builder import TreeBuilder
from nashsweep.games.tree_nodes import END, NO_PAYOFFS, InformationSet, Payoffs, TreeNodes
from nashsweep.messages import Message
from nashsweep.numerals.formula import Formula, Value
from nashsweep.numerals.text import exact_text
from nashsweep.numerals.words import check_exponents

_CHANCE = 2  # as a player
_TOO_SHORT = "the file is too short for the nodes that must follow"
_TEXT, _WHOLE, _WORD = r'"[^"\\]*+"', "[0-9]{1,18}+", r'[^\s{}",]++'
_NODE = re.compile(r'(?<!\S)[cpt]\s++"')
_PLAIN_NODE = re.compile(
    rf"\s*+(?:t {_TEXT} (?P<outcome>{_WHOLE}) {_TEXT} "
    rf"\{{ *+(?P<payoffs>(?P<a>{_WORD})[ ,]++(?P<b>{_WORD})) *+\}}"
    rf'|p {_TEXT} (?P<player>[12]) (?P<set>{_WHOLE}) "(?P<name>[^"\\]*+)" '
    rf"\{{(?P<moves>(?: *+{_TEXT})++) *+\}} 0(?=\s++[cpt] ))"
)


class _Moves(NamedTuple):
    names: list[str]
    probabilities: list[Fraction]
    decimals: bool  # whether a probability is written with a point


class _Reader:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens, self._error = tokens, tokens.source.error
        self._moves: dict[tuple[int, int], _Moves] = {}  # by player and information set
        self._outcomes = {0: NO_PAYOFFS}
        self._listed: dict[str, _Moves] = {}  # by their text
        self._paid: dict[str, Payoffs] = {}

    def read(self, options: Options) -> TreeBuilder:
        tokens, builder = self._tokens, TreeBuilder(self._tokens.source.place, options.assume)
        while builder.missing:
            self._plain_nodes(builder)
            if not builder.missing:
                break
            kind = tokens.expect(
                tokens.next in ("c", "p", "t"), "a node, which starts with c, p or t"
            )
            tokens.text("the node's name")
            if kind == "t":
                builder.end(self._outcome())
                continue
            player = _CHANCE
            if kind == "p":
                player = int(tokens.expect(tokens.next in ("1", "2"), "the player, 1 or 2")) - 1
            offset, number = tokens.offset, self._whole_number("the number of an information set")
            name = tokens.text("a name") if tokens.next.startswith('"') else ""
            moves = self._moves_at(player, number, offset)
            if player == _CHANCE:
                builder.chance(
                    offset, moves.names, moves.probabilities, moves.decimals, self._outcome()
                )
            else:
                builder.decision(offset, player, str(number), name, moves.names, self._outcome())
            if builder.missing > len(tokens.source.text):
                raise self._error(offset, _TOO_SHORT)
        if tokens.next:  # Gambit ignores the rest. But further nodes show that a move is missing
            place = tokens.source.place(tokens.offset)
            if _NODE.search(tokens.source.text, tokens.offset):
                tokens.expect(False, "the end of the file, since the tree is whole")
            text = f"The tree is whole before {place}, so what follows was left out."
            options.assume(Message(text, code="left-out"))
        return builder

    def _plain_nodes(self, builder: TreeBuilder) -> None:
        """A whole node at once, for as long as each repeats what `read` would do with it."""
        tokens, text, offset = self._tokens, self._tokens.source.text, self._tokens.offset
        while builder.missing and (node := _PLAIN_NODE.match(text, offset)):
            outcome, paid = node.group(1, 2)  # by name takes twice as long
            if paid is None:
                player, number, listed = int(node["player"]) - 1, int(node["set"]), node["moves"]
                if (moves := self._listed.get(listed)) is None:
                    moves = self._listed[listed] = _Moves(listed.split('"')[1::2], [], False)
                self._moves.setdefault((player, number), moves)
                position = node.start("set")
                builder.decision(
                    position, player, str(number), node["name"], moves.names, NO_PAYOFFS
                )
                if builder.missing > len(text):
                    raise self._error(position, _TOO_SHORT)
            else:
                if (payoffs := self._paid.get(paid)) is None:
                    first, second = (
                        tokens.source.value(node[key], node.start(key)) for key in "ab"
                    )
                    payoffs = self._paid[paid] = first, second
                known = self._outcomes.setdefault(int(outcome), payoffs)
                if known is not payoffs and known != payoffs:
                    break
                builder.end(payoffs)
            offset = node.end()
        tokens.seek(offset)

    def _whole_number(self, what: str) -> int:
        return int(self._tokens.expect(bool(re.fullmatch("[0-9]{1,18}", self._tokens.next)), what))

    def _moves_at(self, player: int, number: int, offset: int) -> _Moves:
        tokens = self._tokens
        if tokens.next != "{" and (player, number) in self._moves:
            return self._moves[player, number]
        names, probabilities, decimals = [], [], False
        for _ in tokens.braces(f"the moves at information set {number}"):
            names.append(tokens.text("a move's name"))
            if player == _CHANCE:
                decimals |= "." in tokens.next
                probabilities.append(tokens.value())
        if not names:
            raise self._error(offset, "an information set needs at least one move")
        moves = _Moves(names, probabilities, decimals)
        if self._moves.setdefault((player, number), moves)[:2] != moves[:2] and player == _CHANCE:
            raise self._error(offset, f"information set {number} of chance had other moves before")
        return moves

    def _outcome(self) -> Payoffs:
        tokens, offset = self._tokens, self._tokens.offset
        number = self._whole_number("the number of an outcome")
        if tokens.next.startswith('"'):
            tokens.text("the outcome's name")
        if tokens.next == "{" or number not in self._outcomes:
            given = [tokens.value() for _ in tokens.braces(f"the payoffs of outcome {number}")]
            if len(given) != 2:
                raise self._error(offset, f"an outcome needs 2 payoffs, but this has {len(given)}")
            if list(self._outcomes.setdefault(number, (given[0], given[1]))) != given:
                cause = "had other payoffs before" if number else "stands for no payoffs"
                raise self._error(offset, f"outcome {number} {cause}; give this one another number")
        return self._outcomes[number]


def read_efg(text: str, options: Options, printed_floats: bool = False) -> Contents:
    """Gambit takes a file's decimals literally, but pygambit prints its caller's floats as such."""
    check_exponents(text)
    tokens = Tokens(Source(text, options.symbols, printed_floats))
    title, players = tokens.prologue("EFG", 2)
    if tokens.next.startswith('"'):
        tokens.text("a comment")
    return tree_contents(_Reader(tokens).read(options), players, "a Gambit tree", title)


def tree_objections(tree: TreeNodes) -> Iterator[str]:
    sets = [each for side in tree.sets for each in side]
    groups = {
        "player": tree.players,
        "information set": tuple(dict.fromkeys(each.name for each in sets)),
        "move": tuple(dict.fromkeys(move for each in sets for move in each.moves)),
    }
    return name_objections(tree.title, groups)


def write_efg(tree: TreeNodes) -> Iterator[str]:
    yield f"EFG 2 R {quoted(tree.title)} {{ {quoted(*tree.players)} }}"
    yield '""'
    yield ""
    texts: dict[int, str] = {}  # by the identity of the payoffs, as hashing Fractions is slow
    sets = [list(map(_set_text, count(1), each)) for each in tree.sets]
    for number, (_, _, player, where, payoffs, _) in enumerate(tree.nodes, 1):
        if (listed := texts.get(id(payoffs))) is None:
            listed = texts[id(payoffs)] = ", ".join(map(_value_text, payoffs))
        # An outcome for each node, so that editing one in Gambit changes no other.
        if player == END:
            yield f't "" {number} "" {{ {listed} }}'
        else:
            kind = 'c ""' if player == _CHANCE else f'p "" {player + 1}'
            outcome = "0" if listed == "0, 0" else f'{number} "" {{ {listed} }}'
            yield f"{kind} {sets[player][where]} {outcome}"


def _value_text(value: Value) -> str:
    """A space would end a formula."""
    return repr(value).replace(" ", "") if isinstance(value, Formula) else exact_text(value)


def _set_text(number: int, where: InformationSet) -> str:
    shares = [f" {_value_text(share)}" for share in where.probabilities] or [""] * len(where.moves)
    moves = " ".join(quoted(move) + share for move, share in zip(where.moves, shares, strict=True))
    return f"{number} {quoted(where.name)} {{ {moves} }}"
