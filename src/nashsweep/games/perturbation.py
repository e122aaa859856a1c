"""How far the game that was solved is from the one that was given."""

from fractions import Fraction
from typing import NamedTuple

from nashsweep.numerals.text import readable_text


class Perturbation(NamedTuple):
    """A game near the given one was solved in its place."""

    distance: Fraction  # the most that any payoff, or one of chance's probabilities, moved
    # At least the ℓ(x, y) of each listed profile in the game as given. None if a parameter
    # leaves it without a bound.
    loss: Fraction | None


def moved_by(distance: Fraction) -> Perturbation | None:
    """Each player's payoff, and that of the best deviation, is off by the distance at most."""
    return Perturbation(distance, 4 * distance) if distance else None


def combined(one: Perturbation | None, other: Perturbation | None) -> Perturbation | None:
    if not (one and other):
        return one or other
    loss = None if one.loss is None or other.loss is None else one.loss + other.loss
    return Perturbation(one.distance + other.distance, loss)


def noise_warning(noise: Perturbation) -> str:
    return (
        "Rounding noise was taken out first, which leaves short numbers, ties or a constant sum "
        f"that lie within rounding error: numbers moved by at most {readable_text(noise.distance)}."
    )


def nearby_sentences(moved: Perturbation | None) -> list[str]:
    """For an answer that is no list of equilibria."""
    if not moved:
        return []
    distance = readable_text(moved.distance)
    return [f"This is for a NEARBY game, whose numbers moved by at most {distance}."]
