import json
import re

import pytest
from conftest import SAMPLES

import nashsweep
from nashsweep import InputError
from nashsweep.catalog import trees


@pytest.fixture
def run(cli):
    def on_tree(command, tree, *options):
        nashsweep.write(tree, "tree.efg", overwrite=True)
        status, out, err = cli(command, "tree.efg", *options)
        return status, re.sub(" +", " ", out), err

    return on_tree


def test_the_table_says_what_keeps_an_outcome_standing(run):
    status, out, _ = run("outcomes", trees.beer_quiche())
    assert status == 0 and " weak 2 | beer\n" in out and " weak 3 | quiche\n" in out
    assert "believes strong: 9/10, weak: 1/10" in out
    assert " quiche | off the path: duel [duel: 1/2 to 1; free]\n" in out
    assert out.endswith("in 2 components. The list is complete. Method: search.\n")


def test_a_probability_that_varies_is_a_range_or_says_that_it_varies(run, tune):
    sentence = " 0 -1 | check [bet: 0 to 1/3; tied A]\n"
    assert sentence in run("outcomes", trees.one_card_poker())[1]
    tune(ranges_seconds=-1)
    out = run("outcomes", trees.one_card_poker())[1]
    assert re.search(r" 0 -1 \| check: .* \[varies\]\n", out) and "no time for the ranges" in out


def test_one_outcome_is_said_once_and_several_apart(run):
    found = nashsweep.outcomes(tree := trees.bargaining(6, 2))
    labels = re.findall(r"^(\d+)([a-z]?) Player", run("outcomes", tree)[1], re.MULTILINE)
    joined = [k for k, c in enumerate(found.components, 1) if len(c.subsets) > 1]
    assert joined and {int(number) for number, _ in labels} == set(range(1, 10))
    for number, component in enumerate(found.components, 1):
        assert (str(number), "") in labels or not component.has_one_outcome


def test_latex(run):
    out = run("outcomes", trees.beer_quiche(), "--format", "latex")[1]
    assert r"duel [duel:~$\frac{1}{2}$ to $1$; free] \\" in out and "The list is complete." in out


def test_one_and_a_limit_say_that_they_are_partial(run):
    status, out, _ = run("outcomes", trees.beer_quiche(), "--one")
    assert status == 0 and "1 equilibrium. The list is PARTIAL" in out
    status, out, err = run("outcomes", trees.beer_quiche(), "--limit", 1, "--format", "json")
    assert (status, json.loads(out)["complete"]) == (3, False) and "partial" in err


@pytest.mark.parametrize("one", [False, True])
@pytest.mark.parametrize("tree", [trees.spence, trees.one_card_poker, trees.bargaining])
def test_json_reads_back_whole(tree, one, tmp_path):
    found = nashsweep.outcomes(tree(), one=one)
    nashsweep.write(found, tmp_path / "a.json")
    again = nashsweep.read_outcomes(tmp_path / "a.json")
    nashsweep.write(again, tmp_path / "b.json")
    assert (tmp_path / "a.json").read_text() == (tmp_path / "b.json").read_text()
    assert again.tree == found.tree and [s.play for s in again] == [s.play for s in found]


def test_the_stored_sample_opens():
    found = nashsweep.read_outcomes(SAMPLES / "outcomes-v1.json")
    fresh = nashsweep.outcomes(trees.beer_quiche())
    assert found.complete and [c.play for c in found.components] == [
        c.play for c in fresh.components
    ]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: d.update(version=2), "a later release may read it"),
        (lambda d: d.update(decimals=2), "no longer exact"),
        (lambda d: d["tree"].pop(), '"tree": line'),
        (lambda d: d["components"].pop(), "position of each subset"),
        (lambda d: d["subsets"][1]["behaviour"].pop(), "subset 2: it needs"),
        (lambda d: d["subsets"][0]["behaviour"][0].update(moves=None), "does not say what"),
        (
            lambda d: d["subsets"][0]["behaviour"][0].update(moves={"a": "0", "b": "1"}),
            "no equilibrium",
        ),
    ],
)
def test_a_damaged_file_is_refused(change, cause, tmp_path):
    change(data := json.loads((SAMPLES / "outcomes-v1.json").read_text()))
    (tmp_path / "a.json").write_text(json.dumps(data))
    with pytest.raises(InputError, match=cause):
        nashsweep.read_outcomes(tmp_path / "a.json")


def test_check_takes_behaviour(run):
    tree = trees.beer_quiche()
    (beer, (duel, leave)), (quiche, _) = tree.information_sets[1].items()
    options = "--behaviour", "--y", json.dumps({beer: leave, quiche: duel}), "--x"
    assert run("check", tree, *options, "strong: beer; weak: beer")[0] == 0
    status, out, _ = run("check", tree, *options, "strong: beer; weak: beer=1/2,quiche=1/2")
    assert status == 1 and "Sender 57/20 1/20 | at strong: beer, at weak: beer" in out
    status, out, _ = run("check", tree, "--format", "json", *options, "strong: quiche; weak: beer")
    assert json.loads(out)["best_responses"][0] == {"strong": ["beer"], "weak": ["beer"]}
    status, _, err = run("check", tree, *options, "beer")
    assert status == 2 and "name each information set" in err


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["--x", "strong: beer; weak: beer"], "add --behaviour"),
        (["--behaviour", "--x", "strong: beer, weak: beer"], "with semicolons"),
        (["--behaviour", "--x", "strong: tea; weak: beer"], "not one of the moves there"),
        (["--behaviour", "--x", "beer: duel"], "information sets of 'Sender'"),
        (["--behaviour", "--x", "strong: beer; weak: beer"], "off the path counts too"),
    ],
)
def test_check_says_how_to_mend_a_behaviour(arguments, advice, run):
    status, _, err = run("check", trees.beer_quiche(), "--y", "beer: duel", *arguments)
    assert status == 2 and advice in err


def test_check_takes_a_subset_and_moves_that_are_floats():
    tree = nashsweep.Tree.bayesian([[1], [1]], [[0.5, 1.5]] * 2, lambda s, t, a, b: (a, b))
    (subset,) = nashsweep.outcomes(tree)
    assert nashsweep.check(tree, {1: 1.5}, subset) and not nashsweep.check(tree, subset, {1: 0.5})


def test_a_component_asks_for_the_picture_of_the_tree(run):
    pytest.importorskip("matplotlib")
    assert run("plot", trees.beer_quiche(), "--component", 2, "-o", "tree.png")[0] == 0
    with pytest.raises(nashsweep.InputError, match=r"components\[0\]"):
        nashsweep.plot.tree(trees.beer_quiche(), 2)


@pytest.mark.parametrize("command", ["solve", "subsets"])
def test_the_strategic_form_points_to_outcomes_when_it_misleads(command, run):
    assert "one way of behaving. nashsweep outcomes" in run(command, trees.first_price(3, 4))[1]
    assert "outcomes (outcomes)" not in run(command, trees.beer_quiche())[1]
    status, _, err = run(command, trees.first_price(6, 10))
    assert status == 2 and "nashsweep outcomes" in err


def test_the_strategic_form_points_to_outcomes_when_it_is_slow(run, ticking, tune):
    tune(measured_seconds=0.2)
    status, out, err = run("subsets", trees.bargaining(5, 2), "--timeout", 1)
    assert status == 3 and "grows exponentially. nashsweep outcomes" in out
    assert err.count("grows exponentially") == 1


def test_the_index_of_each_component(run):
    assert "are +1 for #1, 0 for #2." in run("outcomes", trees.beer_quiche(), "--index")[1]
    out = run("outcomes", trees.beer_quiche(), "--index", "--format", "json")[1]
    found = nashsweep.outcomes(trees.beer_quiche())
    assert json.loads(out)["index"] == [c.index for c in found.components] == [1, 0]
    assert run("outcomes", trees.beer_quiche(), "--index", "--refine", "intuitive")[0] == 2


def test_refined_tables(run):
    out = " ".join(run("outcomes", trees.beer_quiche(), "--refine", "intuitive")[1].split())
    assert "believes surely weak (the outcome needs strong: 0 to" in out
    assert "Type strong would send beer" in out and "REFINED" in out
    out = run("outcomes", trees.centipede(3), "--refine", "subgame-perfect", "--steps")[1]
    assert out.count("off the path: stop") == 2 and "compares" in out
    out = run("outcomes", trees.repeated_chicken(), "--refine", "sequential", "--best", "row")[1]
    assert "1 sequential equilibrium, FILTERED: only best row. It is optimal" in out


def test_two_types_that_may_be_two_players(cli, tmp_path):
    table = "{} (probability 1/2),L,R\nU,1,2\nD,3,0\n\n"
    (tmp_path / "types.csv").write_text(table.format("High") + table.format("Low"))
    for command in ("solve", "outcomes"):
        status, _, err = cli(command, "types.csv")
        assert status == 2 and "--layout blocks" in err and "--zero-sum" in err
        assert cli(command, "types.csv", "--layout", "blocks").status == 0
    assert "Low" in cli("outcomes", "types.csv", "--zero-sum", "--knows", "row").out


def test_given_moves_are_stated_and_so_is_an_empty_answer(run):
    status, out, _ = run("outcomes", trees.beer_quiche(), "--given", "weak: beer; quiche: duel")
    assert status == 0 and "GIVEN: Sender plays beer at weak; Receiver plays duel at quiche." in out
    options = "--given", "weak: quiche", "--refine", "intuitive"
    for style in ("table", "latex"):
        status, out, _ = run("outcomes", trees.beer_quiche(), *options, "--format", style)
        assert status == 0 and "There is NO intuitive equilibrium with the given moves." in out
    fields = json.loads(run("outcomes", trees.beer_quiche(), *options, "--format", "json")[1])
    assert fields["given"] == [{"weak": "quiche"}, {}] and fields["complete"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("start: C; start: D", [{"start": "C"}, {"start": "D"}]),
        ("Player 2: start: D", [{}, {"start": "D"}]),
        ('[{"start": "D"}, {}]', [{"start": "D"}, {}]),
        ("start: C", "Write 'Player 1: start: C' or 'Player 2: start: C', or name it twice"),
        ("start: C; start: C; start: D", "named twice for one player"),
        ("begin: C", "Player 1 has 'start"),
        ("C", 'as in "strong: beer'),
        ("Player 1: start: E", "'E' is not one of the moves there"),
        ("Player 1: start: C=1/2,D=1/2", "name one move"),
        ('{"start": "C"}', "a mapping for each of the two players"),
        ("[{", "not valid JSON"),
    ],
)
def test_given_tells_the_players_apart(run, text, expected):
    options = "--given", text, "--format", "json"
    status, out, err = run("outcomes", trees.repeated_chicken(2), *options)
    if isinstance(expected, str):
        assert status == 2 and expected in " ".join(err.split())
    else:
        assert json.loads(out)["given"] == expected
