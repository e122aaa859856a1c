"""A game tree from its nodes in prefix order, whatever the format. One stack, and no recursion."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import NamedTuple

from nashsweep.errors import InputError, warn
from nashsweep.model.tree import Decision, InformationSet, Plans, Tree
from nashsweep.numerals.limits import MAX_CHANCE_DIGITS
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import excerpt, readable_text
from nashsweep.structure.strategic_form import Ending, distinct

_ROUNDING = Fraction(1, 10**4)  # of each probability, where they are written as decimals

Payoffs = tuple[Fraction, Fraction]
NO_PAYOFFS = Fraction(0), Fraction(0)


class _Path(NamedTuple):
    sequences: tuple[int, int] = (0, 0)
    probability: Fraction = Fraction(1)
    above: int = 0  # the nearest node above that has payoffs, in the list of those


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

    def __init__(self, place: Callable[[int], str]) -> None:
        self._place = place
        self._waiting = [_Path()]
        self._sets: list[dict[Hashable, _Set]] = [{}, {}]
        self._decisions: list[dict[tuple[int, int], Decision]] = [{}, {}]
        self._sequences = [1, 1]
        self._approaches = [defaultdict[int, set[int]](set) for _ in range(2)]
        self._paid = [(0, NO_PAYOFFS)]  # each node with payoffs, after the one above it
        self._ends: list[_Path] = []
        self._scaled = False

    @property
    def missing(self) -> int:
        """The number of moves so far that lead to no node yet."""
        return len(self._waiting)

    def end(self, payoffs: Payoffs) -> None:
        self._ends.append(self._next_path(payoffs))

    def chance(
        self, position: int, probabilities: Sequence[Fraction], decimals: bool, payoffs: Payoffs
    ) -> None:
        """Probabilities that were written with `decimals` may be rounded."""
        path = self._next_path(payoffs)
        for share in reversed(self._normalised(position, probabilities, decimals)):
            probability = path.probability * share
            if probability.denominator.bit_length() * 0.301 > MAX_CHANCE_DIGITS:
                cause = f"a path's probability is past the limit of {MAX_CHANCE_DIGITS:,} digits"
                raise self._error(position, cause)
            self._waiting.append(path._replace(probability=probability))

    def decision(
        self,
        position: int,
        player: int,
        label: str | None,
        name: str,
        moves: Sequence[str],
        payoffs: Payoffs,
    ) -> None:
        """A player's nodes with one label form an information set. One with no label is alone."""
        where = self._information_set(position, player, label, name, moves)
        path = self._next_path(payoffs)
        own, other = path.sequences[player], path.sequences[1 - player]
        if path.probability:
            self._approaches[player][where].add(other)
        new = Decision(where, own, self._sequences[player])
        decision = self._decisions[player].setdefault((where, own), new)
        self._sequences[player] += len(moves) * (decision is new)
        self._waiting += (
            path._replace(sequences=(other, sequence) if player else (sequence, other))
            for sequence in reversed(range(decision.first, decision.first + len(moves)))
        )

    def _error(self, position: int, cause: str) -> InputError:
        return InputError(f"{self._place(position)}: {cause}")

    def _next_path(self, payoffs: Payoffs) -> _Path:
        path = self._waiting.pop()
        if not any(payoffs):
            return path
        self._paid.append((path.above, payoffs))
        return path._replace(above=len(self._paid) - 1)

    def _information_set(
        self, position: int, player: int, label: str | None, name: str, moves: Sequence[str]
    ) -> int:
        sets = self._sets[player]
        key = len(sets) if label is None else label
        known = sets.setdefault(key, _Set(len(sets), position, label or "", name, moves))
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
        raise self._error(position, f"information set {shown} of player {player + 1} {cause}")

    def _normalised(
        self, position: int, probabilities: Sequence[Fraction], decimals: bool
    ) -> list[Fraction]:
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
            warn(
                f"Chance's rounded probabilities were scaled to sum to 1, first at "
                f"{self._place(position)}. Fractions such as 1/3 avoid this."
            )
        return [p / total for p in probabilities]

    def tree(self) -> Tree:
        """Without the players' strategies, which may be too many to list."""
        players = []
        for sets, decisions in zip(self._sets, self._decisions, strict=True):
            names = distinct([each.name or each.label for each in sets.values()])
            moves = (tuple(distinct(each.moves)) for each in sets.values())
            players.append(Plans(list(map(InformationSet, names, moves)), list(decisions.values())))
        approaches = [
            [found[where] for where in range(len(plans.sets))]
            for found, plans in zip(self._approaches, players, strict=True)
        ]
        return Tree(players, approaches)

    def endings(self) -> tuple[list[Ending], int]:
        """With their denominator. The payoffs along a path add up."""
        terms = [p.as_integer_ratio() for _, pair in self._paid for p in pair]
        payoffs = RationalMatrix.of(terms, (-1, 2))
        sums = payoffs.numerators.tolist()
        for own, (above, _) in zip(sums, self._paid, strict=True):
            own[:] = own[0] + sums[above][0], own[1] + sums[above][1]
        chances = RationalMatrix.of(
            [end.probability.as_integer_ratio() for end in self._ends], (-1,)
        )
        return [
            Ending(end.sequences, (chance * sums[end.above][0], chance * sums[end.above][1]))
            for end, chance in zip(self._ends, chances.numerators.tolist(), strict=True)
        ], payoffs.denominator * chances.denominator
