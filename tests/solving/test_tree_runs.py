"""What every run offers, for `outcomes`."""

import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import SAMPLES

import nashsweep
from nashsweep import InputError, Tree
from nashsweep.catalog import trees

TREES = {
    "search": lambda: trees.spence(3, 4, 5),
    "lp": trees.one_card_poker,
    "matrix": lambda: nashsweep.as_tree(nashsweep.catalog.minimum_effort(5)),
}


def facts(found):
    return [[(s.payoff_ranges, s.dimensions, s.play) for s in c.subsets] for c in found.components]


@pytest.mark.parametrize("kind", TREES)
def test_a_stopped_run_resumes(kind, tmp_path, tune):
    tune(step_work=20_000)
    tree, path = TREES[kind](), tmp_path / "run"
    part = nashsweep.outcomes(tree, limit=1, checkpoint=path)
    assert (len(part), part.complete) == (1, False) and "limit of 1" in part.notes[-1]
    whole = facts(nashsweep.outcomes(tree))
    assert facts(part)[0][0] in sum(whole, [])  # noqa: RUF017
    for _ in range(2):
        resumed = nashsweep.outcomes(tree, checkpoint=path)
        assert resumed.complete and facts(resumed) == whole


def test_a_checkpoint_of_another_tree_or_command_is_left_alone(tmp_path):
    def entry(sees):
        def turn(history):
            if len(history) == 3:
                return sum(history), history[1] * history[2]
            return Tree.move(len(history) % 2, [0, 1], knows=history if sees else history[::2])

        return Tree.from_function(turn)

    nashsweep.outcomes(trees.beer_quiche(), checkpoint=(path := tmp_path / "run"))
    before = path.read_bytes()
    with pytest.raises(InputError, match="another game"):
        nashsweep.outcomes(entry(sees=True), checkpoint=path)
    with pytest.raises(InputError, match="of the command outcomes"):
        nashsweep.subsets([[1, 0], [0, 2]], [[2, 0], [0, 1]], checkpoint=path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("kind", TREES)
def test_shared_work_gives_the_same(kind, tune):
    tune(step_work=20_000, task_seconds=0)
    with ThreadPoolExecutor(2) as executor:
        shared = nashsweep.outcomes(TREES[kind](), executor=executor)
    assert shared.complete and facts(shared) == facts(nashsweep.outcomes(TREES[kind]()))


def test_other_processes_give_the_same():
    tree = trees.bargaining(6, 2)
    assert facts(nashsweep.outcomes(tree, workers=2)) == facts(nashsweep.outcomes(tree))


@pytest.mark.parametrize("tree", [lambda: trees.cheap_talk(4, 4), trees.leduc])
def test_a_time_limit_gives_a_partial_answer_that_says_so(tree, ticking):
    shares = []
    found = nashsweep.outcomes(tree(), timeout=0.3, progress=lambda done, _: shares.append(done))
    assert not found.complete and "time limit" in found.notes[-1] and shares
    assert all(nashsweep.check(found.tree, s.behaviour, s.behaviour) for s in found)


@pytest.mark.parametrize(("name", "refine"), [("tree", None), ("subgames", "subgame-perfect")])
def test_a_stored_checkpoint_resumes(name, refine, tmp_path):
    """Each was stopped after a few subsets."""
    path = shutil.copy(SAMPLES / f"checkpoint-{name}-v2.sqlite", tmp_path)
    resumed = nashsweep.outcomes(tree := trees.repeated_chicken(2), refine, checkpoint=path)
    assert resumed.complete and facts(resumed) == facts(nashsweep.outcomes(tree, refine))
