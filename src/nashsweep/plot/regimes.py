"""The equilibria's probabilities or payoffs against a game's parameter."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from math import inf
from textwrap import fill
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from nashsweep.answers.regimes import Regimes, VaryingEquilibrium, branches_of, empty_spans, span_of
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.exact.arrays import FloatArray
from nashsweep.games.display import where_text
from nashsweep.games.game import names_of
from nashsweep.numerals.formula import Value, value_at
from nashsweep.numerals.roots import Real, near
from nashsweep.numerals.spans import Span
from nashsweep.plot.canvas import BELOW, colour, floats, new_figure, plain, strategy_names

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_PANELS, _MOST_NAMED, _MOST_MARKED = 12, 24, 8
_DASHES: tuple[Any, ...] = ("solid", (0, (4, 1.5)), (0, (1, 1)))
_MARKERS = "osD^v"
_WIDTH, _BUNDLE = 2.0, 12.0  # in points: of a line, and at most of all that coincide
_BAND: dict[str, Any] = {"alpha": 0.3, "linewidth": 0}
_UNDER: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.2), "frameon": False}
_NONE: dict[str, Any] = {"facecolor": "none", "edgecolor": "0.8", "hatch": "//", "linewidth": 0}


class _Series(NamedTuple):
    player: int
    label: str
    value: Callable[[VaryingEquilibrium], Value | None]  # None off the path


class _Line(NamedTuple):
    look: int  # the number of its entry in the legend
    value: Value
    span: Span


def regimes(found: Regimes, *, payoffs: bool = False) -> "Figure":
    """What `vary` found: each equilibrium's probabilities, or its `payoffs`, as a line.

    A continuum is a band, or an upright bar if it exists at one value only. An equilibrium that
    does is a dot. The numbers are those that `vary` prints. Of a tree it draws the outcomes, and
    their payoffs if there are too many moves.
    """
    from nashsweep.present.parameter_text import ParameterText  # late: only this picture needs it

    if not isinstance(found, Regimes):
        raise InputError("plot.regimes takes what vary returns")
    if not found:
        raise UnsupportedError("no part of the range was done in time, so there is nothing to draw")
    names, text, series = names_of(found), ParameterText(found), [] if payoffs else _played(found)
    if payoffs := not series:
        series = [_Series(player, "payoff", _payoff(player)) for player in (0, 1)]
    panels, is_shared = [[each] for each in series], len(series) > _MOST_PANELS
    if is_shared:
        panels = [own for p in (0, 1) if (own := [each for each in series if each.player == p])]
    columns = 1 + (len(panels) > 1) + (len(panels) > 4)
    rows, window, coincide = -(-len(panels) // columns), _window(found), False
    figure = new_figure(names.title, (5.2, 9.4, 11)[columns - 1], 2.6 * rows + 1)
    for number, panel in enumerate(panels, 1):
        axes, player = figure.add_subplot(rows, columns, number), names.players[panel[0].player]
        what = "probabilities" if is_shared else panel[0].label
        axes.set_title(f"{plain(player)}: {plain(what, 40)}", fontsize="medium")
        for place, each in enumerate(panel):
            _draw_continua(axes, found, each, window, _tint(place) if is_shared else "0.55")
        lanes = list(_in_lanes(_lines(found, panel, is_shared)))
        drawn = list(_draw_lines(axes, lanes, window))
        coincide |= any(count > 1 for *_, count in lanes)
        if not payoffs:
            axes.set(ylim=(-0.08, 1.08), ylabel="Probability")
        elif found.poles and drawn:  # payoffs that grow without bound would flatten the rest
            low, high = np.nanquantile(np.concatenate(drawn), [0.08, 0.92])
            axes.set_ylim(low - (high - low + 1) / 4, high + (high - low + 1) / 4)
        _mark_axis(axes, found, window, text.value_text)
        if is_shared:
            keys = _keys([plain(each.label) for each in panel], [False] * len(panel))
            axes.legend(keys.values(), keys, ncols=3, fontsize="small", **_UNDER)
    if is_shared:
        figure.set_figheight(figure.get_figheight() + 1.5)
    else:
        _add_legend(figure, found, text.range_text, columns + 1, coincide)
    return figure


def _tint(number: int) -> str:
    return "black" if number % 8 == 7 else colour(number)  # grey is for continua


def _look(number: int, is_dot: bool) -> dict[str, Any]:
    """Those that the legend has no room for are all grey."""
    tint, turn = (_tint(number), number // 8) if number < _MOST_NAMED else ("0.75", 0)
    if is_dot:
        marker = _MARKERS[number % len(_MARKERS) if number < _MOST_NAMED else 0]
        return {"color": tint, "marker": marker, "linestyle": "", "markeredgecolor": "black"}
    return {"color": tint, "linestyle": _DASHES[turn], "solid_capstyle": "butt"}


def _keys(labels: Sequence[str], are_dots: Sequence[bool]) -> dict[str, Any]:
    from matplotlib.lines import Line2D

    if (more := len(labels) - _MOST_NAMED) > 0:
        labels = [*labels[:_MOST_NAMED], f"{more:,} more"]
    return {
        label: Line2D([], [], linewidth=_WIDTH, **_look(number, are_dots[number]))
        for number, label in enumerate(labels)
    }


def _add_legend(
    figure: "Figure",
    found: Regimes,
    text: Callable[[Sequence[Span]], str],
    columns: int,
    coincide: bool,
) -> None:
    from matplotlib.patches import Patch

    from nashsweep.present.regimes import subject_text

    shown = branches_of(found)
    labels = [
        plain(f"#{k + 1}{f' ×{count}' * (count > 1)}: {text(branch.spans)}", 36)
        for k, (branch, count) in enumerate(zip(shown.branches, shown.counts, strict=True))
    ]
    keys = _keys(labels, [branch.is_isolated for branch in shown.branches])
    if any(regime.continua for regime in shown.regimes):
        keys["a continuum"] = Patch(color="0.55", **_BAND)
    if not all(regime.equilibria for regime in found):
        keys["there is none"] = Patch(**_NONE)
    subject = subject_text(found)
    title = subject[0].upper() + subject[1:]
    title += ". Those that coincide are drawn side by side." * coincide
    title = fill(plain(title, 200), 30 * columns)
    figure.legend(keys.values(), keys, ncols=columns, title=title, **BELOW)
    figure.set_figheight(figure.get_figheight() + 0.22 * (2 + (len(keys) - 1) // columns))


def _payoff(player: int) -> Callable[[VaryingEquilibrium], Value]:
    return lambda equilibrium: equilibrium.payoffs[player]


def _played(found: Regimes) -> list[_Series]:
    """Of two choices, the first tells all. It is empty if a tree has too many."""

    def strategy(player: int, index: int) -> Callable[[VaryingEquilibrium], Value]:
        return lambda equilibrium: tuple(equilibrium)[player][index]

    def move(place: int, name: str) -> Callable[[VaryingEquilibrium], Value | None]:
        def share(equilibrium: VaryingEquilibrium) -> Value | None:
            at = equilibrium.behaviour[place]
            return at.moves.get(name) if at.moves and at.reached else None

        return share

    everyone = [each for regime in branches_of(found).regimes for each in regime.equilibria]
    choices = [
        [_Series(player, name, strategy(player, i)) for i, name in enumerate(names)]
        for player, names in enumerate(strategy_names(names_of(found)))
    ]
    if is_tree := any(each.behaviour for each in everyone):
        sets = {k: at for e in everyone for k, at in enumerate(e.behaviour) if at.reached}
        choices = [
            [
                _Series(at.player, f"{m} {where_text(at.information_set)}", move(k, m))
                for m in at.moves
            ]
            for k, at in sorted(sets.items())
            if at.moves and len(at.moves) > 1
        ]
    used = ([each for each in own if any(map(each.value, everyone))] for own in choices)
    series = [each for own in used for each in own[: 1 if len(own) == 2 else None]]
    shown = [branch.equilibrium for branch in branches_of(found).branches]
    series = [each for each in series if any(map(each.value, shown))] or series
    return [] if is_tree and len(series) > _MOST_PANELS else series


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


def _curve(value: Value, samples: Sequence[Fraction]) -> FloatArray:
    return floats([value_at(value, at) for at in samples])


def _draw_continua(
    axes: "Axes", found: Regimes, series: _Series, window: tuple[Fraction, Fraction], tint: str
) -> None:
    shown = branches_of(found)
    continua = [
        {
            own: sorted(members[k] for k in own)
            for own in regime.continua
            if any(drawn[k] for k in own)
        }
        for regime, members, drawn in zip(
            shown.regimes, shown.members, shown.are_shown, strict=True
        )
    ]
    for place, regime in enumerate(shown.regimes):
        # At the end of a band there is no need for a bar.
        sides = (k for k in (place - 1, place + 1) if 0 <= k < len(continua))
        bands = [each for k in sides for each in continua[k].values() if regime.low == regime.high]
        subsets = [own for own, members in continua[place].items() if members not in bands]
        values = list(map(series.value, regime.equilibria if subsets else ()))
        ends = {frozenset(v for k in own if (v := values[k]) is not None) for own in subsets}
        for corners in (each for each in ends if len(each) > 1):
            samples = _samples(span_of(regime), window)
            curves = np.array([_curve(value, samples) for value in corners])
            edges = floats(samples), curves.min(axis=0), curves.max(axis=0)
            if len(samples) > 1:
                axes.fill_between(*edges, color=tint, **_BAND)
            else:
                axes.vlines(*edges, color=tint, alpha=0.6, linewidth=4)


def _lines(found: Regimes, panel: Sequence[_Series], is_shared: bool) -> Iterator[_Line]:
    """In a shared panel a colour stands for a series, and else for an equilibrium."""
    for place, series in enumerate(panel):
        for number, (equilibrium, spans) in enumerate(branches_of(found).branches):
            if (value := series.value(equilibrium)) is not None and (value or not is_shared):
                yield from (_Line(place if is_shared else number, value, span) for span in spans)


def _in_lanes(lines: Iterable[_Line]) -> Iterator[tuple[_Line, int, int]]:
    """Each with its place among those that coincide with it, and with their number."""
    bundles = defaultdict[Hashable, list[list[_Line]]](list)
    for line in dict.fromkeys(each._replace(look=min(each.look, _MOST_NAMED)) for each in lines):
        lanes = bundles[line.value, line.span.is_point and line.span]

        def is_in_the_way(other: _Line, line: _Line = line) -> bool:
            shared = other.span.within(line.span)
            is_long = shared.first.value < shared.last.value
            return other.look != line.look and (is_long or line.span.is_point)

        free = next((lane for lane in lanes if not any(map(is_in_the_way, lane))), [])
        lanes += [free] * (not free)
        free.append(line)
    for lanes in bundles.values():
        yield from ((line, k, len(lanes)) for k, lane in enumerate(lanes) for line in lane)


def _draw_lines(
    axes: "Axes", lanes: Iterable[tuple[_Line, int, int]], window: tuple[Fraction, Fraction]
) -> Iterator[FloatArray]:
    from matplotlib.transforms import ScaledTranslation

    for (look, value, span), lane, count in lanes:
        samples, width = _samples(span, window), min(_WIDTH, _BUNDLE / count)
        values, style = _curve(value, samples), _look(look, span.is_point)
        layer = (3 if span.is_point else 2) - (look == _MOST_NAMED) / 2
        (drawn,) = axes.plot(
            floats(samples), values, linewidth=width, markersize=5, zorder=layer, **style
        )
        aside = ((count - 1) / 2 - lane) * width / 72
        x, y = (-2.5 * aside, 0.0) if span.is_point else (0.0, aside)
        drawn.set_transform(axes.transData + ScaledTranslation(x, y, axes.figure.dpi_scale_trans))
        yield values


def _mark_axis(
    axes: "Axes", found: Regimes, window: tuple[Fraction, Fraction], text: Callable[[Real], str]
) -> None:
    left, right = floats(window)
    margin = (right - left) / 50
    axes.set(xlim=(left - margin, right + margin), xlabel=plain(found.over[0]))
    marked = sorted({*branches_of(found).thresholds, *found.poles})
    places = [float(value) for value in marked]
    for at in places if len(places) <= 10 * _MOST_MARKED else ():
        axes.axvline(at, color="0.8", linewidth=0.7, zorder=0)
    if places and np.diff([-inf, *places]).min() > (right - left) / _MOST_MARKED:
        above = axes.secondary_xaxis("top")
        above.set_xticks(places, [plain(text(value), 14) for value in marked], fontsize="small")
    for span in empty_spans(found):
        ends = floats(_samples(span, window))[[0, -1]]
        if span.is_point:
            axes.axvline(ends[0], color="0.6", linestyle=":")
        else:
            axes.axvspan(*ends, zorder=0, **_NONE)
    if not found.complete:
        axes.axvspan(float(found[-1].high), right, color="0.92", zorder=0)
        axes.set_xlabel(f"{plain(found.over[0])} (partial: the grey part is not done)")
