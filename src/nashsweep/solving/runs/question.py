"""What goes into a run: a question, and options that apply to any question."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any, Generic, NamedTuple, TypeVar

from nashsweep.engines.protocol import Call, Claim, Engine
from nashsweep.errors import InputError, warn
from nashsweep.files import PathLike, as_path
from nashsweep.messages import Option, Phrase
from nashsweep.timing import CheckTime, Deadline, Stop

# Called often, with a rough share of the work done and the number of results found.
Progress = Callable[[float, int], object]
Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass
class RunOptions:
    """The clock starts when these are made."""

    limit: int | None = None
    timeout: float | None = None
    progress: Progress | None = None
    checkpoint: PathLike | None = None
    workers: int | None = None
    executor: Any = None
    tell: Callable[[str], None] = warn
    judges_pace: bool | None = None  # by default, unless there is a limit of either kind
    is_alone: bool = True  # false within other work, which may have the other cores
    deadline: Deadline = field(init=False)

    def __post_init__(self) -> None:
        for name, count in (("limit", self.limit), ("workers", self.workers)):
            if count is not None and not (isinstance(count, Integral) and count >= 1):
                raise InputError(f"{name} must be a whole number of at least 1, not {count!r}")
        if (seconds := self.timeout) is not None and not (
            isinstance(seconds, Real) and seconds > 0
        ):
            raise InputError(f"timeout must be a positive number of seconds, not {seconds!r}")
        if self.progress is not None and not callable(self.progress):
            raise InputError("progress must be a function of the share done and the number found")
        if self.executor is not None and not hasattr(self.executor, "submit"):
            raise InputError("executor must be a concurrent.futures.Executor or a Dask client")
        if self.checkpoint is not None:
            self.checkpoint = as_path(self.checkpoint, "checkpoint")
        if self.judges_pace is None:
            self.judges_pace = self.limit is None and seconds is None
        self.deadline = Deadline()
        if limit := float(seconds or 0):
            self.deadline = Deadline(limit, f"Stopped at the time limit of {limit:g} s.")

    def check_for(self, one: bool, best: bool) -> None:
        """A single equilibrium, any or the best, does not go with every option."""
        if best and self.limit:
            raise InputError(
                "{best} and {worst} give one equilibrium, so they take no {limit}",
                best=Option("best"),
                worst=Option("worst"),
                limit=Option("limit"),
            )
        if one and (self.checkpoint or self.workers or self.executor):
            raise InputError(
                "{one} runs in this process, without a checkpoint or workers",
                one=Option("one", True),
            )

    @property
    def uses_threads(self) -> bool:
        return self.is_alone and self.workers is None and self.executor is None

    @property
    def shares_work(self) -> bool:
        return self.executor is not None or (self.workers or 1) > 1


class Recipe(NamedTuple):
    """What a checkpoint records, so that resuming makes no choice again."""

    method: str
    fingerprint: str  # of all that the engine's pieces and results depend on
    steps: dict[str, Any] | None  # how to come from the game to that engine; version 1 has none

    def check_question(self, asked: str) -> None:
        if (question := (self.steps or {}).get("question", "solve")) != asked:
            raise InputError(f"this checkpoint is of the command {question}; it was left as it is")


class Engines(NamedTuple):
    favourite: Engine
    rival: Engine | None = None  # it takes turns with the favourite
    seconds: float = 0.0  # what the favourite is expected to take


@dataclass
class Report:
    """How far a run has come."""

    engine: Engine | None = None  # until one is chosen
    found: int = 0
    complete: bool = False
    stop_note: str = ""
    claims: list[Claim] = field(default_factory=list)
    seems_endless: bool = False

    def stopped_by(self, stop: Stop) -> None:
        self.complete, self.stop_note = False, self.stop_note or str(stop)

    def leave_out(self, note: str) -> None:
        """The answer lacks some of what was found."""
        self.complete, self.stop_note = False, f"{self.stop_note} {note}".lstrip()

    @property
    def notes(self) -> list[str]:
        return self.engine.notes if self.engine else []

    @property
    def method(self) -> str:
        return self.engine.method if self.engine else "presolve"


def endless_advice(python: str, command: str) -> Phrase:
    page = "It goes on until you press Stop. A list then keeps what was found."
    return Phrase(python, command, page)


class Question(ABC, Generic[Item, Result]):
    """It serves one run. Its items are what a limit counts, and what a stream gives out."""

    options: RunOptions  # set by its run
    keeps_claims = False
    is_measured = True  # whether progress can tell the share done and the number found
    is_paced = True  # whether the share done may tell how long the rest will take
    grace_share = 0.0  # of a time limit, if `answer` may need more than the usual grace time
    advice_if_slow = ""
    advice_if_endless = endless_advice(
        "Use find_one for one equilibrium, limit= or timeout= for some, or approximate for an "
        "approximate one.",
        "Use --one for one equilibrium, --limit or --timeout for some, or approx for an "
        "approximate one.",
    )

    @abstractmethod
    def engines(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        """With the recipe of a checkpoint, the engine with which that began."""

    def recipe(self, engine: Engine) -> Recipe:
        raise InputError("this question takes no {checkpoint}", checkpoint=Option("checkpoint"))

    @abstractmethod
    def start(self) -> None:
        """Before an engine's first find. If a rival wins, it starts again."""

    @abstractmethod
    def items(self, found: Any, check_time: CheckTime) -> Iterable[Item]: ...

    def catch_up(self, deadline: Deadline) -> None:
        """Late in a run with a time limit: do now what an answer from the finds so far needs."""

    def last_items(self) -> Iterable[Item]:
        return ()

    def count_text(self, count: int) -> str:
        return str(count)

    @abstractmethod
    def answer(self, report: Report, deadline: Deadline) -> Result:
        """From the finds so far. The report must say what is left out, and with none it stops."""

    def certify(self, answer: Result, report: Report, check_time: CheckTime) -> None:
        """Write a certificate, if one is asked for."""


class Computation(Question[Item, Result]):
    """Its work is not cut into pieces. Each item is an answer that is better than the last."""

    is_measured = False

    @abstractmethod
    def compute(self, check_time: CheckTime) -> Iterable[Item]: ...

    def engines(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        return Engines(Call("", self.compute))

    def start(self) -> None:
        self.found = list[Item]()

    def items(self, found: Item, check_time: CheckTime) -> Iterable[Item]:
        self.found.append(found)
        return [found]
