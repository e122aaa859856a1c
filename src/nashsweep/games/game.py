"""A two-player game with exact payoffs."""

import copy
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, Protocol, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from nashsweep.errors import InputError
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.foreign import Unpacked, frame_values, unpack
from nashsweep.games.labelled import by_labels
from nashsweep.games.leeway import distance
from nashsweep.games.perturbation import Perturbation, moved_by
from nashsweep.games.sequences import Sequences
from nashsweep.games.ties import meant_game
from nashsweep.games.title import Title, as_title, titled
from nashsweep.numerals.entries import exact_matrix, exact_values, exact_vector
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.rounded import computed_from
from nashsweep.numerals.symbols import Symbols
from nashsweep.timing import CheckTime, no_limit

# Rows of ints, Fractions, Decimals, floats or numeric strings, as lists or as an array.
MatrixLike: TypeAlias = Any
Number: TypeAlias = int | float | Fraction | Decimal | str

Noted = TypeVar("Noted")

DEFAULT_PLAYERS = ("Player 1", "Player 2")


class Names(NamedTuple):
    title: str
    players: tuple[str, ...]
    rows: tuple[str, ...]
    columns: tuple[str, ...]


@lru_cache(maxsize=8)
def numbered(count: int) -> tuple[str, ...]:
    return tuple(map(str, range(1, count + 1)))


@contextmanager
def _symbols(values: Mapping[str, Any] | Symbols | None, exact_floats: bool) -> Iterator[Symbols]:
    """A caller that gives `Symbols` checks them itself."""
    symbols = values if isinstance(values, Symbols) else Symbols(exact_values(values, exact_floats))
    yield symbols
    if symbols is not values:
        symbols.check()


def factor_in_order(values: MatrixLike, name: str, strategies: tuple[str, ...]) -> MatrixLike:
    """Beside a matrix without names, a series of named factors can only go by position."""
    has_names = all(
        isinstance(label, str) for axis in getattr(values, "axes", ())[:1] for label in axis
    )
    if has_names and strategies == numbered(len(strategies)):
        return values
    return by_labels(values, name, strategies)


def _factor(values: MatrixLike, name: str, exact_floats: bool, symbols: Symbols) -> RationalMatrix:
    values = list(values) if isinstance(values, Iterator) else frame_values(values)
    first = next(iter(values), None) if isinstance(values, Iterable) else None
    nested = getattr(values, "ndim", 1) == 2 or isinstance(first, list | tuple | np.ndarray)
    return (exact_matrix if nested else exact_vector)(values, name, exact_floats, symbols)


def _names(
    given: Iterable[object] | None,
    found: Iterable[object] | None,
    default: tuple[str, ...],
    what: str,
) -> tuple[str, ...]:
    given = found if given is None else given
    if given is None:
        return default
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list of names")
    names = tuple(map(str, given))
    if len(names) != len(default):
        raise InputError(f"{what} must hold {len(default)} names, but holds {len(names)}")
    return tuple(name or fallback for name, fallback in zip(names, default, strict=True))


class Game:
    """An immutable bimatrix game. The first player picks a row and gets A; the second gets B.

    Without B the game is zero-sum. A may also be a game of Nashpy, QuantEcon, pygambit or
    OpenSpiel, or hold both players' payoffs: as two matrices, or as a matrix of pairs. Where its
    shape fits both, `layout` is "blocks" or "pairs".
    Strategies without names are numbered from 1. A float is the decimal or small fraction that it
    stands for, or with `exact_floats` its own binary value. A payoff may be a formula such as
    "1-2c", or an expression of SymPy, if `values` gives a number for each symbol.
    """

    def __init__(
        self,
        A: MatrixLike,
        B: MatrixLike | None = None,
        *,
        row_names: Iterable[object] | None = None,
        column_names: Iterable[object] | None = None,
        player_names: Iterable[object] | None = None,
        title: str = "",
        exact_floats: bool = False,
        layout: str | None = None,
        values: Mapping[str, Any] | Symbols | None = None,
    ) -> None:
        A = _table_of(A)
        given = as_game(A, B)._unpacked() if isinstance(A, Game) else unpack(A, B, layout)
        self._tree: Sequences | None = A._tree if isinstance(A, Game) else None
        self._noise: Perturbation | None = A._noise if isinstance(A, Game) else None
        self._meant: Bimatrix | None = None  # once it is known
        with _symbols(values, exact_floats) as symbols:
            self._A: RationalMatrix = exact_matrix(given.A, "A", exact_floats, symbols)
            self._B: RationalMatrix = (
                -self._A if given.B is None else exact_matrix(given.B, "B", exact_floats, symbols)
            )
        self._notes = notes_of(A)
        (m, n), other = self._A.shape, self._B.shape
        if other != (m, n):
            hint = "; B's rows must be the first player's strategies too" * (other == (n, m))
            raise InputError(f"A is {m}×{n} but B is {other[0]}×{other[1]}{hint}")
        title = title if title or isinstance(title, Title) else given.title
        self._names = Names(
            titled(title, values=symbols.used),
            _names(player_names, given.players, DEFAULT_PLAYERS, "player_names"),
            _names(row_names, given.rows, numbered(m), "row_names"),
            _names(column_names, given.columns, numbered(n), "column_names"),
        )

    @classmethod
    def from_factors(cls, A: MatrixLike, b: MatrixLike, c: MatrixLike, **options: Any) -> "Game":
        """The game with A + B = b cᵀ, exactly. The keywords are those of `Game`.

        For rank 1, b and c are vectors. For rank k, b is m×k and c is n×k.
        """
        exact = options.get("exact_floats", False)
        with _symbols(options.pop("values", None), exact) as symbols:
            game = cls(A, values=symbols, **options)
            b, c = map(factor_in_order, (b, c), "bc", (game.row_names, game.column_names))
            left, right = _factor(b, "b", exact, symbols), _factor(c, "c", exact, symbols)
        m, n = game.shape
        if (left.shape[0], right.shape) != (m, (n, left.shape[1])):
            sizes = " and ".join("{}×{}".format(*factor.shape) for factor in (left, right))
            raise InputError(f"A is {m}×{n}, so b must be {m}×k and c {n}×k, but they are {sizes}")
        precision = max(M.precision for M in (game._A, left, right))
        B = computed_from(left @ right.transposed() - game._A, precision)
        return with_payoffs(game, Bimatrix(game._A, B))

    def _unpacked(self) -> Unpacked:
        title, players, rows, columns = self._names
        return Unpacked(self._A, self._B, rows, columns, players, title)

    @cached_property
    def _fractions(self) -> tuple[NDArray[np.object_], NDArray[np.object_]]:
        return self._A.to_fractions(), self._B.to_fractions()

    @property
    def A(self) -> NDArray[np.object_]:
        """The first player's payoffs, as a read-only array of Fractions."""
        return self._fractions[0]

    @property
    def B(self) -> NDArray[np.object_]:
        """The second player's payoffs, with the same rows and columns as A."""
        return self._fractions[1]

    @property
    def shape(self) -> tuple[int, int]:
        return self._A.shape

    @property
    def title(self) -> str:
        return str(self._names.title)

    @property
    def player_names(self) -> tuple[str, ...]:
        return self._names.players

    @property
    def row_names(self) -> tuple[str, ...]:
        return self._names.rows

    @property
    def column_names(self) -> tuple[str, ...]:
        return self._names.columns

    def __eq__(self, other: object) -> bool:
        """Games are equal when their payoffs and names are."""
        if not isinstance(other, Game):
            return NotImplemented
        return (self._A, self._B, self._names) == (other._A, other._B, other._names)

    def __hash__(self) -> int:
        return hash((self._A, self._B))

    def __repr__(self) -> str:
        return f"<Game {self.shape[0]}×{self.shape[1]}{f' {self.title!r}' if self.title else ''}>"


def as_game(A: Game | MatrixLike, B: MatrixLike | None = None) -> Game:
    """The game that a public function was given, whole or as matrices. Of a tree, its table."""
    if hasattr(A, "refinement"):
        raise InputError("this function takes a game, not the answer of outcomes")
    A = _table_of(A)
    if not isinstance(A, Game):
        return Game(A, B)
    if B is not None:
        raise InputError("give either a game or two matrices, not a game and a matrix")
    return A


def _table_of(game: Any) -> Any:
    return game._table if hasattr(game, "information_sets") else game


def check_no_symbol(tree: object) -> None:
    if (symbols := getattr(tree, "_symbols", ()))[1:]:
        over = ", ".join(f'"{symbol}": (0, 1)' for symbol in symbols)
        raise InputError(
            f"this tree has the symbols {', '.join(symbols)}, which have no values. Build it with "
            f"numbers, or solve it for ranges with nashsweep.vary(tree, over={{{over}}})"
        )
    for symbol in symbols:
        raise InputError(
            f"this tree has the symbol {symbol}, which has no value. Build it with a number, or "
            f'solve it for a range with nashsweep.vary(tree, over=("{symbol}", 0, 1))'
        )


class _Named(Protocol):
    @property
    def _names(self) -> Names: ...


def names_of(value: _Named) -> Names:
    """Of a game, or of an answer's game."""
    return value._names


def payoffs_of(game: Game) -> Bimatrix:
    return Bimatrix(game._A, game._B)


def origin_of(game: Game) -> str:
    """How it was read, in words."""
    return as_title(game._names.title).origin


def tree_of(game: Game) -> Sequences | None:
    return game._tree


def noise_of(game: Game) -> Perturbation | None:
    """What was taken out of it, or out of its tree."""
    return game._noise


def meant_twin(game: Game, check_time: CheckTime = no_limit) -> Game:
    """Without rounding noise. The same object if it has none."""
    given = payoffs_of(game)
    game._meant = meant = game._meant or meant_game(given, None, check_time) or given
    if meant.A is given.A and meant.B is given.B:
        return game
    twin = with_payoffs(game, meant)
    twin._meant, twin._noise = meant, moved_by(distance(given, meant))
    return twin


def with_payoffs(game: Game, payoffs: Bimatrix) -> Game:
    title, players, rows, columns = game._names
    twin = Game(*payoffs, row_names=rows, column_names=columns, player_names=players, title=title)
    return noted(twin, game._notes)


def notes_of(game: object) -> tuple[str, ...]:
    """Of a `Game` or a `Tree`: what was assumed in reading it."""
    return getattr(game, "_notes", ())


def noted(game: Noted, notes: Iterable[str]) -> Noted:
    """Only for one that was just made."""
    game._notes = tuple(notes)  # type: ignore[attr-defined]
    return game


def with_origin(game: Game, origin: str, tree: Sequences | None) -> Game:
    twin = copy.copy(game)
    twin._names = game._names._replace(title=titled(game._names.title, origin))
    twin._tree = tree
    twin._noise = tree.tree.noise if tree else game._noise
    return twin
