"""The values at which a parameter's slider can stand."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor
from typing import Any

from nashsweep.answers.regimes import Regimes, branches_of
from nashsweep.numerals.root_text import rounded_text
from nashsweep.numerals.roots import Real, Root, near
from nashsweep.present.parameter_text import ParameterText
from nashsweep.web.table import cell_text

STEPS = 200
_MOST_LABELS = 7


def slider_view(
    low: Real, high: Real, wanted: Fraction | None, found: Regimes | None = None
) -> dict[str, Any]:
    """The thresholds and the wanted value take the places of steps, so that each can be met."""
    thresholds, poles = (found.thresholds, found.poles) if found else ((), ())
    own = [wanted] if wanted is not None and low <= wanted <= high and wanted not in poles else []
    start, end = _window(low, high, [*thresholds, *poles], own)
    marked = {_decimal(each): each for each in thresholds[:: 1 + 2 * len(thresholds) // STEPS]}
    values = _stops(start, end, sorted(v for v in {*marked, *own} if start < v < end))
    middle = next((k for k in range(STEPS // 2, STEPS) if values[k] not in poles), 0)
    view: dict[str, Any] = {"values": list(map(cell_text, values)), "marks": [], "existing": None}
    view["step"] = values.index(own[0]) if own else middle
    if found:
        text, steps = ParameterText(found), [k for k, value in enumerate(values) if value in marked]
        is_roomy = all(b - a >= STEPS / _MOST_LABELS for a, b in pairwise(steps))
        view["marks"] = [
            {"step": step, "value": text.value_text(marked[values[step]]), "labelled": is_roomy}
            for step in steps
        ]
        spans = [each.spans for each in branches_of(found).branches]
        view["existing"] = [
            [k for k, own_spans in enumerate(spans) if any(s.holds(value) for s in own_spans)]
            for value in values
        ]
    return view


def _decimal(threshold: Real) -> Fraction:
    return Fraction(rounded_text(threshold, 6) if isinstance(threshold, Root) else threshold)


def _stops(start: Fraction, end: Fraction, anchors: Sequence[Fraction]) -> list[Fraction]:
    """Evenly spaced, but for the anchors, which push each other aside where they are close."""
    fixed = [(0, start)]
    for left, anchor in zip(range(len(anchors), 0, -1), anchors, strict=True):
        step = max(round((anchor - start) / (end - start) * STEPS), fixed[-1][0] + 1)
        fixed.append((min(step, STEPS - left), anchor))
    values = []
    for (first, low), (last, high) in pairwise([*fixed, (STEPS, end)]):
        even = [start + (end - start) * k / STEPS for k in range(first + 1, last)]
        if not all(low < value < high for value in even):
            even = [low + (high - low) * k / (last - first) for k in range(1, last - first)]
        values += [low, *even]
    return [*values, end]


def _window(
    low: Real, high: Real, marked: Sequence[Real], own: Sequence[Fraction]
) -> tuple[Fraction, Fraction]:
    """An infinite range ends at a whole number, well past its last threshold."""
    finite = [near(v, 6) for v in (low, high, *marked) if not isinstance(v, float)] or [Fraction()]
    margin = max(max(finite) - min(finite), 1 if marked else 10)
    first, last = floor(min([min(finite) - margin, *own])), ceil(max([max(finite) + margin, *own]))
    start = low if isinstance(low, Fraction) else Fraction(first)
    return start, high if isinstance(high, Fraction) else Fraction(last)
