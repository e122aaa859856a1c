"""A stored dictionary handed to the kernel `walk`, and its records read in batches."""

from collections.abc import Generator, Iterator
from itertools import pairwise
from math import gcd

import numpy as np
from flint import fmpq, fmpz, fmpz_mat

from nashsweep.engines.parametric.claims import Segment
from nashsweep.exact.arrays import IntArray
from nashsweep.exact.dictionary import Dictionary
from nashsweep.exact.maximin import Basis
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import Vector
from nashsweep.exact.products import join_limbs, split_limbs
from nashsweep.kernels import loading
from nashsweep.kernels.walk_state import DIGIT_BITS, MOST_DIGITS, Lines, Walker
from nashsweep.tuning import TUNING

_BYTES = DIGIT_BITS // 8

Passed = tuple[fmpq, Iterator[Pair], Iterator[Segment]]


def passed(
    dictionary: Dictionary, b: list[int], low: fmpq, end: fmpq, while_crowded: bool
) -> Generator[Passed, None, None]:
    """From `low`, where the dictionary's segment ends. It is left optimal where these end."""
    walker, count = _loaded(dictionary, b), TUNING.segments_in_a_batch
    if walker is None or end.height_bits() > MOST_DIGITS * DIGIT_BITS:
        return
    while count == TUNING.segments_in_a_batch:
        walker.numbers.fill(0)
        if count := loading.attempt("walk", "advance", walker, int(end.p) / int(end.q)):
            used = np.flatnonzero((walker.numbers[:count] != 0).any(axis=0).any(axis=1))[-1] + 1
            numbers = walker.numbers[:count, :used].transpose(1, 0, 2).astype(np.int64)
            (high,) = _breakpoints(numbers[:, -1, -2:])
            segments = _segments(low, numbers[:, :, -2:], walker.bases[:count].copy())
            yield high, _pairs(numbers[:, :, :-2], len(b)), segments
            low = high
            if while_crowded and not numbers[:, count // 2 :, :-2].any():
                break
    table = walker.rows.table[:-1].transpose(1, 0, 2)
    dictionary.matrix = fmpz_mat(table.shape[1], table.shape[2], _integers(table))
    dictionary.determinant = fmpz(_integers(walker.determinant)[0])
    dictionary.basic, dictionary.nonbasic = walker.basic.tolist(), walker.nonbasic.tolist()


def _loaded(dictionary: Dictionary, b: list[int]) -> Walker | None:
    matrix, determinant = dictionary.matrix, dictionary.determinant
    m, n, room = len(b), len(dictionary.basic), MOST_DIGITS + 1
    worth = [*b, *[0] * n]
    through = (fmpz_mat([[*(worth[v] for v in dictionary.basic), 0]]) * matrix).entries()
    direct = [*(worth[v] for v in dictionary.nonbasic), 0, -1]
    surplus = [one + determinant * other for one, other in zip(through, direct, strict=True)]
    values = [determinant, *matrix.entries(), *surplus]
    if max(max(values), -min(values)).bit_length() > (MOST_DIGITS - 1) * DIGIT_BITS:
        return None
    digits = split_limbs(values, _BYTES, room).astype(np.float64)
    table = digits[1:].reshape(n + 2, m + 2, room).transpose(0, 2, 1).copy()
    lengths = (table.any(axis=2) * np.arange(1, room + 1)).max(axis=1)
    return Walker(
        Lines(table, lengths, np.zeros((3, room, m + 2))),
        Lines(np.zeros((2, room, n + 2)), np.zeros(2, np.int64), np.zeros((3, room, n + 2))),
        digits[0],
        np.array(dictionary.basic),
        np.array(dictionary.nonbasic),
        np.zeros((TUNING.segments_in_a_batch, m), np.int64),
        np.zeros((TUNING.segments_in_a_batch, room, m + n + 2), np.float32),
    )


def _integers(digits: IntArray) -> list[int]:
    return join_limbs(digits.reshape(len(digits), -1), _BYTES)


def _breakpoints(ends: IntArray) -> Vector:
    values = _integers(ends)
    return [fmpq(value, -slope) for value, slope in zip(values[::2], values[1::2], strict=True)]


def _segments(low: fmpq, ends: IntArray, bases: IntArray) -> Iterator[Segment]:
    m = bases.shape[1]
    for span, names in zip(pairwise([low, *_breakpoints(ends)]), bases.tolist(), strict=True):
        rows = tuple(sorted(set(range(m)).difference(names)))
        yield Segment(*span, Basis(rows, tuple(sorted(v - m for v in names if v >= m))), True)


def _pairs(weights: IntArray, m: int) -> Iterator[Pair]:
    xs, ys = weights[..., :m], weights[..., m:]
    if np.array_equal(xs, -ys):  # as in symmetric equilibria, which then take half the work
        yield from ((x, x) for x in _mixtures(xs))
    else:
        yield from (
            (x, x if x == y else y) for x, y in zip(_mixtures(xs), _mixtures(ys), strict=True)
        )


def _mixtures(weights: IntArray) -> Iterator[Mixture]:
    """One for each segment that has weights. They all have the same sign."""
    played = weights.any(axis=0)
    values, places = join_limbs(weights[:, played], _BYTES), tuple(np.nonzero(played)[1].tolist())
    sizes = played.sum(axis=1)
    for start, stop in pairwise([0, *sizes[sizes > 0].cumsum().tolist()]):
        own = values[start:stop]
        common = gcd(*own) if own[0] > 0 else -gcd(*own)
        yield Mixture(places[start:stop], tuple([value // common for value in own]))
