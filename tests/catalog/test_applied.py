import games
import oracle
import pytest

import nashsweep
from nashsweep import catalog

# A size, and the number of maximal Nash subsets, which the checker confirms.
SIZES = {
    "travelers": (40, 1),
    "bertrand": (30, 2),
    "cournot": (100, 2),
    "first_price": (25, 6),
    "all_pay": (20, 1),
    "attrition": (20, 3),
    "eleven_twenty": (20, 9),
    "minimum_effort": (14, 105),
    "nash_demand": (7, 127),
    "ultimatum": (16, 30),
    "centipede": (25, 1),
    "public_good": (12, 159),
    "repeated_dilemma": (10, 15),
    "blotto": (5, 2),
    "security": (20, 1),
    "win_rates": (25, 1),
    "unit_vector": (14, 7),
    "covariant": (14, 7),
}


@pytest.mark.parametrize("name", SIZES)
def test_a_disguise_changes_no_subset(name, tmp_path):
    size, count = SIZES[name]
    game = getattr(catalog, name)(size)
    A, B, rows, columns = games.disguised(game, size)
    plain = nashsweep.subsets(game, certificate=tmp_path / "proof")
    hidden = nashsweep.subsets(A, B, method="search")
    assert f"exactly {count} maximal" in nashsweep.verify(game, tmp_path / "proof").message
    assert len(plain) == count and len(plain.components) == len(hidden.components)
    assert sorted((s.rows, s.columns, s.dimensions) for s in plain) == sorted(
        (tuple(sorted(rows[list(s.rows)])), tuple(sorted(columns[list(s.columns)])), s.dimensions)
        for s in hidden
    )


@pytest.mark.parametrize("name", [name for name in SIZES if name != "repeated_dilemma"])
def test_small_members_against_brute_force(name):
    for size in (1, 2) if name == "blotto" else (1, 6):
        game = getattr(catalog, name)(size)
        assert oracle.listed(nashsweep.solve(game)) == oracle.brute_force(game.A, game.B)


def test_the_travelers_claim_the_least():
    (only,) = nashsweep.solve(catalog.travelers())
    assert (only.support, only.payoffs) == (((0,), (0,)), (2, 2))
