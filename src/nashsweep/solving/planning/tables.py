"""The planner of a form in which each player has one information set."""

from collections.abc import Sequence

from nashsweep.engines.protocol import Engine
from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.solving.planning.one import OneEquilibrium
from nashsweep.solving.planning.plan import Plan, plan_for
from nashsweep.solving.planning.planner import Planner
from nashsweep.solving.planning.recipe import recipe_of, resumed_plan
from nashsweep.solving.reductions.nearby import Nearby, nearby_warnings, noise_step
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Engines, Recipe
from nashsweep.timing import CheckTime


class TablePlanner(Planner):
    def __init__(self, game: Bimatrix, request: Request) -> None:
        self._game, self._request = game, request
        self.near: Nearby | None = None  # what is solved in the game's place
        self.plans: dict[Engine, Plan] = {}

    def engines(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        game, request = self._game, self._request
        if request.one:
            self.near = near = noise_step(game, check_time) if request.tolerance is None else None
            self.warnings = [near.warning] if near else []
            return Engines(OneEquilibrium(near.game if near else game, request))
        if recipe:
            plan, request = resumed_plan(game, request, recipe)
        else:
            plan = plan_for(game, request, check_time)
        self.near = plan.chain.step(Nearby)
        self.warnings = list(nearby_warnings(game, self.near, request))
        self.plans = {each.engine(request): each for each in (plan, plan.rival) if each}
        favourite, *rivals = self.plans
        return Engines(favourite, rivals[0] if rivals else None, plan.choice.seconds)

    def recipe(self, engine: Engine) -> Recipe:
        return recipe_of(self._game, self._request, self.plans[engine], engine)

    @property
    def sides(self) -> Sequence[PlayerPolyhedron]:
        return (self.near.game if self.near else self._game).polyhedra()
