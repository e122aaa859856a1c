from fractions import Fraction as F

import pytest
from conftest import ROOT
from tree_plays import plays

import nashsweep
from nashsweep import Game, InputError, as_tree
from nashsweep.games.tree import sequence_form_of

POKER = ROOT / "examples" / "kuhn-poker.efg"


def spiel(name):
    return pytest.importorskip("pyspiel").load_game(name)


def test_our_own_games():
    tree, A, B = nashsweep.read_tree(POKER), [[1, 2, 3]], [[4, 5, 6]]
    assert as_tree(tree) is tree and as_tree(nashsweep.read(POKER)) == tree
    assert as_tree(A, B) == as_tree(Game(A, B)) == as_tree([[(1, 4), (2, 5), (3, 6)]])
    assert plays(as_tree(A))["1", "3"].payoffs == (3, -3)
    with pytest.raises(InputError, match="read_tree opens a file"):
        as_tree(POKER)
    with pytest.raises(InputError, match="not a game and a matrix"):
        as_tree(tree, B)


def test_pygambit(tmp_path):
    gambit, path = pytest.importorskip("pygambit"), tmp_path / "game.efg"
    assert as_tree(gambit.read_efg(str(POKER))) == nashsweep.read_tree(POKER)
    for name in nashsweep.catalog.trees.__all__:
        tree = getattr(nashsweep.catalog.trees, name)()
        nashsweep.write(tree, path, overwrite=True)
        assert as_tree(gambit.read_efg(str(path))) == tree


def test_a_stand_in_for_pygambit():
    members = {"__module__": "pygambit.gambit", "is_tree": True, "players": "ab"}
    theirs = type("Game", (), members | {"to_efg": lambda _: POKER.read_text()})()
    assert as_tree(theirs) == nashsweep.read_tree(POKER)
    theirs.players = "abc"
    with pytest.raises(InputError, match="this has 3"):
        as_tree(theirs)


def test_open_spiels_kuhn_poker(tmp_path):
    tree = as_tree(spiel("kuhn_poker"))
    assert list(tree.information_sets[1]) == ["1p", "1b", "2p", "2b", "0p", "0b"]
    assert {play.chance for play in plays(tree).values()} == {F(1, 6)}
    nashsweep.write(tree, tmp_path / "poker.efg")
    (subset,) = nashsweep.subsets(nashsweep.read(tmp_path / "poker.efg"))
    assert subset.payoff_ranges[0] == (F(-1, 18), F(-1, 18))


def test_open_spiels_leduc_poker():
    tree = as_tree(spiel("leduc_poker"))
    assert list(map(len, tree.information_sets)) == [468, 468]
    assert {play.chance for play in plays(tree).values()} == {F(1, 30), F(1, 120)}
    assert sequence_form_of(tree).total == 0


@pytest.mark.parametrize(
    "name",
    [
        "goofspiel(num_cards=3,imp_info=True)",
        "oshi_zumo(coins=4,size=1,min_bid=1)",
        "first_sealed_auction(max_value=4)",
        "sheriff(num_rounds=2)",
        "tiny_hanabi",
    ],
)
def test_a_lopsided_policy_earns_what_open_spiel_says(name):
    game = spiel(name)
    from open_spiel.python.algorithms.expected_game_score import policy_value

    def shares(player, count):
        weights = [(k + 1) ** (player + 1) for k in range(count)]
        return [F(weight, sum(weights)) for weight in weights]

    class Policy:
        def action_probabilities(self, state, player=None):
            player = state.current_player() if player is None else player
            actions = state.legal_actions(player)
            return dict(zip(actions, map(float, shares(player, len(actions))), strict=True))

    data, reach, ours = nashsweep.games.tree.nodes_of(as_tree(game)), [1], [0, 0]
    for node in data.nodes[1:]:
        above = data.nodes[node.parent]
        own = shares(above.player, len(data.set_at(above).moves))
        reach.append(reach[node.parent] * (own[node.move] if above.player < 2 else 1))
        ours = [u + reach[-1] * node.chance * v for u, v in zip(ours, node.payoffs, strict=True)]
    policy = [Policy()] * 2 if game.get_type().dynamics.name == "SEQUENTIAL" else Policy()
    assert ours == pytest.approx(list(policy_value(game.new_initial_state(), policy)))


def test_in_a_simultaneous_move_the_second_player_does_not_see_the_first():
    tree = as_tree(spiel("goofspiel(num_cards=2,points_order=descending)"))
    assert [len(sets) for sets in tree.information_sets] == [1, 1] and len(plays(tree)) == 4
    assert as_tree(spiel("matrix_pd")) == as_tree(Game(spiel("matrix_pd")))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("kuhn_poker(players=3)", "this has 3"),
        ("negotiation", "samples chance's moves"),
        ("pig", "no information states"),
        ("chess", "chess: the tree is past the limit of 3,000,000 nodes"),
        ("goofspiel(num_cards=6)", "past the limit"),
    ],
)
def test_games_of_open_spiel_that_are_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        as_tree(spiel(name))


@pytest.mark.parametrize(
    "name",
    [
        "kuhn_poker",
        "leduc_poker",
        "sheriff(max_bribe=1,max_items=1,num_rounds=1)",
        "sheriff",
        "goofspiel(num_cards=3,imp_info=true,points_order=descending)",
        "matrix_bos",
    ],
)
def test_an_equilibrium_as_a_policy_of_open_spiel(name):
    game, subset = spiel(name), nashsweep.outcomes(spiel(name), one=True)[0]
    from open_spiel.python.algorithms import exploitability

    for each in (subset, subset.example):
        assert abs(exploitability.nash_conv(game, each.policy(game))) < 1e-12


def test_a_policy_needs_its_own_game():
    (subset,) = nashsweep.outcomes(spiel("kuhn_poker"))
    for other in (spiel("tiny_hanabi"), "kuhn_poker"):
        with pytest.raises(InputError, match="that this equilibrium belongs to"):
            subset.policy(other)
