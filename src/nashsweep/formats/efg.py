"""Gambit's game trees. The nodes come in prefix order, so one pass with a stack reads them."""

import re
import warnings
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from nashsweep.errors import NashsweepWarning
from nashsweep.formats.gambit_tokens import Tokens
from nashsweep.formats.parts import Contents, Options, Part
from nashsweep.formats.source import Source
from nashsweep.model.tree import Decision, InformationSet, Plans, Tree
from nashsweep.numerals.limits import MAX_CHANCE_DIGITS
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import readable_text
from nashsweep.numerals.words import check_exponents
from nashsweep.structure.strategic_form import (
    Ending,
    check_size,
    distinct,
    payoff_matrices,
    strategy_names,
    with_strategies,
)

_CHANCE = 2  # as a player
_ROUNDING = Fraction(1, 10**4)  # of each probability, in a file with decimals


class _Path(NamedTuple):
    sequences: tuple[int, int] = (0, 0)
    probability: Fraction = Fraction(1)
    above: int = 0  # the nearest node above that has an outcome, in the list of those


class _Choice(NamedTuple):
    """An information set, as the file describes it."""

    place: int
    name: str
    moves: list[str]
    probabilities: list[Fraction]


class _Reader:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens, self._error = tokens, tokens.source.error
        self._choices: list[dict[int, _Choice]] = [{}, {}, {}]
        self._decisions: list[dict[tuple[int, int], Decision]] = [{}, {}]
        self._sequences = [1, 1]
        self._approaches = [defaultdict[int, set[int]](set) for _ in range(2)]
        self._outcomes: dict[int, list[Fraction]] = {0: [Fraction(0)] * 2}
        self._paid = [(0, 0)]  # each node with an outcome: the one above it, and its outcome
        self._ends: list[_Path] = []
        self._scaled: int | None = None

    def read(self) -> None:
        tokens, waiting = self._tokens, [_Path()]
        while waiting:
            path = waiting.pop()
            kind = tokens.expect(
                tokens.next in ("c", "p", "t"), "a node, which starts with c, p or t"
            )
            tokens.text("the node's name")
            if kind == "t":
                self._ends.append(self._with_outcome(path))
                continue
            player = _CHANCE
            if kind == "p":
                player = int(tokens.expect(tokens.next in ("1", "2"), "the player, 1 or 2")) - 1
            offset, choice = tokens.offset, self._choice(player)
            path = self._with_outcome(path)
            if player == _CHANCE:
                children = [
                    path._replace(probability=path.probability * p) for p in choice.probabilities
                ]
                if any(
                    c.probability.denominator.bit_length() * 0.301 > MAX_CHANCE_DIGITS
                    for c in children
                ):
                    cause = (
                        f"a path's probability is past the limit of {MAX_CHANCE_DIGITS:,} digits"
                    )
                    raise self._error(offset, cause)
            else:
                children = self._moves(path, player, choice)
            waiting += reversed(children)
            if len(waiting) > len(tokens.source.text):
                raise self._error(offset, "the file is too short for the nodes that must follow")
        tokens.expect(not tokens.next, "the end of the file, since the tree is whole")
        if self._scaled is not None:
            warnings.warn(
                f"Chance's rounded probabilities were scaled to sum to 1, first at "
                f"{tokens.source.place(self._scaled)}. Fractions such as 1/3 avoid this.",
                NashsweepWarning,
                stacklevel=5,
            )

    def _whole_number(self, what: str) -> int:
        return int(self._tokens.expect(bool(re.fullmatch("[0-9]{1,18}", self._tokens.next)), what))

    def _choice(self, player: int) -> _Choice:
        tokens, offset = self._tokens, self._tokens.offset
        number, known = (
            self._whole_number("the number of an information set"),
            self._choices[player],
        )
        name = tokens.text("a name") if tokens.next.startswith('"') else ""
        if tokens.next != "{" and number in known:
            return known[number]
        moves, probabilities = [], []
        for _ in tokens.braces(f"the moves at information set {number}"):
            moves.append(tokens.text("a move's name"))
            probabilities += [Fraction(*tokens.number())] if player == _CHANCE else []
        if not moves:
            raise self._error(offset, "an information set needs at least one move")
        if probabilities:
            probabilities = self._normalised(probabilities, offset)
        choice = known.setdefault(
            number, _Choice(len(known), name or str(number), moves, probabilities)
        )
        if (choice.moves, choice.probabilities) != (moves, probabilities):
            raise self._error(offset, f"information set {number} had other moves before")
        return choice

    def _normalised(self, probabilities: list[Fraction], offset: int) -> list[Fraction]:
        common = RationalMatrix.of([p.as_integer_ratio() for p in probabilities], (-1,))
        total = Fraction(sum(common.numerators.tolist()), common.denominator)
        if min(probabilities) < 0:
            raise self._error(offset, "chance has a negative probability here")
        decimals = "." in self._tokens.source.text[offset : self._tokens.offset]
        if abs(total - 1) > min(_ROUNDING * len(probabilities), Fraction(1, 100)) * decimals:
            cause = (
                f"chance's probabilities sum to {readable_text(total)}; write fractions such as 1/3"
            )
            raise self._error(offset, cause)
        if total != 1 and self._scaled is None:
            self._scaled = offset
        return [p / total for p in probabilities]

    def _with_outcome(self, path: _Path) -> _Path:
        tokens, offset = self._tokens, self._tokens.offset
        number = self._whole_number("the number of an outcome")
        if tokens.next.startswith('"'):
            tokens.text("the outcome's name")
        if tokens.next == "{" or number not in self._outcomes:
            payoffs = [
                Fraction(*tokens.number())
                for _ in tokens.braces(f"the payoffs of outcome {number}")
            ]
            if len(payoffs) != 2:
                raise self._error(
                    offset, f"an outcome needs 2 payoffs, but this has {len(payoffs)}"
                )
            if self._outcomes.setdefault(number, payoffs) != payoffs:
                cause = "had other payoffs before" if number else "stands for no payoffs"
                raise self._error(offset, f"outcome {number} {cause}; give this one another number")
        if not number:
            return path
        self._paid.append((path.above, number))
        return path._replace(above=len(self._paid) - 1)

    def _moves(self, path: _Path, player: int, choice: _Choice) -> list[_Path]:
        own, other = path.sequences[player], path.sequences[1 - player]
        if path.probability:
            self._approaches[player][choice.place].add(other)
        new = Decision(choice.place, own, self._sequences[player])
        decision = self._decisions[player].setdefault((choice.place, own), new)
        self._sequences[player] += len(choice.moves) * (decision is new)
        return [
            path._replace(sequences=(other, sequence) if player else (sequence, other))
            for sequence in range(decision.first, decision.first + len(choice.moves))
        ]

    def tree(self) -> Tree:
        players = []
        for choices, decisions in zip(self._choices, self._decisions, strict=False):
            names = distinct([choice.name for choice in choices.values()])
            moves = (tuple(distinct(choice.moves)) for choice in choices.values())
            players.append(Plans(list(map(InformationSet, names, moves)), list(decisions.values())))
        check_size(players)
        approaches = [
            [found[where] for where in range(len(plans.sets))]
            for found, plans in zip(self._approaches, players, strict=True)
        ]
        return Tree(list(map(with_strategies, players)), approaches)

    def endings(self) -> tuple[list[Ending], int]:
        """With their denominator. The outcomes along a path add up."""
        terms = [p.as_integer_ratio() for pair in self._outcomes.values() for p in pair]
        payoffs = RationalMatrix.of(terms, (-1, 2), uses=2 * len(self._paid))
        by_number = dict(zip(self._outcomes, payoffs.numerators.tolist(), strict=True))
        sums = [(0, 0)]
        for above, number in self._paid[1:]:
            (a, b), (c, d) = sums[above], by_number[number]
            sums.append((a + c, b + d))
        chances = RationalMatrix.of(
            [end.probability.as_integer_ratio() for end in self._ends], (-1,)
        )
        return [
            Ending(end.sequences, (chance * sums[end.above][0], chance * sums[end.above][1]))
            for end, chance in zip(self._ends, chances.numerators.tolist(), strict=True)
        ], payoffs.denominator * chances.denominator


def read_efg(text: str, options: Options) -> Contents:
    check_exponents(text)
    tokens = Tokens(Source(text))
    title, players = tokens.prologue("EFG", 2)
    if tokens.next.startswith('"'):
        tokens.text("a comment")
    reader = _Reader(tokens)
    reader.read()
    tree = reader.tree()
    rows, columns = map(strategy_names, tree.players)
    matrices = payoff_matrices(tree.players, *reader.endings())
    parts = [Part(M, rows, columns, player) for M, player in zip(matrices, players, strict=True)]
    return Contents(parts, "a Gambit tree, in reduced strategic form", title, tree)
