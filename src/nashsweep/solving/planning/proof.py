"""From an engine's claims to a whole proof. Where ties leave the claims open, searches fill in."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np
from flint import fmpq

from nashsweep.answers.solution import pair_of
from nashsweep.answers.subsets import NashSubset
from nashsweep.engines.parametric.claims import (
    BoxClaim,
    CoveredBox,
    Exclusion,
    Optimum,
    Part,
    Segment,
    Witness,
)
from nashsweep.engines.parametric.walk import optimum_of
from nashsweep.engines.protocol import Claim, all_claims
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.engines.search.rules import Node, matrix_rules
from nashsweep.exact.arrays import IntArray, scale, subtract
from nashsweep.exact.masks import mask_of
from nashsweep.exact.maximin import Names, SolvedDictionary, column_strategy
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.games.rank import FactoredGame, with_one_parameter
from nashsweep.solving.planning.choice import Choice, engine_for
from nashsweep.solving.planning.plan import Plan
from nashsweep.solving.reductions.chain import Chain
from nashsweep.solving.request import Request
from nashsweep.timing import CheckTime

_SOLVED_SUPPORT = 30  # for a larger basis, the checker is given the solutions


class SearchProof(NamedTuple):
    """A search below the node that has these facts. The columns count on from the rows."""

    out: Sequence[int]
    tight: Sequence[int]
    steps: str


class Proof(NamedTuple):
    chain: Chain
    form: FactoredGame | None
    parts: list[Part]
    trees: list[SearchProof]


def proof_of(
    plan: Plan, claims: Sequence[Claim], subsets: Sequence[NashSubset], check_time: CheckTime
) -> Proof:
    """An engine that makes no claims, or a checkpoint that kept none, costs a second search."""
    chain, choice = plan
    if not claims:
        choice = choice if choice.form else Choice("search")
        engine = engine_for(chain.game, choice, Request(certified=True, whole_sets=True))
        claims = all_claims(engine, check_time)
    if choice.form:
        return _ParametricProver(chain, choice.form, subsets, check_time).proof(claims)
    steps = "".join(claim for claim in claims if isinstance(claim, str))
    return Proof(chain, None, [], [SearchProof((), (), steps.rstrip())])


class _ParametricProver:
    """For the sweep and the low-rank engine. docs/certificates.md says which nodes need a tree."""

    def __init__(
        self,
        chain: Chain,
        form: FactoredGame,
        subsets: Sequence[NashSubset],
        check_time: CheckTime,
    ) -> None:
        self._chain, self._check_time = chain, check_time
        self._form = with_one_parameter(form)
        points = (chain.apply(pair_of(subset)) for subset in subsets)
        self._subsets = {(x.support, y.support): x for x, y in points}
        self._starts: dict[tuple[tuple[int, ...], ...], None] = {}

    def proof(self, claims: Iterable[Claim]) -> Proof:
        parts: list[Part] = []
        for y, run in groupby(claims, self._tied_y):
            segments = [claim for claim in run if not isinstance(claim, str)]
            parts += self._optima(y, segments) if y else map(self._part, segments)
        for (rows, columns), x in self._subsets.items():
            if len(replies := x.best_replies(self._form.B)) > len(columns):
                self._need(rows, replies, rows, replies)
        return Proof(self._chain, self._form, parts, list(self._trees()))

    def _solved(self, segment: Segment) -> SolvedDictionary:
        self._check_time()
        return SolvedDictionary(self._form.A, self._form.c, segment.basis)

    def _tied_y(self, claim: Claim) -> Mixture | None:
        if not isinstance(claim, Segment) or claim.plain:
            return None
        tableau = self._solved(claim)
        return column_strategy(tableau, tableau.costs())

    def _part(self, claim: Exclusion | Segment | BoxClaim) -> Part:
        for y in claim.tied if isinstance(claim, CoveredBox) else ():
            self._need(y.best_replies(self._form.A.T), range(len(self._form.c)), (), y.support)
        if not isinstance(claim, Segment) or len(claim.basis.rows) <= _SOLVED_SUPPORT:
            return claim
        if claim.solved:
            return claim.solved()
        tableau = self._solved(claim)
        names = Names(tableau.basic, tableau.nonbasic)
        return optimum_of(names, tableau.constants(), tableau.costs(), claim[:2])

    def _optima(self, y: Mixture, segments: Sequence[Part]) -> Iterator[Optimum]:
        """Inner points of the optimal faces, which leave the searches nothing to branch on.

        Those of the middle serve for all that lies between the ends.
        """
        first, last = segments[0], segments[-1]
        assert isinstance(first, Segment) and isinstance(last, Segment)
        low, high = first.low, last.high if self._form.b.any() else first.low
        inner = {at: self._inner(y, at) for at in (low, (low + high) / 2, high)}
        if low == high:
            yield inner[low]
            return
        start, middle, end = inner.values()
        yield start
        yield middle._replace(corners=(start.corners[0], middle.corners[0]))
        yield middle._replace(corners=(middle.corners[0], end.corners[0]))
        yield end

    def _inner(self, y: Mixture, at: fmpq) -> Optimum:
        A, c = self._form.A, self._form.c
        losses: IntArray = subtract(scale(c.T, int(at.p)), scale(A, int(at.q)))
        xs = PlayerPolyhedron(losses).face(y.best_replies(A.T), y.support, self._check_time)
        ys = xs and PlayerPolyhedron(A.T).face(xs.replies, xs.point.support, self._check_time, y)
        assert xs and ys  # y is optimal there
        self._need(ys.replies, xs.replies, xs.point.support, ys.point.support)
        return Optimum((Witness((at,), xs.point),) * 2, ys.point)

    def _need(self, *alive_and_tight: Sequence[int]) -> None:
        self._starts[tuple(map(tuple, alive_and_tight))] = None

    @cached_property
    def _search(self) -> SearchEngine:
        game = self._chain.game
        return SearchEngine(matrix_rules(game.A.numerators, game.B.numerators), proving=True)

    def _trees(self) -> Iterator[SearchProof]:
        m, n = self._form.A.shape
        for rows, columns, tight_rows, tight_columns in self._starts:
            if (rows, columns) == (tight_rows, tight_columns) in self._subsets:
                continue
            out = np.delete(np.arange(m), rows).tolist(), np.delete(np.arange(n), columns).tolist()
            zero = mask_of(out[0]) | mask_of(tight_columns) << m
            zero |= (mask_of(out[1]) | mask_of(tight_rows) << n) << m + n
            steps = "".join(self._search.below(Node(zero), self._check_time).proof)
            facts = out, (tight_rows, tight_columns)
            out_labels, tight_labels = ([*i, *(m + k for k in j)] for i, j in facts)
            yield SearchProof(out_labels, tight_labels, steps.rstrip())
