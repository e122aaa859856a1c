"""The plan for a single equilibrium: paths take turns with the way to all equilibria."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache, partial
from math import inf

from nashsweep.engines.paths.restarts import all_paths, one_equilibrium, quick_equilibrium
from nashsweep.engines.protocol import OneStep, first_find
from nashsweep.engines.sweep.bisection import bisect
from nashsweep.engines.turns import Contestant, Working, finished, in_turns
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.losses import assess
from nashsweep.games.rank import lowest_rank_form
from nashsweep.numerals.floats import conversion_work
from nashsweep.solving.pausing import pausable
from nashsweep.solving.planning.choice import engine_for, refusal
from nashsweep.solving.planning.estimates import search_seconds
from nashsweep.solving.planning.plan import plan_for
from nashsweep.solving.reductions.nearby import Nearby, nearby_for
from nashsweep.solving.request import Request
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

_Found = tuple[Pair, str]  # with the method
_PATHS = "lemke-howson"


class OneEquilibrium(OneStep):
    """Only once it has found the equilibrium are `method` and `near` final."""

    def __init__(self, game: Bimatrix, request: Request) -> None:
        self._game, self._request = game, request
        self.method, self.notes = _PATHS, ["Looked for one equilibrium only."]
        self.near: Nearby | None = None  # set if the answer is only that game's equilibrium

    def find(self, check_time: CheckTime) -> Iterable[Pair]:
        game, request = self._game, self._request
        # Converting floats and looking for a nearby game count no work, so paths get theirs first.
        first = TUNING.paths_first_work + 2 * conversion_work(game)
        # The rank can wait if there is a guess, or if it takes the exact form of every float.
        waits = request.method != "sweep" and bool(request.start or conversion_work(game))
        paths = Contestant(self._by_paths(check_time), paid=-first)
        found = finished(in_turns([paths], limit=0), check_time) if waits else None
        if not found and (pair := self._by_bisection(check_time)):
            return [pair]
        search = Contestant(pausable(self._by_search, check_time))
        found = found or finished(in_turns([search, paths]), check_time)
        assert found
        pair, self.method = found
        return [pair]

    def _by_paths(self, check_time: CheckTime) -> Working[_Found]:
        request = self._request
        return (yield from all_paths(self._game, request.start, check_time, request.lazy)), _PATHS

    def _by_bisection(self, check_time: CheckTime) -> Pair | None:
        """None unless the game or a nearby one has rank 1 or less."""
        game, request = self._game, self._request
        if request.method not in ("auto", "sweep"):
            return None
        form_of = cache(partial(lowest_rank_form, most=1))

        def seconds(game: Bimatrix) -> float:
            slow = inf if request.method == "sweep" else search_seconds(game.shape)
            return 0.0 if form_of(game) else slow

        near = nearby_for(game, request, seconds, check_time)
        if (form := form_of(near.game if near else game)) is None:
            if request.method == "sweep":
                raise refusal(game, request.method)
            return None
        self.method = "bisection"
        pair = bisect(form, check_time)
        if near and (exact := quick_equilibrium(game, pair, check_time)):
            return exact
        self.near = near if near and assess(game, pair).loss else None
        if near and not self.near:  # it need not be extreme in the game itself
            return _corner(Leaf.around(game.polyhedra(), pair), check_time)
        return pair

    def _by_search(self, check_time: CheckTime) -> _Found:
        """What `subsets` does in the game as read, up to its first find."""
        request = Request(tolerance=Fraction(0), whole_sets=True)
        chain, choice = plan_for(self._game, request, check_time)
        game = chain.game
        # These count other work with a kernel than without, and that must not decide who wins.
        if sum(game.shape) <= TUNING.small_search or choice.engine == "sweep":
            return next(chain.undo(one_equilibrium(game, check_time))), _PATHS
        engine = engine_for(game, choice, request._replace(whole_sets=not choice.form))
        found = first_find(engine, check_time)
        pair = _corner(found, check_time) if isinstance(found, Leaf) else found
        return next(chain.undo(pair)), engine.method


def _corner(leaf: Leaf, check_time: CheckTime) -> Pair:
    x, y = (next(face.vertices(check_time)) for face in leaf.faces)
    return x, y
