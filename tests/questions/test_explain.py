import json
from fractions import Fraction as F
from itertools import combinations

import games
import networkx
import numpy as np
import oracle
import pytest
from conftest import TRADE

import nashsweep
from nashsweep import Game, catalog

PAPER_TABLE = [
    ("2", "0", [2, 3, 5, 8]),
    ("9/4", "< 0", [2, 3, 5]),
    ("5/2", "-1/4", [2, 3, 4, 5]),
    ("11/4", "< 0", [3, 4, 5]),
    ("3", "0", [3, 4, 5, 6]),
    ("13/4", "< 0", [3, 4, 6]),
    ("7/2", "-1/4", [1, 3, 4, 6]),
    ("15/4", "< 0", [1, 4, 6]),
    ("4", "0", [1, 4, 6, 7]),
]


def test_the_papers_table(cli):
    cli("generate", "kannan-theobald", 2, "-o", "game.nfg")
    own = json.loads(cli("trace", "game.nfg", "--format", "json").out)["rows"]
    rows = json.loads(cli("trace", "game.nfg", "--b", "2,4", "--c", "2,4", "--format", "json").out)[
        "rows"
    ]
    assert [(row["xi"], row["objective"], row["binding"]) for row in rows] == PAPER_TABLE
    assert [(row["objective"], row["binding"]) for row in own] == [row[1:] for row in PAPER_TABLE]
    assert (rows[2]["y"], rows[2]["pi"][0]) == (["3/4", "1/4"], "13/4")
    assert rows[2]["events"] == ["column 2 becomes a best response", "row 2 starts being played"]


def test_each_row_is_optimal_by_the_papers_duality_and_its_zeros_are_the_equilibria():
    for seed in range(150):
        A, B = games.of_rank(seed, rank=int(seed % 7 > 0), spread=(1, 2, 9)[seed % 3])
        traced = nashsweep.trace(np.array(A) * F(1, 3), np.array(B) * F(1, 3))
        A, B, b, c = traced.game.A, traced.game.B, np.array(traced.b), np.array(traced.c)
        m, n = A.shape
        assert (traced.rows[0].xi, traced.rows[-1].xi) == (min(c), max(c))
        assert [row.xi for row in traced.rows] == sorted({row.xi for row in traced.rows})
        for row in traced.rows:
            x, y, (first, second), u = np.array(row.x), np.array(row.y), row.pi, np.array(row.duals)
            slacks = [*x, *(second - x @ B), *(first - A @ y), *y]
            assert min(*slacks, *u[:-3]) >= 0 and (sum(x), sum(y), c @ y) == (1, 1, row.xi)
            tight = {k for k, slack in enumerate(slacks) if slack == 0}
            assert tight == set(row.binding) if row.interval else tight <= set(row.binding)
            idle, replies, rows, unused, (px, py, pc) = np.split(u, np.cumsum([m, n, m, n]))
            assert (B @ replies - idle + px == b * row.xi).all() and sum(replies) == sum(rows) == 1
            assert not (rows @ A - unused + py + pc * c).any()
            assert row.objective == x @ b * row.xi - first - second == px + py + pc * row.xi
            assert (row.objective == 0) == oracle.is_equilibrium(A, B, x, y)
            assert row.objective == 0 or not row.equilibria
        found = [e for row in traced.rows for e in row.equilibria]
        assert oracle.listed(found) == oracle.brute_force(A, B), seed


def test_what_trace_accepts_and_refuses(cli):
    assert "equivalent game" in nashsweep.trace(catalog.paper_example()).notes[0]
    assert len(nashsweep.trace([[1, 0], [0, 2]], [[2, 3], [1, -1]]).rows) == 1  # row-constant
    with pytest.raises(nashsweep.UnsupportedError, match=r"rank 3.*lemke-howson"):
        nashsweep.trace(catalog.wilson())
    assert "row 1, column 3" in cli("trace", TRADE, "--b", "4,8,12", "--c", "1,2,4").err
    assert "row Good starts being played" in cli("trace", TRADE, "--duals").out


def test_polyhedra_against_brute_force():
    for seed in range(80):
        A, B = map(oracle.exact, games.general(seed, most=4, spread=(1, 9)[seed % 2]))
        P, Q = nashsweep.polyhedra(A, B)
        m = len(A)
        assert {
            v.strategy: {k - m for k in v.labels if k >= m} for v in P.vertices
        } == oracle.vertices(B)
        assert {v.strategy: {k for k in v.labels if k < m} for v in Q.vertices} == oracle.vertices(
            oracle.transpose(A)
        )
        assert all(v.payoff == max(np.array(v.strategy) @ B) for v in P.vertices)
        normals = np.block(
            [
                [np.eye(m), np.zeros((m, 1))],
                [np.array(B, float).T, -np.ones((len(B[0]), 1))],
                [np.ones(m), 0],
            ]
        )
        assert list(P.edges) == [
            (i, j)
            for (i, u), (j, v) in combinations(enumerate(P.vertices), 2)
            if np.linalg.matrix_rank(normals[[*set(u.labels) & set(v.labels), -1]]) == m
        ]


def test_the_papers_path(cli):
    cli("generate", "paper-lemke-howson", "-o", "game.nfg")
    steps = json.loads(cli("lemke-howson", "game.nfg", "--label", 1, "--format", "json").out)[
        "steps"
    ]
    assert [step["labels"] for step in steps] == [
        [[1, 2], [3, 4]],
        [[2, 4], [3, 4]],
        [[2, 4], [1, 3]],
    ]
    assert (steps[-1]["x"], steps[-1]["y"]) == (["1", "0"], ["0", "1"])
    found = json.loads(cli("lemke-howson", "game.nfg", "--format", "json").out)["equilibria"]
    assert [e["reach"] for e in found] == ["direct", "direct", "chain"]
    assert "labels are 1 to 4" in cli("lemke-howson", "game.nfg", "--label", 5).err
    assert "chain" in cli("lemke-howson", "game.nfg").out
    assert cli("lemke-howson", "game.nfg", "--format", "dot").out.count("shape=box") == 4
    assert "P: 3 vertices, 2 bounded edges" in cli("polyhedra", "game.nfg").out
    assert json.loads(cli("polyhedra", "game.nfg", "--format", "json").out)["Q"]["edges"] == [
        [0, 1],
        [1, 2],
    ]


def reachable(game):
    """In G′ built from the brute-force vertices of a non-degenerate game."""
    (m, n), sides = game.shape, []
    for payoffs, own, other in ((game.B, 0, m), (game.A.T, m, 0)):
        found = oracle.vertices(oracle.exact(payoffs))
        sides.append(
            {
                x: {own + i for i, p in enumerate(x) if not p} | {other + j for j in found[x]}
                for x in found
            }
        )
        sides[-1][None] = set(range(own, own + len(payoffs)))
    P, Q = sides
    nodes = [(x, y) for x in P for y in Q if len(P[x] | Q[y]) >= m + n - 1]
    graph = networkx.Graph(
        ((x, y), (u, v))
        for (x, y), (u, v) in combinations(nodes, 2)
        if (x == u or y == v) and len(P[x] & P[u] | Q[y] & Q[v]) == m + n - 1
    )
    return networkx.node_connected_component(graph, (None, None))


UNREACHABLE = [
    catalog.wilson(),
    nashsweep.reduce_rank(catalog.wilson(), method="lemma").game,
    catalog.rank1_unreachable(),
    catalog.rank1_unreachable_small(),
]


@pytest.mark.parametrize("game", UNREACHABLE, ids=str)
def test_unreachable_equilibria(game):
    graph = nashsweep.lemke_howson_graph(game)
    assert sorted(graph.reach) == ["direct", "none", "none"] and graph.notes == ()
    assert [tuple(e) in reachable(game) for e in graph.equilibria] == [
        r != "none" for r in graph.reach
    ]
    exported = graph.to_networkx()
    assert networkx.number_connected_components(exported) == 2
    ends = [node for node, kind in exported.nodes(data="kind") if kind != "path"]
    assert [exported.degree(node) for node in ends] == [sum(game.shape)] * 4


def test_a_degenerate_game_says_so():
    graph = nashsweep.lemke_howson_graph(Game(np.zeros((2, 2), int)))
    assert "lexicographic" in graph.notes[0] and "direct" in graph.reach
    assert graph.to_dot().count("shape=box") == 5
