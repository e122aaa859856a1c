"""From a regime's extreme equilibria to its outcomes: each once, and none that is only a mix."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from operator import mul

from nashsweep.answers.play import grouped
from nashsweep.answers.regimes import Regime, VaryingEquilibrium, span_of
from nashsweep.numerals.formula import Value, quotient_of
from nashsweep.numerals.roots import Root, sign_at, simplified
from nashsweep.numerals.spans import Span
from nashsweep.timing import no_limit

_MOST_COMPARED = 60  # among more, an outcome is shown even if it may be a mix

# For each information set that counts, the moves that are made there, with their probabilities.
Path = frozenset[tuple[Hashable, frozenset[tuple[Hashable, Value]]]]
_Weights = frozenset[tuple[int, Value]]  # those of a plan that are not zero


def plans_of(found: VaryingEquilibrium) -> Path:
    """As if each player had one information set."""
    return frozenset((player, _made(enumerate(own))) for player, own in enumerate(found))


def path_of(found: VaryingEquilibrium) -> Path:
    """It is equal just for equal outcomes."""
    if not found.behaviour:
        return plans_of(found)
    reached = (at for at in found.behaviour if at.reached and at.moves)
    return frozenset((at[:2], _made((at.moves or {}).items())) for at in reached)


def _made(shares: Iterable[tuple[Hashable, Value]]) -> frozenset[tuple[Hashable, Value]]:
    return frozenset(each for each in shares if each[1])


def corners_of(regime: Regime) -> Regime:
    """Of a tree's Nash equilibria. Its continua are those that add something to the others."""
    found, span = regime.equilibria, span_of(regime)
    exact = partial(simplified, value=span.sample()) if span.is_point else None
    firsts = dict[Path, int]()
    outcomes = [firsts.setdefault(changed(path_of(e), exact), k) for k, e in enumerate(found)]
    plans = [list(_on_path(each)) for each in found]
    numbers = dict[Hashable, int]()
    vertices = [[numbers.setdefault(own, len(numbers)) for own in each] for each in found]
    mixes_among = cache(partial(_mixes_among, span=span))

    def mixes(subset: Sequence[int]) -> Iterator[int]:
        # Against one plan of the opponent, the outcome is linear in the weights on the path.
        for player in (0, 1):
            for line in grouped(subset, lambda k: vertices[k][1 - player]):  # noqa: B023
                # If the same is left out of each plan, they are still all extreme.
                if len({plans[k][player][1] for k in line}) > 1:
                    inner = mixes_among(frozenset(plans[k][player][0] for k in line))
                    yield from (outcomes[k] for k in line if plans[k][player][0] in inner)

    alone = set(range(len(found))).difference(*regime.continua)
    kept: list[tuple[set[int], set[int]]] = []  # all outcomes of a subset, and its corners
    subsets = [*regime.continua, *((k,) for k in alone)]
    for subset in sorted(subsets, key=lambda each: -len({outcomes[k] for k in each})):
        own = {outcomes[k] for k in subset}
        corners = own.difference(mixes(subset) if len(own) > 2 else ())
        if not any(corners <= others for others, _ in kept):
            kept = [each for each in kept if not each[1] <= own] + [(own, corners)]
    places = {k: n for n, k in enumerate(sorted({k for _, corners in kept for k in corners}))}
    continua = sorted(tuple(sorted(map(places.__getitem__, c))) for _, c in kept if len(c) > 1)
    return regime._replace(equilibria=tuple(found[k] for k in places), continua=tuple(continua))


def changed(path: Path, change: Callable[[Value], Value] | None) -> Path:
    if not change:
        return path
    return frozenset((at, _made((move, change(p)) for move, p in moves)) for at, moves in path)


def _on_path(found: VaryingEquilibrium) -> Iterator[tuple[_Weights, _Weights]]:
    """For each player, the weights of the moves at sets that are reached, and those at others."""
    for player, plan in enumerate(found):
        own = (at for at in found.behaviour if at.player == player and at.moves)
        reached = [at.reached for at in own for share in (at.moves or {}).values() if share]
        made = [(i, weight) for i, weight in enumerate(plan) if weight]
        on_path = frozenset(each for each, counts in zip(made, reached, strict=False) if counts)
        yield on_path, frozenset(made) - on_path


def _mixes_among(points: frozenset[_Weights], span: Span) -> set[_Weights]:
    """Those that are a mix of the others, all over the span."""
    weights, inner = {point: dict(point) for point in points}, set[_Weights]()
    for point, own in weights.items():
        others = [w for w in weights.values() if w is not own and w.keys() <= own.keys()]
        rows = [[*(w.get(i, Fraction()) for w in others), own[i]] for i in own]
        rows.append([Fraction(1)] * (len(others) + 1))
        if 1 < len(others) <= _MOST_COMPARED and _is_solved(rows, span):
            inner.add(point)
    return inner


def _is_solved(rows: Sequence[Sequence[Value]], span: Span) -> bool:
    """Whether it finds, for every value, weights ≥ 0 on the columns that give the last column."""
    waiting = [span]
    while waiting:
        whole = part = waiting.pop()
        if (weights := _solution(rows, at := whole.sample(), whole.is_point)) is None:
            return False
        for top, bottom in map(quotient_of, weights if not whole.is_point else ()):
            assert isinstance(at, Fraction)
            part = part.where_sign_stays(top, at, no_limit, or_zero=True)
            part = part.where_sign_stays(bottom, at, no_limit)
        waiting += whole.without(part)
    return True


def _solution(
    rows: Sequence[Sequence[Value]], at: Fraction | Root, is_alone: bool
) -> list[Value] | None:
    """By the simplex method with Bland's rule, in formulas whose signs are those at one value."""

    def sign(value: Value) -> int:
        if isinstance(value, Fraction):
            return (value > 0) - (value < 0)
        return sign_at(mul(*quotient_of(value)), at)

    table, width = [list(row) for row in rows], len(rows[0]) - 1
    basic = list(range(width, width + len(rows)))  # at first a slack for each row
    table.append([sum(column, Fraction()) for column in zip(*rows, strict=True)])  # the slacks' sum
    while (column := next((j for j in range(width) if sign(table[-1][j]) > 0), None)) is not None:
        ratios = {
            i: table[i][-1] / table[i][column]
            for i in sorted(range(len(rows)), key=basic.__getitem__)
            if sign(table[i][column]) > 0
        }
        row = next(i for i in ratios if all(sign(ratios[i] - r) <= 0 for r in ratios.values()))
        line, basic[row] = [entry / table[row][column] for entry in table[row]], column
        for i, other in enumerate(table):
            if factor := other[column]:
                table[i] = [a - factor * b if b else a for a, b in zip(other, line, strict=True)]
        table[row] = line
    slacks = (row[-1] for row, variable in zip(table, basic, strict=False) if variable >= width)
    if any(map(sign, slacks) if is_alone else slacks):
        return None
    return [row[-1] for row, variable in zip(table, basic, strict=False) if variable < width]
