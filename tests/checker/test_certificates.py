import copy
import json
import random
from fractions import Fraction as F
from pathlib import Path

import games
import numpy as np
import oracle
import pytest
from conftest import SAMPLES, TRADE

import nashsweep
from nashsweep import Game, InputError, catalog
from nashsweep.engines.sweep import engine


@pytest.fixture
def certified(tmp_path):
    """A game's certificate as data, and a function that verifies such data."""
    path = tmp_path / "proof.json"

    def certify(game, **options):
        def verdict(data):
            path.write_text(json.dumps(data))
            return nashsweep.verify(game, path)

        path.unlink(missing_ok=True)
        nashsweep.solve(game, certificate=path, **options)
        return json.loads(path.read_text()), verdict

    return certify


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


def test_the_stored_certificate_is_accepted():
    assert nashsweep.verify(catalog.random(21, 1), SAMPLES / "certificate-v1.json")


def test_named_forgeries(certified):
    game = catalog.random(200, 1)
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
        lambda d: d["proof"][exclusion]["opponent"].update(support=[1], weights=["1"]),
        "does not exclude",
    )
    refused(lambda d: d["proof"][exclusion]["high"].update(at="99999"), "does not exclude")


def test_a_true_claim_beside_a_range_of_one_point_proves_nothing(certified):
    data, verdict = certified(Game([[1, -1], [-1, 1]]))
    for side in (-1, 1):
        corner, opponent = (
            {"at": str(side * at), "support": [1], "weights": ["1"]} for at in (1, 100)
        )
        claim = {"kind": "exclusion", "low": corner, "high": corner, "opponent": opponent}
        assert not verdict(data | {"equilibria": [], "proof": [claim]})


def test_a_continuum_needs_every_vertex_and_no_inner_point(certified):
    data, verdict = certified(Game(np.zeros((2, 3), int)))
    listed = data["equilibria"]
    for index in range(6):
        assert not verdict(data | {"equilibria": listed[:index] + listed[index + 1 :]})
    inner = listed[0] | {"x": ["1/2", "1/2"]}
    for proof in (data["proof"], None):
        assert (
            "7 is not extreme"
            in verdict(data | {"equilibria": [*listed, inner], "proof": proof}).message
        )


def places(value):
    """Every (container, key) inside JSON data."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def test_whatever_is_accepted_is_true(certified, monkeypatch, tmp_path):
    monkeypatch.setattr(engine, "GUIDED_CELLS", 0)
    rng, accepted = random.Random(0), 0
    for seed in range(60):
        A, B = games.of_rank(seed, most=4, spread=(2, 9)[seed % 2])
        data, verdict = certified(Game(A, B))
        for _ in range(40):
            forged, payoffs = copy.deepcopy(data), copy.deepcopy(A)
            for _ in range(rng.randint(0, 2)):
                container, key = rng.choice(list(places(forged)))
                values = [
                    str(F(rng.randint(-30, 30), rng.randint(1, 3))),
                    rng.randint(0, 4),
                    None,
                    [],
                    "1/0",
                ]
                if rng.random() < 0.3:
                    del container[key]
                else:
                    container[key] = rng.choices(values, [8, 2, 1, 1, 1])[0]
            if rng.random() < 0.2:
                rng.choice(payoffs)[0] += 1
            try:
                verdict(forged)
                if not nashsweep.verify(Game(payoffs, B), tmp_path / "proof.json"):
                    continue
            except InputError:
                continue
            accepted += forged != data
            found = [tuple(tuple(map(F, e[key])) for key in "xy") for e in forged["equilibria"]]
            assert sorted(found) == oracle.brute_force(payoffs, B)
    assert accepted > 5


def test_hiding_an_equilibrium_under_a_stretched_claim(certified, sweep_path):
    for seed in range(40):
        data, verdict = certified(Game(*games.of_rank(seed, spread=9, shape=(4, 4))))
        for claim in data["proof"]:
            ends = {"low": "-999", "high": "999"}
            if claim["kind"] == "exclusion":
                ends = {key: claim[key] | {"at": at} for key, at in ends.items()}
            assert not verdict(
                data | {"proof": [claim | ends], "equilibria": data["equilibria"][1:]}
            )


def test_the_commands(cli):
    assert cli("solve", TRADE, "--certificate", "proof.json", "--format", "gambit").status == 0
    assert cli("verify", TRADE, "proof.json")[:2] == (
        0,
        "Verified: the game has exactly 5 extreme equilibria, as listed.\n",
    )
    cli("generate", "wilson", "-o", "wilson.nfg")
    assert cli("verify", "wilson.nfg", "proof.json").status == 1
    assert (
        "only the equilibria can be certified"
        in cli("solve", "wilson.nfg", "--certificate", "proof.json").err
    )
    status, out, _ = cli("verify", "wilson.nfg", "proof.json")
    assert status == 3 and "NOT that the list is complete" in out
    assert cli("solve", TRADE, "--certificate", "proof.json", "--limit", 1).status == 3
    assert cli("verify", TRADE, "proof.json").status == 3
    Path("cut.json").write_text(Path("proof.json").read_text()[:90])
    status, _, err = cli("verify", TRADE, "cut.json")
    assert status == 2 and "cut.json: line" in err
    assert "is no certificate" in cli("solve", "wilson.nfg", "--certificate", "wilson.nfg").err
