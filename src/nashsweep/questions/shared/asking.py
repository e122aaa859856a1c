"""From a caller's options to a request, and back with a warning if time ran out."""

from fractions import Fraction
from typing import Any

from nashsweep.errors import InputError, warn
from nashsweep.games.display import NOT_PROVED_BEST
from nashsweep.games.game import Number
from nashsweep.messages import Option
from nashsweep.numerals.entries import exact_number, exact_vector
from nashsweep.numerals.text import exact_text
from nashsweep.solving.planning.choice import METHODS
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Item, Question, Result, RunOptions
from nashsweep.solving.runs.run import Run

FILTERS = ("pure", "symmetric", "perfect")
REFINEMENTS = ("subgame-perfect", "sequential", "intuitive", "d1")
SEQUENTIAL = REFINEMENTS[1:]  # whose equilibria come with beliefs and trembles
OBJECTIVES = {"welfare": (1, 1), "row": (1, 0), "column": (0, 1)}
NO_EQUILIBRIUM = "No equilibrium was found by then."


def ask_for_best(question: Question[Item, Result], options: RunOptions) -> Result:
    """A single result cannot show that it is only the best so far, so a stop is warned of."""
    answer = (run := Run(question, options)).result()
    if not run.report.complete:
        warn(f"{run.report.stop_note} {NOT_PROVED_BEST}")
    return answer


def checked_request(
    method: str,
    tolerance: Number | None = None,
    only: str | None = None,
    weights: Any = None,
    one: bool = False,
) -> Request:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    if only not in (None, *FILTERS):
        raise InputError(f"unknown filter only={only!r}; choose from {', '.join(FILTERS)}")
    check_exclusive(one=one or None, only=only, best=weights)
    if only == "pure" and method != "auto":
        raise InputError("pure equilibria are found by a scan, so they take no method")
    allowed = None if tolerance is None else exact_number(tolerance, "tolerance")
    if allowed is not None and allowed < 0:
        raise InputError("tolerance must not be negative")
    weights = None if weights is None else checked_weights(weights)
    whole_sets = bool(weights) or only in ("symmetric", "perfect")
    return Request(method, allowed, whole_sets=whole_sets, only=only, weights=weights, one=one)


def check_exclusive(**options: object) -> None:
    given = [Option(name) for name, value in options.items() if value is not None]
    if given[1:]:
        raise InputError("{one} does not combine with {other}", one=given[0], other=given[1])


def checked_weights(weights: Any) -> tuple[Fraction, Fraction]:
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
