"""The values at which a parameter's slider can stand."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor
from typing import Any

from nashsweep.model.regime_rows import Proposition
from nashsweep.model.regimes import Regimes
from nashsweep.numerals.roots import Real, Root, near
from nashsweep.web.table import cell_text

STEPS = 200
_MOST_LABELS = 7


def slider_view(low: Real, high: Real, found: Regimes | None = None) -> dict[str, Any]:
    """A rational threshold takes the place of the nearest step, so that it can be met exactly."""
    thresholds = found.thresholds if found else ()
    start, end = _window(low, high, [*thresholds, *(found.poles if found else ())])
    values = [start + (end - start) * k / STEPS for k in range(STEPS + 1)]
    places: dict[int, Real] = {}
    for threshold in thresholds:
        assert not isinstance(threshold, float)
        step = round((near(threshold, 6) - start) / (end - start) * STEPS)
        places.setdefault(min(max(step, 1), STEPS - 1), threshold)
    for step, threshold in places.items():
        values[step] = values[step] if isinstance(threshold, Root | float) else threshold
    view: dict[str, Any] = {"values": list(map(cell_text, values)), "marks": [], "existing": None}
    if found:
        text, steps = Proposition(found), sorted(places)
        is_roomy = all(b - a >= STEPS / _MOST_LABELS for a, b in pairwise(steps))
        view["marks"] = [
            {"step": step, "value": text.value_text(places[step]), "labelled": is_roomy}
            for step in steps
        ]
        view["existing"] = [
            [
                k
                for k, each in enumerate(text.branches.branches)
                if any(s.holds(v) for s in each.spans)
            ]
            for v in values
        ]
    return view


def _window(low: Real, high: Real, marked: Sequence[Real]) -> tuple[Fraction, Fraction]:
    """An infinite range ends at a whole number, well past its last threshold."""
    finite = [near(v, 6) for v in (low, high, *marked) if not isinstance(v, float)] or [Fraction()]
    margin = max(max(finite) - min(finite), 1 if marked else 10)
    start = low if isinstance(low, Fraction) else Fraction(floor(min(finite) - margin))
    return start, high if isinstance(high, Fraction) else Fraction(ceil(max(finite) + margin))
