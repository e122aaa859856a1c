"""The input format of lrsnash: m and n, then A and B row by row."""

import re
from collections.abc import Iterator

import numpy as np

from nashsweep.errors import InputError
from nashsweep.exact.arrays import bits
from nashsweep.exact.numbers import fraction
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.matrices import entry_texts
from nashsweep.formats.nfg import paired_payoffs
from nashsweep.formats.parts import Contents, Options, both_matrices
from nashsweep.formats.source import Source
from nashsweep.games.game import Game, names_of, payoffs_of
from nashsweep.messages import Message, Option

_MOST_STRATEGIES, _MOST_BITS = 200, 63
_COMMENT = re.compile(r"^[ \t]*[#*].*", re.MULTILINE)
_HEADER = re.compile(r"\s*(\S*)\s*(\S*)")
_LINE = re.compile(r"\S.*")


def read_lrs(text: str, order: str | None, options: Options) -> Contents:
    """The order is "lrs", or "nfg-order" for pairs column by column, or None if nobody said."""
    text = unix_lines(text)
    source = Source(_COMMENT.sub("", text) if "#" in text or "*" in text else text, options.symbols)
    header = _HEADER.match(source.text)
    assert header  # every part of the pattern may be empty
    m, n = (source.strategy_count(header[part], header.start(part)) for part in (1, 2))
    in_rows = bool(order) or _check_rows(source, header.end(), m, n)
    payoffs = source.payoffs(header.end(), m, n)
    if order == "nfg-order":
        return both_matrices(paired_payoffs(payoffs, m, n), "pairs in .nfg order")
    if not in_rows and m * n > 1:
        options.assume(
            Message(
                "The file's lines do not match its rows. It was read as lrsnash reads it: all of "
                "A, then all of B, row by row.",
                "for pairs of payoffs in .nfg order, use {option}.",
                code="lrs-order",
                option=Option("input_format", "nfg-order"),
            )
        )
    return both_matrices(map(payoffs.reshaped(2, m, n).select, (0, 1)), "lrsnash text")


def _check_rows(source: Source, start: int, m: int, n: int) -> bool:
    """Line breaks mean nothing to lrsnash, but where they plainly mark rows, they must be right."""

    def refusal(offset: int, cause: str) -> InputError:
        remedy, option = (
            "{option} ignores the lines, as lrsnash does",
            Option("input_format", "lrs"),
        )
        return InputError(source.error(offset, cause).message.advising(remedy, option=option))

    lines = [(line.start(), len(line[0].split())) for line in _LINE.finditer(source.text, start)]
    if len(lines) == 2 * m:
        for index, (offset, length) in enumerate(lines):
            if length != n:
                row = f"row {index % m + 1} of {'AB'[index // m]}"
                raise refusal(offset, f"{row} should have {n} payoffs, but has {length}")
    elif m != n and min(m, n) > 1 and [length for _, length in lines] == [m] * (2 * n):
        cause = f"the header says {m} rows and {n} columns, but the matrices are written {n}×{m}"
        raise refusal(source.word_offset(0, 0), cause)
    return len(lines) == 2 * m


def lrsnash_objections(game: Game) -> Iterator[str]:
    """Where lrsnash 7.1 would not read the file as we do."""
    if names_of(game)[1:] != names_of(Game(*payoffs_of(game)))[1:]:
        yield "The lrsnash format has no place for names, so only the payoffs are written."
    if max(game.shape) > _MOST_STRATEGIES:
        yield f"lrsnash will refuse the file: it takes at most {_MOST_STRATEGIES} strategies."
    for name, matrix in (("A", payoffs_of(game).A), ("B", payoffs_of(game).B)):
        if max(bits(matrix.numerators), matrix.denominator.bit_length()) <= _MOST_BITS:
            continue
        for (i, j), entry in np.ndenumerate(matrix.numerators):
            top, bottom = fraction(int(entry), matrix.denominator).as_integer_ratio()
            if max(top.bit_length(), bottom.bit_length()) > _MOST_BITS:
                yield (
                    f"lrsnash will silently solve another game: in row {i + 1}, column {j + 1} of "
                    f"{name} the {'numerator' if abs(top) > bottom else 'denominator'} is 2⁶³ or "
                    "more, which it clamps. Round or rescale the payoffs for it."
                )
                break


def write_lrs(game: Game) -> Iterator[str]:
    yield "{} {}".format(*game.shape)
    for matrix in payoffs_of(game):
        yield ""
        yield from map(" ".join, entry_texts(matrix))
