"""A small tree, with its information sets and an equilibrium's probabilities."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from nashsweep.answers.outcomes import Outcomes, TreeComponent, TreeSubset
from nashsweep.answers.play import Belief
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.games.display import number_text
from nashsweep.games.sequences import Behaviour
from nashsweep.games.tree import nodes_of
from nashsweep.games.tree_nodes import CHANCE, END, TreeNodes
from nashsweep.plot.canvas import BELOW, COLOURS, new_figure, plain
from nashsweep.questions.outcomes import outcomes
from nashsweep.questions.trees import as_tree

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_ENDS = 80
_COLOURS = COLOURS[0], COLOURS[5], COLOURS[7]  # of the players, and of chance
_LABEL: dict[str, Any] = {"fontsize": 8, "va": "center"}
_BOX = {"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.85}

Shares = dict[tuple[int, str], list[Fraction]]  # by player and information set


def tree(
    game: Any,
    equilibrium: TreeSubset | TreeComponent | Iterable[Behaviour] | None = None,
    *,
    refine: str | None = None,
) -> "Figure":
    """The tree from left to right. A dashed line joins the nodes of an information set.

    The moves get the probabilities of an equilibrium inside a subset or a component of `outcomes`.
    Give the outcomes in place of the tree to see their first, or `refine` to have them found. The
    beliefs of a sequential equilibrium are in brackets.
    """
    found = game if isinstance(game, Outcomes) else None
    check_size(nodes := nodes_of(game := as_tree(game) if found is None else found.tree))
    if refine is not None:
        if equilibrium is not None:
            raise InputError("give an equilibrium or a refinement, not both")
        found = outcomes(game, refine)
    equilibrium = equilibrium or (found[0] if found else None)
    if isinstance(equilibrium, TreeComponent):
        equilibrium = equilibrium.subsets[0].example  # as in the table
    shares, places = _shares(nodes, equilibrium), _places(nodes)
    depth, ends = max(x for x, _ in places), 1 - min(y for _, y in places)
    figure = new_figure(nodes.title, min(2.5 + 1.7 * depth, 40), 1.3 + 0.32 * ends)
    axes = figure.subplots()
    _draw_sets(axes, nodes, places)
    _draw_moves(axes, nodes, places, shares)
    _draw_beliefs(axes, nodes, places, getattr(equilibrium, "beliefs", ()))
    if found and found.refinement:
        axes.set_title(plain(f"Refinement: {found.refinement}"), fontsize=9)
    for player, name in enumerate([*nodes.players, "Chance"]):
        if own := [at for at, n in zip(places, nodes.nodes, strict=True) if n.player == player]:
            style = "s" if player == CHANCE else "o"
            axes.plot(*zip(*own, strict=True), style, color=_COLOURS[player], label=plain(name))
    axes.set(xlim=(-0.3, depth + 0.7), ylim=(0.3 - ends, 0.7))
    axes.set_axis_off()
    if len(nodes.nodes) > 1:
        figure.legend(ncols=3, **BELOW)
    return figure


def check_size(nodes: TreeNodes) -> None:
    ends = sum(node.player == END for node in nodes.nodes)
    if ends > MOST_ENDS or len(nodes.nodes) > 4 * MOST_ENDS:
        raise UnsupportedError(
            f"a tree is drawn up to {MOST_ENDS} ends and {4 * MOST_ENDS} nodes; this has {ends:,} "
            f"and {len(nodes.nodes):,}"
        )


def _shares(nodes: TreeNodes, equilibrium: Any) -> Shares:
    given = () if equilibrium is None else getattr(equilibrium, "behaviour", equilibrium)
    records = list(given) if isinstance(given, Iterable) else [given]
    known = {(p, each.name): each.moves for p in (0, 1) for each in nodes.sets[p]}
    if not all(
        isinstance(r, Behaviour) and r[:2] in known and tuple(r.moves or ()) in ((), known[r[:2]])
        for r in records
    ):
        raise InputError(
            "the equilibrium must be a subset, component or behaviour of this tree, "
            "such as outcomes(tree).components[0]"
        )
    return {record[:2]: list(record.moves.values()) for record in records if record.moves}


def _places(nodes: TreeNodes) -> list[tuple[int, float]]:
    """The ends go down the page in order, and a node lies between its first and last child."""
    depths, heights, count = nodes.depths(), defaultdict[int, list[float]](list), 0
    for index, node in reversed(list(enumerate(nodes.nodes))):
        if node.player == END:
            heights[index], count = [count], count + 1
        heights[node.parent].append((heights[index][0] + heights[index][-1]) / 2)
    return [(x, (heights[i][0] + heights[i][-1]) / 2 + 1 - count) for i, x in enumerate(depths)]


def _draw_sets(axes: "Axes", nodes: TreeNodes, places: list[tuple[int, float]]) -> None:
    members = defaultdict[tuple[int, int], list[tuple[int, float]]](list)
    for node, place in zip(nodes.nodes, places, strict=True):
        if node.player < CHANCE:
            members[node.player, node.where].append(place)
    for (player, where), own in members.items():
        # Curved, so that a line does not seem to take in the nodes that it passes.
        style = {"arrowstyle": "-", "linestyle": "--", "connectionstyle": "arc3,rad=0.15"}
        for one, other in pairwise(own):
            axes.annotate("", other, one, arrowprops=style | {"color": _COLOURS[player]})
        name = plain(nodes.sets[player][where].name, 16)
        offset: dict[str, Any] = {"xytext": (0, 9), "textcoords": "offset points", "ha": "center"}
        axes.annotate(name, own[0], color=_COLOURS[player], style="italic", **offset, **_LABEL)


def _draw_beliefs(
    axes: "Axes", nodes: TreeNodes, places: list[tuple[int, float]], beliefs: Iterable[Belief]
) -> None:
    shares = {at: p for each in beliefs for at, p in (each.nodes or {}).items()}
    offset: dict[str, Any] = {"xytext": (0, -10), "textcoords": "offset points", "ha": "center"}
    for index, (node, place) in enumerate(zip(nodes.nodes, places, strict=True)):
        if (share := shares.get(nodes.history(index))) is not None:
            text = f"[{number_text(share)}]"
            axes.annotate(text, place, color=_COLOURS[node.player], bbox=_BOX, **offset, **_LABEL)


def _draw_moves(
    axes: "Axes", nodes: TreeNodes, places: list[tuple[int, float]], shares: Shares
) -> None:
    """The moves on the path of play are the heavy ones."""
    totals, reached = list[tuple[Fraction, ...]](), list[bool]()
    for node, (x, y) in zip(nodes.nodes, places, strict=True):
        above = totals[node.parent] if totals else (Fraction(0), Fraction(0))
        totals.append(tuple(a + b for a, b in zip(above, node.payoffs, strict=True)))
        if node.player == END:
            axes.text(x + 0.04, y, ", ".join(map(number_text, totals[-1])), **_LABEL)
        if node.parent < 0:
            reached.append(bool(shares))
            continue
        parent, (x0, y0) = nodes.nodes[node.parent], places[node.parent]
        where = nodes.set_at(parent)
        mix = where.probabilities or shares.get((parent.player, where.name))
        reached.append(reached[node.parent] and bool(mix and mix[node.move]))
        width, colour = 2.6 if reached[-1] else 0.8, _COLOURS[parent.player]
        axes.plot([x0, x], [y0, y], color=colour, linewidth=width)
        text = plain(where.moves[node.move], 14) + (
            f": {number_text(mix[node.move])}" if mix else ""
        )
        axes.text(x - 0.35, y + 0.35 * (y0 - y), text, ha="center", bbox=_BOX, **_LABEL)
