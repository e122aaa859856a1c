import json
from pathlib import Path

import games
import numpy as np
import oracle
import pytest
from conftest import TRADE

import nashsweep
from nashsweep import Game, catalog

pytestmark = pytest.mark.filterwarnings("ignore::nashsweep.NashsweepWarning")


@pytest.mark.parametrize("weak", [False, True])
def test_each_step_holds_and_none_is_missing(weak):
    mixed = 0
    for seed in range(120):
        game = Game(
            *(
                games.extreme(seed, None)
                if seed % 6 == 5
                else games.general(seed, spread=1 + seed % 5)
            )
        )
        result, own = nashsweep.undominated(game, weak=weak), (game.A, game.B.T)
        alive = [list(range(size)) for size in game.shape]
        for player, strategy, by in result.steps:
            gains = (np.array(by) @ own[player] - own[player][strategy])[alive[1 - player]]
            assert sum(by) == 1 and min(by) >= 0 and max(gains) > 0
            assert min(gains) >= 0 if weak else min(gains) > 0
            alive[player].remove(strategy)
            mixed += 1 not in by
        assert (result.rows, result.columns) == tuple(map(tuple, alive))
        assert (result.game.A == game.A[np.ix_(*alive)]).all()
        for M in (result.game.A, result.game.B.T):
            if weak:
                assert all(oracle.undominated_supports(M)({i}) for i in range(len(M)))
            else:
                replies = oracle.vertices(oracle.transpose(M)).values()
                assert set().union(*replies) == set(range(len(M)))
    assert mixed > 5


def test_the_travelers_dilemma_unravels():
    result = nashsweep.undominated(catalog.travelers(20))
    assert (result.game.row_names, result.game.column_names) == (("2",), ("2",))


def test_the_command(cli):
    Path("game.csv").write_text(",L,R\nup,(3;1),(0;0)\nmid,(1;0),(1;5)\ndown,(0;1),(3;0)\n")
    status, out, err = cli("dominance", "game.csv", "-o", "small.nfg")
    assert (status, err) == (0, "") and "mid    | up: 1/2, down: 1/2" in out
    assert nashsweep.read("small.nfg") == Game([[3]], [[1]], row_names=["up"], column_names=["L"])
    assert cli("dominance", "game.csv", "-o", "small.nfg").status == 2
    _, out, err = cli("dominance", "game.csv", "--weak", "--format", "json")
    assert "lose equilibria" in err and "order" in err
    assert json.loads(out)["steps"][0] == {"player": 1, "strategy": 2, "by": ["1/2", "0", "1/2"]}
    assert "No strategy is strictly dominated" in cli("dominance", TRADE).out
