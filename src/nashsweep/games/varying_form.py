"""A game with a parameter as two matrices of formulas, for a table and for a tree alike."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from itertools import chain, pairwise
from operator import mul

import numpy as np
from flint import fmpz_poly

from nashsweep.errors import InputError, UnsupportedError
from nashsweep.exact.constraints import simplex
from nashsweep.exact.polynomial_polyhedron import PolynomialPolyhedron
from nashsweep.games.game import Names
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.sequences import Behaviour, Sequences, sequences_of
from nashsweep.games.tree_nodes import CHANCE, END, NO_PAYOFFS, Renaming, TreeNodes, plus
from nashsweep.games.tree_symmetry import symmetries
from nashsweep.games.varying import Varying
from nashsweep.games.varying_game import VaryingGame
from nashsweep.numerals.formula import Formula, Value, formula_text, quotient_of
from nashsweep.numerals.root_text import rounded_text
from nashsweep.numerals.roots import Root, roots_around, sign_at, simplified
from nashsweep.numerals.spans import Span
from nashsweep.numerals.text import readable_text
from nashsweep.timing import CheckTime

_MOST_CELLS, _MOST_DEGREE = 100_000, 256
Weights = tuple[Value, ...]  # a mixed strategy, or a plan
_Entries = dict[tuple[int, int], Value]


class VaryingForm:
    """`payoffs` are those of P and Q: the opponent's, with the player's own moves as rows."""

    def __init__(self, game: Varying) -> None:
        self._tree = None if isinstance(game, VaryingGame) else game
        self.shape = None if self._tree is None else SequenceForm(_shape(self._tree))
        if isinstance(game, VaryingGame):
            self.names = game.names
            self.constraints = [simplex(len(names)) for names in game.names[2:]]
        else:
            assert self.shape
            self.names, self.constraints = _move_names(game), self.shape.constraints
        self._game = game
        if isinstance(game, VaryingGame):
            self._written: list[Value] = [*chain(*game.A, *game.B)]
        else:
            self._written = [*self._chances(), *(p for n in game.nodes for p in n.payoffs)]

    @cached_property
    def payoffs(self) -> tuple[_Entries, _Entries]:
        m, n = (each.size for each in self.constraints)
        if m * n > _MOST_CELLS:
            raise UnsupportedError(
                f"{m:,}×{n:,} is past the limit of {_MOST_CELLS:,} cells with a parameter"
            )
        A, B = self._matrices(self._game)
        return B, {(j, i): entry for (i, j), entry in A.items()}

    def _chances(self) -> Iterator[Value]:
        for draw in self._tree.sets[CHANCE] if self._tree else ():
            yield from draw.probabilities

    def _matrices(self, game: Varying) -> list[_Entries]:
        if isinstance(game, VaryingGame):
            return [
                {(i, j): entry for i, row in enumerate(M) for j, entry in enumerate(row) if entry}
                for M in (game.A, game.B)
            ]
        assert self.shape
        both, sums = [defaultdict[tuple[int, int], Value](Fraction) for _ in range(2)], [NO_PAYOFFS]
        for node, sequences in zip(game.nodes, self.shape.sequences.at, strict=True):
            sums.append(plus(sums[node.parent + 1], node.payoffs))
            for cell in self.shape.cells(*sequences) if node.player == END else ():
                for entries, payoff in zip(both, sums[-1], strict=True):
                    entries[cell] += node.chance * payoff
        return list(map(dict, both))

    def symmetries(
        self, given: Sequence[Mapping[str, str]], check_time: CheckTime
    ) -> list[Renaming]:
        return symmetries(self._tree, given, check_time) if self._tree else []

    def poles(self, whole: Span) -> list[Fraction | Root]:
        return _roots_in(_common_divisor(self._written), whole)

    def vanishing_chances(self, span: Span) -> set[Fraction | Root]:
        """Where an information set is out of chance's reach that otherwise is within it."""
        tops = (quotient_of(share)[0] for share in set(self._chances()))
        roots = {root for top in tops for root in _roots_in(top, span)}
        reach = {at: each.approaches for at in (None, *roots) if (each := self.sequences(at))}
        return {root for root in roots if reach[root] != reach[None]}

    def check_chances(self, span: Span) -> None:
        """The span has no pole."""
        for share in {each for each in self._chances() if isinstance(each, Formula)}:
            signed = mul(*quotient_of(share))
            cuts = {span.first.value, span.last.value, *_roots_in(signed, span)}
            for part in [Span.open(*ends) for ends in pairwise(sorted(cuts))] or [span]:
                if sign_at(signed, at := part.sample()) < 0:
                    value = f"{rounded_text(at, 6)}…" if isinstance(at, Root) else readable_text(at)
                    raise InputError(
                        f"chance's probability {formula_text(share)} is negative in part of the "
                        f"range, as at {share.symbol} = {value}; narrow the range"
                    )

    def polyhedra(self, span: Span) -> list[PolynomialPolyhedron]:
        """The payoffs are multiplied by a polynomial that is positive all over the span."""
        sides = []
        for entries, own, other in zip(
            self.payoffs, self.constraints, self.constraints[::-1], strict=True
        ):
            divisor = _common_divisor(entries.values())
            divisor *= sign_at(divisor, span.sample())
            quotients = {cell: quotient_of(entry) for cell, entry in entries.items()}
            cleared = {cell: top * (divisor // bottom) for cell, (top, bottom) in quotients.items()}
            count = max([1, *map(len, cleared.values())])
            powers = np.zeros((count, own.size, other.size), object)
            for (i, j), polynomial in cleared.items():
                powers[: len(polynomial), i, j] = list(map(int, polynomial.coeffs()))
            sides.append(PolynomialPolyhedron(list(powers), own, other))
        return sides

    def response(self, player: int, weights: Weights) -> tuple[int, ...]:
        """A pure plan that the weights use. In an equilibrium it earns as much as they do."""
        return tuple(self.constraints[player].pure_plan({i for i, w in enumerate(weights) if w}))

    def earned(self, player: int, plan: Sequence[int], opponent: Weights) -> Value:
        entries, total = self.payoffs[1 - player], Fraction()
        terms = (w * entries.get((j, i), 0) for j, w in enumerate(opponent) if w for i in plan)
        return sum(terms, total)

    def sequences(self, at: Fraction | Root | None) -> Sequences | None:
        """At a single value, some of chance's moves may never be made."""
        if self._tree and at is not None and not all(simplified(p, at) for p in self._chances()):
            return sequences_of(_shape(self._tree, at))
        return self.shape.sequences if self.shape else None


def behaviour_of(sequences: Sequences, pair: Sequence[Weights]) -> Iterator[Behaviour]:
    weights = [dict(filter(lambda item: item[1], enumerate((Fraction(1), *own)))) for own in pair]
    return sequences.behaviour_at(weights)


def _shape(tree: TreeNodes, at: Fraction | Root | None = None) -> TreeNodes:
    """Without payoffs, and with 1 for each probability that is not 0."""
    chances = (node.chance if at is None else simplified(node.chance, at) for node in tree.nodes)
    nodes = [
        node._replace(payoffs=NO_PAYOFFS, chance=Fraction(bool(chance)))
        for node, chance in zip(tree.nodes, chances, strict=True)
    ]
    return tree._replace(nodes=nodes)


def _move_names(tree: TreeNodes) -> Names:
    rows, columns = (
        tuple(chain.from_iterable((f"{s.name}: {move}" for move in s.moves) for s in sets))
        or ("no move",)
        for sets in tree.sets[:2]
    )
    return Names(tree.title, tree.players, rows, columns)


def _common_divisor(values: Iterable[Value]) -> fmpz_poly:
    def least_multiple(common: fmpz_poly, bottom: fmpz_poly) -> fmpz_poly:
        if common.degree() > _MOST_DEGREE:
            raise UnsupportedError(
                f"the payoffs' common denominator is past the limit of degree {_MOST_DEGREE}"
            )
        return common * (bottom // common.gcd(bottom))

    return reduce(least_multiple, (quotient_of(v)[1] for v in values), fmpz_poly([1]))


def _roots_in(polynomial: fmpz_poly, span: Span) -> list[Fraction | Root]:
    found = roots_around(polynomial, span.first.value, span.last.value)
    return sorted(root for root, _ in found if span.holds(root))
