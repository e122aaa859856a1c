"""Beliefs about the nodes of information sets, as a caller may give them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from nashsweep.answers.play import Belief, Place, Places
from nashsweep.errors import InputError
from nashsweep.games.strategies import as_mixture
from nashsweep.games.tree_nodes import CHANCE
from nashsweep.numerals.text import excerpt

Beliefs = Mapping[Place, Sequence[Fraction]]  # for each node, in the order of the tree


def as_beliefs(given: Any, places: Places) -> Beliefs:
    """From a mapping of information sets, one such for each player, `Belief`s, or a subset."""
    given = getattr(given, "beliefs", given)
    if isinstance(given, list | tuple) and all(isinstance(each, Belief) for each in given):
        items = [([b.player], b.information_set, b.nodes or b.probabilities) for b in given]
    elif isinstance(given, Mapping):
        items = [([0, 1], name, belief) for name, belief in given.items()]
    elif isinstance(given, list | tuple) and [isinstance(e, Mapping) for e in given] == [True] * 2:
        items = [([p], name, belief) for p in (0, 1) for name, belief in given[p].items()]
    else:
        raise InputError("beliefs must map information sets to the probabilities of their nodes")
    named = ((_place(places, players, str(name)), belief) for players, name, belief in items)
    return {place: _shares(places, place, belief) for place, belief in named}


def _place(places: Places, players: Sequence[int], name: str) -> Place:
    found = [places.by_name[p, name] for p in players if (p, name) in places.by_name]
    found = [place for place in found if len(place.nodes) > 1] or found[:1]
    if len(found) == 2:
        raise InputError(
            f"beliefs: both players have an information set {excerpt(name)}; give a mapping for "
            "each player"
        )
    if not found:
        known = [p.name for p in places.all if p.player in players and len(p.nodes) > 1]
        raise InputError(
            f"beliefs: {excerpt(name)} is no information set. Those with several nodes are: "
            + (excerpt("; ".join(known), 100) or "none")
        )
    return found[0]


def _shares(places: Places, place: Place, belief: Any) -> Sequence[Fraction]:
    at, names = f"the belief at {excerpt(place.name)}", place.node_names
    if isinstance(belief, Mapping | str):
        meant, shares = _other_names(places, place), dict[str, Any]()
        for key, share in ({belief: 1} if isinstance(belief, str) else belief).items():
            name = str(key) if str(key) in names else meant.get(key, meant.get(str(key)))
            if name is None or name in shares:
                cause = "is not one node" if name is None else "is named twice"
                raise InputError(
                    f"{at}: {excerpt(str(key))} {cause}. Its nodes are "
                    + excerpt("; ".join(names), 200)
                )
            shares[name] = share
        belief = shares
    return as_mixture(belief, at, names).probabilities(len(names))


def _other_names(places: Places, place: Place) -> dict[Any, str]:
    """A node also goes by its history, or by a move or set on the way that leads only there."""
    tree, found = places.form.tree, list[tuple[Any, str]]()
    members = places.form.members[place.player][place.where]
    for index, history, name in zip(members, place.nodes, place.node_names, strict=True):
        keys = {history, ", ".join(history), *history}
        while (index := tree.nodes[index].parent) >= 0:
            if (node := tree.nodes[index]).player < CHANCE:
                keys.add(tree.set_at(node).name)
        found += [(key, name) for key in keys]
    counts = Counter(key for key, _ in found)
    return {key: name for key, name in found if counts[key] == 1}
