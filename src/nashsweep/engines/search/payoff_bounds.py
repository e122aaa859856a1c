"""Proved bounds on the payoffs at a node of the search."""

from fractions import Fraction
from math import lcm

import numpy as np

from nashsweep.engines.search.rules import Node, Rules
from nashsweep.exact.arrays import FloatArray, bits, integer_array
from nashsweep.exact.constraints import START
from nashsweep.exact.masks import members
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree_nodes import CHANCE, Payoffs

_UNIT = 5040 * 2**12  # so that small fractions are hit exactly


def payoff_bound(
    rules: Rules, node: Node, side: int, sign: int, guess: FloatArray
) -> Fraction | None:
    """On the opponent's payoff, from above if the sign is 1. None if the guess gives none.

    Take weights w that obey the equations of the opponent's plans, but may be negative. That payoff
    is xᵀMw plus the regrets times w. So it is at most the largest xᵀMw of any pure plan x, if only
    tight moves have a positive weight, and the reverse.
    """
    polyhedron, tight = rules.polyhedra[side], set(rules.tight(node, side))
    rounded = np.rint(np.clip(np.nan_to_num(guess), -1e4, 1e4) * _UNIT).astype(np.int64).tolist()
    weights = {j: w for j, w in enumerate(rounded) if w and (sign * w < 0 or j in tight)}
    for before, moves in polyhedron.other.equations:
        total = _UNIT if before == START else weights.get(before, 0)
        if left := total - sum([weights.get(j, 0) for j in moves]):
            j = max(moves, key=lambda j: (abs(weights.get(j, 0)), j in tight))
            weights[j] = weights.get(j, 0) + left
    if any(sign * w > 0 and j not in tight for j, w in weights.items()):
        return None
    gains = polyhedron.gains({j: sign * w for j, w in weights.items()})
    most = polyhedron.own.values(gains, set(rules.alive(node, side)))[START]
    return Fraction(sign * int(most), _UNIT)


class FirstBest:
    """The most that a tree's weighted payoffs could be if both players saw all, and cooperated."""

    def __init__(self, form: SequenceForm, rules: Rules, weights: Payoffs) -> None:
        nodes, at = form.tree.nodes, form.sequences.at
        scale = lcm(*(w.denominator for w in weights))
        worths = [
            n.chance * (weights[0] * n.payoffs[0] + weights[1] * n.payoffs[1]) * scale
            if any(n.payoffs)
            else Fraction()
            for n in nodes
        ]
        common = lcm(*{worth.denominator for worth in worths})
        self._unit = Fraction(form.denominator, scale * common)
        own = integer_array(worth.numerator * (common // worth.denominator) for worth in worths)
        self._own = own.astype(object if bits(own) + 2 * len(own).bit_length() > 61 else np.int64)
        self._floor = -int(np.abs(self._own).sum())
        movers = [CHANCE, *(nodes[node.parent].player for node in nodes[1:])]
        self._moves = np.array(  # the variable of the move that leads to each node, or −1
            [rules.first[p] + at[k][p] - 1 if p < CHANCE else -1 for k, p in enumerate(movers)]
        )
        self._variables, self._levels = len(rules.partners), []
        parents, depths = np.array([n.parent for n in nodes]), np.array(form.tree.depths())
        order = np.argsort(depths, kind="stable")
        for level in np.split(order, np.flatnonzero(np.diff(depths[order])) + 1)[:0:-1]:
            self._levels.append((level, *np.unique(parents[level], return_index=True)))

    def __call__(self, node: Node) -> Fraction:
        """With the moves that are not out, and in the units of the form's payoffs."""
        is_out, worths = np.zeros(self._variables + 1, bool), self._own.copy()
        is_out[members(node.zero)] = True
        for level, parents, starts in self._levels:
            moves = self._moves[level]
            below = np.where(is_out[moves], self._floor, np.maximum(worths[level], self._floor))
            drawn, chosen = (way.reduceat(below, starts) for way in (np.add, np.maximum))
            worths[parents] += np.where(moves[starts] < 0, drawn, chosen)
        return int(worths[0]) * self._unit
