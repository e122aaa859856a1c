"""Whether a behaviour with some beliefs is sequential, or weak perfect Bayesian, and why not."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from nashsweep.answers.play import Place, Places
from nashsweep.engines.sequential.completion import orders, played_in
from nashsweep.engines.sequential.levels import Demands, Side, Stuck
from nashsweep.exact.cone import Cone, Ray
from nashsweep.exact.constraints import Constraints
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.numbers import from_flint, to_flint
from nashsweep.exact.sparse import Form, added
from nashsweep.games.tree_nodes import CHANCE
from nashsweep.games.trembles import Mixes, Order, Trembles
from nashsweep.questions.refinements.given_beliefs import Beliefs
from nashsweep.timing import CheckTime

WEAK_KINDS = "bayes", "gain", "no belief"


class Flaw(NamedTuple):
    """Why a behaviour and its beliefs are no sequential equilibrium.

    The `kind` is "bayes" if the belief breaks Bayes' rule on the path, "gain" if other moves earn
    more under the belief, and "no belief" if they do under any. Those three also rule out a weak
    perfect Bayesian equilibrium. It is "inconsistent" if no trembles give the beliefs, and
    "unsupported" if no beliefs that they give make the moves best.
    """

    kind: str
    player: int
    information_set: str
    moves: dict[str, tuple[str, ...]]  # by information set: that gain, or that cannot all be best
    gain: Fraction | None = None
    belief: dict[str, Fraction] | None = None  # by Bayes' rule, or under which the moves gain
    others: tuple[str, ...] = ()  # the further sets whose given beliefs are to blame


class Assessment:
    def __init__(self, places: Places, mixes: Mixes, beliefs: Beliefs) -> None:
        """Sets that chance rules out have no conditions."""
        self._places, self._form, self._mixes = places, places.form, mixes
        self._beliefs = {place: belief for place, belief in beliefs.items() if place.approaches}

    def trembles(self, check_time: CheckTime, says_why: bool = True) -> Trembles | Flaw | None:
        """That give the beliefs, and others where none is given, under which all play is best."""
        found = dict[tuple[int, int], Sequence[Order]]()
        for player in (0, 1):
            equations = list(self._equations(1 - player))
            side = Side(self._form, player, self._mixes, equations)
            tight = played_in(self._form, 1 - player, self._mixes) >> 1 << side.regrets
            levels = side.levels(tight | sum(side.equations), Demands(), check_time, are_few=True)
            if isinstance(levels, Stuck):
                if not says_why:
                    return None
                weak = next(self._weak_flaws(check_time), None)
                return weak or self._blamed(1 - player, side, equations, tight, check_time)
            found |= orders(self._form, player, side, levels)
        return found

    def _equations(self, player: int) -> Iterator[tuple[int, Form]]:
        for place, belief in self._beliefs.items():
            nodes = zip(place.nodes.values(), belief, strict=True) if place.player == player else ()
            for reach, share in list(nodes)[1:]:
                yield place.where, added(reach, place.reach, -share)

    def _blamed(
        self,
        player: int,
        side: Side,
        equations: Sequence[tuple[int, Form]],
        tight: int,
        check_time: CheckTime,
    ) -> Flaw:
        """As few moves and beliefs as cannot go together, and if possible beliefs alone."""
        facts, own = tight | sum(side.equations), self._places.of(player)
        for fact in [tight, *(1 << v for v in members(tight)), *side.equations]:
            rest = facts & ~fact
            if rest != facts and isinstance(s := side.levels(rest, Demands(), check_time), Stuck):
                facts = s.facts
        pairs = zip(equations, side.equations, strict=True)
        believed = [own[k].name for k in sorted({k for (k, _), mask in pairs if mask & facts})]
        moves = self._named(player, members((facts & tight) >> side.regrets))
        if moves:
            return Flaw("unsupported", player, next(iter(moves)), moves, others=tuple(believed))
        return Flaw("inconsistent", player, believed[0], {}, others=tuple(believed[1:]))

    def _named(self, player: int, moves: Sequence[int]) -> dict[str, tuple[str, ...]]:
        named = dict[str, tuple[str, ...]]()
        for place, i in ((self._places.by_move[player, i], i) for i in moves):
            move = place.moves[i - place.equation.moves.start]
            named[place.name] = *named.get(place.name, ()), move
        return named

    def _weak_flaws(self, check_time: CheckTime) -> Iterator[Flaw]:
        """Beliefs first, and then choices from the last up, so that a flaw is a simple one."""
        plans = list(
            map(Constraints.weights, self._form.constraints, self._form.plans(self._mixes))
        )
        beliefs = dict(self._beliefs)
        for place in self._places.all:
            other = plans[1 - place.player]
            reach = [sum(p * other.get(i, 0) for i, p in r.items()) for r in place.nodes.values()]
            if place.equation.before in plans[place.player] and (total := sum(reach)):
                right = tuple(Fraction(each, total) for each in reach)
                if tuple(beliefs.setdefault(place, right)) != right:
                    yield Flaw("bayes", place.player, place.name, {}, None, _shown(place, right))
            elif len(reach) == 1:
                beliefs[place] = [Fraction(1)]
        for place in (place for place in reversed(self._places.all) if place.approaches):
            check_time(20)
            if place not in beliefs:
                yield from self._without_belief(place, check_time)
            elif (found := self._deviation(place, beliefs[place]))[1] > 0:
                moves, shown = self._named(place.player, found[0]), _shown(place, beliefs[place])
                yield Flaw("gain", place.player, place.name, moves, found[1], shown)

    def _without_belief(self, place: Place, check_time: CheckTime) -> Iterator[Flaw]:
        """Each deviation that gains under a belief rules out a half of all beliefs."""
        reach = [sum(each.values()) for each in place.nodes.values()]
        cone, halves, moves = Cone(len(reach)), list[Form](), set[int]()
        total, never = dict.fromkeys(range(len(reach)), fmpq(1)), (not p for p in reach)
        held = mask_of(k for k, is_out in enumerate(never) if is_out)
        while isinstance(ray := cone.meets([total], halves, held, 0, check_time), Ray):
            belief = [from_flint(ray.values.get(k, fmpq(0))) for k in range(len(reach))]
            changes, gain, gains = self._deviation(place, belief)
            if not gain:
                return
            halves.append({k: to_flint(-each) for k, each in enumerate(gains)})
            moves.update(changes)
        yield Flaw("no belief", place.player, place.name, self._named(place.player, sorted(moves)))

    @cached_property
    def _earned(self) -> list[list[dict[int, Fraction]]]:
        """By player and node: what each of the player's moves brings in, from that node on."""
        tree, at = self._form.tree, self._form.sequences.at
        earned = [[dict[int, Fraction]() for _ in tree.nodes] for _ in (0, 1)]
        for index in range(len(tree.nodes) - 1, 0, -1):
            node = tree.nodes[index]
            parent = tree.nodes[node.parent]
            mix = self._mixes.get(parent[2:4]) or tree.sets[CHANCE][parent.where].probabilities
            for player, own in enumerate(earned):
                if share := 1 if parent.player == player else mix[node.move]:
                    later = added(own[index], {at[index][player] - 1: node.payoffs[player]})
                    own[node.parent] = added(own[node.parent], later, share)
        return earned

    def _deviation(
        self, place: Place, belief: Sequence[Fraction]
    ) -> tuple[list[int], Fraction, list[Fraction]]:
        """The moves that change in the best play from here on, and its gain, also at each node."""
        player, sets = place.player, [place]
        for each in sets:
            later = (m for i in each.equation.moves for m in self._places.after[player][i])
            sets += [self._places.by_move[player, moves.start] for moves in later]
        earned = [self._earned[player][i] for i in self._form.members[player][place.where]]
        values: dict[int, Fraction] = {}
        for share, there in zip(belief, earned, strict=True):
            values = added(values, there, share)
        best = dict[Place, int]()
        for each in reversed(sets):
            (before, moves), mix = each.equation, self._mixes[player, each.where]
            best[each] = max(moves, key=lambda i: (values.get(i, 0), mix[i - moves.start]))
            values[before] = values.get(before, 0) + values.get(best[each], Fraction(0))
        start = {place.equation.before: Fraction(1)}
        now, then, changes = dict(start), dict(start), []
        for each in sets:
            (before, moves), mix = each.equation, self._mixes[player, each.where]
            now |= {i: now[before] * share for i, share in zip(moves, mix, strict=True)}
            then |= {i: then[before] * (i == best[each]) for i in moves}
            played = (i for i, share in zip(moves, mix, strict=True) if share)
            if then[before] and any(values.get(i, 0) < values.get(best[each], 0) for i in played):
                changes.append(best[each])
        gains = [sum((c * (then[i] - now[i]) for i, c in e.items()), Fraction(0)) for e in earned]
        return changes, sum(map(Fraction.__mul__, gains, belief), Fraction(0)), gains


def _shown(place: Place, belief: Sequence[Fraction]) -> dict[str, Fraction] | None:
    return dict(zip(place.node_names, belief, strict=True)) if len(belief) > 1 else None
