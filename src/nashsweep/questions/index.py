"""The index of a component: the signs of a perturbed game's equilibria that lie near it.

Each strategy gets a penalty of its own, so small that every sign is that of the limit. The
perturbed game has no ties. Its equilibria near the component use only strategies that are best
replies somewhere in it, so they are searched for, exactly, among those.
"""

from collections.abc import Iterator, Sequence
from math import inf

from nashsweep.engines.paths.corner import equalizer
from nashsweep.engines.search.program import Program
from nashsweep.engines.search.rules import Node, Rules
from nashsweep.errors import UnsupportedError
from nashsweep.exact.arrays import (
    IntArray,
    bits,
    double_differences,
    positive,
    subtract,
    to_flint_matrix,
)
from nashsweep.exact.faces import Face
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.mixture import Pair
from nashsweep.model.game import Game
from nashsweep.model.subsets import NashSubset
from nashsweep.timing import CheckTime, expiring
from nashsweep.tuning import TUNING


class Indexer:
    """For the components of a complete answer, each given by inner points of its subsets."""

    def __init__(self, game: Game, deadline: float = inf) -> None:
        self._deadline = deadline
        self._game, self._known = game, dict[int, int | None]()

    def __call__(self, components: Sequence[Sequence[NashSubset]], place: int) -> int:
        sizes = (
            [sum(sum(subset.dimensions) for subset in subsets) for subsets in components]
            if place not in self._known
            else []
        )
        # The indices sum to 1, so the largest component's need not be searched for.
        by_the_rest = len(components) == 1 or (sizes and 0 < sizes[place] == max(sizes))
        for way in (self._by_the_rest, self._searched)[:: 1 if by_the_rest else -1]:
            if (index := way(components, place)) is not None:
                self._known[place] = index
                return index
        within = f"{TUNING.index_seconds} s" if self._deadline == inf else "the time limit"
        raise UnsupportedError(
            f"the index of component {place + 1} is out of reach within {within}"
        )

    def _searched(self, components: Sequence[Sequence[NashSubset]], place: int) -> int | None:
        if place not in self._known:
            left = self._deadline - TUNING.clock()
            check_time = expiring(TUNING.index_seconds if left == inf else left)
            try:
                check_time()
                self._known[place] = searched_index(
                    self._game, [s._pair for s in components[place]], check_time
                )
            except TimeoutError:
                self._known[place] = None
        return self._known[place]

    def _by_the_rest(self, components: Sequence[Sequence[NashSubset]], place: int) -> int | None:
        total = 0
        for other in range(len(components)):
            if other != place:
                if (index := self._searched(components, other)) is None:
                    return None
                total += index
        return 1 - total


def searched_index(game: Game, inner: Sequence[Pair], check_time: CheckTime) -> int:
    sides = game._B.numerators, game._A.numerators.T
    faces = [
        [Face.around(M, pair[side], check_time) for pair in inner] for side, M in enumerate(sides)
    ]
    (x, y), xs, ys = inner[0], faces[0][0], faces[1][0]
    if not (xs.dimension or ys.dimension) and (xs.replies, ys.replies) == (y.support, x.support):
        return _sign(sides, x.support, y.support)
    # Those that are played get the least penalties, which leaves the fewest equilibria.
    strategies = []
    for side in (0, 1):
        played = {i for pair in inner for i in pair[side].support}
        replies = {
            i
            for face in faces[1 - side]
            for i in _replies_somewhere(face, sides[1 - side], check_time)
        }
        strategies.append([*sorted(played), *sorted(replies - played)])
    rules = Rules(*(M[strategies[side]][:, strategies[1 - side]] for side, M in enumerate(sides)))
    tight = [
        rules.partners[rules.first[side] + place]
        for side in (0, 1)
        for place, strategy in enumerate(strategies[side])
        if all(_always_plays(face, strategy, len(sides[side]), check_time) for face in faces[side])
    ]
    total = 0
    for node in _perturbed_equilibria(rules, Node(mask_of(tight)), check_time):
        rows, columns = ([strategies[side][i] for i in rules.alive(node, side)] for side in (0, 1))
        limit = (
            equalizer(positive(sides[0]), rows, columns),
            equalizer(positive(sides[1]), columns, rows),
        )
        replies_at = [set(each.best_replies(M)) for each, M in zip(limit, sides, strict=True)]
        if any(
            all(set(limit[s].support) <= set(pair[s].support) <= replies_at[1 - s] for s in (0, 1))
            for pair in inner
        ):
            total += _sign(sides, rows, columns)
    return total


def _sign(sides: Sequence[IntArray], rows: Sequence[int], columns: Sequence[int]) -> int:
    first, second = (
        to_flint_matrix(double_differences(M[list(rows)][:, list(columns)])[1:, 1:]).det()
        for M in (sides[0], sides[1].T)
    )
    return 1 if (first * second > 0) == (len(rows) % 2 == 1) else -1


def _replies_somewhere(face: Face, payoffs: IntArray, check_time: CheckTime) -> set[int]:
    found = set(face.replies)
    for column in range(payoffs.shape[1]) if face.dimension else ():
        if column not in found:
            lead = subtract(payoffs[:, column], payoffs[:, face.replies[0]])
            found.update(face.highest(lead.tolist(), check_time).best_replies(payoffs))
    return found


def _always_plays(face: Face, strategy: int, count: int, check_time: CheckTime) -> bool:
    if strategy not in face.point.support:
        return False
    return strategy in face.highest([-(i == strategy) for i in range(count)], check_time).support


def _perturbed_equilibria(rules: Rules, start: Node, check_time: CheckTime) -> Iterator[Node]:
    """With no ties, just one of each variable and its partner is zero."""
    programs = [Program(M, range(len(M)), check_time, _penalty_bits(M)) for M in rules.sides]
    waiting = [(programs, members(start.zero), Node())]
    while waiting:
        programs, pending, node = waiting.pop()
        while pending:
            side, own = divmod(variable := pending.pop(), rules.labels)
            if node.zero >> variable & 1:
                continue
            if programs[side].push(own, up=False) is not None:
                break
            programs[side].hold(own)
            node = Node(node.zero | 1 << variable)
            pending = pending or list(_forced(rules, programs, node))
        else:
            undecided = [v for v in rules.variables(0) if rules.is_open(node, v)]
            if not undecided:
                yield node
            for variable in undecided[:1]:
                copies = [program.copy() for program in programs]
                waiting += (programs, [variable], node), (copies, [rules.partners[variable]], node)


def _forced(rules: Rules, programs: Sequence[Program], node: Node) -> Iterator[int]:
    """The partners of the variables that cannot be zero."""
    for side, program in enumerate(programs):
        for own, variable in enumerate(rules.variables(side)):
            if (
                own not in program.seen_zero
                and rules.is_open(node, variable)
                and program.push(own, up=False) is not None
            ):
                yield rules.partners[variable]


def _penalty_bits(payoffs: IntArray) -> int:
    """By Hadamard's bound, no coefficient of a dictionary is as long as this."""
    size = min(payoffs.shape) + 2
    return int(size * (bits(payoffs) + 2 + size.bit_length()) + 2)
