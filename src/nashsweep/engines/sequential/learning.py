"""A search over yes-or-no choices that learns from each dead end, as solvers for SAT do.

Each choice is a pair of opposite *literals*. Sets of literals are masks, and a *nogood* is a set
that cannot all hold. A judge tells if the literals so far can, and where to choose next.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from nashsweep.exact.masks import members
from nashsweep.timing import CheckTime

_GROWTH = 1.05  # of the weight of each dead end over that of the one before
_RESTART = 100  # dead ends


class Verdict(NamedTuple):
    """With neither of these, the search has found what it wants."""

    nogood: int | None = None
    choices: int = 0  # open literals, each of which is to be tried first unless its opposite was


class Learner:
    def __init__(self) -> None:
        self.opposite, self.dead_ends = dict[int, int](), 0
        self._nogoods, self._units = defaultdict[int, list[int]](list), 0
        self._activity, self._weight = defaultdict[int, float](float), 1.0
        self._holding = self._earlier = 0
        self._trail: list[tuple[int, int]] = []  # each literal, with those that imply it
        self._starts: list[tuple[int, int]] = []  # before each choice: what held, and how many
        self._is_hopeless = False

    def oppose(self, one: int, other: int) -> None:
        self.opposite[one], self.opposite[other] = other, one

    def forbid(self, nogood: int) -> None:
        self._is_hopeless |= not nogood
        for literal in members(nogood):
            self._nogoods[literal].append(nogood)
            if nogood == 1 << literal:
                self._units |= 1 << self.opposite[literal]

    def busiest(self, literals: int) -> int:
        """The one that was in most of the recent dead ends, or else the first."""
        return max(members(literals), key=self._activity.__getitem__)

    def solve(self, assumed: int, judge: Callable[[int], Verdict], check_time: CheckTime) -> bool:
        """Whether the judge accepted some literals that include these."""
        self._holding, self._trail, self._starts = 0, [], []
        literals = list(members(assumed | self._units))
        if self._is_hopeless or any(
            (assumed | self._units) >> self.opposite[each] & 1 for each in literals
        ):
            return False
        nogood = self._set([(each, 0) for each in literals], check_time)
        while True:
            if nogood is None:
                nogood, choices = judge(self._holding)
                if nogood is None and not choices:
                    return True
                if nogood is None:
                    nogood = self._choose(choices, check_time)
                    continue
                self.forbid(nogood)
            while self._starts and not nogood & ~self._starts[-1][0]:
                self._undo()
            if not self._starts:
                return False
            nogood = self._learn(nogood, check_time)

    def _choose(self, choices: int, check_time: CheckTime) -> int | None:
        literal = self.busiest(choices)
        if self._earlier >> self.opposite[literal] & 1:
            literal = self.opposite[literal]
        self._starts.append((self._holding, len(self._trail)))
        return self._set([(literal, 0)], check_time)

    def _set(self, literals: list[tuple[int, int]], check_time: CheckTime) -> int | None:
        """With all that follows by the nogoods. Returns one that is broken, if any."""
        trail, opposite, work = self._trail, self.opposite, 0
        place = len(trail)
        for literal, _ in literals:
            self._holding |= 1 << literal
        trail += literals
        holding, broken = self._holding, None
        while place < len(trail) and broken is None:
            nogoods, place = self._nogoods[trail[place][0]], place + 1
            work += 2 + len(nogoods) // 8
            others = ~holding
            for nogood in nogoods:
                if (rest := nogood & others).bit_count() > 1:
                    continue
                if not rest:
                    broken = nogood
                    break
                if not holding >> (implied := opposite[rest.bit_length() - 1]) & 1:
                    others = ~(holding := holding | 1 << implied)
                    trail.append((implied, nogood ^ rest))
        self._holding = holding
        check_time(work)
        return broken

    def _undo(self) -> None:
        self._holding, count = self._starts.pop()
        for literal, _ in self._trail[count:]:
            self._earlier = (self._earlier | 1 << literal) & ~(1 << self.opposite[literal])
        del self._trail[count:]

    def _learn(self, nogood: int, check_time: CheckTime) -> int | None:
        """Trace it back to one literal since the last choice, and go on with its opposite."""
        recent, met, first = ~self._starts[-1][0], nogood, nogood
        for literal, reasons in reversed(self._trail):
            if nogood >> literal & 1:
                if nogood & recent == 1 << literal:
                    break
                nogood, met = nogood ^ 1 << literal | reasons, met | reasons
        for each, reasons in self._trail:
            if reasons and each != literal and nogood & reasons == reasons:
                nogood &= ~(1 << each)
        self._note(met & ~self._starts[0][0])
        if nogood != first:
            self.forbid(nogood)
        rest = nogood ^ 1 << literal
        while self._starts and not rest & ~self._starts[-1][0]:
            self._undo()
        if self._starts and self.dead_ends % _RESTART == 0:
            while self._starts:
                self._undo()
            return None
        return self._set([(self.opposite[literal], rest)], check_time)

    def _note(self, literals: int) -> None:
        self.dead_ends, self._weight = self.dead_ends + 1, self._weight * _GROWTH
        for literal in members(literals):
            self._activity[literal] += self._weight
            self._activity[self.opposite[literal]] += self._weight
        if self._weight > 1e100:
            self._activity.update({each: value / 1e100 for each, value in self._activity.items()})
            self._weight /= 1e100
