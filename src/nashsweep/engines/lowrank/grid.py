"""Candidates for an approximate equilibrium, from a grid of λ. They are only guesses.

Let y be optimal at λ, and let x be the strategy that makes ℓ(x, y) least. For any equilibrium
with parameters λ* and ξ*, concavity gives ℓ(x, y) ≤ (λ − λ*)·(cᵀy − ξ*). So a box that holds an
equilibrium has a good centre once it is small enough.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import fmpq

from nashsweep.engines.lowrank.boxes import Boxes
from nashsweep.engines.lowrank.branching import Branching
from nashsweep.engines.parametric.bounds import FloatGame
from nashsweep.engines.parametric.floating import Tracker
from nashsweep.exact.arrays import FloatArray
from nashsweep.games.rank import FactoredGame
from nashsweep.timing import CheckTime


class Candidate(NamedTuple):
    loss: float
    x: FloatArray
    y: FloatArray


class Descent:
    """Each player in turn takes the strategy that makes ℓ least, which never raises it."""

    def __init__(self, game: FloatGame, check_time: CheckTime) -> None:
        self._game = game
        self._rows = Tracker(game.A, game.c, check_time)
        self._columns = Tracker(game.B.T, game.b, check_time)

    def candidates(self, point: FloatArray, rounds: int) -> Iterator[Candidate]:
        game, last = self._game, np.inf
        for _ in range(rounds):
            with np.errstate(all="ignore"):
                rows = self._rows.at(point)
                columns = rows and self._columns.at(-rows.slopes)
            if not rows or not columns:
                return
            x, y = columns.reply(), rows.reply()
            point = x @ game.b
            loss = float((game.A @ y).max() + (x @ game.B).max() - point @ (y @ game.c))
            if not loss < last * 0.99:
                return
            last = loss
            yield Candidate(loss, x, y)


def grid_candidates(game: FactoredGame, fine: fmpq, check_time: CheckTime) -> Iterator[Candidate]:
    """Depth first, the better half first, down to boxes whose reach is below `fine`."""
    tree = Boxes(game)
    branching = Branching(game, tree, check_time)
    descent = Descent(branching.floats, check_time)
    yield from descent.candidates(branching.floats.b.mean(axis=0), rounds=20)
    waiting = branching.start(tree.root)
    while waiting:
        check_time()
        node = waiting.pop()
        if tree.reach(node.box) < fine or not tree.can_halve(node.box):
            continue
        if node.stale > 8 * game.rank:
            return  # floating point can see no further
        scored = []
        for half in branching.halves(node):
            found = list(descent.candidates(branching.centre(half), rounds=2))
            yield from found
            scored.append((found[-1].loss if found else np.inf, half))
        waiting += [half for _, half in sorted(scored, key=lambda entry: -entry[0])]
