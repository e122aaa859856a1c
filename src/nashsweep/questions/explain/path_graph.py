"""The paper's graph G′: the Lemke–Howson paths for all labels, and what they reach."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from nashsweep.answers.shown import Shown
from nashsweep.answers.solution import Equilibrium, Solution, pair_of
from nashsweep.engines.paths.lemke_howson import LemkeHowson, VertexPair
from nashsweep.errors import UnsupportedError
from nashsweep.exact.mixture import Mixture
from nashsweep.games.game import Game, payoffs_of
from nashsweep.games.strategies import Strategy
from nashsweep.numerals.text import readable_text
from nashsweep.timing import no_limit

Labels = tuple[tuple[int, ...], tuple[int, ...]]


class PathStep(NamedTuple):
    """A vertex of P with one of Q. The artificial vertex has None for its strategy."""

    x: Strategy | None
    y: Strategy | None
    labels: Labels  # of x and of y: i for row i, and m + j for column j


def path_step(pair: VertexPair) -> PathStep:
    x, y = (
        strategy and strategy.probabilities(len(labels))
        for strategy, labels in zip(pair.strategies(), pair.labels, strict=True)
    )
    return PathStep(x, y, pair.labels)


def labels_text(labels: Labels) -> str:
    """As the paper prints them, from 1."""
    return "({} | {})".format(*(",".join(str(label + 1) for label in side) for side in labels))


@dataclass(frozen=True, eq=False)
class PathGraph(Shown):
    """Every extreme equilibrium, and how Lemke–Howson paths reach it from the artificial one."""

    equilibria: Solution
    reach: tuple[str, ...]  # "direct", "chain" or "none", for each equilibrium
    labels: tuple[tuple[int, ...], ...]  # those whose path from the artificial one ends there
    notes: tuple[str, ...]
    _search: "PathSearch"

    def to_networkx(self) -> Any:
        """A MultiGraph of all paths that have an equilibrium at an end. Nodes are label pairs."""
        try:
            import networkx
        except ImportError:
            raise UnsupportedError(
                "this needs NetworkX (the extra `all`); to_dot does not"
            ) from None
        graph = networkx.MultiGraph()
        for step, kind in self._nodes():
            graph.add_node(step.labels, x=step.x, y=step.y, kind=kind)
        for start, end, label in self._search.edges:
            graph.add_edge(start, end, label=label)
        return graph

    def to_dot(self) -> str:
        """The same graph for Graphviz, with labels from 1."""
        lines = ["graph lemke_howson {", "  node [shape=plaintext];"]
        for step, kind in self._nodes():
            text, shape = labels_text(step.labels), ""
            if kind != "path":
                played = (f"({', '.join(map(readable_text, s))})" for s in (step.x, step.y) if s)
                shape = ' [shape=box, label="{}"]'.format("\\n".join([text, *played, kind]))
            lines.append(f'  "{text}"{shape};')
        for start, end, label in self._search.edges:
            lines.append(f'  "{labels_text(start)}" -- "{labels_text(end)}" [label={label + 1}];')
        return "\n".join([*lines, "}"])

    def _nodes(self) -> Iterator[tuple[PathStep, str]]:
        search = self._search
        search.explore_all(self.equilibria)
        kinds = {pair_of(e): reach for e, reach in zip(self.equilibria, self.reach, strict=True)}
        for pair in search.nodes.values():
            x, y = pair.strategies()
            kind = kinds.pop((x, y), "chain") if x and y and pair.complete else "path"
            yield path_step(pair), "artificial" if not x and not y else kind
        for equilibrium in self.equilibria:
            if pair_of(equilibrium) in kinds:
                yield PathStep(equilibrium.x, equilibrium.y, search.labels_at(equilibrium)), "none"


class PathSearch:
    def __init__(self, game: Game) -> None:
        self._A, self._B = (M.numerators for M in payoffs_of(game))
        self._paths = LemkeHowson(self._A, self._B, no_limit)
        self.nodes: dict[Labels, VertexPair] = {}
        self.edges: list[tuple[Labels, Labels, int]] = []
        self._walked: set[tuple[Labels, int]] = set()

    def path(self, label: int) -> list[VertexPair]:
        return [self._paths.artificial, *self._paths.path(self._paths.artificial, label)]

    def reached(self) -> dict[tuple[Mixture | None, Mixture | None], list[int]]:
        """The equilibria connected to the artificial one, each with the labels that lead there."""
        artificial = self._paths.artificial
        found: dict[tuple[Mixture | None, Mixture | None], list[int]] = {}
        for start, label, end in self._explore(artificial):
            found.setdefault(end.strategies(), []).extend([label] * (start is artificial))
        return found

    def explore_all(self, equilibria: Sequence[Equilibrium]) -> None:
        for equilibrium in equilibria:
            labels = self.labels_at(equilibrium)
            # With ties an equilibrium has no one basis, and may vanish under the perturbation.
            if labels not in self.nodes and tuple(map(len, labels)) == self._A.shape:
                self._explore(self._paths.at(labels))

    def labels_at(self, equilibrium: Equilibrium) -> Labels:
        (m, n), (x, y) = self._A.shape, pair_of(equilibrium)
        p = [i for i in range(m) if i not in x.support] + [m + j for j in x.best_replies(self._B)]
        q = y.best_replies(self._A.T) + [m + j for j in range(n) if j not in y.support]
        return tuple(p), tuple(q)

    def _explore(self, first: VertexPair) -> list[tuple[VertexPair, int, VertexPair]]:
        """Walk each path of a component once."""
        self.nodes[first.labels], starts, paths = first, [first], []
        for start in starts:
            for label in range(sum(self._A.shape)):
                if (start.labels, label) in self._walked:
                    continue
                end = start
                for pair in self._paths.path(start, label):
                    self.edges.append((end.labels, pair.labels, label))
                    if pair.complete and pair.labels not in self.nodes:
                        starts.append(pair)
                    end = self.nodes.setdefault(pair.labels, pair)
                self._walked.add((end.labels, label))
                paths.append((start, label, end))
        return paths
