"""Strategies that are dominated, or are duplicates, and the smaller game without them."""

from typing import Any

from .form import Mix, Reader
from .game import Game, times
from .listing import Index, Listing
from .reading import Malformed, each, field, require


def presolved(game: Game, listing: Listing, steps: Any) -> tuple[Game, Index, Reader]:
    """The smaller game, the supports of the subsets in it, and the way to read a point in it."""
    own, subsets = game.own, listing.subsets
    kept = [set(range(size)) for size in game.sizes]

    def strategy(record: Any, key: str) -> tuple[int, int]:
        p, i = field(record, "player", int) - 1, field(record, key, int) - 1
        require(p in (0, 1) and 0 <= i < game.sizes[p], "there is no such strategy", Malformed)
        return p, i

    def remove_dominated(record: Any) -> None:
        p, i = strategy(record, "strategy")
        _, support, weights = listing.points.mix(p, record)
        earned, total = times(game.transposes[p], support, weights), sum(weights)
        require(all(earned[j] > total * own[p][i][j] for j in kept[1 - p]), "does not hold")
        kept[p].discard(i)

    def remove_duplicate(record: Any) -> None:
        (p, i), (_, k) = strategy(record, "strategy"), strategy(record, "of")
        one, other = ([(own[p][s][j], own[1 - p][j][s]) for j in kept[1 - p]] for s in (i, k))
        require(i != k and k in kept[p] and one == other, "is no copy of a strategy that is kept")
        together = all((i in pair[p].support) == (k in pair[p].support) for pair in subsets)
        require(together, "is parted from its twin in a subset")
        kept[p].discard(i)

    each("dominance", field(steps, "dominated"), remove_dominated)
    each("duplicate", field(steps, "duplicates"), remove_duplicate)
    new, smaller = [{i: place for place, i in enumerate(sorted(side))} for side in kept], game
    if list(map(len, kept)) != game.sizes:
        tables = [[[own[p][i][j] for j in new[1 - p]] for i in new[p]] for p in (0, 1)]
        smaller = Game(tables, game.denominators)
    sets = [
        sum(smaller.bits(p, map(new[p].__getitem__, kept[p] & {*s})) for p, s, _ in z)
        for z in subsets
    ]

    def read(p: int, record: Any) -> Mix:
        _, support, weights = listing.points.mix(p, record)
        require(kept[p].issuperset(support), "plays a strategy that the presolve removed")
        return Mix(p, tuple(map(new[p].__getitem__, support)), weights)

    return smaller, Index(sets, sum(smaller.sizes)), read
