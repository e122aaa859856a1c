"""The index of a component: the signs of a perturbed game's equilibria that lie near it.

Each strategy gets a penalty of its own, so small that every sign is that of the limit. The
perturbed game has no ties. Its equilibria near the component use only strategies that are best
replies somewhere in it, so they are searched for, exactly, among those.
"""

from collections.abc import Sequence
from math import inf

from nashsweep.engines.search.rules import Findings, Node, Rules
from nashsweep.engines.search.unguided import Unguided
from nashsweep.errors import UnsupportedError
from nashsweep.exact.arrays import (
    IntArray,
    bits,
    double_differences,
    positive,
    subtract,
    to_flint_matrix,
)
from nashsweep.exact.masks import mask_of
from nashsweep.exact.maximin import equalizer
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Face, PlayerPolyhedron
from nashsweep.model.bimatrix import Bimatrix
from nashsweep.model.solution import pair_of
from nashsweep.model.subsets import NashSubset
from nashsweep.timing import CheckTime, expiring
from nashsweep.tuning import TUNING


class Indexer:
    """For the components of a complete answer, each given by inner points of its subsets."""

    def __init__(self, game: Bimatrix, deadline: float = inf) -> None:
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
                    self._game, [pair_of(s) for s in components[place]], check_time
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


def searched_index(game: Bimatrix, inner: Sequence[Pair], check_time: CheckTime) -> int:
    sides = game.B.numerators, game.A.numerators.T
    faces = [
        [Face(PlayerPolyhedron(M), pair[side]) for pair in inner] for side, M in enumerate(sides)
    ]
    (x, y), xs, ys = inner[0], faces[0][0], faces[1][0]
    if not (xs.dimension(check_time) or ys.dimension(check_time)) and (xs.replies, ys.replies) == (
        y.support,
        x.support,
    ):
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
    blocks = (M[strategies[side]][:, strategies[1 - side]] for side, M in enumerate(sides))
    rules = Rules(*(PlayerPolyhedron(M, penalty_bits=_penalty_bits(M)) for M in blocks))
    tight = [
        rules.partners[rules.first[side] + place]
        for side in (0, 1)
        for place, strategy in enumerate(strategies[side])
        if all(_always_plays(face, strategy, len(sides[side]), check_time) for face in faces[side])
    ]
    total, leaves, waiting = 0, list[Node](), [(1.0, Node(mask_of(tight)))]
    search = Unguided(rules, Findings(), check_time, leaves.append)
    while waiting:
        waiting += search.visit(*waiting.pop())
    for node in leaves:  # with no ties, each is one equilibrium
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
    for column in range(payoffs.shape[1]) if face.dimension(check_time) else ():
        if column not in found:
            lead = subtract(payoffs[:, column], payoffs[:, face.replies[0]])
            found.update(face.highest(lead.tolist(), check_time).best_replies(payoffs))
    return found


def _always_plays(face: Face, strategy: int, count: int, check_time: CheckTime) -> bool:
    if strategy not in face.point.support:
        return False
    return strategy in face.highest([-(i == strategy) for i in range(count)], check_time).support


def _penalty_bits(payoffs: IntArray) -> int:
    """By Hadamard's bound, no coefficient of a dictionary is as long as this."""
    size = min(payoffs.shape) + 2
    return int(size * (bits(payoffs) + 2 + size.bit_length()) + 2)
