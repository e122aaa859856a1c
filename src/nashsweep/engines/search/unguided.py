"""The search by exact pivots: for small games, and for the nodes that floats cannot settle."""

from collections.abc import Callable

from nashsweep.engines.search.rules import END, Findings, Node, Rules, Waiting, deviation_text
from nashsweep.exact.moving_vertex import MovingVertex
from nashsweep.kernels.state import PLAYED_SHARE
from nashsweep.timing import CheckTime

_PROBED_CELLS = 1000  # in a larger game, exact probes cost more than the branches that they save


class Unguided:
    def __init__(
        self,
        rules: Rules,
        findings: Findings,
        check_time: CheckTime,
        at_leaf: Callable[[Node], None] | None = None,
    ) -> None:
        """`at_leaf` gets each leaf in place of the findings, and then every node is probed."""
        self._at_leaf = at_leaf
        self._rules, self._findings, self._check_time = rules, findings, check_time
        self._vertices: dict[
            Node, list[MovingVertex]
        ] = {}  # of the waiting nodes that were made here

    def visit(self, share: float, node: Node) -> Waiting:
        """Close the node, or find it a leaf, or split it."""
        rules, findings = self._rules, self._findings
        vertices = self._vertices.pop(node, [])
        if not vertices and not rules.is_closed(node):
            vertices = [self._first_vertex(node, side) for side in range(len(rules.polyhedra))]
        settled = None
        while node != settled:
            settled = node
            for side, vertex in enumerate(vertices):
                node = self._probed(self._with_zeros(node, side, vertex), side, vertex)
        strategies = [
            v
            for v in range(len(rules.partners))
            if not rules.is_regret(v) and rules.is_open(node, v)
        ]
        if rules.is_closed(node) or not strategies:
            if not rules.is_closed(node):
                self._leaf(node, vertices)
            findings.proof.append(END)
            return []

        def size(variable: int) -> float:
            side, own = divmod(variable, rules.labels)
            return vertices[side].sums.get(own, 0.0)

        chosen = max(strategies, key=lambda v: (-rules.ranks[v], size(v) * size(rules.partners[v])))
        findings.proof.append(rules.split_text(rules.partners[chosen]))
        out, played = (rules.assuming(node, v) for v in (chosen, rules.partners[chosen]))
        self._vertices |= {out: vertices, played: [vertex.copy() for vertex in vertices]}
        return [(share * (1 - PLAYED_SHARE), out), (share * PLAYED_SHARE, played)]

    def _first_vertex(self, node: Node, side: int) -> MovingVertex:
        return self._rules.polyhedra[side].vertex(self._rules.alive(node, side), self._check_time)

    def _leaf(self, node: Node, vertices: list[MovingVertex]) -> None:
        if self._at_leaf:
            self._at_leaf(node)
            return
        leaf = self._rules.leaf(node, self._check_time)
        assert leaf  # every variable that is not zero has been seen positive
        self._findings.leaves.append(leaf)

    def _with_zeros(self, node: Node, side: int, vertex: MovingVertex) -> Node:
        """Go to the face that the facts describe, and find what else is zero all over it."""
        rules = self._rules
        for up in (False, True):
            for own, variable in enumerate(rules.variables(side)):
                wanted = own not in (vertex.sums if up else vertex.held)
                if not wanted or bool(node.zero >> variable & 1) == up:
                    continue
                if rules.is_closed(node):
                    return node
                if not vertex.push(own, up):
                    node = self._deviating(node, side, vertex, own, up)
                elif not up:
                    vertex.hold(own)
        return node

    def _probed(self, node: Node, side: int, vertex: MovingVertex) -> Node:
        """Where a variable cannot be zero, its partner is."""
        rules, proof = self._rules, self._findings.proof
        for own, variable in enumerate(rules.variables(side)):
            if own in vertex.seen_zero or not rules.is_open(node, variable):
                continue
            if rules.is_closed(node) or (
                rules.sides[side].size > _PROBED_CELLS and not self._at_leaf
            ):
                break
            if not vertex.push(own, False):
                proof.append(rules.split_text(variable))
                if not rules.is_closed(trial := rules.assuming(node, variable)):
                    trial = self._deviating(trial, side, vertex, own, False)
                assert rules.is_closed(trial)
                proof.append(END)
                node = rules.assuming(node, rules.partners[variable])
        return node

    def _deviating(self, node: Node, side: int, vertex: MovingVertex, own: int, up: bool) -> Node:
        """What follows from a push that failed."""
        weights = vertex.deviation(own, up)
        after = self._rules.deviating(node, side, weights)
        assert after and after != node  # the row of an optimal dictionary is a deviation
        self._findings.proof.append(deviation_text(side, weights))
        return after
