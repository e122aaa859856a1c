"""The document of a worked solution. Its numbers are never rounded."""

import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from nashsweep.games.display import count_text
from nashsweep.games.strategies import Strategy
from nashsweep.numerals.text import exact_text
from nashsweep.present.document import (
    Block,
    Document,
    Equations,
    Heading,
    Kind,
    Paragraph,
    Showing,
    Table,
    formula,
    name,
)
from nashsweep.present.game import game_document, payoff_grid
from nashsweep.present.steps_json import steps_json
from nashsweep.present.summary import continuum_texts
from nashsweep.questions.explain.steps import MOST_WORKED, Found, Mix, Round, Steps

_SUBSCRIPTS = "₁₂₃₄₅₆₇₈₉"

Part = Block | str  # a string is a paragraph


def steps_document(steps: Steps, showing: Showing) -> Document:
    parts = _Writer(steps).sections()
    return game_document(steps.names, (Paragraph(p) if isinstance(p, str) else p for p in parts))


def _joined(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last


def _factor(value: Fraction) -> str:
    return exact_text(value) if value.denominator == 1 else f"({exact_text(value)})"


def _sum(terms: Iterable[tuple[Fraction, str]]) -> str:
    """Zeros and ones stay, so that a student finds each payoff of the table again."""
    text = "".join(f" {'-' if c < 0 else '+'} {_factor(abs(c))}{rest}" for c, rest in terms)
    return "-" * (text[1] == "-") + text[3:]


def _expectation(payoffs: Sequence[Fraction], mix: Strategy) -> str:
    terms = [(payoff, p) for payoff, p in zip(payoffs, mix, strict=True) if p]
    total = exact_text(sum(payoff * p for payoff, p in terms))
    return total if 1 in mix else f"{_sum((c, '·' + _factor(p)) for c, p in terms)} = {total}"


class _Writer:
    def __init__(self, steps: Steps) -> None:
        self.steps = steps
        _, players, *sides = steps.names
        self.who, self.names = list(map(name, players)), []
        for word, own in zip(("row ", "column "), sides, strict=True):
            # A bare number would be taken for a payoff or a probability.
            numeric = any(re.fullmatch(r"[-\d./]+", each) for each in own)
            self.names.append([name(word * numeric + each) for each in own])

    def sections(self) -> Iterator[Part]:
        yield from (Heading("The game"), *self.game())
        yield from (Heading("Strictly dominated strategies"), *self.dominance())
        yield from (Heading("Best responses and pure equilibria"), *self.best_responses())
        for number, found in enumerate(self.steps.equilibria, 1):
            if found.working:
                yield Heading(f"Mixed equilibrium #{number}")
                yield from self.mixed(found, found.working)
        yield from (Heading("All equilibria"), *self.all_equilibria())

    def play(self, player: int, mix: Strategy) -> str:
        if 1 in mix:
            return self.names[player][mix.index(1)]
        pairs = zip(self.names[player], mix, strict=True)
        return ", ".join(f"{own}: {self.number(p)}" for own, p in pairs if p)

    def number(self, value: Fraction) -> str:
        return formula(exact_text(value))

    def listed(self, player: int, strategies: Iterable[int]) -> str:
        return _joined(self.names[player][i] for i in strategies)

    def table(self, rows: Sequence[int], columns: Sequence[int], starred: bool) -> Table:
        def payoff(player: int, own: int, other: int) -> str:
            best = starred and own in self.steps.best_responses(player, other)
            return exact_text(self.steps.payoffs[player][own][other]) + "*" * best

        names = self.steps.names  # in a table their place says what they are
        cells = []
        for i in rows:
            pairs = (f"{payoff(0, i, j)}, {payoff(1, j, i)}" for j in columns)
            cells.append([name(names.rows[i]), *map(formula, pairs)])
        return payoff_grid("", [name(names.columns[j]) for j in columns], cells)

    def game(self) -> Iterator[Part]:
        first, second = self.who
        yield (
            f"{first} chooses a row, and {second} a column. In each cell, the payoff of {first} "
            "comes first."
        )
        yield self.table(range(len(self.names[0])), range(len(self.names[1])), starred=False)
        if self.steps.nearby:
            yield "This is a NEARBY game: rounding noise was taken out of the given payoffs."

    def dominance(self) -> Iterator[Part]:
        if not self.steps.rounds:
            yield "No strategy is strictly dominated, by a pure strategy or by a mix."
            return
        yield "A strictly dominated strategy is played in no equilibrium, so it can be removed."
        for number, step in enumerate(self.steps.rounds, 1):
            yield from self.round(number, step)
        keeps = (f"{self.who[p]} keeps {self.listed(p, self.steps.kept[p])}." for p in (0, 1))
        yield f"Nothing else is strictly dominated. {' '.join(keeps)}"

    def round(self, number: int, step: Round) -> Iterator[Part]:
        player, start = step.player, f"Round {number}. "
        payoffs = self.steps.payoffs[player]
        for strategy, by in step.beaten:
            better = self.play(player, by) if 1 in by else f"the mix ({self.play(player, by)})"
            worse = self.names[player][strategy]
            yield f"{start}For {self.who[player]}, {better} strictly dominates {worse}:"
            lines, start = [], ""
            for j in step.against:
                earned = _expectation([row[j] for row in payoffs], by)
                text = f"{earned} > {exact_text(payoffs[strategy][j])}"
                lines.append((f"against {self.names[1 - player][j]}", formula(text)))
            yield Equations(lines)

    def best_responses(self) -> Iterator[Part]:
        yield (
            f"A star marks a best response{' in the game that is left' * bool(self.steps.rounds)}: "
            f"the highest payoff of {self.who[0]} in each column, and of {self.who[1]} in each row."
        )
        yield self.table(*self.steps.kept, starred=True)
        pure = [
            f"#{number} ({', '.join(map(self.play, (0, 1), found.strategies))})"
            for number, found in enumerate(self.steps.equilibria, 1)
            if found.is_pure
        ]
        yield (
            f"A cell with two stars is an equilibrium in pure strategies: {_joined(pure)}."
            if pure
            else "No cell has two stars, so there is no equilibrium in pure strategies."
        )

    def mixed(self, found: Found, working: Sequence[Mix]) -> Iterator[Part]:
        unknowns = [_unknowns("pq"[p], len(mix.support)) for p, mix in enumerate(working)]
        yield "Suppose that {}, and that {}.".format(
            *(
                f"{self.who[p]} plays {self.listed(p, mix.support)} "
                + (f"with probabilities {_joined(map(formula, own))}" if own else "for sure")
                for p, (mix, own) in enumerate(zip(working, unknowns, strict=True))
            )
        )
        for player, mix in enumerate(working):
            if unknowns[player]:
                yield from self.indifference(player, mix, unknowns[player], found)
        for player in (0, 1):
            yield from self.check(player, working[1 - player], found)
        yield "Neither player can gain by deviating, so this is an equilibrium."

    def indifference(
        self, player: int, mix: Mix, unknowns: list[str], found: Found
    ) -> Iterator[Part]:
        other, tied = 1 - player, mix.indifferent + mix.ties
        who, played = self.who[other], self.listed(other, mix.indifferent)
        rows = [[self.steps.payoffs[other][j][i] for i in mix.support] for j in tied]
        factors = [f"({unknown})" if " " in unknown else unknown for unknown in unknowns]
        sums = [_sum(zip(row, factors, strict=True)) for row in rows]
        # Two payoffs are simply set equal. More would not fit on one line.
        value = "uv"[other] * (len(tied) > 2)
        same = f"the same payoff {formula(value)}" if value else "the same"
        if not mix.ties:
            yield f"{who} is willing to mix only if {played} earn {same}:"
        else:
            reason = (
                f"Indifference between {played} does not fix the mix of {self.who[player]}."
                if len(mix.indifferent) > 1
                else f"As {who} does not mix, no indifference fixes the mix of {self.who[player]}."
            )
            yield (
                f"{reason} But no unplayed strategy may earn {who} more. We take the extreme case "
                f"in which {self.listed(other, mix.ties)}, though not played, "
                f"{'are' if mix.ties[1:] else 'is'} just as good. Then "
                f"{self.listed(other, tied)} earn {same}:"
            )
        if value:
            labels = (self.names[other][j] for j in tied)
            lines = [(label, f"{own} = {value}") for label, own in zip(labels, sums, strict=True)]
        else:
            lines = [("", " = ".join(sums))]
        if len(unknowns) > 2:
            lines.append(("in all" if value else "", f"{' + '.join(unknowns)} = 1"))
        yield Equations([(label, formula(text)) for label, text in lines])
        shares = (found.strategies[player][i] for i in mix.support)
        solved = [f"{own} = {exact_text(p)}" for own, p in zip(unknowns, shares, strict=True)]
        solved += [f"{value} = {exact_text(found.payoffs[other])}"] * bool(value)
        yield f"The only solution is {_joined(map(formula, solved))}."

    def check(self, player: int, against: Mix, found: Found) -> Iterator[Part]:
        best, played, lines = found.payoffs[player], against.indifferent, []
        unplayed = [i for i in self.steps.kept[player] if i not in played]
        for i in (*played, *unplayed):
            earned = _expectation(self.steps.payoffs[player][i], found.strategies[1 - player])
            less = f" < {exact_text(best)}" * (against.earnings[i] < best)
            label = self.names[player][i] + " (not played)" * (i in unplayed)
            lines.append((label, formula(earned + less)))
        ending = ", and no other strategy earns more" if unplayed else ""
        yield f"{self.who[player]} earns {self.number(best)}{ending}:"
        yield Equations(lines)

    def all_equilibria(self) -> Iterator[Part]:
        equilibria = self.steps.equilibria
        rows = []
        for number, found in enumerate(equilibria, 1):
            plays = map(self.play, (0, 1), found.strategies)
            payoffs = formula(", ".join(map(exact_text, found.payoffs)))
            rows.append([f"#{number}", *plays, payoffs])
        yield payoff_grid("", [*self.who, "Payoffs"], rows)
        if (mixed := sum(not found.is_pure for found in equilibria)) > MOST_WORKED:
            yield f"Only the first {MOST_WORKED} of the {mixed} mixed ones are worked out above."
        if continua := list(continuum_texts(self.steps.grouping)):
            yield (
                f"Because of ties, there are infinitely many equilibria. The table has the "
                f"{count_text(len(equilibria))}, and all others are mixes of these."
            )
            yield from continua
        if max(map(len, self.steps.kept)) == 1:
            yield "There is no other equilibrium, since dominance leaves only this cell."
        else:
            yield (
                "There is no other equilibrium. The steps above do not show that, since they try "
                "no other supports. It is proved by the exact search of nashsweep."
            )


def _unknowns(letter: str, count: int) -> list[str]:
    if count > 2:
        return [letter + index for index in _SUBSCRIPTS[:count]]
    return [letter, f"1 - {letter}"] if count == 2 else []


KINDS = {Steps: Kind(steps_document, lambda steps, _: steps_json(steps))}
