"""What a reader takes from a tree's table must be true. The tests read only its text."""

import itertools
import random
import re
from collections import ChainMap, Counter
from fractions import Fraction as F
from typing import NamedTuple

import pytest
from tree_oracle import efg, random_tree

import nashsweep
from nashsweep import Tree
from nashsweep.answers import dependence
from nashsweep.answers.outcomes import leaf_of, places_of, play_of
from nashsweep.answers.play import tied_groups
from nashsweep.catalog import trees
from nashsweep.games.tree import sequence_form_of
from nashsweep.present.document import Showing, plain
from nashsweep.present.outcomes import outcomes_document
from nashsweep.timing import no_limit


class Row(NamedTuple):
    play: dict | None
    ranges: dict | None
    tie: str | None


def shares(text):
    pairs = (part.partition(": ") for part in text.split(", "))
    return {move: F(share or 1) for move, _, share in pairs}


def ranges(text, moves):
    named, _, rest = text.removeprefix("if reached, ").partition(", else ")
    if named.startswith("any of "):
        return dict.fromkeys(named[7:].split(", "), (0, 1))
    pairs = (part.split(": ") for part in named.split(", "))
    found = {move: (F(ends.split()[0]), F(ends.split()[-1])) for move, ends in pairs}
    others = moves if rest == "any other" or len(moves) == 2 else [rest] * bool(rest)
    return dict.fromkeys(others, (0, 1)) | found


def entries(found):
    """Each entry's label, and its rows by player and information set."""
    sets = found.tree.information_sets
    for entry in outcomes_document(found, Showing(seconds=1000)).blocks[0].entries:
        rows, player = {}, -1
        for _, who, at, _, text in ([plain(cell) for cell in row] for row in entry.rows):
            player += bool(who)
            if text:
                play = re.split(r"; | \[", text.removeprefix("off the path: "))[0]
                span = re.search(r"\[(.*); (.*)\]", text)
                if play == "not reached":
                    play = text.partition("; if reached, ")[2]
                rows[player, at] = Row(
                    shares(play) if play else None,
                    span and ranges(span[1], sets[player][at]),
                    span and span[2],
                )
        yield entry.rows[0][0], rows


def read_off(tree, rows, rng):
    """Any move will do where none is listed."""
    play = {}
    for player, sets in enumerate(tree.information_sets):
        usual = rows.get((player, "elsewhere"))
        for at, moves in sets.items():
            listed = (row := rows.get((player, at), usual)) and row.play
            play[player, at] = (
                listed if listed and {*listed} <= {*moves} else {rng.choice(moves): 1}
            )
    return play


def checked(tree, play):
    x, y = ({at: mix for (who, at), mix in play.items() if who == p} for p in (0, 1))
    return nashsweep.check(tree, x, y)


def corner(bounds, rng):
    """Of the mixes within the ranges."""
    mix = {move: low for move, (low, _) in bounds.items()}
    for move in rng.sample(list(bounds), len(bounds)):
        mix[move] += min(bounds[move][1] - mix[move], 1 - sum(mix.values()))
    return mix


def near_corners(tree, subset, rng, count):
    """Equilibria of a subset, each with play wherever some other one has."""
    form, faces = sequence_form_of(tree), leaf_of(subset).faces
    for _ in range(count):
        aims = ([rng.randint(-9, 9) ** 3 for _ in range(size)] for size in form.sizes)
        pair = [
            own.between(face.highest(aim, no_limit), face.point, F(1, 1000))
            for own, aim, face in zip(form.constraints, aims, faces, strict=True)
        ]
        yield {record[:2]: record.moves for record in form.behaviour(pair) if record.moves}


def grown(nested, folder):
    (folder / "tree.efg").write_text(efg(nested))
    return nashsweep.read_tree(folder / "tree.efg")


def random_signalling(seed):
    rng = random.Random(seed)
    types, messages, replies = (
        list(names[: rng.choice([2, 2, 3])]) for names in ("stu", "klm", "abc")
    )
    cells = itertools.product(types, messages, replies)
    table = {cell: (rng.randint(0, 3), rng.randint(0, 2)) for cell in cells}
    return Tree.signalling(types, messages, replies, lambda *cell: table[cell])


def some_trees(folder, seeds):
    for seed in seeds:
        yield grown(random_tree(seed, depth=5, constant_sum=seed % 3 == 0), folder)
        yield random_signalling(seed)


def test_the_equilibrium_shown_is_one_and_free_ranges_are_free(tmp_path, seeds=range(40)):
    rng, moved = random.Random(0), 0
    for tree in some_trees(tmp_path, seeds):
        for _, rows in entries(nashsweep.outcomes(tree, limit=40)):
            assert all(len(tree.information_sets[p].get(at, "ab")) > 1 for p, at in rows)
            assert checked(tree, play := read_off(tree, rows, rng))
            if all(row.play or row.tie == "free" for row in rows.values()):
                free = {at: row.ranges for at, row in rows.items() if row.tie == "free"}
                for _ in range(4 * bool(free)):
                    assert checked(tree, play | {at: corner(r, rng) for at, r in free.items()})
                moved += len(free)
    assert moved > 30


def test_groups_combine_freely_and_cannot_be_split(tmp_path, seeds=range(30)):
    rng, counts = random.Random(0), Counter()
    for tree in some_trees(tmp_path, seeds):
        found = nashsweep.outcomes(tree, limit=12)
        parts = [[subset] for subset in found]
        for subsets in parts + [c.subsets for c in found.components if len(c.subsets) > 1]:
            leaves = list(map(play_of, subsets))
            places = [p for p in places_of(found).all if any(x.allows(p) for x in leaves)]
            groups = [
                {(p.player, p.name) for p in g} for g in tied_groups(places, leaves, no_limit)
            ]
            plays = [play for subset in subsets for play in near_corners(tree, subset, rng, 4)]
            anywhere = dict(ChainMap(*plays))
            for group in groups + [{at} for at in anywhere if not any(at in g for g in groups)]:
                one, other = (anywhere | play for play in rng.sample(plays, 2))
                assert checked(tree, one | {at: other[at] for at in group})
            for group in groups:
                counts[len(subsets) > 1, len(group) > 1] += 1
                if len(subsets) == 1 and len(group) <= 4:
                    assert_tied(tree, *subsets, sorted(group), rng)
    assert counts[False, False] and counts[False, True] > 5 and counts[True, True] > 5


def assert_tied(tree, subset, group, rng):
    """However the group is cut in two, some play from each side does not fit together."""
    inner = {record[:2]: record.moves for record in subset.behaviour}
    plays = [inner | {at: p[at] for at in group} for p in near_corners(tree, subset, rng, 400)]
    if len(group) == 1:
        (bounds,) = (play.moves for play in subset.play if play[:2] == group[0])
        assert not all(checked(tree, inner | {group[0]: corner(bounds, rng)}) for _ in range(200))
    for side in (c for k in range(len(group) // 2) for c in itertools.combinations(group, k + 1)):
        pairs = itertools.pairwise(plays)
        assert not all(checked(tree, one | {at: other[at] for at in side}) for one, other in pairs)


@pytest.mark.parametrize("refine", ["subgame-perfect", "sequential", "intuitive"])
def test_under_a_refinement(refine, tmp_path, seeds=range(25)):
    rng = random.Random(0)
    for seed in seeds:
        tree = random_signalling(seed)
        if refine == "subgame-perfect":
            tree = grown(random_tree(seed), tmp_path)
        for _, rows in entries(nashsweep.outcomes(tree, refine)):
            assert checked(tree, read_off(tree, rows, rng)).is_subgame_perfect


@pytest.mark.parametrize("asked", [{}, {"one": True}, {"best": "welfare"}])
def test_a_reply_off_the_path_is_pure_if_it_can_be(asked, tmp_path, seeds=range(25)):
    for tree in some_trees(tmp_path, seeds):
        for subset in nashsweep.outcomes(tree, **asked)[:10]:
            example, inner = subset.example, {b[:2]: b.moves for b in subset.behaviour}
            assert example.dimensions == (0, 0) and nashsweep.check(tree, example, example)
            assert example.end_probabilities.keys() <= subset.end_probabilities.keys()
            play = {b[:2]: b.moves or inner[b[:2]] for b in example.behaviour}
            for player, at, moves, reached in example.behaviour:
                if moves and not reached and 1 not in moves.values():
                    # Within a whole subset, the reply must suit all the opponent's plans.
                    rest = (
                        play if asked else inner | {k: v for k, v in play.items() if k[0] == player}
                    )
                    for move in (move for move in moves if moves[move]):
                        assert not checked(tree, rest | {(player, at): {move: 1}})


@pytest.mark.parametrize("refine", ["sequential", "intuitive"])
def test_a_refined_reply_off_the_path_is_pure_if_it_can_be(refine):
    for tree in [trees.beer_quiche(), *map(random_signalling, range(25))]:
        for subset in nashsweep.outcomes(tree, refine):
            play = {record[:2]: record.moves for record in subset.example.behaviour}
            for player, at, moves, reached in subset.example.behaviour:
                for move in (move for move in moves if 0 < moves[move] < 1 and not reached):
                    assert not checked(tree, play | {(player, at): {move: 1}})


def table(found):
    return re.sub(" +", " ", str(found))


def test_one_number_ties_kuhn_poker():
    ((_, rows),) = entries(nashsweep.outcomes(trees.one_card_poker()))
    assert {at: row.tie for at, row in rows.items() if row.tie} == {
        (0, at): "tied A" for at in ("0", "1, facing a bet", "2")
    }


def test_what_is_not_decided_says_so(monkeypatch):
    monkeypatch.setattr(dependence, "_MOST_DEVIATIONS", 0)
    text = table(nashsweep.outcomes(trees.one_card_poker()))
    assert "[bet: 0 to 1/3; ?]" in text and "NOT decided" in text and "; free]" not in text


def test_a_type_without_a_choice_does_not_lend_its_payoff():
    tree = Tree.bayesian([[1, 2], [1]], [range, ["wait"]], lambda s, t, a, b: (s + a, 0))
    assert "1 Player 1 2 |\n 2 3 | 1\n Player 2 0 |\n" in table(nashsweep.outcomes(tree))


def test_a_run_of_types_that_play_alike_is_one_line():
    tree = Tree.bayesian([range(8), [1]], [[0, 1]] * 2, lambda s, t, a, b: (a * (2 * s - 11), b))
    assert " 0 to 5 0 | 0\n 6 1 | 1\n" in table(nashsweep.outcomes(tree))


@pytest.mark.parametrize("refine", [None, "sequential", "intuitive"])
def test_what_differs_only_in_names_is_shown_once(refine):
    found = nashsweep.outcomes(trees.cheap_talk(3, 3), refine)
    counts = [int(label.partition("×")[2] or 1) for label, _ in entries(found)]
    assert sum(counts) == len(found.components) > len(counts) and counts.count(6) == 1
    assert "stands for 6 components that differ only in the names of moves" in table(found)
    assert "×6" in found._repr_html_()
