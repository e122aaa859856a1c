"""The equilibria's probabilities or payoffs against a game's parameter."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import inf, nan
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from nashsweep.answers.regimes import Regimes, VaryingEquilibrium, span_of
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.exact.arrays import FloatArray
from nashsweep.games.game import names_of
from nashsweep.numerals.formula import Value, value_at
from nashsweep.numerals.roots import Real, near
from nashsweep.numerals.spans import Span
from nashsweep.plot.canvas import BELOW, colour, floats, new_figure, plain, strategy_names

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from nashsweep.answers.branches import Branches

_MOST_PANELS, _MOST_NAMED = 8, 8
_DASHES: tuple[Any, ...] = ("solid", (0, (5, 2)), (0, (1, 1.2)), (0, (5, 1.5, 1, 1.5)))


class _Series(NamedTuple):
    player: int
    label: str
    value: Callable[[VaryingEquilibrium], Value | None]  # None where own moves rule it out


def regimes(found: Regimes, *, payoffs: bool = False) -> "Figure":
    """What `vary` found: each equilibrium's probabilities, or its `payoffs`, as a line.

    A continuum is a band, or an upright bar if it exists at one value only. An equilibrium that
    does is a dot. The numbers are those that `vary` prints.
    """
    from nashsweep.present.regimes import Proposition  # late: other pictures need none of it

    if not isinstance(found, Regimes):
        raise InputError("plot.regimes takes what vary returns")
    if not found:
        raise UnsupportedError("no part of the range was done in time, so there is nothing to draw")
    names, text = names_of(found), Proposition(found)
    series = [_Series(p, "payoff", _payoff(p)) for p in (0, 1)] if payoffs else _played(found)
    panels = [[each] for each in series]
    if len(series) > _MOST_PANELS:
        panels = [own for p in (0, 1) if (own := [each for each in series if each.player == p])]
    columns = 1 + (len(panels) > 1)
    rows = -(-len(panels) // columns)
    figure = new_figure(names.title, 4.2 * columns + 1, 2.6 * rows + 1.4)
    window = _window(found)
    for number, panel in enumerate(panels, 1):
        axes, player = figure.add_subplot(rows, columns, number), names.players[panel[0].player]
        what = panel[0].label if len(panel) == 1 else "probabilities"
        axes.set_title(f"{plain(player)}: {plain(what, 40)}", fontsize="medium")
        drawn = [
            values
            for place, each in enumerate(panel)
            for values in _draw(axes, found, text.branches, each, window, place, len(panel) > 1)
        ]
        if not payoffs:
            axes.set(ylim=(-0.05, 1.05), ylabel="Probability")
        elif found.poles:  # payoffs that grow without bound would flatten the rest
            low, high = np.nanquantile(np.concatenate(drawn), [0.08, 0.92])
            axes.set_ylim(low - (high - low + 1) / 4, high + (high - low + 1) / 4)
        _mark_axis(axes, found, window, text.value_text)
        if 1 < len(panel) <= 2 * _MOST_NAMED:
            axes.legend(fontsize="x-small", ncols=2)
    branches = [each for each in text.branches.branches if not each.is_isolated]
    if len(series) <= _MOST_PANELS and 0 < len(branches) <= _MOST_NAMED:
        from matplotlib.lines import Line2D

        marks = [
            Line2D([], [], color=colour(k), linestyle=_DASHES[k % len(_DASHES)], linewidth=2)
            for k in range(len(branches))
        ]
        labels = [plain(f"#{k}: {text.range_text(b.spans)}", 40) for k, b in enumerate(branches, 1)]
        figure.legend(marks, labels, ncols=min(len(marks), 2 * columns), **BELOW)
    return figure


def _payoff(player: int) -> Callable[[VaryingEquilibrium], Value]:
    return lambda equilibrium: equilibrium.payoffs[player]


def _played(found: Regimes) -> list[_Series]:
    """Of two choices, the first tells all."""

    def strategy(player: int, index: int) -> Callable[[VaryingEquilibrium], Value]:
        return lambda equilibrium: tuple(equilibrium)[player][index]

    def move(place: int, name: str) -> Callable[[VaryingEquilibrium], Value | None]:
        return lambda equilibrium: (equilibrium.behaviour[place].moves or {}).get(name)

    everyone = [each for regime in found for each in regime.equilibria]
    choices = [
        [_Series(player, name, strategy(player, i)) for i, name in enumerate(names)]
        for player, names in enumerate(strategy_names(names_of(found)))
    ]
    if everyone[0].behaviour:
        sets = {k: at for e in everyone for k, at in enumerate(e.behaviour) if at.moves}
        choices = [
            [_Series(at.player, f"{m} at {at.information_set}", move(k, m)) for m in at.moves or ()]
            for k, at in sorted(sets.items())
        ]
    used = ([each for each in own if any(map(each.value, everyone))] for own in choices)
    return [each for own in used for each in own[: 1 if len(own) == 2 else None]]


def _window(found: Regimes) -> tuple[Fraction, Fraction]:
    """An infinite range is drawn to a little past its last threshold."""
    _, low, high = found.over
    values = (*found.poles, *(end for regime in found for end in regime[:2]), low, high)
    finite = [near(value, 6) for value in values if not isinstance(value, float)] or [Fraction()]
    first, last = min(finite), max(finite)
    is_narrow = last - first <= abs(last) / 10**6  # floats could not tell its values apart
    margin = max(abs(last), Fraction(1)) if is_narrow else (last - first) / 2
    return first - margin * (low == -inf or is_narrow), last + margin * (high == inf or is_narrow)


def _samples(span: Span, window: tuple[Fraction, Fraction]) -> list[Fraction]:
    def close(value: Real, edge: Fraction) -> Fraction:
        return edge if isinstance(value, float) else near(value, 40)

    low, high = close(span.first.value, window[0]), close(span.last.value, window[1])
    count = 8 + int(200 * (high - low) / (window[1] - window[0]))
    shares = [Fraction(1, 10**5), *(Fraction(k, count) for k in range(1, count))]
    return [low] if span.is_point else [low + s * (high - low) for s in [*shares, 1 - shares[0]]]


def _curve(value: Value | None, samples: Sequence[Fraction]) -> FloatArray:
    if value is None:
        return np.full(len(samples), nan)
    return floats([value_at(value, at) for at in samples])


def _draw(
    axes: "Axes",
    found: Regimes,
    branches: "Branches",
    series: _Series,
    window: tuple[Fraction, Fraction],
    place: int,
    is_shared: bool,
) -> Iterator[FloatArray]:
    """In a shared panel a colour stands for a series, and else for an equilibrium."""
    tint = colour(place) if is_shared else "0.55"
    for regime in (each for each in found if each.continua):
        samples = _samples(span_of(regime), window)
        own = list(map(series.value, regime.equilibria))
        for corners in {frozenset(own[k] for k in subset) - {None} for subset in regime.continua}:
            if len(corners) > 1:
                curves = np.array([_curve(value, samples) for value in corners])
                edges = floats(samples), curves.min(axis=0), curves.max(axis=0)
                if len(samples) > 1:
                    axes.fill_between(*edges, color=tint, alpha=0.3, linewidth=0)
                else:
                    axes.vlines(*edges, color=tint, alpha=0.6, linewidth=4)
    label = plain(series.label)
    for number, branch in enumerate(branches.branches):
        own_colour = "black" if branch.is_isolated else colour(number)
        for samples in (_samples(span, window) for span in branch.spans):
            values = _curve(series.value(branch.equilibrium), samples)
            axes.plot(
                floats(samples),
                values,
                color=tint if is_shared else own_colour,
                linestyle=_DASHES[(place // 8 if is_shared else number) % len(_DASHES)],
                linewidth=2,
                marker="o" if len(samples) == 1 else "",
                markersize=4,
                label=label,
            )
            label = ""
            yield values


def _mark_axis(
    axes: "Axes", found: Regimes, window: tuple[Fraction, Fraction], text: Callable[[Real], str]
) -> None:
    left, right = floats(window)
    margin = (right - left) / 50
    axes.set(xlim=(left - margin, right + margin), xlabel=plain(found.over[0]))
    marked = sorted({*found.thresholds, *found.poles})
    places = [float(value) for value in marked]
    for at in places if len(places) <= 10 * _MOST_NAMED else ():
        axes.axvline(at, color="0.8", linewidth=0.7, zorder=0)
    if places and np.diff([-inf, *places]).min() > (right - left) / _MOST_NAMED:
        above = axes.secondary_xaxis("top")
        above.set_xticks(places, [plain(text(value), 14) for value in marked], fontsize="small")
    if not found.complete:
        axes.axvspan(float(found[-1].high), right, color="0.92", zorder=0)
        axes.set_xlabel(f"{plain(found.over[0])} (partial: the grey part is not done)")
