from fractions import Fraction
from io import BytesIO
from math import inf

import numpy as np
import pytest
from cases_oracle import random_game

import nashsweep
from nashsweep.plot.regions import plane_of

pytest.importorskip("z3")
pytest.importorskip("matplotlib")

ANY = -inf, inf


def texts(figure):
    figure.savefig(BytesIO(), format="png")
    return [text.get_text() for text in figure.axes[0].texts]


def test_hawk_and_dove():
    A, names = [["(V-C)/2", "V"], [0, "V/2"]], ["Hawk", "$Dove_"]
    over = {"V": (0, inf), "C": (0, inf)}
    found = nashsweep.vary(A, np.transpose(A), over=over, row_names=names, column_names=names)
    both = "#2 (Hawk, \\$Dove_)\n#3 (\\$Dove_, Hawk)\n#4 mixed"
    assert sorted(texts(nashsweep.plot.cases(found))) == ["#1 (Hawk, Hawk)", both, "$V = C$"]


def test_a_tiny_region_is_drawn_and_labelled():
    A = [["1/10^6-(a-1/3)^2-(b-1/7)^2"], [0]]
    found = nashsweep.vary(A, [[0], [0]], over={"a": (0, 9), "b": (0, 9)})
    assert sorted(region.numbers for region in plane_of(found).regions) == [(1,), (2,)]
    assert "#1" in texts(nashsweep.plot.cases(found))


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 6, 7, 8])
def test_the_regions_fill_the_window_with_the_right_equilibria(seed):
    over, assume = {"a": ANY, "b": (0, inf)}, ["a*b < 2"] * (seed % 2)
    found = nashsweep.vary(*random_game(seed, "ab"), over=over, assume=assume)
    plane, area = plane_of(found), 0
    for numbers, outlines in plane.regions:
        for outline in outlines:
            below, above = outline[: len(outline) // 2], outline[len(outline) // 2 :][::-1]
            area += np.trapezoid(above[:, 1] - below[:, 1], below[:, 0])
            middle = 0.51 * below[len(below) // 3] + 0.49 * above[len(below) // 3]
            point = dict(zip("ab", map(Fraction, middle), strict=True))
            held = tuple(k for k, case in enumerate(found, 1) if case.holds(point))
            assert numbers == (held if all(c(point) for c in found.assumptions) else None)
    assert area == pytest.approx(np.prod(np.diff(plane.window)), rel=1e-4)


def test_three_symbols_are_refused():
    found = nashsweep.vary([["a+b+c", 0]], over=dict.fromkeys("abc", ANY))
    with pytest.raises(nashsweep.InputError, match="room for two symbols"):
        nashsweep.plot.cases(found)
