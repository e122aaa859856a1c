"""What a list of equilibria and a list of Nash subsets have in common."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar, overload

from nashsweep.answers.shown import Shown
from nashsweep.errors import UnsupportedError
from nashsweep.games.game import Names
from nashsweep.games.perturbation import Perturbation

Item = TypeVar("Item")


class Facts(NamedTuple):
    names: Names
    method: str
    complete: bool
    notes: tuple[str, ...]
    perturbation: Perturbation | None
    filter: str | None = None
    indexer: Callable[[Any, int], int] | None = None  # from the components' subsets, and a position


class Answer(Shown, Sequence[Item]):
    def __init__(self, items: Iterable[Item], facts: Facts) -> None:
        self._items, self._facts, self._names = tuple(items), facts, facts.names

    @property
    def method(self) -> str:
        """The method that ran."""
        return self._facts.method

    @property
    def complete(self) -> bool:
        """Whether it is proved that nothing is missing."""
        return self._facts.complete

    @property
    def notes(self) -> tuple[str, ...]:
        """Remarks for people on how the game was solved."""
        return self._facts.notes

    @property
    def perturbation(self) -> Perturbation | None:
        """None if the game was solved exactly as given."""
        return self._facts.perturbation

    @abstractmethod
    def _count_text(self) -> str: ...

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Item, ...]: ...
    def __getitem__(self, index: int | slice) -> Item | tuple[Item, ...]:
        return self._items[index]

    def __iter__(self) -> Iterator[Item]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        state = "complete" if self.complete else "partial"
        state += " for a nearby game" * bool(self.perturbation)
        state += f", only {self._facts.filter}" * bool(self._facts.filter)
        return f"<{type(self).__name__}: {self._count_text()}, {state}, method {self.method}>"


def facts_of(answer: Answer[Any]) -> Facts:
    return answer._facts


def is_optimum(only: str | None) -> bool:
    """Whether this filter keeps just the best equilibrium, or the worst."""
    return (only or "").startswith(("best", "worst"))


def count_text_of(answer: Answer[Any]) -> str:
    return answer._count_text()


def pandas_module() -> Any:
    try:
        import pandas
    except ImportError:
        raise UnsupportedError("to_pandas needs pandas: pip install pandas") from None
    return pandas


def frame_float(value: Fraction) -> float:
    """For `to_pandas`."""
    try:
        return float(value)
    except OverflowError:
        raise UnsupportedError(
            "a payoff is too large for a float; to_pandas(exact=True) gives Fractions"
        ) from None
