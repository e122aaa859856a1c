from fractions import Fraction as F

import pytest
from tree_plays import plays

import nashsweep
from nashsweep import InputError
from nashsweep.catalog import trees
from nashsweep.cli.tree_families import TREES
from nashsweep.games.tree import sequence_form_of

LEDUC = "0, 2", "raise", "raise", "call", "0", "call", "raise"


@pytest.mark.parametrize(
    ("tree", "moves", "chance", "payoffs"),
    [
        (trees.first_price(2, 4), ("13/3, 7/3", "1", "1"), F(1, 4), (F(5, 3), F(2, 3))),
        (trees.all_pay(2, 4), ("10/3, 19/3", "1", "2"), F(1, 4), (-1, F(13, 3))),
        (trees.cournot(2, 3), ("0, 1", "1", "2"), F(1, 4), (F(10, 3), F(14, 3))),
        (trees.investment(3), ("1, 2", "invest", "wait"), F(1, 10), (F(-2, 5), 0)),
        (trees.beer_quiche(), ("weak", "quiche", "duel"), F(1, 10), (1, 1)),
        (trees.spence(2, 3, 4), ("1", "2", "1"), F(3, 5), (F(-9, 5), -4)),
        (trees.cheap_talk(2, 2, "1/4"), ("0", "0", "1"), F(7, 15), (F(-9, 16), -1)),
        (trees.one_card_poker(3, 0.1), ("0, 2", "check", "bet", "call"), F(1, 6), (-2, F(9, 5))),
        (trees.one_card_poker(), ("0, 2", "bet", "fold"), F(1, 6), (1, -1)),
        (trees.leduc(), (*LEDUC, "call"), F(1, 30), (9, -9)),
        (trees.leduc(), (*LEDUC, "fold"), F(1, 30), (-5, 5)),
        (trees.bargaining(4, 2), ("3", "reject", "1", "accept"), 1, (F(9, 10), F(27, 10))),
        (trees.repeated_dilemma(), ("C", "D", "D", "D"), 1, (1, 6)),
        (trees.repeated_chicken(), ("D", "C", "C", "C"), 1, (13, 8)),
        (trees.two_entries(), ("right", "yield"), 1, (2, 1)),
        (trees.reputation(), ("weak", "in", "fight", "out"), F(9, 10), (F(-2, 5), F(3, 4))),
        (trees.screening(2, 2), ("16/7", "2", "wait", "1", "buy"), F(1, 2), (F(4, 5), F(36, 35))),
        (trees.altruists(), ("altruist, selfish", "pass", "take"), F(19, 400), (8, 32)),
        (trees.tit_for_tat(), ("tit for tat", "D", "C"), F(1, 4), (F(7, 2), F(7, 2))),
        (trees.concessions(1), ("1/2, 1", *["hold out"] * 3, "concede"), 1, (3, -1)),
        (trees.noisy_leader(5), ("0", "1", "2"), F(1, 19), (0, 12)),
        (trees.hold_up(), ("1", "3", "buy"), 1, (F(5, 6), 3)),
        (trees.disclosure(4), ("0, 1", "second", "hire"), F(1, 16), (3, -3)),
    ],
)
def test_one_play(tree, moves, chance, payoffs):
    assert plays(tree)[moves][:2] == (chance, payoffs)


@pytest.mark.parametrize(
    "make", [trees.reputation, trees.altruists, trees.tit_for_tat, trees.noisy_leader]
)
def test_a_probability_may_be_a_symbol(make):
    assert nashsweep.vary(make(2, "p"), over=("p", "1/100", "1/2"))
    with pytest.raises(InputError, match="negative"):
        make(2, "3/2")


def test_leduc_poker_has_its_known_size():
    assert list(map(len, trees.leduc().information_sets)) == [144, 144]


@pytest.mark.parametrize("name", TREES)
def test_generate_writes_each_family(name, cli):
    assert cli("generate", name, "-o", "game.efg") == (0, "", "")
    assert nashsweep.read_tree("game.efg") == TREES[name]()
    assert sequence_form_of(TREES[name]())  # it has perfect recall
    assert name in cli("generate", "--help").out


def test_generate_takes_the_numbers_in_order(cli):
    cli("generate", "bargaining", 3, 1, "1/2", "-o", "game.efg")
    assert nashsweep.read_tree("game.efg") == trees.bargaining(3, 1, F(1, 2))
    assert cli("generate", "first-price-tree", 2, 3).out.startswith("EFG")
    assert cli("generate", "first-price", 2).out.startswith("NFG")
    for arguments, cause in [
        (("leduc", 3, 4), "nothing more than leduc [RANKS=3]"),
        (("leduc", "--seed", 4), "nothing more"),
        (("first-price", 3, 4), "at most one size"),
        (("spence", 2, "x"), "years must be a whole number"),
        (("leduc", "-o", "leduc.nfg"), "reduced strategies, past the limit"),
    ]:
        status, _, err = cli("generate", *arguments)
        assert status == 2 and cause in err


@pytest.mark.parametrize("name", sorted(set(trees.__all__) - {"beer_quiche", "two_entries"}))
def test_sizes_that_are_refused_at_once(name):
    for size in 0, 10**7:
        with pytest.raises(InputError, match=r"at least|past the limit"):
            getattr(trees, name)(size)
