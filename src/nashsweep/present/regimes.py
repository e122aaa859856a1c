"""Regimes in words, like a proposition: each equilibrium, and the values for which it exists."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from nashsweep.answers.answer import is_optimum
from nashsweep.answers.branches import Branch
from nashsweep.answers.play import Belief
from nashsweep.answers.regimes import Regimes, branches_of, empty_spans, extend, is_of_tree, span_of
from nashsweep.answers.stored.regimes import regimes_json
from nashsweep.games.display import printable, refined_text, where_text
from nashsweep.games.game import names_of
from nashsweep.games.perturbation import nearby_sentences
from nashsweep.numerals.formula_text import LATEX, PLAIN, Style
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
    marked,
    name,
    some,
)
from nashsweep.present.game import as_read, game_document
from nashsweep.present.parameter_text import ParameterText
from nashsweep.present.proposition import Lines, play_line, proposition
from nashsweep.present.summary import ALIKE, asked, given_text

_LISTED = 12  # thresholds, in one sentence
_MOST_OFF_PATH, _SHORTEST_RUN, _MOST_BELIEFS = 8, 4, 6


def regimes_document(found: Regimes, showing: Showing) -> Document:
    is_latex = showing.style == "latex"
    text = _Listing(found, LATEX if is_latex else PLAIN)
    body = list(text.by_cases()) if is_latex else [text.table(showing.most)]
    blocks: list[Block] = [*as_read(showing.game), *body, Notes(list(text.sentences()), -1)]
    document = game_document(names_of(found), blocks, found.complete)
    is_tree = is_of_tree(found)
    return document._replace(about="A tree" * (not document.title)) if is_tree else document


def subject_text(found: Regimes, count: int = 2) -> str:
    """What the entries are, such as "extreme sequential outcomes"."""
    return subject_of(is_of_tree(found), found.refinement, found.filter, count)


def subject_of(is_tree: bool, refinement: str | None, only: str | None, count: int) -> str:
    only = printable(only or "")
    nouns = ("outcome", "outcomes") if is_tree else ("equilibrium", "equilibria")
    kind = printable(refined_text(refinement)) or "Nash " * is_tree
    if is_optimum(only):
        aim, given, _ = only.partition(" with the given moves")
        return f"{kind}{nouns[count != 1]}{given} ({aim})"
    return f"extreme {kind}{nouns[count != 1]} {only}".strip()


class _Listing:
    def __init__(self, found: Regimes, style: Style) -> None:
        self._found, self._text = found, ParameterText(found, style, formula)
        self._names, self._branches = names_of(found), branches_of(found)
        self._is_tree, self._whole = is_of_tree(found), Span.closed(*found.over[1:])
        self._in_full = style is LATEX  # whether it writes sentences
        self._partly: list[str] = []  # the entries whose play off the path is not for all values
        self._remarks: dict[str, None] = {}

    def table(self, most: int | None) -> Table:
        entries = []
        for number, branch in enumerate(self._branches.branches[:most]):
            first, *more = (self._text.range_text([span]) for span in branch.spans)
            lines = []
            for who, payoff, on_path, off_path in self._sides(number):
                lines.append([name(who), payoff, on_path])
                lines += [["", "", f"off the path: {off_path}"]] * bool(off_path)
            leads = [[self._label(number), first], ["", " ".join(f"or {each}" for each in more)]]
            rows = [[*a, *b] for a, b in zip_longest(leads, lines, fillvalue=["", ""])]
            entries.append(Entry(rows, branch.equilibrium))
        heading = "Optimal for" if is_optimum(self._found.filter) else "Exists for"
        return Table(["#", heading, PLAYER, PAYOFF, "Plays"], entries, True)

    def by_cases(self) -> Iterator[Block]:
        """Entries with the same range share a case."""
        none = tuple(empty_spans(self._found))
        cases: dict[tuple[Span, ...], Lines] = {none: []} if none else {}
        for number, branch in enumerate(self._branches.branches):
            both = (
                play_line(who, on_path, payoff) + f" Off the path: {off_path}." * bool(off_path)
                for who, payoff, on_path, off_path in self._sides(number)
            )
            line = f"#{self._label(number)}", " ".join(both)
            cases.setdefault(tuple(branch.spans), []).append(line)
        worded = {
            self._text.range_text(spans) * (spans != (self._whole,)): cases[spans]
            for spans in sorted(cases)
        }
        scope = self._text.range_text([self._whole])
        return proposition(scope, subject_text(self._found), self._found.complete, worded)

    def _label(self, number: int) -> str:
        count = self._branches.counts[number]
        return f"{number + 1}" + f" ×{count}" * (count > 1)

    def _sides(self, number: int) -> Iterator[tuple[str, str, str, str]]:
        """Each player's name and payoff, and the play on the path and off it."""
        branch = way = self._branches.branches[number]
        if self._found.refinement:
            way = self._branches.support(number)
        off_paths = [self._off_path(way, p) if self._found.refinement else "" for p in (0, 1)]
        if way.spans != branch.spans and any(off_paths):
            self._partly.append(f"#{number + 1} for {self._text.range_text(way.spans)}")
        shown = branch._replace(equilibrium=way.equilibrium)
        for player, who in enumerate(self._names.players):
            payoff = self._text.formula_text(branch.equilibrium.payoffs[player], branch.spans)
            if self._is_tree:
                on_path = self._joined(self._plays(shown, player, reached=True))
            else:
                own = zip(self._names[2 + player], tuple(branch.equilibrium)[player], strict=True)
                on_path = self._text.mix_text(own, branch.spans, self._in_full)
            yield who, payoff, on_path, off_paths[player]

    def _plays(self, branch: Branch, player: int, reached: bool) -> list[tuple[str, str, str]]:
        """Each information set with a choice, with the moves and the beliefs there."""
        equilibrium, spans = branch
        beliefs = {belief[:2]: belief for belief in equilibrium.beliefs}
        return [
            (
                where_text(at.information_set, name) if self._in_full else name(at.information_set),
                self._text.mix_text(at.moves.items(), spans, self._in_full),
                self._believes(beliefs[at[:2]], spans) if at[:2] in beliefs else "",
            )
            for at in equilibrium.behaviour
            if (at.player, at.reached) == (player, reached) and at.moves and len(at.moves) > 1
        ]

    def _joined(self, plays: Sequence[tuple[str, str, str]]) -> str:
        return "; ".join(
            (f"{mix} {where}" if self._in_full else f"{where} {formula('→')} {mix}") + believes
            for where, mix, believes in plays
        )

    def _believes(self, belief: Belief, spans: Sequence[Span]) -> str:
        shares = belief.probabilities
        if (count := sum(map(bool, shares.values()))) > _MOST_BELIEFS:
            self._remark(f"Beliefs about more than {_MOST_BELIEFS} cases are only in JSON.")
        if count > _MOST_BELIEFS or len(shares) < 2:
            return ""
        ranges = " or ".join(
            " to ".join(self._text.formula_text(end, spans) for end in dict.fromkeys(ends))
            for ends in belief.ranges or ()
        )
        needs = f"; the outcome needs {name(next(iter(shares)))}: {ranges}" * bool(ranges)
        mix = self._text.mix_text(shares.items(), spans)
        return f" (believes {'surely ' * (count == 1)}{mix}{needs})"

    def _off_path(self, way: Branch, player: int) -> str:
        if not (plays := self._plays(way, player, reached=False)):
            return ""
        ((usual, count),) = Counter(each[1:] for each in plays).most_common(1)
        if count >= _SHORTEST_RUN:
            others = [each for each in plays if each[1:] != usual]
            plays = [*others, ("elsewhere" if others else "everywhere", *usual)]
        if len(plays) > _MOST_OFF_PATH:
            self._remark("Where play off the path is long to state, it is only in JSON.")
            return ""
        self._remark("Off the path, one way is shown to keep each outcome standing.")
        return self._joined(plays)

    def _remark(self, sentence: str) -> None:
        self._remarks[sentence] = None

    def sentences(self) -> Iterator[str]:
        """They follow the entries. The last says whether the list is complete."""
        found, text = self._found, self._text
        if max(self._branches.counts, default=1) > 1:
            yield f"An entry marked ×n stands for n outcomes {ALIKE}."
        yield from self._continua()
        ends = {end for branch in self._branches.branches for span in branch.spans for end in span}
        singles = {regime.low for regime in found if regime.low == regime.high}
        is_open = any(side != AT and value in singles for value, side in ends)
        if is_open and not (found.refinement or found.filter):
            what = "outcome" if self._is_tree else "equilibrium"
            yield f"At an end that a range leaves out, that {what} is a mix of the others."
        yield from self._remarks
        if self._partly:
            yield (
                f"The way that is shown keeps {some(self._partly)}. For the rest of the range, "
                "JSON has other play or beliefs."
            )
        yield from self._thresholds()
        if found.poles:
            poles = text.range_text([Span.closed(pole, pole) for pole in found.poles])
            yield f"Left out: {poles}, where a payoff has a pole."
        closing = [*self._asked(), self._verdict()]
        yield from text.remarks()
        yield from closing

    def _asked(self) -> Iterator[str]:
        found, refinement = (
            self._found,
            self._found.refinement and printable(self._found.refinement),
        )
        if self._is_tree and not refinement:
            yield "These are outcomes of Nash equilibria, not only of the subgame perfect ones."
        yield from nearby_sentences(found.perturbation)
        yield from asked(refinement, given_text(self._names.players, found.given, marked()))
        if is_optimum(found.filter):
            yield "For each value, one optimum is shown. Others may pay the same."
        if none := empty_spans(found):
            yield (
                f"There is NO {refined_text(refinement)}equilibrium"
                f"{' with the given moves' * any(found.given)} for {self._text.range_text(none)}."
            )

    def _verdict(self) -> str:
        found, total = self._found, sum(self._branches.counts)
        count = f"{total:,} {subject_text(found, total)}"
        count += " of a NEARBY game" * bool(found.perturbation)
        cause = printable(" ".join(found.notes[:1]))
        if found.complete:
            return f"{count} for {self._text.range_text([self._whole])}. The list is complete."
        if not found:
            return f"{cause} The list is PARTIAL: no part of the range is done."
        done = self._text.range_text([Span(span_of(found[0]).first, span_of(found[-1]).last)])
        return (
            f"{cause} The list is PARTIAL: it has the {count} for {done}, "
            "and nothing for the rest of the range."
        )

    def _continua(self) -> Iterator[str]:
        branches, ranges = self._branches, dict[tuple[int, ...], list[Span]]()
        for regime, members in zip(branches.regimes, branches.members, strict=True):
            subsets = (tuple(sorted(members[k] + 1 for k in own)) for own in regime.continua)
            for numbers in dict.fromkeys(subsets):
                extend(ranges.setdefault(numbers, []), span_of(regime))
        mixes: dict[tuple[Span, ...], list[str]] = {}
        for numbers, spans in ranges.items():
            counts = Counter(numbers).items()
            text = ", ".join(f"{n} of " * (n > 1) + f"#{number}" for number, n in counts)
            mixes.setdefault(tuple(spans), []).append(text)
        for where, texts in mixes.items():
            claim = f"every mix of {'; or of '.join(texts)} is an equilibrium"
            if self._is_tree:
                claim = f"a continuum of outcomes lies between {'; and between '.join(texts)}"
            yield f"For {self._text.range_text(where)}, {claim}."

    def _thresholds(self) -> Iterator[str]:
        thresholds = self._branches.thresholds
        change = f"The {'outcomes' if self._is_tree else 'equilibria'} change at"
        if len(thresholds) > _LISTED:
            yield f"{change} {len(thresholds):,} thresholds."
        elif thresholds:
            yield f"{change} {', '.join(map(self._text.threshold_text, thresholds))}."
        elif self._found:
            start = "Apart from the poles, there" if self._found.poles else "There"
            part = "range" if self._found.complete else "part that is done"
            yield f"{start} is no threshold inside the {part}."


KINDS = {Regimes: Kind(regimes_document, lambda found, _: regimes_json(found))}
