"""That a tree's behaviour is a sequential equilibrium, from trembles that give its beliefs."""

from collections import defaultdict
from typing import Any

from flint import fmpq

from .form import Mix
from .reading import Malformed, afford, field, numbers, require
from .tree import START, Tree

Terms = dict[int, tuple[int, fmpq]]  # a sequence's probability is about c·ε^k, for its (k, c)


def check_trembles(tree: Tree, given: list[Any], record: Any, pair: tuple[Mix, Mix]) -> None:
    terms: list[Terms] = [{START: (0, fmpq(1))}, {START: (0, fmpq(1))}]
    places = field(record, "trembles", list, len(tree.described))
    for place, (p, each) in zip(places, tree.described, strict=True):
        each.check_name(p, place)
        stated, (order, weight) = each.by_move(place), terms[p][each.before]
        sound = all(type(t) is list and len(t) == 2 and type(t[0]) is int for t in stated)
        require(sound, 'a tremble should be a pair [k, "c"]', Malformed)
        own = list(zip([k for k, _ in stated], numbers([c for _, c in stated]), strict=True))
        sound = all(k >= 0 and c > 0 for k, c in own) and sum(c for k, c in own if not k) == 1
        require(sound, f"has trembles that tend to no probabilities at {each.node.name!r:.60}")
        for i, (k, c) in zip(each.moves, own, strict=True):
            afford(tree.sizes[p], weight.height_bits() + c.height_bits())
            terms[p][i] = order + k, weight * c
    for p, wanted in enumerate(given, 1):
        sets = {str(s.get("information_set")): s["moves"] for s in places if s["player"] == p}
        for name, move in field({"given": wanted}, "given", dict).items():
            require(sets.get(name, {}).get(str(move)) == [0, "1"], "lacks a move that is given")
    for p, plan in enumerate(map(tree.weights, pair)):
        same = all(plan.get(i, 0) == c * (not k) * plan[START] for i, (k, c) in terms[p].items())
        require(same, "has trembles that do not tend to its point")
        _check_choices(tree, p, terms[p], terms[1 - p])


def _check_choices(tree: Tree, p: int, own: Terms, other: Terms) -> None:
    """Only the opponent's sequences of the least order that lead to a set count there."""
    gains = defaultdict[tuple[int, int], Any](int)  # by move and order
    for i in own:
        for j, payoff in tree.paid[p][i][p].items():
            gains[i, other[j][0]] += other[j][1] * payoff
    for player, (node, before, moves, approaches) in reversed(tree.described):
        if player == p and approaches:
            order = min(other[j][0] for j in approaches)
            most = max(gains[i, order] for i in moves)
            best = all(gains[i, order] == most for i in moves if own[i][0] == own[before][0])
            require(best, f"is not sequential: a move gains at {node.name!r:.60}")
            gains[before, order] += most
