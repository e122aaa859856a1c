"""The symmetries of a tree: ways to rename its moves that leave it the same game.

A symmetry keeps the players, the information sets, chance's probabilities and the payoffs. Colours
on the moves narrow down the search, and a renaming counts only once the whole tree is seen to fit.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from contextlib import suppress

from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.sequences import Sequences, sequences_of
from nashsweep.games.tree_nodes import CHANCE, END, NO_PAYOFFS, Renaming, TreeNodes, plus
from nashsweep.numerals.formula import Formula
from nashsweep.timing import CheckTime, Stop

Colours = list[int]  # one for each move: the first player's, and then the second's


def first_alike(
    form: SequenceForm, choices: Sequence[frozenset[int]], check_time: CheckTime
) -> list[int]:
    """For each set of moves, the first in the list that a symmetry turns into it.

    If the search is stopped or too deep, the sets that are left stand for themselves.
    """
    firsts, renamings = dict[frozenset[int], int](), list[list[int]]()
    listed, unlike = set(choices), defaultdict[Hashable, list[frozenset[int]]](list)
    with suppress(Stop, RecursionError):
        tree = _ColouredTree(form.sequences, form.sizes[0], check_time)
        barred = form.barred[0] | {form.sizes[0] + j for j in form.barred[1]}
        plain = tree.marked([0] * sum(form.sizes), barred)  # a symmetry must keep what is given
        for place, moves in enumerate(choices) if len(set(plain)) < len(plain) else ():
            if moves in firsts:
                continue
            first, others = moves, unlike[tuple(sorted(plain[i] for i in moves))]
            for other in others:
                if renaming := tree.renaming(tree.marked(plain, other), tree.marked(plain, moves)):
                    first = other
                    renamings.append(renaming)
                    break
            else:
                others.append(moves)
            firsts[moves] = firsts.get(first, place)
            # The symmetries that are known so far save most searches.
            for each in (waiting := [first, moves]):
                check_time()
                images = {frozenset(renaming[i] for i in each) for renaming in renamings}
                waiting += (new := [m for m in images if m in listed and m not in firsts])
                firsts |= dict.fromkeys(new, firsts[moves])
    return [firsts.get(moves, place) for place, moves in enumerate(choices)]


def symmetries(
    nodes: TreeNodes, given: Sequence[Mapping[str, str]], check_time: CheckTime
) -> list[Renaming]:
    """Some from which all follow that keep the given moves. The numbers may be formulas.

    If the search is stopped or too deep, it gives those that it has.
    """
    moves = [(p, at.name, move) for p in (0, 1) for at in nodes.sets[p] for move in at.moves]
    found, first_size = list[list[int]](), sum(player == 0 for player, *_ in moves)
    with suppress(Stop, RecursionError):
        tree = _ColouredTree(sequences_of(nodes), first_size, check_time)
        sure = {i for i, (player, at, move) in enumerate(moves) if given[player].get(at) == move}
        colours = tree.marked([0] * len(moves), sure)
        # Each move in turn goes to every place where it can, while those before it stay.
        for move in range(len(moves)):
            if images := [i for i in range(move + 1, len(moves)) if colours[i] == colours[move]]:
                fixed = tree.marked(colours, [move])
                tries = (tree.renaming(fixed, tree.marked(colours, [image])) for image in images)
                found += filter(None, tries)
                colours = fixed
    return [{moves[i]: moves[j] for i, j in enumerate(each) if i != j} for each in found]


class _ColouredTree:
    def __init__(self, tree: Sequences, first_size: int, check_time: CheckTime) -> None:
        self._nodes, self._check_time = tree.tree.nodes, check_time
        self._numbers: dict[Hashable, int] = {}
        self._moves = list[int | None]()  # that leads to each node, unless it is chance's
        self._kinds, paid = list[int](), [NO_PAYOFFS]
        for node, sequences in zip(self._nodes, tree.at, strict=True):
            check_time(5)
            mover = self._nodes[node.parent].player if node.parent >= 0 else CHANCE
            offset = first_size * mover - 1
            self._moves.append(sequences[mover] + offset if mover < CHANCE else None)
            paid.append(plus(paid[node.parent + 1], node.payoffs))
            numbers = (node.chance, *paid[-1]) if node.player == END else (node.chance,)
            keys = (x if isinstance(x, Formula) else x.as_integer_ratio() for x in numbers)
            self._kinds.append(self._number((node.player, *keys)))

    def _number(self, key: Hashable) -> int:
        """Equal just for equal keys, as a hash would not be."""
        return self._numbers.setdefault(key, len(self._numbers))

    def marked(self, colours: Colours, moves: Collection[int]) -> Colours:
        return self.refined([self._number((c, i in moves, "")) for i, c in enumerate(colours)])

    def _shapes(self, colours: Colours) -> list[int]:
        """Of each node's subtree, with the move that leads there, whatever the order of moves."""
        self._check_time(len(self._nodes))
        shapes, children = list(self._kinds), defaultdict[int, list[int]](list)
        for k in reversed(range(len(shapes))):
            colour = None if (move := self._moves[k]) is None else colours[move]
            shapes[k] = self._number((shapes[k], colour, *sorted(children.pop(k, ()))))
            children[self._nodes[k].parent].append(shapes[k])
        return shapes

    def refined(self, colours: Colours) -> Colours:
        """Moves keep one colour only while the tree looks the same from their nodes."""
        while True:
            views, seen = [-1], [[colour] for colour in colours]
            for node, shape, move in zip(
                self._nodes, self._shapes(colours), self._moves, strict=True
            ):
                views.append(self._number((views[node.parent + 1], shape)))
                if move is not None:
                    seen[move].append(views[-1])
            finer = [self._number((own, *sorted(others))) for own, *others in seen]
            if len(set(finer)) in (len(set(colours)), len(colours)):
                return finer
            colours = finer

    def renaming(self, one: Colours, other: Colours) -> list[int] | None:
        """A symmetry that turns the one colouring into the other: each move's image."""
        if sorted(one) != sorted(other):
            return None
        moves = range(len(one))
        pairs = zip(*(sorted(moves, key=each.__getitem__) for each in (one, other)), strict=True)
        guess = [image for _, image in sorted(pairs)]
        if self._shapes(guess)[0] == self._shapes(list(moves))[0]:
            return guess
        ((colour, count),) = Counter(one).most_common(1)
        move, images = one.index(colour), [i for i in moves if other[i] == colour and count > 1]
        fixed = self.marked(one, [move])
        tries = (self.renaming(fixed, self.marked(other, [image])) for image in images)
        return next(filter(None, tries), None)
