import copy
import gzip
import json
from fractions import Fraction as F
from pathlib import Path

import games
import numpy as np
import pytest
from conftest import SAMPLES, TRADE, added_point

import nashsweep
from nashsweep import Game, catalog


def hidden(A, B):
    A, B = np.array(A, object), np.array(B, object)
    return Game(
        A * F(7, 3) + F(1, 5) * np.arange(A.shape[1]), 6 * B - F(1, 2) * np.arange(len(B))[:, None]
    )


def test_true_certificates_are_accepted(certified, sweep_path):
    for seed in range(120):
        A, B = games.extreme(seed) if seed % 5 == 0 else games.of_rank(seed, rank=int(seed % 7 > 0))
        data, verdict = certified(hidden(A, B) if seed % 2 else Game(A, B))
        assert verdict(data), seed


@pytest.mark.parametrize("method", ["auto", "search", "vertices", "lowrank"])
def test_every_method_proves_its_answers(certified, method):
    for seed in range(60):
        A, B = games.of_rank(
            seed, rank=seed % 4, spread=(1, 2, 9)[seed % 3], most=6 - seed % 4 // 3
        )
        A, B = games.extreme(seed, rank=2) if seed % 10 == 9 else (A, B)
        solver = (nashsweep.solve, nashsweep.subsets)[seed // 4 % 2]
        data, verdict = certified(hidden(A, B), solver, method=method)
        assert verdict(data), seed


def test_every_path_of_the_search_proves_its_answers(certified, search_path):
    for seed in range(60):
        A, B = games.extreme(seed, None) if seed % 5 == 0 else games.general(seed, 6, 1 + seed % 2)
        data, verdict = certified(Game(A, B), method="search")
        assert verdict(data), seed


@pytest.mark.parametrize("name", ["travelers", "first_price", "repeated_dilemma", "all_pay"])
def test_disguised_textbook_models(certified, name):
    A, B, *_ = games.disguised(getattr(catalog, name)(12), 0)
    data, verdict = certified(Game(np.vstack([A, A[:3]]), np.vstack([B, B[:3]])), nashsweep.subsets)
    assert verdict(data) and data["presolve"]["dominated"]


def test_a_huge_face_has_a_small_certificate(certified):
    pairs = np.repeat(np.eye(30, dtype=int), 2, axis=0)  # 2**30 vertices, and no duplicates
    A = np.hstack([pairs, 9 + np.arange(60)[:, None] % 2 * pairs])
    for game in (Game(A), Game(pairs), catalog.ultimatum(31)):
        data, verdict = certified(game, nashsweep.subsets)
        assert verdict(data) and len(json.dumps(data)) < 100_000


def test_workers_and_checkpoints(certified, tmp_path):
    for number, game in enumerate(
        [catalog.covariant(21), Game(*games.of_rank(1, 2, 9, 9, (9, 9)))]
    ):
        method = ("search", "lowrank")[number]
        data, verdict = certified(game, method=method, workers=2)
        assert verdict(data)
        for began_with in (None, tmp_path / "partial"):
            options = {"method": method, "checkpoint": tmp_path / f"{number}{bool(began_with)}"}
            assert not nashsweep.solve(game, limit=1, certificate=began_with, **options).complete
            assert verdict(certified(game, **options)[0])


@pytest.mark.parametrize(
    ("name", "versions", "game"),
    [
        ("", [1], catalog.random(21, 1)),
        ("search-", [2, 3], catalog.first_price(8)),
        ("sweep-", [2, 3], Game(*games.of_rank(2, spread=1, shape=(6, 6)))),
        ("lowrank-", [2, 3], Game(*games.of_rank(1, 2, spread=3, shape=(6, 6)))),
    ],
)
def test_the_stored_certificates_are_accepted(name, versions, game):
    for version in versions:
        assert nashsweep.verify(game, SAMPLES / f"certificate-{name}v{version}.json")


def test_version_2_still_needs_true_points(certified):
    _, verdict = certified(catalog.first_price(8))
    data = json.loads((SAMPLES / "certificate-search-v2.json").read_text())
    assert not verdict(data | {"subsets": data["subsets"][1:]})
    data["subsets"][0]["x"][4] = "1/3"
    assert "not a pair of mixed strategies" in verdict(data).message


def test_each_point_is_written_once(certified):
    """A dominated first row shifts the numbering in which the sweep works."""
    game = catalog.random(120, 1)
    A, B = np.vstack([game.A[:1] - 1, game.A]), np.vstack([game.B[:1] + 1, game.B])
    data, verdict = certified(Game(A, B))
    assert verdict(data) and data["presolve"]["dominated"]
    assert len({str(point["weights"]) for point in data["points"]}) == len(data["points"])
    optima = {claim["opponent"]["point"] for claim in data["proof"] if claim["kind"] == "optimum"}
    assert optima == {each["y"] for each in data["equilibria"]}

    claim = next(claim for claim in data["proof"] if claim["kind"] == "exclusion")
    claim["low"]["point"] = added_point(data, {1: 1})
    assert "the presolve removed" in verdict(data).message
    data["points"][0]["denominator"] += "0"
    assert "point 1, whose probabilities do not sum to 1" in verdict(data).message


def test_version_1_still_needs_every_equilibrium(certified):
    data, verdict = certified(catalog.random(21, 1))
    data = json.loads((SAMPLES / "certificate-v1.json").read_text())
    assert "lacks an equilibrium" in verdict(data | {"equilibria": data["equilibria"][1:]}).message
    assert verdict(data | {"proof": None}).valid and not verdict(data | {"proof": None})


def test_a_large_game(certified):
    data, verdict = certified(catalog.random(200, 1))
    assert verdict(data) and not verdict(data | {"equilibria": data["equilibria"][1:]})


def test_named_forgeries(certified):
    game = catalog.random(80, 1)
    data, verdict = certified(game)
    count, proof = len(data["equilibria"]), data["proof"]
    exclusion = next(i for i, claim in enumerate(proof) if claim["kind"] == "exclusion")
    assert verdict(data) and count >= 3

    def refused(change, cause):
        forged = copy.deepcopy(data)
        change(forged)
        result = verdict(forged)
        assert not result and not result.valid and cause in result.message

    def without(key, start, end):
        return lambda forged: forged[key].__delitem__(slice(start, end))

    refused(without("equilibria", 0, 1), "lacks an equilibrium")
    refused(without("equilibria", 1, 3), "lacks an equilibrium")
    refused(without("proof", 2, 4), "no claim covers")
    refused(without("proof", -1, None), "no claim covers")
    refused(lambda d: d["equilibria"].append(d["equilibria"][0]), "twice")
    refused(lambda d: d["equilibria"][0].update(payoffs=["1", "1"]), "wrong payoffs")
    refused(lambda d: d["transformation"]["b"].__setitem__(3, "12345"), "do not sum")
    refused(lambda d: d["transformation"].update(scales=["-1", "-1"]), "not positive")
    refused(
        lambda d: d["proof"][exclusion]["opponent"].update(point=added_point(d, {1: 1})),
        "does not exclude",
    )
    optimum = next(i for i, claim in enumerate(proof) if claim["kind"] == "optimum")
    refused(lambda d: d["proof"][optimum]["high"].update(at="99999"), "is not optimal")
    refused(without("subsets", 0, 1), "lacks an equilibrium")
    refused(lambda d: d["subsets"].append(d["subsets"][0]), "its point in another")
    refused(lambda d: d["proof"][exclusion]["high"].update(at="99999"), "does not exclude")


def test_a_true_claim_beside_a_range_of_one_point_proves_nothing(certified):
    data, verdict = certified(Game([[1, -1], [-1, 1]]))
    for side in (-1, 1):
        corner, opponent = (
            {"at": str(side * at), "point": added_point(data, {1: 1})} for at in (1, 100)
        )
        claim = {"kind": "exclusion", "low": corner, "high": corner, "opponent": opponent}
        assert not verdict(data | {"equilibria": [], "subsets": [], "proof": [claim]})


def test_a_continuum_needs_every_vertex_and_no_inner_point(certified):
    data, verdict = certified(Game(np.zeros((2, 3), int)))
    listed = data["equilibria"]
    for index in range(6):
        assert not verdict(data | {"equilibria": listed[:index] + listed[index + 1 :]})
    inner = listed[0] | {"x": added_point(data, {1: 1, 2: 1})}
    for proof in (data["proof"], None):
        assert (
            "7 is not extreme"
            in verdict(data | {"equilibria": [*listed, inner], "proof": proof}).message
        )


def test_hiding_an_equilibrium_under_a_stretched_claim(certified, sweep_path):
    for seed in range(40):
        data, verdict = certified(Game(*games.of_rank(seed, spread=9, shape=(4, 4))))
        for claim in data["proof"]:
            ends = {"low": "-999", "high": "999"}
            if claim["kind"] != "segment":
                ends = {key: claim[key] | {"at": at} for key, at in ends.items()}
            assert not verdict(data | {"proof": [claim | ends], "subsets": data["subsets"][1:]})


def test_the_commands(cli):
    assert cli("solve", TRADE, "--certificate", "proof.json", "--format", "gambit").status == 0
    assert cli("verify", TRADE, "proof.json")[:2] == (
        0,
        "Verified: the game has exactly 5 extreme equilibria, as listed.\n",
    )
    cli("generate", "wilson", "-o", "wilson.nfg")
    assert cli("verify", "wilson.nfg", "proof.json").status == 1
    for command in ("solve", "subsets", "subsets"):
        assert cli(command, "wilson.nfg", "--certificate", "proof.gz")[::2] == (0, "")
        assert cli("verify", "wilson.nfg", "proof.gz").status == 0
    assert json.loads(gzip.decompress(Path("proof.gz").read_bytes()))["version"] == 4
    Path("proof.gz").write_bytes(Path("proof.gz").read_bytes()[:-20])
    assert cli("verify", "wilson.nfg", "proof.gz").status == 2
    for option in (["--only", "perfect"], ["--best", "row"]):
        assert "not that none is missing" in cli("solve", TRADE, "--certificate", "f", *option).err
        status, out, _ = cli("verify", TRADE, "f")
        assert status == 3 and "NOT that the list is complete, or fits its filter" in out
    assert cli("solve", TRADE, "--certificate", "proof.json", "--limit", 1).status == 3
    assert cli("verify", TRADE, "proof.json").status == 3
    Path("cut.json").write_text(Path("proof.json").read_text()[:90])
    status, _, err = cli("verify", TRADE, "cut.json")
    assert status == 2 and "cut.json: line" in err
    assert "is no certificate" in cli("solve", "wilson.nfg", "--certificate", "wilson.nfg").err
