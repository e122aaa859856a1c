"""The moves of an answer's equilibria, for tables and for JSON."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from nashsweep.answers.answer import labels_of
from nashsweep.answers.solution import Equilibrium, Solution, pair_of
from nashsweep.answers.subsets import NashSubset, Subsets
from nashsweep.exact.mixture import Pair
from nashsweep.formats.documents import texts
from nashsweep.games.display import Lettering, mix_text
from nashsweep.games.game import names_of
from nashsweep.games.sequences import Behaviour, Sequences


def behaviour_caption(answer: Solution | Subsets) -> str:
    sets = isinstance(answer, Subsets) and any(any(subset.dimensions) for subset in answer)
    return "Behaviour" + " at one equilibrium inside each subset" * sets + ":"


def behaviour_rows(
    answer: Solution | Subsets, tree: Sequences, lettering: Lettering
) -> Iterator[list[str]]:
    """With a header. Many mixed strategies amount to the same moves, which are shown once."""
    yield [lettering.name("#"), "Player", "Information set", "Moves"]
    items: Iterable[Equilibrium | NashSubset] = answer
    first_with: dict[str, str] = {}
    for label, pair in zip(labels_of(answer), [pair_of(item) for item in items], strict=True):
        places = list(tree.behaviour(pair))
        shares = [texts(place.moves.values()) if place.moves else None for place in places]
        if (first := first_with.setdefault(str(shares), label)) != label:
            yield [label, "", "", f"as in {first}"]
            continue
        before = None
        for player, name, moves, reached in places:
            played = mix_text(list(moves.values()), list(moves), lettering) if moves else ""
            yield [
                label * (before is None),
                lettering.name(names_of(answer).players[player]) * (player != before),
                lettering.name(name),
                played if reached else f"{played} (never reached)".lstrip(),
            ]
            before = player


def behaviour_record(pair: Pair, tree: Sequences | None, decimals: int | None) -> dict[str, Any]:
    """The field to add to a profile's object, if there is a tree."""
    return {} if tree is None else {"behaviour": place_records(tree.behaviour(pair), decimals)}


def place_records(
    places: Iterable[Behaviour], decimals: int | None, written: Callable[..., list[str]] = texts
) -> list[dict[str, Any]]:
    return [
        {
            "player": player + 1,
            "information_set": name,
            "moves": moves and dict(zip(moves, written(moves.values(), decimals), strict=True)),
            "reached": reached,
        }
        for player, name, moves, reached in places
    ]
