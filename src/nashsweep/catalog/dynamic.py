"""Families of trees in which a player infers something hidden from the other's earlier moves."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import Any

from nashsweep.catalog.sizes import at_least, counted
from nashsweep.games.game import Number
from nashsweep.games.tree import Tree
from nashsweep.games.tree_growing import ChanceTurn, History, distribution, value_of
from nashsweep.numerals.limits import check_nodes


def _stage(name: str, number: int, past: Iterable[Any]) -> str:
    """Such as "town 3 after out, fight"."""
    events = ", ".join(map(str, past))
    return f"{name} {number} after {events}" if events else f"{name} {number}"


def _either(first: str, second: str, probability: Number, name: str) -> ChanceTurn:
    share = value_of(probability, name)
    return distribution([share, 1 - share], (first, second))


def two_entries() -> Tree:
    """A firm stays out, or enters in one of two ways. The incumbent does not see which.

    Staying out for fear of a fight is subgame perfect, but no belief makes the fight a best move.
    """
    ends = {("left", "yield"): (3, 0), ("right", "yield"): (2, 1), ("out",): (0, 2)}

    def turn(history: History) -> Any:
        if not history:
            return Tree.move(0, ("out", "left", "right"), "start")
        if history in (("left",), ("right",)):
            return Tree.move(1, ("fight", "yield"), "entry")
        return ends.get(history, (-1, -1))

    return Tree.from_function(turn, player_names=("Entrant", "Incumbent"), title="Two entries")


def reputation(towns: int = 2, tough: Number = "1/10") -> Tree:
    """Kreps and Wilson's chain store, which is tough with this probability and otherwise weak.

    In each town in turn, the entrant gets 0 by staying out, -2/5 from a fight, and 3/5 if the store
    yields. The store gets 7/4 without entry. After entry it gets 0, or -1 if it acts out of type.
    """
    check_nodes(3 ** min(at_least(1, towns, "towns"), 64))
    types = _either("tough", "weak", tough, "tough")
    profits = {"out": Fraction(0), "fight": Fraction(-2, 5), "yield": Fraction(3, 5)}

    def turn(history: History) -> Any:
        if not history:
            return types
        kind, past = history[0], [move for move in history[1:] if move != "in"]
        if len(past) == towns:
            disliked = past.count("yield" if kind == "tough" else "fight")
            return sum(profits[end] for end in past), Fraction(7, 4) * past.count("out") - disliked
        town = _stage("town", len(past) + 1, past)
        if history[-1] == "in":
            return Tree.move(1, ("fight", "yield"), f"{kind}, {town}")
        return Tree.move(0, ("in", "out"), town)

    return Tree.from_function(turn, player_names=("Entrant", "Store"), title="Reputation")


def screening(values: int = 2, prices: int = 3, rounds: int = 2, patience: Number = "4/5") -> Tree:
    """A seller asks one price after another, until the buyer buys. Its value is private.

    Prices go from 1 up. Value k of 1, 2, … is k·prices/values + 2/7, and all are equally likely.
    """
    worths = [Fraction(prices, values) * (k + 1) + Fraction(2, 7) for k in _grid(values, prices)]
    check_nodes(max(values * prices ** min(at_least(1, rounds, "rounds"), 64), rounds))
    factor = value_of(patience, "patience")

    def turn(history: History) -> Any:
        if not history:
            return Tree.chance(dict.fromkeys(worths, 1))
        worth, asked = history[0], history[1::2]
        if history[-1] == "buy":
            return [gain * factor ** (len(asked) - 1) for gain in (asked[-1], worth - asked[-1])]
        if len(history) % 2 == 0:
            known = f"value {worth}, price {' then '.join(map(str, asked))}"
            return Tree.move(1, ("buy", "wait"), known)
        if len(asked) == rounds:
            return 0, 0
        return Tree.move(0, range(1, prices + 1), _stage("round", len(asked) + 1, asked))

    return Tree.from_function(turn, player_names=("Seller", "Buyer"), title="Screening by prices")


def altruists(turns: int = 4, share: Number = "1/20") -> Tree:
    """McKelvey and Palfrey's centipede. With this probability a player is an altruist, who passes.

    To take the pot pays the mover 4 and the other 1, and each pass doubles that.
    """
    check_nodes(4 * at_least(1, turns, "turns"))
    kind = value_of(share, "share")
    shares = {"selfish": 1 - kind, "altruist": kind}
    pairs = {f"{a}, {b}": (a, b) for a, b in product(shares, shares)}
    types = distribution([shares[a] * shares[b] for a, b in pairs.values()], list(pairs))
    choices = {
        name: [k for k in range(turns) if pair[k % 2] == "selfish"] for name, pair in pairs.items()
    }

    def turn(history: History) -> Any:
        if not history:
            return types
        ahead, is_taken = choices[history[0]], history[-1] == "take"
        passes = len(history) - 1 - is_taken
        now = ahead[passes] if passes < len(ahead) else turns
        if is_taken or now == turns:
            return [2**now * (4 if player == now % 2 else 1) for player in (0, 1)]
        return Tree.move(now % 2, ("take", "pass"), f"turn {now + 1}")

    return Tree.from_function(turn, title="Centipede with altruists")


def tit_for_tat(rounds: int = 2, share: Number = "1/4") -> Tree:
    """A repeated prisoner's dilemma. With this probability the first player must play tit for tat.

    This is the model of Kreps, Milgrom, Roberts and Wilson, with the payoffs 9/2, 3, 0 and -1.
    """
    check_nodes(4 ** min(at_least(1, rounds, "rounds"), 64))
    types = _either("tit for tat", "rational", share, "share")
    gains = {"CC": Fraction(3), "CD": Fraction(-1), "DC": Fraction(9, 2), "DD": Fraction(0)}

    def turn(history: History) -> Any:
        if not history:
            return types
        moves, is_rational = history[1:], history[0] == "rational"
        sides = (moves[::2], moves[1::2]) if is_rational else (("C", *moves), moves)
        past = [a + b for a, b in zip(*sides, strict=False)]
        if len(past) == rounds:
            return sum(gains[pair] for pair in past), sum(gains[pair[::-1]] for pair in past)
        player = len(moves) % 2 if is_rational else 1
        return Tree.move(player, ("C", "D"), _stage("round", len(past) + 1, past))

    return Tree.from_function(turn, title="Prisoner's dilemma with tit for tat")


def concessions(types: int = 2, rounds: int = 2) -> Tree:
    """A war of attrition with private costs. In each round both concede or hold out, at once.

    Whoever holds out alone wins 7/2. A round in which both do costs type t of 0, 1, … the amount
    (3t + 1)/(2·types) as the first player, and (3t + 2)/(2·types) as the second.
    """
    kinds = counted(types, "types")
    check_nodes(types * types * at_least(1, rounds, "rounds"))
    first, second = ([Fraction(3 * t + k, 2 * types) for t in kinds] for k in (1, 2))
    pairs = {f"{c}, {d}": (c, d) for c, d in product(first, second)}

    def turn(history: History) -> Any:
        if not history:
            return Tree.chance(dict.fromkeys(pairs, 1))
        costs, (done, player) = pairs[history[0]], divmod(len(history) - 1, 2)
        if not player and "concede" in (last := history[-2:]):
            prizes = [Fraction(7, 2) * (move == "hold out") for move in last]
            return [prize - (done - 1) * cost for prize, cost in zip(prizes, costs, strict=True)]
        if done == rounds:
            return [-rounds * cost for cost in costs]
        return Tree.move(player, ("concede", "hold out"), f"cost {costs[player]}, round {done + 1}")

    return Tree.from_function(turn, title="War of attrition with private costs")


def noisy_leader(quantities: int = 4, error: Number = "1/10") -> Tree:
    """Bagwell's Stackelberg game, in which the follower may see the leader's quantity off by 1.

    Quantities go from 0 up, and the price is 1.6·quantities less what both sell. The true quantity
    is seen with the weight 1 - error, and each neighbour with error/2.
    """
    grid, noise = counted(quantities, "quantities", 2), value_of(error, "error")
    check_nodes(quantities * quantities)

    def turn(history: History) -> Any:
        match history:
            case ():
                return Tree.move(0, grid, "start")
            case (made,):
                near = grid[max(made - 1, 0) : made + 2]
                return distribution(lambda seen: 1 - noise if seen == made else noise / 2, near)
            case (_, seen):
                return Tree.move(1, grid, f"sees {seen}")
        price = Fraction(8, 5) * quantities - history[0] - history[2]
        return price * history[0], price * history[2]

    return Tree.from_function(turn, player_names=("Leader", "Follower"), title="A noisy leader")


def hold_up(levels: int = 2, prices: int = 4) -> Tree:
    """A buyer makes a hidden investment in a good's value. Then the seller sets a price.

    Prices go from 1 up. Level k of 0, 1, … costs prices·(k/levels)²/2, and makes the good worth
    (k + 1)·prices/levels + 1/3.
    """
    grid = _grid(levels, prices, "levels")

    def turn(history: History) -> Any:
        match history:
            case ():
                return Tree.move(0, grid, "start")
            case (_,):
                return Tree.move(1, range(1, prices + 1), "price")
            case (level, price):
                return Tree.move(0, ("buy", "leave"), f"invested {level}, price {price}")
        level, price, answer = history
        sunk = prices * Fraction(level, levels) ** 2 / 2
        surplus = Fraction(prices, levels) * (level + 1) + Fraction(1, 3) - price
        return (surplus - sunk, price) if answer == "buy" else (-sunk, 0)

    return Tree.from_function(turn, player_names=("Buyer", "Seller"), title="Hold-up")


def disclosure(grades: int = 3) -> Tree:
    """A candidate has two grades, from 0 up, and shows one of them to a firm.

    To be hired is worth 3. The firm then gets 2 if the sum is at least grades - 2, and else -3.
    """
    scale = counted(grades, "grades")
    check_nodes(7 * grades * grades)
    reports = {f"{a}, {b}": {"first": a, "second": b} for a, b in product(scale, scale)}

    def turn(history: History) -> Any:
        match history:
            case ():
                return Tree.chance(dict.fromkeys(reports, 1))
            case (report,):
                return Tree.move(0, ("first", "second"), report)
            case (report, shown):
                return Tree.move(1, ("hire", "pass"), f"sees {reports[report][shown]}")
            case (report, _, "hire"):
                return 3, 2 if sum(reports[report].values()) >= grades - 2 else -3
        return 0, 0

    return Tree.from_function(turn, player_names=("Candidate", "Firm"), title="Disclosure")


def _grid(count: int, prices: int, name: str = "values") -> range:
    """Of values, each of which meets every price."""
    check_nodes(at_least(1, count, name) * at_least(1, prices, "prices"))
    return range(count)
