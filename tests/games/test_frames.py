from fractions import Fraction

import pytest

import nashsweep
from nashsweep import Game, UnsupportedError
from nashsweep.catalog import trees
from nashsweep.exact.dictionary import Dictionary

pytest.importorskip("pandas")

HUGE = Game([[10**400, 0], [0, 1]], [[1, 0], [0, 10**400]])


@pytest.mark.parametrize("ask", [nashsweep.solve, nashsweep.outcomes])
def test_payoffs_beyond_floats_need_an_exact_frame(ask):
    with pytest.raises(UnsupportedError, match="exact=True"):
        ask(HUGE).to_pandas()
    assert Fraction(10**400) in ask(HUGE).to_pandas(exact=True).to_numpy().ravel().tolist()


def test_probabilities_are_floats_whatever_the_payoffs():
    X, Y = nashsweep.solve(HUGE).to_numpy()
    assert X.tolist() == [[1, 0], [0, 1], [1, 0]] and Y.tolist() == [[1, 0], [0, 1], [0, 1]]


def test_the_ranges_of_poker_need_no_dense_pivot(monkeypatch):
    found = nashsweep.outcomes(trees.leduc(2))
    monkeypatch.delattr(Dictionary, "pivot")
    frame = found.to_pandas(exact=True).set_index(["information_set", "move", "player"])
    assert (frame.low < frame.high).any()
    for player, name, moves, reached in found[0].behaviour:
        for move, share in moves.items() if reached else ():
            row = frame.loc[name, move, found.tree.player_names[player]]
            assert row.low < share < row.high or row.low == share == row.high
