"""Families of games with private information or several moves, as trees."""

from fractions import Fraction
from itertools import permutations, product
from typing import Any

from nashsweep.catalog.dynamic import (
    altruists,
    concessions,
    disclosure,
    hold_up,
    noisy_leader,
    reputation,
    screening,
    tit_for_tat,
    two_entries,
)
from nashsweep.catalog.sizes import at_least, counted
from nashsweep.games.game import Game, Number
from nashsweep.games.tree import Tree
from nashsweep.games.tree_growing import History, number_of, value_of
from nashsweep.numerals.limits import check_nodes

__all__ = [
    "all_pay",
    "altruists",
    "bargaining",
    "beer_quiche",
    "centipede",
    "cheap_talk",
    "concessions",
    "cournot",
    "disclosure",
    "first_price",
    "hold_up",
    "investment",
    "leduc",
    "noisy_leader",
    "one_card_poker",
    "repeated_chicken",
    "repeated_dilemma",
    "reputation",
    "screening",
    "spence",
    "tit_for_tat",
    "two_entries",
]

_THIRD = Fraction(1, 3)  # added to values and prices, so that few payoffs tie by accident


def _sign(first: Any, second: Any) -> int:
    return int(first > second) - int(first < second)


def _auction(values: int, bids: int, scale: Fraction, losers_pay: bool, title: str) -> Tree:
    grid = counted(bids, "bids")
    worths = [scale * bids * (k + 1) / values + _THIRD for k in counted(values, "values")]

    def gain(worth: Fraction, own: int, other: int) -> Fraction:
        wins = Fraction(1 + _sign(own, other), 2)
        return wins * worth - own * (1 if losers_pay else wins)

    return Tree.bayesian(
        [worths] * 2,
        [grid] * 2,
        lambda v, w, a, b: (gain(v, a, b), gain(w, b, a)),
        player_names=("Bidder 1", "Bidder 2"),
        title=title,
    )


def first_price(values: int = 3, bids: int = 6) -> Tree:
    """An auction with independent private values. The higher bid wins, and is paid.

    Bids go from 0 up. Value k of 1, 2, … is k·bids/values + 1/3, and all are equally likely.
    """
    return _auction(values, bids, Fraction(1), False, "First-price auction")


def all_pay(values: int = 3, bids: int = 6) -> Tree:
    """An auction with independent private values, in which both bids are paid.

    Bids go from 0 up. Value k of 1, 2, … is 1.5·k·bids/values + 1/3, and all are equally likely.
    """
    return _auction(values, bids, Fraction(3, 2), True, "All-pay auction")


def cournot(costs: int = 3, quantities: int = 6) -> Tree:
    """Each firm knows only its own unit cost. Costs and quantities go from 0 up.

    The price is 2·quantities + 1/3 less what both sell.
    """

    def profits(c: int, d: int, q: int, r: int) -> tuple[Fraction, Fraction]:
        price = 2 * quantities + _THIRD - q - r
        return (price - c) * q, (price - d) * r

    return Tree.bayesian(
        [counted(costs, "costs")] * 2,
        [counted(quantities, "quantities")] * 2,
        profits,
        player_names=("Firm 1", "Firm 2"),
        title="Cournot competition with private costs",
    )


def investment(signals: int = 5) -> Tree:
    """A global game. The two signals, from 0 up, differ by at most 1.

    Investing yields their sum over `signals`, less 2/5, and 1 less if the other waits.
    """

    def returns(s: int, t: int, *moves: str) -> list[Fraction]:
        gain = Fraction(s + t, signals) - Fraction(2, 5) - ("wait" in moves)
        return [gain * (move == "invest") for move in moves]

    return Tree.bayesian(
        [counted(signals, "signals")] * 2,
        [("wait", "invest")] * 2,
        returns,
        lambda s, t: {0: 2, 1: 1}.get(abs(s - t), 0),
        title="Investment with private signals",
    )


def beer_quiche() -> Tree:
    """Cho and Kreps's signalling game. The sender is strong with probability 9/10."""

    def payoffs(kind: str, breakfast: str, reply: str) -> tuple[int, int]:
        liked, right = {"strong": ("beer", "walk"), "weak": ("quiche", "duel")}[kind]
        return (breakfast == liked) + 2 * (reply == "walk"), int(reply == right)

    types = {"strong": "9/10", "weak": "1/10"}
    return Tree.signalling(
        types, ("beer", "quiche"), ("duel", "walk"), payoffs, title="Beer and quiche"
    )


def spence(types: int = 2, years: int = 3, wages: int = 3) -> Tree:
    """A worker chooses years of school, and the employer a wage to match the ability.

    Type t, from 0 up, has the weight t + 2 in the prior, and a year costs it 7/(3t + 2).
    """

    def payoffs(t: int, school: int, wage: int) -> tuple[Fraction, Fraction]:
        error = wage - Fraction(t, types - 1) * (wages - 1)
        return wage - school * Fraction(7, 3 * t + 2), -error * error

    return Tree.signalling(
        counted(types, "types", 2),
        counted(years, "years"),
        counted(wages, "wages"),
        payoffs,
        lambda t: t + 2,
        player_names=("Worker", "Employer"),
        title="Job market signalling",
    )


def cheap_talk(types: int = 3, messages: int = 3, bias: Number = "2/5") -> Tree:
    """Messages are free. The receiver wants to match the type, and the sender to exceed it.

    Losses are quadratic. Type t, from 0 up, has the weight t + 7 in the prior.
    """
    states, shift = counted(types, "types"), value_of(bias, "bias")
    return Tree.signalling(
        states,
        counted(messages, "messages"),
        states,
        lambda t, _, action: [-((action - ideal) ** 2) for ideal in (t + shift, t)],
        lambda t: t + 7,
        title="Cheap talk",
    )


def one_card_poker(cards: int = 3, rake: Number = 0) -> Tree:
    """Kuhn poker with any number of cards. The house takes the share `rake` of the winnings."""
    deck, kept = counted(cards, "cards", 2), 1 - number_of(rake, "rake")
    check_nodes(9 * cards * (cards - 1))
    deals = {f"{a}, {b}": (a, b) for a, b in permutations(deck, 2)}

    def turn(history: History) -> Any:
        if not history:
            return Tree.chance(list(deals))
        hands, moves = deals[history[0]], history[1:]
        player, last = len(moves) % 2, moves[-1] if moves else ""
        if last == "bet":
            return Tree.move(player, ("fold", "call"), f"{hands[player]}, facing a bet")
        if moves in ((), ("check",)):
            known = f"{hands[player]}" + ", after a check" * player
            return Tree.move(player, ("check", "bet"), known)
        winner, stake = player if last == "fold" else hands[1] > hands[0], 1 + (last == "call")
        return [stake * kept if side == winner else -stake for side in (0, 1)]

    return Tree.from_function(turn, title="One-card poker")


def leduc(ranks: int = 3) -> Tree:
    """Poker with two cards of each rank, one shared card and two rounds of betting.

    The ante is 1. A raise is 2 in the first round and 4 in the second, and a round has at most two.
    """
    deck = counted(ranks, "ranks", 2)
    check_nodes(75 * ranks * ranks * (ranks - 1))
    deals = {f"{a}, {b}": (a, b) for a, b in product(deck, deck)}

    def turn(history: History) -> Any:
        if not history:
            return Tree.chance({name: 2 - (a == b) for name, (a, b) in deals.items()})
        hands, stakes, board, bets = deals[history[0]], [1, 1], None, list[str]()
        for move in history[1:]:
            if isinstance(move, int):
                board, bets = move, []
                continue
            player = len(bets) % 2
            if move == "fold":
                return [stakes[player] * (-1 if side == player else 1) for side in (0, 1)]
            stakes[player] = max(stakes) + (move == "raise") * (2 if board is None else 4)
            bets.append(move)
        if len(bets) < 2 or bets[-1] == "raise":
            moves = ["fold"] * ("raise" in bets) + ["call"] + ["raise"] * (bets.count("raise") < 2)
            return Tree.move(len(bets) % 2, moves, (hands[len(bets) % 2], *history[1:]))
        if board is None:
            return Tree.chance({c: left for c in deck if (left := 2 - hands.count(c))})
        won = stakes[0] * _sign(*((card == board, card) for card in hands))
        return won, -won

    return Tree.from_function(turn, title="Leduc poker")


def bargaining(pie: int = 4, rounds: int = 2, patience: Number = "9/10") -> Tree:
    """The players take turns to propose the first one's share. Without a deal both get 0."""
    shares, factor = counted(pie, "pie", 2)[1:], number_of(patience, "patience")
    check_nodes(len(shares) ** min(at_least(1, rounds, "rounds"), 64))

    def turn(history: History) -> Any:
        rejected, answering = divmod(len(history), 2)
        if history[-1:] == ("accept",):
            return [part * factor ** (rejected - 1) for part in (history[-2], pie - history[-2])]
        if answering:
            return Tree.move(1 - rejected % 2, ("accept", "reject"))
        return Tree.move(rejected % 2, shares) if rejected < rounds else (0, 0)

    return Tree.from_function(turn, title="Alternating offers")


def centipede(moves: int = 4) -> Tree:
    """The players take turns to stop or go on. To stop pays the mover 1 more than the other."""
    check_nodes(2 * at_least(1, moves, "moves") + 1)

    def turn(history: History) -> Any:
        count, stopped = len(history), history[-1:] == ("stop",)
        if not stopped and count < moves:
            return Tree.move(count % 2, ("stop", "go"), knows=count + 1)
        # Each move adds 1/3 for both, so to stop beats going on if the other stops next.
        pot, mover = Fraction(count - stopped, 3), (count - stopped) % 2
        return pot + (mover == 0), pot + (mover == 1)

    return Tree.from_function(turn, title="Centipede")


def _repeated(A: list[list[int]], rounds: int, title: str) -> Tree:
    names = ("C", "D")
    stage = Game(A, list(zip(*A, strict=True)), row_names=names, column_names=names, title=title)
    return Tree.repeated(stage, rounds)


def repeated_dilemma(rounds: int = 2) -> Tree:
    """The prisoner's dilemma with the payoffs 5, 3, 1 and 0, played several times."""
    return _repeated([[3, 0], [5, 1]], rounds, "Prisoner's dilemma")


def repeated_chicken(rounds: int = 2) -> Tree:
    """Chicken with the payoffs 7, 6, 2 and 0, played several times."""
    return _repeated([[6, 2], [7, 0]], rounds, "Chicken")
