"""The regions of the plane of two symbols, with their equilibria and their borders' formulas."""

import re
from collections.abc import Iterator, Sequence
from math import atan2, degrees
from string import ascii_lowercase
from typing import TYPE_CHECKING, Any

import numpy as np

from nashsweep.answers.cases import Case, Cases
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.exact.arrays import FloatArray
from nashsweep.games.game import names_of
from nashsweep.numerals.conditions import equation_text
from nashsweep.numerals.formula_text import LATEX, PLAIN
from nashsweep.plot.canvas import BELOW, colour, new_figure, plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from nashsweep.plot.regions import Border, Plane, Region

_GRID = 150  # places across and up, at which a label may stand
_LONG_EQUATION, _LONG_KEY, _MOST_KEYS = 26, 70, 14
_ACROSS = 45  # characters of an equation that fit across the picture, with some air
_CENTRED: dict[str, Any] = {"ha": "center", "va": "center"}


def cases(found: Cases) -> "Figure":
    """What `vary` found for two symbols: the regions in which the same equilibria exist.

    The first symbol goes across. The numbers are those that `vary` prints.
    """
    from nashsweep.plot.regions import plane_of  # late: other pictures need none of it

    if not isinstance(found, Cases):
        raise InputError("plot.cases takes what vary returns for several symbols")
    if not found:
        raise UnsupportedError("no equilibrium was found, so there is nothing to draw")
    plane, words = plane_of(found), _Words(found)
    keys = words.keys(plane)
    remark = "" if found.complete else "PARTIAL, equilibria may be missing"
    figure = new_figure(
        names_of(found).title,
        6.4,
        4.8 + 0.25 * sum(1 + key.count("\n") + ("frac" in key) for key in keys),
        remark,
    )
    axes, (across, up) = figure.add_subplot(), (f"${LATEX.symbol(name)}$" for name in found.over)
    axes.set(xlim=plane.window[0], ylim=plane.window[1], xlabel=across)
    axes.set_ylabel(up, rotation=0, labelpad=10)
    _paint(axes, plane)
    if keys:
        from matplotlib.lines import Line2D

        marks = [Line2D([], [], linestyle="") for _ in keys]
        figure.legend(marks, keys, handlelength=0, handletextpad=0, fontsize="small", **BELOW)
    figure.draw_without_rendering()
    figure.set_layout_engine("none")  # the labels must not move the axes
    places = _Places(axes, plane)
    for border, text in zip(plane.borders, words.equations(plane), strict=True):
        places.along(border, text)
    for region in sorted(plane.regions, key=lambda each: -places.inside(each).sum()):
        places.within(region, words.labels(region.numbers))
    return figure


def _math(formula: str) -> str:
    return "$" + formula.replace(r"\frac", r"\dfrac") + "$"


class _Words:
    def __init__(self, found: Cases) -> None:
        from nashsweep.present.cases import Statement  # late, likewise

        self._names, self._math = names_of(found), Statement(found, LATEX, _math, plain)
        self._plain = Statement(found, words=plain)
        self._cases = {number: own[0] for number, own in self._math.numbered.items()}

    def _short(self, case: Case) -> str:
        if case.behaviour:
            shares = [at.moves for at in case.behaviour if at.moves and at.reached]
        else:
            shares = [
                dict(zip(*each, strict=True)) for each in zip(self._names[2:], case, strict=True)
            ]
        played = [[plain(move, 14) for move, share in own.items() if share] for own in shares]
        if all(own[1:] for own in played):
            return "mixed"
        return "(" + ", ".join("mixed" if own[1:] else own[0] for own in played) + ")"

    def labels(self, numbers: Sequence[int] | None) -> list[str]:
        """From the fullest to the shortest."""
        if not numbers:
            return [] if numbers is None else ["none"]
        full = "\n".join(f"#{k} {self._short(self._cases[k])}" for k in numbers)
        tags = [f"#{k}" for k in numbers]
        rows = (", ".join(tags[k : k + 3]) for k in range(0, len(tags), 3))
        return [full, ", ".join(tags), ",\n".join(rows)]

    def equations(self, plane: "Plane") -> Iterator[str]:
        """One that is long, or longer than its border, is a letter, which the key explains."""
        letters = iter(ascii_lowercase + ascii_lowercase.upper())
        for polynomial, lines in plane.borders:
            steps = np.vstack([np.diff(line, axis=0) for line in lines]) / np.diff(plane.window).T
            room = min(_LONG_EQUATION, max(_ACROSS * np.hypot(*steps.T).sum(), 5))
            is_long = len(equation_text(polynomial, PLAIN)) > room
            yield f"({next(letters)})" if is_long else f"${equation_text(polynomial, LATEX)}$"

    def _key(self, case: Case) -> str:
        texts = (self._plain.plays(case, player) for player in (0, 1))
        sizes = [len(re.sub(r"/\([^()]*\)|[() ]", "", text)) for text in texts]  # once stacked
        if max(sizes) > _LONG_KEY - 10:
            return f"{self._short(case)}, too long to give here"
        plays = [self._math.plays(case, player) for player in (0, 1)]
        if plays[0] == plays[1]:
            return f"Both play {plays[0]}"
        parts = map("{} plays {}".format, map(plain, self._names.players), plays)
        return (";\n      " if sum(sizes) > _LONG_KEY - 22 else "; ").join(parts)

    def keys(self, plane: "Plane") -> list[str]:
        numbers = sorted({k for region in plane.regions for k in region.numbers or ()})
        keys = []
        for k in numbers if len(numbers) <= _MOST_KEYS else ():
            keys.append(f"#{k}  {self._key(self._cases[k])}")
        for (polynomial, _), text in zip(plane.borders, self.equations(plane), strict=True):
            if text[0] != "$" and len(equation_text(polynomial, PLAIN)) < _LONG_KEY + 15:
                keys.append(f"{text}  ${equation_text(polynomial, LATEX)}$")
            elif text[0] != "$":
                keys.append(f"{text}  a curve of degree {polynomial.total_degree()}")
        return keys


def _outline(region: "Region") -> Any:
    from matplotlib.path import Path

    closed = (Path(np.vstack([each, each[:1]]), closed=True) for each in region.outlines)
    return Path.make_compound_path(*closed)


def _paint(axes: "Axes", plane: "Plane") -> None:
    from matplotlib.patches import PathPatch

    labels = list(dict.fromkeys(region.numbers for region in plane.regions if region.numbers))
    for region in plane.regions:
        style: dict[str, Any] = {"facecolor": "white"}
        if region.numbers is None:
            style |= {"hatch": "///", "edgecolor": "0.8"}
        elif region.numbers:
            turn, place = divmod(labels.index(region.numbers), 8)
            style = {"facecolor": colour(place), "alpha": (0.2, 0.4, 0.09)[turn % 3]}
        axes.add_patch(PathPatch(_outline(region), linewidth=0, **style))
    for line in (line for border in plane.borders for line in border.lines):
        axes.plot(*line.T, color="black", linewidth=1.1, solid_capstyle="round")


class _Places:
    """It puts each label where it covers no other. All its lengths are in pixels."""

    def __init__(self, axes: "Axes", plane: "Plane") -> None:
        self._axes, box = axes, axes.bbox
        self._step = np.array([box.width, box.height]) / _GRID
        centres = np.mgrid[:_GRID, :_GRID].reshape(2, -1).T + 0.5
        self._points = box.min + centres * self._step
        self._taken = np.zeros(len(centres), bool)
        lines = (self._dots(line) for border in plane.borders for line in border.lines)
        self._lines = np.vstack([np.empty((0, 2)), *lines])

    def _dots(self, line: FloatArray) -> FloatArray:
        """Evenly along it, about two pixels apart."""
        points = self._axes.transData.transform(line)
        way = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
        at = np.linspace(0, way[-1], 2 + int(way[-1] / 2))
        return np.column_stack([np.interp(at, way, each) for each in points.T])

    def _data(self, point: FloatArray) -> Any:
        return self._axes.transData.inverted().transform(point)

    def inside(self, region: "Region") -> Any:
        from matplotlib.path import Path

        points = self._data(self._points)
        return np.any([Path(each).contains_points(points) for each in region.outlines], axis=0)

    def along(self, border: "Border", text: str) -> None:
        label = self._axes.text(0, 0, text, fontsize="medium", zorder=5, **_CENTRED)
        half, choices = np.array(label.get_window_extent().size) / 2 + 2, []
        dots = [self._dots(line) for line in border.lines]
        spots = [(own[k], own[k + 1] - own[k]) for own in dots for k in range(0, len(own) - 1, 4)]
        corners = np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]]) * half
        for place, (point, way) in enumerate(spots):
            angle = atan2(way[1], abs(way[0])) * (-1 if way[0] < 0 else 1)
            frame = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
            for side in (1, -1):
                centre = point + side * (half[1] + 2) * frame[1]
                crowd = np.vstack([self._lines, self._points[self._taken]])
                hits = np.all(abs((crowd - centre) @ frame.T) < half, axis=1).sum()
                out = sum(not self._axes.bbox.contains(*c) for c in centre + corners @ frame)
                cost = 1000 * out + hits + abs(place / len(spots) - 0.7) + (side < 0) / 2
                choices.append((cost, centre, frame, angle))
        _, centre, frame, angle = min(choices, key=lambda each: each[0])
        label.set(position=self._data(centre), rotation=degrees(angle))
        self._taken |= np.all(abs((self._points - centre) @ frame.T) < half, axis=1)

    def _room(self, free: Any, size: FloatArray) -> FloatArray | None:
        """The middle of the largest free box with the label's shape, if the label fits in it."""
        sums, best = np.pad((~free).reshape(_GRID, _GRID).cumsum(0).cumsum(1), (1, 0)), None
        w, h = np.ceil(size / self._step).astype(int)
        while w < _GRID and h < _GRID:
            blocked = sums[w:, h:] - sums[:-w, h:] - sums[w:, :-h] + sums[:-w, :-h]
            if not len(spots := np.argwhere(blocked == 0)):
                break
            middle = spots[np.hypot(*(spots - spots.mean(axis=0)).T).argmin()]
            best, w, h = (
                self._axes.bbox.min + (middle + np.array([w, h]) / 2) * self._step,
                w + 2,
                h + 2,
            )
        return best

    def within(self, region: "Region", texts: Sequence[str]) -> None:
        """If none fits, the last stands nearby, with a line to the region."""
        if not texts:
            return
        label, inside = (
            self._axes.text(0, 0, "", zorder=5, ma="left", **_CENTRED),
            self.inside(region),
        )
        for text, size in (
            (text, size) for text in texts for size in ("medium", "small", "x-small")
        ):
            label.set(text=text, fontsize=size)
            extent = np.array(label.get_window_extent().size) + 2
            if (centre := self._room(inside & ~self._taken, extent)) is not None:
                break
        else:
            centre = self._beside(region, extent)
        label.set_position(self._data(centre))
        self._taken |= np.all(abs(self._points - centre) < extent / 2, axis=1)

    def _beside(self, region: "Region", extent: FloatArray) -> FloatArray:
        middles = [(each[len(each) // 4], each[-1 - len(each) // 4]) for each in region.outlines]
        below, above = max(middles, key=lambda pair: pair[1][1] - pair[0][1])
        target = self._axes.transData.transform((below + above) / 2)
        box, crowd = self._axes.bbox, np.vstack([self._lines, self._points[self._taken]])
        fits = np.all(
            (self._points > box.min + extent / 2) & (self._points < box.max - extent / 2), axis=1
        )
        spots = self._points[fits][::7]
        spots = spots[np.argsort(abs(np.hypot(*(spots - target).T) - extent.max() / 2 - 16))]
        clear = (s for s in spots if not np.all(abs(crowd - s) < extent / 2 + 3, axis=1).any())
        centre: FloatArray = next(clear, target)
        start = np.clip(target, centre - extent / 2, centre + extent / 2)
        line = self._data(np.array([start, target]))
        self._axes.plot(
            *line.T, color="0.3", linewidth=0.6, marker=".", markevery=[1], markersize=3
        )
        return centre
