"""The documents and the JSON of `info`, `approx` and `dominance`."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from nashsweep.answers.stored.solutions import perturbation_field, values_field
from nashsweep.formats.documents import document, texts
from nashsweep.games.display import listed_text, mix_text, support_texts
from nashsweep.games.game import names_of
from nashsweep.games.perturbation import nearby_sentences
from nashsweep.games.rank import LOW_RANK
from nashsweep.messages import as_message
from nashsweep.numerals.text import exact_text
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
    each_alone,
    marked,
    name,
    some,
)
from nashsweep.present.equilibria import profile_table
from nashsweep.present.game import game_document
from nashsweep.questions.approximation import Approximation
from nashsweep.questions.dominance import Undominated, is_weak
from nashsweep.questions.explain.degeneracy import Degeneracy
from nashsweep.questions.info import Info

_number = marked().number


class TestedInfo(NamedTuple):
    """With the result of the test for degeneracy."""

    facts: Info
    witness: Degeneracy | None


def vector_text(values: Sequence[Fraction]) -> str:
    return f"({some(list(map(_number, values)))})"


def info_document(found: Info | TestedInfo, showing: Showing) -> Document:
    facts, witness = found if isinstance(found, TestedInfo) else (found, None)
    given, hidden = (
        f"more than {LOW_RANK}" if r is None else str(r) for r in (facts.rank, facts.hidden_rank)
    )
    rows = [["Rank of A + B", given], ["After shifts and scaling", hidden]]
    if facts.factors and facts.rank != min(facts.shape):
        for number, (b, c) in enumerate(zip(*facts.factors, strict=True), 1):
            mark = str(number) * (facts.rank != 1)
            rows += [[f"Factor b{mark}", vector_text(b)], [f"Factor c{mark}", vector_text(c)]]
    rows += [["Kind", ", ".join(facts.kinds) or "general"], ["Method", facts.method]]
    rows += [["Degenerate", "yes" if witness else "no"]] * (facts is not found)
    names, sentences = names_of(facts), list[str](map(as_message, facts.notes))
    if witness:
        played = support_texts(witness.strategy, names[2 + witness.player], marked())
        replies = [name(names[3 - witness.player][j]) for j in witness.best_responses]
        sentences[:0] = [
            f"The {('first', 'second')[witness.player]} player's strategy ({some(played)}) has a "
            f"support of {len(played)}, but {len(replies)} best responses: {some(replies)}."
        ]
    return game_document(names, [Table([], each_alone(rows)), *(Notes([s]) for s in sentences)])


def info_json(found: Info | TestedInfo, showing: Showing) -> Iterable[str]:
    facts, witness = found if isinstance(found, TestedInfo) else (found, None)
    fields: dict[str, Any] = {key: value for key, value in vars(facts).items() if key[0] != "_"}
    fields["degenerate"] = None if facts is found else bool(witness)
    if facts.factors:
        b, c = (list(map(texts, vectors)) for vectors in facts.factors)
        fields["factors"] = {"b": b, "c": c}
    fields["witness"] = witness and {
        "player": witness.player + 1,
        "strategy": texts(witness.strategy),
        "best_responses": [index + 1 for index in witness.best_responses],
    }
    return document("info", fields | values_field(names_of(facts).title))


def approximation_document(result: Approximation, showing: Showing) -> Document:
    names, verdict = names_of(result), "This is an exact equilibrium. There may be others."
    if result.loss:
        loss, bound = _number(result.loss), _number(result.bound)
        verdict = f"APPROXIMATE: the total loss ℓ(x, y) is {loss}, within the bound of {bound}."
    payoffs = list(map(marked(showing.decimals).number, result.payoffs))
    table = profile_table([result], names, showing, PAYOFF, [payoffs])
    notes = Notes([*nearby_sentences(result.perturbation), verdict], verdict=-1)
    return game_document(names, [table, notes])


def approximation_json(result: Approximation, showing: Showing) -> Iterable[str]:
    numbers = {"x": result.x, "y": result.y, "payoffs": result.payoffs}
    fields: dict[str, Any] = {key: texts(own, showing.decimals) for key, own in numbers.items()}
    fields |= {"loss": exact_text(result.loss), "bound": exact_text(result.bound)}
    fields |= perturbation_field(result.perturbation) | values_field(names_of(result).title)
    return document("approximation", fields | {"decimals": showing.decimals})


def dominance_document(result: Undominated, showing: Showing) -> Document:
    lettering, (_, players, *sides) = marked(showing.decimals), names_of(result)
    word, entries = "weakly" if is_weak(result) else "strictly", list[Entry]()
    for number, (player, strategy, by) in enumerate(result.steps[: showing.most], 1):
        cells = name(players[player]), name(sides[player][strategy])
        entries.append(
            Entry([[str(number), *cells, mix_text(by, sides[player], lettering)]], number)
        )
    header = "#", PLAYER, "Drops", f"{word.capitalize()} dominated by"
    first: Block = (
        Table(header, entries, hangs=True)
        if entries
        else Notes([f"No strategy is {word} dominated."])
    )
    kept = map(listed_text, (result.rows, result.columns), sides, [lettering] * 2)
    ending = "It may have lost equilibria." if is_weak(result) else "It has the same equilibria."
    sentences = [
        *map("{} keeps {}.".format, map(name, players), kept),
        *nearby_sentences(result.perturbation),
        "A {}×{} game is left. {}".format(*result.game.shape, ending),
    ]
    return game_document(names_of(result), [first, Notes(sentences, verdict=-1)])


def dominance_json(result: Undominated, showing: Showing) -> Iterable[str]:
    fields = {
        "weak": is_weak(result),
        "rows": [i + 1 for i in result.rows],
        "columns": [j + 1 for j in result.columns],
        "steps": (
            {"player": player + 1, "strategy": strategy + 1, "by": texts(by, showing.decimals)}
            for player, strategy, by in result.steps
        ),
    }
    fields |= perturbation_field(result.perturbation) | values_field(names_of(result).title)
    return document("dominance", fields)


KINDS = {
    Info: Kind(info_document, info_json),
    TestedInfo: Kind(info_document, info_json),
    Approximation: Kind(approximation_document, approximation_json),
    Undominated: Kind(dominance_document, dominance_json),
}
