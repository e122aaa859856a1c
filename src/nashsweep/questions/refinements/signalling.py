"""Sequential equilibria and the intuitive criterion in a signalling game, from its Nash subsets.

After a message that is never sent, the receiver may mix only replies that are all best under one
belief. The intuitive criterion (Cho and Kreps) then only bounds the types' payoffs. So both leave
convex pieces of each subset: the sender's plans stay, and the receiver's are cut down.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain, combinations, pairwise
from math import lcm
from typing import NamedTuple

from nashsweep.answers.play import Belief, Place, Places, PlayInLeaf
from nashsweep.answers.strategy_sets import Range
from nashsweep.exact.arrays import integer_array
from nashsweep.exact.constraints import START
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.polyhedron import Leaf, PlayerPolyhedron
from nashsweep.timing import CheckTime

Cell = tuple[int, ...]  # replies, counted within their message, that one belief makes all best
Bound = tuple[Place, int, Fraction]  # a type's payoff is at least (1), or at most (−1), this


def sender_of(places: Places) -> int | None:
    """The player who alone knows the type and moves first, if this is a signalling game."""
    for sender in (0, 1):
        types, messages = ([p for p in places.all if p.player == k] for k in (sender, 1 - sender))
        heard = [move for place in messages for move in place.approaches]
        owner = {move: place for place in types for move in place.equation.moves}
        if (
            types
            and all(place.equation.before == START and place.approaches for place in places.all)
            and all(place.approaches == {START} for place in types)
            and len(heard) == len(set(heard) - {START})
            and all(len(set(map(owner.get, p.approaches))) == len(p.approaches) for p in messages)
        ):
            return sender
    return None


class Message:
    """An information set of the receiver, with the types that can lead there."""

    def __init__(self, places: Places, place: Place, owner: Mapping[int, Place]) -> None:
        self.place, self.sent = place, sorted(place.approaches)
        self.types, replies = [owner[move] for move in self.sent], place.equation.moves
        earnings, unit = places.earnings, places.form.denominator
        own = [earnings[1 - place.player][move] for move in self.sent]
        self.pays = [
            [(each.get(r, 0) + each.get(START, 0)) / (t.reach[START] * unit) for r in replies]
            for each, t in zip(own, self.types, strict=True)
        ]
        # Each type's row counts with the chance that the receiver hears it.
        lines = [[earnings[place.player][r].get(move, 0) for r in replies] for move in self.sent]
        entries = (int(entry) for line in lines for entry in line)
        self._beliefs = PlayerPolyhedron(integer_array(entries, (len(lines), -1)))
        self._corners: dict[tuple[int, ...], dict[Mixture, Cell]] = {}
        self.all_types = tuple(range(len(self.sent)))
        self._given = places.form.given.get((place.player, place.where))

    def name_for(self, sender: int) -> str:
        place = self.types[sender]
        return place.moves[self.sent[sender] - place.equation.moves.start]

    def corners(self, types: tuple[int, ...], check_time: CheckTime) -> dict[Mixture, Cell]:
        """Of the regions of beliefs on these types in which a reply is best."""
        if types not in self._corners:
            side = self._beliefs
            found = (
                v for r in range(side.other.size) for v in side.vertices(types, [r], check_time)
            )
            self._corners[types] = {vertex: side.replies(vertex) for vertex in found}
        return self._corners[types]

    def cells(self, types: tuple[int, ...], check_time: CheckTime) -> list[Cell]:
        """The widest that the receiver may mix."""
        found = sorted(set(self.corners(types, check_time).values()))
        if self._given is not None:
            return [(self._given,)] if any(self._given in cell for cell in found) else []
        return [cell for cell in found if not any(set(cell) < set(other) for other in found)]

    def spans(self, types: tuple[int, ...], check_time: CheckTime) -> list[Range]:
        """What each type can get from a best reply to a belief on these."""
        replies = set().union(*self.corners(types, check_time).values())
        return [(min(each), max(each)) for each in ([row[r] for r in replies] for row in self.pays)]

    def shares(self, weights: Mixture) -> list[Fraction]:
        found = weights.probabilities(len(self.sent))
        reach = [
            share * self.place.reach[move] for share, move in zip(found, self.sent, strict=True)
        ]
        return [each / sum(reach) for each in reach]

    def belief_for(
        self, replies: set[int], types: tuple[int, ...], check_time: CheckTime
    ) -> list[Fraction]:
        """Empty if no belief on these types makes all the replies best."""
        corners = [v for v, cell in self.corners(types, check_time).items() if replies <= {*cell}]
        each = zip(*map(self.shares, corners), strict=True)
        return [sum(shares, Fraction(0)) / len(corners) for shares in each]

    def stretches(self, check_time: CheckTime) -> list[tuple[Range, Cell]]:
        """With two types: each corner and each stretch between, by the first type's probability."""
        corners = self.corners(self.all_types, check_time)
        ordered = sorted((self.shares(vertex)[0], cell) for vertex, cell in corners.items())
        found = [((p, p), cell) for p, cell in ordered]
        found += [((p, q), tuple(sorted({*a} & {*b}))) for (p, a), (q, b) in pairwise(ordered)]
        return sorted(found)


class Failure(NamedTuple):
    """An equilibrium that fails the intuitive criterion."""

    leaf: Leaf
    message: Message
    gainer: int
    tempted: tuple[int, ...]


class Piece:
    """Of a Nash subset: the receiver's plans on fewer rows, with bounds on the types' payoffs."""

    def __init__(self, game: "Signalling", leaf: Leaf, bounds: Sequence[Bound] = ()) -> None:
        self.game, self.leaf, self.bounds = game, leaf, bounds
        self.play = PlayInLeaf(leaf)
        self.payoff = cache(lambda place: self.play.payoff(place, game.check_time))

    @property
    def unsent(self) -> list[Message]:
        return [each for each in self.game.messages if not self.play.reaches(each.place)]

    def narrowed(
        self, bounds: Sequence[Bound] = (), message: Message | None = None, cell: Cell = ()
    ) -> "Piece | None":
        game, bounds = self.game, [each for each in bounds if not self._meets(each)]
        if any(sign * (self.payoff(t)[sign > 0] - value) < 0 for t, sign, value in bounds):
            return None
        sends, replies = self.leaf.faces[game.sender], self.leaf.faces[1 - game.sender]
        moves = message.place.equation.moves if message else range(0)
        rows = [r for r in replies.point.support if r not in moves or r - moves.start in cell]
        if not bounds and len(rows) == len(replies.point.support):
            return self
        if message and not set(rows).intersection(moves):
            return None
        side, bounds = game.places.form.polyhedra[1 - game.sender], [*self.bounds, *bounds]
        n, cuts = side.other.size, list(map(self._cut, bounds))
        tight = [*sends.point.support, *range(n, n + 2 * len(cuts), 2)]
        face = (side.with_cuts(cuts) if cuts else side).face(rows, tight, game.check_time)
        if not face:
            return None
        return Piece(game, Leaf((face, sends) if game.sender else (sends, face)), bounds)

    def _meets(self, bound: Bound) -> bool:
        place, sign, value = bound
        return sign * (self.payoff(place)[sign < 0] - value) >= 0

    def _cut(self, bound: Bound) -> dict[int, int]:
        place, sign, value = bound
        sends, form = self.leaf.faces[self.game.sender].point, self.game.places.form
        terms = dict(place.earnings(dict(zip(*sends, strict=True))))
        constant = terms.pop(START, 0) - value * place.reach[START]
        for r in form.constraints[1 - self.game.sender].equations[0].moves:  # they sum to 1
            terms[r] = terms.get(r, Fraction(0)) + constant
        unit = lcm(*(term.denominator for term in terms.values()))
        return {r: int(sign * term * unit) for r, term in terms.items() if term}

    def tempted(self, message: Message) -> tuple[int, ...]:
        """At its inner point."""
        spans = message.spans(message.all_types, self.game.check_time)
        inner = PlayInLeaf(Leaf.alone(self.game.places.form.polyhedra, self.leaf.pair))
        payoffs = [inner.payoff(t, self.game.check_time)[0] for t in message.types]
        return tuple(k for k in message.all_types if spans[k][1] >= payoffs[k])


class Signalling:
    def __init__(self, places: Places, sender: int, check_time: CheckTime) -> None:
        self.places, self.sender, self.check_time = places, sender, check_time
        owner = {i: p for p in places.all if p.player == sender for i in p.equation.moves}
        self.messages = [Message(places, p, owner) for p in places.all if p.player != sender]

    def sequential(self, piece: Piece, on_tempted: bool = False) -> list[Piece]:
        """Pieces of sequential equilibria, which together have all such outcomes of this one."""
        pieces = [piece]
        for message in piece.unsent:
            pieces = [part for each in pieces for part in self._believed(each, message, on_tempted)]
        return pieces

    def _believed(self, piece: Piece, message: Message, on_tempted: bool) -> Iterator[Piece]:
        cells = message.cells(message.all_types, self.check_time)
        likely = piece.tempted(message) if on_tempted else ()
        # Replies that deter the types at their lowest payoffs serve for every outcome.
        lowest = [piece.payoff(t)[0] for t in message.types]
        for cell in (message.cells(likely, self.check_time) if likely else []) + cells:
            if _deters(message, cell, lowest, self.check_time):
                yield from filter(None, [piece.narrowed((), message, cell)])
                return
        yield from filter(None, (piece.narrowed((), message, cell) for cell in cells))

    def intuitive(self, piece: Piece) -> list[Piece]:
        """Pieces that together have all outcomes of this one that pass the criterion."""
        pieces = [piece]
        for message in piece.unsent:
            pieces = [part for each in pieces for part in self._passing(each, message)]
        return pieces

    def _groups(self, piece: Piece, message: Message) -> Iterator[tuple[int, ...]]:
        """Each set of types that may be just the tempted ones, the largest first."""
        spans, everyone = message.spans(message.all_types, self.check_time), message.all_types
        payoffs = list(map(piece.payoff, message.types))
        always = [k for k in everyone if spans[k][1] >= payoffs[k][1]]
        maybe = [k for k in everyone if payoffs[k][0] <= spans[k][1] < payoffs[k][1]]
        for size in range(len(maybe), -1, -1):
            yield from (tuple(sorted([*always, *more])) for more in combinations(maybe, size))

    def _passing(self, piece: Piece, message: Message) -> Iterator[Piece]:
        """If more types are tempted than a group, there are more replies, and it passes too."""
        most, boxes = [high for _, high in message.spans(message.all_types, self.check_time)], []
        for group in self._groups(piece, message):
            least = [low for low, _ in message.spans(group, self.check_time)] if group else most
            bounds = [(t, 1, low) for t, low in zip(message.types, least, strict=True)]
            if part := piece.narrowed(bounds + [(message.types[k], -1, most[k]) for k in group]):
                boxes.append(part)
        return iter([piece] if piece in boxes else _without_contained(boxes))

    def failure(self, piece: Piece) -> Failure | None:
        for message in piece.unsent:
            most = [high for _, high in message.spans(message.all_types, self.check_time)]
            for group in filter(None, self._groups(piece, message)):
                spans, types = message.spans(group, self.check_time), message.types
                calm = [(types[k], 1, most[k]) for k in message.all_types if k not in group]
                for k in group:
                    strict = [(types[k], -1, spans[k][0]), *calm]
                    part = piece.narrowed(strict)
                    # An inner point is off each bound that does not hold with equality all over.
                    if part and not any(part.payoff(t) == (value, value) for t, _, value in strict):
                        return Failure(part.leaf, message, k, part.tempted(message))
        return None

    def with_pure_replies(self, pair: Pair, on_tempted: bool) -> Pair:
        """To each unsent message, where a best reply to some belief deters all types by itself."""
        piece = Piece(self, Leaf.alone(self.places.form.polyhedra, pair))
        mixes = {(p.player, p.where): piece.play.inner_moves(p) for p in self.places.all}
        for message in piece.unsent:
            mix, payoffs = (
                mixes[message.place.player, message.place.where],
                [piece.payoff(t)[0] for t in message.types],
            )
            types = piece.tempted(message) * on_tempted or message.all_types
            replies = [r for r, share in enumerate(mix) if share]
            for reply in chain(replies, *message.cells(types, self.check_time)):
                if all(row[reply] <= most for row, most in zip(message.pays, payoffs, strict=True)):
                    mix[:] = (Fraction(r == reply) for r in range(len(mix)))
                    break
        return self.places.form.plans(mixes)

    def beliefs(self, pair: Pair, on_tempted: bool) -> Iterator[Belief]:
        """That support a sequential equilibrium; if possible, on the tempted types alone."""
        piece = Piece(self, Leaf.alone(self.places.form.polyhedra, pair))
        sends = dict(zip(*pair[self.sender], strict=True))
        for message in self.messages:
            place, ranges = message.place, None
            if piece.play.reaches(place):
                shares = message.shares(
                    Mixture.of(enumerate(sends.get(i, 0) for i in message.sent))
                )
            else:
                replies = {r for r, share in enumerate(piece.play.inner_moves(place)) if share}
                groups = [piece.tempted(message)] * on_tempted + [message.all_types]
                found = (message.belief_for(replies, g, self.check_time) for g in groups if g)
                shares = next(filter(None, found))
                ranges = tuple(self._supporting(piece, message)) if len(shares) == 2 else None
            names = (each.name for each in message.types)
            yield Belief(place.player, place.name, dict(zip(names, shares, strict=True)), ranges)

    def _supporting(self, piece: Piece, message: Message) -> list[Range]:
        payoffs, ranges = [piece.payoff(t)[0] for t in message.types], list[Range]()
        for (low, high), cell in message.stretches(self.check_time):
            if _deters(message, cell, payoffs, self.check_time):
                ranges.append((ranges.pop()[0] if ranges and ranges[-1][1] == low else low, high))
        return ranges


def _deters(
    message: Message, cell: Cell, payoffs: Sequence[Fraction], check_time: CheckTime
) -> bool:
    """Whether some mix of these replies gives no type more than its payoff."""
    gaps = [[row[r] - most for row, most in zip(message.pays, payoffs, strict=True)] for r in cell]
    unit = lcm(*(gap.denominator for line in gaps for gap in line))
    entries = (int(gap * unit) for line in gaps for gap in [Fraction(0), *line])
    side = PlayerPolyhedron(integer_array(entries, (len(cell), -1)))
    return side.has_face(range(len(cell)), [0], check_time)


def _without_contained(pieces: list[Piece]) -> list[Piece]:
    """Of pieces that differ only in their bounds."""

    def within(one: Piece, other: Piece) -> bool:
        return one.narrowed(other.bounds) is one

    kept: list[Piece] = []
    for piece in pieces:
        if not any(within(piece, other) for other in kept):
            kept = [other for other in kept if not within(other, piece)] + [piece]
    return kept
