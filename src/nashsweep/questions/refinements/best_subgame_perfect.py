"""The best subgame perfect equilibrium, without listing them all.

What a later subgame can pay is a union of boxes, one for each of its Nash subsets. With the one box
around them in its place, the tree is small, and its best equilibrium is a bound. If that takes its
payoffs from true boxes it is feasible; if not, a subgame's boxes are split into two groups.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from nashsweep.answers.strategy_sets import hull
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.tree_nodes import CHANCE, NO_PAYOFFS, Payoffs, minus, plus
from nashsweep.numerals.signed import seems_positive
from nashsweep.questions.refinements.reduced_tree import Box, Profile, ReducedTree
from nashsweep.questions.refinements.subgames import Subgames


class _Option(NamedTuple):
    """A Nash subset of a later subgame."""

    box: Box
    worth: Fraction  # its best
    reduced: ReducedTree
    ends: Sequence[Sequence[Mixture]]  # for each payoff, the opponent's plans that bound it

    def holds(self, payoffs: Payoffs) -> bool:
        """With a symbol, the equilibrium that results is tested."""
        each = zip(payoffs, self.box, strict=True)
        return not any(
            seems_positive(low - p) or seems_positive(p - high) for p, (low, high) in each
        )

    def profile(self, payoffs: Payoffs) -> Profile:
        y, x = (
            own.between(plans[0], plans[1], (p - low) / (high - low or 1))
            for own, plans, p, (low, high) in zip(
                self.reduced.form.constraints[::-1], self.ends, payoffs, self.box, strict=True
            )
        )
        return self.reduced.profile((x, y))


Options = Mapping[int, Sequence[_Option]]  # by the start of each subgame


class BestSubgamePerfect:
    def __init__(self, subgames: Subgames, weights: Payoffs) -> None:
        self._subgames, self._weights, self._check_time = subgames, weights, subgames.check_time
        self._before: dict[int, Payoffs] = {
            -1: NO_PAYOFFS
        }  # what is paid up to each node, and there
        self._options: dict[int, Sequence[_Option]] = {}
        nodes, steered = subgames.tree.nodes, {-1: False}
        for index in subgames.tops[0]:
            node, later = nodes[index], subgames.solved.get(index)
            self._before[index] = plus(self._before[node.parent], node.payoffs)
            steered[index] = steered[node.parent] or node.player < CHANCE
            if later and node.chance and not later.has_one_payoff:
                options = sorted(self._options_at(index), key=lambda option: -option.worth)
                self._options[index] = options if steered[node.parent] else options[:1]

    def _worth(self, payoffs: Sequence[Fraction]) -> Fraction:
        return self._weights[0] * payoffs[0] + self._weights[1] * payoffs[1]

    def _options_at(self, index: int) -> Iterator[_Option]:
        subgames, seen = self._subgames, set()
        reduced, leaves = subgames.searched(first := subgames.solved[index].root)
        offset, unit = (
            minus(subgames.lowest(index), subgames.lowest(first)),
            reduced.form.denominator,
        )
        for leaf in leaves:
            ends = [
                [face.extreme_earnings(sign, self._check_time) for sign in (-1, 1)]
                for face in leaf.faces[::-1]
            ]
            box: Any = tuple(
                tuple(payoff / unit + shift for _, payoff in each)
                for each, shift in zip(ends, offset, strict=True)
            )
            if box not in seen:
                seen.add(box)
                corner = [span[w > 0] for span, w in zip(box, self._weights, strict=True)]
                plans = [[plan for plan, _ in each] for each in ends]
                yield _Option(box, self._worth(corner), reduced, plans)

    def improving(self) -> Iterator[Profile]:
        """Each is better than the one before, and the last is the best."""
        reached: Fraction | None = None
        order = count(0, -1)  # of equal bounds the latest goes first, to reach a feasible one soon
        waiting: list[tuple[Any, int, Options]] = [(-float("inf"), next(order), self._options)]
        while waiting and (reached is None or -waiting[0][0] > reached):
            _, _, options = heappop(waiting)
            boxes: Any = {
                index: tuple(map(hull, zip(*(each.box for each in own), strict=True)))
                for index, own in options.items()
            }
            relaxed, doubts = ReducedTree(self._subgames, 0, False, boxes), []
            for leaf in self._subgames.solve(relaxed.form):
                worth, pair = leaf.best(self._weights[::-1], self._check_time)
                worth, picked = worth / relaxed.form.denominator, relaxed.picked(pair)
                fits = {
                    index: next((each for each in options[index] if each.holds(payoffs)), None)
                    for index, payoffs in picked.items()
                }
                if missed := [index for index, option in fits.items() if not option]:
                    widest = max(missed, key=lambda index: len(options[index]))
                    doubts.append((min(worth, self._cap(relaxed, leaf, options)), widest))
                elif reached is None or worth > reached:
                    reached = worth
                    later = {i: option.profile(picked[i]) for i, option in fits.items() if option}
                    yield relaxed.profile(pair, later)
            if doubts:
                bound, index = max(doubts)
                for half in _halves(options[index], boxes[index]):
                    heappush(waiting, (-bound, next(order), {**options, index: half}))

    def _cap(self, relaxed: ReducedTree, leaf: Leaf, options: Options) -> Fraction:
        """An expectation is at most the best that is reached."""
        subgames = self._subgames
        return max(
            self._worth(self._before[subgames.tree.nodes[index].parent])
            + (
                max(option.worth for option in options[index])
                if index in options
                else self._worth(subgames.lowest(index))
            )
            for index in relaxed.ends_reached(leaf.pair)
        )


def _halves(options: Sequence[_Option], around: Box) -> list[Sequence[_Option]]:
    """Across the longer side. The half with the best option is last."""
    player = int(around[1][1] - around[1][0] > around[0][1] - around[0][0])
    ordered = sorted(options, key=lambda option: sum(option.box[player]))
    halves: list[Sequence[_Option]] = [ordered[: len(ordered) // 2], ordered[len(ordered) // 2 :]]
    return sorted(halves, key=lambda half: max(option.worth for option in half))
