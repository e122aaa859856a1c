"""The options that ask for only some of the equilibria."""

from fractions import Fraction
from typing import Any

from nashsweep.errors import InputError
from nashsweep.numerals.entries import exact_vector
from nashsweep.numerals.text import exact_text
from nashsweep.runs.run import Limits

FILTERS = ("pure", "symmetric", "perfect")
OBJECTIVES = {"welfare": (1, 1), "row": (1, 0), "column": (0, 1)}


def checked_weights(
    method: str, limits: Limits, one: bool, only: str | None, weights: Any
) -> tuple[Fraction, Fraction] | None:
    """Also checks that the options combine."""
    if only not in (None, *FILTERS):
        raise InputError(f"unknown filter only={only!r}; choose from {', '.join(FILTERS)}")
    asked = {"--one": one, "--only": only, "--best or --worst": weights is not None}
    if len(given := [name for name, value in asked.items() if value]) > 1:
        raise InputError(f"{given[0]} does not combine with {given[1]}")
    if only == "pure" and method != "auto":
        raise InputError("pure equilibria are found by a scan, so they take no method")
    if weights is None:
        return None
    if limits.count:
        raise InputError("--best and --worst give one equilibrium, so they take no --limit")
    exact = exact_vector(weights, "weights").to_fractions().ravel()
    if len(exact) != 2:
        raise InputError(
            f"weights must be two numbers, one for each player's payoff, not {len(exact)}"
        )
    return exact[0], exact[1]


def objective_text(weights: tuple[Fraction, Fraction]) -> str:
    for name, (first, second) in OBJECTIVES.items():
        for word, sign in (("best", 1), ("worst", -1)):
            if weights == (Fraction(sign * first), Fraction(sign * second)):
                return f"{word} {name}"
    return "best with weights {} and {}".format(*map(exact_text, weights))
