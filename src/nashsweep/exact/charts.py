"""A face as a dictionary: its vertices, or its shape without them."""

from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple, TypeVar

from flint import fmpz, fmpz_mat

from nashsweep.exact.dictionary import Columns, Dictionary
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import LONG_BITS, Integer, Vector
from nashsweep.exact.simplex import lexicographic_row, optimize
from nashsweep.timing import CheckTime

Stored = TypeVar("Stored", bound=Dictionary)
Read = TypeVar("Read", bound=Columns)


class Chart(NamedTuple):
    """A feasible dictionary of a face, with no variable that is zero all over it."""

    dictionary: Dictionary
    rows: Sequence[int]  # variable i is the probability of rows[i], times units[i]
    units: Sequence[Integer]
    spanning: list[Dictionary]  # vertices that leave no variable zero; none if edges do that

    @classmethod
    def of(
        cls,
        start: Dictionary,
        rows: Sequence[int],
        units: Sequence[Integer],
        tight: Sequence[int],
        check_time: CheckTime,
    ) -> "Chart | None":
        """From any dictionary in which the regrets count on from the rows. None if it is empty."""
        if not (face := feasible(start, len(rows), tight, check_time)):
            return None
        flat, spanning = _full_dimensional(face, len(rows), check_time)
        return cls(flat, rows, units, spanning)

    def _mixture(self, values: Iterable[tuple[int, Integer]]) -> Mixture:
        rows, units = self.rows, self.units
        return Mixture.of([(rows[i], value * units[i]) for i, value in values if i < len(rows)])

    def _vertex(self, corner: Dictionary) -> Mixture:
        return self._mixture(zip(corner.basic, corner.constants()[0], strict=True))

    def vertices(self, check_time: CheckTime) -> Iterator[Mixture]:
        seen = set()
        for basis in feasible_bases(_relaxed(self.dictionary), _Read, check_time):
            values = [
                pair for pair in zip(basis.basic, basis.constants()[0], strict=True) if pair[1]
            ]
            if (positive := frozenset(variable for variable, _ in values)) not in seen:
                seen.add(positive)
                yield self._mixture(values)

    def interior(self) -> Mixture:
        if self.spanning:
            return Mixture.between(set(map(self._vertex, self.spanning)))
        # Along all edges at once, by a power of two that is too small for any variable to vanish.
        face, width = self.dictionary, len(self.dictionary.nonbasic)
        values = face.constants()[0]
        rates = (face.matrix * fmpz_mat([[1]] * width + [[0]])).entries()[: len(values)]
        shift = max(
            (
                (-rate).bit_length() - value.bit_length() + 1
                for value, rate in zip(values, rates, strict=True)
                if rate < 0
            ),
            default=0,
        )
        stay, step = fmpz(1) << max(shift, 0), fmpz(1) << max(-shift, 0)
        moved = [value * stay + rate * step for value, rate in zip(values, rates, strict=True)]
        entered = [(variable, face.determinant * step) for variable in face.nonbasic]
        return self._mixture([*zip(face.basic, moved, strict=True), *entered])

    def highest(self, values: Sequence[Integer], check_time: CheckTime) -> Mixture:
        face = self.dictionary.copy()
        _aim(face, {i: values[row] * self.units[i] for i, row in enumerate(self.rows)})
        optimize(face, (), check_time)
        return self._vertex(face)


def feasible(
    start: Dictionary, m: int, tight: Sequence[int], check_time: CheckTime
) -> Dictionary | None:
    """At a vertex at which the tight regrets, which count on from m, are zero, if there is one."""
    face = _fix_at_zero(start, {m + j for j in tight}, check_time)
    return face if face and optimize(face, (), check_time) else None


def _fix_at_zero(
    dictionary: Dictionary, variables: Collection[int], check_time: CheckTime
) -> Dictionary | None:
    """Remove variables that must be zero; None if they cannot all be."""
    free = [column for column, v in enumerate(dictionary.nonbasic) if v not in variables]
    kept = []
    for row, variable in enumerate(dictionary.basic):
        if variable not in variables:
            kept.append(row)
        elif (column := next((j for j in free if dictionary.matrix[row, j]), None)) is not None:
            check_time()
            dictionary.pivot(row, column)
            free.remove(column)
            kept.append(row)
        elif dictionary.matrix[row, len(dictionary.nonbasic)]:
            return None
    return dictionary.restricted(kept, free)


def _full_dimensional(
    face: Dictionary, m: int, check_time: CheckTime
) -> tuple[Dictionary, list[Dictionary]]:
    """The same face without the variables that are zero all over it, or that never bind.

    A face that is flat in many ways has few vertices but very many bases. If its vertex
    has ties, this also gives the vertices that it passed.
    """
    needed = [r for r, v in enumerate(face.basic) if v < m or any(a < 0 for a in face.row(r))]
    face = face.restricted(needed, range(len(face.nonbasic)))
    if all(face.constants()[0]):
        return face, []
    suspects, passed = {*face.basic, *face.nonbasic}, list[Dictionary]()
    while True:
        positive = {v for v, value in zip(face.basic, face.constants()[0], strict=True) if value}
        if not suspects & positive:
            flat = _fix_at_zero(face, suspects, check_time)
            assert flat is not None  # the current vertex has them all at zero
            return flat, passed
        suspects -= positive
        passed.append(face.copy())
        _aim(face, dict.fromkeys(suspects, 1))
        optimize(face, (), check_time)


def _aim(dictionary: Dictionary, worth: Mapping[int, Integer]) -> None:
    """Make this sum of variables the objective."""
    chosen = [worth.get(variable, 0) for variable in dictionary.basic]
    objective = (fmpz_mat([[*chosen, 0]]) * dictionary.matrix).entries()
    for column, variable in enumerate(dictionary.nonbasic):
        objective[column] += dictionary.determinant * worth.get(variable, 0)
    dictionary.matrix = fmpz_mat(dictionary.matrix)  # copies of the dictionary share the old one
    for column, entry in enumerate(objective):
        dictionary.matrix[len(chosen), column] = entry


class _Read:
    """A dictionary's columns as Python's integers, for a ratio test on each."""

    def __init__(self, dictionary: Dictionary) -> None:
        self.basic, self.nonbasic, matrix = dictionary.basic, dictionary.nonbasic, dictionary.matrix
        width = matrix.ncols()
        entries: Vector = list(matrix.entries()[:-width])
        if dictionary.determinant.bit_length() < LONG_BITS:
            entries = list(map(int, entries))
        self._columns = [entries[column::width] for column in range(width)]

    def constants(self) -> list[Vector]:
        return self._columns[len(self.nonbasic) :]

    def column(self, column: int) -> Vector:
        return self._columns[column]


def _relaxed(face: Dictionary) -> Dictionary:
    """With a second constant, which relaxes the bounds a little and settles nearly all ties."""
    *lines, objective = face.matrix.tolist()
    uneven = Random(0).sample(range(2**20, 2**21), len(lines))
    lines = [[*line, face.determinant * each] for line, each in zip(lines, uneven, strict=True)]
    return Dictionary(
        fmpz_mat([*lines, [*objective, 0]]), face.basic, face.nonbasic, face.determinant
    )


def feasible_bases(
    start: Stored, read: Callable[[Stored], Read], check_time: CheckTime, held: Container[int] = ()
) -> Iterator[Read]:
    """Every lexicographically feasible basis. They are connected, and cover every vertex."""
    order = start.basic[:]
    seen = {sum(1 << variable for variable in start.nonbasic)}
    waiting: list[tuple[Stored, int, int]] = []
    current = start
    while True:
        check_time()
        yield (columns := read(current))
        key = sum(1 << variable for variable in current.nonbasic)
        for column, entering in enumerate(current.nonbasic):
            if entering in held or (row := lexicographic_row(columns, column, order)) is None:
                continue
            neighbour = key ^ (1 << entering) ^ (1 << current.basic[row])
            if neighbour not in seen:
                seen.add(neighbour)
                waiting.append((current, row, column))
        if not waiting:
            return
        parent, row, column = waiting.pop()
        current = parent.copy()
        current.pivot(row, column)
