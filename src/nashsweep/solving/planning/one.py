"""The plan for a single equilibrium: paths take turns with the way to all equilibria."""

from collections.abc import Iterable
from contextlib import closing
from fractions import Fraction
from functools import cache, partial
from math import inf

from nashsweep.engines.paths.floating import Working
from nashsweep.engines.paths.restarts import all_paths, one_equilibrium, quick_equilibrium
from nashsweep.engines.protocol import OneStep, in_this_process
from nashsweep.engines.sweep.bisection import bisect
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.losses import assess
from nashsweep.games.rank import lowest_rank_form
from nashsweep.numerals.floats import conversion_work
from nashsweep.solving.planning.choice import engine_for, refusal
from nashsweep.solving.planning.estimates import search_seconds
from nashsweep.solving.planning.plan import plan_for
from nashsweep.solving.reductions.nearby import Nearby, nearby_for
from nashsweep.solving.request import Request
from nashsweep.timing import PIVOT_WORK, CheckTime
from nashsweep.tuning import TUNING


class OneEquilibrium(OneStep):
    """Only once it has found the equilibrium are `method` and `near` final."""

    def __init__(self, game: Bimatrix, request: Request) -> None:
        self._game, self._request = game, request
        super().__init__("lemke-howson", ["Looked for one equilibrium only."], self._first)
        self.near: Nearby | None = None  # set if the answer is only that game's equilibrium

    def _first(self, check_time: CheckTime) -> Iterable[Pair]:
        game, request = self._game, self._request
        turns = _Turns(all_paths(game, request.start, check_time), check_time)
        # Converting floats and looking for a nearby game count no work, so paths get theirs first.
        first = TUNING.paths_first_work + 2 * conversion_work(game)
        # The rank can wait if there is a guess, or if it takes the exact form of every float.
        waits = request.method != "sweep" and bool(request.start or conversion_work(game))
        try:
            turns.check_time(first if waits else 0)
            if pair := self._by_bisection(check_time):
                return [pair]
            turns.check_time(0 if waits else first)
            return [self._by_search(turns.check_time)]
        except _Ended as end:
            return [end.pair]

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

    def _by_search(self, check_time: CheckTime) -> Pair:
        """What `subsets` does in the game as read, up to its first find."""
        request = Request(tolerance=Fraction(0), whole_sets=True)
        chain, choice = plan_for(self._game, request, check_time)
        game = chain.game
        # These count other work with a kernel than without, and that must not decide who wins.
        if sum(game.shape) <= TUNING.small_search or choice.engine == "sweep":
            return next(chain.undo(one_equilibrium(game, check_time)))
        engine = engine_for(game, choice, request._replace(whole_sets=not choice.form))
        with closing(in_this_process(engine, check_time)) as steps:
            found = next(each for step, _ in steps for each in step.found)
        self.method = engine.method
        return next(chain.undo(_corner(found, check_time) if isinstance(found, Leaf) else found))


def _corner(leaf: Leaf, check_time: CheckTime) -> Pair:
    x, y = (next(face.vertices(check_time)) for face in leaf.faces)
    return x, y


class _Ended(Exception):
    def __init__(self, pair: Pair) -> None:
        self.pair = pair


class _Turns:
    """Whoever counts work here lets the paths do as much, and is stopped once one of them ends."""

    def __init__(self, paths: Working[Pair], check_time: CheckTime) -> None:
        self._paths, self._check_time, self._owed = paths, check_time, 0

    def check_time(self, work: int = PIVOT_WORK) -> None:
        self._check_time(work)
        self._owed += work
        while self._owed > 0:
            try:
                done = next(self._paths)
            except StopIteration as end:
                raise _Ended(end.value) from None
            self._owed -= done
            self._check_time(done)
