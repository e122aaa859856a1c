"""The sentences under a list of equilibria, which say what kind of list it is."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from nashsweep.answers.answer import Answer, count_text_of, facts_of, is_optimum
from nashsweep.answers.grouping import Grouping
from nashsweep.games.display import NOT_PROVED_BEST, Lettering, refined_text
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.sequences import TREE_NOTES
from nashsweep.messages import Message, as_message
from nashsweep.numerals.text import readable_text

ALIKE = "that differ only in the names of moves"


def summary(found: Answer[Any], refinement: str | None = None, given: str = "") -> list[str]:
    """The last says whether the list is complete."""
    codes, only = {as_message(note).code for note in found.notes}, facts_of(found).filter
    kind = refined_text(refinement)
    sentences = [
        *(note for note in TREE_NOTES if note.code in codes),
        *nearby_list(found.perturbation),
        *asked(refinement, given),
    ]
    state = "The list is complete." if found.complete else "The list is PARTIAL: there may be more."
    if is_optimum(only):
        optimal = f"It is optimal over all {'those' if refinement or given else 'equilibria'}."
        state = optimal if found.complete else NOT_PROVED_BEST
    nearby = " of a NEARBY game" * bool(found.perturbation)
    count = count_text_of(found) + nearby + f", FILTERED: only {only}" * bool(only)
    if given and found.complete and not found:
        count, state = (
            f"There is NO {kind}equilibrium{nearby} with the given moves",
            "That is proved.",
        )
    return [*sentences, Message(f"{count}. {state} Method: {found.method}.")]


def asked(refinement: str | None, given: str) -> Iterator[str]:
    if given:
        yield f"GIVEN: {given}."
    if refinement:
        verb = "pass" if refinement == "d1" else "are"
        yield Message(f"REFINED: only equilibria that {verb} {refined_text(refinement).strip()}.")


def given_text(
    players: Sequence[str], given: Sequence[Mapping[str, str]], lettering: Lettering
) -> str:
    name = lettering.name
    return "; ".join(
        f"{name(player)} plays " + ", ".join(f"{name(own[at])} at {name(at)}" for at in own)
        for player, own in zip(players, given, strict=True)
        if own
    )


def nearby_list(moved: Perturbation | None) -> list[str]:
    if not moved:
        return []
    distance = readable_text(moved.distance)
    text = f"These equilibria belong to a NEARBY game, whose numbers moved by at most {distance}."
    if moved.loss is not None:
        lost = f"the players together lose at most {readable_text(moved.loss)} by them"
        text += f" In the game as given, {lost}."
    return [text]


def continuum_texts(grouping: Grouping) -> Iterator[str]:
    """One sentence for each component that is more than a point."""
    continua = [subsets for subsets in grouping if len(subsets[0]) > 1]
    for number, subsets in enumerate(continua, 1):
        mixes = "; or of ".join(", ".join(f"#{i + 1}" for i in subset) for subset in subsets)
        text = f"Continuum {number}: every mix of {mixes} is an equilibrium."
        yield Message(text, code="continuum")
