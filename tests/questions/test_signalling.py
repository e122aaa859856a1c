import json
import random
from fractions import Fraction as F

import pytest
from conftest import SAMPLES
from given_oracle import fits, restricted_components, some_moves
from refinement_oracle import SignallingGame
from tree_oracle import mixes

import nashsweep
from nashsweep import Tree
from nashsweep.catalog import trees

REFINEMENTS = "sequential", "intuitive", "d1"


def random_game(seed):
    rng = random.Random(seed)
    types, messages, replies = rng.choice([(2, 2, 2), (2, 2, 3), (2, 3, 2), (3, 2, 3), (2, 3, 3)])
    mine, theirs = rng.choice([2, 5, 9]), rng.choice([1, 1, 2, 9])
    payoffs = [
        [
            [(rng.randint(0, mine), rng.randint(0, theirs)) for _ in range(replies)]
            for _ in range(messages)
        ]
        for _ in range(types)
    ]
    sizes = map(range, (types, messages, replies))
    prior = [F(2 * (t + 1), types * (types + 1)) for t in range(types)]
    return SignallingGame(payoffs), Tree.signalling(*sizes, lambda t, m, r: payoffs[t][m][r], prior)


def some_equilibria(tree, folder, rng):
    """Of each Nash subset of the strategic form: corners, and points between."""
    nashsweep.write(tree, folder / "tree.efg", overwrite=True)
    game = nashsweep.read(folder / "tree.efg")
    for subset in nashsweep.subsets(game):
        for share in (0, 0, F(1, 10), F(1, 2), F(4, 5)):
            ends = ((rng.choice(own), rng.choice(own)) for own in (subset.xs, subset.ys))
            x, y = ([p + share * (q - p) for p, q in zip(*each, strict=True)] for each in ends)
            yield mixes(nashsweep.behaviour(game, x, y))


def covers(subset, game, play):
    ranges = {each[:2]: each for each in subset.play}
    sent = [(1, str(m)) for m in game.messages if m not in game.unsent(play)]
    types = [(0, str(t)) for t in game.types]
    return all(
        at in ranges
        and all(
            low <= p <= high
            for p, (low, high) in zip(play[at], ranges[at].moves.values(), strict=True)
        )
        for at in types + sent
    ) and all(
        ranges[at].payoff[0] <= payoff <= ranges[at].payoff[1]
        for at, payoff in zip(types, game.type_payoffs(play), strict=True)
    )


def check_beliefs(subset, game, tree, refine):
    assert nashsweep.check(tree, subset.behaviour, subset.behaviour)
    play = mixes(subset.behaviour)
    for m, belief in enumerate(subset.beliefs):
        shares = list(belief.probabilities.values())
        earned = [
            sum(p * game.payoffs[t][m][r][1] for t, p in enumerate(shares)) for r in game.replies
        ]
        assert sum(shares) == 1 and min(shares) >= 0
        assert all(earned[r] == max(earned) for r in game.replies if play[1, str(m)][r])
        sending = [(t + 1) * play[0, str(t)][m] for t in game.types]
        assert [p * sum(sending) for p in shares] == sending
        if not any(sending) and len(shares) == 2:
            assert any(low <= shares[0] <= high for low, high in belief.ranges)
        if not any(sending) and refine == "d1":
            assert sum(shares[t] for t in game.left(play, m)) == 1


def check_rejection(rejection, game, play, refine):
    m = int(rejection.message)
    assert game.has_sequential_outcome(play) and m in game.unsent(play)
    if refine == "intuitive":
        assert (m, int(rejection.type)) in game.gainers(play)
        return
    struck, left = {(int(t), int(by)) for t, by in rejection.struck_out.items()}, game.left(play, m)
    assert struck <= set(game.strikes(play, m)) and list(map(int, rejection.left)) == left
    assert len(struck) + len(left) == len(game.types)
    assert not game.can_deter(play, m, left, list(map(int, rejection.gainers)))


def compare(seed, refine, folder):
    (game, tree), dropped = random_game(seed), 0
    found = nashsweep.outcomes(tree, refine)
    for play in some_equilibria(tree, folder, random.Random(seed)):
        if game.passes(play, refine):
            assert any(covers(subset, game, play) for subset in found)
        else:
            dropped += 1
    corners = [nashsweep.outcomes(tree, refine, best=w)[0] for w in ((1, 1), (-1, 1))]
    for subset in [*found, *corners, *nashsweep.outcomes(tree, refine, one=True)]:
        assert game.passes(mixes(subset.behaviour), refine)
        check_beliefs(subset, game, tree, refine)
    for rejection in found.rejected:
        check_rejection(rejection, game, mixes(rejection.behaviour), refine)
    return found, dropped


@pytest.mark.parametrize("refine", REFINEMENTS)
def test_against_the_definitions(refine, tmp_path):
    results = [compare(seed, refine, tmp_path) for seed in range(24)]
    assert sum(dropped > 0 for _, dropped in results) > 3
    assert any(found.rejected for found, _ in results) == (refine != "sequential")


def test_beer_and_quiche():
    both = nashsweep.outcomes(trees.beer_quiche(), "sequential")
    assert [s.beliefs[1 - k].ranges for k, s in enumerate(both)] == [((0, F(1, 2)),)] * 2
    found = nashsweep.outcomes(trees.beer_quiche(), "intuitive")
    assert [p.moves["beer"] for s in found for p in s.play[:2]] == [(1, 1), (1, 1)]
    assert found[0].beliefs[1].probabilities == {"strong": 0, "weak": 1}
    assert [r[1:] for r in found.rejected] == [
        ((F(21, 10), F(9, 10)), "beer", "strong", ("strong",), False)
    ]


def test_spence_keeps_the_cheapest_separation():
    def payoffs(ability, years, wage):
        return wage - F(years * 3, 2 * ability), -((wage - 4 * ability) ** 2)

    tree = Tree.signalling([1, 2], range(7), range(4, 9), payoffs)
    assert len(nashsweep.outcomes(tree, "sequential")) > 5
    (found,) = nashsweep.outcomes(tree, "intuitive")
    # The low type would pay 4 for the high wage, and three years are the fewest that cost it more.
    assert [[m for m, (low, _) in p.moves.items() if low] for p in found.play[:2]] == [["0"], ["3"]]


def varying():
    """After "stay" any reply is best. Only type a may gain by "go", and then gets 1."""
    stay = {"a": [(0, 0), (3, 0)], "b": [(5, 0), (5, 0)]}
    go = {"a": [(1, 1), (-1, 0)], "b": [(0, 0), (0, 1)]}
    return Tree.signalling(
        ["a", "b"], ["stay", "go"], [0, 1], lambda t, m, r: (stay if m == "stay" else go)[t][r]
    )


def test_a_set_in_which_payoffs_vary_is_split_exactly():
    def pooling(found):
        return [s.play[0].payoff for s in found if s.play[0].moves["stay"] == (1, 1)]

    assert pooling(nashsweep.outcomes(varying(), "sequential")) == [(0, 3)]
    found = nashsweep.outcomes(varying(), "intuitive")
    assert pooling(found) == [(1, 3)]
    assert [(r.message, r.type, r.partly) for r in found.rejected] == [("go", "a", True)]


def slanted():
    """Any reply to "stay" is best. After "go", a share q of yes pays a 2q, and b q."""
    stay = {"a": [(0, 0), (2, 0), (0, 0)], "b": [(0, 0), (0, 0), (1, 0)]}
    go = {"a": [(2, 1), (0, 0)], "b": [(1, 0), (0, 1)]}
    return Tree.signalling(
        ["a", "b"],
        ["stay", "go"],
        lambda m: range(3 if m == "stay" else 2),
        lambda t, m, r: (stay if m == "stay" else go)[t][r],
    )


def test_d1_cuts_a_set_where_two_types_are_equally_ready_to_deviate():
    found = nashsweep.outcomes(slanted(), "d1")
    (pooling,) = (s for s in found if s.play[0].moves["stay"] == s.play[1].moves["stay"] == (1, 1))
    # Type b is left if it needs no more of yes than a does: reply 2 is no likelier than reply 1.
    assert pooling.play[2].moves == {"0": (0, 1), "1": (0, 1), "2": (0, F(1, 2))}
    assert [r[2:] for r in found.rejected] == [("go", {"b": "a"}, ("a",), ("a",), True)]


def test_spence_with_three_types_needs_d1_for_the_cheapest_separation():
    def payoffs(ability, years, wage):
        return wage - F(years * 21, 10 * ability), -((wage - 4 * ability) ** 2)

    def years(refine):
        found = nashsweep.outcomes(
            Tree.signalling([1, 2, 3], range(9), range(4, 13), payoffs), refine
        )
        return [[[m for m, ends in p.moves.items() if ends[1]] for p in s.play[:3]] for s in found]

    assert len(years("intuitive")) > 1
    # Each type would pay 4 for the next wage, which is just less than 2 and then 4 more years cost.
    assert years("d1") == [[["0"], ["2"], ["6"]]]


def test_the_reason_for_d1_is_told_in_each_format(tmp_path):
    found = nashsweep.outcomes(trees.beer_quiche(), "d1")
    nashsweep.write(found, tmp_path / "a.tex")
    for text in (str(found), found._repr_html_(), (tmp_path / "a.tex").read_text()):
        assert "D1 strikes out weak in favour of strong" in " ".join(text.split())
    given = {"strong": "quiche", "weak": "quiche"}, {"beer": "duel"}
    text = " ".join(str(nashsweep.outcomes(trees.beer_quiche(), "d1", given=given)).split())
    assert "the given reply fits no belief on strong" in text and "NO D1 equilibrium" in text


def test_beliefs_off_the_path_are_not_claimed_for_a_whole_set_of_outcomes():
    """If "stay" pays type a at least 1 any belief will do, and otherwise not."""
    several, one = (
        nashsweep.outcomes(tree, "sequential")._repr_html_()
        for tree in (varying(), trees.beer_quiche())
    )
    assert "(this outcome needs a:" in several and "may need other play" in several
    assert "(the outcome needs strong: 0 to 1/2)" in one and "may need other play" not in one


def test_either_player_may_be_the_sender():
    def turn(history):
        if len(history) == 3:
            strong, beer, duel = history[0] == "strong", history[1] == "beer", history[2] == "duel"
            return int(strong != duel), int(strong == beer) + 2 * (not duel)
        if not history:
            return Tree.chance({"strong": "9/10", "weak": "1/10"})
        moves = ["beer", "quiche"] if len(history) == 1 else ["duel", "walk"]
        return Tree.move(2 - len(history), moves, knows=history[-1])

    (found,) = nashsweep.outcomes(Tree.from_function(turn), "intuitive")
    assert found.payoff_ranges == ((F(9, 10),) * 2, (F(29, 10),) * 2)


@pytest.mark.parametrize(
    ("tree", "options"),
    [
        (varying, {"refine": "intuitive"}),
        (slanted, {"refine": "d1"}),
        (trees.spence, {"refine": "sequential"}),
        (lambda: trees.bargaining(11, 3), {"refine": "subgame-perfect"}),
        (trees.repeated_chicken, {"refine": "sequential", "worst": "row"}),
    ],
)
def test_a_refined_answer_reads_back_whole_and_says_what_it_is(tree, options, tmp_path):
    with pytest.warns(nashsweep.NashsweepWarning, match="not that none is missing"):
        found = nashsweep.outcomes(tree(), certificate=tmp_path / "proof.json", **options)
    verdict = nashsweep.verify(tree(), tmp_path / "proof.json")
    assert verdict.valid and not verdict and options["refine"] in verdict.message
    nashsweep.write(found, path := tmp_path / "a.json")
    assert json.loads(path.read_text())["refinement"] == options["refine"]
    again = nashsweep.read_outcomes(path)
    facts = [
        (
            [(s.play, s.behaviour, s.beliefs, s.dimensions, s.payoff_ranges) for s in each],
            each.rejected,
        )
        for each in (found, again)
    ]
    assert facts[0] == facts[1] and again.filter == found.filter
    nashsweep.write(again, tmp_path / "a.tex")
    assert "REFINED" in (tmp_path / "a.tex").read_text() and "REFINED" in again._repr_html_()
    assert again.to_pandas().attrs["refinement"] == options["refine"]


def test_the_stored_samples_open():
    found = nashsweep.read_outcomes(SAMPLES / "outcomes-intuitive-v1.json")
    fresh = nashsweep.outcomes(varying(), "intuitive")
    assert [s.play for s in found] == [s.play for s in fresh]
    assert [(r.message, r.type, r.partly) for r in found.rejected] == [("go", "a", True)]
    found = nashsweep.read_outcomes(SAMPLES / "outcomes-d1-v1.json")
    assert [s.play for s in found] == [s.play for s in nashsweep.outcomes(slanted(), "d1")]
    assert [r[2:] for r in found.rejected] == [("go", {"b": "a"}, ("a",), ("a",), True)]
    found = nashsweep.read_outcomes(SAMPLES / "outcomes-subgames-v1.json")
    fresh = nashsweep.outcomes(trees.bargaining(3, 2, "1/2"), "subgame-perfect")
    assert [s.play for s in found] == [s.play for s in fresh] and any(found[-1].dimensions)


def compare_given(seed, refine, folder):
    (game, tree), rng = random_game(seed), random.Random(seed)
    given, names = some_moves(tree, rng)

    def passes(play):
        def stands(m):
            types = game.left(play, m) if refine == "d1" else game.types
            if (1, str(m)) in given:
                return game.best_together(m, [given[1, str(m)]], types)
            return game.can_deter(play, m, types, game.types)

        intuitive = refine != "intuitive" or not game.gainers(play)
        return (
            intuitive and game.has_sequential_outcome(play) and all(map(stands, game.unsent(play)))
        )

    found = nashsweep.outcomes(tree, refine, given=names)
    nashsweep.write(tree, folder / "tree.efg", overwrite=True)
    flat = nashsweep.read(folder / "tree.efg")
    for face in (sorted(face) for each in restricted_components(flat, given) for face in each):
        for share in (0, 0, F(1, 10), F(1, 2)):
            ends = zip(rng.choice(face), rng.choice(face), strict=True)
            x, y = ([p + share * (q - p) for p, q in zip(*each, strict=True)] for each in ends)
            if passes(play := mixes(nashsweep.behaviour(flat, x, y))):
                assert any(covers(subset, game, play) for subset in found)
    for subset in [*found, *nashsweep.outcomes(tree, refine, given=names, best="welfare")]:
        assert passes(play := mixes(subset.behaviour)) and fits(play, given)
        check_beliefs(subset, game, tree, refine)
    return len(found)


@pytest.mark.parametrize("refine", REFINEMENTS)
def test_given_moves(refine, tmp_path):
    sizes = [compare_given(seed, refine, tmp_path) for seed in range(50)]
    assert sizes.count(0) > 3 and sum(map(bool, sizes)) > 10
