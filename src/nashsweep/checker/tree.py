"""The sequence form of a tree, from its plain nodes. Each move stands for the sequence it ends."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from .form import Facts, Form, Mix, Weights
from .reading import afford, each, field, numbers, require

START = -1  # the empty sequence. A list over a player's moves has one more entry for it, at the end


class Node(NamedTuple):
    """In prefix order, so that each is followed by the subtree of each of its moves."""

    payoffs: Sequence[fmpq]  # those along a path add up
    player: int | None = None  # None for chance, and at an end
    name: str | None = None  # of the player's information set; None in a matrix, which has no names
    moves: Sequence[str] = ()
    probabilities: Sequence[fmpq] = ()


class Set(NamedTuple):
    """An information set."""

    node: Node  # its first
    before: int  # the player's own last move
    moves: range
    approaches: set[int]  # the opponent's last moves, at the nodes to which chance can lead

    def by_move(self, place: Any) -> list[Any]:
        shares, node = field(place, "moves", dict, len(self.moves)), self.node
        return [*shares.values()] if node.name is None else [*map(shares.get, node.moves)]

    def check_name(self, player: int, place: Any) -> None:
        stated, name = field(place, "player", int), place.get("information_set")
        named = stated == player + 1 and self.node.name in (None, name)
        require(named, "has another player or name than the tree")


class Tree(Form):
    def __init__(self, nodes: Iterable[Node]) -> None:
        named: list[dict[str | None, Set]] = [{}, {}]
        entries = defaultdict[tuple[int, ...], Any](lambda: (0, 0))
        self.totals = set[str]()  # of the two payoffs, at the ends to which chance can lead
        sizes, waiting = [0, 0], [([START, START], fmpq(1), fmpq(0), fmpq(0))]
        for node in nodes:
            (last, chance, a, b), p = waiting.pop(), node.player
            a, b = a + node.payoffs[0], b + node.payoffs[1]
            if p is not None:
                if node.name not in named[p]:
                    moves = range(sizes[p], sizes[p] + len(node.moves))
                    named[p][node.name], sizes[p] = Set(node, last[p], moves, set()), moves.stop
                _, before, moves, approaches = named[p][node.name]
                require(before == last[p], f"the tree lacks perfect recall at {node.name!r:.60}")
                approaches.update([last[1 - p]] if chance else [])
                waiting += [([*last[:p], i, *last[p + 1 :]], chance, a, b) for i in moves[::-1]]
            elif node.moves:
                waiting += [(last, chance * share, a, b) for share in node.probabilities[::-1]]
            elif chance:
                first, second = entries[tuple(last)]
                entries[tuple(last)] = first + chance * a, second + chance * b
                self.totals.add(str(a + b))
        self.described = [(p, each) for p in (0, 1) for each in named[p].values()]
        only = Set(Node(()), START, range(1), {START})  # for a player who never moves
        self._sets = [list(sets.values()) or [only] for sets in named]
        super().__init__([size or 1 for size in sizes])
        self._tabulate(entries)
        self._masks = [self._masks_of(p, each) for p in (0, 1) for each in self._sets[p]]

    def _tabulate(self, entries: dict[tuple[int, ...], Any]) -> None:
        """`paid[p][i][q]` has player q's payoffs at p's move i, by the opponent's move."""
        self._denominator = fmpz(1)
        for bottom in {value.q for pair in entries.values() for value in pair}:
            self._denominator = self._denominator.lcm(bottom)
            afford(2 * len(entries), self._denominator.bit_length())
        self.paid: list[Any] = [[({}, {}) for _ in range(size + 1)] for size in self.sizes]
        for (i, j), pair in entries.items():
            for q, value in enumerate(pair):
                if value:
                    whole = int((value * self._denominator).p)
                    self.paid[0][i][q][j] = self.paid[1][j][q][i] = whole

    def _masks_of(self, p: int, each: Set) -> tuple[int, int, int]:
        """START has no bit. As an approach it gets all bits, since it is never out alone."""
        before = 0 if each.before == START else self.bits(p, [each.before])
        approaches = -1 if START in each.approaches else self.bits(1 - p, each.approaches)
        return before, self.bits(p, each.moves), approaches

    def completed(self, facts: Facts) -> Facts:
        alive, tight, played, worse = facts
        for before, moves, _ in reversed(self._masks):
            if not alive & moves:
                alive &= ~before if before else 0
            if played & moves:
                tight, played = tight | before, played | before
        for before, moves, _ in self._masks:
            if before & ~alive:
                alive &= ~moves
        for _, moves, approaches in self._masks:
            if not alive & approaches:  # then each of the moves earns 0, and so do those after it
                tight |= moves
            elif (moves & ~worse).bit_count() <= 1:  # some move is best
                tight |= moves & ~worse or moves
        return alive, tight, played, worse

    def balances(self, player: int, weights: Weights, unit: Any) -> bool:
        weight = defaultdict(int, weights | {START: unit}).__getitem__
        return all(sum(map(weight, s.moves)) == weight(s.before) for s in self._sets[player])

    def _gains(self, player: int, weights: Weights, earner: int) -> list[Any]:
        """What the earner gets from these weights, for each of the other player's moves."""
        gains = [0] * (self.sizes[1 - player] + 1)
        for i, weight in weights.items():
            afford(len(gains), weight.bit_length())
            for j, payoff in self.paid[player][i][earner].items():
                gains[j] += weight * payoff
        return gains

    def _best(self, player: int, gains: list[Any], alive: int) -> tuple[Any, list[int]]:
        """The most that a pure plan of moves that are not out gains, and the moves of such plans.

        After each move that is not out, each next set must have one too.
        """
        gains, alive, best = gains[:], alive >> player * self.sizes[0], []
        for _, before, moves, _ in reversed(self._sets[player]):
            if options := [i for i in moves if alive >> i & 1]:
                most = max([gains[i] for i in options])
                gains[before] += most
                best.append((before, [i for i in options if gains[i] == most]))
        chosen = {START: None}
        for before, options in reversed(best):
            if before in chosen:
                chosen |= dict.fromkeys(options)
        return gains[START], list(chosen)[1:]

    def weights(self, plan: Mix) -> Weights:
        weights: Weights = dict(zip(plan.support, plan.weights, strict=True))
        return weights | {START: sum(weights.get(i, 0) for i in self._sets[plan.player][0].moves)}

    def _replies(self, mix: Mix) -> tuple[tuple[int, ...], fmpq]:
        weights, other = self.weights(mix), 1 - mix.player
        most, moves = self._best(other, self._gains(mix.player, weights, other), self.sides[other])
        return tuple(moves), fmpq(most, weights[START] * self._denominator)

    def deviation(self, player: int, weights: Weights) -> Callable[[int], int | None]:
        other = 1 - player

        def left(alive: int) -> int | None:
            losses = self._gains(player, {i: -w for i, w in weights.items()}, player)
            worst, moves = self._best(other, losses, alive)
            if worst > 0 and alive:
                return None
            return alive & (self.sides[player] | self.bits(other, moves if worst == 0 else ()))

        return left

    def check_description(self, record: Any, pair: tuple[Mix, Mix]) -> None:
        plans = list(map(self.weights, pair))

        def check_place(item: tuple[Any, tuple[int, Set]]) -> None:
            place, (p, where) = item
            where.check_name(p, place)
            own, before = plans[p], where.before
            reached = before in own and not where.approaches.isdisjoint(plans[1 - p])
            require(field(place, "reached", bool) == reached, "is wrong on whether it is reached")
            if before not in own:
                require(place.get("moves") is None, "has moves, though its player avoids it")
                return
            true = [fmpq(own.get(i, 0), own[before]) for i in where.moves]
            require(numbers(where.by_move(place)) == true, "has other probabilities than its point")

        places = field(record, "behaviour", list, len(self.described))
        each("at information set", zip(places, self.described, strict=True), check_place)
        for ends, other in zip(field(record, "payoff_ranges", list, 2), pair[::-1], strict=True):
            low, high = numbers(field({"ends": ends}, "ends", list, 2))
            require(low <= self.replies(other)[1] <= high, "has a payoff outside its range")
