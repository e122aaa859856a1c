import sys
from fractions import Fraction as F

from hypothesis import given
from hypothesis import strategies as st

from nashsweep.numerals.text import decimal_text, exact_text, parse_terms


def parse_number(text):
    return F(*parse_terms(text))


@given(st.fractions())
def test_numbers_survive_text(value):
    assert parse_number(exact_text(value)) == value
    assert abs(parse_number(decimal_text(value, 3)) - value) <= F(1, 2000)


def test_long_numbers_leave_pythons_limit_alone():
    limit, value = sys.get_int_max_str_digits(), F(7**9000 + 1, 3**11000)
    assert parse_number(exact_text(value)) == value
    assert sys.get_int_max_str_digits() == limit
