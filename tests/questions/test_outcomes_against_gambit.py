"""`outcomes` on the trees of Gambit's catalog, against Gambit's own solvers."""

from fractions import Fraction

import pytest

import nashsweep

gambit = pytest.importorskip("pygambit", minversion="17.0.0b2")

NAMES = gambit.catalog.games(is_tree=True, n_players=2, is_perfect_recall=True)["Game"]


def their_equilibria(game):
    """Exact ones, as behaviour."""
    yield gambit.nash.lcp_solve(game, rational=True).equilibrium
    # Where all payoffs are 0, Gambit's LP gives probabilities that sum to 0.
    if game.is_const_sum and game.min_payoff < game.max_payoff:
        yield gambit.nash.lp_solve(game, rational=True).equilibrium
    for mixed in gambit.nash.enummixed_solve(game, rational=True).equilibria:
        yield mixed.as_behavior()


def plays(profile, player, sets):
    """Both programs list a player's information sets as they first come in the tree.

    Gambit gives all zeros at a set that the player's own moves rule out.
    """
    mixes = ([Fraction(str(share)) for _, share in mix] for _, mix in profile[player])
    return {name: mix for name, mix in zip(sets, mixes, strict=True) if any(mix)}


@pytest.mark.parametrize("name", NAMES)
def test_gambits_equilibria_lie_in_our_subsets(name):
    game = gambit.catalog.load(name)
    found = nashsweep.outcomes(game)
    tree = found.tree
    assert found.complete
    met = set()
    for profile in their_equilibria(game):
        sides = zip(game.players, tree.information_sets, strict=True)
        result = nashsweep.check(tree, *(plays(profile, *side) for side in sides))
        assert result.is_equilibrium
        assert result.payoffs == tuple(Fraction(str(profile.payoffs[p])) for p in game.players)
        holding = {subset for subset in found if within(result.payoffs, subset.payoff_ranges)}
        assert holding
        met |= holding
    assert met == set(found)  # each subset has an extreme equilibrium


def within(payoffs, ranges):
    return all(low <= each <= high for each, (low, high) in zip(payoffs, ranges, strict=True))
