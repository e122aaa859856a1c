"""Sequential outcomes of any tree, against the definition, brute force and Gambit."""

import random
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction as F

import pytest
import sequential_oracle as oracle
from conftest import SAMPLES
from tree_oracle import efg

import nashsweep
from nashsweep.catalog import trees
from nashsweep.engines.sequential.engine import LevelsEngine
from nashsweep.games.tree import sequence_form_of
from nashsweep.timing import no_limit

SEEDS = *range(6), 35, 45, 59, 81, 99, 114, 198, 245  # in the later ones, subgames are not enough
LOSING_LOGIT = "reputation", "screening"  # Gambit does not reach the end of their paths
FAMILIES = {
    "two entries": trees.two_entries,
    "reputation": trees.reputation,
    "screening": trees.screening,
    "altruists": trees.altruists,
    "tit for tat": trees.tit_for_tat,
    "concessions": trees.concessions,
    "noisy leader": trees.noisy_leader,
    "hold-up": trees.hold_up,
    "poker": trees.one_card_poker,
    "disclosure": trees.disclosure,
}


@pytest.fixture
def read(tmp_path):
    def tree(nested):
        (path := tmp_path / "tree.efg").write_text(efg(nested))
        return nashsweep.read_tree(path)

    return tree


@pytest.fixture
def hidden(read):
    return lambda seed: read(oracle.hidden_tree(seed))


def sequential(tree, **options):
    """Each listed behaviour is tested against the definition."""
    found = nashsweep.outcomes(tree, "sequential", **options)
    for subset in found:
        assert oracle.flaw(tree, subset) is None and oracle.flaw(tree, subset.example) is None
    return found


def facts(found):
    return sorted(str(sorted(oracle.listed_ranges(s).items(), key=str)) for s in found)


def check_list(tree, cells):
    found = sequential(tree)
    assert found.complete and oracle.difference(tree, found, cells) is None


def check_belief_ranges(tree, cells):
    plain = oracle.Plain(tree)
    for subset in sequential(tree):
        play = oracle.play_of(subset)
        reached = plain.reached(play).keys()
        ranges = {belief[:2]: belief.ranges for belief in subset.beliefs}
        for key, nodes in plain.members.items():
            if len(nodes) == 2 and reached.isdisjoint(nodes) and ranges.get(key):
                assert list(ranges[key]) == oracle.belief_ranges(cells, play, key), key


def check_optima(tree, cells):
    spans = [cell.ranges() for cell in cells]
    assert len(sequential(tree, one=True)) == len(sequential(tree, limit=1)) == 1
    for objective, (a, b) in (("welfare", (1, 1)), ("row", (1, 0)), ("column", (0, 1))):
        for key, end, extreme in (("best", 1, max), ("worst", 0, min)):
            (found,) = sequential(tree, **{key: objective})
            first, second = (low for low, _ in found.payoff_ranges)
            assert a * first + b * second == extreme(a * s[0][end] + b * s[1][end] for s in spans)


def check_given(tree, seed):
    rng, plain, given = random.Random(seed), oracle.Plain(tree), ({}, {})
    possible = [key for key, nodes in plain.members.items() if nodes]
    for player, name in rng.sample(possible, min(rng.choice([1, 1, 2]), len(possible))):
        given[player][name] = rng.choice(plain.moves[player, name])
    found, cells = sequential(tree, given=given), oracle.cells(tree, given)
    assert found.complete and oracle.difference(tree, found, cells) is None
    one = sequential(tree, given=given, one=True)
    assert len(one) == bool(cells)
    for subset in (*found, *one):
        for player, name, moves, _ in subset.behaviour:
            assert name not in given[player] or moves[given[player][name]] == 1


def check_stored(tree, path):
    nashsweep.write(found := sequential(tree), path, overwrite=True)
    stored = nashsweep.read_outcomes(path)
    assert facts(stored) == facts(found)
    for one, other in zip(found, stored, strict=True):
        assert (one.trembles, one.beliefs) == (other.trembles, other.beliefs)


@pytest.mark.parametrize("seed", SEEDS)
def test_against_all_supports(hidden, seed, tmp_path):
    cells = oracle.cells(tree := hidden(seed))
    for check in (check_list, check_belief_ranges, check_optima):
        check(tree, cells)
    check_given(tree, seed)
    check_stored(tree, tmp_path / "found.json")


def test_the_oracle_tells_a_threat_from_a_belief():
    cells = oracle.cells(tree := trees.two_entries())
    assert [cell.ranges()[0] for cell in cells] == [(3, 3)]
    assert "is not sequential" in oracle.difference(
        tree, nashsweep.outcomes(tree, "subgame-perfect"), cells
    )
    assert "is missing" in oracle.difference(tree, [], cells)
    out, fight = [(0, F(1)), (1, F(1)), (1, F(1))], [(0, F(1)), (1, F(1))]
    assert "do better" in oracle.Plain(tree).flaw({(0, "start"): out, (1, "entry"): fight})


@pytest.mark.parametrize("name", LOSING_LOGIT)
def test_the_other_families_meet_the_definition(name):
    assert sequential(FAMILIES[name]()).complete


@pytest.mark.parametrize("name", [name for name in FAMILIES if name not in LOSING_LOGIT])
def test_the_logit_path_ends_in_the_list(name, tmp_path):
    found = sequential(tree := FAMILIES[name]())
    pytest.importorskip("pygambit")
    nashsweep.write(tree, path := tmp_path / "tree.efg")
    play, plain = oracle.logit_play(tree, path), oracle.Plain(tree)
    assert any(oracle.holds(plain, oracle.listed_ranges(s), play, 0.01) for s in found)


def test_a_stopped_run_resumes(tmp_path, tune):
    tune(step_work=2_000)
    whole, path = sequential(tree := trees.concessions(2, 3)), tmp_path / "run"
    part = sequential(tree, limit=1, checkpoint=path)
    assert len(whole) > 1 and (len(part), part.complete) == (1, False)
    for _ in range(2):
        resumed = sequential(tree, checkpoint=path)
        assert resumed.complete and facts(resumed) == facts(whole)


def test_shared_work_gives_the_same(tune):
    tune(step_work=2_000, task_seconds=0)
    whole = facts(sequential(tree := trees.concessions(2, 3)))
    with ThreadPoolExecutor(2) as executor:
        assert facts(sequential(tree, executor=executor)) == whole
    assert facts(sequential(tree, workers=2)) == whole


@pytest.mark.parametrize("seed", [87, 121, 408])
def test_continua_with_cuts(read, seed, tmp_path):
    check_list(tree := read(oracle.tied_tree(seed)), oracle.cells(tree))
    check_stored(tree, tmp_path / "found.json")


def test_threads_do_not_share_a_search(tune):
    whole, interval = facts(sequential(tree := trees.concessions(3, 3))), sys.getswitchinterval()
    tune(dead_ends_in_piece=1, task_seconds=0, trial_work=0, head_start_work=0)
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(2) as executor:
            assert facts(sequential(tree, executor=executor)) == whole
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.parametrize(("seed", "limit"), [(121, 4), (73, 4)])
def test_a_limit_counts_sets_of_outcomes(read, seed, limit):
    part = sequential(read(oracle.tied_tree(seed)), limit=limit)
    assert (len(part), part.complete) == (limit, False)


def test_a_subgame_has_a_copy_that_chance_rules_out(read):
    def entry(name):
        ends = [("end", "", (k, k), []) for k in (5, 0, 3, 0, 1)]
        return 0, name, (0, 0), [ends[0], (1, name, (0, 0), ends[1:3]), (1, name, (0, 0), ends[3:])]

    tree = read(("chance", (1, 0), (0, 0), [entry("a"), entry("b")]))
    check_list(tree, oracle.cells(tree))


@pytest.mark.parametrize("other", ["entry", "seen"])
def test_a_poor_move_can_be_given_where_chance_never_leads(read, other):
    ends = [("end", "", (k, k), []) for k in (2, 0, 3, 0, 1)]
    replies = (1, "entry", (0, 0), ends[1:3]), (1, other, (0, 0), ends[3:])
    parts = (0, "start", (0, 0), [ends[0], *replies]), (0, "never", (0, 0), ends[3:])
    tree, given = read(("chance", (1, 0), (0, 0), parts)), ({"never": "m0"}, {})
    (found,) = sequential(tree, given=given)
    assert oracle.play_of(found)[0, "never"] == [1, 0]
    assert len(sequential(tree, given=given, best="row")) == 1


def test_the_stored_samples_open(tmp_path):
    _, deterred = nashsweep.read_outcomes(SAMPLES / "outcomes-sequential-v1.json")
    assert oracle.is_sequential(trees.reputation(2, "4/5"), deterred)
    ranges = {belief.information_set: belief.ranges for belief in deterred.beliefs}
    assert ranges["town 2 after yield"] == ((0, F(3, 5)),)
    path = shutil.copy(SAMPLES / "checkpoint-levels-v3.sqlite", tmp_path)
    resumed = sequential(tree := trees.reputation(3, "1/2"), checkpoint=path)
    assert resumed.complete and facts(resumed) == facts(sequential(tree))


def test_a_piece_keeps_its_progress_without_its_engine():
    form, found = sequence_form_of(trees.concessions(2, 3)), set()
    waiting = LevelsEngine(form).whole()
    for _ in range(20):
        if waiting:
            step = next(LevelsEngine(form).steps(waiting.pop(), no_limit))
            found.update(leaf.pair for leaf in step.found)
            waiting += step.rest
    assert not waiting and len(found) == 3


def test_a_belief_in_a_subgame_off_the_path_has_its_range(hidden):
    found = sequential(hidden(78))
    assert found.method == "subgames"
    assert ((0, 1),) in [b.ranges for s in found for b in s.beliefs if b.information_set == "2-10"]


def test_ranges_that_are_left_out_are_named_in_the_table(tune):
    tune(belief_work=0)
    found = sequential(trees.reputation())
    assert found.complete and not any(belief.ranges for belief in found[0].beliefs)
    assert "come without their range" in str(found)
