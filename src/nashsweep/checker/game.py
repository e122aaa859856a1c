"""A matrix game in integers, and the vertices of its faces by the double description method."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property, lru_cache
from itertools import product
from typing import Any

from flint import fmpq, fmpz, fmpz_mat, nmod_mat

from .form import Form, Mix, Vector, Weights, mix_of, primitive
from .reading import afford, require, strategies

Ray = tuple[Vector, int]  # with a bit for each wall that it lies on

_BYTES = 12  # for a short gain
_DIGITS = b"01" * 128


def times(matrix: fmpz_mat, places: Iterable[int], weights: Vector) -> list[fmpz]:
    afford(matrix.nrows(), max(max(weights), -min(weights)).bit_length())
    column = fmpz_mat(matrix.ncols(), 1)
    for place, weight in zip(places, weights, strict=True):
        column[place, 0] = weight
    return (matrix * column).entries()


def _between(one: Vector, other: Vector, first: int, second: int) -> Vector:
    """Where a linear form with these two values is zero."""
    return primitive([first * b - second * a for a, b in zip(one, other, strict=True)])


def cut(rays: list[Ray], values: Vector, wall: int, dimension: int) -> tuple[list[Ray], list[Ray]]:
    """The parts of a cone in which a form with these values is at least zero, and at most zero."""
    above, below = ([i for i, v in enumerate(values) if sign * v > 0] for sign in (1, -1))
    shared = [(ray, walls | wall) for (ray, walls), v in zip(rays, values, strict=True) if v == 0]
    for i, j in product(above, below):
        both = rays[i][1] & rays[j][1]  # they are neighbours if no third lies on all these walls
        if both.bit_count() >= dimension - 2 and sum([w & both == both for _, w in rays]) == 2:
            shared.append((_between(rays[i][0], rays[j][0], values[i], values[j]), both | wall))
            afford(len(rays) + len(shared), sum([256 + v.bit_length() for v in shared[-1][0]]))
    return [rays[i] for i in above] + shared, [rays[j] for j in below] + shared


def _side_by_side(values: Vector) -> int:
    return sum(int(value) << 8 * _BYTES * i for i, value in enumerate(values))


class Game(Form):
    """`own[p][i][j] / denominators[p]` is what player p earns with i against the other's j."""

    def __init__(self, own: Sequence[Sequence[Vector]], denominators: Vector) -> None:
        super().__init__([len(M) for M in own])
        self.own, self.denominators = own, denominators
        self.matrices = [fmpz_mat(list(M)) for M in own]
        self.transposes = [M.transpose() for M in self.matrices]
        self._packed = lru_cache(2**12)(lambda p, j: _side_by_side(own[p][j]))
        self._ones = [int.from_bytes((1).to_bytes(_BYTES) * size) for size in self.sizes]
        self.solutions = cache(self._solutions)
        self._met: dict[tuple[int, Vector], Mix] = {}  # one for each support

    def balances(self, player: int, weights: Weights, unit: Any) -> bool:
        return bool(sum(weights.values()) == unit)

    def check_description(self, record: Any, pair: tuple[Mix, Mix]) -> None:
        stated = tuple(map(strategies, [record] * 2, ("rows", "columns"), self.sizes))
        require(stated == (pair[0].support, pair[1].support), "has a point with other supports")

    def deviation(self, player: int, weights: Weights) -> Callable[[int], int | None]:
        losing, gaining = self._signs(player, weights)
        return lambda alive: None if losing & alive else alive & ~gaining

    def _signs(self, p: int, weights: Weights) -> list[int]:
        """The opponent's strategies against which these weights lose, and gain."""
        if sum(map(abs, weights.values())) * self._largest >= 1 << 8 * _BYTES - 8:
            gains = list(enumerate(times(self.transposes[p], weights, list(weights.values()))))
            return [self.bits(1 - p, [i for i, g in gains if s * g > 0]) for s in (-1, 1)]
        # All gains side by side in one integer. A top byte is 1 just where sign × gain > 0.
        total, ones = sum([w * self._packed(p, j) for j, w in weights.items()]), self._ones[1 - p]
        zero, size = (ones << 8 * _BYTES - 8) - ones, _BYTES * self.sizes[1 - p]
        tops = (zero - total).to_bytes(size)[::_BYTES], (zero + total).to_bytes(size)[::_BYTES]
        return [int(top.translate(_DIGITS), 2) << (1 - p) * self.sizes[0] for top in tops]

    @cached_property
    def _largest(self) -> Any:
        return max(max(max(row), -min(row), 1) for table in self.own for row in table)

    def _replies(self, mix: Mix) -> tuple[tuple[int, ...], fmpq]:
        earned, self._met[mix[:2]] = times(self.matrices[1 - mix.player], *mix[1:]), mix
        best, unit = max(earned), sum(mix.weights) * self.denominators[1 - mix.player]
        return tuple(j for j, value in enumerate(earned) if value == best), fmpq(best, unit)

    def _solutions(self, player: int, played: Vector, tight: Vector) -> Sequence[Vector]:
        """A basis of the weights on `played` against which all of `tight` earn the same."""
        table, met = self.own[1 - player], self._met.get((player, played))
        first = [(i, table[tight[0]][i]) for i in played]
        equations = [[row[i] - a for i, a in first] for row in map(table.__getitem__, tight)]
        solves = met and set(tight).issubset(self.replies(met)[0])
        if met and solves and nmod_mat(equations, 2**31 - 1).rank() == len(played) - 1:
            return [met.weights]  # a rank modulo a prime is quick to find, and never too high
        basis, count = fmpz_mat(equations).nullspace()
        return basis.transpose().tolist()[:count]

    def vertices(self, player: int, played: Vector, tight: Vector) -> list[Mix]:
        """Of the strategies on `played` against which all of `tight` are best replies."""
        lines = list(self.solutions(player, played, tight))
        if len(lines) == 1:
            point, least = mix_of(player, played, list(map(abs, lines[0]))), min(lines[0])
            return [point] * (not least < 0 < max(lines[0]) and tight[0] in self.replies(point)[0])
        for index, line in enumerate(lines):  # with the regrets, each wall is a coordinate
            earned = times(self.matrices[1 - player], played, line)
            lines[index] = [*line, *(earned[tight[0]] - value for value in earned)]
        rays, dimension = list[Ray](), len(lines)
        for k in range(len(lines[0]) if lines else 0):
            if pivot := next((line for line in lines if line[k]), None):
                lines.remove(pivot)
                pivot = pivot if pivot[k] > 0 else [-value for value in pivot]
                lines = [_between(pivot, line, pivot[k], line[k]) for line in lines]
                rays = [(_between(pivot, ray, pivot[k], ray[k]), w | 1 << k) for ray, w in rays]
                rays.append((pivot, (1 << k) - 1))
            else:
                rays = cut(rays, [ray[k] for ray, _ in rays], 1 << k, dimension - len(lines))[0]
        return [mix_of(player, played, ray[: len(played)]) for ray, _ in rays]
