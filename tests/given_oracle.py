"""Equilibria with given moves, by filtering those of the strategic form."""

from tree_oracle import mixes

import nashsweep


def some_moves(tree, rng):
    """By player and set, a move's number; and the same by names. Half fit some equilibrium."""
    sets = [(p, *each) for p in (0, 1) for each in tree.information_sets[p].items()]
    play = mixes(rng.choice(nashsweep.outcomes(tree)).behaviour) if rng.random() < 0.5 else {}
    numbers, names = {}, ({}, {})
    for player, name, moves in rng.sample(sets, min(rng.choice([1, 1, 2, 3]), len(sets))):
        (move,) = rng.choices(range(len(moves)), play.get((player, name)))
        numbers[player, name], names[player][name] = move, moves[move]
    return numbers, names


def fits(play, given):
    return all(play[at][move] == 1 for at, move in given.items() if at in play)


def restricted_components(game, given):
    """Barred moves leave a face of each Nash subset. Of those faces, the largest count."""

    def play(x, y, player):
        return {
            at: m for at, m in mixes(nashsweep.behaviour(game, x, y)).items() if at[0] == player
        }

    faces = set()
    for each in nashsweep.subsets(game):
        xs = [tuple(x) for x in each.xs if fits(play(x, each.y, 0), given)]
        ys = [tuple(y) for y in each.ys if fits(play(each.x, y, 1), given)]
        faces.add(frozenset((x, y) for x in xs for y in ys))
    components = []
    for face in (face for face in faces if face and not any(face < other for other in faces)):
        near = [each for each in components if any(face & other for other in each)]
        components = [each for each in components if each not in near] + [sum(near, [face])]
    return components
