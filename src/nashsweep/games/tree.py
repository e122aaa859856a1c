"""A game tree, and the ways to describe one in Python."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain, product
from math import prod
from operator import mul
from typing import Any

from nashsweep.errors import InputError
from nashsweep.games.game import (
    Game,
    MatrixLike,
    Names,
    Number,
    as_game,
    check_no_symbol,
    meant_twin,
    names_of,
    noise_of,
    noted,
    notes_of,
    origin_of,
    tree_of,
)
from nashsweep.games.labelled import as_mapping, by_labels, is_frame, is_series
from nashsweep.games.noise import has_formulas
from nashsweep.games.perturbation import Perturbation, moved_by
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.strategic_form import strategic_form
from nashsweep.games.title import titled
from nashsweep.games.tree_builder import TreeBuilder
from nashsweep.games.tree_growing import (
    ChanceTurn,
    History,
    PlayerTurn,
    distribution,
    grown,
    listed,
    value_of,
)
from nashsweep.games.tree_nodes import NO_PAYOFFS, TreeNodes
from nashsweep.games.varying_game import VaryingGame, varying_game
from nashsweep.numerals.entries import short_number
from nashsweep.numerals.formula import Formula
from nashsweep.numerals.limits import check_nodes
from nashsweep.numerals.multi_formula import together
from nashsweep.numerals.symbols import FreeSymbol

# A list of moves, or a function or a mapping that gives the list for what the player knows.
Moves = Any


class Tree:
    """An immutable two-player game with moves in turn, chance and private information.

    Make one with `read_tree`, or with `bayesian`, `signalling`, `repeated` or `from_function`.
    The last four take formulas in symbols, such as "1-p". Only `vary` solves such a tree.
    """

    def __init__(self, nodes: TreeNodes, origin: str = "") -> None:
        if not isinstance(nodes, TreeNodes):
            raise InputError("a Tree is made by read_tree, or by a method such as Tree.bayesian")
        self._nodes, self._origin, self._symbols = nodes, origin, tuple[str, ...]()

    @classmethod
    def from_function(
        cls,
        turn: Callable[[History], Any],
        *,
        player_names: Iterable[object] | None = None,
        title: str = "",
    ) -> "Tree":
        """`turn(history)` gets the moves so far, chance's too, and says what happens next.

        It returns `Tree.chance(...)`, `Tree.move(...)`, or at an end the two payoffs.
        """
        nodes, symbols = grown(turn, player_names, title)
        tree = cls(nodes)
        tree._symbols = symbols
        return tree

    @staticmethod
    def chance(probabilities: Mapping[Any, Number] | Iterable[Any]) -> ChanceTurn:
        """Chance's moves with their probabilities, or a list of moves that are equally likely.

        A list that looks like probabilities, such as [0.9, 0.1], is refused.
        """
        return ChanceTurn(probabilities)

    @staticmethod
    def move(player: int, moves: Iterable[Any], knows: Hashable = ...) -> PlayerTurn:
        """Player 0 or 1 chooses. Its turns with equal `knows` form one information set.

        Without `knows` the player has seen the whole history.
        """
        return PlayerTurn(player, moves, knows)

    @classmethod
    def bayesian(
        cls,
        types: Sequence[Iterable[Any]],
        actions: Sequence[Moves],
        payoffs: Callable[[Any, Any, Any, Any], Any],
        prior: Any = None,
        **names: Any,
    ) -> "Tree":
        """Each player learns its own type, and both act at once. `payoffs(s, t, a, b)` is a pair.

        `types` and `actions` have an entry for each player. A player's actions may be a function of
        its type. The prior is uniform, or gives the probability of each pair of types: as a
        function, a mapping or a matrix, or as two lists if the types are independent. Such types
        may also be mappings to their probabilities. Whole numbers, and a function's, are weights.
        """
        types = [as_mapping(each, "a player's types") for each in _two(types, "types")]
        actions = _two(actions, "actions")
        first, second = (listed(each, "a player's types") for each in types)
        if prior is None and any(isinstance(each, Mapping) for each in types):
            prior = [
                each if isinstance(each, Mapping) else dict.fromkeys(own, 1)
                for each, own in zip(types, (first, second), strict=True)
            ]
        check_nodes(len(first) * len(second))
        shares, moved = _joint_prior(prior, first, second)
        check_nodes(len(shares) * prod(len(a) for a in actions if isinstance(a, Sequence)))
        # Chance's moves are named by the types that there are several of.
        told = [side for side, each in enumerate((first, second)) if len(each) > 1] or [0]
        pairs = {", ".join(str(pair[side]) for side in told): pair for pair in shares}
        if len(pairs) < len(shares):
            pairs = dict(zip(map(str, shares), shares, strict=True))

        def turn(history: History) -> Any:
            if not history:
                return ChanceTurn({name: shares[pair] for name, pair in pairs.items()}, moved)
            pair, player = pairs[history[0]], len(history) - 1
            if player == 2:
                return payoffs(*pair, *history[1:])
            return PlayerTurn(player, _moves_for(actions[player], pair[player]), pair[player])

        return cls.from_function(turn, **names)

    @classmethod
    def signalling(
        cls,
        types: Iterable[Any],
        messages: Moves,
        replies: Moves,
        payoffs: Callable[[Any, Any, Any], Any],
        prior: Any = None,
        **names: Any,
    ) -> "Tree":
        """The sender learns its type and sends a message. The receiver sees only that, and replies.

        `payoffs(type, message, reply)` is a pair, the sender's first. The messages may be a
        function of the type, and the replies of the message. The prior is uniform, or a list, a
        mapping or a function.
        """
        types = as_mapping(types, "the types")
        prior = types if prior is None and isinstance(types, Mapping) else prior
        draw = distribution(prior, listed(types, "the types"))

        def turn(history: History) -> Any:
            if not history:
                return draw
            if len(history) == 3:
                return payoffs(*history)
            moves = _moves_for((messages, replies)[len(history) - 1], history[-1])
            return PlayerTurn(len(history) - 1, moves, history[-1])

        names.setdefault("player_names", ("Sender", "Receiver"))
        return cls.from_function(turn, **names)

    @classmethod
    def repeated(cls, game: Game | MatrixLike, rounds: int, discount: Number = 1) -> "Tree":
        """Both players see all earlier rounds. The payoffs of round k + 1 count discountᵏ times."""
        game = as_game(game) if isinstance(game, Game | Tree) else Game(game, values=FreeSymbol())
        stage = varying_game(game)
        factor, (m, n) = value_of(discount, "discount"), game.shape
        given, factor = factor, factor if isinstance(factor, Formula) else short_number(factor)
        if not (isinstance(rounds, int) and rounds >= 1):
            raise InputError(f"rounds must be a whole number of at least 1, not {rounds!r}")
        if not isinstance(factor, Formula) and factor < 0:
            raise InputError("discount must not be negative")
        check_nodes(max((m * n) ** min(rounds, 64), rounds))
        sides, title = (game.row_names, game.column_names), game.title
        moves = [[_Strategy(i, name) for i, name in enumerate(names)] for names in sides]
        weight, *payoffs = together(chain([factor], *stage.A, *stage.B))

        def turn(history: History) -> Any:
            past = list(zip(history[::2], history[1::2], strict=False))
            if len(past) == rounds:
                return [
                    sum(M[a.place * n + b.place] * weight**k for k, (a, b) in enumerate(past))
                    for M in (payoffs, payoffs[m * n :])
                ]
            return PlayerTurn(len(history) % 2, moves[len(history) % 2], _Past(past))

        if rounds > 1:
            title = f"{title or 'A game'}, played {rounds} times"
        tree = cls.from_function(turn, player_names=game.player_names, title=title)
        tree._nodes = tree._nodes._replace(noise=_repeated_noise(stage, rounds, given, factor))
        return tree

    @property
    def title(self) -> str:
        return str(self._nodes.title)

    @property
    def player_names(self) -> tuple[str, ...]:
        return self._nodes.players

    @property
    def information_sets(self) -> tuple[dict[str, tuple[str, ...]], ...]:
        """For each player, the names of the moves at each information set."""
        return tuple({each.name: each.moves for each in sets} for sets in self._nodes.sets[:2])

    @cached_property
    def _form(self) -> SequenceForm:
        return SequenceForm(self._nodes)

    @cached_property
    def _table(self) -> Game:
        return noted(strategic_form(nodes_of(self), self._origin), notes_of(self))

    def __eq__(self, other: object) -> bool:
        """Trees are equal when their shapes, payoffs and names are."""
        if not isinstance(other, Tree):
            return NotImplemented
        return self._nodes._replace(noise=other._nodes.noise) == other._nodes

    def __hash__(self) -> int:
        return hash((self.title, len(self._nodes.nodes)))

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        return f"<Tree of {len(self._nodes.nodes):,} nodes{title}>"


class _Strategy:
    """Two strategies may have one name."""

    def __init__(self, place: int, name: str) -> None:
        self.place, self._name = place, name

    def __str__(self) -> str:
        return self._name


class _Past(tuple[tuple[_Strategy, _Strategy], ...]):
    def __str__(self) -> str:
        return "after " + " ".join(f"({a}, {b})" for a, b in self) if self else "start"


def _repeated_noise(
    stage: VaryingGame, rounds: int, given: Any, factor: Any
) -> Perturbation | None:
    """A bound on how far the sums moved, from the `given` discount factor to the one used."""
    moved = stage.noise.distance if stage.noise else Fraction()
    payoffs: list[Any] = [payoff for M in (stage.A, stage.B) for row in M for payoff in row]
    if has_formulas([factor, *payoffs]):
        moved = max(moved, abs(given - factor))
        return Perturbation(moved, None) if moved else None
    size, powers = max(map(abs, payoffs)), range(rounds if moved or given != factor else 0)
    errors = (moved * given**k + size * abs(given**k - factor**k) for k in powers)
    return moved_by(sum(errors, Fraction()))


def _two(values: Any, name: str) -> list[Any]:
    if len(both := listed(values, name)) != 2:
        raise InputError(f"{name} must hold two entries, one for each player, not {len(both)}")
    return both


def _moves_for(moves: Moves, known: Any) -> Any:
    if is_series(moves) and all(isinstance(each, list | tuple | range) for each in moves):
        moves = moves.to_dict()
    if isinstance(moves, Mapping) and known not in moves:
        raise InputError(f"no moves are given for {known!r}")
    return (
        moves(known) if callable(moves) else moves[known] if isinstance(moves, Mapping) else moves
    )


def _joint_prior(prior: Any, first: list[Any], second: list[Any]) -> ChanceTurn:
    pairs = list(product(first, second))
    if callable(prior):
        return distribution(lambda pair: prior(*pair), pairs)
    if prior is None or isinstance(prior, Mapping) or is_series(prior):
        return distribution(prior, pairs)
    if is_frame(prior):
        table = by_labels(prior, "the prior", first, second, missing=0)
        if (len(table), len(table[0])) != (len(first), len(second)):
            raise InputError(f"the prior must be a {len(first)}×{len(second)} matrix")
        return distribution([share for row in table for share in row], pairs)
    rows = [
        row if isinstance(row, Mapping) or is_series(row) else listed(row, "a row of the prior")
        for row in listed(prior, "the prior")
    ]
    is_matrix = list(map(len, rows)) == [len(second)] * len(first)
    is_matrix = is_matrix and all(isinstance(row, list) for row in rows)
    if is_matrix and len(first) == 2 == len(second):  # two lists of two fit both readings
        given = [[value_of(share, "the prior") for share in row] for row in rows]
        sums = [sum(together(row)) for row in given]
        is_matrix = any(isinstance(s, Formula) or abs(float(s) - 1) > 1e-6 for s in sums)
        if all(set(row) == {0, 1} for row in given):
            raise InputError(
                "this prior may be a matrix of weights or a list for each player; "
                "give a mapping from pairs of types to probabilities"
            )
    if is_matrix:
        return distribution([share for row in rows for share in row], pairs)
    if len(rows) != 2:
        raise InputError(
            f"the prior must be a {len(first)}×{len(second)} matrix, or a list for each player"
        )
    (one, moved), (other, also) = distribution(rows[0], first), distribution(rows[1], second)
    shares = {(s, t): mul(*together([one[s], other[t]])) for s, t in product(one, other)}
    return ChanceTurn(shares, moved + also)


def nodes_of(tree: Tree) -> TreeNodes:
    check_no_symbol(tree)
    return tree._nodes


def written_nodes(tree: Tree) -> TreeNodes:
    """Their numbers may be formulas."""
    return tree._nodes


def sequence_form_of(tree: Tree) -> SequenceForm:
    """It raises UnsupportedError without perfect recall."""
    check_no_symbol(tree)
    return tree._form


def with_values(found: Tree | Game, values: Mapping[str, Fraction]) -> Tree | Game:
    """Of one that was just read with these values for its symbols."""
    if isinstance(found, Tree):
        found._nodes = found._nodes._replace(title=titled(found._nodes.title, values=values))
    else:
        found._names = found._names._replace(title=titled(found._names.title, values=values))
    return found


def tree_origin(tree: Tree) -> str:
    """How it was read, in words."""
    return tree._origin


def at_once(names: Names, A: Sequence[Sequence[Any]], B: Sequence[Sequence[Any]]) -> TreeNodes:
    builder = TreeBuilder(str)
    builder.decision(0, 0, "start", "", names.rows, NO_PAYOFFS)
    for rows in zip(A, B, strict=True):
        builder.decision(0, 1, "start", "", names.columns, NO_PAYOFFS)
        for payoffs in zip(*rows, strict=True):
            builder.end(payoffs)
    return builder.tree(names.title, names.players)


def tree_for(game: Game) -> Tree:
    """The tree that the game was read from, or else one in which both players move at once."""
    if sequences := tree_of(game):
        nodes = sequences.tree._replace(title=names_of(game).title)
        origin = origin_of(game).replace(", in reduced strategic form", "")
        return noted(Tree(nodes, origin), notes_of(game))
    check_nodes(prod(game.shape))
    game = meant_twin(game)
    nodes = at_once(names_of(game), game.A.tolist(), game.B.tolist())
    return noted(Tree(nodes._replace(noise=noise_of(game)), origin_of(game)), notes_of(game))
