"""What a question needs of the planning, for a table as for a tree."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from nashsweep.engines.protocol import Engine
from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.solving.runs.question import Engines, Recipe
from nashsweep.timing import CheckTime


class Planner(ABC):
    warnings: Sequence[str] = ()  # known once it has chosen the engines

    @abstractmethod
    def engines(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        """With the recipe of a checkpoint, the engine with which that began."""

    @abstractmethod
    def recipe(self, engine: Engine) -> Recipe: ...

    @property
    @abstractmethod
    def sides(self) -> Sequence[PlayerPolyhedron]:
        """P and Q, in which the engines' finds lie."""
