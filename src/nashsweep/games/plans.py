"""A player's behaviour in a tree, as a caller may give it."""

from collections.abc import Mapping, Sequence
from numbers import Number
from typing import Any

from nashsweep.errors import InputError
from nashsweep.exact.constraints import START, Constraints
from nashsweep.exact.mixture import Mixture
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.sequences import Behaviour
from nashsweep.games.strategies import Strategy, as_mixture
from nashsweep.games.tree_nodes import Given, TreeNodes
from nashsweep.numerals.text import excerpt

Mixes = Sequence[Strategy | None]  # for each information set; None where play was left out


def as_plan(given: Any, name: str, form: SequenceForm, player: int) -> Mixture:
    return plan_of(as_mixes(given, name, form, player), form.constraints[player])


def as_mixes(given: Any, name: str, form: SequenceForm, player: int) -> Mixes:
    """From a mapping of information sets to what is played there, `Behaviour`s, or a subset.

    A set may be left out if it has one move, or if the player's own moves rule it out.
    """
    sets, given = form.tree.sets[player], getattr(given, "behaviour", given)
    if isinstance(given, list | tuple) and all(isinstance(each, Behaviour) for each in given):
        given = {each.information_set: each.moves for each in given if each.player == player}
    if not isinstance(given, Mapping):
        raise InputError(f"{name} must map each information set to a move or to probabilities")
    given = _by_name(given, name, form.tree, player)
    mixes, allowed = list[Strategy | None](), {START}
    for where, (before, moves) in zip(sets, form.constraints[player].equations, strict=False):
        if (play := given.get(where.name)) is None and len(moves) > 1:
            if before in allowed:
                raise InputError(
                    f"{name} does not say what is played at {excerpt(where.name)}; "
                    "play off the path counts too"
                )
            mixes.append(None)
            continue
        at = f"{name} at {excerpt(where.name)}"
        mix = _mix(where.moves[0] if play is None else play, at, where.moves)
        mixes.append(mix.probabilities(len(moves)))
        allowed.update(moves[k] for k in mix.support if before in allowed)
    return mixes


def as_given(plays: Any, name: str, tree: TreeNodes) -> Given:
    """From a mapping for each player, of some information sets to the move surely played there."""
    plays = ({}, {}) if plays is None else plays
    is_pair = isinstance(plays, list | tuple) and len(plays) == 2
    if not (is_pair and all(isinstance(each, Mapping) for each in plays)):
        raise InputError(
            f"{name} must have a mapping for each of the two players, from information sets to "
            'moves, as in [{"start": "In"}, {}]'
        )
    given = {}
    for player, own in enumerate(plays):
        named = _by_name(own, name, tree, player)
        for where, (label, moves, _) in enumerate(tree.sets[player]):
            if label in named:
                at = f"{name} at {excerpt(label)}"
                is_move = isinstance(named[label], str | Number | Mapping)
                if not is_move or len(played := _mix(named[label], at, moves).support) > 1:
                    raise InputError(f"{at}: name one move, of {excerpt(', '.join(moves), 100)}")
                given[player, where] = played[0]
    return given


def _by_name(plays: Mapping[Any, Any], name: str, tree: TreeNodes, player: int) -> dict[str, Any]:
    named, sets = {str(key): value for key, value in plays.items()}, tree.sets[player]
    if unknown := named.keys() - {each.name for each in sets}:
        raise InputError(
            f"{name}: {excerpt(min(unknown))} is not one of the information sets of "
            f"{excerpt(tree.players[player])}, which are "
            + excerpt("; ".join(each.name for each in sets), 100)
        )
    return named


def plan_of(mixes: Mixes, own: Constraints) -> Mixture:
    return own.plan(mix or () for mix in mixes)


def _mix(play: Any, name: str, moves: Sequence[str]) -> Mixture:
    if isinstance(play, str | Number):  # a bid, say
        play = {play: 1}
    if isinstance(play, Mapping):
        play = {str(move): share for move, share in play.items()}
        if unknown := play.keys() - set(moves):
            raise InputError(
                f"{name}: {excerpt(min(unknown))} is not one of the moves there, which are "
                + excerpt(", ".join(moves), 100)
            )
    return as_mixture(play, name, moves)
