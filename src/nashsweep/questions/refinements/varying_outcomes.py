"""A tree's outcomes over a span of a parameter, as regimes that are cut only where they must be."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from nashsweep.answers.regimes import Regime, VaryingEquilibrium
from nashsweep.exact.constraints import START
from nashsweep.exact.numbers import ratio
from nashsweep.games.tree_nodes import TreeNodes
from nashsweep.numerals.roots import simplified
from nashsweep.numerals.signed import Sample, over_span, plain
from nashsweep.numerals.spans import Span
from nashsweep.questions.refinements.at_a_sample import AtASample, Outcome, compared
from nashsweep.solving.request import Request
from nashsweep.timing import CheckTime, Stop, no_limit

Change = Callable[[Any], Any]


class _Part(NamedTuple):
    """A single value or an open interval."""

    span: Span
    outcomes: dict[Hashable, Outcome]  # by what must stay the same within a regime
    continua: frozenset[frozenset[Hashable]]


class VaryingOutcomes:
    def __init__(self, tree: TreeNodes, request: Request, check_time: CheckTime) -> None:
        self._tree, self._request, self._check_time = tree, request, check_time
        # Equally good outcomes may stand for each other, if a test can tell that they pass.
        self._by_worth = bool(request.weights) and request.refine not in ("intuitive", "d1")

    def regimes(self, span: Span) -> Iterator[Regime]:
        """The span has no pole. If time runs out, those that are done come first."""
        kept = list[_Part]()
        try:
            for where, groups in over_span(span, self._groups, self._check_time):
                part = self._part(where, groups)
                joined = (
                    len(kept) > 1 and not where.is_point and self._joined(kept[-2], kept[-1], part)
                )
                if joined:
                    kept[-2:] = [joined]
                    continue
                kept.append(self._like(part, kept[-2:]) if kept else part)
                if not where.is_point and len(kept) > 1:
                    kept[-2] = self._like(kept[-2], [*kept[-3:-2], kept[-1]])
                if len(kept) > 3:
                    yield self._regime(kept.pop(0))
        except Stop:
            yield from map(self._regime, kept)
            raise
        yield from map(self._regime, kept)

    def _at(self, sample: Sample) -> AtASample:
        return AtASample(compared(self._tree, sample.number), self._request, self._check_time)

    def _groups(self, sample: Sample) -> list[list[Outcome]]:
        return [[_mapped(each, plain) for each in group] for group in self._at(sample).outcomes()]

    def _key(self, outcome: Outcome, span: Span) -> Any:
        def at(value: Any) -> Any:
            return simplified(value, span.sample()) if span.is_point else value

        if weights := self._by_worth and self._request.weights:
            return at(weights[0] * outcome.payoffs[0] + weights[1] * outcome.payoffs[1])
        return frozenset((cell, share) for cell, each in outcome.ends if (share := at(each)))

    def _part(self, span: Span, groups: Iterable[Iterable[Outcome]]) -> _Part:
        keyed = [{self._key(each, span): each for each in group} for group in groups]
        outcomes = {key: each for group in keyed for key, each in group.items()}
        return _Part(span, outcomes, frozenset(frozenset(g) for g in keyed if len(g) > 1))

    def _holds(self, outcome: Outcome, part: _Part) -> bool:
        """Whether its behaviour and beliefs also serve in this part, which has the same outcome."""

        def holds_at(sample: Sample) -> bool:
            try:
                _, _, mixes, beliefs = _mapped(outcome, sample.number)
            except ZeroDivisionError:
                return False
            at = self._at(sample)
            # Where chance cuts off a branch, the same behaviour has other ends.
            there = _mapped(at.outcome(mixes), plain)
            is_same = self._key(there, sample.span) == self._key(outcome, sample.span)
            return is_same and at.is_equilibrium(mixes, beliefs)

        own = part.outcomes[self._key(outcome, part.span)]
        return own[2:] == outcome[2:] or all(
            holds for _, holds in over_span(part.span, holds_at, self._check_time)
        )

    def _joined(self, before: _Part, point: _Part, after: _Part) -> _Part | None:
        """If the outcomes are the same, and each has one behaviour that supports it throughout."""
        if (before.outcomes.keys(), before.continua) != (after.outcomes.keys(), after.continua):
            return None
        try:
            at = {key: self._key(each, point.span) for key, each in before.outcomes.items()}
        except ZeroDivisionError:
            return None
        continua = frozenset(frozenset(at[key] for key in group) for group in before.continua)
        if Counter(at.values()) != Counter(point.outcomes.keys()) or continua != point.continua:
            return None
        outcomes = {}
        for key in at:
            tries = (before.outcomes[key], after), (after.outcomes[key], before)
            found = (o for o, other in tries if self._holds(o, point) and self._holds(o, other))
            if not (outcome := next(found, None)):
                return None
            outcomes[key] = outcome
        return _Part(Span(before.span.first, after.span.last), outcomes, before.continua)

    def _like(self, part: _Part, others: Sequence[_Part]) -> _Part:
        """With the behaviours of the intervals beside it, where those serve, so that few show."""
        outcomes = dict(part.outcomes)
        for other in reversed([each for each in others if not each.span.is_point]):
            for outcome in other.outcomes.values():
                with suppress(ZeroDivisionError):
                    key = self._key(outcome, part.span)
                    if key in outcomes and self._holds(outcome, part):
                        outcomes[key] = outcome
        return part._replace(outcomes=outcomes)

    def _regime(self, part: _Part) -> Regime:
        sample = Sample(part.span, no_limit)  # a stop here would leave a gap among the regimes
        at = self._at(sample)
        found = {
            k: self._described(at, _mapped(each, sample.number))
            for k, each in part.outcomes.items()
        }
        keys = sorted(found, key=lambda k: _order(found[k], part.outcomes[k]))
        continua = sorted(tuple(sorted(map(keys.index, group))) for group in part.continua)
        ends = part.span.first.value, part.span.last.value
        return Regime(*ends, tuple(found[key] for key in keys), tuple(continua))

    def _described(self, at: AtASample, outcome: Outcome) -> VaryingEquilibrium:
        form, (_, payoffs, mixes, beliefs) = at.form, _mapped(outcome, plain)
        pair, plans = form.plans(outcome.mixes), []
        for own, plan in zip(form.constraints, pair, strict=True):
            weights = own.weights(plan)
            plans.append(
                tuple(plain(ratio(weights.get(i, 0), weights[START])) for i in range(own.size))
            )
        keys = [(player, k) for player in (0, 1) for k in range(len(form.tree.sets[player]))]
        behaviour = (
            record._replace(moves=dict(zip(form.tree.sets[p][k].moves, mixes[p, k], strict=True)))
            if record.moves or self._request.refine
            else record
            for (p, k), record in zip(keys, form.behaviour(pair), strict=True)
        )
        return VaryingEquilibrium(plans[0], plans[1], payoffs, tuple(behaviour), tuple(beliefs))


def _order(found: VaryingEquilibrium, outcome: Outcome) -> tuple[object, ...]:
    cells = sorted(cell for cell, _ in outcome.ends)
    return len(cells), cells, repr(found.payoffs)


def _mapped(outcome: Outcome, change: Change) -> Outcome:
    def shares(each: Any) -> Any:
        return each and {key: change(share) for key, share in each.items()}

    ends, (first, second), mixes, beliefs = outcome
    return Outcome(
        frozenset((cell, change(weight)) for cell, weight in ends),
        (change(first), change(second)),
        {key: list(map(change, mix)) for key, mix in mixes.items()},
        [b._replace(probabilities=shares(b.probabilities), nodes=shares(b.nodes)) for b in beliefs],
    )
