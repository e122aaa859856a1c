"""The index of a component: the signs of a perturbed game's equilibria that lie near it.

Each strategy gets a penalty of its own, so small that every sign is that of the limit. The
perturbed game has no ties. Its equilibria near the component use only strategies that are best
replies somewhere in it, so they are searched for, exactly, among those.

In a tree, read moves for strategies. A pure strategy pays the penalties of all its moves, so this
perturbs the strategic form too, and the index is the same as there.
"""

from collections.abc import Sequence
from math import inf

import numpy as np

from nashsweep.answers.sets import Subset
from nashsweep.answers.solution import pair_of
from nashsweep.engines.search.rules import Findings, Node, Rules
from nashsweep.engines.search.unguided import Unguided
from nashsweep.errors import UnsupportedError
from nashsweep.exact.arrays import bits, double_differences, positive, subtract, to_flint_matrix
from nashsweep.exact.constraints import START
from nashsweep.exact.masks import mask_of
from nashsweep.exact.maximin import equalizer
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.polyhedron import Face, PlayerPolyhedron
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.timing import CheckTime, Deadline, Stop
from nashsweep.tuning import TUNING

_PENALTY_BITS = 2**31  # in a tree, of all a player's penalties together

Components = Sequence[Sequence[Subset]]


class Indexer:
    """For the components of a complete answer, each given by its maximal Nash subsets."""

    def __init__(self, game: Bimatrix | SequenceForm, deadline: Deadline | None = None) -> None:
        """A deadline covers all components. Without one, each has some time of its own."""
        self.game, self._deadline = game, deadline if deadline and deadline.end < inf else None
        self._known, self._sizes = dict[int, int | None](), list[int]()
        self._too_large = set[int]()

    def __call__(self, components: Components, place: int) -> int:
        if len(components) == 1:
            return 1
        self._sizes = self._sizes or [sum(sum(s.dimensions) for s in each) for each in components]
        # The indices sum to 1, so the largest component's need not be searched for.
        by_the_rest = place not in self._known and 0 < self._sizes[place] == max(self._sizes)
        for way in (self._by_the_rest, self._searched)[:: 1 if by_the_rest else -1]:
            if (index := way(components, place)) is not None:
                self._known[place] = index
                return index
        within = "the time limit" if self._deadline else f"{TUNING.index_seconds} s"
        cause = ", since it is too large" if place in self._too_large else f" within {within}"
        raise UnsupportedError(f"the index of component {place + 1} is out of reach{cause}")

    def _searched(self, components: Components, place: int) -> int | None:
        if place not in self._known:
            deadline, index = self._deadline or Deadline(TUNING.index_seconds), None
            try:
                deadline()
                index = searched_index(self.game, list(map(pair_of, components[place])), deadline)
            except UnsupportedError:
                self._too_large.add(place)
            except Stop:
                pass
            self._known[place] = index
        return self._known[place]

    def _by_the_rest(self, components: Components, place: int) -> int | None:
        total = 0
        for other in range(len(components)):
            if other != place:
                if (index := self._searched(components, other)) is None:
                    return None
                total += index
        return 1 - total


def searched_index(
    game: Bimatrix | SequenceForm, inner: Sequence[Pair], check_time: CheckTime
) -> int:
    """Of the component whose maximal Nash subsets have these inner points."""
    sides = game.polyhedra if isinstance(game, SequenceForm) else game.polyhedra()
    faces = [[Face(side, pair[player]) for pair in inner] for player, side in enumerate(sides)]
    (x, y), xs, ys = inner[0], faces[0][0], faces[1][0]
    is_single = not (xs.dimension(check_time) or ys.dimension(check_time))
    if is_single and (xs.replies, ys.replies) == (y.support, x.support):
        return _sign(sides, x.support, y.support)
    strategies = [_nearby(faces[player], faces[1 - player], check_time) for player in (0, 1)]
    rules = Rules(*(_penalised(sides[p], strategies[p], strategies[1 - p]) for p in (0, 1)))
    tight = [
        rules.partners[rules.first[player] + place]
        for player in (0, 1)
        for place, strategy in enumerate(strategies[player])
        if all(_always_plays(face, strategy, check_time) for face in faces[player])
    ]
    total, leaves, waiting = 0, list[Node](), [(1.0, Node(mask_of(tight)))]
    search = Unguided(rules, Findings(rules), check_time, leaves.append)
    while waiting:
        waiting += search.visit(*waiting.pop())
    for node in leaves:  # with no ties, each is one equilibrium
        used = [sorted(strategies[p][i] for i in rules.alive(node, p)) for p in (0, 1)]
        limit = [_limit(sides[p], used[p], used[1 - p], check_time) for p in (0, 1)]
        replies_at = [set(side.replies(each)) for side, each in zip(sides, limit, strict=True)]
        if any(
            all(set(limit[p].support) <= set(pair[p].support) <= replies_at[1 - p] for p in (0, 1))
            for pair in inner
        ):
            total += _sign(sides, *used)
    return total


def _nearby(own: Sequence[Face], other: Sequence[Face], check_time: CheckTime) -> list[int]:
    """A player's strategies that equilibria near the component may use, in the penalties' order.

    Those that are played get the least penalties, which leaves the fewest equilibria.
    """
    played = {i for face in own for i in face.point.support}
    replies = {i for face in other for i in face.replies}
    for face in other:
        if face.dimension(check_time):
            (_add_moves if face.polyhedron.sparse else _add_strategies)(replies, face, check_time)
    plans = own[0].polyhedron.own
    usable = set(plans.usable(replies))
    return [
        i
        for _, moves in plans.equations
        for i in sorted(usable.intersection(moves), key=lambda i: (i not in played, i))
    ]


def _add_strategies(replies: set[int], face: Face, check_time: CheckTime) -> None:
    """Those that are best replies somewhere on the face."""
    payoffs = face.polyhedron.payoffs
    for column in range(payoffs.shape[1]):
        if column not in replies:
            lead = subtract(payoffs[:, column], payoffs[:, face.replies[0]])
            replies.update(face.highest(lead.tolist(), check_time).best_replies(payoffs))


def _add_moves(replies: set[int], face: Face, check_time: CheckTime) -> None:
    """Those on a best response somewhere on the face. A few more may come, and do no harm."""
    side, ways = face.polyhedron, {START: set(face.replies)}
    for before, moves in side.other.equations:
        for move in moves if before in ways else ():
            tight = ways[before] | {move}
            if move in replies or side.has_face(face.point.support, sorted(tight), check_time):
                replies.add(move)
                ways[move] = tight


def _always_plays(face: Face, strategy: int, check_time: CheckTime) -> bool:
    if strategy not in face.point.support:
        return False
    against = [-(i == strategy) for i in range(face.polyhedron.own.size)]
    return strategy in face.highest(against, check_time).support


def _penalised(side: PlayerPolyhedron, rows: list[int], columns: list[int]) -> PlayerPolyhedron:
    """By Hadamard's bound, no coefficient of a dictionary has as many bits as `step`."""
    if not side.sparse:
        block, size = side.payoffs[rows][:, columns], min(len(rows), len(columns)) + 2
        step = int(size * (bits(block) + 2 + size.bit_length()) + 2)
        return PlayerPolyhedron(block, penalty_bits=step)
    own, other = side.own.restricted(rows), side.other.restricted(columns)
    payoffs = side.sparse.block(rows, columns)
    step = sum((sum(map(abs, column.values())) + 2).bit_length() for column in payoffs.columns)
    step += own.size + len(other.equations) + 2
    if step * other.size**2 > _PENALTY_BITS:
        raise UnsupportedError("the perturbed game would not fit in memory", code="limit")
    return PlayerPolyhedron(payoffs, own, other, step)


def _limit(
    side: PlayerPolyhedron, rows: list[int], columns: list[int], check_time: CheckTime
) -> Mixture:
    """Where a perturbed equilibrium's strategy goes as the penalties vanish."""
    if side.sparse:
        return Mixture.of_fractions(side.space(rows, columns, check_time).point(rows, {}))
    return equalizer(positive(side.payoffs), rows, columns)


def _sign(sides: Sequence[PlayerPolyhedron], rows: Sequence[int], columns: Sequence[int]) -> int:
    """Of a regular equilibrium, by the payoffs' determinants on the tangents to its two faces."""
    P, Q = sides
    if P.sparse and Q.sparse:
        # Bordering with the plans' equations multiplies both determinants by the same number.
        E, F = P.own.restricted(rows).matrix(), Q.own.restricted(columns).matrix()
        corner, dimension = np.zeros((len(F), len(E)), np.int64), len(rows) - len(E)
        both = (M.dense(rows)[:, list(columns)] for M in (P.sparse, Q.sparse.transposed()))
        blocks = [np.block([[M, E.T], [F, corner]]) for M in both]
    else:
        dimension = len(rows) - 1
        both = (M[list(rows)][:, list(columns)] for M in (P.payoffs, Q.payoffs.T))
        blocks = [double_differences(M)[1:, 1:] for M in both]
    first, second = (to_flint_matrix(M).det() for M in blocks)
    return 1 if (first * second > 0) == (dimension % 2 == 0) else -1
