"""A tree from a function that says what happens after each history."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from functools import lru_cache, partial
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from nashsweep.errors import InputError
from nashsweep.games.labelled import as_mapping, by_labels, is_series
from nashsweep.games.noise import meant_probabilities
from nashsweep.games.tree_builder import TreeBuilder
from nashsweep.games.tree_nodes import NO_PAYOFFS, TreeNodes
from nashsweep.games.tree_size import RANDOM_PLAYS, check_depth, check_size
from nashsweep.numerals.entries import is_expression, marked_number, with_precision_of
from nashsweep.numerals.formula import Formula, formula_text
from nashsweep.numerals.multi_formula import MultiFormula, symbols_in, together
from nashsweep.numerals.rounded import Rounded, RoundedFormula
from nashsweep.numerals.text import excerpt, readable_text

History = tuple[Any, ...]
_SMALL = 10_000  # nodes, after which the size of the whole tree is estimated
_Step = tuple[int, int, Any]  # the place of the step before, the depth, and the move


class ChanceTurn(NamedTuple):
    probabilities: Any
    moved: Fraction = Fraction()  # by the noise that was taken out of them


class PlayerTurn(NamedTuple):
    player: int
    moves: Iterable[Any]
    knows: Hashable


def number_of(value: Any, name: str) -> Fraction:
    if type(value) is Fraction:
        return value
    common = type(value) in (int, float, np.float64)
    return _cached_number(value, name) if common else marked_number(value, name)


_cached_number = lru_cache(2**12, typed=True)(marked_number)


def value_of(value: Any, name: str) -> Any:
    """A Fraction, or a Formula if it has a symbol."""
    if type(value) in (Fraction, Rounded, Formula, RoundedFormula, MultiFormula):
        return value
    if type(value) is int or not (isinstance(value, str) or is_expression(value)):
        return number_of(value, name)
    return _cached_formula(value, name)


@lru_cache(2**12, typed=True)
def _cached_formula(value: Any, name: str) -> Any:
    from nashsweep.numerals.expressions import free_value  # late: most games have no formula

    try:
        return with_precision_of(value, free_value(value))
    except ValueError as cause:
        raise InputError(f"{name}: {cause}") from None


def _symbols_of(values: Iterable[Any], known: tuple[str, ...] = ()) -> tuple[str, ...]:
    """Those so far."""
    for value in values:
        if isinstance(value, Formula):
            known = tuple(dict.fromkeys([*known, *symbols_in(value)]))
    return known


def listed(values: Any, name: str) -> list[Any]:
    if isinstance(values, str | set | frozenset) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list, not {type(values).__name__}")
    if not (items := list(values)):
        raise InputError(f"{name} must not be empty")
    return items


def _check_hashable(value: Any, name: str) -> None:
    try:
        hash(value)
    except TypeError:
        raise InputError(f"{name} must be a string, a number or a tuple of those") from None


def distribution(prior: Any, outcomes: Sequence[Any]) -> ChanceTurn:
    """Without the outcomes that never happen. Whole numbers, or a function's, are weights."""
    _check_hashable(tuple(outcomes), "a type")
    if len(set(outcomes)) < len(outcomes):
        raise InputError("a type is listed twice")
    prior = by_labels(prior, "the prior", outcomes, missing=0)
    if isinstance(prior, Mapping):
        for key in prior.keys() - set(outcomes):
            raise InputError(f"the prior has {key!r}, which is not among the types")
        given = [prior.get(outcome, 0) for outcome in outcomes]
    elif prior is None or callable(prior):
        given = [prior(outcome) if prior else 1 for outcome in outcomes]
    elif len(given := listed(prior, "the prior")) != len(outcomes):
        raise InputError(f"the prior needs {len(outcomes)} probabilities, but has {len(given)}")
    shares, moved = probabilities(given, callable(prior))
    pairs = zip(outcomes, shares, strict=True)
    return ChanceTurn({outcome: share for outcome, share in pairs if share}, moved)


def probabilities(
    given: Sequence[Any], are_weights: bool = False
) -> tuple[list[Fraction], Fraction]:
    """And the most that one moved, as its noise was taken out."""
    shares, moved = meant_probabilities([value_of(share, "a probability") for share in given])
    if any(not isinstance(share, Formula) and share < 0 for share in shares):
        raise InputError("a probability is negative")
    if _symbols_of(shares):
        total = sum(shares := together(shares), Fraction())
        if not total or not (are_weights or total == 1):
            raise InputError(f"the probabilities sum to {formula_text(total)}, not to 1")
        return [share / total for share in shares], moved
    rounded = any(hasattr(p, "is_integer") and not hasattr(p, "denominator") for p in given)
    total = sum(shares)
    are_weights = are_weights or all(share.denominator == 1 for share in shares)
    if not total or not (are_weights or abs(total - 1) <= 1e-6 * rounded):
        raise InputError(f"the probabilities sum to {readable_text(total)}, not to 1")
    return [share / total for share in shares], moved


def _place(history: History) -> str:
    moves = excerpt(", ".join(map(str, history)), 200)
    return f"the node after {moves}" if history else "the first node"


def _history(steps: Sequence[_Step], position: int) -> History:
    moves = []
    while position:
        position, _, move = steps[position]
        moves.append(move)
    return tuple(reversed(moves))


def grown(
    turn: Callable[[History], Any], players: Iterable[object] | None, title: str
) -> tuple[TreeNodes, tuple[str, ...]]:
    """And its symbols."""
    if not callable(turn):
        raise InputError("a tree is built from a function of the moves so far")
    names = ("", "") if players is None else tuple(map(str, listed(players, "player_names")))
    if len(names) != 2:
        raise InputError(f"player_names must hold 2 names, but holds {len(names)}")
    # Only one history is kept, since all would take space that grows as depth squared.
    steps, labels, history = list[_Step](), dict[Hashable, str](), History()
    builder, waiting = TreeBuilder(lambda at: _place(_history(steps, at))), [(-1, 0, None)]
    symbols, count, deepest, is_sized = tuple[str, ...](), 0, 0, False
    while waiting:
        _, depth, last = step = waiting.pop()
        history = (*history[: depth - 1], last) if depth else ()
        count, deepest = count + 1, max(deepest, depth)
        if not is_sized and count > _SMALL + RANDOM_PLAYS * deepest:  # then the plays cost little
            check_size((), partial(_choices, turn), lambda before, move: (*before, move))
            is_sized = True
        try:
            now, moves = turn(history), list[Any]()
            check_depth(len(history))
            if isinstance(now, ChanceTurn):
                moves, weights = _draw(now)
                shares, moved = probabilities(weights)
                symbols = _symbols_of(shares, symbols)
            elif isinstance(now, PlayerTurn):
                moves = listed(now.moves, "the moves")
                if not isinstance(now.player, Integral) or now.player not in (0, 1):
                    raise InputError(f"the player must be 0 or 1, not {now.player!r}")
                _check_hashable(now.knows, "`knows`")
            else:
                symbols = _symbols_of(pair := payoff_pair(_by_players(now, names)), symbols)
                builder.end(pair)
                continue
        except InputError as error:
            raise InputError(f"{_place(history)}: {error}") from None
        position, texts = len(steps), list(map(str, moves))
        steps.append(step)
        if isinstance(now, ChanceTurn):
            builder.chance(position, texts, shares, False, NO_PAYOFFS, max(moved, now.moved))
        elif now.knows is ...:
            builder.decision(position, int(now.player), None, _name(history), texts, NO_PAYOFFS)
        else:
            label = labels.setdefault(now.knows, str(len(labels)))
            builder.decision(
                position, int(now.player), label, "", texts, NO_PAYOFFS, _name(now.knows)
            )
        waiting += ((position, depth + 1, move) for move in reversed(moves))
    return builder.tree(str(title), names), symbols


def _draw(turn: ChanceTurn) -> tuple[list[Any], list[Any]]:
    """Chance's moves, and their probabilities or weights."""
    moves = listed(given := as_mapping(turn.probabilities, "chance's moves"), "chance's moves")
    if isinstance(given, Mapping):
        return moves, list(given.values())
    if _look_like_probabilities(moves):
        raise InputError(
            "Tree.chance got a list, which is of equally likely moves, but these look like "
            'probabilities. Name the moves, as in Tree.chance({"high": 0.9, "low": 0.1}). If the '
            "numbers are the moves, give dict.fromkeys(moves, 1)"
        )
    return moves, [1] * len(moves)


def _look_like_probabilities(moves: Sequence[Any]) -> bool:
    """Whole numbers and words never do, so the moves 0 and 1 are fine."""
    if len(moves) < 2 or all(
        isinstance(m, Integral) or (str(m).isalnum() and isinstance(m, str)) for m in moves
    ):
        return False
    try:
        shares = [value_of(move, "") for move in moves]
        total = sum(together(shares))
    except InputError:
        return False
    signed = all(isinstance(share, Formula) or share >= 0 for share in shares)
    return signed and not isinstance(total, Formula) and abs(total - 1) <= Fraction(1, 50)


def _by_players(payoffs: Any, players: Sequence[str]) -> Any:
    """A series that is labelled with the players' names may have them in either order."""
    is_named = is_series(payoffs) and set(map(str, payoffs.index)) == set(players)
    return by_labels(payoffs, "the payoffs", players) if is_named else payoffs


def _choices(turn: Callable[[History], Any], history: History) -> list[Any]:
    """Where `turn` is at fault there are none, and the tree's growth comes to say why."""
    try:
        now = turn(history)
        if isinstance(now, ChanceTurn):
            return _draw(now)[0]
        return listed(now.moves, "the moves") if isinstance(now, PlayerTurn) else []
    except InputError:
        return []


def _name(known: Any) -> str:
    if type(known) is not tuple:
        return str(known)
    cut = ["..."] * (len(known) > 12)  # or names would take space that grows as depth squared
    return ", ".join(map(_name, [*cut, *known[-12:]])) or "start"


def payoff_pair(values: Any) -> tuple[Fraction, Fraction]:
    ordered = isinstance(values, Iterable) and not isinstance(values, str | Mapping | Set)
    pair = list(values) if ordered else []
    if len(pair) != 2:
        raise InputError(
            f"expected two payoffs, Tree.move or Tree.chance, but got {excerpt(repr(values), 60)}"
        )
    return value_of(pair[0], "the first payoff"), value_of(pair[1], "the second payoff")
