"""`outcomes` against the strategic form, whose engines the oracle and lrsnash test."""

import itertools
import random
from collections import defaultdict
from fractions import Fraction as F

import games
import pytest
import tree_oracle
from given_oracle import fits, restricted_components, some_moves
from hypothesis import given, settings
from hypothesis import strategies as st
from tree_oracle import efg, mixes, random_tree

import nashsweep
from nashsweep import InputError, Tree, UnsupportedError
from nashsweep.catalog import trees
from nashsweep.solving.planning import trees as planning


def both_forms(nested, folder):
    (folder / "tree.efg").write_text(efg(nested))
    return nashsweep.read_tree(folder / "tree.efg"), nashsweep.read(folder / "tree.efg")


def used_moves(behaviour):
    return frozenset(
        (*at, k) for at, mix in mixes(behaviour).items() for k, p in enumerate(mix) if p
    )


def compare(nested, folder):
    """Returns the outcomes and the strategic form's subsets, or None if that form is large."""
    tree, game = both_forms(nested, folder)
    if sum(game.shape) > 40:
        return None
    found, flat = nashsweep.outcomes(tree), nashsweep.subsets(game)

    def described(answer, behaviour):
        return {
            frozenset((used_moves(behaviour(s)), s.payoff_ranges) for s in component.subsets)
            for component in answer.components
        }

    assert found.complete and len(found) == len(flat)
    assert described(found, lambda s: s.behaviour) == described(
        flat, lambda s: nashsweep.behaviour(game, s.x, s.y)
    )
    for subset in found:
        checked = nashsweep.check(tree, subset.behaviour, subset.behaviour)
        assert checked and checked.payoffs == tree_oracle.expected(nested, mixes(subset.behaviour))
    return found, flat, game


@pytest.mark.parametrize("order", ["size", "line"])
def test_random_trees_have_the_subsets_of_their_strategic_form(
    order, search_path, tmp_path, monkeypatch
):
    monkeypatch.setattr(planning, "orders_for", lambda form: [order, order])
    compared = [compare(random_tree(seed), tmp_path) for seed in range(50)]
    assert sum(len(each[0]) > 1 for each in compared if each) > 10


@pytest.mark.parametrize("guided", [True, False])
def test_constant_sum_trees_have_the_same_by_one_lp_or_without(guided, tmp_path, monkeypatch):
    if not guided:
        monkeypatch.setattr(planning, "optimal_plans", lambda *_: None)
        monkeypatch.setattr(planning, "by_backward_induction", lambda *_: None)
    compared = [compare(random_tree(seed, 5, constant_sum=True), tmp_path) for seed in range(40)]
    methods = [found.method for found, _, _ in filter(None, compared)]
    assert methods.count("lp" if guided else "search") > 20


def test_with_perfect_information_they_need_no_floats(tmp_path, monkeypatch):
    def seen(node, name="x"):
        later = [seen(child, f"{name}{k}") for k, child in enumerate(node[3])]
        return node[0], name if node[0] in (0, 1) else node[1], node[2], later

    monkeypatch.setattr(planning, "optimal_plans", None)
    nested = (seen(random_tree(seed, constant_sum=True)) for seed in range(40))
    assert sum(bool(compare(each, tmp_path)) for each in nested) > 20


def test_the_ranges_are_those_over_the_vertices_of_the_strategic_form(tmp_path):
    varying = 0
    for seed in range(100, 160):
        if not (compared := compare(nested := random_tree(seed), tmp_path)):
            continue
        found, flat, game = compared
        by_moves = {used_moves(subset.behaviour): subset for subset in found}
        for subset in flat:
            # A ratio is extreme at a vertex. The other's inner point reaches all that can be.
            pairs = [(x, subset.y) for x in subset.xs] + [(subset.x, y) for y in subset.ys]
            plays = [mixes(nashsweep.behaviour(game, *pair)) for pair in pairs]
            moves, payoffs = defaultdict(list), defaultdict(list)
            for play in plays:
                for at, mix in play.items():
                    moves[at].append(mix)
                for at, payoff in tree_oracle.payoffs_at_sets(nested, play).items():
                    payoffs[at].append(payoff)
            ours = by_moves[used_moves(nashsweep.behaviour(game, subset.x, subset.y))]
            assert {p[:2]: list(p.moves.values()) for p in ours.play} == {
                at: [(min(each), max(each)) for each in zip(*own, strict=True)]
                for at, own in moves.items()
            }
            assert {p[:2]: p.payoff for p in ours.play if p.reached} == {
                at: (min(own), max(own)) for at, own in payoffs.items()
            }
            single = len({tree_oracle.outcome(nested, play) for play in plays}) == 1
            assert ours.has_one_outcome == single
            varying += not single
    assert varying > 20


@pytest.mark.parametrize("path_works", [True, False])
def test_one_equilibrium_of_any_tree(path_works, tmp_path, monkeypatch):
    if not path_works:
        monkeypatch.setattr(planning, "lemke_equilibrium", lambda *_: None)
        monkeypatch.setattr(planning, "by_adding_moves", lambda *_: None)
    methods = []
    for seed in range(60):
        tree, _ = both_forms(nested := random_tree(seed), tmp_path)
        found = nashsweep.outcomes(tree, one=True)
        play, methods = mixes(found[0].behaviour), [*methods, found.method]
        assert len(found) == 1 and found.complete == (found.method == "lp")
        assert nashsweep.check(tree, found[0].behaviour, found[0].behaviour)
        payoffs = tree_oracle.expected(nested, play)
        assert all(
            low <= p <= high for p, (low, high) in zip(payoffs, found[0].payoff_ranges, strict=True)
        )
    assert set(methods) - {"lp", "induction"} == {"lemke" if path_works else "first found"}


def test_one_equilibrium_of_a_tree_that_is_too_large_to_search():
    tree = trees.first_price(12, 24)
    (found,) = nashsweep.outcomes(tree, one=True)
    assert nashsweep.check(tree, found.behaviour, found.behaviour)


def test_losses_are_those_of_the_strategic_form(tmp_path):
    losing = 0
    for seed in range(40):
        tree, game = both_forms(random_tree(seed, 3), tmp_path)
        x, y = ([F(k + 1, n * (n + 1) // 2) for k in range(n)] for n in game.shape)
        flat, play = nashsweep.check(game, x, y), nashsweep.behaviour(game, x, y)
        ours = nashsweep.check(tree, play, play)
        assert (ours.payoffs, ours.losses) == (flat.payoffs, flat.losses)
        losing += not ours
    assert losing > 20


def test_best_responses_are_given_where_they_are_reached():
    tree = trees.beer_quiche()
    (strong, weak), (after_beer, after_quiche) = tree.information_sets
    replies = dict.fromkeys([after_beer, after_quiche], tree.information_sets[1][after_beer][1])
    result = nashsweep.check(tree, {strong: "beer", weak: {"beer": 1}}, replies)
    assert result.best_responses[0] == {strong: ("beer",), weak: ("quiche",)}
    assert list(result.best_responses[1]) == [after_beer]
    assert result.losses == (F(1, 10), 0)


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ({"strong": "beer"}, "x does not say what is played at 'weak'"),
        ({"strong": "beer", "weak": "tea"}, "x at 'weak': 'tea' is not one of"),
        (
            {"strong": "beer", "meek": "beer"},
            "'meek' is not one of the information sets of 'Sender'",
        ),
        ({"strong": "beer", "weak": [1, 1]}, "must sum to exactly 1"),
        ([1, 0], "must map each information set"),
    ],
)
def test_a_bad_behaviour_is_named(x, cause):
    with pytest.raises(InputError, match=cause):
        nashsweep.check(trees.beer_quiche(), x, {})


@settings(max_examples=40)
@given(games.bimatrices(st.integers(0, 2), most=4))
def test_a_matrix_game_is_a_tree(matrices):
    game = nashsweep.Game(*matrices)
    found, flat = nashsweep.outcomes(game), nashsweep.subsets(game)
    facts = [sorted((s.dimensions, s.payoff_ranges) for s in each) for each in (found, flat)]
    assert facts[0] == facts[1] and len(found.components) == len(flat.components)


def test_kuhn_poker():
    (component,) = nashsweep.outcomes(trees.one_card_poker()).components
    assert component.payoff_ranges == ((F(-1, 18),) * 2, (F(1, 18),) * 2)
    assert component.subsets[0].dimensions == (1, 0) and not component.has_one_outcome
    bets = [p.moves["bet"] for p in component.play if p.player == 0 and "bet" in p.moves]
    assert bets == [(0, F(1, 3)), (0, 0), (0, 1)]


def test_beer_and_quiche():
    found = nashsweep.outcomes(trees.beer_quiche())
    assert [c.has_one_outcome for c in found.components] == [True, True]
    strong, weak, beer, quiche = found.components[0].play
    assert (strong.payoff, weak.payoff) == ((3, 3), (2, 2))
    assert beer.beliefs == {"strong": (F(9, 10),) * 2, "weak": (F(1, 10),) * 2}
    assert (quiche.reached, quiche.moves["duel"], quiche.beliefs) == (False, (F(1, 2), 1), {})
    frame = found.to_pandas(exact=True).set_index(["component", "information_set", "move"])
    assert frame.loc[(1, quiche.information_set, "duel"), "low"] == F(1, 2)
    assert len(frame) == 16 and found.to_pandas()["payoff_low"].max() == 2.9
    assert "duel [duel: 1/2 to 1; free]" in found._repr_html_()


def test_beliefs_about_a_hidden_move():
    def turn(history):
        if len(history) == 0:
            return Tree.move(0, ["out", "left", "right"])
        if history[0] == "out":
            return 0, 0
        if len(history) == 1:
            return Tree.move(1, ["l", "r"], knows="in")
        return {("left", "l"): (1, 2), ("right", "r"): (1, 1)}.get(history, (2, 0))

    (component,) = nashsweep.outcomes(Tree.from_function(turn)).components
    assert component.play[1].beliefs == {"left": (F(1, 3),) * 2, "right": (F(2, 3),) * 2}


@pytest.mark.parametrize(
    ("tree", "count"),
    [
        (lambda: trees.first_price(8, 16), 18),
        (lambda: trees.spence(3, 5, 7), 19),
        (lambda: trees.bargaining(6, 2), 17),
        (lambda: trees.repeated_dilemma(3), 1),
        (lambda: trees.leduc(), 1),
    ],
)
def test_applied_trees(tree, count):
    found = nashsweep.outcomes(tree := tree())
    assert found.complete and len(found) == count
    assert all(nashsweep.check(tree, s.behaviour, s.behaviour) for s in found)


def test_the_other_order_takes_over(monkeypatch):
    monkeypatch.setattr(planning, "orders_for", lambda form: ["size", "line"])
    monkeypatch.setitem(planning._LEAD_SECONDS, "size", 0)
    assert len(nashsweep.outcomes(trees.bargaining(5, 3), timeout=100)) == 15


@pytest.mark.parametrize("scale", [10**40, F(1, 10**40)])
@pytest.mark.parametrize("constant_sum", [False, True])
def test_payoffs_of_very_different_sizes(scale, constant_sum, tmp_path, tune):
    def scaled(node, counter):
        factor = scale if next(counter) % 3 == 0 else 1
        return *node[:2], [factor * p for p in node[2]], [scaled(c, counter) for c in node[3]]

    tune(small_search=0)
    nested = (random_tree(seed, constant_sum=constant_sum) for seed in range(200, 215))
    assert sum(bool(compare(scaled(each, itertools.count()), tmp_path)) for each in nested) > 8


def test_without_perfect_recall_the_information_set_is_named():
    def turn(history):
        return (
            (0, 0) if len(history) == 2 else Tree.move(0, ["a", "b"], knows=f"day {len(history)}")
        )

    with pytest.raises(UnsupportedError, match=r"'day 1' is reached after different.*subsets"):
        nashsweep.outcomes(Tree.from_function(turn))


def test_a_tree_too_large_for_the_search_is_refused_with_the_limit():
    tree = Tree.signalling(range(2), range(2000), range(2), lambda t, m, r: (m % 7 + r, t * r))
    with pytest.raises(UnsupportedError, match=r"8,000 moves.*6,000.*no constant sum"):
        nashsweep.outcomes(tree)


@pytest.mark.parametrize("refine", [None, "subgame-perfect"])
def test_the_probabilities_of_the_ends(refine, tmp_path):
    for nested in map(random_tree, range(30)):
        (tmp_path / "tree.efg").write_text(efg(nested))
        for subset in nashsweep.outcomes(nashsweep.read_tree(tmp_path / "tree.efg"), refine):
            assert tree_oracle.outcome(nested, mixes(subset.behaviour)) == {
                (tuple("lr".index(m) if m in "lr" else int(m[1:]) for m in history), share)
                for history, share in subset.end_probabilities.items()
            }


def compare_given(nested, folder, seed):
    tree, game = both_forms(nested, folder)
    if sum(game.shape) > 30:
        return None
    given, names = some_moves(tree, random.Random(seed))

    def payoffs(pair):
        return tree_oracle.expected(nested, mixes(nashsweep.behaviour(game, *pair)))

    def described(face):
        moves = (used_moves(nashsweep.behaviour(game, *pair)) for pair in face)
        ranges = tuple((min(own), max(own)) for own in zip(*map(payoffs, face), strict=True))
        return frozenset().union(*moves), ranges

    expected = restricted_components(game, given)
    for options in ({}, {"limit": 1000}):
        found = nashsweep.outcomes(tree, given=names, **options)
        assert found.complete and found.given == names and len(found) == sum(map(len, expected))
        assert {frozenset(map(described, each)) for each in expected} == {
            frozenset((used_moves(s.behaviour), s.payoff_ranges) for s in each.subsets)
            for each in found.components
        }
    one, best = (
        nashsweep.outcomes(tree, given=names, **o) for o in ({"one": 1}, {"best": (2, -1)})
    )
    assert len(one) == len(best) == bool(found) and best.complete and (found or one.complete)
    for subset in [*found, *one, *best]:
        assert nashsweep.check(tree, subset.example, subset.example)
        assert fits(mixes(subset.example.behaviour), given)
    for subset in best:
        (first, _), (second, _) = subset.payoff_ranges
        corners = (payoffs(pair) for each in expected for face in each for pair in face)
        assert 2 * first - second == max(2 * a - b for a, b in corners)
    return found


@pytest.mark.parametrize("constant_sum", [False, True])
def test_the_subsets_are_the_largest_with_the_given_moves(constant_sum, search_path, tmp_path):
    nested = (random_tree(seed, constant_sum=constant_sum) for seed in range(40))
    found = [compare_given(each, tmp_path, seed) for seed, each in enumerate(nested)]
    sizes = [len(each) for each in found if each is not None]
    assert sizes.count(0) > 2 and sizes.count(1) > 5 and (constant_sum or max(sizes) > 1)


def test_given_moves_where_floats_fail_in_a_constant_sum(tmp_path, monkeypatch):
    monkeypatch.setattr("nashsweep.solving.planning.barred.optimal_plans", lambda *_: None)
    for seed in range(40, 70):
        compare_given(random_tree(seed, constant_sum=True), tmp_path, seed)


def test_given_moves_in_a_table(tmp_path):
    for seed in range(30):
        rng = random.Random(seed)
        cells = [
            [("end", "", (rng.randrange(3), rng.randrange(3)), []) for _ in "abc"] for _ in "abc"
        ]
        found = compare_given(
            (0, "a", (0, 0), [(1, "a", (0, 0), row) for row in cells]), tmp_path, seed
        )
        assert found.method == "lp"
    table = nashsweep.as_tree(nashsweep.Game(*games.general(0, spread=1000, shape=(70, 70))))
    ((name, moves),) = table.information_sets[0].items()
    assert nashsweep.outcomes(table, given=({name: moves[0]}, {})).complete
