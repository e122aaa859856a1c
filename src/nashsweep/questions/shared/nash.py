"""The way of every question for Nash equilibria, with a table, a tree or a parameter."""

from abc import abstractmethod
from typing import Any

from nashsweep.answers.answer import Answer
from nashsweep.engines.protocol import Engine
from nashsweep.files import PathLike
from nashsweep.games.noise import tell_noise
from nashsweep.games.perturbation import Perturbation
from nashsweep.questions.shared.asking import objective_text
from nashsweep.solving.certificates import check_destination
from nashsweep.solving.planning.planner import Planner
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Engines, Item, Question, Recipe, Report, Result
from nashsweep.timing import CheckTime, Stop


def filter_text(request: Request) -> str | None:
    only = objective_text(request.weights) if request.weights else request.only
    return " ".join(filter(None, [only, "with the given moves"])) if request.given else only


class NashQuestion(Question[Item, Result]):
    planner: Planner | None = None  # until it has chosen the engines

    def __init__(
        self, request: Request, certificate: PathLike | None, noise: Perturbation | None
    ) -> None:
        self.certificate, self.perturbation = certificate, noise
        self.filter = filter_text(request)
        self._only = ", ".join(filter(None, [request.refine, self.filter]))
        self._unchecked = self._only  # by a certificate
        self.keeps_claims = certificate is not None and not self._only
        self._request = request._replace(certified=True) if self.keeps_claims else request
        self._warnings: list[str] = []

    def engines(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        options, request = self.options, self._request
        options.check_for(request.one, bool(request.weights))
        if options.timeout is not None:
            self._request = request._replace(hurried=True)
        if self.certificate is not None:
            check_destination(self.certificate, options.checkpoint)
        tell_noise(self.perturbation, self._warn)
        engines = self._planned(recipe, check_time)
        for warning in self.planner.warnings if self.planner else ():
            self._warn(warning)
        if self.certificate is not None and (gap := self._unproved()):
            fit = f", nor that they fit the filter ({self._unchecked})" * bool(self._unchecked)
            self._warn(
                f"The certificate shows that each listed {gap}, but not that none is missing{fit}."
            )
        return engines

    @abstractmethod
    def _planned(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        """Reduce the game and choose the engines, as a rule by a `planner`."""

    def recipe(self, engine: Engine) -> Recipe:
        assert self.planner
        return self.planner.recipe(engine)

    def _warn(self, warning: str) -> None:
        self._warnings.append(warning)
        self.options.tell(warning)

    def _unproved(self) -> str | None:
        """All that a certificate will show of each item, unless it shows that none is missing."""
        return None

    def certify(self, answer: Result, report: Report, check_time: CheckTime) -> None:
        if (path := self.certificate) is None:
            return
        assert isinstance(answer, Answer)
        proves = answer.complete and not self._only
        try:
            fits = self._write_certificate(path, answer, report, check_time if proves else None)
        except Stop as stop:
            self.options.tell(f"{stop} The certificate has no proof of completeness.")
            fits = self._write_certificate(path, answer, report, None)
        if not fits:
            self.options.tell(
                "The certificate is written, but is past the 1 GiB that verify reads."
            )

    def _write_certificate(
        self, path: PathLike, answer: Any, report: Report, check_time: CheckTime | None
    ) -> bool:
        """With a check of the time, it proves that nothing is missing. False if it is too long."""
        raise NotImplementedError
