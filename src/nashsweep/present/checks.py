"""The documents and the JSON of the checks, and of a certificate's verdict."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from nashsweep.answers.stored.solutions import perturbation_field, values_field
from nashsweep.formats.documents import document, texts
from nashsweep.games.display import history_text, mix_text
from nashsweep.games.game import names_of, tree_of
from nashsweep.games.perturbation import nearby_sentences
from nashsweep.games.tree import nodes_of
from nashsweep.numerals.text import exact_text
from nashsweep.present.assessments import assessment_fields, assessment_texts
from nashsweep.present.document import (
    PAYOFF,
    PLAYER,
    Document,
    Entry,
    Kind,
    Notes,
    Showing,
    Table,
    marked,
    name,
    some,
)
from nashsweep.present.game import game_document
from nashsweep.present.outcomes import tree_document
from nashsweep.questions.check import Check, checked_game, refinements_of
from nashsweep.questions.correlated_check import CorrelatedCheck
from nashsweep.questions.tree_check import TreeCheck, checked_tree
from nashsweep.solving.certificates import Verdict
from nashsweep.timing import Deadline, Stop

_SECONDS = 10  # for each of the tests that take LPs
_LETTERING = marked()
_number = _LETTERING.number


def _verdicts(result: Check, showing: Showing) -> dict[str, Any]:
    """Those that apply; None for one that was not decided in time."""
    verdicts: dict[str, Any] = {}
    subject, seconds = refinements_of(result), showing.seconds or _SECONDS
    if result:
        verdicts["dominated_by"] = None
        with suppress(Stop):
            verdicts["dominated_by"] = subject.dominators(Deadline(seconds))
    if subject.is_symmetric_equilibrium:
        verdicts["stable"] = None
        with suppress(Stop):
            verdicts["stable"] = subject.stability(Deadline(seconds))
    return verdicts


def _perfection_notes(result: Check) -> tuple[str, ...]:
    tree = tree_of(checked_game(result))
    return tree.subgame_notes(of_perfection=True) if tree and result else ()


def _refinement_texts(result: Check, verdicts: dict[str, Any]) -> Iterator[str]:
    if "dominated_by" in verdicts:
        if (dominators := verdicts["dominated_by"]) is None:
            yield "Whether it is perfect could not be decided in time."
        elif not any(dominators):
            yield "It is perfect: neither strategy is weakly dominated."
        _, players, *sides = names_of(checked_game(result))
        for player, by, names in zip(players, dominators or (), sides, strict=False):
            if by:
                whose, better = f"{name(player)}'s strategy", mix_text(by, names, _LETTERING)
                yield f"It is not perfect: {whose} is weakly dominated by {better}."
    yield from _perfection_notes(result)
    if "stable" in verdicts:
        yield {
            True: "It is evolutionarily stable.",
            False: "It is not evolutionarily stable.",
            None: "Whether it is evolutionarily stable could not be decided.",
        }[verdicts["stable"]]


def _standing(
    result: Check | TreeCheck, players: Sequence[str], best: Iterable[str], more: Iterable[str]
) -> tuple[Table, Notes]:
    numbers = map(_number, result.payoffs), map(_number, result.losses)
    rows = list(zip(map(name, players), *numbers, best, strict=True))
    of_tree, nearby = isinstance(result, TreeCheck), nearby_sentences(result.perturbation)
    loss = f"the total loss{' ℓ(x, y)' * (not of_tree)} is {_number(result.loss)}"
    verdict = f"This is {'not ' * (not result)}an equilibrium: {loss}."
    table = Table([PLAYER, PAYOFF, "Loss", "Best responses"], [Entry(rows)], hangs=of_tree)
    return table, Notes([*nearby, verdict, *more], len(nearby))


def _standing_fields(result: Check | TreeCheck, title: str) -> dict[str, Any]:
    return {
        "is_equilibrium": result.is_equilibrium,
        "loss": exact_text(result.loss),
        "losses": texts(result.losses),
        "payoffs": texts(result.payoffs),
        **perturbation_field(result.perturbation),
        **values_field(title),
    }


def check_document(result: Check, showing: Showing) -> Document:
    names = names_of(checked_game(result))
    best = (some([name(names[2 + p][i]) for i in result.best_responses[p]]) for p in (0, 1))
    more = _refinement_texts(result, _verdicts(result, showing))
    return game_document(names, _standing(result, names.players, best, more))


def check_json(result: Check, showing: Showing) -> Iterable[str]:
    verdicts, notes = _verdicts(result, showing), _perfection_notes(result)
    dominators = verdicts.get("dominated_by")
    fields = _standing_fields(result, names_of(checked_game(result)).title) | {
        "best_responses": [[index + 1 for index in side] for side in result.best_responses],
        "is_perfect": not any(dominators) if dominators else None if result else False,
        "dominated_by": dominators and [by and texts(by) for by in dominators],
        "is_evolutionarily_stable": verdicts.get("stable", False),
    }
    return document("check", fields | ({"notes": notes} if notes else {}))


def advice_document(result: CorrelatedCheck, showing: Showing) -> Document:
    names, sentences = names_of(result), []
    rows = list(zip(map(name, names.players), map(_number, result.payoffs), strict=True))
    for player, advice, better, gain in result.disobeyed:
        who, *own = map(name, (names.players[player], *names[2 + player]))
        refusal = "would not promise to follow the advice"
        if advice is not None:
            refusal = f"would not follow the advice to play {own[advice]}"
        sentences.append(f"{who} {refusal}: {own[better]} earns {_number(gain)} more.")
    sentences += nearby_sentences(result.perturbation)
    kind = "coarse " * result.coarse + "correlated equilibrium"
    notes = Notes([*sentences, f"This is {'not ' * (not result)}a {kind}."], verdict=-1)
    return game_document(names, [Table([PLAYER, PAYOFF], [Entry(rows)]), notes])


def advice_json(result: CorrelatedCheck, showing: Showing) -> Iterable[str]:
    disobeyed = (
        {
            "player": player + 1,
            "advice": None if advice is None else advice + 1,
            "better": better + 1,
            "gain": exact_text(gain),
        }
        for player, advice, better, gain in result.disobeyed
    )
    verdict = {"is_equilibrium": result.is_equilibrium, "coarse": result.coarse}
    fields = {**verdict, "payoffs": texts(result.payoffs), "disobeyed": disobeyed}
    fields |= perturbation_field(result.perturbation) | values_field(names_of(result).title)
    return document("correlated-check", fields)


def tree_check_document(result: TreeCheck, showing: Showing) -> Document:
    tree = checked_tree(result)
    best = (
        ", ".join(f"at {name(at)}: {' or '.join(map(name, moves))}" for at, moves in sets.items())
        or "anything"
        for sets in result.best_responses
    )
    more = [_subgame_text(result, tree.player_names), *assessment_texts(result, _limit(showing))]
    return tree_document(tree, _standing(result, tree.player_names, best, more))


def _limit(showing: Showing) -> Deadline:
    return Deadline(showing.seconds or _SECONDS)


def _subgame_text(result: TreeCheck, players: Sequence[str]) -> str:
    if found := result.subgame_gain:
        where = f"subgame after {history_text(found.subgame)}" if found.subgame else "whole game"
        later = some([f"{name(move)} at {name(at)}" for at, move in found.then.items()])
        return (
            f"It is not subgame perfect: in the {where}, {name(players[found.player])} gains "
            f"{_number(found.gain)} by playing {name(found.move)} at information set "
            f"{name(found.information_set)}{f', and then {later}' * bool(later)}."
        )
    if result.is_subgame_perfect:
        return "It is subgame perfect."
    sides = zip(map(name, players), result.left_out, strict=True)
    missing = (f"{who} at {some(list(map(name, sets)))}" for who, sets in sides if sets)
    return (
        "Whether it is subgame perfect is not decided. That needs play at every information set, "
        f"and none is given for {' and for '.join(missing)}."
    )


def tree_check_json(result: TreeCheck, showing: Showing) -> Iterable[str]:
    found = result.subgame_gain
    fields = _standing_fields(result, nodes_of(checked_tree(result)).title) | {
        "best_responses": result.best_responses,
        "is_subgame_perfect": result.is_subgame_perfect,
        "subgame_gain": found
        and found._asdict() | {"player": found.player + 1, "gain": exact_text(found.gain)},
        "left_out": result.left_out,
        **assessment_fields(result, _limit(showing)),
    }
    return document("behaviour-check", fields)


def verdict_document(verdict: Verdict, showing: Showing) -> Document:
    """As a cell it stays on one line, which scripts read."""
    return Document("", "", [Table([], [Entry([[name(verdict.message)]])])], verdict.complete)


KINDS = {
    Check: Kind(check_document, check_json),
    TreeCheck: Kind(tree_check_document, tree_check_json),
    CorrelatedCheck: Kind(advice_document, advice_json),
    Verdict: Kind(verdict_document),
}
