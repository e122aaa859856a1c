"""The search when the payoffs are polynomials in a parameter.

Each node has a span of the parameter. It is searched at one sample, and each step of that proof
is then redone in polynomials. Where one of them changes sign, the node waits for another sample.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from flint import fmpz, fmpz_poly

from nashsweep.engines.search.rules import Findings, Node, Rules
from nashsweep.engines.search.unguided import Unguided
from nashsweep.engines.search.varying_faces import Vertex, face_vertices
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.moving_vertex import MovingVertex
from nashsweep.exact.polynomial_polyhedron import PolynomialPolyhedron
from nashsweep.numerals.roots import sign_at
from nashsweep.numerals.spans import Place, Span
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

_CLOSED = Node(1, 1)
_Faces = dict[tuple[int, frozenset[int]], list[Vertex]]  # by a side and its zeros


class VaryingLeaf(NamedTuple):
    """All over the span, each x makes an extreme equilibrium with each y."""

    span: Span
    xs: Sequence[Vertex]
    ys: Sequence[Vertex]


def search_span(
    rules: Rules, sides: Sequence[PolynomialPolyhedron], span: Span, check_time: CheckTime
) -> Iterator[tuple[list[VaryingLeaf], Place | None]]:
    """From the low end up. With each batch of leaves comes the first place that is not done."""
    ties, visits, fixed = count(), Counter[Place](), _Faces()
    waiting = [(span.first, 0, span.last, rules.root)]
    while waiting:
        first, _, last, node = heappop(waiting)
        if first == last and isinstance(first.value, Fraction):
            # Where much ties at once, one whole search is shorter than all that is left of others.
            visits[first] += 1
            node = rules.root if visits[first] == TUNING.nodes_at_a_value else node
            node = _CLOSED if visits[first] > TUNING.nodes_at_a_value else node
        search = _Sampled(rules, sides, Span(first, last), fixed, check_time)
        search.run(node)
        for node, (first, last) in search.left:
            heappush(waiting, (first, -next(ties), last, node))
        yield search.leaves, waiting[0][0] if waiting else None


class _Sampled(Unguided):
    """The rules give only the shape of the game. Its numbers are in the sides."""

    def __init__(
        self,
        rules: Rules,
        sides: Sequence[PolynomialPolyhedron],
        span: Span,
        fixed: _Faces,
        check_time: CheckTime,
    ) -> None:
        """`fixed` has the faces that are known to be the same for every value."""
        self._fixed = fixed
        super().__init__(rules, Findings(rules), check_time)
        self._sides, self._span, self._sample = sides, span, span.sample()
        self._signs: dict[tuple[fmpz, ...], int] = {}
        self.leaves: list[VaryingLeaf] = []
        self.left: list[tuple[Node, Span]] = []

    def run(self, node: Node) -> None:
        waiting = [(node, self._span)]
        while waiting:
            node, self._span = waiting.pop()
            waiting += [(child, self._span) for _, child in self.visit(1.0, node)]

    def _leans_to_regret(self, move: int) -> bool:
        return False  # its leaves list their vertices, so wide sets would gain nothing

    def _sign(self, polynomial: fmpz_poly) -> int:
        if polynomial.degree() < 1:
            return int(polynomial[0] > 0) - int(polynomial[0] < 0)
        if (key := tuple(polynomial.coeffs())) not in self._signs:
            self._signs[key] = sign_at(polynomial, self._sample)
        return self._signs[key]

    def _first_vertex(self, node: Node, side: int) -> MovingVertex:
        polyhedron, rows = self._sides[side], self._rules.alive(node, side)
        if isinstance(self._sample, Fraction):
            return polyhedron.at(self._sample).vertex(rows, self._check_time)
        basis = polyhedron.first_basis(rows, self._sign)
        dictionary = polyhedron.dictionary(basis, rows, self._sign, self._check_time)
        return MovingVertex(dictionary, polyhedron.own.size, self._check_time, 0)

    def _zeros(self, node: Node, side: int) -> set[int]:
        return set(members(node.zero >> self._rules.first[side] & (1 << self._rules.labels) - 1))

    def _narrowed(self, span: Span, polynomial: fmpz_poly, or_zero: bool = False) -> Span:
        if span.is_point:
            return span
        assert isinstance(self._sample, Fraction)
        return span.where_sign_stays(polynomial, self._sample, self._check_time, or_zero)

    def _deviating(self, node: Node, side: int, vertex: MovingVertex, own: int, up: bool) -> Node:
        """The variable's row reads d·z = c + Σ e·(nonbasic variables), with d > 0.

        If z cannot rise, then c = 0 and no free e is positive, so z and all with e < 0 are zero.
        If it cannot fall to the zero that the node asks for, c > 0 and no free e is negative.
        """
        dictionary, zeros, span = vertex.dictionary, self._zeros(node, side), self._span
        if not span.is_point:
            rows = [*dictionary.basic, *set(dictionary.nonbasic).difference(zeros)]
            lifted = self._sides[side].dictionary(
                dictionary.nonbasic, rows, self._sign, self._check_time, only=own
            )
            row = lifted.basic.index(own)
            terms = [lifted.entry(row, k) for k in range(len(lifted.nonbasic) + 1)]
            common = reduce(fmpz_poly.gcd, terms, lifted.divisor)
            span = self._narrowed(span, terms.pop() // common)
            if up:
                span = self._narrowed(span, lifted.divisor // common)
            for variable, term in zip(lifted.nonbasic, terms, strict=True):
                if variable not in zeros:
                    span = self._narrowed(span, term // common, or_zero=not up)
            self.left += [(node, rest) for rest in self._span.without(span)]
        if not up:
            return _CLOSED
        self._span = span
        entries = zip(dictionary.nonbasic, dictionary.row(dictionary.basic.index(own)), strict=True)
        zero = mask_of([own, *(v for v, entry in entries if entry < 0)]) << self._rules.first[side]
        return self._rules.completed(node._replace(zero=node.zero | zero))

    def _leaf(self, node: Node, vertices: list[MovingVertex]) -> None:
        span, faces = self._span, []
        for side, (polyhedron, vertex) in enumerate(zip(self._sides, vertices, strict=True)):
            at, zeros = vertex.dictionary, self._zeros(node, side)
            if (key := (side, frozenset(zeros))) in self._fixed:
                faces.append(self._fixed[key])
                continue
            rows = [*at.basic, *set(at.nonbasic).difference(zeros)]
            lifted = polyhedron.dictionary(at.nonbasic, rows, self._sign, self._check_time)
            found, conditions = face_vertices(polyhedron, lifted, zeros, self._check_time)
            span = reduce(self._narrowed, conditions, span)
            faces.append(found)
            if not conditions:
                self._fixed[key] = found
        self.left += [(node, rest) for rest in self._span.without(span)]
        self.leaves.append(VaryingLeaf(span, *faces))
