"""Test a behaviour for each player of a tree: what each loses, and what would be best."""

from dataclasses import dataclass
from fractions import Fraction

from nashsweep.exact.constraints import START
from nashsweep.exact.numbers import fraction
from nashsweep.model.plans import as_plan
from nashsweep.model.tree import Tree, sequence_form_of


@dataclass(frozen=True)
class TreeCheck:
    """What each player earns, what would be best, and how much better that would be."""

    payoffs: tuple[Fraction, Fraction]
    # For each player, the best moves at each information set that a best response reaches.
    best_responses: tuple[dict[str, tuple[str, ...]], dict[str, tuple[str, ...]]]
    losses: tuple[Fraction, Fraction]

    @property
    def loss(self) -> Fraction:
        return self.losses[0] + self.losses[1]

    @property
    def is_equilibrium(self) -> bool:
        return not any(self.losses)

    def __bool__(self) -> bool:
        return self.is_equilibrium


def check_behaviour(tree: Tree, x: object, y: object) -> TreeCheck:
    form = sequence_form_of(tree)
    plans = as_plan(x, "x", form, 0), as_plan(y, "y", form, 1)
    payoffs, losses, responses = [], [], []
    for player, (own, other) in enumerate((plans, plans[::-1])):
        side = form.polyhedra[1 - player]
        gains, unit = side.earned(other), side.own.unit(other) * form.denominator
        earned = sum(weight * gains[i] for i, weight in zip(*own, strict=True))
        payoffs.append(fraction(earned, unit * side.other.unit(own)))
        losses.append(fraction(side.other.values(gains)[START], unit) - payoffs[-1])
        best, played = set(side.replies(other)), {START, *other.support}
        sets = zip(form.tree.sets[player], side.other.equations, form.approaches[player])  # noqa: B905
        moves = {
            where.name: tuple(m for m, i in zip(where.moves, span, strict=True) if i in best)
            for where, (_, span), approaches in sets
            if not played.isdisjoint(approaches)
        }
        responses.append({name: each for name, each in moves.items() if each})
    return TreeCheck((payoffs[0], payoffs[1]), (responses[0], responses[1]), (losses[0], losses[1]))
