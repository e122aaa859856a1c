"""Trees in which subgame perfect equilibria are sequential, since Bayes's rule always applies."""

from collections.abc import Iterator
from fractions import Fraction

from nashsweep.answers.play import Belief, Mixes, Place, Places
from nashsweep.exact.constraints import START
from nashsweep.games.tree_nodes import CHANCE, END


def avoidable_set(places: Places) -> Place | None:
    """An information set that the players can avoid within its own subgame, if there is one.

    There is none if all earlier moves are seen, or if types are drawn and then both move at once.
    Chance's moves must all be possible.
    """
    form, tree = places.form, places.form.tree
    tops = tree.subgames()
    for root, top in tops.items():
        inner = (i for i in top if i == root or not (i in tops or tree.nodes[i].player == END))
        sets = sorted({tree.nodes[i][2:4] for i in inner if tree.nodes[i].player < CHANCE})
        own = [places.all[where + player * len(tree.sets[0])] for player, where in sets]
        starts = [sequence - 1 for sequence in form.sequences.at[root]]
        for place in own:
            needs = {place.player: {place.equation.before}, 1 - place.player: set(place.approaches)}
            # From the last set up: a move surely leads there if all those of a set after it do.
            for other in reversed(own):
                if needs[other.player].issuperset(other.equation.moves):
                    needs[other.player].add(other.equation.before)
            if any(starts[player] not in needs[player] for player in (0, 1)):
                return place
    return None


def beliefs_in_subgames(places: Places, mixes: Mixes) -> Iterator[Belief]:
    """By Bayes's rule from the start of each set's subgame, where something is hidden."""
    # A move of probability 0 before that start is on the way to all its nodes alike.
    odds: list[dict[int, tuple[int, Fraction]]] = [{START: (0, Fraction(1))} for _ in (0, 1)]
    for place in places.all:
        (before, moves), own = place.equation, odds[place.player]
        zeros, weight = own[before]
        for i, share in zip(moves, mixes[place.player, place.where], strict=True):
            own[i] = (zeros, weight * share) if share else (zeros + 1, weight)
    for place in places.all:
        if hidden := place.hidden[1]:
            other = odds[1 - place.player]
            fewest = min(other[i][0] for i in place.approaches)
            reach = {
                name: sum(p * other[i][1] for i, p in form.items() if other[i][0] == fewest)
                for name, form in hidden.items()
            }
            total = sum(reach.values(), Fraction(0))
            yield Belief(
                place.player, place.name, {name: Fraction(p, total) for name, p in reach.items()}
            )
