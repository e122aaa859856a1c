"""The LP of a constant-sum tree with perfect information, solved by backward induction.

While both have played well, a player mixes all the best moves. After a mistake of the opponent, it
also makes each other move, so seldom that the mistake still costs something.
"""

from fractions import Fraction
from typing import Any

from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree_nodes import CHANCE, END, TreeNodes
from nashsweep.timing import CheckTime

_MOST_DEPTH = 40  # each move on the way lengthens the numbers


def by_backward_induction(form: SequenceForm, check_time: CheckTime) -> Leaf | None:
    """None for other trees."""
    tree, depths = form.tree, form.tree.depths()
    decisions = sum(node.player < CHANCE for node in tree.nodes)
    if decisions > len(tree.sets[0]) + len(tree.sets[1]) or max(depths) > _MOST_DEPTH:
        return None
    losses = _losses(tree, check_time)
    sizes = {loss for own in losses.values() for loss in own if loss} or {1}
    rarely = 2 * max(map(len, losses.values()), default=1) * (max(depths) + 1) * max(sizes)
    rarely = 1 << int(rarely / Fraction(min(sizes))).bit_length()
    mixes, erred = {}, [False]
    known: dict[tuple[bool, ...], list[Fraction]] = {}
    for index, node in enumerate(tree.nodes):
        check_time(3)
        if index:
            mistake = node.parent in losses and losses[node.parent][node.move]
            erred.append(erred[node.parent] or bool(mistake) or not node.chance)
        if node.player < CHANCE:
            if (key := (erred[index], *map(bool, losses[index]))) not in known:
                known[key] = _mix(key[1:], Fraction(erred[index], rarely))
            mixes[node.player, node.where] = known[key]
    leaf = Leaf.around(form.polyhedra, form.plans(mixes))
    return leaf if leaf.uses_all_replies else None


def _losses(tree: TreeNodes, check_time: CheckTime) -> dict[int, list[Fraction | int]]:
    """At each decision, what each move earns less than the best."""
    later, losses = dict[int, list[Any]](), dict[int, list[Any]]()
    for index in reversed(range(len(tree.nodes))):
        check_time(3)
        node = tree.nodes[index]
        value, options = node.payoffs[0], later.pop(index, [])[::-1]
        plain = value.numerator if value.denominator == 1 else value  # much faster
        if node.player == CHANCE:
            shares = zip(tree.set_at(node).probabilities, options, strict=True)
            plain += sum(share * option for share, option in shares)
        elif node.player != END:
            best = (min if node.player else max)(options)
            plain, losses[index] = plain + best, [abs(best - option) for option in options]
        later.setdefault(node.parent, []).append(plain)
    return losses


def _mix(is_mistake: tuple[bool, ...], slip: Fraction) -> list[Fraction]:
    """With powers of two for denominators, so that a plan's common one stays short."""
    share = Fraction(1, 1 << (len(is_mistake) - 1).bit_length())
    mix = [slip if mistake else share for mistake in is_mistake]
    mix[is_mistake.index(False)] += 1 - sum(mix)
    return mix
