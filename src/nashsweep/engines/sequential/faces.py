"""From first levels to the faces of P and Q, and back."""

from collections.abc import Sequence

from nashsweep.engines.sequential.levels import EMPTY, Levels, Side
from nashsweep.engines.sequential.search import Search
from nashsweep.exact.cone import Ray
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.timing import CheckTime


def plan_of(side: Side, ray: Ray) -> Mixture:
    moves = members((ray.positive & side.sequences) >> 1)
    return Mixture.of_fractions({i: ray.values[i + 1] for i in moves})


def zeros_of(side: Side, face: Face) -> int:
    """The variables that are zero all over it, and so define it."""
    played = EMPTY | mask_of(face.point.support) << 1
    return side.sequences & ~played | mask_of(face.replies) << side.regrets


def nash_subset(search: Search, found: Sequence[Levels], check_time: CheckTime) -> Leaf:
    """A maximal one around this equilibrium: all y that suit x, and all x that suit those."""
    form = search.form
    faces = {0: Face(form.polyhedra[0], plan_of(search.sides[0], found[0].level(0)))}
    for player in (1, 0):
        side, other = search.sides[player], faces[1 - player]
        playable = EMPTY | mask_of(set(other.replies) - form.barred[player]) << 1
        held = side.sequences & ~playable | mask_of(other.point.support) << side.regrets
        faces[player] = Face(form.polyhedra[player], plan_of(side, side.inner(held, check_time)))
    return Leaf((faces[0], faces[1]))
