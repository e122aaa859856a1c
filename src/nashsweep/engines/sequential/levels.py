"""One player's trembles, as levels: the sequences whose weights are of one order in ε.

An opponent's information set takes its belief from the first level that reaches it, so each level
is a point of a cone. The variables are the player's sequences, the opponent's regrets, and at each
of the player's sets a *source* of weight that does not come from the move before. A *fact* holds a
variable at zero: a move that is out, or the regret of a move that is tight. To *place* a sequence
in a level frees the source and the moves after it, and the regrets at the sets that it reaches.

Since placing only frees, any ray serves as the next level, and no order needs to be searched.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from nashsweep.exact.cone import Cone, Obstacle, Ray
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.sparse import Form, added
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.timing import CheckTime

EMPTY = 1  # the mask of the empty sequence, which only the first level has
_KEPT = 12  # rays, and obstacles, that are remembered for each variable

Fixed = Mapping[tuple[int, int], Sequence[Any]]  # some mixes, by player and information set


class Demands(NamedTuple):
    """What is asked of the levels beyond the facts."""

    zero: int = 0  # at the first level
    positive: int = 0  # there
    forms: Sequence[Form] = ()  # positive at the first level that has a sequence of the gate
    gate: int = EMPTY


class Stuck(NamedTuple):
    """These facts and demands alone leave a sequence that cannot be placed."""

    facts: int
    zero: int = 0
    positive: int = 0
    forms: Sequence[int] = ()


class _Step(NamedTuple):
    ray: Ray
    frees: int
    opens: int  # the moves that come next


class _Block(NamedTuple):
    held: int
    ways: int  # the sequences on the way to those that free any of them
    obstacle: Obstacle


class Levels:
    """Those that are placed so far."""

    def __init__(self, side: "Side", facts: int) -> None:
        self.held, self._sequences = facts | side.sources, side.sequences
        self.placed = self.free = self.loose = 0
        self.frontier, self.rounds = EMPTY, list[Sequence[_Step]]()
        self.used = 0  # the moves that are played, and the regrets that are not zero
        self.first = 0  # what is positive at the first level
        self.at_gate = 0, 0  # what was free, and what was loose

    def place(self, steps: Sequence[_Step]) -> None:
        """As one level."""
        free, frontier = self.free, self.frontier
        for ray, frees, opens in steps:
            self.used |= ray.positive & ~self.free
            self.placed |= ray.positive & self._sequences
            free, frontier = free | frees, frontier | opens
        self.first = self.first or self.used
        self.free, self.frontier = free, frontier & ~self.placed
        self.held, self.loose = self.held & ~free, self.placed | free & ~self._sequences
        self.rounds.append(steps)

    def level(self, k: int) -> Ray:
        """Where it is negative or was placed before, it does not count."""
        values, positive = dict[int, Any](), 0
        for ray, _, _ in self.rounds[k]:
            values, positive = added(values, ray.values), positive | ray.positive
        return Ray(values, positive, 0)


class Side:
    """Sequence i + 1 ends with move i. The regret of the opponent's move j is `regrets` + j."""

    def __init__(
        self,
        form: SequenceForm,
        player: int,
        fixed: Fixed,
        equations: Sequence[tuple[int, Form]] = (),
    ) -> None:
        """Each of the `equations` is a fact about the belief at that set of the opponent's."""
        self.own, self.other = form.constraints[player], form.constraints[1 - player]
        self.regrets = self.own.size + 1
        self.size = self.regrets + self.other.size
        self.sequences, self.sources = (1 << self.regrets) - 1, 0
        self._count = self.size + len(self.own.equations) + 2 * len(equations)
        self.numbers, self.earnings = form.numbers, form.earnings[1 - player]
        self.barred = mask_of(form.barred[player]) << 1
        self.cone, self._frees = Cone(self._count, self.numbers), [0] * self.regrets
        self._ways, self._lines = [0] * self._count, [EMPTY] * self.regrets
        self._add_plans({where: mix for (p, where), mix in fixed.items() if p == player})
        approaches = [[i + 1 for i in each] for each in form.approaches[1 - player]]
        self._add_regrets(approaches)
        self.equations: list[int] = []  # each as a fact
        for k, (where, terms) in enumerate(equations):
            above = self._count - 2 * k - 1
            self.cone.add(
                above, {i + 1: self.numbers.of(c) for i, c in terms.items()} | {above - 1: 1}
            )
            self.equations.append(3 << above - 1)
            self._freed_by(approaches[where], (above, above - 1))
        # A sequence that frees nothing may tremble in any way.
        self.matters = mask_of(i for i, frees in enumerate(self._frees) if frees)
        self._rays = defaultdict[int, list[_Step]](list)
        self._blocks = defaultdict[int, list[_Block]](list)
        self._last: tuple[Levels, Demands] | None = None

    def _freed_by(self, sequences: Iterable[int], variables: Sequence[int]) -> None:
        mask, ways = mask_of(variables), 0
        for i in sequences:
            self._frees[i] |= mask
            ways |= self._lines[i]
        for variable in variables:
            self._ways[variable] = ways

    def _add_plans(self, fixed: Mapping[int, Sequence[Any]]) -> None:
        for where, (before, moves) in enumerate(self.own.equations):
            source, (first, *rest) = self.size + where, [i + 1 for i in moves]
            for i in (first, *rest):
                self._lines[i] = self._lines[before + 1] | 1 << i
            self._freed_by([before + 1], [source, first, *rest])
            if where not in fixed:
                self.cone.add(first, {before + 1: 1, source: 1} | dict.fromkeys(rest, -1))
                self.sources |= 1 << source
            for i, share in enumerate(fixed.get(where, ()), first):
                if share:
                    self.cone.add(i, {before + 1: self.numbers.of(share)})
                else:
                    self.sources |= 1 << i

    def _add_regrets(self, approaches: Sequence[Sequence[int]]) -> None:
        """A set's value is that of its first move plus that move's regret."""
        later = defaultdict[int, dict[int, Any]](dict)
        for where, (before, moves) in reversed(list(enumerate(self.other.equations))):
            earned = ({i + 1: c for i, c in self.earnings[j].items() if c} for j in moves)
            first, *rest = (added(e, later.pop(j, {})) for j, e in zip(moves, earned, strict=True))
            regrets = [self.regrets + j for j in moves]
            value = first | {regrets[0]: 1}
            for regret, terms in zip(regrets[1:], rest, strict=True):
                self.cone.add(regret, added(value, terms, -1))
            later[before] = added(later[before], value)
            self._freed_by(approaches[where], regrets)

    def without_trembles(self) -> None:
        """For Nash equilibria. Where the opponent's moves always earn the same, none has regret."""
        self.matters = 0
        for _, moves in reversed(self.other.equations):
            regrets = mask_of(moves) << self.regrets
            rows = (self.cone.rows[self.regrets + j] for j in moves[1:])
            if not any(mask_of(row) & ~(self.sources | regrets) for row in rows):
                self.sources |= regrets

    def plan(self, ray: Ray) -> Mixture:
        moves = members((ray.positive & self.sequences) >> 1)
        return Mixture.of_fractions({i: ray.values[i + 1] for i in moves})

    def played(self, levels: Levels) -> int:
        """From here on they count as a proof."""
        for steps in levels.rounds:
            for step in steps:
                self.cone.rely_on(step.ray)
        return levels.used

    def _step(self, ray: Ray) -> _Step:
        frees = 0
        for i in members(ray.positive & self.matters):
            frees |= self._frees[i]
        return _Step(ray, frees, frees & self.matters)

    def _block(self, obstacle: Obstacle) -> _Block:
        ways = 0
        for variable in members(obstacle.held):
            ways |= self._ways[variable]
        return _Block(obstacle.held, ways, obstacle)

    def raised(self, target: int, held: int, loose: int, check_time: CheckTime) -> _Step | _Block:
        for step in self._rays[target]:
            if _fits(step.ray, held, loose):
                return step
        for block in self._blocks[target]:
            if block.held & held == block.held:
                return block
        found = self.cone.raised(target, held, loose, check_time)
        if isinstance(found, Ray):
            self._rays[target] = [step := self._step(found), *self._rays[target][: _KEPT - 1]]
            return step
        self._blocks[target] = [block := self._block(found), *self._blocks[target][: _KEPT - 1]]
        return block

    def levels(
        self, facts: int, demands: Demands, check_time: CheckTime, are_few: bool = False
    ) -> Levels | Stuck:
        """If they `are_few`, each level places all that it can, which takes longer."""
        last, asked = self._last or (Levels(self, 0), None)
        if asked and not are_few and _serves(last, asked, facts, demands):
            return last
        levels, gate = Levels(self, facts), demands.gate
        if gate == EMPTY:
            if stuck := self._place_first(levels, facts, demands, check_time):
                return stuck
            gate = 0
        for steps in () if are_few else last.rounds:
            for step in steps:
                ray = step.ray
                if ray.positive & levels.frontier and _fits(ray, levels.held | gate, levels.loose):
                    levels.place([step])
        check_time(10 + 2 * len(levels.rounds))
        while levels.frontier or gate:
            blocks = self._place_next(levels, gate, are_few, check_time)
            if blocks is None:
                continue
            if not gate:
                return Stuck(self._blamed(blocks) & facts)
            found = self.cone.meets(demands.forms, (), levels.held, levels.loose, check_time)
            if isinstance(found, Obstacle):
                return self._stuck_at_gate(blocks, found, gate, facts)
            levels.at_gate, gate = (levels.free, levels.loose), 0
            levels.place([self._step(found)])
        self._last = levels, demands
        return levels

    def _place_first(
        self, levels: Levels, facts: int, demands: Demands, check_time: CheckTime
    ) -> Stuck | None:
        """The sum of a ray for each demand. That for the forms outweighs the others."""
        held, steps, wanted = levels.held | demands.zero, [], demands.positive | EMPTY
        zero = demands.zero & ~levels.held
        if demands.forms:
            met = self.cone.meets(demands.forms, (), held, 0, check_time)
            if isinstance(met, Obstacle):
                self.cone.rely_on(met)
                return Stuck(met.held & facts, met.held & zero, 0, met.forms)
            steps.append(self._step(met))
            wanted &= ~met.positive
        while wanted:
            target = (wanted & -wanted).bit_length() - 1
            found = self.raised(target, held, 0, check_time)
            if isinstance(found, _Block):
                self.cone.rely_on(found.obstacle)
                return Stuck(found.held & facts, found.held & zero, 1 << target & ~EMPTY)
            steps.append(found)
            wanted &= ~found.ray.positive
        levels.place(steps)
        return None

    def _place_next(
        self, levels: Levels, gate: int, at_once: bool, check_time: CheckTime
    ) -> dict[int, _Block] | None:
        """If nothing can be placed, what blocks each move of the frontier."""
        blocks, steps, done = {}, [], 0
        check_time(5 * levels.frontier.bit_count())
        for target in members(levels.frontier):
            if done >> target & 1:
                continue
            found = self.raised(target, levels.held | gate, levels.loose, check_time)
            if isinstance(found, _Block):
                blocks[target] = found
                continue
            done |= found.ray.positive
            steps.append(found)
            if not at_once:
                levels.place([steps.pop()])
        if steps:
            levels.place(steps)
        return None if done else blocks

    def _stuck_at_gate(
        self, blocks: Mapping[int, _Block], obstacle: Obstacle, gate: int, facts: int
    ) -> Stuck:
        """The gate counts as one more move of the frontier, which frees its sequences."""
        marker = 1 << self._count
        blocks = {
            i: b._replace(ways=b.ways | marker * bool(b.held & gate)) for i, b in blocks.items()
        } | {self._count: self._block(obstacle)}
        return Stuck(self._blamed(blocks) & facts, forms=obstacle.forms)

    def _blamed(self, blocks: Mapping[int, _Block]) -> int:
        held, moves = _least_closed(blocks, mask_of(blocks))
        for move in members(moves):
            self.cone.rely_on(blocks[move].obstacle)
        return held

    def inner(self, held: int, check_time: CheckTime, proved: int = 0) -> Ray:
        """A first level at which all is positive that can be, or all that is to be `proved` so."""
        held, values, positive = held | self.sources, dict[int, Any](), 0
        for target in members((proved or (1 << self.size) - 1) & ~held):
            if not positive >> target & 1:
                check_time(5)
                found = self.raised(target, held, 0, check_time)
                if proved:
                    self.cone.rely_on(found.ray if isinstance(found, _Step) else found.obstacle)
                if isinstance(found, _Step):
                    values = added(values, found.ray.values)
                    positive |= found.ray.positive
        return Ray(values, positive, 0)


def _fits(ray: Ray, held: int, loose: int) -> bool:
    return not ray.positive & held and ray.negative & loose == ray.negative


def _serves(levels: Levels, asked: Demands, facts: int, demands: Demands) -> bool:
    return (
        not (levels.used & facts or levels.first & demands.zero or demands.positive & ~levels.first)
        and asked[2:] == demands[2:]
    )


def _least_closed(blocks: Mapping[int, _Block], frontier: int) -> tuple[int, int]:
    """What is held in the blocks of some moves, and those. None is freed before one is placed.

    So no levels can place them: the first to place any would still have all of that held.
    """
    least, moves = None, 0
    for start in blocks:
        seen, waiting, held = 0, 1 << start, 0
        while waiting and (least is None or held.bit_count() < least.bit_count()):
            block = blocks[move := waiting.bit_length() - 1]
            seen, held = seen | 1 << move, held | block.held
            waiting = (waiting | block.ways & frontier) & ~seen
        if least is None or held.bit_count() < least.bit_count():
            least, moves = held, seen
    assert least is not None
    return least, moves
