"""The objective and the strategies as ξ grows."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.products import dot
from nashsweep.games.display import count_text
from nashsweep.games.game import Game, names_of
from nashsweep.plot.canvas import (
    BELOW,
    COLOURS,
    MARK,
    MARKED,
    floats,
    new_figure,
    plain,
    scale_top,
    shade_probabilities,
    strategy_names,
    thinned,
)
from nashsweep.questions.explain.trace import row_floats
from nashsweep.questions.trace import Trace, trace

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_SAMPLES = 1000
_XI = "ξ = cᵀy"


def objective(game: Game | Trace) -> "Figure":
    """The optimum of LP(ξ). It touches zero at the equilibria."""
    traced = game if isinstance(game, Trace) else trace(game)
    figure = new_figure(names_of(traced.game).title, 7, 3.8)
    axes, points = figure.subplots(), traced.rows[::2]
    xi, values = floats([row.xi for row in points]), floats([row.objective for row in points])
    axes.axhline(0, color="0.7", linewidth=0.8)
    marker = "." if len(xi) < 60 else ""
    axes.plot(xi, values, color=COLOURS[0], marker=marker, label="optimum of LP(ξ)")
    flat = [floats(row.interval) for row in traced.rows if row.interval and not row.objective]
    for index, span in enumerate(flat):
        axes.plot(span, [0, 0], color=MARK, linewidth=4, label="" if index else "continuum")
    found = [dot(traced.c, e.y) for row in traced.rows for e in row.equilibria]
    axes.plot(floats(found), [0] * len(found), "o", label=count_text(len(found)), **MARKED)
    axes.set(xlabel=_XI, ylabel="(xᵀb)ξ − π₁ − π₂")
    if values.min() < 50 * (typical := float(np.median(values))) < 0:
        # The ends of the range would flatten everything near the equilibria.
        axes.set_yscale("symlog", linthresh=10 ** np.floor(np.log10(-typical)))
        axes.set_ylim(2 * values.min(), -0.05 * typical)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(ncols=3, **BELOW)
    return figure


def strategies(game: Game | Trace) -> "Figure":
    """Both players' probabilities along the sweep: stacked if they are few, else as shades."""
    traced = game if isinstance(game, Trace) else trace(game)
    names, points = names_of(traced.game), traced.rows[::2]
    few = max(traced.game.shape) <= len(COLOURS)
    figure = new_figure(names.title, 8, 5.5 if few else 8)
    panels = figure.subplots(2, sharex=True)
    xi = floats([row.xi for row in points])
    X, Y = map(np.array, zip(*(row_floats(row) for row in points), strict=True))
    zeros = floats([row.xi for row in traced.rows if row.equilibria])
    if len(xi) == 1:  # one value of ξ, drawn as a band
        panels[1].set_xticks(xi)
        xi, X, Y = np.add(xi, [-0.5, 0.5]), X[[0, 0]], Y[[0, 0]]
    # x jumps at breakpoints, while y moves between them in straight lines.
    grid = np.repeat(xi, 2)[1:-1] if few else np.linspace(xi[0], xi[-1], _SAMPLES)
    steps = np.repeat(np.arange(len(xi) - 1), 2) if few else np.searchsorted(xi, grid, "right") - 1
    shares = X[steps].T, np.array([np.interp(grid, xi, column) for column in Y.T])
    sides = strategy_names(names)
    for axes, share, player, own in zip(panels, shares, names.players, sides, strict=True):
        (_stack if few else _shade)(axes, grid, share, own)
        axes.set_title(plain(player, 60), loc="left")
        above = {"transform": axes.get_xaxis_transform(), "clip_on": False}
        marks = axes.plot(zeros, [1] * len(zeros), "v", zorder=5, **above, **MARKED)
    panels[1].set(xlabel=_XI, xlim=(xi[0], xi[-1]))
    figure.legend(marks, ["equilibrium"], **BELOW)
    return figure


def _stack(axes: "Axes", grid: FloatArray, shares: FloatArray, names: Sequence[str]) -> None:
    bands = axes.stackplot(grid, shares, colors=COLOURS, edgecolor="white", linewidth=0.5)
    texts = list(map(plain, names))
    axes.legend(
        bands[::-1], texts[::-1], loc="center left", bbox_to_anchor=(1.01, 0.5), frameon=False
    )
    axes.set(ylim=(0, 1), ylabel="probability")


def _shade(axes: "Axes", grid: FloatArray, shares: FloatArray, names: Sequence[str]) -> None:
    """Sorted by where each strategy is played, which turns noise into a band."""
    played = np.flatnonzero(shares.any(axis=1))
    order = played[np.argsort(shares[played] @ grid / shares[played].sum(axis=1))]
    top, extent = scale_top(shares), (grid[0], grid[-1], -0.5, len(order) - 0.5)
    image = shade_probabilities(axes, shares[order], top, extent=extent, origin="lower")
    ticks = thinned(len(order), 16)
    axes.set_yticks(ticks, [plain(names[order[tick]]) for tick in ticks], fontsize=8)
    axes.set_ylabel(f"{len(order)} of {len(names)} strategies, by where played")
    axes.figure.colorbar(image, label="probability", extend="max" if top < 1 else "neither")
