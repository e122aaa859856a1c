"""All equilibria of a tree, in its own size."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nashsweep.answers.outcomes import Outcomes
from nashsweep.errors import InputError
from nashsweep.files import PathLike
from nashsweep.games.game import Number
from nashsweep.games.labelled import by_labels
from nashsweep.games.plans import as_given
from nashsweep.games.tree import nodes_of
from nashsweep.questions.shared.asking import (
    OBJECTIVES,
    REFINEMENTS,
    check_exclusive,
    checked_weights,
)
from nashsweep.questions.trees import as_tree
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Progress, RunOptions
from nashsweep.solving.runs.run import ask

Objective = str | Iterable[Number] | None


def outcomes(
    tree: Any,
    refine: str | None = None,
    *,
    given: Sequence[Mapping[Any, Any]] | None = None,
    one: bool = False,
    best: Objective = None,
    worst: Objective = None,
    limit: int | None = None,
    timeout: float | None = None,
    certificate: PathLike | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
    progress: Progress | None = None,
) -> Outcomes:
    """Every Nash equilibrium of a tree with perfect recall, as maximal Nash subsets, exactly.

    Give a `Tree`, a tree of pygambit, a game of OpenSpiel, or a matrix game. `refine` keeps only
    the "subgame-perfect", "sequential", "intuitive" or "d1" outcomes. With `one`, just one
    equilibrium is found, which is much faster. `best` or `worst` gives the one that is so for
    "welfare", "row" (the first player), "column", or two weights on the payoffs. The rest is as for
    `subsets`.

    `given=({"start": "In"}, {})` keeps the equilibria in which each player surely makes these moves
    at these information sets, whether play reaches them or not. There may be none.
    """
    from nashsweep.questions.refinements.refined import (
        question_for,  # late: a matrix game needs none of it
    )

    if not isinstance(refine, str | None):
        raise InputError("outcomes takes one game; for two matrices, give Game(A, B)")
    options = RunOptions(limit, timeout, progress, checkpoint, workers, executor)
    tree = as_tree(tree)
    best, worst = (by_labels(each, "weights", tree.player_names) for each in (best, worst))
    request = outcomes_request(refine, one, best, worst)
    request = request._replace(given=as_given(given, "given", nodes_of(tree)))
    return ask(question_for(tree, request, certificate), options)


def outcomes_request(refine: str | None, one: bool, best: Objective, worst: Objective) -> Request:
    if refine is not None and refine not in REFINEMENTS:
        raise InputError(f"unknown refinement {refine!r}; choose from {', '.join(REFINEMENTS)}")
    check_exclusive(one=one or None, best=best, worst=worst)
    if (objective := worst if best is None else best) is None:
        return Request(refine=refine, one=one)
    if isinstance(objective, str) and objective not in OBJECTIVES:
        raise InputError(f"unknown objective {objective!r}; choose from {', '.join(OBJECTIVES)}")
    first, second = checked_weights(
        OBJECTIVES[objective] if isinstance(objective, str) else objective
    )
    return Request(refine=refine, weights=(-first, -second) if best is None else (first, second))
