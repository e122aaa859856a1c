"""The vertices of P or Q as formulas, by Cramer's rule.

For rows S and columns T, with one column more than rows, let C(S, T) be the determinant of those
payoffs with a row of ones. The mix of the rows I that ties the columns J, as many, gives row i a
weight of ±C(I − i, J), and column j a regret of ±C(I, J + j), each over the sum of those weights.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

from flint import fmpz_mpoly

from nashsweep.engines.cases.space import FALSE, Factored, Sign, Space
from nashsweep.numerals.formula import Value
from nashsweep.numerals.multi_formula import polynomials_of, ratio

Places = tuple[int, ...]


class Entry(NamedTuple):
    """A weight or a regret that is not 0 everywhere."""

    sign: Sign
    zeros: frozenset[int]  # the factors of its numerator, in lowest terms
    poles: frozenset[int]


class Vertex(NamedTuple):
    """It is one wherever its entries are positive, and none of its `factors` is 0."""

    rows: Places
    columns: Places  # with `rows`, one of its bases
    weights: dict[int, Entry]
    regrets: dict[int, Entry]  # of the opponent's moves
    factors: frozenset[int]

    @property
    def entries(self) -> list[Entry]:
        return [*self.weights.values(), *self.regrets.values()]


class Vertices:
    def __init__(self, payoffs: Sequence[Sequence[Value]], space: Space) -> None:
        """The payoffs are the opponent's, with the player's own moves as rows."""
        self._space, self._one = space, space.domain.ring.constant(1)
        quotients = [[polynomials_of(p, space.domain.names) for p in row] for row in payoffs]
        divisor = self._one
        for _, bottom in (pair for row in quotients for pair in row):
            divisor *= bottom / divisor.gcd(bottom)
            space.check_time(len(divisor))
        self._payoffs = [[top * (divisor / bottom) for top, bottom in row] for row in quotients]
        self._divisor = space.factored(divisor)
        self._minor = cache(self._determinant)
        self._factored = cache(lambda rows, columns: space.factored(self._minor(rows, columns)))

    def _determinant(self, rows: Places, columns: Places) -> fmpz_mpoly:
        """C(rows, columns), with the ones in the last row."""
        total: Any = self._one * (not rows)
        for k, j in enumerate(columns if rows else ()):
            term = self._payoffs[rows[0]][j] * self._minor(rows[1:], _without(columns, k))
            total += -term if k % 2 else term
            self._space.check_time(5 + len(term))
        return total  # type: ignore[no-any-return]

    def _numerators(self, rows: Places, columns: Places) -> list[fmpz_mpoly]:
        return [self._minor(_without(rows, k), columns) * (-1) ** k for k in range(len(rows))]

    def mix(self, vertex: Vertex) -> dict[int, Value]:
        tops = self._numerators(vertex.rows, vertex.columns)
        total = sum(tops[1:], tops[0])
        return {i: ratio(top, total) for i, top in zip(vertex.rows, tops, strict=True)}

    def __iter__(self) -> Iterator[Vertex]:
        """Each once, though it may have many bases, and without those that plainly never exist."""
        m, n, seen = len(self._payoffs), len(self._payoffs[0]), set()
        for size in range(1, min(m, n) + 1):
            for rows in combinations(range(m), size):
                for columns in combinations(range(n), size):
                    self._space.check_time(50)
                    if vertex := self._vertex(rows, columns):
                        key = tuple(vertex.weights), tuple(vertex.regrets)  # its zeros decide it
                        yield from [vertex] * (key not in seen)
                        seen.add(key)

    def _vertex(self, rows: Places, columns: Places) -> Vertex | None:
        tops = self._numerators(rows, columns)
        if (total := sum(tops[1:], tops[0])).is_zero():
            return None
        below, weights, regrets = self._space.factored(total), {}, {}
        factors = set(below.powers)
        for k, i in enumerate(rows):
            if not tops[k].is_zero():
                above = self._factored(_without(rows, k), columns)
                weights[i] = _entry((-1) ** k, above, below)
                if weights[i].sign == FALSE and not weights[i].zeros:
                    return None
        for j in sorted(set(range(len(self._payoffs[0]))) - set(columns)):
            wider = tuple(sorted([*columns, j]))
            if not self._minor(rows, wider).is_zero():
                sign = (-1) ** (wider.index(j) + 1) * self._divisor.sign.sign
                entry = _entry(sign, self._factored(rows, wider), below)
                regrets[j] = entry._replace(
                    sign=entry.sign.times(Sign(1, self._divisor.sign.factors))
                )
                if regrets[j].sign == FALSE and not entry.zeros:
                    return None
        factors.update(*(entry.zeros for entry in (*weights.values(), *regrets.values())))
        return Vertex(rows, columns, weights, regrets, frozenset(factors))


def _without(places: Places, k: int) -> Places:
    return places[:k] + places[k + 1 :]


def _entry(sign: int, above: Factored, below: Factored) -> Entry:
    zeros, poles = (
        frozenset(k for k, power in one.powers.items() if power > other.powers.get(k, 0))
        for one, other in ((above, below), (below, above))
    )
    return Entry(Sign(sign).times(above.sign).times(below.sign), zeros, poles)
