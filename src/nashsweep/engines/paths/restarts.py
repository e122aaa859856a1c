"""One exact equilibrium from many paths. They vary wildly in length, so they take turns."""

from collections.abc import Iterator
from functools import partial
from itertools import count, islice
from math import prod

from nashsweep.engines.paths.ends import equilibrium_on
from nashsweep.engines.paths.floating import FloatPaths, Supports
from nashsweep.engines.paths.lemke_howson import LemkeHowson, system_work
from nashsweep.engines.paths.proved import proved_on
from nashsweep.engines.scan import pure_cells
from nashsweep.engines.turns import Contestant, Working, finished, in_turns
from nashsweep.exact.arrays import bits
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.numerals.floats import FloatMatrix, conversion_work, convert_now
from nashsweep.timing import CheckTime, no_limit
from nashsweep.tuning import TUNING

Events = Iterator[int | Supports]  # the work done, and the end of each path

_QUICK_WORK = 300_000


def label_end(game: Bimatrix, label: int, work: int, check_time: CheckTime) -> Working[Pair | None]:
    """The exact extreme equilibrium at the end of a label's Lemke–Howson path in floats.

    Label i < m is row i, and label m + j is column j. None if the path takes more than so much
    counted work, or rounding has misled it. Setting up and the exact solve are counted on top.
    The result is the same whether or not the kernel is compiled, and it never waits for that.
    """
    yield _setup_work(game)
    if (supports := (yield from FloatPaths(game).from_label(label, work))) is None:
        return None
    yield _solving_work(game, len(supports[0]))
    return equilibrium_on(game, *supports, check_time)


def one_equilibrium(game: Bimatrix, check_time: CheckTime) -> Pair:
    return finished(all_paths(game, None, check_time), check_time)


def quick_equilibrium(game: Bimatrix, guess: Pair, check_time: CheckTime) -> Pair | None:
    """One near a good guess, or any other that takes little work."""
    paths = Contestant(all_paths(game, guess, check_time))
    return finished(in_turns([paths], _QUICK_WORK + 10 * prod(game.shape)), check_time)


def all_paths(
    game: Bimatrix, guess: Pair | None, check_time: CheckTime, lazy: bool = False
) -> Working[Pair]:
    """An extreme equilibrium. Exact paths keep a share of the work, and so this always ends.

    The work is yielded. `check_time` gets none, and only keeps a time limit. If `lazy`, the
    fractions may be left until they are read.
    """
    if pure := _pure_equilibrium(game, guess):
        return pure
    pair = yield from in_turns(_kinds(game, guess, check_time, lazy))
    assert pair
    return pair


def _kinds(
    game: Bimatrix, guess: Pair | None, check_time: CheckTime, lazy: bool
) -> list[Contestant[Pair]]:
    kind, cells = partial(_kind, game, check_time, lazy), prod(game.shape)
    wait = 500 + cells // 4 if guess else 0
    exact = kind(_exactly(game, check_time), 8, wait + 2000 + 8 * (cells + conversion_work(game)))
    if sum(game.shape) <= TUNING.small_paths:
        exact.price, exact.paid, wait = 1, wait, wait + 10_000
    return [
        kind(_from_priors(game), 1, wait),
        kind(_from_labels(game), 2, wait + 500 + _setup_work(game)),
        exact,
        *([kind(_from_guess(game, guess), 2, 0)] if guess else []),
    ]


def _kind(
    game: Bimatrix, check_time: CheckTime, lazy: bool, events: Events, price: int, paid: int
) -> Contestant[Pair]:
    def checked() -> Working[Pair | None]:
        for event in events:
            if isinstance(event, tuple):
                pair = proved_on(game, *event) if lazy else None
                if pair := pair or equilibrium_on(game, *event, check_time):
                    return pair
                event = _solving_work(game, len(event[0]))
                kind.price *= 2  # floats may be blind to this game
            yield event
        return None

    kind = Contestant(checked(), price, paid)
    return kind


def _pure_equilibrium(game: Bimatrix, guess: Pair | None) -> Pair | None:
    """The first of those that the guess plays most."""
    cells = pure_cells(*(M.values if isinstance(M, FloatMatrix) else M.numerators for M in game))
    if not len(cells):
        return None
    place = 0
    if guess:
        x, y = guess[0].floats(game.shape[0]), guess[1].floats(game.shape[1])
        place = int((x[cells[:, 0]] + y[cells[:, 1]]).argmax())
    i, j = cells[place].tolist()
    return Mixture((i,), (1,)), Mixture((j,), (1,))


def _from_guess(game: Bimatrix, guess: Pair) -> Events:
    yield _setup_work(game)
    if supports := (yield from FloatPaths(game).from_guess(guess, _long_work(game))):
        yield supports


def _from_priors(game: Bimatrix) -> Events:
    """These paths are the shortest where the players' interests are opposed."""
    allowed = _long_work(game)
    for attempt in count():
        yield _setup_work(game)
        if supports := (yield from FloatPaths(game, attempt).from_prior(allowed)):
            yield supports
        else:
            allowed += allowed // 2


def _from_labels(game: Bimatrix) -> Events:
    """Where there are equilibria with small supports, a few of these paths are very short."""
    labels, turns = sum(game.shape), count()
    for attempt in count():
        yield _setup_work(game)
        paths = FloatPaths(game, attempt)
        for turn in turns:
            allowed = (200 + labels // 8) << turn // labels
            if supports := (yield from paths.from_label(turn % labels, allowed)):
                yield supports
                break


def _exactly(game: Bimatrix, check_time: CheckTime) -> Events:
    convert_now(game, check_time)
    yield conversion_work(game)
    paths = LemkeHowson(game.A.numerators, game.B.numerators, no_limit)
    labels = sum(game.shape)
    for turn in count():
        path = paths.path(paths.artificial, turn % labels)
        for vertices in islice(path, 16 << turn // min(labels, 200)):
            if vertices.complete:
                yield vertices.p.rows, vertices.q.rows
            yield paths.pivot_work(vertices.p)


def _long_work(game: Bimatrix) -> int:
    """Most paths from a prior take less."""
    return 200 + 8 * prod(game.shape)


def _setup_work(game: Bimatrix) -> int:
    m, n = game.shape
    words = any(not isinstance(M, FloatMatrix) and M.numerators.dtype == object for M in game)
    return 150 + (m * n // 2 if words else m * n // 50)


def _solving_work(game: Bimatrix, size: int) -> int:
    length = max(70 if isinstance(M, FloatMatrix) else bits(M.numerators[:1]) for M in game)
    return 2 * system_work(size, length, sum(game.shape))
