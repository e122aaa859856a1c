"""P and Q with their labels, and a Lemke–Howson path on them."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from nashsweep.errors import UnsupportedError
from nashsweep.exact.arrays import FloatArray
from nashsweep.games.game import Game, as_game, names_of
from nashsweep.games.noise import without_noise
from nashsweep.games.strategies import Strategy
from nashsweep.plot.canvas import (
    BELOW,
    CORNERS,
    MARKED,
    Labels,
    colour,
    draw_simplex,
    floats,
    hull,
    new_figure,
    plain,
    probability_ticks,
    strategy_names,
)
from nashsweep.questions.explain.polyhedra import Polyhedron, Vertex, polyhedron
from nashsweep.questions.lemke_howson import lemke_howson_path
from nashsweep.questions.solve import solve

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_RING = {"boxstyle": "circle,pad=0.25", "facecolor": "white", "linewidth": 0.8}
# Where a vertex is drawn; None is the artificial one.
Locate = Callable[[Vertex | None], FloatArray]


def polyhedra(game: Game, *, label: int | None = None) -> "Figure":
    """For a player with two strategies the polyhedron, and with three its regions from above.

    With a label, counted from 0, its Lemke–Howson path is drawn too.
    """
    game = without_noise(as_game(game))
    (m, n), names = game.shape, (*game.row_names, *game.column_names)
    sides = [side for side, size in enumerate(game.shape) if size in (2, 3)]
    if not sides:
        raise UnsupportedError(
            f"a picture of P or Q needs a player with two or three strategies, but this game is "
            f"{m}×{n}; the command polyhedra lists them, and the kind equilibria draws any game"
        )
    path = () if label is None else lemke_howson_path(game, label)
    figure = new_figure(names_of(game).title, 5.6 * len(sides), 5.6)
    labels, solution, used = Labels(figure), solve(game), set[int]()
    for axes, side in zip(figure.subplots(1, len(sides), squeeze=False)[0], sides, strict=True):
        own = range(m) if side == 0 else range(m, m + n)
        shape = polyhedron(game, side)
        draw = _envelope if len(own) == 2 else _triangle
        locate = draw(axes, labels, shape, own, strategy_names(names_of(game))[side])
        axes.set_title(f"{'PQ'[side]}: strategies of {plain(game.player_names[side])}")
        if len(own) == 2:
            opponent = plain(game.player_names[1 - side])
            axes.set_ylabel(f"{('π₂', 'π₁')[side]}, the payoff of {opponent}")
        vertices = {vertex.strategy: vertex for vertex in shape.vertices}
        used.update(k for vertex in shape.vertices for k in vertex.labels)
        axes.plot(*np.transpose(list(map(locate, shape.vertices))), ".", color="black", zorder=4)
        spots = np.transpose([locate(vertices[e[side]]) for e in solution])
        marks = axes.plot(*spots, "o", markersize=8, zorder=5, **MARKED)
        if path:
            strategies: list[Strategy | None] = [(step.x, step.y)[side] for step in path]
            _arrows(axes, labels, [locate(vertices[s] if s else None) for s in strategies])
    key = [f"{k + 1}: {'row' if k < m else 'column'} {plain(names[k])}" for k in sorted(used)[:23]]
    blank = axes.plot([], [], " ") * len(key)
    columns = min(len(key) + 1, 3 * len(sides) + 1)
    figure.legend(
        marks + blank, ["equilibrium", *key], ncols=columns, fontsize=9, handlelength=0.8, **BELOW
    )
    return labels.place()


def _regions(shape: Polyhedron, own: range) -> dict[str, list[Vertex]]:
    """Where each reply is best. Replies that tie all over a region share its label."""
    regions: dict[tuple[Vertex, ...], list[int]] = {}
    for k in sorted({k for vertex in shape.vertices for k in vertex.labels if k not in own}):
        regions.setdefault(tuple(v for v in shape.vertices if k in v.labels), []).append(k + 1)
    return {",".join(map(str, ks)): list(vertices) for vertices, ks in regions.items()}


def _envelope(
    axes: "Axes", labels: Labels, shape: Polyhedron, own: range, names: Sequence[str]
) -> Locate:
    heights = floats([vertex.payoff for vertex in shape.vertices])
    spread = np.ptp(heights) or max(1.0, abs(heights[0]) / 10)
    top = heights.max() + 0.6 * spread

    def locate(vertex: Vertex | None) -> FloatArray:
        return floats([vertex.strategy[1], vertex.payoff]) if vertex else np.array([0.5, top])

    outline = np.array([[0, top], *map(locate, shape.vertices), [1, top]])
    axes.fill(*outline.T, color="0.93")
    axes.plot(*outline.T, color="black", linewidth=1)
    for index, (text, vertices) in enumerate(_regions(shape, own).items()):
        points = np.array(list(map(locate, vertices)))
        axes.plot(*points.T, color=colour(index), linewidth=3)
        labels.add(axes, points.mean(axis=0), text, bbox=_RING)
    for k, place in zip(own, (1, 0), strict=True):
        labels.add(axes, (place, top - 0.2 * spread), str(k + 1), centred=True, bbox=_RING)
    probability_ticks(axes.xaxis, names)
    axes.set(xlim=(-0.12, 1.12), ylim=(heights.min() - 0.25 * spread, top + 0.15 * spread))
    axes.set_xlabel(f"probability of {plain(names[1])}")
    axes.spines[["top", "right"]].set_visible(False)
    return locate


def _triangle(
    axes: "Axes", labels: Labels, shape: Polyhedron, own: range, names: Sequence[str]
) -> Locate:
    def locate(vertex: Vertex | None) -> FloatArray:
        return floats(vertex.strategy) @ CORNERS if vertex else np.array([0.0, 0.9])

    draw_simplex(axes, names)
    for index, (text, vertices) in enumerate(_regions(shape, own).items()):
        points = hull(np.array(list(map(locate, vertices))))
        axes.fill(*points.T, facecolor=(colour(index), 0.4), edgecolor="black", linewidth=0.8)
        labels.add(axes, points.mean(axis=0), text, centred=len(points) > 2, bbox=_RING)
    centre = CORNERS.mean(axis=0)
    for k, corner in zip(own, CORNERS, strict=True):
        labels.add(axes, centre - 0.66 * (corner - centre), str(k + 1), centred=True, bbox=_RING)
    return locate


def _arrows(axes: "Axes", labels: Labels, points: Sequence[FloatArray]) -> None:
    from matplotlib.patches import FancyArrowPatch

    axes.plot(*points[0], "s", color="white", markeredgecolor="black", zorder=5)
    labels.add(axes, points[0], "artificial", fontsize=9)
    style: dict[str, Any] = {
        "arrowstyle": "-|>",
        "color": "black",
        "linewidth": 1.8,
        "mutation_scale": 16,
        "shrinkA": 4,
        "shrinkB": 4,
    }
    for number, (start, end) in enumerate(pairwise(points), 1):
        if (start != end).any():
            axes.plot(*np.transpose([start, end]), linewidth=0)  # for the labels to avoid
            axes.add_patch(FancyArrowPatch(tuple(start), tuple(end), zorder=6, **style))
            labels.add(axes, end, f"step {number}", fontsize=9, fontweight="bold")
