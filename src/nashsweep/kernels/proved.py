"""The ways into the proofs in floats. Every matrix is C-ordered, and widened to 64 bits."""

from math import inf

from nashsweep.kernels import noiseless
from nashsweep.kernels.compiling import entry, inner
from nashsweep.kernels.doubles import ROUNDOFF
from nashsweep.kernels.enclosing import equalize
from nashsweep.kernels.exchanging import optimal_basis
from nashsweep.kernels.supports import Expansion, Places, find_vertices
from nashsweep.kernels.vectors import Floats, Indices

_UNDERFLOW = 1e-37  # also with 32 bits


@entry
def is_noiseless(
    A: Floats, B: Floats, lines: tuple[Floats, Floats], precision: float, scratch: Floats
) -> bool:
    return noiseless.is_noiseless(A, B, lines, precision, scratch)


@inner
def _others_are_worse(
    M: Floats, strategy: Floats, replies: Floats, precision: float, lines: Floats
) -> bool:
    """Whether the columns that `replies` does not play earn less than one that it does.

    The payoffs are off by half a unit in their last place, and k probabilities and their sum by
    k + 1 such halves. Twice that is allowed.
    """
    earned, sizes, (m, n) = lines[0], lines[1], M.shape
    earned[:n], sizes[:n] = 0.0, 0.0
    for i in range(m):
        for j in range(n if strategy[i] else 0):
            earned[j] += strategy[i] * M[i, j]
            sizes[j] += strategy[i] * abs(M[i, j])
    relative, level, rival = precision + 2 * (m + 4) * ROUNDOFF, -inf, -inf
    for j in range(n):
        error = relative * sizes[j] + _UNDERFLOW
        if not error < inf:
            return False
        if replies[j]:
            level = max(level, earned[j] - error)
        else:
            rival = max(rival, earned[j] + error)
    return rival < level


@entry
def prove(
    game: tuple[Floats, Floats],
    supports: tuple[Indices, Indices],
    precision: float,
    work: Floats,
    lines: Floats,
    out: tuple[Floats, Floats],
) -> bool:
    """Whether these supports surely have an equilibrium without ties, which goes to `out`."""
    (A, B), (x, y) = game, out
    return (
        equalize(game, supports, precision, noiseless.is_zero_sum(A, B), work, out)
        and _others_are_worse(B, x, y, precision, lines)
        and _others_are_worse(A.T, y, x, precision, lines)
    )


@entry
def guess_supports(A: Floats, B: Floats, guess: Floats, table: Floats, supports: Indices) -> int:
    """Of a zero-sum game. Returns their size, or else 0."""
    m, (names, is_basic), k = len(A), (supports[0], supports[1]), 0
    if not (noiseless.is_zero_sum(A, B) and optimal_basis(A, guess, table, names)):
        return 0
    for place in range(len(names)):
        is_basic[names[place]] = place < m
    for i in range(m):
        supports[0, k], k = i, k + 1 - is_basic[i]
    k = 0
    for j in range(len(names) - m):
        supports[1, k], k = j, k + is_basic[m + j]
    return k


@entry
def solve_stack(
    games: Floats,
    lines: Floats,
    precision: float,
    sides: tuple[Expansion, Expansion],
    bases: Places,
    work: Floats,
    out: tuple[Floats, Floats],
    ends: Indices,
) -> int:
    """All equilibria of as many games as `out` surely has room for. Returns that number.

    `lines` has each matrix's entries in order. For each basis of P, `bases` has its place in Q, its
    size, its rows and its columns. A game's equilibria go to the next rows of `out`, up to its
    place in `ends`. One that is not settled gets none.
    """
    (P, Q), (X, Y), end = sides, out, 0
    for index in range(len(games)):
        if end + len(bases) > len(X):
            return index
        A, B, start = games[index, 0], games[index, 1], end
        is_settled = (
            noiseless.is_noiseless(A, B, (lines[index, 0], lines[index, 1]), precision, P.entries)
            and find_vertices(B, 0, precision, P)
            and find_vertices(A, 1, precision, Q)
        )
        for base in range(len(bases) if is_settled else 0):
            if P.is_vertex[base] & Q.is_vertex[bases[base, 0]]:
                k, places = bases[base, 1], bases[base, 2:]
                X[end], Y[end] = 0.0, 0.0
                supports = places[:k], places[k : 2 * k]
                is_settled &= equalize((A, B), supports, precision, False, work, (X[end], Y[end]))
                end += 1
        ends[index] = end = end if is_settled else start
    return len(games)
