"""Sizes past which input is refused. They are far above real use, and stop runaway memory."""

from typing import NamedTuple

from nashsweep.errors import InputError

MAX_CELLS = 25_000_000  # in one payoff matrix
MAX_DIGITS = 100_000  # in one number, and in a matrix's common denominator
MAX_ANSWER_DIGITS = 10_000_000  # in one number of a stored result
MAX_EXPONENT = 10_000
MAX_GROWTH_DIGITS = 500_000_000  # that exponents or the common denominator add to all payoffs
MAX_BYTES = 2**30  # of a file
MAX_UNPACKED_BYTES = 2**29  # of a workbook or archive
MAX_NESTING = 100
MAX_TERMS = 20_000  # of a polynomial in several symbols
MAX_STRATEGIES = 100_000  # of a player in a tree
MAX_MOVES = 5_000_000  # in all those strategies
MAX_NODES = 3_000_000  # of a tree
MAX_SEARCHED_MOVES = 6000  # of both players together, since the search's tables are dense
MAX_DEPTH = 10_000  # of a tree that a function describes, which may never end
MAX_CHANCE_DIGITS = 1000  # in the probability of a path


class FormulaLimits(NamedTuple):
    """Degree and digits count in every intermediate result."""

    length: int
    degree: int
    digits: int


FORMULA_LIMITS = FormulaLimits(2000, 64, 2000)
STORED_FORMULA_LIMITS = FormulaLimits(MAX_ANSWER_DIGITS, 10_000, MAX_DIGITS)


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(f"{rows:,}×{columns:,} is past the limit of {MAX_CELLS:,} cells")


def check_nodes(count: int) -> None:
    if count > MAX_NODES:
        raise InputError(f"the tree is past the limit of {MAX_NODES:,} nodes")


def check_growth(digits: float, cause: str) -> None:
    if digits > MAX_GROWTH_DIGITS:
        raise InputError(f"{cause} would pass the limit of {MAX_GROWTH_DIGITS:,} digits in all")
