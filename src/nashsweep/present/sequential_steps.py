"""Beliefs and choices in sentences, as `--steps` prints them for sequential equilibria."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from nashsweep.answers.play import told_apart
from nashsweep.answers.stored.solutions import perturbation_field, values_field
from nashsweep.formats.documents import document, texts
from nashsweep.games.display import mix_text, number_text
from nashsweep.games.perturbation import nearby_sentences
from nashsweep.games.tree import nodes_of
from nashsweep.games.tree_nodes import CHANCE
from nashsweep.present.document import (
    Block,
    Document,
    Equations,
    Heading,
    Kind,
    Notes,
    Paragraph,
    Showing,
    formula,
    marked,
    name,
)
from nashsweep.present.outcomes import tree_document
from nashsweep.present.rejections import rejection_texts
from nashsweep.questions.explain.choices import ChoiceStep, NodeStep, Term
from nashsweep.questions.sequential_steps import Case, SequentialSteps

_TESTS = {"intuitive": "the intuitive criterion", "d1": "D1"}


def steps_document(steps: SequentialSteps, showing: Showing) -> Document:
    found, words, blocks = steps.found, _Words(steps, showing.decimals), list[Block]()
    for number, case in enumerate(steps.cases, 1):
        blocks += [Heading(f"Case {number}: {_kind(case)}"), *words.case(case)]
    for component, place, choices in steps.worked:
        count = len(found.components[component].subsets)
        label = f"#{component + 1}" + f", set {place + 1} of {count}" * (count > 1)
        blocks.append(Heading(f"{'The sender mixes' if steps.cases else 'Outcome'}: {label}"))
        blocks += words.choices(choices)
    notes = [*steps.notes, *nearby_sentences(found.perturbation)]
    if steps.cases and not steps.worked:
        notes.insert(0, "The list has no outcome in which the sender mixes.")
    if not found.complete:
        notes.append("These are the outcomes that were found. There may be others.")
    return tree_document(found.tree, [*blocks, Notes(notes)], found.complete)


def _kind(case: Case) -> str:
    count = len(set(case.messages.values()))
    if count == 1:
        return "pooling"
    return "separating" if count == len(case.messages) else "partly pooling"


def _joined(items: Iterable[str], word: str = "and") -> str:
    *rest, last = items
    return f"{', '.join(rest)} {word} {last}" if rest else last


class _Words:
    def __init__(self, steps: SequentialSteps, decimals: int | None) -> None:
        self._players = list(map(name, steps.found.tree.player_names))
        self._decimals, self._lettering = decimals, marked(decimals)
        self._chance = "chance and " * bool(nodes_of(steps.found.tree).sets[CHANCE])
        self._test = _TESTS.get(steps.found.refinement or "")

    def _number(self, value: Fraction) -> str:
        return number_text(value, self._decimals)

    def _operand(self, value: Fraction) -> str:
        return f"({text})" if "/" in (text := self._number(value)) or value < 0 else text

    def _product(self, values: Sequence[Fraction]) -> str:
        return (
            "·".join(map(self._operand, values))
            if values[1:]
            else self._number(Fraction(prod(values)))
        )

    def _sum(self, terms: Iterable[Sequence[Fraction]]) -> str:
        terms = list(terms)
        total = self._number(Fraction(sum(map(prod, terms))))
        return formula(" = ".join(dict.fromkeys([" + ".join(map(self._product, terms)), total])))

    def _expected(self, terms: Sequence[Term]) -> str:
        return self._sum(terms if terms[1:] else [terms[0][1:]])

    def _weight(self, node: NodeStep) -> str:
        exponent = str(node.order) if node.order < 10 else f"{{{node.order}}}"
        power = "ε" + f"^{exponent}" * (node.order > 1)
        return formula("·".join([*(self._operand(c) for c in node.factors if c != 1), power]))

    def _belief(self, step: ChoiceStep, who: str, at: str) -> Iterator[Block]:
        other, number = self._players[1 - step.player], self._lettering.number
        labels = map(name, told_apart([node.history for node in step.nodes]))
        if step.by_bayes:
            ways = [() if node.order else node.factors for node in step.nodes]
            total = self._operand(Fraction(sum(map(prod, filter(None, ways)))))
            reach = self._sum(filter(None, ways))
            yield Paragraph(
                f"The moves of {self._chance}{other} lead to {at} with probability {reach}. "
                f"So by Bayes' rule, {who} believes"
            )
            lines = (
                formula(
                    f"{self._product(way)} ÷ {total} = {self._number(node.belief)}" if way else "0"
                )
                for node, way in zip(step.nodes, ways, strict=True)
            )
        else:
            yield Paragraph(
                f"Only a mistake by {other} leads to {at}, so Bayes' rule does not apply. Let "
                f"mistakes be rare, with {formula('ε')} tending to 0. Then {who} believes"
            )
            lines = (
                f"{number(node.belief)}, from a probability of about {self._weight(node)}"
                for node in step.nodes
            )
        yield Equations(list(zip(labels, lines, strict=True)))
        if step.stated and step.stated.ranges and not step.by_bayes:
            first = name(next(iter(step.stated.probabilities)))
            spans = _joined(map(self._lettering.span, step.stated.ranges), "or")
            yield Paragraph(f"The outcome can stand if the belief in {first} is {spans}.")

    def _choice(self, step: ChoiceStep, is_played: bool) -> Iterator[Block]:
        who, at = self._players[step.player], name(step.information_set)
        opening = f"At {at}, {who}"
        if step.nodes[1:]:
            yield from self._belief(step, who, at)
            opening = f"With this belief, {who}"
        verdict = f"the best {'moves are' if step.best[1:] else 'move is'} "
        verdict += _joined(map(name, step.best))
        if is_played and step.best[1:]:
            mix = mix_text(list(step.moves.values()), list(step.moves), self._lettering)
            verdict += f", and {who} plays {mix}"
        lines = [(name(move), self._expected(terms)) for move, terms in step.terms.items()]
        if any(terms[1:] for terms in step.terms.values()):
            yield from (Paragraph(f"{opening} expects"), Equations(lines))
            yield Paragraph(f"So {verdict}.")
        else:
            gets = _joined(f"{payoff} from {move}" for move, payoff in lines)
            yield Paragraph(f"{opening} gets {gets}. So {verdict}.")

    def choices(self, steps: Sequence[ChoiceStep], are_played: bool = True) -> Iterator[Block]:
        for step in steps:
            yield from self._choice(step, are_played) if len(step.moves) > 1 else ()

    def case(self, case: Case) -> Iterator[Block]:
        sent = (f"{name(kind)} sends {name(message)}" for kind, message in case.messages.items())
        yield Paragraph(f"Suppose that {_joined(sent)}.")
        yield from self.choices(case.choices, case.is_sequential)
        yield Paragraph(" ".join(self._verdict(case)))

    def _verdict(self, case: Case) -> Iterator[str]:
        if case.is_sequential:
            yield "No type gains by another message, so this is a sequential equilibrium."
            if self._test:
                yield f"It {'passes' if case.refined else 'fails'} {self._test}."
                yield from () if case.refined else rejection_texts(case.refined, self._lettering)
            return
        if case.deviation:
            kind, message, gets, instead = case.deviation
            least = "at least " * (gets[0] < gets[1]) + self._lettering.number(gets[0])
            most = "at most " * (instead[0] < instead[1]) + self._lettering.number(instead[1])
            yield (
                f"Against best replies, {name(kind)} gets {most}, but would get {least} by "
                f"sending {name(message)}."
            )
        else:
            yield "Whatever best replies are made, some type gains by another message."
        yield "So this is no equilibrium."


def steps_json(steps: SequentialSteps, showing: Showing) -> Iterator[str]:
    found, decimals = steps.found, showing.decimals

    def node(step: NodeStep) -> dict[str, Any]:
        (belief,) = texts([step.belief], decimals)
        return step._asdict() | {"factors": texts(step.factors, decimals), "belief": belief}

    def choice(step: ChoiceStep, is_played: bool = True) -> dict[str, Any]:
        payoffs, moves = (
            dict(zip(each, texts(each.values(), decimals), strict=True))
            for each in (step.payoffs, step.moves)
        )
        ranges = step.stated and step.stated.ranges
        return {
            "player": step.player + 1,
            "information_set": step.information_set,
            "nodes": list(map(node, step.nodes)),
            "ranges": ranges and [texts(ends, decimals) for ends in ranges],
            "payoffs": payoffs,
            "moves": moves if is_played else None,
        }

    def case(each: Case) -> dict[str, Any]:
        deviation = each.deviation and {
            key: value if isinstance(value, str) else texts(value, decimals)
            for key, value in each.deviation._asdict().items()
        }
        return {
            "messages": each.messages,
            "is_sequential": each.is_sequential,
            "is_kept": bool(each.refined),
            "deviation": deviation,
            "choices": [choice(step, each.is_sequential) for step in each.choices],
        }

    fields = {
        "title": found.tree.title,
        "player_names": found.tree.player_names,
        **values_field(nodes_of(found.tree).title),
        **perturbation_field(found.perturbation),
        "refinement": found.refinement,
        "complete": found.complete,
        "decimals": decimals,
        "notes": steps.notes,
        "cases": map(case, steps.cases),
        "outcomes": (
            {"component": number + 1, "subset": place + 1, "choices": list(map(choice, choices))}
            for number, place, choices in steps.worked
        ),
    }
    return document("sequential-steps", fields)


KINDS = {SequentialSteps: Kind(steps_document, steps_json)}
