"""The orders in which the search may split on a tree's moves. Each fails where the other is quick.

By `size`, it takes the move whose probability and regret are largest, which suits private
information. By `line`, it follows one line of play to its end, which suits many rounds.
"""

from collections.abc import Collection, Sequence

from nashsweep.engines.search.rules import Rules
from nashsweep.exact.constraints import START
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree_nodes import CHANCE

# Along a line, splits on regrets mostly cut the sets. So a little waste must not bring them in.
_LINE_LEAN = -2


def orders_for(form: SequenceForm) -> list[str]:
    """The likelier first."""
    again = any(before != START for each in form.constraints for before, _ in each.equations)
    return ["line", "size"] if again else ["size", "line"]


def tree_rules(form: SequenceForm, order: str, out: Sequence[Collection[int]] = ()) -> Rules:
    """Any order can go on with the pieces of another. `out` has more than the barred moves."""
    nodes = form.tree.nodes
    ranks = [[len(nodes)] * size for size in form.sizes]
    for index, node in enumerate(nodes[1:] if order == "line" else (), 1):
        if (player := nodes[node.parent].player) < CHANCE:
            move = form.sequences.at[index][player] - 1
            ranks[player][move] = min(ranks[player][move], index)
    for count, part in enumerate(form.parts):  # so that no part's dead ends are met twice
        for own, moves in zip(ranks, part, strict=True):
            for move in moves:
                own[move] += count * (len(nodes) + 1)
    return Rules(
        *form.polyhedra,
        approaches=form.approaches,
        ranks=ranks,
        barred=out or form.barred,
        first_lean=_LINE_LEAN if order == "line" else 0,
    )
