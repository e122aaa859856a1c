"""Which equilibria the Lemke–Howson paths lead to."""

from math import comb
from numbers import Integral

from nashsweep.answers.solution import pair_of
from nashsweep.errors import InputError
from nashsweep.games.game import Game, MatrixLike, as_game
from nashsweep.games.noise import without_noise
from nashsweep.questions.explain.degeneracy import degeneracy
from nashsweep.questions.explain.path_graph import PathGraph, PathSearch, PathStep, path_step
from nashsweep.questions.solve import solve

_QUICK_BASES = 200_000  # up to here the test of degeneracy takes a moment


def lemke_howson_path(game: Game, label: int) -> tuple[PathStep, ...]:
    """From the artificial equilibrium to a real one, with ties broken lexicographically.

    Label i is row i, and label m + j is column j, from 0.
    """
    game = without_noise(as_game(game))
    if not isinstance(label, Integral) or not 0 <= label < sum(game.shape):
        raise InputError(f"label must be from 0 to {sum(game.shape) - 1}, not {label!r}")
    return tuple(map(path_step, PathSearch(game).path(int(label))))


def lemke_howson_graph(A: Game | MatrixLike, B: MatrixLike | None = None) -> PathGraph:
    """Every extreme equilibrium, with whether one path, a chain of paths or none reaches it."""
    game = without_noise(as_game(A, B))
    solution, search = solve(game, tolerance=0), PathSearch(game)
    reached = search.reached()
    labels = [reached.get(pair_of(equilibrium)) for equilibrium in solution]
    reach = tuple("none" if own is None else "direct" if own else "chain" for own in labels)
    direct = tuple(tuple(own or ()) for own in labels)
    return PathGraph(solution, reach, direct, tie_notes(game), search)


def tie_notes(game: Game) -> tuple[str, ...]:
    rest = "ties were broken by a lexicographic perturbation, and the paths hold for that one."
    if comb(sum(game.shape), game.shape[0]) > _QUICK_BASES:
        return (f"If the game is degenerate, {rest}",)
    return (f"The game is degenerate: {rest}",) if degeneracy(game) else ()
