"""Families from economics and multi-agent work. Most have full rank and many ties.

Where a tie splits a prize in half, all payoffs are doubled, so that they stay whole.
"""

from collections.abc import Iterable
from itertools import product

import numpy as np

from nashsweep.catalog.sizes import at_least, seeded
from nashsweep.errors import InputError
from nashsweep.exact.arrays import IntArray
from nashsweep.games.game import Game


def _grid(n: int, first: int = 0) -> tuple[IntArray, IntArray]:
    """The row player's move and the column player's, to be broadcast."""
    moves = np.arange(first, first + at_least(1, n, "n"))
    return moves[:, None], moves[None]


def _halves_won(own: IntArray, other: IntArray) -> IntArray:
    return np.asarray(1 + np.sign(own - other))


def _symmetric(A: IntArray, names: Iterable[object], title: str) -> Game:
    names = list(names)
    return Game(A, A.T, row_names=names, column_names=names, title=title)


def travelers(n: int = 99) -> Game:
    """Claims from 2 up. Both get the lower one, and 2 passes to whoever made it."""
    own, other = _grid(n, 2)
    A = np.minimum(own, other) + 2 * np.sign(other - own)
    return _symmetric(A, other[0], "Traveler's dilemma")


def bertrand(n: int = 20) -> Game:
    """Prices from 0 up, at no cost. The cheaper firm sells n − p."""
    own, other = _grid(n)
    return _symmetric(own * (n - own) * _halves_won(other, own), other[0], "Bertrand competition")


def cournot(n: int = 20) -> Game:
    """Quantities from 0 up, at a cost of 3 each. The price is n less both, or 0."""
    own, other = _grid(n)
    return _symmetric(own * (np.maximum(n - own - other, 0) - 3), other[0], "Cournot competition")


def first_price(n: int = 10) -> Game:
    """Bids from 0 up, for a prize worth 4n/5 to one bidder and 3n/5 to the other."""
    high, low = _grid(n)
    A = (4 * n // 5 - high) * _halves_won(high, low)
    B = (3 * n // 5 - low) * _halves_won(low, high)
    return Game(A, B, row_names=low[0], column_names=low[0], title="First-price auction")


def all_pay(n: int = 10) -> Game:
    """Bids from 0 up, for a prize worth n − 3. The loser pays too."""
    own, other = _grid(n)
    return _symmetric((n - 3) * _halves_won(own, other) - 2 * own, other[0], "All-pay auction")


def attrition(n: int = 10) -> Game:
    """Times to give up, from 0. Both pay for the shorter, and the other wins 7."""
    own, other = _grid(n)
    A = 7 * _halves_won(own, other) - 2 * np.minimum(own, other)
    return _symmetric(A, other[0], "War of attrition")


def eleven_twenty(n: int = 10) -> Game:
    """Requests from n + 1 to 2n are paid, with 2n more for asking just one less than the other."""
    own, other = _grid(n, at_least(1, n, "n") + 1)
    return _symmetric(own + 2 * n * (other - own == 1), other[0], "Money request game")


def minimum_effort(n: int = 7) -> Game:
    """Efforts from 1 up. Each earns twice the lower one, less its own."""
    own, other = _grid(n, 1)
    return _symmetric(2 * np.minimum(own, other) - own, other[0], "Minimum-effort game")


def nash_demand(n: int = 5) -> Game:
    """Demands from 1 up are met if together they are at most n + 1."""
    own, other = _grid(n, 1)
    return _symmetric(np.where(own + other <= n + 1, own, 0), other[0], "Nash demand game")


def ultimatum(n: int = 11) -> Game:
    """An offer out of n − 1, against the least offer that the responder accepts."""
    offer, least = _grid(n)
    return Game(
        np.where(offer >= least, n - 1 - offer, 0),
        np.where(offer >= least, offer, 0),
        row_names=[f"Offer {k}" for k in range(n)],
        column_names=[f"Need {k}" for k in range(n)],
        player_names=["Proposer", "Responder"],
        title="Ultimatum game",
    )


def centipede(n: int = 4) -> Game:
    """The turn at which to take a pot that grows by 1 a move. Taking earns 3 more."""
    first, second = _grid(n)
    pot, sooner = np.minimum(2 * first, 2 * second + 1) + 1, first <= second
    return Game(pot + 3 * sooner, pot + 3 * ~sooner, title="Centipede game")


def public_good(n: int = 8) -> Game:
    """Gifts from 0 up, never returned. If they reach n, each player gains 3n/4."""
    own, other = _grid(n)
    A = np.where(own + other >= n, 3 * n // 4, 0) - own
    return _symmetric(A, other[0], "Threshold public good")


def repeated_dilemma(n: int = 10) -> Game:
    """N rounds of the prisoner's dilemma, with the 32 strategies that remember one round.

    A name has the moves after CC, CD, DC and DD, one's own move first, and then the opening.
    """
    plans = np.array(list(product((0, 1), repeat=5)))
    own, other = _grid(len(plans))
    mine, theirs, total = plans[own, 4], plans[other, 4], np.zeros((len(plans),) * 2, np.int64)
    for _ in range(at_least(1, n, "n")):
        total += np.array([[3, 0], [5, 1]])[mine, theirs]
        mine, theirs = plans[own, 2 * mine + theirs], plans[other, 2 * theirs + mine]
    names = ["{}{}{}{}/{}".format(*("CD"[move] for move in plan)) for plan in plans]
    return _symmetric(total, names, "Repeated prisoner's dilemma")


def blotto(n: int = 5) -> Game:
    """N troops each on three fields, worth 3, 2, 1 to one colonel and 1, 2, 4 to the other."""
    troops = at_least(1, n, "n")
    plans = np.array(
        [(a, b, troops - a - b) for a in range(troops + 1) for b in range(troops + 1 - a)]
    )
    won = _halves_won(plans[:, None], plans[None])
    A, B = won @ [3, 2, 1], (2 - won) @ [1, 2, 4]
    names = ["{}+{}+{}".format(*plan) for plan in plans]
    return Game(A, B, row_names=names, column_names=names, title="Colonel Blotto")


def security(n: int = 10, seed: int = 0) -> Game:
    """One guard and one attack on n targets, with stakes from 1 to 99."""
    guarded = np.equal(*_grid(n))
    saved, lost, caught, gained = seeded(seed).integers(1, 100, (4, n))
    A, B = np.where(guarded, saved, -lost), np.where(guarded, -caught, gained)
    return Game(A, B, player_names=["Defender", "Attacker"], title="Security game")


def win_rates(n: int = 10, seed: int = 0) -> Game:
    """Whole percentages by which n agents beat each other, from skill and from match-ups."""
    rng = seeded(seed)
    skill = rng.integers(-10, 11, at_least(1, n, "n"))
    edge = skill[:, None] + np.triu(rng.integers(-15, 16, (n, n)), 1)
    return _symmetric(50 + edge - edge.T, range(1, n + 1), "Win rates")


def unit_vector(n: int = 10, seed: int = 0) -> Game:
    """Against each column just one row earns anything. The column player's payoffs are random."""
    rng, (rows, _) = seeded(seed), _grid(n)
    A, B = rows == rng.integers(0, n, n), rng.integers(0, 10**9, (n, n))
    return Game(A, B, title="Unit-vector game")


def covariant(n: int = 10, seed: int = 0, *, correlation: float = -0.5) -> Game:
    """Normal payoffs, in thousandths, whose correlation between the players is −0.5 by default."""
    if not (isinstance(correlation, int | float) and -1 <= correlation <= 1):
        raise InputError(f"correlation must be from -1 to 1, not {correlation!r}")
    first, apart = seeded(seed).normal(0, 1000, (2, at_least(1, n, "n"), n))
    second = correlation * first + (1 - correlation**2) ** 0.5 * apart
    return Game(*(np.rint(M).astype(np.int64) for M in (first, second)), title="Covariant game")
