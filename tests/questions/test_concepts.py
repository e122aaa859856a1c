import random
import tracemalloc
from fractions import Fraction
from math import log

import games
import numpy as np
import oracle
import program_oracle as programs
import pytest

import nashsweep
from nashsweep import Game, InputError, NashsweepError, NashsweepWarning, catalog
from nashsweep.exact.maximin import Basis
from nashsweep.exact.optimum_guess import Guess
from nashsweep.games.game import payoffs_of
from nashsweep.questions.max_entropy import MaxEntropyQuestion
from nashsweep.questions.methods import entropy
from nashsweep.questions.methods.correlated import Polytope
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import ask
from nashsweep.timing import no_limit

CHICKEN = Game([[6, 2], [7, 0]], [[6, 7], [2, 0]], row_names=["C", "D"])


def game_for(seed):
    return games.extreme(seed, None) if seed % 5 == 4 else games.general(seed, 4, 1 + seed % 3)


def flat(matrix):
    return [entry for row in matrix for entry in row]


def dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


@pytest.fixture(params=["guessed", "unguided"])
def guessing(request, monkeypatch):
    if request.param == "unguided":
        monkeypatch.setattr(Guess, "basis", lambda _: Basis((), ()))
        monkeypatch.setattr(Guess, "prices", lambda _: ([], 1))


@pytest.mark.parametrize("seed", range(40))
def test_correlated_against_a_plain_program(seed, guessing):
    (A, B), coarse = game_for(seed), seed % 3 == 0
    weights = random.Random(seed).choice([(1, 1), (1, 0), (-1, 2), (Fraction(-1, 3), -1), (0, 0)])
    found = nashsweep.correlated(A, B, weights=weights, coarse=coarse)
    shares, lines = flat(found.distribution), list(programs.obedience(A, B, coarse))
    assert sum(shares) == 1 and min(*shares, *(dot(line, shares) for line in lines)) >= 0
    assert found.payoffs == (dot(flat(A), shares), dot(flat(B), shares))
    values = [dot(weights, cell) for cell in zip(flat(A), flat(B), strict=True)]
    assert dot(weights, found.payoffs) == programs.most(values, lines)
    nash = [(oracle.earned(A, *e), oracle.earned(B, *e)) for e in oracle.brute_force(A, B)]
    assert dot(weights, found.best_nash) == max(dot(weights, each) for each in nash)


@pytest.mark.parametrize("seed", range(30))
def test_gradient_steps_change_no_correlated_equilibrium(seed, tune):
    A, B = np.random.default_rng(seed).integers(0, 3 if seed % 2 else 1000, (2, 7, 5))
    game = Game(*game_for(seed)) if seed % 3 == 0 else Game(A, B - 2 * A)
    expected = nashsweep.correlated(game).distribution
    tune(correlated_pivots=1)
    assert nashsweep.correlated(game).distribution == expected


def test_advice_helps_in_chicken():
    found, quarter = nashsweep.correlated(CHICKEN), Fraction(1, 4)
    assert found.distribution == ((2 * quarter, quarter), (quarter, 0))
    assert sum(found.payoffs) == Fraction(21, 2) and sum(found.best_nash) == Fraction(28, 3)


def test_probabilities_too_small_for_floats():
    game = Game(*np.random.default_rng(2).integers(-(10**6), 10**6, (2, 50, 50)))
    found = nashsweep.correlated(game)
    assert 0 < min(filter(None, flat(found.distribution))) < 1e-11
    assert nashsweep.check(game, found)


@pytest.mark.parametrize("seed", range(25))
def test_the_polygon_of_correlated_payoffs(seed):
    A, B = games.general(seed, 3, 1 + seed % 4)
    corners = Polytope(payoffs_of(Game(A, B)), False, no_limit).outline()
    edges = list(zip(corners, corners[1:] + corners[:1], strict=True))
    normals = [(d - b, a - c) for (a, b), (c, d) in edges] + [(1, 0), (0, 1), (-1, 0), (0, -1)]
    for normal in normals:
        values = [dot(normal, cell) for cell in zip(flat(A), flat(B), strict=True)]
        heights = [dot(normal, corner) for corner in corners]
        assert max(heights) == programs.most(values, list(programs.obedience(A, B)))
        assert heights.count(max(heights)) <= 2


@pytest.mark.parametrize("seed", range(30))
def test_check_names_the_advice_that_is_not_followed(seed):
    (A, B), rng, coarse = games.general(seed, 3), random.Random(seed), seed % 2 == 0
    weights = [
        [rng.choice([0, 0, 1, 2]) + (i == j == 0) for j, _ in enumerate(row)]
        for i, row in enumerate(A)
    ]
    shares = [[Fraction(w, sum(flat(weights))) for w in row] for row in weights]
    result = nashsweep.check(Game(A, B), shares, coarse=coarse)
    assert bool(result) == all(dot(g, flat(shares)) >= 0 for g in programs.obedience(A, B, coarse))
    for player, advice, better, gain in result.disobeyed:
        M, told = (oracle.transpose(B), oracle.transpose(shares)) if player else (A, shares)
        cases = range(len(M)) if advice is None else [advice]
        gained = sum(dot(told[i], M[better]) - dot(told[i], M[i]) for i in cases)
        assert gain == gained / sum(sum(told[i]) for i in cases) > 0


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([[1, 0]], "is 1×2, but the game is 2×2"),
        ([[1, 1], [0, 0]], "must sum to exactly 1"),
        ([[2, -1], [0, 0]], "negative"),
        ([1, 0], "give two strategies"),
        ({("C", "x"): 1}, "does not name one row and one column"),
    ],
)
def test_a_bad_distribution(given, cause):
    with pytest.raises(InputError, match=cause):
        nashsweep.check(CHICKEN, given)


@pytest.mark.parametrize(("name", "leader"), [("row", 0), ("column", 1)])
def test_a_leader_by_name(name, leader):
    A, B = [[2, 4, 0], [1, 3, 5]], [[1, 0, 2], [0, 3, 1]]
    named, numbered = (nashsweep.stackelberg(A, B, leader=each) for each in (name, leader))
    assert (named.leader, named.x, named.y) == (leader, numbered.x, numbered.y)


@pytest.mark.parametrize("seed", range(40))
def test_stackelberg_against_plain_programs(seed, guessing):
    (A, B), leader = game_for(seed), seed % 2
    found = nashsweep.stackelberg(A, B, leader=leader)
    own, other = (oracle.transpose(B), oracle.transpose(A)) if leader else (A, B)
    assert found.complete and found.payoffs[leader] == programs.commitment_value(own, other)
    for each in (found, found.pure):
        assert each.payoffs == (oracle.earned(A, *each), oracle.earned(B, *each))
        earned = [dot(each[leader], column) for column in oracle.transpose(other)]
        replies = [j for j, payoff in enumerate(earned) if payoff == max(earned)]
        assert each[1 - leader].index(1) in replies
        assert each.worst_case == min(dot(each[leader], oracle.transpose(own)[j]) for j in replies)
    pure = (
        a
        for rows in zip(own, other, strict=True)
        for a, b in zip(*rows, strict=True)
        if b == max(rows[1])
    )
    assert 1 in found.pure[leader] and found.pure.payoffs[leader] == max(pure)


def test_a_leader_may_commit_to_a_dominated_strategy():
    found = nashsweep.stackelberg([[2, 4], [1, 3]], [[1, 0], [0, 1]])
    assert (found.x, found.y) == ((Fraction(1, 2),) * 2, (0, 1))
    assert (found.payoffs[0], found.worst_case) == (Fraction(7, 2), Fraction(3, 2))
    assert (found.pure.x, found.pure.payoffs[0], found.best_nash[0]) == ((0, 1), 3, 2)


def test_the_security_game():
    found = nashsweep.stackelberg(catalog.security(10, seed=1))
    assert (
        round(float(found.payoffs[0]), 2) == 5.87 and round(float(found.best_nash[0]), 1) == -18.8
    )


def entropy_of(strategy):
    return -sum(p * log(p) for p in map(float, strategy) if p)


def most_entropy_between(vertices):
    """By multiplicative steps on the vertices' weights; each step's value is a lower bound."""
    V, weights = np.array(list(vertices), float), np.full(len(vertices), 1 / len(vertices))
    for _ in range(400):
        weights *= np.exp(-V @ np.log(np.maximum(weights @ V, 1e-300)))
        weights /= weights.sum()
    return entropy_of(weights @ V)


def with_clones(A, B, rng):
    rows, columns = ([*range(k), rng.randrange(k)] for k in (len(A), len(A[0])))
    return *([[M[i][j] for j in columns] for i in rows] for M in (A, B)), rows[-1], columns[-1]


@pytest.mark.parametrize("seed", range(60))
def test_most_entropy_against_the_vertices(seed, monkeypatch):
    if seed % 3 == 0:  # floats are given no chance
        guessed = entropy.guessed
        monkeypatch.setattr(entropy, "guessed", lambda *a: guessed(*a) if a[3] > 16 else None)
    game = (
        games.extreme(seed, 1) if seed % 10 == 9 else games.of_rank(seed, seed % 2, 4, 1 + seed % 2)
    )
    A, B, row, column = with_clones(*game, random.Random(seed))
    found = nashsweep.max_entropy(A, B)
    assert found.complete and oracle.is_equilibrium(A, B, *found)
    assert (found.x[row], found.y[column]) == (found.x[-1], found.y[-1])
    subsets = oracle.bicliques(oracle.brute_force(A, B))
    most = max(sum(map(most_entropy_between, each)) for each in subsets)
    assert most - 1e-9 <= entropy_of(found.x) + entropy_of(found.y) <= most + 0.02
    assert found.entropy == pytest.approx(entropy_of(found.x) + entropy_of(found.y))
    rated = [dot(r, found.y) for r in A], [dot(c, found.x) for c in oracle.transpose(B)]
    assert list(map(list, found.ratings)) == list(rated)


def test_a_reply_that_is_best_all_over_a_face_but_is_not_played(ticking):
    A, B = [[2, 2, 2, 0], [1, 0, 2, 0], [0, 0, 1, 1]], [[0, 1, 2, 0], [2, 0, 0, 2], [0, 1, 1, 0]]
    found = nashsweep.max_entropy(A, B, timeout=100)
    subsets = oracle.bicliques(oracle.brute_force(A, B))
    most = max(sum(map(most_entropy_between, each)) for each in subsets)
    assert found.complete and found.entropy == pytest.approx(most, abs=1e-6)


@pytest.mark.parametrize("seed", [91, 119, 281])
def test_most_entropy_on_a_face_that_is_very_thin(seed, ticking):
    rng = np.random.default_rng(seed)
    A, B = rng.integers(0, 3, (2, 7, 7)).astype(object)
    B = B * 10 ** int(rng.integers(1, 40)) + rng.integers(0, 2, (7, 7)).astype(object)
    found = nashsweep.max_entropy(A.tolist(), B.tolist(), timeout=1000)
    assert found.complete and oracle.is_equilibrium(A.tolist(), B.tolist(), *found)


def test_correlation_in_a_large_game_needs_little_memory():
    A, B = np.random.default_rng(0).integers(0, 1000, (2, 100, 100))
    nashsweep.correlated(CHICKEN)  # for the imports
    tracemalloc.start()
    try:
        found, (_, peak) = nashsweep.correlated(A, B), tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert nashsweep.check(Game(A, B), found.distribution)
    assert peak < 8 * 2 * 100**3  # the inequalities' entries alone would take that


def test_clones_share_their_weight_evenly():
    rps, agents = [[0, -1, 1], [1, 0, -1], [-1, 1, 0]], [0, 0, 0, 0, 1, 2]
    found = nashsweep.max_entropy([[rps[i][j] for j in agents] for i in agents])
    assert found.x == found.y == (Fraction(1, 12),) * 4 + (Fraction(1, 3),) * 2


def test_an_optimum_that_is_irrational():
    """On x₁ = x₂ + 2x₃, the weights are 1, r² and r³ for a root r."""
    B = [[1, 0], [0, 1], [0, 2]]
    found = nashsweep.max_entropy([[0, 0]] * 3, B)
    (root,) = (r.real for r in np.roots([2, 1, 0, -1]) if abs(r.imag) < 1e-9)
    wanted = np.array([1, root**2, root**3])
    assert found.y == (Fraction(1, 2),) * 2 and found.x[0] == found.x[1] + 2 * found.x[2]
    assert list(map(float, found.x)) == pytest.approx(wanted / wanted.sum(), abs=1e-10)


@pytest.mark.parametrize("gain", [3, 997, 10**7])
def test_an_optimum_on_the_edge_is_exact(gain):
    found = nashsweep.max_entropy([[1, 0], [1, 2]], [[0, -1], [0, gain]])
    assert found.x == (Fraction(gain, gain + 1), Fraction(1, gain + 1))
    assert oracle.is_equilibrium([[1, 0], [1, 2]], [[0, -1], [0, gain]], *found)


def test_a_short_fraction_inside_a_set():
    """Where x₁ is the sum of the last four, the weights are r, 1 and 1/r, with r = 2."""
    B = [[1, 0], [0, 0], *[[0, 1]] * 4]
    found = nashsweep.max_entropy([[0, 0]] * 6, B)
    assert found.x == (Fraction(2, 5), Fraction(1, 5), *[Fraction(1, 10)] * 4)


def test_time_limits(ticking):
    game = catalog.covariant(12, 1)
    with pytest.raises(NashsweepError, match=r"time limit of 0\.02 s\. No correlated"):
        nashsweep.correlated(game, timeout=0.02)
    with pytest.warns(NashsweepWarning, match="NOT proved optimal"):
        found = nashsweep.stackelberg(game, timeout=0.01)
    assert not found.complete and found == found.pure and found.best_nash is None
    with pytest.raises(NashsweepError, match="No equilibrium was found"):
        nashsweep.max_entropy(game, timeout=0.01)


def test_the_most_entropy_among_only_some_equilibria_says_so():
    found = ask(MaxEntropyQuestion(Game(*[np.eye(3, dtype=int)] * 2)), RunOptions(limit=2))
    assert not found.complete and found.x == found.y
    assert "NOT proved optimal" in found._repr_html_()


def test_bad_arguments():
    with pytest.raises(InputError, match="leader must be 0"):
        nashsweep.stackelberg(CHICKEN, leader=2)
    with pytest.raises(InputError, match="two numbers"):
        nashsweep.correlated(CHICKEN, weights=(1, 2, 3))
    with pytest.raises(nashsweep.UnsupportedError, match="too large"):
        nashsweep.correlated(np.zeros((300, 300), int))
