"""What is listed: extreme equilibria, and maximal Nash subsets."""

from functools import cache
from itertools import product
from typing import Any

from .game import Game, Mix, mix_of
from .reading import each, field, numbers, over_one_denominator, require, strategies


class Index:
    def __init__(self, sets: list[int], size: int) -> None:
        digits = [f"{members:0{size}b}"[::-1] for members in reversed(sets)]
        self._having = [int("".join(column), 2) for column in zip(*digits, strict=True)]
        self._all = (1 << len(sets)) - 1

    def count_between(self, inner: int, outer: int) -> int:
        found = 0 if inner & ~outer else self._all
        for i, having in enumerate(self._having):
            found &= having if inner >> i & 1 else found if outer >> i & 1 else ~having
        return found.bit_count()


class Listing:
    def __init__(self, game: Game, equilibria: list[Any], subsets: list[Any]) -> None:
        self.game, self._mix = game, cache(self._read_mix)
        self.equilibria: set[tuple[Mix, Mix]] = set()
        each("equilibrium", equilibria, self._add_equilibrium)
        self.subsets = each("subset", subsets, self._subset)

    def _read_mix(self, player: int, *texts: Any) -> Mix:
        weights, total = over_one_denominator(list(texts))
        require(min(weights) >= 0 and sum(weights) == total, "is not a pair of mixed strategies")
        return mix_of(player, range(len(texts)), weights)

    def _pair(self, record: Any) -> tuple[Mix, Mix]:
        texts = map(field, [record] * 2, "xy", [list] * 2, self.game.sizes)
        x, y = (
            self._mix(p, *(t if type(t) is str else None for t in z)) for p, z in enumerate(texts)
        )
        best = all({*z.support} <= {*self.game.replies(w)[0]} for z, w in ((x, y), (y, x)))
        require(best, "is no equilibrium: a player can do better")
        return x, y

    def _add_equilibrium(self, record: Any) -> None:
        game, payoffs, pair = self.game, field(record, "payoffs", list, 2), self._pair(record)
        require(numbers(payoffs) == [game.replies(z)[1] for z in pair[::-1]], "has wrong payoffs")
        free = [len(game.solutions(z.player, z.support, game.replies(z)[0])) for z in pair]
        require(free == [1, 1], "is not extreme")
        require(pair not in self.equilibria, "is listed twice")
        self.equilibria.add(pair)

    def _subset(self, record: Any) -> tuple[Mix, Mix]:
        stated = tuple(map(strategies, [record] * 2, ("rows", "columns"), self.game.sizes))
        x, y = self._pair(record)
        require(stated == (x.support, y.support), "has a point with other supports")
        return x, y

    def check_maximal(self) -> None:
        """Once the subsets are known to hold all equilibria."""
        bits, replies = self.game.bits, self.game.replies
        played = [bits(0, x.support) | bits(1, y.support) for x, y in self.subsets]
        tight = [bits(0, replies(y)[0]) | bits(1, replies(x)[0]) for x, y in self.subsets]
        holders = map(Index(played, sum(self.game.sizes)).count_between, played, tight)
        each("subset", holders, lambda count: require(count == 1, "has its point in another"))

    def check_vertices(self, subset: tuple[Mix, Mix]) -> None:
        faces = (self.game.vertices(*z[:2], w.support) for z, w in (subset, subset[::-1]))
        self.check_listed(*faces)

    def check_listed(self, xs: list[Mix], ys: list[Mix]) -> None:
        for pair in product(xs, ys):
            if pair not in self.equilibria:
                rows, columns = ([i + 1 for i in z.support] for z in pair)
                require(False, f"shows that the list lacks an equilibrium on {rows=}, {columns=}")
