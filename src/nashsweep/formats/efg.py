"""Gambit's game trees. The nodes come in prefix order, and may refer to earlier ones by number."""

import re
from fractions import Fraction
from typing import NamedTuple

from nashsweep.formats.gambit_tokens import Tokens
from nashsweep.formats.parts import Contents, Options, tree_contents
from nashsweep.formats.source import Source
from nashsweep.formats.tree_builder import NO_PAYOFFS, Payoffs, TreeBuilder
from nashsweep.numerals.words import check_exponents

_CHANCE = 2  # as a player


class _Moves(NamedTuple):
    names: list[str]
    probabilities: list[Fraction]
    decimals: bool  # whether a probability is written with a point


class _Reader:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens, self._error = tokens, tokens.source.error
        self._moves: dict[tuple[int, int], _Moves] = {}  # by player and information set
        self._outcomes = {0: NO_PAYOFFS}

    def read(self) -> TreeBuilder:
        tokens, builder = self._tokens, TreeBuilder(self._tokens.source.place)
        while builder.missing:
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
                builder.chance(offset, moves.probabilities, moves.decimals, self._outcome())
            else:
                builder.decision(offset, player, str(number), name, moves.names, self._outcome())
            if builder.missing > len(tokens.source.text):
                raise self._error(offset, "the file is too short for the nodes that must follow")
        tokens.expect(not tokens.next, "the end of the file, since the tree is whole")
        return builder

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
                probabilities.append(Fraction(*tokens.number()))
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
            given = [
                Fraction(*tokens.number())
                for _ in tokens.braces(f"the payoffs of outcome {number}")
            ]
            if len(given) != 2:
                raise self._error(offset, f"an outcome needs 2 payoffs, but this has {len(given)}")
            if list(self._outcomes.setdefault(number, (given[0], given[1]))) != given:
                cause = "had other payoffs before" if number else "stands for no payoffs"
                raise self._error(offset, f"outcome {number} {cause}; give this one another number")
        return self._outcomes[number]


def read_efg(text: str, options: Options) -> Contents:
    check_exponents(text)
    tokens = Tokens(Source(text))
    title, players = tokens.prologue("EFG", 2)
    if tokens.next.startswith('"'):
        tokens.text("a comment")
    return tree_contents(_Reader(tokens).read(), players, "a Gambit tree", title)
