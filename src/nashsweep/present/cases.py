"""Cases in words: a table, or a proposition with the conditions of each equilibrium."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from nashsweep.answers.answer import is_optimum
from nashsweep.answers.cases import NOT_TIDIED, Case, Cases, domain_of, is_of_tree, numbers_of
from nashsweep.answers.stored.cases import cases_json
from nashsweep.games.display import counted, printable
from nashsweep.games.game import names_of
from nashsweep.games.perturbation import nearby_sentences
from nashsweep.messages import Message, Phrase
from nashsweep.numerals.conditions import Condition, condition_text, equation_text
from nashsweep.numerals.formula import Value, formula_text, size_of
from nashsweep.numerals.formula_text import LATEX, PLAIN, Style
from nashsweep.numerals.multi_formula import polynomials_of
from nashsweep.numerals.polynomial_text import factored_quotient_text, usual_sign
from nashsweep.numerals.polynomials import sign_at_point
from nashsweep.present.document import (
    PAYOFF,
    PLAYER,
    Block,
    Document,
    Entry,
    Equations,
    Kind,
    Notes,
    Showing,
    Table,
    formula,
    marked,
    name,
    plain,
)
from nashsweep.present.game import as_read, game_document
from nashsweep.present.proposition import Lines, and_listed, play_line, proposition
from nashsweep.present.regimes import subject_of
from nashsweep.present.summary import asked, given_text

_COLUMN = 28  # characters of conditions or of a payoff, in a table
_LONG_FORMULA, _LONG_BOUNDARIES = 110, 300  # characters
_ON_A_BOUNDARY = Message(
    "To look at a boundary, give all symbols but one a value with {option}, and vary that one.",
    code="boundary",
    option=Phrase("values=", "--set", "its slider"),
)


def cases_document(found: Cases, showing: Showing) -> Document:
    text = Statement(found, LATEX if showing.style == "latex" else PLAIN, formula)
    table = None if showing.style == "latex" else text.table(showing.most)
    body = [table] if table else list(text.proposition(showing.most))
    blocks: list[Block] = [*as_read(showing.game), *body, Notes(list(text.sentences()), -1)]
    document = game_document(names_of(found), blocks, found.complete)
    is_tree = is_of_tree(found)
    return document._replace(about="A tree" * (not document.title)) if is_tree else document


class Statement:
    def __init__(
        self,
        found: Cases,
        style: Style = PLAIN,
        math: Callable[[str], str] = str,
        words: Callable[[str], str] = name,
    ) -> None:
        """`math` sets a formula, and `words` a name."""
        self._word = words
        self._found, self._style, self._math = found, style, math
        self._names, self._domain = names_of(found), domain_of(found)
        self._numbers, self._is_abridged = numbers_of(found), False
        self.numbered: dict[int, list[Case]] = {}
        for number, case in zip(self._numbers, found, strict=True):
            self.numbered.setdefault(number, []).append(case)

    def _sign(self, conditions: Sequence[Condition], factor: Any) -> int:
        """The one that it has where the case holds, as far as that is plain."""
        for condition in (*conditions, *self._domain.assumptions):
            if condition.factors == (factor,):
                return condition.sign
        if sum(map(bool, factor.degrees())) > 1 and all(map(any, factor.monoms())):
            return usual_sign(factor)
        return sign_at_point(factor, self._domain.middle()) or usual_sign(factor)

    def value_text(self, value: Value, case: Case) -> str:
        if isinstance(value, Fraction):
            return self._math(formula_text(value, self._style))
        parts, sign = (
            polynomials_of(value, self._domain.names),
            partial(self._sign, case.conditions),
        )
        is_short = size_of(value) < 20 * _LONG_FORMULA
        if is_short and len(factored_quotient_text(*parts, PLAIN, sign)) < _LONG_FORMULA:
            return self._math(factored_quotient_text(*parts, self._style, sign))
        self._is_abridged = True
        return f"a formula of degree {max(each.total_degree() for each in parts)}"

    def _conditions(self, case: Case) -> list[str]:
        return [self._math(condition_text(each, self._style)) for each in case.conditions]

    def _where(self, cases: Sequence[Case]) -> str:
        return ", or if ".join(and_listed(self._conditions(case)) for case in cases)

    def domain_text(self) -> str:
        parts, style = [], self._style
        for symbol, ends in self._domain.ranges.items():
            own = style.symbol(symbol)
            low, high = ("" if isinstance(e, float) else formula_text(e, style) for e in ends)
            if high:
                parts.append(self._math(f"{low} < " * bool(low) + f"{own} < {high}"))
            else:
                parts.append(self._math(f"{own} > {low}") if low else f"any {self._math(own)}")
        return and_listed(
            [*parts, *(self._math(condition_text(c, style)) for c in self._domain.assumptions)]
        )

    def _mix(self, shares: Iterable[tuple[str, Value]], case: Case, in_full: bool) -> str:
        played = [(self._word(own), share) for own, share in shares if share]
        if len(played) == 1:
            return played[0][0]
        joint = " with probability " if in_full else ": "
        parts = [own + joint + self.value_text(share, case) for own, share in played]
        return and_listed(parts) if in_full else ", ".join(parts)

    def plays(self, case: Case, player: int, in_full: bool = False) -> str:
        if not case.behaviour:
            shares = zip(self._names[2 + player], (case.x, case.y)[player], strict=True)
            return self._mix(shares, case, in_full)
        parts = []
        for who, place, moves, reached in case.behaviour:
            if who == player and moves and reached:
                mix, where = self._mix(moves.items(), case, in_full), self._word(place)
                parts.append(f"{mix} at {where}" if in_full else f"{where} {self._math('→')} {mix}")
        return "; ".join(parts) or "no move" * (not in_full)

    def table(self, most: int | None) -> Table | None:
        """None if its columns would be too wide."""
        entries = []
        for number, cases in list(self.numbered.items())[:most]:
            case, where = cases[0], list[str]()
            for each in cases:
                first, *more = self._conditions(each) or ["always"]
                where += ["or " * bool(where) + first, *(f"and {text}" for text in more)]
            half = (len(where) + 1) // 2 if cases[1:] == [] else len(self._conditions(case))
            rows = [[str(number), " ".join(where[:half])], ["", " ".join(where[half:])]]
            for player, row in enumerate(rows):
                payoff = self.value_text(case.payoffs[player], case)
                row += [name(self._names.players[player]), payoff, self.plays(case, player)]
                if len(plain(row[1] + payoff)) > 2 * _COLUMN or len(plain(payoff)) > _COLUMN:
                    return None
            entries.append(Entry(rows, case))
        return Table(["#", "Exists if", PLAYER, PAYOFF, "Plays"], entries, True)

    def proposition(self, most: int | None) -> Iterator[Block]:
        """Equilibria with the same conditions share a case."""
        groups: dict[str, Lines] = {}
        for number, cases in list(self.numbered.items())[:most]:
            case, lines = cases[0], groups.setdefault(self._where(cases), [])
            both = [
                play_line(who, self.plays(case, k, True), self.value_text(case.payoffs[k], case))
                for k, who in enumerate(self._names.players)
            ]
            lines.append((f"#{number}", " ".join(both)))
        scope = f"{self.domain_text()}, apart from the boundaries below"
        for block in proposition(scope, self._kind(2), self._found.complete, groups):
            if isinstance(block, Equations) and self._style is not LATEX:  # only notes wrap there
                block = Notes([f"{label}: {text}" for label, text in block.lines])
            yield block

    def _kind(self, count: int) -> str:
        return subject_of(
            is_of_tree(self._found), self._found.refinement, self._found.filter, count
        )

    def sentences(self) -> Iterator[str]:
        """They follow the cases. The last says whether the list is complete."""
        found, count = self._found, len(self.numbered)
        yield from dict.fromkeys(map(self._continuum, found.continua))
        if doubts := [
            f"#{n}" for n, own in self.numbered.items() if not all(c.decided for c in own)
        ]:
            yield f"It is not decided whether the conditions of {and_listed(doubts)} can hold."
        yield from self._boundaries()
        if self._is_abridged:
            yield "Long formulas are only described here. JSON has them whole."
        yield from nearby_sentences(found.perturbation)
        given = given_text(self._names.players, found.given, marked())
        yield from asked(found.refinement and printable(found.refinement), given)
        if is_optimum(found.filter):
            yield "For all values, one optimum is shown. Others may pay the same."
        if given and found.complete:
            yield "Where no conditions hold, there is NO such equilibrium."
        what = f"{count:,} {self._kind(count)}" + " of a NEARBY game" * bool(found.perturbation)
        cause = printable(" ".join(found.notes[:1]))
        if not found.complete:
            yield f"{cause} The list is PARTIAL: it has {what}, and there may be more."
            return
        yield from (printable(note) for note in found.notes[:1] if note.endswith(NOT_TIDIED))
        yield f"{what} for {self.domain_text()}. Off the boundaries, the list is complete."

    def _continuum(self, group: Sequence[int]) -> str:
        own = {k: [self._found[j] for j in group if self._numbers[j] == k] for k in self._numbers}
        members = and_listed(f"#{number}" for number, cases in own.items() if cases)
        if part := next((c for k, c in own.items() if 0 < len(c) < len(self.numbered[k])), None):
            return f"If {self._where(part)}, every mix of {members} is an equilibrium."
        if len({self._numbers[k] for k in group}) == 2:
            return f"Every mix of {members} is an equilibrium, where both exist."
        return f"Among {members}, every mix of those that exist is an equilibrium."

    def _boundaries(self) -> Iterator[str]:
        names, edges = self._domain.names, [f for c in self._domain.conditions() for f in c.factors]
        every = (polynomials_of(each, names)[0] for each in self._found.boundaries)
        inner = [each for each in every if each not in edges and -each not in edges]
        used = [f for case in self._found for each in case.conditions for f in each.factors]
        inner.sort(key=lambda each: each not in used)
        texts, room = [], _LONG_BOUNDARIES
        for each in inner:
            if (room := room - len(equation_text(each, PLAIN))) < 0:
                break
            texts.append(self._math(equation_text(each, self._style)))
        if rest := len(inner) - len(texts):
            texts.append(f"the zeros of {counted(rest, 'polynomial')} that JSON lists")
        texts += ["the edges of the ranges"] * bool(edges)
        if texts:
            yield f"Boundaries: {and_listed(texts)}."
            yield from [_ON_A_BOUNDARY] * (self._style is not LATEX)


KINDS = {Cases: Kind(cases_document, lambda found, _: cases_json(found))}
