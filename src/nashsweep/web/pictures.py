"""Pictures as data addresses. In an <img>, nothing in an SVG can run or load."""

import base64
from collections.abc import Callable, Iterator
from functools import cache
from io import BytesIO
from typing import Any

import numpy as np

from nashsweep import plot
from nashsweep.errors import UnsupportedError
from nashsweep.exact.numbers import fraction
from nashsweep.games.game import Game
from nashsweep.messages import for_page
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import readable_text
from nashsweep.plot.kinds import fitting_kinds
from nashsweep.questions.subsets import subsets
from nashsweep.questions.trace import watched_trace
from nashsweep.web.page_task import PageTask

_CAPTIONS = {
    "objective": "The paper's sweep: the optimum of LP(ξ) touches zero at the equilibria.",
    "strategies": "Both players' probabilities along the sweep.",
    "equilibria": "The extreme equilibria by their numbers, and the sets between them.",
    "payoffs": "What the equilibria pay, among all payoffs of the game.",
    "polyhedra": "The best responses to each mixed strategy.",
}
_MOST_CORRELATED = 5  # strategies; the polygon takes an LP for each corner, and cannot be stopped
_MOST_PIXELS = 500  # along a side of a heat map


def _address(image: BytesIO, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(image.getvalue()).decode()}"


def pictures(game: Game, task: PageTask) -> Iterator[dict[str, str]]:
    @cache
    def traced() -> Any:
        return watched_trace(game, None, None, task.check_time)

    subjects: dict[str, Callable[[], Any]] = {
        "objective": traced,
        "strategies": traced,
        "payoffs": lambda: subsets(game, progress=task.progress),
    }
    options = {"payoffs": {"correlated": max(game.shape) <= _MOST_CORRELATED}}
    for kind in fitting_kinds(game):
        try:
            subject = subjects[kind]() if kind in subjects else game
            figure = getattr(plot, kind)(subject, **options.get(kind, {}))
        except UnsupportedError as error:
            task.note(f"No picture of the {kind}: {for_page(error)}.")
            continue
        task.check_time()  # after a stop, the picture would lack equilibria
        yield picture_of(figure, _CAPTIONS[kind], kind)


def picture_of(figure: Any, caption: str, name: str) -> dict[str, str]:
    figure.savefig(image := BytesIO(), format="svg")
    return {"address": _address(image, "svg+xml"), "caption": caption, "name": name}


def heat_map(payoffs: RationalMatrix) -> dict[str, Any]:
    """Coloured by order, not by size, so that one huge penalty does not wash it out."""
    from matplotlib.image import imsave  # late: a small game should not wait for it

    numerators = payoffs.numerators
    picked = (np.linspace(0, k - 1, min(k, _MOST_PIXELS)).astype(int) for k in payoffs.shape)
    sample = numerators[np.ix_(*picked)]
    ranks = np.unique(sample, return_inverse=True)[1].reshape(sample.shape)
    imsave(image := BytesIO(), ranks, cmap="viridis", format="png")
    ends = (fraction(int(end), payoffs.denominator) for end in (numerators.min(), numerators.max()))
    return {"address": _address(image, "png"), "range": list(map(readable_text, ends))}
