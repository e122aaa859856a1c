"""Regimes in words, like a proposition: each equilibrium, and the values for which it exists."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import inf

from nashsweep.answers.branches import Branch, Branches, extend
from nashsweep.answers.regimes import Regimes, span_of
from nashsweep.answers.stored.regimes import regimes_json
from nashsweep.games.display import count_text, printable
from nashsweep.games.game import names_of
from nashsweep.games.perturbation import nearby_sentences
from nashsweep.numerals.formula import Formula, Value, formula_text, quotient_of, size_of, variable
from nashsweep.numerals.formula_text import LATEX, PLAIN, Style, factored_text, polynomial_text
from nashsweep.numerals.root_text import radical_text, rounded_text
from nashsweep.numerals.roots import Real, Root, minimal_polynomial, near, sign_at, value_near
from nashsweep.numerals.spans import AT, Span
from nashsweep.present.document import (
    PAYOFF,
    PLAYER,
    Block,
    Document,
    Entry,
    Kind,
    Notes,
    Showing,
    Table,
    formula,
    name,
)
from nashsweep.present.game import as_read, game_document

_LONG_FORMULA, _LONG_FRACTION = 70, 90  # as `size_of` measures them
_LISTED = 12  # thresholds, in one sentence


def regimes_document(found: Regimes, showing: Showing) -> Document:
    text = Proposition(found, LATEX if showing.style == "latex" else PLAIN, formula)
    table = Table(["#", "Exists for", PLAYER, PAYOFF, "Plays"], text.entries(showing.most), True)
    blocks: list[Block] = [*as_read(showing.game), table, Notes(list(text.sentences()), -1)]
    document = game_document(names_of(found), blocks, found.complete)
    is_tree = found and found[0].equilibria[0].behaviour
    return document._replace(about="A tree" * (not document.title)) if is_tree else document


class Proposition:
    def __init__(
        self, found: Regimes, style: Style = PLAIN, math: Callable[[str], str] = str
    ) -> None:
        """`math` sets a formula."""
        self._found, self._style, self._math = found, style, math
        self._names, self._symbol = names_of(found), style.symbol(found.over[0])
        self.branches, self._is_abridged = Branches(found), False
        ends = (end for regime in found for end in regime[:2] if not isinstance(end, float))
        self._decimals = _told_apart(sorted({*ends, *found.poles}))

    def _exact(self, value: Real) -> str | None:
        if isinstance(value, float):
            return "-" * (value < 0) + "∞"
        if isinstance(value, Root):
            return radical_text(variable("x"), value, self._style)
        return formula_text(value, self._style) if size_of(value) < _LONG_FRACTION else None

    def value_text(self, value: Real) -> str:
        return self._exact(value) or f"{self._decimals[value]}…"

    def range_text(self, spans: Sequence[Span]) -> str:
        return " or ".join(map(self._span, spans))

    def _span(self, span: Span) -> str:
        (low, start), (high, end) = span
        if span.is_point:
            return self._math(f"{self._symbol} = {self.value_text(low)}")
        if (low, high) == (-inf, inf):
            return f"all {self._math(self._symbol)}"
        if high == inf:
            return self._math(f"{self._symbol} {'>≥'[start == AT]} {self.value_text(low)}")
        below = f"{self.value_text(low)} {'<≤'[start == AT]} " if low != -inf else ""
        return self._math(f"{below}{self._symbol} {'<≤'[end == AT]} {self.value_text(high)}")

    def _formula(self, value: Value, spans: Sequence[Span]) -> str:
        at = spans[0].sample()
        is_alone = len(spans) == 1
        if is_alone and isinstance(at, Root) and (text := radical_text(value, at, self._style)):
            return self._math(text)
        if size_of(value) < _LONG_FORMULA:
            symbol, sign = self._found.over[0], partial(sign_at, value=at)
            return self._math(factored_text(*quotient_of(value), symbol, self._style, sign))
        self._is_abridged = True
        if isinstance(value, Formula) and not all(span.is_point for span in spans):
            return f"a formula of degree {max(each.degree() for each in quotient_of(value))}"
        return self._math(f"≈{rounded_text(value_near(value, at, 8), 4)}")

    def _mix(self, shares: Iterable[tuple[str, Value]], spans: Sequence[Span]) -> str:
        played = [(name(own), share) for own, share in shares if share]
        if len(played) == 1:
            return played[0][0]
        return ", ".join(f"{own}: {self._formula(share, spans)}" for own, share in played)

    def _plays(self, branch: Branch, player: int) -> str:
        equilibrium, spans = branch
        if not equilibrium.behaviour:
            own = zip(self._names[2 + player], tuple(equilibrium)[player], strict=True)
            return self._mix(own, spans)
        return "; ".join(
            f"{name(place.information_set)} {self._math('→')} "
            + self._mix(place.moves.items(), spans)
            + " (never reached)" * (not place.reached)
            for place in equilibrium.behaviour
            if place.player == player and place.moves
        )

    def entries(self, most: int | None) -> list[Entry]:
        entries = []
        for number, branch in enumerate(self.branches.branches[:most], 1):
            first, *more = map(self._span, branch.spans)
            rows = [[str(number), first], ["", " ".join(f"or {each}" for each in more)]]
            for player, row in enumerate(rows):
                payoff = self._formula(branch.equilibrium.payoffs[player], branch.spans)
                row += [name(self._names.players[player]), payoff, self._plays(branch, player)]
            entries.append(Entry(rows, branch.equilibrium))
        return entries

    def sentences(self) -> Iterator[str]:
        """They follow the rows. The last says whether the list is complete."""
        found = self._found
        yield from self._continua()
        ends = {end for branch in self.branches.branches for span in branch.spans for end in span}
        singles = {regime.low for regime in found if regime.low == regime.high}
        if any(side != AT and value in singles for value, side in ends):
            yield "At an end that a range leaves out, that equilibrium is a mix of the others."
        yield from self._thresholds()
        if found.poles:
            poles = self.range_text([Span.closed(pole, pole) for pole in found.poles])
            yield f"Left out: {poles}, where a payoff has a pole."
        yield from self._polynomials()
        if self._is_abridged:
            yield "Long formulas are only described or rounded here. JSON has them whole."
        if found and found[0].equilibria[0].behaviour:
            yield (
                "These are Nash equilibria, not only the subgame perfect ones. At an end of its "
                "range, an equilibrium may reach fewer information sets."
            )
        yield from nearby_sentences(found.perturbation)
        count = count_text(len(self.branches.branches))
        count += " of a NEARBY game" * bool(found.perturbation)
        cause = printable(" ".join(found.notes[:1]))
        if found.complete:
            yield f"{count} for {self._span(Span.closed(*found.over[1:]))}. The list is complete."
        elif found:
            done = self._span(Span(span_of(found[0]).first, span_of(found[-1]).last))
            yield (
                f"{cause} The list is PARTIAL: it has the {count} for {done}, "
                "and nothing for the rest of the range."
            )
        else:
            yield f"{cause} The list is PARTIAL: no part of the range is done."

    def _continua(self) -> Iterator[str]:
        ranges: dict[tuple[int, ...], list[Span]] = {}
        for regime, members in zip(self._found, self.branches.members, strict=True):
            for subset in regime.continua:
                numbers = tuple(sorted(members[place] + 1 for place in subset))
                extend(ranges.setdefault(numbers, []), span_of(regime))
        mixes: dict[tuple[Span, ...], list[str]] = {}
        for numbers, spans in ranges.items():
            text = ", ".join(f"#{number}" for number in numbers)
            mixes.setdefault(tuple(spans), []).append(text)
        for where, texts in mixes.items():
            yield (
                f"For {self.range_text(where)}, every mix of {'; or of '.join(texts)} "
                "is an equilibrium."
            )

    def _thresholds(self) -> Iterator[str]:
        thresholds = self._found.thresholds
        if len(thresholds) > _LISTED:
            yield f"The equilibria change at {len(thresholds):,} thresholds."
        elif thresholds:
            radicals = {t for t in thresholds if isinstance(t, Root) and self._exact(t)}
            texts = (
                self.value_text(t) + f" = {self._decimals[t]}…" * (t in radicals)
                for t in thresholds
            )
            listed = ", ".join(self._math(f"{self._symbol} = {text}") for text in texts)
            yield f"The equilibria change at {listed}."
        elif self._found:
            start = "Apart from the poles, there" if self._found.poles else "There"
            yield f"{start} is no threshold inside the range."

    def _polynomials(self) -> Iterator[str]:
        for value in self._decimals:
            if not isinstance(value, float) and not self._exact(value):
                text = polynomial_text(minimal_polynomial(value), self._found.over[0], self._style)
                yield f"{self._math(self.value_text(value))} is a root of {self._math(text)}."


def _told_apart(values: Sequence[Fraction | Root]) -> dict[Real, str]:
    """Decimals, each with enough places to differ from its neighbours. The values are in order."""
    places = dict.fromkeys(values, 4)
    for pair in pairwise(values):
        digits = 4
        while abs(near(pair[1], digits + 2) - near(pair[0], digits + 2)) * 10**digits < 3:
            digits += 1 + digits // 8
        places |= {value: max(places[value], digits) for value in pair}
    return {value: rounded_text(value, digits, cut=True) for value, digits in places.items()}


KINDS = {Regimes: Kind(regimes_document, lambda found, _: regimes_json(found))}
