"""The one way to take turns, where no estimate can tell which of several methods ends first.

Turns go by the work that the methods count, so the clock has no say in which one wins.
"""

from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from math import inf
from typing import Generic, TypeAlias, TypeVar, cast

from nashsweep.timing import CheckTime

Result = TypeVar("Result")
Prize = TypeVar("Prize", covariant=True)
Working: TypeAlias = Generator[int, None, Result]  # it yields the work that it does, and can wait


@dataclass(slots=True)
class Contestant(Generic[Prize]):
    working: Working[Prize | None]  # it gives up by returning None
    price: float = 1  # of its work, so that a dearer one gets a smaller share
    paid: float = 0
    head_start: float = 0  # work before any other's turn, which those then catch up on
    done: int = 0


def _place(each: Contestant[object]) -> float:
    return -inf if each.done < each.head_start else each.paid


def in_turns(
    contestants: Iterable[Contestant[Result]], limit: float = inf
) -> Working[Result | None]:
    """Whoever has paid least goes next, and the first to finish wins. The others are closed.

    Once all have paid the `limit` this gives None, and they can go on later.
    """
    waiting = list(contestants)
    try:
        while waiting:
            each = min(waiting, key=_place)
            if each.paid >= limit:
                waiting.clear()
                break
            try:
                work = next(each.working)
            except StopIteration as end:
                if end.value is not None:
                    return cast(Result, end.value)
                waiting = [other for other in waiting if other is not each]
                continue
            each.done += work
            each.paid += each.price * work
            yield work
        return None
    finally:
        for each in waiting:
            each.working.close()


def finished(working: Working[Result], check_time: CheckTime) -> Result:
    with closing(working):
        while True:
            try:
                work = next(working)
            except StopIteration as end:
                return cast(Result, end.value)
            check_time(work)
