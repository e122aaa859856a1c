"""The search for the best equilibrium, which drops a node whose payoffs are surely too poor.

Each player gets one more strategy, which is out from the start and earns a constant. Its regret
is then the player's payoff less that constant, so the kernel's dictionary can estimate it. Only
`payoff_bounds` decides that a node is dropped.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

import numpy as np

from nashsweep.engines.paths.lemke_howson import LemkeHowson
from nashsweep.engines.protocol import Piece, Step
from nashsweep.engines.scan import pure_cells
from nashsweep.engines.search.arrays import KernelGame, fits_kernel, kernel_game
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.engines.search.guided import Guided
from nashsweep.engines.search.payoff_bounds import payoff_bound
from nashsweep.engines.search.rules import Findings, Node, matrix_rules
from nashsweep.exact.arrays import FloatArray, IntArray, integer_array, narrow
from nashsweep.exact.masks import mask_of
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.kernels import loading
from nashsweep.kernels.state import Stack
from nashsweep.timing import CheckTime, no_limit

Weights = tuple[Fraction, Fraction]

_WORTH_PATHS = 35  # strategies
_GIVEN = {"given": True}  # or a worker that takes one step at a time would never get further


class BoundedSearch(SearchEngine):
    """It gives an inner point of each leaf that holds a best equilibrium, and of some others."""

    def __init__(self, A: IntArray, B: IntArray, weights: Weights, hurried: bool) -> None:
        super().__init__(matrix_rules(_padded(A.T).T, _padded(B)), whole_sets=True, hurried=hurried)
        self._weights = weights[::-1]  # a side has the opponent's payoffs
        self._root = Node(mask_of(regrets - 1 for regrets in self.rules.regrets))
        self._extremes = [
            int(M.max() if w > 0 else M.min()) for M, w in zip((B, A), self._weights, strict=True)
        ]
        # What some equilibrium reaches. Only worse nodes go, so it may differ between workers.
        self._easy = max(_easy_equilibria(A, B, weights), default=None)
        self._reached = self._easy[0] if self._easy else None
        self.notes = [*self.notes, "Dropped the nodes whose payoffs were bounded below the best."]

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        if self._easy and piece == self.whole()[0]:  # the search may take long to match it
            yield Step([self.restored(self._easy[1])], [piece._replace(work=piece.work | _GIVEN)])
        yield from super().steps(piece, check_time)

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
        self._reached = worth
        return True

    def _falls_short(self, game: KernelGame, node: Node, stack: Stack, goal: Fraction) -> bool:
        estimate, duals = Fraction(0), []
        for side, weight in enumerate(self._weights):
            payoff, payoffs = self._extremes[side], self.rules.sides[side]
            task = game.payoffs, stack, side, 1.0 if weight > 0 else -1.0
            regret = loading.attempt("bounds", "last_regret", *task) if weight else None
            duals.append(stack.guess[: payoffs.shape[1] - 1].copy())
            if regret is not None and abs(regret) < 1e9:
                payoff = int(payoffs[0, -1]) + (
                    int(regret * 2**20) * int(game.units[side][0]) >> 20
                )
            estimate += weight * payoff
        return estimate < goal and goal > sum(
            weight * self._bound(node, side, duals[side])
            for side, weight in enumerate(self._weights)
            if weight
        )

    def _bound(self, node: Node, side: int, guess: FloatArray) -> Fraction | int:
        weights = np.rint(np.clip(np.nan_to_num(guess), -1e4, 1e4) * 2**24).astype(np.int64)
        bound = payoff_bound(self.rules, node, side, 1 if self._weights[side] > 0 else -1, weights)
        return self._extremes[side] if bound is None else bound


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
