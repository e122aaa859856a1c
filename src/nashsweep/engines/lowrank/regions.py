"""Convex polytopes of λ, cut by hyperplanes exactly."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from nashsweep.engines.lowrank.boxes import LEVELS, Box, Point
from nashsweep.exact.numbers import Vector, primitive
from nashsweep.exact.products import dot
from nashsweep.exact.signs import Forms


class Region(NamedTuple):
    """Full-dimensional. A vertex is a positive multiple of (1, λ)."""

    vertices: Sequence[Vector]
    walls: Sequence[int]  # for each vertex, a bit for each wall that it lies on

    @classmethod
    def of(cls, box: Box) -> "Region":
        corners, k = box.corners(), len(box.low)
        walls = [place | (~place % 2**k) << k for place in range(len(corners))]
        return cls([primitive([1 << LEVELS, *corner]) for corner in corners], walls)

    def inner_point(self) -> Point:
        longest = max(vertex[0].bit_length() for vertex in self.vertices)
        alike = (
            [v << (longest - vertex[0].bit_length()) for v in vertex] for vertex in self.vertices
        )
        total, *sums = map(sum, zip(*alike, strict=True))
        return tuple(fmpq(value, total) for value in sums)

    def deepest_cut(self, forms: Forms) -> Vector | None:
        """At each vertex, the linear form that is negative at most vertices, if any."""
        negatives = (forms.signs(self.vertices) < 0).sum(axis=1)
        form = forms.exact[negatives.argmax()]
        return [dot(form, vertex) for vertex in self.vertices] if negatives.any() else None

    def cut(self, values: Vector) -> tuple["Region", "Region"]:
        """Where a form with these values, of both signs, is at least zero, and at most zero."""
        walls, k = self.walls, len(self.vertices[0]) - 1
        new_wall = 1 << max(walls).bit_length()
        above = [i for i, value in enumerate(values) if value > 0]
        below = [i for i, value in enumerate(values) if value < 0]
        shared = [(self.vertices[i], walls[i] | new_wall) for i, v in enumerate(values) if v == 0]
        for i in above:
            for j in below:
                # Two vertices span an edge when no third lies on all the walls that they share.
                common = walls[i] & walls[j]
                if common.bit_count() >= k - 1 and sum([w & common == common for w in walls]) == 2:
                    ends = zip(self.vertices[i], self.vertices[j], strict=True)
                    crossing = primitive([values[i] * b - values[j] * a for a, b in ends])
                    shared.append((crossing, common | new_wall))
        first, second = (
            Region(*zip(*[(self.vertices[i], walls[i]) for i in side], *shared, strict=True))
            for side in (above, below)
        )
        return first, second
