"""The engines for sequential equilibria: the search by levels, and that for all Nash subsets.

The first is far quicker where play off the path is most of the tree. The second is compiled, and
can be where many moves on the path are tied. Both give Nash subsets, of which some part is kept.
"""

from nashsweep.engines.protocol import OneStep
from nashsweep.engines.sequential.engine import LevelsEngine
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.solving.planning.trees import TreePlanner
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Engines, Recipe
from nashsweep.timing import CheckTime

_LEAD_SECONDS = 2.0


class SequentialPlanner(TreePlanner):
    def __init__(
        self, form: SequenceForm, request: Request, command: str, _: Recipe | None = None
    ) -> None:
        super().__init__(form, request, command)

    def engines(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        levels = LevelsEngine(self._form)
        if recipe and recipe.method == levels.method:
            self._check(recipe)
            return Engines(levels)
        nash = super().engines(recipe, check_time).favourite
        if recipe or isinstance(nash, OneStep):
            return Engines(nash)
        return Engines(levels, nash, _LEAD_SECONDS)
