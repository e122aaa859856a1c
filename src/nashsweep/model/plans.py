"""A player's behaviour in a tree, as a caller may give it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from numbers import Number
from typing import Any

from nashsweep.errors import InputError
from nashsweep.exact.constraints import START
from nashsweep.exact.mixture import Mixture
from nashsweep.model.sequence_form import SequenceForm
from nashsweep.model.sequences import Behaviour
from nashsweep.model.strategies import as_mixture
from nashsweep.numerals.text import excerpt


def as_plan(given: Any, name: str, form: SequenceForm, player: int) -> Mixture:
    """From a mapping of information sets to what is played there, `Behaviour`s, or a subset.

    A set may be left out if it has one move, or if the player's own moves rule it out.
    """
    sets, given = form.tree.sets[player], getattr(given, "behaviour", given)
    if isinstance(given, list | tuple) and all(isinstance(each, Behaviour) for each in given):
        given = {each.information_set: each.moves for each in given if each.player == player}
    if not isinstance(given, Mapping):
        raise InputError(f"{name} must map each information set to a move or to probabilities")
    given = {str(key): value for key, value in given.items()}
    if unknown := given.keys() - {each.name for each in sets}:
        raise InputError(
            f"{name}: {excerpt(min(unknown))} is not one of the information sets of "
            f"{excerpt(form.tree.players[player])}, which are "
            + excerpt("; ".join(each.name for each in sets), 100)
        )
    weights = {START: Fraction(1), 0: Fraction(1)}  # the second is for a player who never moves
    for where, (before, moves) in zip(sets, form.constraints[player].equations, strict=False):
        play = given.get(where.name, where.moves[0] if len(moves) == 1 else None)
        if play is None and weights.get(before):
            raise InputError(
                f"{name} does not say what is played at {excerpt(where.name)}; "
                "play off the path counts too"
            )
        if play is not None:
            mix = _mix(play, f"{name} at {excerpt(where.name)}", where.moves)
            shares = zip(moves, mix.probabilities(len(moves)), strict=True)
            weights |= {i: weights.get(before, 0) * share for i, share in shares}
    del weights[START]
    return Mixture.of_fractions(weights)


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
