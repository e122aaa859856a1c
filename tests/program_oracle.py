"""Linear programs in Fractions, by the textbook's tableau and Bland's rule."""

from fractions import Fraction


def most(values, inequalities):
    """The largest values·z over distributions z with g·z ≥ 0 for each g, or None without any.

    Σz ≤ 1 makes z = 0 a start, and a bonus on every weight then forces Σz = 1 where it can be.
    """
    bonus = 1 - min(values)
    lines = [[*(-Fraction(g) for g in line), 0] for line in inequalities]
    lines.append([Fraction(1)] * (len(values) + 1))
    costs = [*(-Fraction(value + bonus) for value in values), Fraction()]
    free, basic = list(range(len(values))), [len(values) + k for k in range(len(lines))]
    while better := [j for j, cost in enumerate(costs[:-1]) if cost < 0]:
        j = min(better, key=free.__getitem__)
        limits = [(line[-1] / line[j], basic[i], i) for i, line in enumerate(lines) if line[j] > 0]
        i = min(limits)[2]
        pivot = [entry / lines[i][j] for entry in lines[i]]
        pivot[j] = 1 / lines[i][j]
        for line in (*lines, costs):
            factor, line[j] = line[j], 0
            line[:] = [entry - factor * p for entry, p in zip(line, pivot, strict=True)]
        lines[i], free[j], basic[i] = pivot, basic[i], free[j]
    return costs[-1] - bonus if costs[-1] else None


def obedience(A, B, coarse=False):
    """For each advice and each other strategy, what obeying earns more, cell by cell."""
    m, n = len(A), len(A[0])
    cells = [(i, j) for i in range(m) for j in range(n)]
    for other in range(m):
        for advice in [range(m)] if coarse else [[i] for i in range(m)]:
            yield [(A[i][j] - A[other][j]) * (i in advice) for i, j in cells]
    for other in range(n):
        for advice in [range(n)] if coarse else [[j] for j in range(n)]:
            yield [(B[i][j] - B[i][other]) * (j in advice) for i, j in cells]


def commitment_value(A, B):
    columns = range(len(A[0]))
    values = (
        most([row[j] for row in A], [[row[j] - row[k] for row in B] for k in columns])
        for j in columns
    )
    return max(value for value in values if value is not None)
