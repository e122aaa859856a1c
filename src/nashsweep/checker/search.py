"""A search by splits and deviations: all equilibria at its first node are in listed subsets."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from .form import Facts, Form
from .listing import Index
from .reading import Malformed, each, field, integer, require, strategies

_SPLIT = re.compile(r"[-+=<][rc][1-9][0-9]{0,8}")
_DEVIATION = re.compile(r"[rc](?:[1-9][0-9]{0,8}:-?[0-9]++(?:,(?!$)|$))++")


class Searches:
    def __init__(self, form: Form, index: Index) -> None:
        self._form, self._index, self._size = form, index, sum(form.sizes)
        self._split = cache(self._read_split)
        self._deviation = lru_cache(2**14)(self._read_deviation)
        self._proved, self._waiting = set[tuple[int, int]](), list[Facts]()

    def _is_closed(self, alive: int, tight: int, played: int = 0, worse: int = 0) -> bool:
        empty = (
            played & ~alive or worse & tight or not all(alive & side for side in self._form.sides)
        )
        return bool(empty or self._index.count_between(alive, tight))

    def settles(self, alive: int, tight: int) -> bool:
        wider = (not (alive & ~a or t & ~tight) for a, t in self._proved)
        return (alive, tight) in self._proved or self._is_closed(alive, tight) or any(wider)

    def check(self, record: Any) -> None:
        form, size = self._form, self._size
        out, tight = (form.bits(0, strategies(record, key, size)) for key in ("out", "tight"))
        self._waiting = [(alive := sum(form.sides) & ~out, tight, 0, 0)]
        each("at step", re.finditer(r"\S+", field(record, "steps", str)), self._take)
        require(not self._waiting, "ends with a branch that is not closed")
        self._proved.add((alive, tight))

    def _take(self, word: re.Match[str]) -> None:
        require(self._waiting, "goes on after its last node")
        step, facts = word[0], self._form.completed(self._waiting.pop())
        alive, tight, played, worse = facts
        if step == ".":
            require(self._is_closed(*facts), "ends a node that no subset holds")
        elif step[0] in "+-=<":
            bit, by_regret = self._split(step), step[0] in "=<"
            require(len(self._waiting) < self._size, "goes deeper than there are strategies")
            out = alive & ~bit, tight, played, worse | bit * by_regret
            best = alive, tight | bit, played | bit * (not by_regret), worse
            self._waiting += [out, best] if step[0] in "+=" else [best, out]
        else:
            falling, rising, leaves = self._deviation(step)
            require(not falling & ~tight, "has a negative weight on a strategy that is not tight")
            require((left := leaves(alive)) is not None, "loses against a strategy that is not out")
            self._waiting.append((left or 0, tight | rising, played, worse))

    def _read_split(self, step: str) -> int:
        require(_SPLIT.fullmatch(step), "this is no step", Malformed)
        player, i = "rc".index(step[1]), int(step[2:]) - 1
        require(i < self._form.sizes[player], "splits on no strategy")
        return self._form.bits(player, [i])

    def _read_deviation(self, step: str) -> tuple[int, int, Callable[[int], int | None]]:
        """Where its weights are negative and positive, and what it leaves of a node."""
        require(_DEVIATION.fullmatch(step), "this is no step", Malformed)
        form, p, words = self._form, "rc".index(step[0]), step[1:].replace(":", ",").split(",")
        values = map(int, words[1::2] if len(step) < 600 else map(integer, words[1::2]))
        weights = dict(zip([int(word) - 1 for word in words[::2]], values, strict=True))
        require(max(weights) < form.sizes[p], "there is no such strategy", Malformed)
        require(2 * len(weights) == len(words), "a strategy has two weights", Malformed)
        require(form.balances(p, weights, 0), "has weights that do not sum to zero")
        falling = form.bits(p, [j for j, weight in weights.items() if weight < 0])
        rising = form.bits(p, [j for j, weight in weights.items() if weight > 0])
        return falling, rising, form.deviation(p, weights)
