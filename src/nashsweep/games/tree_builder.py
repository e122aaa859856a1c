"""A game tree from its nodes in prefix order, whatever the format. One stack, and no recursion."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from functools import cache
from operator import mul
from typing import Any, NamedTuple

from nashsweep.errors import InputError, warn
from nashsweep.games.noise import has_formulas, meant_payoffs, meant_probabilities
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.tree_nodes import (
    CHANCE,
    END,
    NO_PAYOFFS,
    InformationSet,
    Payoffs,
    TreeNode,
    TreeNodes,
)
from nashsweep.messages import Message
from nashsweep.numerals.formula import Formula, formula_text, quotient_of
from nashsweep.numerals.limits import MAX_CHANCE_DIGITS, check_nodes
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.multi_formula import MultiFormula, together
from nashsweep.numerals.rounded import precision_of
from nashsweep.numerals.text import excerpt, readable_text

_ROUNDING = Fraction(1, 10**4)  # of each probability, where they are written as decimals


class _Set(NamedTuple):
    """An information set, as the file describes it."""

    where: int  # among its player's
    position: int
    label: str
    name: str
    moves: Sequence[str]


class TreeBuilder:
    """Each call of `decision`, `chance` or `end` adds the next node.

    A `position` is whatever the reader needs to name a place in its file, which `place` does.
    """

    def __init__(self, place: Callable[[int], str], assume: Callable[[str], None] = warn) -> None:
        self._place, self._assume = place, assume
        self._waiting = [(-1, 0, Fraction(1))]  # each with its parent, move and probability
        self._sets: list[dict[Hashable, _Set]] = [{}, {}]
        self._draws: list[InformationSet] = []
        self._nodes: list[TreeNode] = []
        self._scaled = False
        # The most that noise moved a probability, and a bound on the sum for all plays.
        self._moved = self._drift = Fraction()

    @property
    def missing(self) -> int:
        """The number of moves so far that lead to no node yet."""
        return len(self._waiting)

    def end(self, payoffs: Payoffs) -> None:
        """Most nodes are ends, so this saves the calls of `_add` and of a tuple's constructor."""
        parent, move, chance = self._waiting.pop()
        self._nodes.append(tuple.__new__(TreeNode, (parent, move, END, 0, payoffs, chance)))

    def chance(
        self,
        position: int,
        moves: Sequence[str],
        probabilities: Sequence[Fraction],
        decimals: bool,
        payoffs: Payoffs,
        moved: Fraction = Fraction(),
    ) -> None:
        """Probabilities that were written with `decimals` may be rounded.

        If their noise is out already, `moved` says how far one moved.
        """
        probabilities, noise = meant_probabilities(probabilities)
        if moved := moved or noise:
            self._moved = max(self._moved, moved)
            self._drift += 4 * moved * len(probabilities)  # scaling may move each as far again
        shares = self._normalised(position, probabilities, decimals)
        index, chance = self._add(CHANCE, len(self._draws), payoffs, len(shares))
        self._draws.append(InformationSet("", tuple(distinct(moves)), tuple(shares)))
        for move in reversed(range(len(shares))):
            probability = _product(chance, shares[move])
            if _bits(probability) * 0.301 > MAX_CHANCE_DIGITS:
                cause = f"a path's probability is past the limit of {MAX_CHANCE_DIGITS:,} digits"
                raise self._error(position, cause)
            self._waiting.append((index, move, probability))

    def decision(
        self,
        position: int,
        player: int,
        label: str | None,
        name: str,
        moves: Sequence[str],
        payoffs: Payoffs,
        shown: str | None = None,
    ) -> None:
        """A player's nodes with one label form an information set. One with no label is alone.

        A set without a name is called by its label, unless that is `shown` otherwise.
        """
        key = len(self._sets[player]) if label is None else label
        where = self._information_set(position, player, key, shown or label or "", name, moves)
        index, chance = self._add(player, where, payoffs, len(moves))
        self._waiting += [(index, move, chance) for move in range(len(moves) - 1, -1, -1)]

    def _add(self, player: int, where: int, payoffs: Payoffs, moves: int) -> tuple[int, Fraction]:
        parent, move, chance = self._waiting.pop()
        self._nodes.append(TreeNode(parent, move, player, where, payoffs, chance))
        check_nodes(len(self._nodes) + len(self._waiting) + moves)
        return len(self._nodes) - 1, chance

    def _error(self, position: int, cause: str, code: str = "probabilities") -> InputError:
        return InputError(cause, code=code, place=self._place(position))

    def _information_set(
        self, position: int, player: int, key: Hashable, label: str, name: str, moves: Sequence[str]
    ) -> int:
        sets = self._sets[player]
        known = sets.get(key) or sets.setdefault(key, _Set(len(sets), position, label, name, moves))
        if known.moves is not moves and known.moves != moves:
            cause = f"had other moves at {self._place(known.position)}"
        elif name and known.name and name != known.name:
            cause = (
                f"is named {excerpt(name)} here, but {excerpt(known.name)} at "
                f"{self._place(known.position)}; give it one name, or give each set its own number"
            )
        else:
            if name and not known.name:
                sets[key] = known._replace(position=position, name=name)
            return known.where
        shown = known.label if known.label.isdecimal() else excerpt(known.label)
        raise self._error(
            position, f"information set {shown} of player {player + 1} {cause}", "information-set"
        )

    def _normalised(
        self, position: int, probabilities: Sequence[Fraction], decimals: bool
    ) -> list[Fraction]:
        if any(isinstance(p, Formula) for p in probabilities):
            return self._formulas(position, probabilities)
        common = RationalMatrix.of([p.as_integer_ratio() for p in probabilities], (-1,))
        total = Fraction(sum(common.numerators.tolist()), common.denominator)
        if min(probabilities) < 0:
            raise self._error(position, "chance has a negative probability here")
        if abs(total - 1) > min(_ROUNDING * len(probabilities), Fraction(1, 100)) * decimals:
            cause = (
                f"chance's probabilities sum to {readable_text(total)}; write fractions such as 1/3"
            )
            raise self._error(position, cause)
        if total != 1 and not self._scaled:
            self._scaled = True
            text = (
                f"Chance's rounded probabilities were scaled to sum to 1, first at "
                f"{self._place(position)}. Fractions such as 1/3 avoid this."
            )
            self._assume(Message(text, code="scaled"))
        return [p / total for p in probabilities]

    def _formulas(self, position: int, probabilities: Sequence[Any]) -> list[Any]:
        """Their signs depend on the range, and are checked with it."""
        if any(not isinstance(p, Formula) and p < 0 for p in probabilities):
            raise self._error(position, "chance has a negative probability here")
        if (total := sum(probabilities, Fraction())) != 1:
            cause = f"chance's probabilities sum to {formula_text(total)}, not to 1"
            raise self._error(position, cause)
        return list(probabilities)

    def tree(self, title: str, players: Sequence[str]) -> TreeNodes:
        both, told_apart = [], cache(lambda moves: tuple(distinct(moves)))
        for sets in self._sets:
            names = distinct([each.name or each.label for each in sets.values()])
            moves = (told_apart(tuple(each.moves)) for each in sets.values())
            both.append(list(map(InformationSet, names, moves)))
        named = tuple(name or f"Player {number}" for number, name in enumerate(players, 1))
        noise = self._take_out_noise()
        return TreeNodes(title, named, [*both, self._draws], self._nodes, noise)

    def _take_out_noise(self) -> Perturbation | None:
        nodes = self._nodes
        # Equal payoffs are mostly one object.
        paid = {id(node.payoffs): node.payoffs for node in nodes if node.payoffs is not NO_PAYOFFS}
        if not (self._moved or any(precision_of(p) for pair in paid.values() for p in pair)):
            return None
        given = [pair[0] for pair in paid.values()], [pair[1] for pair in paid.values()]
        first, second, moved = meant_payoffs(*given)
        meant = dict(zip(paid, zip(first, second, strict=True), strict=True))
        nodes[:] = (n._replace(payoffs=meant.get(id(n.payoffs), NO_PAYOFFS)) for n in nodes)
        if not (moved or self._moved):
            return None
        if has_formulas(payoffs := (*first, *second)):
            return Perturbation(max(moved, self._moved), None)
        on_a_path = 1 + sum(n.player != END and n.payoffs is not NO_PAYOFFS for n in nodes)
        error = moved + self._drift * (max(map(abs, payoffs), default=0) + moved)
        return Perturbation(max(moved, self._moved), 4 * on_a_path * error)


def _product(one: Any, other: Any) -> Any:
    return mul(*together([one, other])) if isinstance(one, Formula) else one * other


def _bits(probability: Fraction | Formula) -> int:
    if isinstance(probability, MultiFormula):
        return sum(c.bit_length() for each in quotient_of(probability) for c in each.coeffs()) // 2
    if isinstance(probability, Formula):
        return sum(len(each) * int(each.height_bits()) for each in quotient_of(probability)) // 2
    return probability.denominator.bit_length()


def distinct(names: Sequence[str]) -> list[str]:
    """Blank names become their numbers, and repeated ones get them."""
    uses = Counter(names)
    named = [
        name if name and uses[name] == 1 else f"{name} #{k}" if name else str(k)
        for k, name in enumerate(names, 1)
    ]
    return named if len(set(named)) == len(named) else [f"{n} #{k}" for k, n in enumerate(names, 1)]
