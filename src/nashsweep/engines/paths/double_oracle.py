"""One equilibrium of a large tree, from smaller games that keep only some of its moves.

While a player has a better response to the smaller game's equilibrium, moves are added: the double
oracle of Bošanský, Kiekintveld, Lisý and Pěchouček. The test is exact, and in the whole tree.
"""

from collections.abc import Callable, Container, Iterable, Sequence
from functools import partial

from nashsweep.engines.paths.lemke import PRIOR_UNIT, lemke_equilibrium
from nashsweep.engines.protocol import Found, pair_in
from nashsweep.exact.constraints import START
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.polyhedron import Leaf, PlayerPolyhedron
from nashsweep.timing import CheckTime

Sides = tuple[PlayerPolyhedron, PlayerPolyhedron]


def by_adding_moves(sides: Sides, most: int, check_time: CheckTime) -> Pair | None:
    """None if it needs more than so many moves, or if rounding has spoilt every path."""
    first, second = players = _Kept(sides[1]), _Kept(sides[0])
    while len(first.moves) + len(second.moves) <= most:
        check_time(10 * (sides[0].own.size + sides[1].own.size))
        rows, columns = kept = [sorted(each.moves - {START}) for each in players]
        # With one prior for all the smaller games, play off the path stays much the same.
        priors = [second.prior[j] for j in columns], [first.prior[i] for i in rows]
        pair = solved_on(sides, kept, partial(lemke_equilibrium, priors=priors), check_time)
        if not pair or Leaf.alone(sides, pair).is_equilibrium:
            return pair
        new = first.add_better(pair[1]), second.add_better(pair[0])
        # Most new moves only exploit a gap in the opponent's, so close that at once.
        for side, own, other, moves in zip(sides, players, players[::-1], new, strict=True):
            if moves:
                other.add_better(_evenly(side, own.moves, moves))
    return None


def solved_on(
    sides: Sides,
    kept: Sequence[Sequence[int]],
    solve: Callable[[Sides, CheckTime], Found | None],
    check_time: CheckTime,
) -> Pair | None:
    """An equilibrium of the smaller tree that has only these moves, even as deviations."""
    (P, Q), (rows, columns) = sides, kept
    assert P.sparse and Q.sparse
    first, second = P.own.restricted(rows), Q.own.restricted(columns)
    smaller = (
        PlayerPolyhedron(P.sparse.block(rows, columns), first, second),
        PlayerPolyhedron(Q.sparse.block(columns, rows), second, first),
    )
    if not (found := solve(smaller, check_time)):
        return None
    x, y = (
        Mixture(tuple(moves[i] for i in plan.support), plan.weights)
        for plan, moves in zip(pair_in(found), kept, strict=True)
    )
    return x, y


class _Kept:
    """A player's moves in the smaller game. Each set that they lead to has at least one."""

    def __init__(self, opponent: PlayerPolyhedron) -> None:
        self._opponent, self.moves, every = opponent, {START}, range(opponent.own.size)
        self.prior = opponent.earned(plan := _evenly(opponent, every, every))
        self.add_better(plan)

    def add_better(self, against: Mixture) -> set[int]:
        """The moves that beat all kept ones beside them, and a best way on from each."""
        own, gains = self._opponent.other, self._opponent.earned(against)
        values, new = own.values(gains), set[int]()
        # The prior breaks ties, so that play off the path is sensible too.
        scale = 1 + 2 * sum(map(abs, self.prior))
        ranks = own.values([scale * g + p for g, p in zip(gains, self.prior, strict=True)])
        for before, moves in own.equations:
            if kept := [values[i] for i in moves if i in self.moves]:
                top = max(kept)
                new.update(i for i in moves if values[i] > top)
            elif before in self.moves or before in new:
                new.add(max(moves, key=ranks.__getitem__))
        self.moves |= new
        return new


def _evenly(side: PlayerPolyhedron, allowed: Container[int], moves: Iterable[int]) -> Mixture:
    """Roughly these moves' weights, if each set's allowed ones are equally likely."""
    weights = side.own.even_plan(allowed)
    return Mixture.of((i, 1 + int(weights[i] * PRIOR_UNIT)) for i in moves)
