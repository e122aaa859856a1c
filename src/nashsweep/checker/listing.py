"""What is listed: extreme equilibria, and maximal Nash subsets."""

from itertools import product
from typing import Any

from .form import Form, Mix, Points
from .game import Game
from .reading import each, field, numbers, require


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
    """The subsets, each as its pair."""

    def __init__(self, form: Form, points: Points, subsets: list[Any]) -> None:
        self.form, self.points = form, points
        self.subsets = each("subset", subsets, self._subset)

    def pair(self, record: Any) -> tuple[Mix, Mix]:
        x, y = (self.points.listed(p, record) for p in (0, 1))
        best = all({*z.support} <= {*self.form.replies(w)[0]} for z, w in ((x, y), (y, x)))
        require(best, "is no equilibrium: a player can do better")
        return x, y

    def _subset(self, record: Any) -> tuple[Mix, Mix]:
        self.form.check_description(record, pair := self.pair(record))
        return pair

    def played(self) -> list[int]:
        return [
            self.form.bits(0, x.support) | self.form.bits(1, y.support) for x, y in self.subsets
        ]

    def tight(self) -> list[int]:
        bits, replies = self.form.bits, self.form.replies
        return [bits(0, replies(y)[0]) | bits(1, replies(x)[0]) for x, y in self.subsets]

    def check_maximal(self) -> None:
        """Once the subsets are known to hold all equilibria."""
        played = self.played()
        holders = map(Index(played, sum(self.form.sizes)).count_between, played, self.tight())
        each("subset", holders, lambda count: require(count == 1, "has its point in another"))


class Equilibria:
    """The extreme ones of a matrix game."""

    def __init__(self, game: Game, listing: Listing, records: list[Any]) -> None:
        self.game, self._listing, self.pairs = game, listing, set[tuple[Mix, Mix]]()
        each("equilibrium", records, self._add)

    def _add(self, record: Any) -> None:
        game, payoffs = self.game, field(record, "payoffs", list, 2)
        pair = self._listing.pair(record)
        require(numbers(payoffs) == [game.replies(z)[1] for z in pair[::-1]], "has wrong payoffs")
        free = [len(game.solutions(z.player, z.support, game.replies(z)[0])) for z in pair]
        require(free == [1, 1], "is not extreme")
        require(pair not in self.pairs, "is listed twice")
        self.pairs.add(pair)

    def check_vertices(self, subset: tuple[Mix, Mix]) -> None:
        faces = (self.game.vertices(*z[:2], w.support) for z, w in (subset, subset[::-1]))
        self.check_listed(*faces)

    def check_listed(self, xs: list[Mix], ys: list[Mix]) -> None:
        for pair in product(xs, ys):
            if pair not in self.pairs:
                rows, columns = ([i + 1 for i in z.support] for z in pair)
                require(False, f"shows that the list lacks an equilibrium on {rows=}, {columns=}")
