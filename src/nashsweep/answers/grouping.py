"""Maximal Nash subsets and components, from the extreme equilibria.

Join two vertices x and y when (x, y) is an equilibrium. The maximal Nash subsets are the convex
hulls of this bipartite graph's maximal bicliques, and the components are its components.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

# For each component its maximal Nash subsets, each as positions in a list of equilibria.
Grouping = list[list[tuple[int, ...]]]


def nash_subsets(pairs: Sequence[tuple[Hashable, Hashable]]) -> Grouping:
    """For each component its maximal Nash subsets, each as sorted positions in `pairs`."""
    with_x: defaultdict[Hashable, dict[Hashable, int]] = defaultdict(dict)
    with_y: defaultdict[Hashable, list[Hashable]] = defaultdict(list)
    for position, (x, y) in enumerate(pairs):
        with_x[x][y] = position
        with_y[y].append(x)
    components = []
    placed: set[Hashable] = set()
    for start in with_x:
        if start in placed:
            continue
        xs, ys = [start], set[Hashable]()
        placed.add(start)
        for x in xs:
            for y in with_x[x].keys() - ys:
                ys.add(y)
                xs += [other for other in with_y[y] if other not in placed]
                placed.update(with_y[y])
        components.append(sorted(_bicliques([with_x[x] for x in xs])))
    return sorted(components)


def _bicliques(neighbours: Sequence[dict[Hashable, int]]) -> Iterator[tuple[int, ...]]:
    """The y sides of the maximal bicliques are the intersections of the x's neighbourhoods.

    A general clique finder would need an edge between every two x, far too many in a continuum.
    """
    alike = defaultdict(list)
    for around in neighbours:
        alike[frozenset(around)].append(around)
    sides: set[frozenset[Hashable]] = set()
    for ys in alike:
        sides |= {ys, *(ys & side for side in sides)}
    for side in filter(None, sides):
        members = [around for ys, group in alike.items() if side <= ys for around in group]
        yield tuple(sorted(around[y] for around in members for y in side))
