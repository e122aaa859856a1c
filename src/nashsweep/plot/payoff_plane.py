"""The equilibria of a game of any size, in the plane of the two payoffs."""

from typing import TYPE_CHECKING, Any

import numpy as np

from nashsweep.answers.answer import count_text_of
from nashsweep.answers.subsets import Subsets, solved_game
from nashsweep.errors import UnsupportedError
from nashsweep.exact.arrays import FloatArray
from nashsweep.games.game import Game, names_of
from nashsweep.games.leeway import largest
from nashsweep.plot.canvas import Labels, colour, floats, new_figure, plain
from nashsweep.questions.subsets import subsets
from nashsweep.timing import no_limit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_LABELS = 30


def payoffs(game: Game | Subsets, *, correlated: bool = False) -> "Figure":
    """Each maximal Nash subset as a point, a segment or a rectangle, coloured by component.

    Behind them is the hull of the game's cells. The numbers are those that `subsets` prints.
    With `correlated`, the payoffs of all correlated equilibria are added, as an exact polygon.
    """
    found = game if isinstance(game, Subsets) else subsets(game)
    remarks = [
        count_text_of(found),
        *["partial"] * (not found.complete),
        *["nearby game"] * bool(found.perturbation),
    ]
    title, players = names_of(found)[:2]
    figure = new_figure(title, 7, 6)
    axes, labels = figure.subplots(), Labels(figure)
    axes.set_title(", ".join(remarks), fontsize="medium")
    if solved := solved_game(found):
        floats([largest(solved.A, solved.B)])
        outline = _outline(np.column_stack([solved.A.floats.ravel(), solved.B.floats.ravel()]))
        axes.fill(*outline.T, facecolor="0.94", edgecolor="0.6", label="Feasible payoffs")
        if correlated:
            from nashsweep.questions.methods.correlated import Polytope  # late: seldom needed

            corners = np.array(list(map(floats, Polytope(solved, False, no_limit).outline())))
            style: dict[str, Any] = {"facecolor": "0.8", "edgecolor": "0.3", "linewidth": 1.5}
            axes.fill(*corners.T, **style, label="Correlated equilibria")
        axes.legend(frameon=False)
    elif correlated:
        raise UnsupportedError("correlated payoffs need the game, which this stored answer lacks")
    dots: list[tuple[float, float, str]] = []
    for number, component in enumerate(found.components):
        tint = colour(number)
        boxes = dict.fromkeys(subset.payoff_ranges for subset in component.subsets)
        for (left, right), (low, high) in (map(floats, box) for box in boxes):
            if left < right and low < high:
                axes.fill([left, right, right, left], [low, low, high, high], color=tint, alpha=0.4)
            elif left < right or low < high:
                axes.plot([left, right], [low, high], color=tint, linewidth=2.5)
            else:
                dots.append((left, low, tint))
        if 1 < len(found.components) <= _MOST_LABELS:
            labels.add(axes, ((left + right) / 2, (low + high) / 2), str(number + 1), color=tint)
    if dots:
        xs, ys, colours = zip(*dots, strict=True)
        size = 45 if len(dots) < 100 else 12
        axes.scatter(xs, ys, size, colours, edgecolors="white", linewidths=0.5, zorder=3)
    axes.set(xlabel=f"Payoff: {plain(players[0])}", ylabel=f"Payoff: {plain(players[1])}")
    return labels.place()


def _outline(points: FloatArray) -> FloatArray:
    """The points that lie furthest in each of many directions, which is their hull to the eye."""
    scaled = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-300)
    count = int(np.clip(4e8 // len(points), 64, 1440))
    angles = np.linspace(0.001, 2 * np.pi, count, endpoint=False)
    furthest = (int((scaled @ (np.cos(a), np.sin(a))).argmax()) for a in angles)
    return points[list(dict.fromkeys(furthest))]
