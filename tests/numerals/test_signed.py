from fractions import Fraction as F
from math import inf

from nashsweep.numerals.formula import variable
from nashsweep.numerals.signed import over_span, plain
from nashsweep.numerals.spans import Span
from nashsweep.timing import no_limit

t = variable("t")


def parts(work, low, high):
    found = over_span(Span.closed(low, high), work, no_limit)
    return [(span.first.value, span.last.value, result) for span, result in found]


def test_plain_code_runs_once_for_each_way_that_its_comparisons_go():
    found = parts(lambda at: plain(max(at.number(t), at.number(1 - t))), F(0), inf)
    half = F(1, 2)
    assert found == [(0, 0, 1), (0, half, 1 - t), (half, half, half), (half, inf, t)]


def test_an_irrational_value_is_exact():
    found = parts(lambda at: at.number(t * t) == 2, F(0), F(2))
    assert [result for *_, result in found] == [False, False, True, False, False]
    assert found[2][0].polynomial == (-2, 0, 1)


def test_a_zero_at_the_sample_is_a_value_of_its_own():
    sample = Span.open(F(0), F(1)).sample()
    found = parts(lambda at: at.number((t - sample) ** 2) > 0, F(0), F(1))
    assert [(low, high) for low, high, holds in found if not holds] == [(sample, sample)]


def test_a_pole_ends_a_span():
    found = parts(lambda at: at.number(1 / t) > 0 if at.value else None, F(-1), F(1))
    assert [result for *_, result in found] == [False, False, None, True, True]
