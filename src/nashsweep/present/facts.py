"""What `info`, `check`, `approx` and `dominance` print."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from nashsweep.answers.stored.solutions import perturbation_field
from nashsweep.formats.documents import document, texts
from nashsweep.games.display import (
    history_text,
    listed_text,
    mix_text,
    number_text,
    printable,
    support_texts,
)
from nashsweep.games.game import Game, names_of, origin_of, tree_of
from nashsweep.games.perturbation import nearby_sentences
from nashsweep.games.rank import LOW_RANK
from nashsweep.games.tree import Tree
from nashsweep.messages import as_message
from nashsweep.numerals.text import exact_text, readable_text
from nashsweep.present.table import aligned, hanging, heading, profile_table, tree_heading, wrapped
from nashsweep.questions.approximation import Approximation
from nashsweep.questions.check import Check, refinements_of
from nashsweep.questions.correlated_check import CorrelatedCheck
from nashsweep.questions.dominance import Undominated
from nashsweep.questions.explain.degeneracy import Degeneracy
from nashsweep.questions.info import Info
from nashsweep.questions.tree_check import TreeCheck
from nashsweep.timing import Deadline, Stop

_SHOWN = 12


def _some(items: Sequence[str]) -> str:
    more = f", … ({len(items):,} in all)" if len(items) > _SHOWN else ""
    return ", ".join(map(printable, items[:_SHOWN])) + more


def vector_text(values: Sequence[Fraction]) -> str:
    return f"({_some(list(map(readable_text, values)))})"


def info_table(game: Game, facts: Info, tested: bool, witness: Degeneracy | None) -> Iterator[str]:
    given, hidden = (
        f"more than {LOW_RANK}" if r is None else str(r) for r in (facts.rank, facts.hidden_rank)
    )
    rows = [["Rank of A + B", given], ["After shifts and scaling", hidden]]
    if facts.factors and facts.rank != min(facts.shape):
        for number, (b, c) in enumerate(zip(*facts.factors, strict=True), 1):
            mark = str(number) * (facts.rank != 1)
            rows += [[f"Factor b{mark}", vector_text(b)], [f"Factor c{mark}", vector_text(c)]]
    rows += [["Kind", ", ".join(facts.kinds) or "general"], ["Method", facts.method]]
    if tested:
        rows.append(["Degenerate", "yes" if witness else "no"])
    yield from (heading(names_of(game), origin_of(game)), "", *aligned(rows))
    if witness:
        names = game.row_names, game.column_names
        own, other = names[witness.player], names[1 - witness.player]
        played = support_texts(witness.strategy, own)
        yield ""
        yield from wrapped(
            f"The {('first', 'second')[witness.player]} player's strategy ({_some(played)}) has a "
            f"support of {len(played)}, but {len(witness.best_responses)} best responses: "
            f"{_some([other[j] for j in witness.best_responses])}."
        )
    for note in facts.notes:
        yield from ("", *wrapped(as_message(note).worded("command")))


def info_json(facts: Info, tested: bool, witness: Degeneracy | None) -> Iterable[str]:
    fields: dict[str, Any] = vars(facts) | {"degenerate": bool(witness) if tested else None}
    if facts.factors:
        b, c = (list(map(texts, vectors)) for vectors in facts.factors)
        fields["factors"] = {"b": b, "c": c}
    fields["witness"] = witness and {
        "player": witness.player + 1,
        "strategy": texts(witness.strategy),
        "best_responses": [index + 1 for index in witness.best_responses],
    }
    return document("info", fields)


def refinement_verdicts(result: Check, seconds: float) -> dict[str, Any]:
    """Those that apply; None for one that was not decided in time."""
    verdicts: dict[str, Any] = {}
    subject = refinements_of(result)
    if result:
        verdicts["dominated_by"] = None
        with suppress(Stop):
            verdicts["dominated_by"] = subject.dominators(Deadline(seconds))
    if subject.is_symmetric_equilibrium:
        verdicts["stable"] = None
        with suppress(Stop):
            verdicts["stable"] = subject.stability(Deadline(seconds))
    return verdicts


def _perfection_notes(game: Game, verdicts: dict[str, Any]) -> tuple[str, ...]:
    tree = tree_of(game)
    return tree.subgame_notes(of_perfection=True) if tree and "dominated_by" in verdicts else ()


def _refinement_texts(game: Game, verdicts: dict[str, Any]) -> Iterator[str]:
    if "dominated_by" in verdicts:
        if (dominators := verdicts["dominated_by"]) is None:
            yield "Whether it is perfect could not be decided in time."
        elif not any(dominators):
            yield "It is perfect: neither strategy is weakly dominated."
        sides = game.row_names, game.column_names
        for player, by, names in zip(game.player_names, dominators or (), sides, strict=False):
            if by:
                whose, better = f"{printable(player)}'s strategy", mix_text(by, names)
                yield f"It is not perfect: {whose} is weakly dominated by {better}."
    yield from _perfection_notes(game, verdicts)
    if "stable" in verdicts:
        yield {
            True: "It is evolutionarily stable.",
            False: "It is not evolutionarily stable.",
            None: "Whether it is evolutionarily stable could not be decided.",
        }[verdicts["stable"]]


def check_table(game: Game, result: Check, verdicts: dict[str, Any]) -> Iterator[str]:
    rows = [["Player", "Payoff", "Loss", "Best responses"]]
    for side, names in enumerate((game.row_names, game.column_names)):
        numbers = map(readable_text, (result.payoffs[side], result.losses[side]))
        best = _some([names[i] for i in result.best_responses[side]])
        rows.append([printable(game.player_names[side]), *numbers, best])
    yield from (heading(names_of(game), origin_of(game)), "", *aligned(rows), "")
    yield from nearby_sentences(result.perturbation)
    verdict = "an equilibrium" if result else "not an equilibrium"
    yield f"This is {verdict}: the total loss ℓ(x, y) is {readable_text(result.loss)}."
    for text in _refinement_texts(game, verdicts):
        yield from wrapped(text)


def check_json(game: Game, result: Check, verdicts: dict[str, Any]) -> Iterable[str]:
    dominators = verdicts.get("dominated_by")
    fields = _standing(result) | {
        "best_responses": [[index + 1 for index in side] for side in result.best_responses],
        "is_perfect": not any(dominators) if dominators else None if result else False,
        "dominated_by": dominators and [by and texts(by) for by in dominators],
        "is_evolutionarily_stable": verdicts.get("stable", False),
    }
    notes = _perfection_notes(game, verdicts)
    return document("check", fields | ({"notes": notes} if notes else {}))


def advice_json(result: CorrelatedCheck) -> Iterable[str]:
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
    return document("correlated-check", fields | perturbation_field(result.perturbation))


def tree_check_table(tree: Tree, result: TreeCheck) -> Iterator[str]:
    rows, best = [["Player", "Payoff", "Loss", "|"]], ["Best responses"]
    for side, name in enumerate(tree.player_names):
        numbers = map(readable_text, (result.payoffs[side], result.losses[side]))
        rows.append([printable(name), *numbers, "|"])
        sets = result.best_responses[side].items()
        listed = ", ".join(f"at {at}: {' or '.join(moves)}" for at, moves in sets)
        best.append(printable(listed or "anything"))
    yield from (tree_heading(tree), "", *hanging(rows, best), "")
    yield from nearby_sentences(result.perturbation)
    verdict = "an equilibrium" if result else "not an equilibrium"
    yield f"This is {verdict}: the total loss is {readable_text(result.loss)}."
    yield from wrapped(_subgame_text(tree, result))


def _subgame_text(tree: Tree, result: TreeCheck) -> str:
    if found := result.subgame_gain:
        where = f"subgame after {history_text(found.subgame)}" if found.subgame else "whole game"
        later = _some([f"{move} at {at}" for at, move in found.then.items()])
        return printable(
            f"It is not subgame perfect: in the {where}, {tree.player_names[found.player]} gains "
            f"{readable_text(found.gain)} by playing {found.move} at information set "
            f"{found.information_set}{f', and then {later}' * bool(later)}."
        )
    if result.is_subgame_perfect:
        return "It is subgame perfect."
    sides = zip(tree.player_names, result.left_out, strict=True)
    missing = " and for ".join(f"{printable(who)} at {_some(sets)}" for who, sets in sides if sets)
    return (
        "Whether it is subgame perfect is not decided. That needs play at every information set, "
        f"and none is given for {missing}."
    )


def tree_check_json(result: TreeCheck) -> Iterable[str]:
    found = result.subgame_gain
    fields = _standing(result) | {
        "best_responses": result.best_responses,
        "is_subgame_perfect": result.is_subgame_perfect,
        "subgame_gain": found
        and found._asdict() | {"player": found.player + 1, "gain": exact_text(found.gain)},
        "left_out": result.left_out,
    }
    return document("behaviour-check", fields)


def _standing(result: Check | TreeCheck) -> dict[str, Any]:
    return {
        "is_equilibrium": result.is_equilibrium,
        "loss": exact_text(result.loss),
        "losses": texts(result.losses),
        "payoffs": texts(result.payoffs),
        **perturbation_field(result.perturbation),
    }


def approximation_table(game: Game, result: Approximation, decimals: int | None) -> Iterator[str]:
    payoffs = [number_text(payoff, decimals) for payoff in result.payoffs]
    yield from (heading(names_of(game), origin_of(game)), "")
    yield from profile_table([result], names_of(game), "Payoff", [payoffs], decimals)
    loss, bound = readable_text(result.loss), readable_text(result.bound)
    yield from ("", *nearby_sentences(result.perturbation))
    if result.loss:
        yield f"APPROXIMATE: the total loss ℓ(x, y) is {loss}, within the bound of {bound}."
    else:
        yield "This is an exact equilibrium. There may be others."


def approximation_json(result: Approximation, decimals: int | None) -> Iterable[str]:
    numbers = {"x": result.x, "y": result.y, "payoffs": result.payoffs}
    fields: dict[str, Any] = {key: texts(values, decimals) for key, values in numbers.items()}
    exact = {"loss": exact_text(result.loss), "bound": exact_text(result.bound)}
    exact |= perturbation_field(result.perturbation)
    return document("approximation", fields | exact | {"decimals": decimals})


def dominance_table(game: Game, result: Undominated, weak: bool) -> Iterator[str]:
    sides, word = (game.row_names, game.column_names), "weakly" if weak else "strictly"
    yield from (heading(names_of(game), origin_of(game)), "")
    rows, reasons = [["#", "Player", "Drops", "|"]], [f"{word.capitalize()} dominated by"]
    for number, (player, strategy, by) in enumerate(result.steps, 1):
        who, names = game.player_names[player], sides[player]
        rows.append([str(number), printable(who), printable(names[strategy]), "|"])
        reasons.append(mix_text(by, names))
    yield from hanging(rows, reasons) if result.steps else [f"No strategy is {word} dominated."]
    yield ""
    for sentence in dominance_summary(game, result, weak):
        yield from wrapped(sentence)


def dominance_summary(game: Game, result: Undominated, weak: bool) -> Iterator[str]:
    sides = (result.rows, game.row_names), (result.columns, game.column_names)
    for who, (kept, names) in zip(game.player_names, sides, strict=True):
        yield f"{printable(who)} keeps {listed_text(kept, names)}."
    yield from nearby_sentences(result.perturbation)
    ending = "It may have lost equilibria." if weak else "It has the same equilibria."
    yield "A {}×{} game is left. {}".format(*result.game.shape, ending)


def dominance_json(result: Undominated, weak: bool, decimals: int | None = None) -> Iterable[str]:
    fields = {
        "weak": weak,
        "rows": [i + 1 for i in result.rows],
        "columns": [j + 1 for j in result.columns],
        "steps": (
            {"player": player + 1, "strategy": strategy + 1, "by": texts(by, decimals)}
            for player, strategy, by in result.steps
        ),
    }
    return document("dominance", fields | perturbation_field(result.perturbation))
