"""A game as the arrays that the kernel works on."""

from typing import NamedTuple

import numpy as np

from nashsweep.engines.search.rules import Rules
from nashsweep.exact.arrays import FloatArray, IntArray, bits, ordinal, subtract
from nashsweep.exact.constraints import first_table
from nashsweep.exact.masks import members
from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.kernels import loading
from nashsweep.kernels.state import LANES, LIMB_BITS, UNPAIRED, Payoffs, Stack
from nashsweep.tuning import TUNING

_OUTLIER = 2**12  # times a row's typical payoff; the floats take a larger one for this much
_TIED_SHARE = 1 / 16
_MOST_PAIRED = 4000  # strategies; each pair of them takes two bytes
_GOLDEN_RATIO = (5**0.5 - 1) / 2


class KernelGame(NamedTuple):
    payoffs: Payoffs
    units: list[IntArray]  # for each side, by which each row was divided
    scales: FloatArray  # [variable]: turns the floats' probabilities back into the game's
    roots: list[tuple[FloatArray, IntArray, IntArray]]  # the table, the basic and the nonbasic


def fits_kernel(rules: Rules) -> bool:
    if loading.is_switched_off():
        return False
    return all(max(bits(M) // LIMB_BITS - 3, 0) * M.size < TUNING.limb_cells for M in rules.sides)


def kernel_game(rules: Rules, one_unit: bool = False) -> KernelGame:
    """A scale for each row suits the floats best, but then no payoff is linear."""
    centred = [subtract(M, np.sort(M, axis=1)[:, [M.shape[1] // 2]]) for M in rules.sides]
    centred = list(rules.sides) if rules.is_tree else centred
    units = list(map(_typical_sizes, centred))
    if rules.is_tree:  # a row's weight is tied to others, and most payoffs are zero
        units = [np.repeat(_typical_sizes(M.reshape(1, -1)), len(M)) for M in centred]
    elif one_unit:
        units = [np.repeat(np.sort(each)[[len(each) // 2]], len(each)) for each in units]
    floats = list(map(_in_units, centred, units))
    count = max(-(-bits(M) // LIMB_BITS) for M in centred) or 1
    roots = list(map(_root, floats, rules.polyhedra, rules.first))
    payoffs = Payoffs(
        np.array([len(M) for M in centred], np.int64),
        np.array(rules.partners, np.int64),
        np.array([_limbs(M.T.ravel(), count) for M in centred]),
        *_pairs(rules, floats),
        np.array([len(table) // len(nonbasic) for table, _, nonbasic in roots], np.int64),
        *_sets(rules),
        np.array(rules.ranks, np.int64),
    )
    scales = np.ones(len(rules.partners))
    for first, own in zip(rules.first, units, strict=True):
        scales[first : first + len(own)] = own.min() / own
    return KernelGame(payoffs, units, scales, roots)


def _pairs(rules: Rules, floats: list[FloatArray]) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """What `kernels.pairs` needs, which is worth its time only with many ties."""
    widest = max(rules.sides[0].shape)
    suits = not rules.is_tree and widest <= _MOST_PAIRED
    tied = [suits and (np.diff(np.sort(M)) == 0).sum() > _TIED_SHARE * M.size for M in floats]
    orders = np.zeros((len(tied), rules.sides[0].size if any(tied) else 0), np.int16)
    lots, drawn = np.zeros((2, len(tied), widest), np.int16)
    for side in np.flatnonzero(tied):
        M = rules.sides[side]
        orders[side] = _places(ordinal(M)).T.ravel()
        drawn[side, : len(M)] = order = np.argsort(np.arange(len(M)) * _GOLDEN_RATIO % 1)
        lots[side, order] = np.arange(1, len(M) + 1)
    return np.array(tied), orders, lots, drawn


def _places(M: IntArray) -> IntArray:
    """For each entry, the number of lower values in its row."""
    order, places = np.argsort(M), np.zeros(M.shape, np.int64)
    rises = np.diff(np.take_along_axis(M, order, axis=1)) > 0
    np.put_along_axis(places, order[:, 1:], rises.cumsum(axis=1), axis=1)
    return places


def _sets(rules: Rules) -> tuple[IntArray, IntArray, IntArray]:
    lines, approaches = [], list[int]()
    for each in rules.sets:
        start = -1 if each.approaches is None else len(approaches)
        approaches += members(each.approaches or 0)
        end = each.moves.bit_length()
        moves = end - each.moves.bit_count(), end
        lines.append([each.before.bit_length() - 1, *moves, start, len(approaches)])
    counts = [len(side.own.equations) for side in rules.polyhedra]
    return (
        np.array(lines, np.int64),
        np.cumsum([0, *counts], dtype=np.int64),
        np.array(approaches, np.int64),
    )


def _typical_sizes(M: IntArray) -> IntArray:
    """Each row's median, without its zeros."""
    sizes = np.sort(np.abs(M), axis=1)
    middles = np.minimum(((sizes == 0).sum(axis=1) + M.shape[1] - 1) // 2 + 1, M.shape[1] - 1)
    return np.asarray(np.maximum(sizes[np.arange(len(M)), middles], 1))


def _in_units(M: IntArray, units: IntArray) -> FloatArray:
    if M.dtype == object:
        M = np.clip(M, -_OUTLIER * units[:, None], _OUTLIER * units[:, None])
    return np.clip((M / units[:, None]).astype(np.float64), -_OUTLIER, _OUTLIER)


def _limbs(values: IntArray, count: int) -> IntArray:
    limbs = np.empty((count, len(values)), np.int32)
    for limb in limbs[:-1]:
        limb[:], values = values & ((1 << LIMB_BITS) - 1), values >> LIMB_BITS
    limbs[-1] = values
    return limbs


def _root(
    M: FloatArray, side: PlayerPolyhedron, first: int
) -> tuple[FloatArray, IntArray, IntArray]:
    """Column by column, the values first."""
    table, basic, nonbasic = first_table(M, side.own, side.other)
    columns = np.zeros((len(nonbasic) + 1, len(basic) + -len(basic) % LANES))
    columns[:, : len(basic)] = np.roll(table[:-1], 1, axis=1).T
    return columns.ravel(), first + np.array(basic), first + np.array([-1, *nonbasic])


def _aligned(count: int) -> FloatArray:
    """So that no lanes straddle two lines of the processor's cache."""
    room = np.zeros(count + LANES)
    return room[-room.ctypes.data // 8 % LANES :][:count]


def new_stack(game: KernelGame, proving: bool) -> Stack:
    """With the root at level 0, and no facts."""
    sides, variables = len(game.roots), len(game.payoffs.partners)
    cells = max(len(table) for table, _, _ in game.roots) + int(game.payoffs.heights.max())
    depth = int(np.clip(TUNING.stack_bytes // (8 * sides * cells), 2, variables // 2 + 1))
    width = variables // sides + 1
    # A probe by pairs writes at most a deviation for each variable, and any other just one.
    room = 2 * (2**16 + 64 * variables) if proving else 0
    stack = Stack(
        tables=_aligned(depth * sides * cells).reshape(depth, sides, cells),
        basic=np.zeros((depth, sides, width), np.int64),
        nonbasic=np.zeros((depth, sides, width), np.int64),
        counts=np.zeros((depth, sides, 3), np.int64),
        flags=np.zeros((depth, variables), np.uint8),
        seen=np.full((depth, variables, 3), [0, 0, np.inf]),
        shares=np.zeros(depth),
        control=np.zeros(UNPAIRED + 1, np.int64),
        trial=np.zeros(variables, np.uint8),
        guess=np.zeros(width),
        weights=np.zeros(width, np.int64),
        gains=np.zeros(width, np.int64),
        rests=np.zeros(width, np.int64),
        totals=np.zeros((width, game.payoffs.limbs.shape[1] + 2), np.int64),
        queue=np.zeros(width, np.int64),
        obstacles=np.zeros(
            (sides, game.payoffs.lots.shape[1] ** 2 * game.payoffs.tied.any()), np.int16
        ),
        probes=np.zeros(width, np.int64),
        survived=np.zeros(variables),
        leans=np.zeros(variables, np.int64),
        dimensions=np.zeros(sides),
        settled=np.zeros(width, bool),
        text=np.empty(room, np.uint8),
    )
    for side, (table, basic, nonbasic) in enumerate(game.roots):
        stack.tables[0, side, : len(table)] = table
        stack.basic[0, side, : len(basic)] = basic
        stack.nonbasic[0, side, : len(nonbasic)] = nonbasic
        stack.counts[0, side] = len(basic), len(nonbasic) - 1, len(nonbasic) - 1
    return stack
