"""What may follow a message that is not sent: beliefs, best replies, and what those pay.

All of the receiver's types share one belief, since the same trembles lead to each of them.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import accumulate, chain, islice, pairwise, product
from math import lcm
from numbers import Rational
from typing import Any

from nashsweep.answers.play import Place
from nashsweep.answers.strategy_sets import Range
from nashsweep.exact.cone import Cone
from nashsweep.exact.constraints import START, Constraints, Equation, simplex
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import ratio
from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.exact.polytope import Polytope
from nashsweep.exact.sparse import Form, SparseMatrix, added
from nashsweep.numerals.signed import SIGNED
from nashsweep.questions.refinements.payoff_regions import AllOf, AnyOf, Bound, Payoffs, holds
from nashsweep.questions.refinements.signalling_form import SignallingForm, Table
from nashsweep.timing import CheckTime

Cell = tuple[tuple[int, ...], ...]  # for each of the receiver's types, replies that it may mix
Types = tuple[Place, ...]
Row = Mapping[int, Fraction]  # by reply
_ZERO = Fraction(0)
_MOST_PURE_TRIED = 1000  # of a cell's pure replies, which multiply with the receiver's types


class UnsentMessage:
    def __init__(self, game: SignallingForm, places: Sequence[Place], earnings: Table) -> None:
        self.places, self._game, self.prior = places, game, game.heard(places[0])
        self.moves = {game.type_of(move): move for move in self.prior}
        self.types, self._earnings = tuple(self.moves), [earnings[move] for move in self.prior]
        self._barred = game.places.form.barred[1 - game.sender]
        self._replies = tuple(tuple(place.equation.moves) for place in places)
        self._pays: dict[Place, Row] = {}
        for place, move in self.moves.items():
            # What does not depend on a reply goes with each of those at the first set.
            constant = dict.fromkeys(places[0].equation.moves, game.pays[move].get(START, 0))
            pays = added(game.pays[move], constant)
            self._pays[place] = {r: pays.get(r, _ZERO) for r in chain(*self._replies)}
        self._cells, self._can_pay = cache(self._find_cells), cache(self._find_bounds)

    def name_for(self, place: Place) -> str:
        return place.moves[self.moves[place] - place.equation.moves.start]

    @cached_property
    def _corners(self) -> list[tuple[dict[Place, Fraction], Cell]]:
        """Of the regions of beliefs in which the best replies are the same, with those replies."""
        priors, found = list(self.prior.values()), []
        for weights, cell in _corners(self._earnings, self._replies, self._game.check_time).items():
            reach = {self.types[k]: w * priors[k] for k, w in zip(*weights, strict=True)}
            found.append(({t: each / sum(reach.values()) for t, each in reach.items()}, cell))
        return sorted(found, key=lambda corner: corner[1])

    @property
    def supports(self) -> list[Types]:
        """The types on which each corner lies. No other belief has more best replies."""
        return sorted(dict.fromkeys(tuple(belief) for belief, _ in self._corners), key=len)

    def _find_cells(self, types: Types, as_given: bool = False) -> list[Cell]:
        """The widest that are best under a belief on these types; perhaps only the given moves."""
        cells = [cell for belief, cell in self._corners if belief.keys() <= set(types)]
        cells = list(dict.fromkeys(filter(all, map(self._as_given, cells)) if as_given else cells))
        return [a for a in cells if not any(a != b and _is_within(a, b) for b in cells)]

    def _as_given(self, cell: Cell) -> Cell:
        return tuple(tuple(r for r in replies if r not in self._barred) for replies in cell)

    def _find_bounds(self, cell: Cell, no_more: Types, no_less: Types) -> AllOf:
        """That some mix in the cell pays these types no more than they have, and those no less."""
        signs = [(t, 1) for t in no_more] + [(t, -1) for t in no_less]
        rows = [{r: -sign * self._pays[t][r] for r in chain(*cell)} for t, sign in signs]
        # By the minimax theorem, such a mix exists if each weighted sum of the rows has one.
        # What the best mix gives is linear between the corners, so those weights suffice.
        bounds = []
        for weights, best in _corners(rows, cell, self._game.check_time).items():
            terms = list(zip(*weights, strict=True))
            least = -sum((w * rows[k][r] for k, w in terms for r, *_ in best), _ZERO)
            bounds.append(Bound(tuple((signs[k][0], w * signs[k][1]) for k, w in terms), least))
        return AllOf(bounds)

    def deterred(self, believed: Types, types: Types | None = None) -> AnyOf:
        """That the receiver can keep all types, or these, from it under a belief on `believed`."""
        types = self.types if types is None else types
        return AnyOf([self._can_pay(cell, types, ()) for cell in self._cells(believed, True)])

    def possible(self, believed: Types, no_more: Types = (), no_less: Types = ()) -> AnyOf:
        """That some mixed best reply to a belief on `believed` pays so."""
        return AnyOf([self._can_pay(cell, no_more, no_less) for cell in self._cells(believed)])

    def never_gains(self, place: Place) -> Bound:
        """That no best reply to any belief pays this type more than it has."""
        pays, cells = self._pays[place], self._cells(self.types)
        most = (sum(max(pays[r] for r in replies) for replies in cell) for cell in cells)
        return Bound(((place, 1),), ratio(max(most), 1))

    def deterrent(self, believed: Types, payoffs: Payoffs) -> Row | None:
        """A best reply to a belief on these types that deters all. If it can be, it is pure."""
        cells = [cell for cell in self._cells(believed, True) if self._deters(cell, payoffs)]
        for replies in chain(*(islice(product(*cell), _MOST_PURE_TRIED) for cell in cells)):
            if all(sum(self._pays[t][r] for r in replies) <= payoffs[t] for t in self.types):
                return dict.fromkeys(replies, Fraction(1))
        return self._mixed_deterrent(cells[0], payoffs) if cells else None

    def _deters(self, cell: Cell, payoffs: Payoffs) -> bool:
        return holds(self._can_pay(cell, self.types, ()), payoffs)

    def _mixed_deterrent(self, cell: Cell, payoffs: Payoffs) -> Row:
        numbers, replies = self._game.places.form.numbers, list(chain(*cell))
        sums = [dict.fromkeys(own, 1) | {START: -1} for own in cell]
        forms = [
            added({START: payoffs[t]}, {r: self._pays[t][r] for r in replies}, -1)
            for t in self.types
        ]
        forms += [added({}, form, sign) for form in sums for sign in (1, -1)]
        cuts = [{r + 1: numbers.of(c) for r, c in form.items()} for form in forms]
        ray = Polytope(Cone(max(replies) + 2, numbers), 0, cuts).meet(
            {0: 1}, (), self._game.check_time
        )
        assert ray
        return {r - 1: numbers.fraction(w / ray.values[0]) for r, w in ray.values.items() if r}

    def belief_for(self, replies: Iterable[int], believed: Types) -> dict[Place, Fraction]:
        """One on these types under which all the replies are best."""
        fits = [
            belief
            for belief, cell in self._corners
            if belief.keys() <= set(believed) and set(replies).issubset(chain(*cell))
        ]
        return {t: sum((b.get(t, _ZERO) for b in fits), _ZERO) / len(fits) for t in self.types}

    def supporting(self, payoffs: Payoffs) -> tuple[Range, ...]:
        """With two types: all probabilities of the first under which both can be deterred."""
        corners = sorted((b.get(self.types[0], _ZERO), cell) for b, cell in self._corners)
        stretches, ranges = [((p, p), cell) for p, cell in corners], list[Range]()
        for (p, one), (q, other) in pairwise(corners):
            shared = (tuple(r for r in a if r in b) for a, b in zip(one, other, strict=True))
            stretches.append(((p, q), tuple(shared)))
        for (low, high), cell in sorted(stretches):
            if self._deters(cell, payoffs):
                ranges.append((ranges.pop()[0] if ranges and ranges[-1][1] == low else low, high))
        return tuple(ranges)


def _is_within(one: Cell, other: Cell) -> bool:
    return set(chain(*one)).issubset(chain(*other))


def _corners(rows: Sequence[Row], cell: Cell, check_time: CheckTime) -> dict[Mixture, Cell]:
    """Of the regions of weights on the rows in which the same replies give most, with those."""
    replies = list(chain(*cell))
    matrix: dict[tuple[int, int], Any] = {
        (i, j): row.get(r, 0) for i, row in enumerate(rows) for j, r in enumerate(replies)
    }
    corners: Iterable[Mixture] = (Mixture((k,), (1,)) for k in range(len(rows)))
    has_regions = len(rows) > 1 and len(replies) > len(cell)
    if not all(isinstance(entry, Rational) for entry in matrix.values()):
        corners = _corners_in_formulas(rows, cell, check_time) if has_regions else corners
    elif has_regions:
        unit = lcm(*(entry.denominator for entry in matrix.values()))
        matrix = {key: int(entry * unit) for key, entry in matrix.items()}
        # A first move leads to the replies. Another earns more, which bounds the sets' values.
        top = 1 + sum(abs(entry) for entry in matrix.values())
        entries = {(i, j + 2): entry for (i, j), entry in matrix.items()}
        entries |= {(i, 1): top for i in range(len(rows))}
        sets = [Equation(START, range(2)), *(Equation(0, each) for each in _ranges(cell, 2))]
        payoffs = SparseMatrix.of((len(rows), len(replies) + 2), entries)
        side = PlayerPolyhedron(payoffs, simplex(len(rows)), Constraints(sets))
        corners = side.vertices(range(len(rows)), [1], check_time)

    def best(corner: Mixture, columns: range) -> tuple[int, ...]:
        gains = {j: sum(w * matrix[i, j] for i, w in zip(*corner, strict=True)) for j in columns}
        most = max(gains.values())
        return tuple(replies[j] for j in columns if gains[j] == most)

    return {corner: tuple(best(corner, each) for each in _ranges(cell)) for corner in corners}


def _ranges(cell: Cell, start: int = 0) -> list[range]:
    """Its replies, numbered afresh."""
    return [range(*ends) for ends in pairwise(accumulate(map(len, cell), initial=start))]


def _corners_in_formulas(rows: Sequence[Row], cell: Cell, check_time: CheckTime) -> list[Mixture]:
    """The variables are 1, the rows' weights but the first, and each set's first regret."""
    count, room = len(rows), dict[int, Any]({0: 1})
    cuts: list[Form] = [{0: 1} | dict.fromkeys(range(1, count), -1)]
    for regret, (first, *others) in enumerate(cell, count):
        for gaps in ([row.get(first, 0) - row.get(r, 0) for row in rows] for r in others):
            cuts.append({k: gap - gaps[0] * bool(k) for k, gap in enumerate(gaps)} | {regret: 1})
            room[0] += sum(1 + gap * gap for gap in gaps)  # more than any regret, with no sign test
        room[regret] = -1
    region = Polytope(Cone(count + len(cell), SIGNED), 0, [*cuts, room])
    found = []
    for ray in region.hull(range(1, count + len(cell)), check_time).vertices(check_time):
        weights = {k: ray.values.get(k, 0) / ray.values[0] for k in range(1, count)}
        found.append(Mixture.of_fractions({0: 1 - sum(weights.values())} | weights))
    return found
