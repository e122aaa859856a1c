"""The search for a sequential equilibrium: each move is out or tight, on the path and off it.

It chooses only for a move that one player's levels play, and the other's make worse than the best.
Where there is none, the levels are a sequential equilibrium. Where a player has no levels, the
facts that are to blame become a nogood.
"""

from collections.abc import Iterator, Sequence

from nashsweep.engines.sequential.learning import Learner, Verdict
from nashsweep.engines.sequential.levels import EMPTY, Demands, Fixed, Levels, Side, Stuck
from nashsweep.engines.sequential.plans import Plans, border, nash_subset
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.sparse import Form
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.timing import CheckTime

_FACT, _ZERO, _POSITIVE = range(3)


class Search:
    """Each variable of a side has three literals: its fact, and zero or positive at level 0."""

    def __init__(
        self, form: SequenceForm, fixed: Fixed | None = None, is_nash: bool = False
    ) -> None:
        """Only equilibria with the `fixed` mixes count, and with the form's given moves.

        For Nash equilibria the first level is enough.
        """
        self.form, self.sides = form, [Side(form, player, fixed or {}) for player in (0, 1)]
        self._size = size = self.sides[0].size
        self.learner, self._known = Learner(), 0
        self._forms: dict[int, tuple[int, int, Form]] = {}  # by literal: player, gate and form
        self.listed: list[int] = []  # the nogoods that no judge would find
        self._tight, self.all = 0, (1 << size) - 1
        for player, side in enumerate(self.sides):
            if is_nash:
                side.without_trembles()
            outs, tights = self._start(player) + 1, self._start(1 - player) + size - side.own.size
            for i in range(side.own.size):
                self.learner.oppose(outs + i, tights + i)
            for v in range(size):
                self.learner.oppose(*(self._start(player, kind) + v for kind in (_ZERO, _POSITIVE)))
            for where, (_, moves) in enumerate(side.own.equations):
                self.learner.forbid(mask_of(outs + i for i in moves))
                for i, share in zip(moves, (fixed or {}).get((player, where), ()), strict=False):
                    self._known |= 1 << (tights if share else outs) + i
            # In a Nash equilibrium a barred move may be the only best one, where it gets no weight.
            self._known |= (self.zero if is_nash else self.facts)(player, side.barred)
            self._tight |= (1 << side.own.size) - 1 << tights

    def _start(self, player: int, kind: int = _FACT) -> int:
        return (3 * player + kind) * self._size

    def facts(self, player: int, variables: int) -> int:
        return variables << self._start(player)

    def zero(self, player: int, variables: int) -> int:
        return variables << self._start(player, _ZERO)

    def positive(self, player: int, variables: int) -> int:
        return variables << self._start(player, _POSITIVE)

    def demand(self, player: int, form: Form, gate: int = EMPTY) -> int:
        """A literal: the form is positive at the first level that has a sequence of the gate.

        The next literal is its opposite. Those that hold together must have one gate.
        """
        literal = 6 * self._size + 2 * len(self._forms)
        self.learner.oppose(literal, literal + 1)
        self._forms[literal] = player, gate, form
        return 1 << literal

    def exclude(self, nogood: int) -> None:
        """Of variables that are zero, and the opposites of demands."""
        self.learner.forbid(nogood)
        self.listed.append(nogood)

    def busiest(self, besides: int) -> int | None:
        """The literal of a tight move on which it is best to split."""
        taken = besides | self._known
        taken |= mask_of(self.learner.opposite[each] for each in members(taken))
        return self.learner.busiest(self._tight & ~taken) if self._tight & ~taken else None

    def solve(self, assumed: int, check_time: CheckTime) -> Sequence[Levels] | None:
        """Each player's levels in a sequential equilibrium, if there is one."""
        found = list[Levels]()

        def judge(holding: int) -> Verdict:
            found.clear()
            for player in (0, 1):
                if isinstance(levels := self._levels(player, holding, check_time), int):
                    return Verdict(levels & ~self._known)
                found.append(levels)
            return Verdict(None, self._choices(found, holding))

        return found if self.learner.solve(assumed | self._known, judge, check_time) else None

    def _levels(self, player: int, holding: int, check_time: CheckTime) -> Levels | int:
        """Or a nogood."""
        facts, zero, positive = (holding >> self._start(player, k) & self.all for k in range(3))
        asked = [6 * self._size + each for each in members(holding >> 6 * self._size)]
        asked = [each for each in asked if each in self._forms and self._forms[each][0] == player]
        gate = self._forms[asked[0]][1] if asked else EMPTY
        demands = Demands(zero, positive, [self._forms[each][2] for each in asked], gate)
        found = self.sides[player].levels(facts, demands, check_time)
        if not isinstance(found, Stuck):
            return found
        return (
            self.facts(player, found.facts)
            | self.zero(player, found.zero)
            | self.positive(player, found.positive)
            | mask_of(asked[k] for k in found.forms)
        )

    def _choices(self, found: Sequence[Levels], holding: int) -> int:
        played = self.tight_regrets([levels.used for levels in found])
        if both := sum(self.facts(p, played[p] & found[p].used) for p in (0, 1)):
            return both
        shown = sum(self.zero(player, found[player].first & self.all) for player in (0, 1))
        for nogood in self.listed:
            others = mask_of(map(self.learner.opposite.__getitem__, members(nogood & ~holding)))
            if not (nogood & shown or others & holding):
                return others
        return 0

    def tight_regrets(self, played: Sequence[int]) -> list[int]:
        """For each side, the regrets of the sequences that the opponent plays."""
        pairs = zip(self.sides, self.sides[::-1], played[::-1], strict=True)
        return [(mask & other.sequences) >> 1 << side.regrets for side, other, mask in pairs]

    def played(self, found: Sequence[Levels]) -> list[int]:
        return list(map(Side.played, self.sides, found))

    def nash_subsets(self, assumed: int, check_time: CheckTime) -> Iterator[list[Plans]]:
        """Maximal ones, until they and those that are `listed` hold all that `solve` can find."""
        while found := self.solve(assumed, check_time):
            xs, ys = nash_subset(self.sides, [levels.first for levels in found], check_time)
            zeros = mask_of(border(xs, ys)), mask_of(border(ys, xs))
            self.exclude(sum(map(self.zero, (0, 1), zeros)))
            yield [xs, ys]

    def completed(self, played: Sequence[int]) -> list[int]:
        """Each side's facts, if just these sequences are tight and all others are out."""
        each = zip(self.sides, played, self.tight_regrets(played), strict=True)
        return [side.sequences & ~(mask | EMPTY) | tight for side, mask, tight in each]
