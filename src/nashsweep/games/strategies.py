"""A mixed strategy, as a caller may give it."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import fraction
from nashsweep.games.labelled import by_labels
from nashsweep.numerals.entries import exact_vector
from nashsweep.numerals.text import excerpt, readable_text

Strategy = tuple[Fraction, ...]


def as_mixture(values: Any, name: str, names: Sequence[str]) -> Mixture:
    values = by_labels(values, name, names, missing=0)
    if isinstance(values, str | Mapping):
        values = _by_names(
            [(values, 1)] if isinstance(values, str) else values.items(), name, names
        )
    vector = exact_vector(values, name)
    weights = vector.numerators[:, 0].tolist()
    if len(weights) != len(names):
        raise InputError(f"{name} needs {len(names)} probabilities, but has {len(weights)}")
    # Rounded floats cannot be expected to sum to 1, and are scaled so that they do.
    noise = Fraction(64 * len(weights) * vector.precision) * vector.denominator
    if min(weights) < -noise:
        raise InputError(f"{name} has a negative probability")
    if abs(excess := sum(weights) - vector.denominator) > noise or max(weights) <= 0:
        raise InputError(
            f"the probabilities in {name} must sum to exactly 1, but are "
            f"{readable_text(fraction(abs(excess), vector.denominator))} "
            f"{'over' if excess > 0 else 'short'}; write fractions such as 1/3"
        )
    return Mixture.of((index, max(weight, 0)) for index, weight in enumerate(weights))


def _by_names(items: Iterable[tuple[Any, Any]], name: str, names: Sequence[str]) -> list[Any]:
    values: list[Any] = [0] * len(names)
    for key, probability in items:
        if names.count(key) != 1:
            cause = "names several of" if key in names else "is not one of"
            known = excerpt(", ".join(names), 100)
            raise InputError(
                f"{name}: {excerpt(str(key))} {cause} this player's strategies, {known}"
            )
        values[names.index(key)] = probability
    return values
