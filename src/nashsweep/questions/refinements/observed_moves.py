"""Trees in which subgame perfect equilibria are sequential, since Bayes's rule always applies."""

from nashsweep.answers.play import Places
from nashsweep.games.tree_nodes import CHANCE, END


def hidden_subgames(places: Places) -> set[int]:
    """Those with an information set that the players can avoid within its own subgame.

    There is none if all earlier moves are seen, or if types are drawn and then both move at once.
    """
    form, tree = places.form, places.form.tree
    tops, hidden = tree.subgames(), set[int]()
    for root, top in tops.items():
        if not hidden.isdisjoint(top):
            hidden.add(root)
            continue
        inner = (i for i in top if i == root or not (i in tops or tree.nodes[i].player == END))
        sets = sorted({tree.nodes[i][2:4] for i in inner if tree.nodes[i].player < CHANCE})
        own = [places.all[where + player * len(tree.sets[0])] for player, where in sets]
        starts = [sequence - 1 for sequence in form.sequences.at[root]]
        for place in (place for place in own if place.approaches):
            needs = {place.player: {place.equation.before}, 1 - place.player: set(place.approaches)}
            # From the last set up: a move surely leads there if all those of a set after it do.
            for other in reversed(own):
                if needs[other.player].issuperset(other.equation.moves):
                    needs[other.player].add(other.equation.before)
            if any(starts[player] not in needs[player] for player in (0, 1)):
                hidden.add(root)
                break
    return hidden
