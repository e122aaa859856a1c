import json
import random
from collections import Counter
from itertools import product

import games
import numpy as np
import oracle
import pytest
from flint import fmpz_mat

import nashsweep
from nashsweep import Game, UnsupportedError, catalog
from nashsweep.answers.solution import pair_of
from nashsweep.games.game import payoffs_of
from nashsweep.questions.methods import index
from nashsweep.timing import no_limit


def test_check_shows_the_mixture_that_dominates():
    imperfect = 0
    for seed in range(60):
        A, B = games.general(seed, spread=1)
        own = np.array(A, object), np.array(B, object).T
        sound = [oracle.undominated_supports(M.tolist()) for M in own]
        for pair in oracle.brute_force(A, B)[:6]:
            result = nashsweep.check(Game(A, B), *pair)
            assert result.is_perfect == all(
                f(oracle.support(s)) for f, s in zip(sound, pair, strict=True)
            )
            for M, strategy, by in zip(own, pair, result.dominated_by, strict=True):
                if by:
                    gains = (np.array(by) - strategy) @ M
                    assert sum(by) == 1 and min(by) >= 0 <= min(gains) and max(gains) > 0
            imperfect += not result.is_perfect
    assert imperfect > 50
    assert not nashsweep.check(catalog.trade(), "Basic", "Large").is_perfect


def invaded(A, x):
    """By a best reply on a grid around x, which in these small games is fine enough."""
    earned = A @ x
    replies = [i for i in range(len(A)) if earned[i] == max(earned)]
    for steps in product(range(-6, 7), repeat=len(replies) - 1):
        d = np.zeros(len(A), dtype=int)
        d[replies] = [*steps, -sum(steps)]
        if d.any() and all(x[i] or d[i] >= 0 for i in replies) and d @ A @ d >= 0:
            return True
    return False


def test_evolutionary_stability():
    verdicts = Counter()
    for seed in range(150):
        A = np.array(games.general(seed, spread=1 + seed % 2, shape=(2 + seed % 3,) * 2)[0])
        A[:, 0] *= seed % 4 > 0  # so that all replies to the first strategy tie
        for x, _ in nashsweep.solve(A, A.T, only="symmetric"):
            verdict = nashsweep.check(Game(A, A.T), x, x).is_evolutionarily_stable
            assert verdict == (not invaded(A, np.array(x))), seed
            verdicts[verdict] += 1
    assert min(verdicts[True], verdicts[False]) > 50


def test_stability_that_is_too_hard_says_so(tune, cli):
    form = np.eye(5, dtype=int) * 3 + 4
    form[0, 1] = form[1, 0] = -1
    form[2, 3] = form[3, 2] = -1
    form[0, 2] = form[2, 0] = 30
    A = np.pad(-form, (1, 0))
    nashsweep.write(Game(A, A.T), "game.nfg")
    assert "It is evolutionarily stable." in cli("check", "game.nfg", "--x", "1", "--y", "1").out
    tune(stability_supports=3)
    assert "stable could not be decided" in cli("check", "game.nfg", "--x", "1", "--y", "1").out
    result = json.loads(cli("check", "game.nfg", "--x", "1", "--y", "1", "--format", "json").out)
    assert (result["is_perfect"], result["is_evolutionarily_stable"]) == (True, None)


def perturbed_indices(A, B, found, rng):
    """By brute force on a game whose every payoff is perturbed."""
    first, second = (
        np.array(M, object) * 10**12 + games.matrix(rng, *np.shape(M), 10**4) + 10**14
        for M in (A, B)
    )
    totals = [0] * len(found.components)
    for x, y in oracle.brute_force(first, second):
        block = np.ix_(sorted(oracle.support(x)), sorted(oracle.support(y)))
        signs = fmpz_mat(first[block].tolist()).det() * fmpz_mat(second[block].tolist()).det()
        near = {
            place
            for place, component in enumerate(found.components)
            for subset in component.subsets
            if all(
                {i for i, p in enumerate(own) if p > 1e-5} <= set(played)
                and min(earned[list(played)]) > max(earned) - 1e-5
                for own, played, earned in (
                    (x, subset.rows, np.dot(A, y)),
                    (y, subset.columns, np.dot(x, B)),
                )
            )
        }
        (place,) = near
        totals[place] += (-1) ** (len(block[0]) + 1) * (1 if signs > 0 else -1)
    return totals


def test_indices_of_tied_games():
    rng, seen = random.Random(0), Counter()
    for seed in range(150):
        A, B = games.general(seed, spread=1 + seed % 2, shape=(3 + seed % 2, 4))
        found, solution = nashsweep.subsets(A, B), nashsweep.solve(A, B)
        searched = [
            index.searched_index(payoffs_of(Game(A, B)), [pair_of(s) for s in c.subsets], no_limit)
            for c in found.components
        ]
        assert sum(searched) == 1 and searched == [c.index for c in found.components], seed
        assert sorted(c.index for c in solution.components) == sorted(searched)
        assert searched == perturbed_indices(A, B, found, rng), seed
        seen.update(searched)
    assert min(seen[-1], seen[0], seen[1]) > 10


def test_an_index_out_of_reach_says_so(cli, tune):
    cli("generate", "minimum-effort", 4, "-o", "game.nfg")
    assert (
        sum(json.loads(cli("subsets", "game.nfg", "--index", "--format", "json").out)["index"]) == 1
    )
    assert "Index" in cli("subsets", "game.nfg", "--index").out
    with pytest.raises(UnsupportedError, match="partial"):
        _ = nashsweep.solve(catalog.trade(), limit=1).components[0].index
    tune(index_seconds=-1)
    status, out, err = cli("subsets", "game.nfg", "--index")
    assert status == 0 and "?" in out and "out of reach" in err
