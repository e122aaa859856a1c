"""Z3, which decides whether polynomial inequalities have a real solution."""

from collections.abc import Iterable
from fractions import Fraction
from importlib.util import find_spec
from math import inf

from flint import fmpz_mpoly

from nashsweep.errors import UnsupportedError
from nashsweep.numerals.text import parse_terms


def require_z3() -> None:
    if find_spec("z3") is None:
        raise UnsupportedError(
            "several symbols need Z3: pip install z3-solver, or the extra `symbols`",
            "one symbol can vary without it, if the others are given values",
            code="not-installed",
        )


def expression(polynomial: fmpz_mpoly) -> str:
    """In SMT-LIB, as are all statements here."""
    terms = (
        f"(* {c if c > 0 else f'(- {-c})'} {' '.join(f'x{i} ' * k for i, k in enumerate(own))} 1)"
        for own, c in polynomial.terms()
    )
    return f"(+ {' '.join(terms)} 0)"


def every(statements: Iterable[str]) -> str:
    return f"(and true {' '.join(statements)})"


def some(statements: Iterable[str]) -> str:
    return f"(or false {' '.join(statements)})"


class Inequalities:
    def __init__(self, count: int) -> None:
        import z3  # late: it is optional, and slow to load

        self._z3, self._context, self._count = z3, z3.Context(), count
        self._declared = "".join(f"(declare-const x{i} Real)" for i in range(count))

    def decide(self, statement: str, work: int, seconds: float = inf) -> bool | None:
        """None if it takes more work, which Z3 counts without a clock."""
        z3 = self._z3
        solver = z3.Tactic("qfnra-nlsat", self._context).solver()
        solver.set(rlimit=work, ctrl_c=False)
        if seconds < inf:
            solver.set(timeout=min(max(int(1000 * seconds), 0) + 5, 2**31))
        solver.from_string(f"{self._declared}(assert {statement})")
        verdict = solver.check()
        self._solver = solver
        return None if verdict == z3.unknown else bool(verdict == z3.sat)

    def solution(self, digits: int) -> tuple[Fraction, ...]:
        """Of the last statement, which held. An irrational coordinate is rounded."""
        symbols = (self._z3.Real(f"x{i}", self._context) for i in range(self._count))
        values = (self._solver.model().eval(each, model_completion=True) for each in symbols)
        exact = (v.approx(digits) if self._z3.is_algebraic_value(v) else v for v in values)
        return tuple(Fraction(*parse_terms(value.as_string())) for value in exact)
