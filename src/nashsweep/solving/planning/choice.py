"""Which engine suits a game."""

from typing import NamedTuple

from nashsweep.engines.lowrank.engine import LowRankEngine
from nashsweep.engines.protocol import Engine
from nashsweep.engines.scan import PureScan
from nashsweep.engines.search.bounded import BoundedTable
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.engines.search.rules import Rules, matrix_rules
from nashsweep.engines.sweep.engine import SweepEngine
from nashsweep.engines.vertices.engine import TinyEngine, VertexEngine
from nashsweep.engines.vertices.minors import is_tiny
from nashsweep.engines.vertices.polytope import typical_vertex_count
from nashsweep.errors import UnsupportedError
from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.rank import LOW_RANK, FactoredGame, lowest_rank_form, rank
from nashsweep.solving.planning.estimates import lowrank_seconds, search_seconds
from nashsweep.solving.planning.paths_first import PathsFirst
from nashsweep.solving.planning.whole_sets import WholeSetsEngine
from nashsweep.solving.request import Request
from nashsweep.tuning import TUNING

METHODS = ("auto", "sweep", "lowrank", "search", "vertices")
MOST_PARAMETERS = 16
_QUICK_SECONDS = 0.1  # a search that is expected to take less needs no rival
_FEW_VERTICES = 20_000
_DOUBT = 10  # the factor by which an estimate may be wrong


class Choice(NamedTuple):
    engine: str  # a method, "scan", "symmetric" (one side's search) or "minors" (for a tiny game)
    seconds: float = 0.0  # roughly what it takes on a typical game of this size and rank
    most: int = 0  # the rank up to which the form was looked for, on which its factors depend
    form: FactoredGame | None = None
    rival: "Choice | None" = None  # it takes turns with this one, which ties may slow or speed


def choose(game: Bimatrix, request: Request) -> Choice | None:
    """None if the method does not apply."""
    shape, method = game.shape, request.method
    search = Choice("search", search_seconds(shape))
    if method in ("vertices", "search"):
        return search if method == "search" else Choice("minors" if is_tiny(*shape) else "vertices")
    most = {"sweep": 1, "lowrank": MOST_PARAMETERS}.get(method) or _useful_rank(shape)
    if (form := lowest_rank_form(game, most)) is None:
        if method != "auto":
            return None
        return search if request.whole_sets else _listing_choice(shape, search)
    if form.rank <= 1 and method != "lowrank":
        return Choice("sweep", 0.0, most, form)
    lowrank = Choice("lowrank", lowrank_seconds(shape, form.rank), most, form)
    if method == "lowrank":
        return lowrank
    search = search._replace(seconds=search_seconds(shape, form.rank))
    first, second = sorted((lowrank, search), key=lambda choice: choice.seconds)
    return first._replace(rival=second)


def _listing_choice(shape: tuple[int, int], search: Choice) -> Choice:
    if is_tiny(*shape):
        return Choice("minors")
    # In a narrow game with ties, many leaves share their vertices, and one polytope is small.
    narrow = max(shape) >= 3 * min(shape) and sum(shape) > TUNING.small_search
    if narrow and typical_vertex_count(*shape) < _FEW_VERTICES:
        return search._replace(rival=Choice("vertices"))
    return search


def _useful_rank(shape: tuple[int, int]) -> int:
    """The highest at which the low-rank engine might beat the search."""
    if search_seconds(shape) < _QUICK_SECONDS:
        return 1
    ranks = range(2, LOW_RANK + 1)
    useful = (k for k in ranks if lowrank_seconds(shape, k) < _DOUBT * search_seconds(shape, k))
    return max(useful, default=1)


def refusal(game: Bimatrix, method: str) -> UnsupportedError:
    need = "the sweep needs a game of rank 0 or 1"
    if method == "lowrank":
        need = f"lowrank looks at 2^k corners of each box, and so stops at rank {MOST_PARAMETERS}"
    return UnsupportedError(
        f"{need}, but A + B has rank {rank(game)}, and no shift or scaling brings it that "
        "low; the method auto solves any game"
    )


def engine_for(game: Bimatrix, choice: Choice, request: Request) -> Engine:
    A, B, sets = game.A.numerators, game.B.numerators, request.whole_sets
    if choice.engine == "scan":
        return PureScan(A, B)
    if choice.engine == "symmetric":
        return SearchEngine(Rules(PlayerPolyhedron(B)), sets, hurried=request.hurried)
    if choice.engine == "search" and request.weights:
        first, second = request.weights
        weights = first / game.A.denominator, second / game.B.denominator
        return BoundedTable(A, B, weights, request.hurried)
    if choice.engine == "search":
        return PathsFirst(
            SearchEngine(matrix_rules(A, B), sets, request.certified, request.hurried)
        )
    if choice.form and choice.engine == "sweep":
        return SweepEngine(choice.form, sets)
    engine: Engine
    if choice.form:
        engine = LowRankEngine(choice.form, sets, request.certified)
    else:
        engine = (TinyEngine if choice.engine == "minors" else VertexEngine)(A, B)
    return WholeSetsEngine(engine, SearchEngine(matrix_rules(A, B))) if sets else engine
