"""The search for the best equilibrium, which drops a node whose payoffs are surely too poor.

The kernel's dictionary estimates each payoff. Only `payoff_bounds` decides that a node is dropped.
"""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from operator import mul

import numpy as np

from nashsweep.engines.paths.lemke_howson import LemkeHowson
from nashsweep.engines.protocol import Found, Piece, Step
from nashsweep.engines.scan import pure_cells
from nashsweep.engines.search.arrays import KernelGame, fits_kernel, kernel_game
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.engines.search.guided import Guided
from nashsweep.engines.search.payoff_bounds import FirstBest, payoff_bound
from nashsweep.engines.search.rules import Findings, Node, Rules, matrix_rules
from nashsweep.exact.arrays import FloatArray, IntArray, integer_array, narrow
from nashsweep.exact.constraints import START
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.polyhedron import Leaf, PlayerPolyhedron
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.kernels import loading
from nashsweep.kernels.state import Stack
from nashsweep.timing import CheckTime, no_limit

Weights = tuple[Fraction, Fraction]

_WORTH_PATHS = 35  # strategies
# Marks the root once its easy equilibrium is out, or a worker would send that again at each step.
_EASY_SENT = {"easy": True}


class BoundedSearch(SearchEngine):
    """It gives an inner point of a leaf that holds a best equilibrium, and of some others."""

    frees_lock = False  # a step depends on what earlier ones have reached
    _reached: Fraction | None = None  # by some equilibrium. It may differ between workers
    _leader: Leaf | None = None  # that holds it, if the search found it

    def __init__(self, rules: Rules, weights: Weights, hurried: bool) -> None:
        super().__init__(rules, whole_sets=True, hurried=hurried)
        self._weights = weights[::-1]  # a side has the opponent's payoffs
        self._signs = [1 if weight > 0 else -1 for weight in self._weights]
        self._extremes = list(map(_extreme_payoff, rules.polyhedra, self._signs))
        self.notes = [*self.notes, "Dropped the nodes whose payoffs were bounded below the best."]

    @abstractmethod
    def _payoff(self, game: KernelGame, node: Node, side: int) -> tuple[FloatArray, int]:
        """The opponent's: a cost for each of the side's variables, and a constant."""

    def _is_too_poor(self, bound: Fraction, goal: Fraction) -> bool:
        return bound < goal

    @cached_property
    def _kernel_game(self) -> KernelGame | None:
        return kernel_game(self.rules, one_unit=True) if fits_kernel(self.rules) else None

    def _guided(self, game: KernelGame, findings: Findings, check_time: CheckTime) -> Guided:
        judged = len(findings.leaves)

        def hopeless(node: Node, stack: Stack) -> bool:
            nonlocal judged
            findings.leaves[judged:] = [
                leaf for leaf in findings.leaves[judged:] if self._may_be_best(leaf, check_time)
            ]
            judged = len(findings.leaves)
            return self._reached is not None and self._falls_short(game, node, stack, self._reached)

        return Guided(self.rules, game, findings, False, check_time, hopeless)

    def _may_be_best(self, leaf: Leaf, check_time: CheckTime) -> bool:
        worth = leaf.best(self._weights, check_time, needs_vertices=False)[0]
        if self._reached is not None and worth < self._reached:
            return False
        self._reached, self._leader = worth, leaf
        return True

    def _falls_short(self, game: KernelGame, node: Node, stack: Stack, goal: Fraction) -> bool:
        estimate, duals = Fraction(0), {}
        for side, (weight, sign) in enumerate(zip(self._weights, self._signs, strict=True)):
            if not weight:
                continue
            payoff = Fraction(self._extremes[side])
            costs, constant = self._payoff(game, node, side)
            task = game.payoffs, stack, side, costs, float(sign), np.empty(len(costs) + 1)
            value = loading.attempt("bounds", "extreme", *task)
            if value is not None and abs(value) < 1e9:
                unit = int(game.units[side][0])
                payoff = constant + Fraction(round(value * 2**20) - sign, 2**20) * unit
                duals[side] = stack.guess[: self.rules.sides[side].shape[1]].copy()
            estimate += weight * payoff
        if not self._is_too_poor(estimate, goal):
            return False
        bounds: list[Fraction | int] = list(self._extremes)
        for side, dual in duals.items():
            bound = payoff_bound(self.rules, node, side, self._signs[side], dual)
            bounds[side] = bounds[side] if bound is None else bound
        return self._is_too_poor(sum(map(mul, self._weights, bounds), Fraction()), goal)


class BoundedTable(BoundedSearch):
    """It keeps every leaf with a best equilibrium, so that all methods can give the same one.

    Each player gets one more strategy, which is out from the start and earns a constant. Its regret
    is then the player's payoff less that constant.
    """

    def __init__(self, A: IntArray, B: IntArray, weights: Weights, hurried: bool) -> None:
        super().__init__(matrix_rules(_padded(A.T).T, _padded(B)), weights, hurried)
        self._root = Node(mask_of(regrets - 1 for regrets in self.rules.regrets))
        self._last = np.eye(1, self.rules.labels, self.rules.labels - 1)[0]
        self._easy = max(_easy_equilibria(A, B, weights), default=None)
        self._reached = self._easy[0] if self._easy else None

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        if self._easy and piece == self.whole()[0]:  # the search may take long to match it
            rest = piece._replace(work=piece.work | _EASY_SENT)
            yield Step([self.restored(self._easy[1])], [rest])
        yield from super().steps(piece, check_time)

    def _payoff(self, game: KernelGame, node: Node, side: int) -> tuple[FloatArray, int]:
        return self._last, int(self.rules.sides[side][0, -1])


class BoundedTree(BoundedSearch):
    """A tree can have thousands of best sets, so a node that can only tie is dropped too.

    The maximal subset around a leaf may be dropped so, and a poorer leaf in it would then pass for
    that subset. Hence it gives only inner points, from which the subsets are worked out.
    """

    def __init__(self, form: SequenceForm, rules: Rules, weights: Weights, hurried: bool) -> None:
        super().__init__(rules, weights, hurried)
        self._first_best = FirstBest(form, rules, weights)

    def _guided(self, game: KernelGame, findings: Findings, check_time: CheckTime) -> Guided:
        if self._leader:  # the step that found it may be lost, or be done again and drop it
            findings.leaves.append(self._leader)
        return super()._guided(game, findings, check_time)

    def _found(self, leaves: list[Leaf], check_time: CheckTime) -> Iterable[Found]:
        if leaves and leaves[-1] is not self._leader:  # no split has come after it in this step
            self._may_be_best(leaves[-1], no_limit)
        return [leaf.pair for leaf in leaves]

    def restored(self, pair: Pair) -> Found:
        return pair

    def _is_too_poor(self, bound: Fraction, goal: Fraction) -> bool:
        return bound <= goal

    def _payoff(self, game: KernelGame, node: Node, side: int) -> tuple[FloatArray, int]:
        """What a pure plan earns, plus its moves' regrets. Those of worse moves may have no row."""
        rules, polyhedron = self.rules, self.rules.polyhedra[side]
        worse = members(node.nonzero >> rules.regrets[side])
        plan = polyhedron.other.pure_plan(set(range(polyhedron.other.size)).difference(worse))
        costs, unit = np.zeros(rules.labels), int(game.units[side][0])
        earned = polyhedron.gains(dict.fromkeys(plan, 1))
        costs[: len(earned)] = [max(min(int(e), unit << 40), -unit << 40) / unit for e in earned]
        costs[len(earned) :][plan] = 1
        return costs, 0

    def _falls_short(self, game: KernelGame, node: Node, stack: Stack, goal: Fraction) -> bool:
        return self._first_best(node) <= goal or super()._falls_short(game, node, stack, goal)


def _extreme_payoff(side: PlayerPolyhedron, sign: int) -> int:
    """A bound from above or below on what the opponent can earn."""
    if not side.sparse:
        return int(side.payoffs.max() if sign > 0 else side.payoffs.min())
    gains = [sum(max(sign * entry, 0) for entry in row.values()) for row in side.sparse.rows]
    return sign * int(side.own.values(gains)[START])


def _easy_equilibria(A: IntArray, B: IntArray, weights: Weights) -> Iterator[tuple[Fraction, Pair]]:
    """With their worths: the pure ones and, in a large game, the ends of short paths. The search
    meets large supports first, and those pay little."""
    for i, j in pure_cells(A, B)[:10_000]:
        pair = Mixture((int(i),), (1,)), Mixture((int(j),), (1,))
        yield weights[0] * int(A[i, j]) + weights[1] * int(B[i, j]), pair
    if min(A.shape) >= _WORTH_PATHS:
        paths = LemkeHowson(A, B, no_limit)
        for x, y in filter(None, (paths.end(label, 12) for label in range(2 * _WORTH_PATHS))):
            first, second = (
                Fraction(int(max(y.times(A.T))), y.total),
                Fraction(int(max(x.times(B))), x.total),
            )
            yield weights[0] * first + weights[1] * second, (x, y)


def _padded(payoffs: IntArray) -> IntArray:
    """A last column that another beats everywhere, and a last row that is never played."""
    floor = integer_array([int(payoffs.min(axis=0).max()) - 1] * len(payoffs), (-1, 1))
    wider = narrow(np.hstack([payoffs, floor]))
    return np.vstack([wider, wider[:1]])
