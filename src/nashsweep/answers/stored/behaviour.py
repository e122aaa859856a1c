"""The moves and beliefs of an answer's equilibria, for JSON."""

from collections.abc import Callable, Iterable
from typing import Any

from nashsweep.answers.play import Belief
from nashsweep.exact.mixture import Pair
from nashsweep.formats.documents import texts
from nashsweep.games.sequences import Behaviour, Sequences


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


def belief_records(
    beliefs: Iterable[Belief],
    decimals: int | None = None,
    written: Callable[..., list[str]] = texts,
) -> list[dict[str, Any]]:
    return [
        {
            "player": player + 1,
            "information_set": name,
            "probabilities": dict(zip(shares, written(shares.values(), decimals), strict=True)),
            "ranges": ranges and [written(ends, decimals) for ends in ranges],
            "nodes": nodes and list(zip(nodes, written(nodes.values(), decimals), strict=True)),
        }
        for player, name, shares, ranges, nodes in beliefs
    ]
