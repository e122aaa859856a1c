"""The whole tree of a two-player game of OpenSpiel, and a behaviour in it as a policy."""

from collections.abc import Sequence
from functools import cache
from importlib import import_module
from itertools import product
from typing import Any

from nashsweep.errors import InputError
from nashsweep.games.sequences import Behaviour
from nashsweep.games.tree_builder import TreeBuilder
from nashsweep.games.tree_growing import payoff_pair, probabilities
from nashsweep.games.tree_nodes import NO_PAYOFFS, TreeNodes
from nashsweep.games.tree_size import check_depth, check_size
from nashsweep.numerals.text import excerpt

_CHANCE, _BOTH, _END = -1, -2, -4  # OpenSpiel's players
_NO_ACTION = -1


def open_spiel_tree(game: Any) -> TreeNodes:
    return _walked(game, _Walk())


def open_spiel_policy(game: Any, tree: TreeNodes, behaviour: Sequence[Behaviour]) -> Any:
    """Where a player's own moves rule a set out, it keeps OpenSpiel's even mix."""
    walk = _Walk()  # a tree keeps neither the information states nor the actions' numbers
    if not hasattr(game, "new_initial_states") or _walked(game, walk).nodes != tree.nodes:
        raise InputError("policy needs the OpenSpiel game that this equilibrium belongs to")
    if shared := walk.sets[0].keys() & walk.sets[1].keys():
        raise InputError(
            f"both players have the information state {excerpt(min(shared), 80)}, so that a "
            "TabularPolicy cannot tell them apart"
        )
    policy = import_module("open_spiel.python.policy").TabularPolicy(game)  # it is optional
    states = walk.sets[0] | walk.sets[1]
    for (known, (actions, _)), record in zip(states.items(), behaviour, strict=True):
        if record.moves:
            policy.policy_for_key(known)[list(actions)] = list(map(float, record.moves.values()))
    return policy


def _walked(game: Any, walk: "_Walk") -> TreeNodes:
    kind = game.get_type()
    if kind.chance_mode.name == "SAMPLED_STOCHASTIC":
        raise InputError(f"{kind.short_name} samples chance's moves, and gives no probabilities")
    if not kind.provides_information_state_string:
        raise InputError(
            f"{kind.short_name} has no information states, so it does not say who knows what; "
            "describe it with Tree.from_function"
        )
    roots = game.new_initial_states()
    if len(roots) != 1:
        raise InputError(f"{kind.short_name} has {len(roots)} initial states, but a tree has one")
    try:
        check_size(roots[0], _choices, _child, _added_nodes)
        return walk.run(roots[0]).tree(kind.long_name, ("", ""))
    except InputError as error:
        raise InputError(f"{kind.short_name}: {error}") from None


def _choices(state: Any) -> Sequence[Any]:
    if state.current_player() != _BOTH:  # an end has no legal actions
        return list(state.legal_actions())
    return list(product(*(state.legal_actions(side) or [_NO_ACTION] for side in (0, 1))))


def _added_nodes(choices: Sequence[Any]) -> int:
    """Where both move at once, the second player has a node for each action of the first."""
    return len(choices) + (len(dict(choices)) if type(choices[0]) is tuple else 0)


def _child(state: Any, choice: Any) -> Any:
    if type(choice) is not tuple:
        return state.child(choice)
    child = state.clone()
    child.apply_actions(choice)
    return child


class _Walk:
    def __init__(self) -> None:
        self._builder = TreeBuilder("node {}".format)
        self.sets: list[dict[str, tuple[Any, Any]]] = [{}, {}]  # the actions, and their names
        self._shared: dict[Any, Any] = {}  # equal lists are kept once

    def run(self, root: Any) -> TreeBuilder:
        builder, paid, shares = self._builder, cache(payoff_pair), cache(probabilities)
        # With each state, the first player's action if both move at once and that one has chosen.
        waiting: list[tuple[Any, int | None, int]] = [(root, None, 0)]
        while waiting:
            state, first, depth = waiting.pop()
            if (player := state.current_player()) == _END:
                builder.end(paid(tuple(state.returns())))
                continue
            check_depth(depth := depth + 1)
            if player == _CHANCE:
                actions, given = zip(*state.chance_outcomes(), strict=True)
                names = self._names(state, player, actions)
                meant, moved = shares(given)
                builder.chance(0, names, meant, False, NO_PAYOFFS, moved)
            elif player != _BOTH:
                actions = self._decision(state, player)
            elif first is None:
                waiting += [(state, action, depth) for action in self._decision(state, 0)[::-1]]
                continue
            else:
                actions = tuple((first, action) for action in self._decision(state, 1))
            waiting += [(_child(state, action), None, depth) for action in actions[::-1]]
        return builder

    def _names(self, state: Any, player: int, actions: Sequence[int]) -> Any:
        names = tuple(" ".join(state.action_to_string(player, a).split()) for a in actions)
        return self._shared.setdefault(names, names)

    def _decision(self, state: Any, player: int) -> tuple[Any, ...]:
        if not (actions := tuple(state.legal_actions(player))):
            return (_NO_ACTION,)
        known, sets = state.information_state_string(player), self.sets[player]
        if known not in sets:  # an action's name may depend on what its player cannot see
            names = self._names(state, player, actions)
            sets[known] = self._shared.setdefault(actions, actions), names
        if sets[known][0] != actions:
            raise InputError(
                f"the information state {excerpt(known, 80)} of player {player + 1} has different "
                "actions at different nodes"
            )
        name = " ".join(known.split()) or "start"
        self._builder.decision(0, player, known, name, sets[known][1], NO_PAYOFFS)
        return actions
