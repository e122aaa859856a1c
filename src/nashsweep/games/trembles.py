"""Behaviour in which every move has a chance: about c·εᵏ, for an ε that tends to 0."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from nashsweep.exact.constraints import START, Constraints

Order = tuple[int, Fraction]  # k and c
Mixes = Mapping[tuple[int, int], Sequence[Fraction]]  # by player and information set
Trembles = Mapping[tuple[int, int], Sequence[Order]]
IMPOSSIBLE_BRANCHES = (
    "Chance never trembles, so what follows its moves of probability 0 is left out of the "
    "refinement."
)
LACKS_RANGES = "Some beliefs off the path come without their range, which would take too long."
_NEVER, _SURELY = Fraction(0), Fraction(1)


class Tremble(NamedTuple):
    """At one information set. Each move's pair (k, c) stands for a probability of about c·εᵏ."""

    player: int
    information_set: str
    moves: dict[str, Order]


def even_trembles(mixes: Mixes) -> Trembles:
    """Each move that is not played has the probability ε."""
    return {key: [(0, p) if p else (1, _SURELY) for p in mix] for key, mix in mixes.items()}


def limit_of(trembles: Trembles) -> Mixes:
    return {key: [_NEVER if k else c for k, c in moves] for key, moves in trembles.items()}


def sequence_orders(own: Constraints, player: int, trembles: Trembles) -> dict[int, Order]:
    """By the last move: the product of the player's probabilities on the way."""
    found = {START: (0, _SURELY)}
    for where, (before, moves) in enumerate(own.equations):
        order, weight = found[before]
        for i, (k, c) in zip(moves, trembles.get((player, where), ()), strict=False):
            found[i] = order + k, weight if c is _SURELY else weight * c
    return found
