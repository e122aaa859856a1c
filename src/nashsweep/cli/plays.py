"""Strategies and moves, as they are typed after an option."""

import json
import re
from collections.abc import Mapping, Sequence

from nashsweep.answers.play import Places
from nashsweep.cli.games import words
from nashsweep.errors import InputError
from nashsweep.games.display import printable
from nashsweep.games.plans import as_given
from nashsweep.games.tree import Tree, nodes_of, sequence_form_of
from nashsweep.games.tree_nodes import Given
from nashsweep.numerals.text import excerpt

Choices = Sequence[Mapping[str, Sequence[str]]]  # by player and information set
_EXAMPLES = {
    "--given": 'a move, as in "strong: beer; weak: quiche"',
    "--beliefs": 'a belief, as in "quiche: strong=1/4,weak=3/4"',
}


def given_in(text: str, tree: Tree) -> Given:
    plays = for_both_players(text, tree, "--given", tree.information_sets)
    return as_given(plays, "--given", nodes_of(tree))


def beliefs_in(text: str, tree: Tree) -> object:
    places = Places(sequence_form_of(tree))
    nodes = [{place.name: place.node_names for place in places.of(player)} for player in (0, 1)]
    return for_both_players(text, tree, "--beliefs", nodes)


def for_both_players(text: str, tree: Tree, option: str, choices: Choices) -> object:
    """As for `behaviour_in`, or as JSON."""
    if re.match(r"\s*(\[\s*)?\{", text):
        return _json(text, option)
    items = [_item(each) for each in filter(str.strip, text.split(";"))]
    names, plays = [name for name, _ in items], [dict[str, object](), {}]
    for place, (name, play) in enumerate(items):
        owners = _owners(name, play, tree, option, choices)
        if len(owners) == 2 and names.count(name) > 1:
            owners = [owners[name in names[:place]]]
        if len(owners) == 2:
            first, second = (excerpt(f"{p}: {name}: {play}", 100) for p in tree.player_names)
            raise InputError(
                f"{option}: both players have an information set {excerpt(name)}. Write {first} or "
                f"{second}, or name it twice, for the first player and then the second"
            )
        ((player, name),) = owners
        if name in plays[player]:
            raise InputError(f"{option}: {excerpt(name)} is named twice for one player")
        plays[player][name] = strategy_in(play, choices[player][name], option)
    return plays


def _owners(name: str, move: str, tree: Tree, option: str, sets: Choices) -> list[tuple[int, str]]:
    """The players and sets that may be meant. A player's name may come first."""
    whose, _, rest = map(str.strip, name.partition(":"))
    owners = [(p, name) for p in (0, 1) if name in sets[p]]
    owners = owners or [
        (p, rest) for p in (0, 1) if whose == tree.player_names[p] and rest in sets[p]
    ]
    if not owners:
        listed = (
            f"{printable(player)} has {excerpt('; '.join(own), 100)}"
            for player, own in zip(tree.player_names, sets, strict=True)
            if own
        )
        raise InputError(
            f"{option}: {excerpt(name or move)} is no information set with {_EXAMPLES[option]}. "
            + ", and ".join(listed)
        )
    owners = [(p, at) for p, at in owners if move in sets[p][at]] or owners
    return [(p, at) for p, at in owners if len(sets[p][at]) > 1] or owners


def _item(text: str) -> tuple[str, str]:
    name, _, play = text.rpartition(":")
    return name.strip(), play.strip()


def _json(text: str, option: str) -> object:
    try:
        return json.loads(text, parse_float=str)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{option}: not valid JSON: {error}") from None


def behaviour_in(text: str, sets: Mapping[str, Sequence[str]], option: str) -> object:
    if text.lstrip().startswith("{"):
        return _json(text, option)
    plays: dict[str, object] = {}
    for item in filter(str.strip, text.split(";")):
        name, play = _item(item)
        if ":" not in item or name in plays or (":" in name and name not in sets):
            raise InputError(
                f"{option}: name each information set once, with semicolons between them, "
                'as in "strong: beer; weak: quiche"'
            )
        plays[name] = strategy_in(play, sets.get(name, ()), option)
    return plays


def strategy_in(text: str, names: Sequence[str], option: str) -> object:
    numbers = words(text) or []
    if text in names:
        return text
    if "=" not in text:
        return numbers if len(numbers) > 1 or len(names) == 1 else text
    items = [item.rpartition("=") for item in re.split(r",(?![^()]*\))", text)]
    named = {name.strip(): probability for name, _, probability in items}
    if len(named) < len(items):
        raise InputError(f"{option}: a strategy is named twice")
    return named
