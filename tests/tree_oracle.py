"""Random small trees as nested tuples, and what a walk over their nodes says about a profile."""

import itertools
import random
from collections import defaultdict
from fractions import Fraction

# No extreme equilibrium that is perfect in its strategic form is subgame perfect.
OPT_OUT = """EFG 2 R "Opt out or play" { "One" "Two" }
p "" 1 1 "start" { "Out" "In" } 0
t "" 1 "" { 1, 6 }
p "" 1 2 "coin" { "H" "T" } 0
p "" 2 1 "guess" { "h" "t" } 0
t "" 2 "" { 3, 0 }
t "" 3 "" { -3, 2 }
p "" 2 1 "guess" { "h" "t" } 0
t "" 4 "" { -1, 4 }
t "" 5 "" { 1, 0 }
"""


def random_tree(seed, depth=4, spread=None, constant_sum=False):
    """A node is (player, name, payoffs, children). Chance has its probabilities for a name."""
    rng = random.Random(seed)
    spread, sight = spread or rng.choice([1, 1, 2, 9]), rng.choice([1, 1, 2, 3])
    widths = defaultdict(lambda: rng.choice([1, 2, 2, 2, 2, 2, 3]))

    def payoffs():
        first, second = (
            Fraction(rng.randint(-spread, spread), rng.choice([1, 1, 1, 2])) for _ in "ab"
        )
        return first, -first if constant_sum else second

    def grow(left, pasts):
        if not left or rng.random() < 0.12 * (left < depth):
            return "end", "", payoffs(), []
        here, player = payoffs() if rng.random() < 0.2 else (0, 0), rng.choice([0, 0, 1, 1, 2])
        if player == 2:
            share = Fraction(rng.choice([0, 1, 2, 2, 3]), 4)
            return "chance", (share, 1 - share), here, [grow(left - 1, pasts) for _ in range(2)]
        name = (
            f"{pasts[player]}{'abc'[rng.randrange(sight)]}"  # it has all own moves: perfect recall
        )
        after = (
            [f"{name}{move}" if p == player else pasts[p] for p in (0, 1)]
            for move in range(widths[player, name])
        )
        return player, name, here, [grow(left - 1, each) for each in after]

    return grow(depth, ["", ""])


def efg(tree):
    lines, numbers, counter = ['EFG 2 R "" { "Ann" "Bob" }'], ({}, {}), itertools.count(1)

    def write(player, name, payoffs, children):
        paid = f'{next(counter)} "" {{ {payoffs[0]}, {payoffs[1]} }}'
        if player == "end":
            lines.append(f't "" {paid}')
        elif player == "chance":
            lines.append(f'c "" {next(counter)} "" {{ "l" {name[0]} "r" {name[1]} }} {paid}')
        else:
            number = numbers[player].setdefault(name, len(numbers[player]) + 1)
            moves = " ".join(f'"m{k}"' for k in range(len(children)))
            lines.append(f'p "" {player + 1} {number} "{name}" {{ {moves} }} {paid}')
        for child in children:
            write(*child)

    write(*tree)
    return "\n".join(lines)


def mixes(behaviour):
    return {(b.player, b.information_set): list(b.moves.values()) for b in behaviour if b.moves}


def ends(tree, play, share=1, paid=(0, 0), path=(), sets=()):
    """Each end that is reached: its path, the sets on the way, its probability and its payoffs."""
    player, name, payoffs, children = tree
    paid = paid[0] + payoffs[0], paid[1] + payoffs[1]
    if player == "end":
        yield path, sets, share, paid
        return
    sets += () if player == "chance" else ((player, name),)
    for k, probability in enumerate(name if player == "chance" else play[player, name]):
        if probability:
            yield from ends(children[k], play, share * probability, paid, (*path, k), sets)


def expected(tree, play):
    found = list(ends(tree, play))
    return tuple(sum(share * paid[p] for _, _, share, paid in found) for p in (0, 1))


def outcome(tree, play):
    return frozenset((path, share) for path, _, share, _ in ends(tree, play))


def payoffs_at_sets(tree, play):
    """What its player expects at each information set that is reached."""
    reach, total = defaultdict(Fraction), defaultdict(Fraction)
    for _, sets, share, paid in ends(tree, play):
        for each in sets:
            reach[each] += share
            total[each] += share * paid[each[0]]
    return {each: total[each] / reach[each] for each in reach}
