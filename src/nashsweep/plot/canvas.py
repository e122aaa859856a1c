"""What the pictures share: figures, colours, the simplex, and labels that keep apart."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from importlib.util import find_spec
from itertools import pairwise, product
from math import atan2
from typing import TYPE_CHECKING, Any

import numpy as np

from nashsweep.errors import UnsupportedError
from nashsweep.exact.arrays import FloatArray
from nashsweep.games.display import first_line, printable
from nashsweep.games.game import Names, numbered
from nashsweep.games.title import values_text
from nashsweep.messages import Phrase

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure
    from matplotlib.image import AxesImage

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#999999")
MARK = "#D55E00"
MARKED: dict[str, Any] = {"color": MARK, "markeredgecolor": "black"}  # an equilibrium's symbol
BELOW: dict[str, Any] = {"loc": "outside lower center", "frameon": False}  # a figure's legend
CORNERS = np.array([[0, 0], [1, 0], [0.5, 0.75**0.5]])
_LABEL: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "center"}
_DIRECTIONS = [(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1.3), (0, -1.3), (1.4, 0), (-1.4, 0)]


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise UnsupportedError(
            "pictures need Matplotlib: pip install matplotlib, or the extra `plot`",
            "{others} give the same as tables",
            code="not-installed",
            others=Phrase("trace and polyhedra", "trace and polyhedra"),
        )


def new_figure(title: str, width: float, height: float, remarks: str = "") -> "Figure":
    require_matplotlib()
    from nashsweep.plot.figure import NotebookFigure  # late: Matplotlib is optional

    figure = NotebookFigure(figsize=(width, height), layout="constrained")
    heading = ": ".join(filter(None, [first_line(title)[: 30 if remarks else None], remarks]))
    lines = [heading, *(f"With {values}" for values in [values_text(title)] if values)]
    if any(lines):
        figure.suptitle("\n".join(plain(line, 70) for line in lines if line))
    return figure


def plain(name: str, most: int = 22) -> str:
    """Short, and never taken for mathematics."""
    name = printable(name)
    return (name if len(name) <= most else name[: most - 1] + "…").replace("$", r"\$")


def floats(values: Sequence[Fraction]) -> FloatArray:
    if any(abs(v.numerator).bit_length() > v.denominator.bit_length() + 900 for v in values):
        raise UnsupportedError("the numbers are too large to draw; scale the payoffs down")
    return np.array(values, dtype=float)


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def hull(points: FloatArray) -> FloatArray:
    """Points in convex position, in order around their centre."""
    centre = points.mean(axis=0)
    return np.array(sorted(points, key=lambda point: atan2(*(point - centre))))


def thinned(count: int, most: int) -> range:
    return range(0, count, -(-count // most))


def probability_ticks(axis: "Axis", names: Sequence[str]) -> None:
    """From one pure strategy to the other."""
    axis.set_ticks([0, 0.25, 0.5, 0.75, 1], [plain(names[0]), "1/4", "1/2", "3/4", plain(names[1])])


def draw_simplex(axes: "Axes", names: Sequence[str]) -> None:
    """A point, a segment or a triangle, with a pure strategy at each corner."""
    corners = CORNERS[: len(names)]
    axes.plot(*np.vstack([corners, corners[:1]]).T, color="black", linewidth=1)
    for corner, name in zip(corners, names, strict=True):
        rise = 14 if corner[1] else -20
        axes.annotate(plain(name), corner, (0, rise), textcoords="offset points", ha="center")
    axes.set(xlim=(-0.22, 1.22), ylim=(-0.2, 1.03), aspect="equal")
    axes.set_axis_off()


def scale_top(values: FloatArray) -> float:
    """A few pure strategies should not wash out a picture of many small probabilities."""
    top = float(np.quantile(values[values > 0], 0.99))
    return 1.0 if top > 0.3 else top


def shade_probabilities(
    axes: "Axes", values: FloatArray, top: float, **options: Any
) -> "AxesImage":
    """White is exactly zero. The scale is by square roots, so that small probabilities show."""
    from matplotlib.colors import PowerNorm

    shown = np.ma.masked_equal(values, 0)
    norm = PowerNorm(0.5, 0, top)
    return axes.imshow(shown, "viridis_r", norm, aspect="auto", interpolation="nearest", **options)


def _along_lines(axes: "Axes") -> Iterator[FloatArray]:
    for line in axes.lines:
        if line.get_linestyle() != "None":
            for start, end in pairwise(axes.transData.transform(line.get_xydata())):
                yield from np.linspace(start, end, int(np.abs(end - start).max() / 5) + 2)


def strategy_names(names: Names) -> list[Sequence[str]]:
    """Bare numbers would be confused with labels and probabilities."""
    return [
        [f"{word} {name}" for name in own] if own == numbered(len(own)) else own
        for word, own in (("row", names.rows), ("column", names.columns))
    ]


class Labels:
    """Texts beside points. They are placed last, each where it covers no other text or point."""

    def __init__(self, figure: "Figure") -> None:
        self._figure = figure
        self._wanted: list[tuple[Axes, Any, str, bool, dict[str, Any]]] = []

    def add(self, axes: "Axes", point: Any, text: str, centred: bool = False, **style: Any) -> None:
        self._wanted.append((axes, point, text, centred, style))

    def place(self) -> "Figure":
        from matplotlib.transforms import Bbox

        figure = self._figure
        figure.draw_without_rendering()
        figure.set_layout_engine("none")  # the labels must not move the axes
        taken = [text.get_window_extent() for axes in figure.axes for text in axes.texts]
        lines = {
            axes: [Bbox([dot] * 2).padded(1) for dot in _along_lines(axes)] for axes in figure.axes
        }
        for axes, point, _, centred, _ in self._wanted:
            if not centred:
                taken.append(Bbox([axes.transData.transform(point)] * 2).padded(4))
        for axes, point, text, centred, style in self._wanted:
            label = axes.annotate(text, point, (0, 0), zorder=9, **_LABEL, **style)
            size = np.array(label.get_window_extent().size) * 36 / figure.dpi
            offsets = [(0.0, 0.0)] * centred + [
                (dx * gap + np.sign(dx) * size[0], dy * gap + np.sign(dy) * size[1])
                for gap in (4, 10, 18, 28)
                for dx, dy in _DIRECTIONS
            ]
            # Lines are avoided too, where there is room for that.
            for crowd, offset in product((taken + lines[axes], taken), offsets):
                label.set_position(offset)
                box = label.get_window_extent().padded(4 if "bbox" in style else 1)
                inside = axes.bbox.contains(*box.min) and axes.bbox.contains(*box.max)
                if inside and not box.count_overlaps(crowd):
                    taken.append(box)
                    break
            else:
                label.remove()
        return figure
