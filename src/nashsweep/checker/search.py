"""A tree of splits and deviations: all equilibria at its first node are in listed subsets."""

import re
from functools import lru_cache
from typing import Any

from .game import Game, Vector, times
from .listing import Index
from .reading import Malformed, each, field, integer, require, strategies

_BYTES = 12  # for a short gain
_SPLIT = re.compile(r"[+-][rc][1-9][0-9]{0,8}")
_DEVIATION = re.compile(r"[rc](?:[1-9][0-9]{0,8}:-?[0-9]++(?:,(?!$)|$))++")


class Searches:
    """A node is three sets: the strategies that are not out, are tight, and are played."""

    def __init__(self, game: Game, index: Index) -> None:
        self._game, self._index, self._signs = game, index, lru_cache(2**14)(self._read_signs)
        self._packed = lru_cache(2**12)(lambda p, j: _side_by_side(game.own[p][j]))
        self._ones = [_side_by_side([1] * size) for size in game.sizes]
        self._largest = max(max(max(row), -min(row), 1) for table in game.own for row in table)
        self._proved, self._waiting = set[tuple[int, int]](), list[tuple[int, int, int]]()

    def _is_closed(self, alive: int, tight: int, played: int) -> bool:
        empty = played & ~alive or not all(alive & side for side in self._game.sides)
        return bool(empty or self._index.count_between(alive, tight))

    def settles(self, alive: int, tight: int) -> bool:
        wider = (not (alive & ~a or t & ~tight) for a, t in self._proved)
        return (alive, tight) in self._proved or self._is_closed(alive, tight, 0) or any(wider)

    def check(self, tree: Any) -> None:
        game, size = self._game, sum(self._game.sizes)
        out, tight = (game.bits(0, strategies(tree, key, size)) for key in ("out", "tight"))
        self._waiting = [(alive := sum(game.sides) & ~out, tight, 0)]
        each("at step", re.finditer(r"\S+", field(tree, "steps", str)), self._take)
        require(not self._waiting, "ends with a branch that is not closed")
        self._proved.add((alive, tight))

    def _take(self, word: re.Match[str]) -> None:
        require(self._waiting, "goes on after its last node")
        step, (alive, tight, played) = word[0], self._waiting.pop()
        if step == ".":
            require(self._is_closed(alive, tight, played), "ends a node that no subset holds")
        elif _SPLIT.fullmatch(step):
            player, i = "rc".index(step[1]), int(step[2:]) - 1
            bit = self._game.bits(player, [i] * (i < self._game.sizes[player]))
            require(bit & alive & ~played, "splits on no open strategy")  # this bounds the depth
            halves = [(alive & ~bit, tight, played), (alive, tight | bit, played | bit)]
            self._waiting += halves if step[0] == "+" else halves[::-1]
        else:
            falling, rising, losing, gaining = self._signs(step)
            require(not falling & ~tight, "has a negative weight on a strategy that is not tight")
            require(not losing & alive, "loses against a strategy that is not out")
            self._waiting.append((alive & ~gaining, tight | rising, played))

    def _read_signs(self, step: str) -> list[int]:
        """Where a deviation's weights are negative and positive, and where its gains are."""
        require(_DEVIATION.fullmatch(step), "this is no step", Malformed)
        game, p, words = self._game, "rc".index(step[0]), step[1:].replace(":", ",").split(",")
        values = map(int, words[1::2] if len(step) < 600 else map(integer, words[1::2]))
        weights = dict(zip([int(word) - 1 for word in words[::2]], values, strict=True))
        require(max(weights) < game.sizes[p], "there is no such strategy", Malformed)
        require(2 * len(weights) == len(words), "a strategy has two weights", Malformed)
        require(sum(weights.values()) == 0, "has weights that do not sum to zero")
        own = [game.bits(p, [j for j, w in weights.items() if sign * w > 0]) for sign in (-1, 1)]
        if sum(map(abs, weights.values())) * self._largest >= 1 << 8 * _BYTES - 8:
            gains = list(enumerate(times(game.transposes[p], weights, list(weights.values()))))
            return own + [game.bits(1 - p, [i for i, g in gains if s * g > 0]) for s in (-1, 1)]
        # All gains side by side in one integer. A top byte is 1 just where sign × gain > 0.
        total, ones = sum([w * self._packed(p, j) for j, w in weights.items()]), self._ones[1 - p]
        for sign in (-1, 1):
            fields = sign * total - ones + (ones << 8 * _BYTES - 8)
            tops = fields.to_bytes(_BYTES * game.sizes[1 - p])[::_BYTES].translate(b"01" * 128)
            own.append(int(tops, 2) << (1 - p) * game.sizes[0])
        return own


def _side_by_side(values: Vector) -> int:
    return sum(int(value) << 8 * _BYTES * i for i, value in enumerate(values))
