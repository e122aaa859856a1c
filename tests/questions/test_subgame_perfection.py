import random
from fractions import Fraction as F

import pytest
import refinement_oracle as brute
import tree_oracle
from given_oracle import fits, some_moves
from tree_oracle import efg, mixes, random_tree

import nashsweep
from nashsweep import Game, InputError, Tree, UnsupportedError
from nashsweep.catalog import trees

PERFECT = "subgame-perfect"


def stages(seed, rounds=2):
    """Rounds of simultaneous moves, of one player's move or of chance, all seen afterwards."""
    rng = random.Random(seed)
    spread = rng.choice([1, 2, 3, 20])

    def paid():
        return rng.randint(-spread, spread), rng.randint(-spread, spread)

    def grow(left, past):
        if not left or rng.random() < 0.4 * (left < rounds):
            return "end", "", paid(), []
        kind, here = rng.choice(["both"] * 4 + [0, 1, "chance"]), rng.choice([(0, 0), paid()])
        if kind == "both":
            later = [[grow(left - 1, f"{past}{i}{j}") for j in range(2)] for i in range(2)]
            return 0, past + "x", here, [(1, past + "x", (0, 0), each) for each in later]
        name = (F(1, 3), F(2, 3)) if kind == "chance" else past + "y"
        return kind, name, here, [grow(left - rng.randrange(2), f"{past}{k}-") for k in range(2)]

    return grow(rounds, "")


def read(nested, folder):
    (folder / "tree.efg").write_text(efg(nested))
    return nashsweep.read_tree(folder / "tree.efg")


def covers(subset, nested, play):
    """Whether its ranges hold this profile's payoffs, and its moves on the path."""
    ranges = {each[:2]: list(each.moves.values()) for each in subset.play}
    values = [(tree_oracle.expected(nested, play), subset.payoff_ranges)]
    values += [(play[at], ranges.get(at)) for at in tree_oracle.payoffs_at_sets(nested, play)]
    return all(
        spans and all(low <= v <= high for v, (low, high) in zip(own, spans, strict=True))
        for own, spans in values
    )


KINDS = {
    "stages": stages,
    "any": random_tree,
    "constant sum": lambda seed: random_tree(seed, constant_sum=True),
}


def compare(nested, folder):
    """Returns the number of subsets, or None if brute force would take long."""
    try:
        plays = brute.subgame_perfect_plays(nested)
    except brute.TooMany:
        return None
    found = nashsweep.outcomes(tree := read(nested, folder), PERFECT)
    assert found.complete
    assert all(any(covers(subset, nested, play) for subset in found) for play in plays)
    for subset in found:
        play = mixes(subset.behaviour)
        assert brute.is_subgame_perfect(nested, play)
        assert len(play) == len(subset.behaviour) and covers(subset, nested, play)
    for weights in ((1, 1), (-1, 0), (2, -1)):
        (best,) = nashsweep.outcomes(tree, PERFECT, best=weights)
        play = mixes(best.behaviour)
        assert brute.is_subgame_perfect(nested, play)
        corners = (
            [span[w > 0] for span, w in zip(s.payoff_ranges, weights, strict=True)] for s in found
        )
        worths = [
            weights[0] * a + weights[1] * b
            for a, b in (tree_oracle.expected(nested, play), *corners)
        ]
        assert worths[0] == max(worths[1:])
    (one,) = nashsweep.outcomes(tree, PERFECT, one=True)
    assert brute.is_subgame_perfect(nested, mixes(one.behaviour))
    return len(found)


@pytest.mark.parametrize("kernel", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_against_all_combinations_of_continuations(kind, kernel, tmp_path, tune):
    tune(small_search=0 if kernel else 20)
    counts = [compare(KINDS[kind](seed + 100 * kernel), tmp_path) for seed in range(25)]
    assert len(list(filter(None, counts))) > 12
    assert kind == "constant sum" or max(filter(None, counts)) > 2


def test_a_threat_that_would_not_be_carried_out_goes():
    def entry(history):
        if not history:
            return Tree.move(0, ["out", "in"])
        if history == ("in",):
            return Tree.move(1, ["fight", "yield"])
        return {"out": (0, 2), "fight": (-1, -1), "yield": (1, 1)}[history[-1]]

    tree = Tree.from_function(entry)
    assert len(nashsweep.outcomes(tree)) == 2
    for refine in (PERFECT, "sequential"):
        found = nashsweep.outcomes(tree, refine)
        assert found.refinement == refine and found.complete
        assert [s.payoff_ranges for s in found] == [((1, 1), (1, 1))]


def test_the_subgame_off_the_path_is_played_in_equilibrium():
    payoffs = {"Hh": (3, 0), "Ht": (-3, 2), "Th": (-1, 4), "Tt": (1, 0)}

    def turn(history):
        if history == ("Out",) or len(history) == 3:
            return payoffs.get("".join(history[1:]), (1, 6))
        moves = ["Out", "In"], ["H", "T"], ["h", "t"]
        return Tree.move(len(history) // 2, moves[len(history)], knows=len(history))

    for refine in (PERFECT, "sequential"):
        (found,) = nashsweep.outcomes(Tree.from_function(turn), refine)
        assert [next(iter(b.moves.values())) for b in found.behaviour] == [1, F(2, 3), F(1, 2)]
        assert found.dimensions == (0, 0) and [p.information_set for p in found.play] == ["0"]
    assert [b.probabilities for b in found.beliefs] == [{"H": F(2, 3), "T": F(1, 3)}]


def test_a_subgame_that_chance_rules_out_need_not_have_the_constant_sum(tmp_path):
    ends = [("end", "", paid, []) for paid in ((1, 0), (2, 1), (3, 1), (0, 0))]
    entry = 0, "entry", (0, 0), [ends[0], (1, "reply", (0, 0), ends[1:])]
    nested = "chance", (0, 1), (0, 0), [entry, ends[3]]
    (found,) = nashsweep.outcomes(read(nested, tmp_path), PERFECT)
    assert mixes(found.behaviour) == {(0, "entry"): [0, 1], (1, "reply"): [1, 0, 0]}


@pytest.mark.parametrize(
    ("tree", "payoffs"),
    [
        (lambda: trees.repeated_dilemma(5), (5, 5)),
        (lambda: trees.bargaining(12, 3), (10, 2)),
        (lambda: trees.centipede(1200), (1, 0)),
    ],
)
def test_textbook_answers(tree, payoffs):
    (found,) = nashsweep.outcomes(tree := tree(), PERFECT)
    assert found.payoff_ranges == tuple((p, p) for p in payoffs)
    assert nashsweep.check(tree, found.behaviour, found.behaviour).is_subgame_perfect


def test_the_best_that_three_rounds_of_chicken_sustain():
    """Both swerve twice. In the last round no equilibrium gives more than the mixed one."""
    found = nashsweep.outcomes(tree := trees.repeated_chicken(3), PERFECT, best="welfare")
    assert (found.complete, found.filter) == (True, "best welfare")
    assert found[0].payoff_ranges == ((12 + F(14, 3),) * 2,) * 2
    assert nashsweep.check(tree, found[0].behaviour, found[0].behaviour).is_subgame_perfect


def test_the_best_so_far_is_not_called_optimal(ticking):
    tree = Tree.repeated(Game([[5, 1], [9, 0]], [[5, 9], [1, 0]]), 3)
    assert not nashsweep.outcomes(tree, PERFECT, worst="welfare", timeout=2).complete


def test_the_best_and_worst_of_all_nash_equilibria():
    tree = trees.bargaining(6, 2)
    ranges = [subset.payoff_ranges[1] for subset in nashsweep.outcomes(tree)]
    assert nashsweep.outcomes(tree, best="column")[0].payoff_ranges[1][0] == max(ranges)[1] == 5
    assert nashsweep.outcomes(tree, worst="column")[0].payoff_ranges[1][0] == min(ranges)[0]


@pytest.mark.parametrize("options", [{"limit": 3}, {"limit": 1, "checkpoint": "run"}])
def test_a_limit_gives_subgame_perfect_outcomes_too(options, cli):
    whole = nashsweep.outcomes(tree := trees.repeated_chicken(2), PERFECT)
    part = nashsweep.outcomes(tree, PERFECT, **options)
    assert len(part) == options["limit"] and not part.complete
    assert {s.payoff_ranges for s in part} <= {s.payoff_ranges for s in whole}
    if "checkpoint" in options:
        with pytest.raises(InputError, match="of the command outcomes of subgames"):
            nashsweep.outcomes(tree, checkpoint="run")
        resumed = nashsweep.outcomes(tree, PERFECT, checkpoint="run")
        assert [s.play for s in resumed] == [s.play for s in whole]


def test_in_a_bayesian_game_all_equilibria_are_sequential():
    found = nashsweep.outcomes(tree := trees.investment(3), "sequential")
    assert [s.payoff_ranges for s in found] == [s.payoff_ranges for s in nashsweep.outcomes(tree)]
    for belief, play in zip(found[0].beliefs, nashsweep.outcomes(tree)[0].play, strict=True):
        assert {key: (p, p) for key, p in belief.probabilities.items()} == play.beliefs


@pytest.mark.parametrize(
    ("tree", "options", "error", "cause"),
    [
        (trees.bargaining, {"refine": "intuitive"}, UnsupportedError, "only for signalling"),
        (trees.bargaining, {"refine": "perfect"}, InputError, "choose from subgame-perfect"),
        (trees.bargaining, {"best": "row", "one": True}, InputError, "does not combine"),
        (trees.bargaining, {"best": "rows"}, InputError, "choose from welfare"),
    ],
)
def test_what_is_not_offered_is_said(tree, options, error, cause):
    with pytest.raises(error, match=cause):
        nashsweep.outcomes(tree(), **options)


def test_a_move_that_chance_never_makes_is_left_out_with_a_note(tmp_path):
    end = "end", "", (0, 0), []
    found = nashsweep.outcomes(read(("chance", (0, 1), (0, 0), [end, end]), tmp_path), "sequential")
    assert len(found) == 1 and "probability 0 is left out" in found.notes[-1]


def compare_given(nested, folder, seed):
    tree = read(nested, folder)
    given, names = some_moves(tree, random.Random(seed))
    try:
        plays = brute.subgame_perfect_plays(nested, given=given)
    except brute.TooMany:
        return None
    found, one, best = (
        nashsweep.outcomes(tree, "subgame-perfect", given=names, **options)
        for options in ({}, {"one": True}, {"best": (2, -1)})
    )
    assert found.complete and best.complete and (found or one.complete)
    assert len(one) == len(best) == bool(found)
    assert all(any(covers(subset, nested, play) for subset in found) for play in plays)
    for subset in [*found, *one, *best]:
        play = mixes(subset.behaviour)
        assert brute.is_subgame_perfect(nested, play)
        assert given.keys() <= play.keys() and fits(play, given)
    for subset in best:
        (first, _), (second, _) = subset.payoff_ranges
        ranges = (each.payoff_ranges for each in found)
        assert 2 * first - second == max(2 * a[1] - b[0] for a, b in ranges)
    return len(found)


@pytest.mark.parametrize("kind", KINDS)
def test_given_moves(kind, tmp_path):
    sizes = [compare_given(KINDS[kind](seed), tmp_path, seed) for seed in range(50)]
    assert sizes.count(0) > 3 and sum(map(bool, sizes)) > 10
