"""The equilibria of leaves. An extreme one lies in just one leaf, as a pair of vertices."""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial

from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.timing import CheckTime

_PATIENCE = 30  # vertices in a row that belong to other leaves


def extreme_pairs(leaves: Iterable[Leaf], check_time: CheckTime) -> Iterator[Pair]:
    """A huge face may have no vertex of its own, so it must not keep the other leaves waiting."""
    waiting = deque(_tries(leaf, check_time) for leaf in leaves)
    while waiting:
        tries, misses = waiting.popleft(), 0
        for pair in tries:
            misses = 0 if pair else misses + 1
            if pair:
                yield pair
            elif misses == _PATIENCE:
                waiting.append(tries)
                break


def _tries(leaf: Leaf, check_time: CheckTime) -> Iterator[Pair | None]:
    """None for each vertex at which something is zero that must not be."""
    xs, *others = map(partial(_own_vertices, check_time=check_time), leaf.faces, leaf.nonzero)
    ys: list[Mixture] = []
    for x in xs:
        if not x or not others:
            yield (x, x) if x else None
        elif ys:
            yield from ((x, y) for y in ys)
        else:
            for y in others[0]:
                ys += [y] if y else []
                yield (x, y) if y else None
            if not ys:
                return


def _own_vertices(
    face: Face, nonzero: frozenset[int], check_time: CheckTime
) -> Iterator[Mixture | None]:
    side = face.polyhedron
    played = {i for i in nonzero if i < side.own.size}
    worse = {j - side.own.size for j in nonzero - played}
    for vertex in face.vertices(check_time):
        is_own = played.issubset(vertex.support)
        yield vertex if is_own and (not worse or worse.isdisjoint(side.replies(vertex))) else None
