"""The set of all equilibria, with its continua."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from nashsweep.answers.solution import Solution, grouping_of
from nashsweep.errors import UnsupportedError
from nashsweep.exact.arrays import FloatArray
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.display import count_text
from nashsweep.games.game import Game, as_game, names_of
from nashsweep.plot.canvas import (
    BELOW,
    CORNERS,
    MARK,
    Labels,
    colour,
    draw_simplex,
    hull,
    new_figure,
    plain,
    probability_ticks,
    scale_top,
    shade_probabilities,
    strategy_names,
    thinned,
)
from nashsweep.questions.shared.asking import checked_request
from nashsweep.questions.solve import EquilibriaQuestion
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import ask

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def equilibria(game: Game | Solution) -> "Figure":
    """In a square for 2×2, on the simplices up to 3×3, and otherwise as a chart of probabilities.

    The numbers are those of the table that `solve` prints. Given a game, not a solution, the
    square also shows each player's best responses.
    """
    if isinstance(game, Solution):
        solution, solved = game, None
    else:
        question = EquilibriaQuestion(as_game(game), checked_request("auto"))
        solution, solved = ask(question, RunOptions()), question.solved  # perhaps a nearby game
    if not solution:
        raise UnsupportedError("this partial solution has no equilibrium to draw")
    (title, players, *_), sides = names_of(solution), strategy_names(names_of(solution))
    remarks = [
        count_text(len(solution)),
        *["partial list"] * (not solution.complete),
        *["of a nearby game"] * bool(solution.perturbation),
    ]
    shape = tuple(map(len, sides))
    if max(shape) > 3:
        return _chart(solution, ", ".join(remarks))
    width, height = (5.6, 5.8) if shape == (2, 2) else (10, 5.2)
    figure = new_figure(title, width, height, ", ".join(remarks))
    labels, both = Labels(figure), solution.to_numpy()
    if shape == (2, 2):
        axes = figure.subplots()
        axes.fill([0, 1, 1, 0], [0, 0, 1, 1], color="0.96")
        if solved:
            _draw_best_responses(axes, solved, players)
        _draw(axes, labels, solution, np.column_stack([side[:, 1] for side in both]), 9)
        for axis, player, names in zip((axes.xaxis, axes.yaxis), players, sides, strict=True):
            probability_ticks(axis, names)
            axis.set_label_text(f"{plain(player)}: probability of {plain(names[1])}")
        axes.set(xlim=(-0.12, 1.12), ylim=(-0.12, 1.12), aspect="equal")
    else:
        panels = figure.subplots(1, 2)
        for axes, player, names, side in zip(panels, players, sides, both, strict=True):
            draw_simplex(axes, names)
            axes.set_title(plain(player, 40))
            _draw(axes, labels, solution, side @ CORNERS[: len(names)])
    if axes.get_legend_handles_labels()[0]:
        columns = 1 if shape == (2, 2) else 4
        figure.legend(*axes.get_legend_handles_labels(), ncols=columns, **BELOW)
    return labels.place()


def _draw_best_responses(axes: "Axes", game: Bimatrix, players: Sequence[str]) -> None:
    """One curve is dashed, and both lie over the continua, so that all show where they coincide."""
    for player, payoffs in enumerate((game.A, game.B.transposed())):
        first, second = payoffs.to_fractions()
        start, end = second - first  # the gain from the second strategy, at each edge
        name, tint = f"Best responses of {plain(players[player])}", (MARK, "black")[player]
        if start == end == 0:
            shading: dict[str, Any] = {
                "fill": False,
                "hatch": "/\\"[player],
                "edgecolor": (tint, 0.6),
            }
            axes.fill([0, 1, 1, 0], [0, 0, 1, 1], label=f"{name}: all", zorder=2.4, **shading)
            continue
        if start * end > 0:
            opponent, own = [0.0, 1.0], [int(start > 0)] * 2
        else:
            turn, before = float(start / (start - end)), int(start > end)
            opponent, own = [0, turn, turn, 1], [before, before, 1 - before, 1 - before]
        curve, style = ((own, opponent), "-") if player == 0 else ((opponent, own), "--")
        axes.plot(*curve, style, color=tint, linewidth=2.4 - player, label=name, zorder=2.5)


def _continua(solution: Solution) -> list[list[tuple[int, ...]]]:
    return [subsets for subsets in grouping_of(solution) if len(subsets[0]) > 1]


def _draw(
    axes: "Axes", labels: Labels, solution: Solution, points: FloatArray, width: int = 5
) -> None:
    for number, subsets in enumerate(_continua(solution)):
        for position, subset in enumerate(subsets):
            name, tint = "" if position else f"continuum {number + 1}", colour(number)
            outline = hull(points[list(subset)])
            axes.plot(*np.vstack([outline, outline[:1]]).T, linewidth=0)  # for the labels to avoid
            axes.fill(
                *outline.T,
                facecolor=(tint, 0.3),
                edgecolor=tint,
                linewidth=width,
                joinstyle="round",
                label=name,
                zorder=2,
            )
    axes.plot(*points.T, "o", color="black", zorder=3)
    together = defaultdict(list)
    for number, point in enumerate(points.tolist(), 1):
        together[tuple(point)].append(f"#{number}")
    for point, numbers in together.items():
        labels.add(axes, point, ", ".join(numbers), fontsize=9)


def _chart(solution: Solution, remarks: str) -> "Figure":
    """A row for each extreme equilibrium, with those of a component together."""
    _, players, *sides = names_of(solution)
    groups = [sorted(set().union(*subsets)) for subsets in grouping_of(solution)]
    order = [index for group in groups for index in group]
    figure = new_figure(names_of(solution).title, 10, min(2.4 + 0.25 * len(order), 9), remarks)
    panels, top = figure.subplots(1, 2, sharey=True), scale_top(np.hstack(solution.to_numpy()))
    for axes, player, names, side in zip(panels, players, sides, solution.to_numpy(), strict=True):
        played = np.flatnonzero(side.any(axis=0)) if len(names) > 20 else np.arange(len(names))
        image = shade_probabilities(axes, side[order][:, played], top=top)
        ticks = thinned(len(played), 20)
        tilt = 90 * (len(ticks) * max(map(len, names)) > 36)
        texts = [plain(names[played[tick]]) for tick in ticks]
        axes.set_xticks(ticks, texts, rotation=tilt, fontsize=9)
        axes.set_title(plain(player, 40))
    ticks = thinned(len(order), 30)
    panels[0].set_yticks(ticks, [f"#{order[tick] + 1}" for tick in ticks], fontsize=9)
    start, middles = -0.5, []
    beside = {"transform": panels[1].get_yaxis_transform(), "clip_on": False}
    for group in groups:
        if len(group) > 1:
            middles.append(start + len(group) / 2)
            ends = start + 0.15, start + len(group) - 0.15
            panels[1].plot(
                [1.03] * 2, ends, color="black", linewidth=3, solid_capstyle="butt", **beside
            )
        start += len(group)
        for axes in panels if len(order) <= 60 else ():
            axes.axhline(start, color="0.6", linewidth=0.6)
    last = -np.inf
    for number, middle in enumerate(middles, 1):
        if middle - last > len(order) / 30:
            last = middle
            panels[1].text(1.06, middle, f"continuum {number}", va="center", fontsize=9, **beside)
    extend = "max" if top < 1 else "neither"
    figure.colorbar(image, ax=panels, label="probability; white is 0", extend=extend)
    return figure
