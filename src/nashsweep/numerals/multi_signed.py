"""Formulas in several symbols that can be compared, as those of `signed.py` in one."""

from typing import Any, Protocol

from flint import fmpz_mpoly

from nashsweep.numerals.formula import Formula, Value
from nashsweep.numerals.multi_formula import MultiFormula, polynomials_of, ratio
from nashsweep.numerals.signed import Signed


class Judge(Protocol):
    def sign(self, polynomial: fmpz_mpoly) -> int:
        """At one point."""

    def rely_on(self, polynomial: fmpz_mpoly) -> None:
        """The result holds only where it has that sign."""


class MultiSigned(MultiFormula, Signed):
    __slots__ = ()

    def __init__(self, top: Any, bottom: Any, judge: Any) -> None:
        Signed.__init__(self, top, bottom, "", judge)

    def _like(self, top: Any, bottom: Any) -> Value:
        return ratio(top, bottom, self._made)

    def _made(self, top: Any, bottom: Any) -> Value:
        return MultiSigned(top, bottom, self._sample)

    def __neg__(self) -> "MultiSigned":
        return MultiSigned(-self._top, self._bottom, self._sample)

    def __eq__(self, other: object) -> Any:
        return Signed.__eq__(self, other)

    def __hash__(self) -> int:
        """Those with the same hash are compared, which would add a needless condition."""
        return hash((str(self._top), str(self._bottom)))


def compared_by(judge: Judge, names: tuple[str, ...], value: Value) -> Any:
    return (
        MultiSigned(*polynomials_of(value, names), judge) if isinstance(value, Formula) else value
    )
