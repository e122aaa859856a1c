"""The search by exact pivots: for small games, and for the nodes that floats cannot settle."""

from collections.abc import Callable

from nashsweep.engines.search.rules import END, Findings, Node, Rules, Waiting, deviation_text
from nashsweep.exact.masks import members
from nashsweep.exact.moving_vertex import MovingVertex
from nashsweep.kernels.state import LEAF_WASTE, PLAYERS_LEAN, TIGHT_SHARE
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
        """`at_leaf` gets each leaf in place of the findings. Then every node is probed, and only
        probabilities are split on."""
        self._at_leaf = at_leaf
        self._rules, self._findings, self._check_time = rules, findings, check_time
        self._vertices: dict[Node, list[MovingVertex]] = {}  # of the waiting nodes made here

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
        moves = []
        if not rules.is_closed(node):
            moves = rules.ready(node)
            self._note_waste(node, 1 if moves else LEAF_WASTE)
            if not moves:
                self._leaf(node, vertices)
        if not moves:
            findings.proof.append(END)
            return []

        def size(variable: int) -> float:
            side, own = divmod(variable, rules.labels)
            return vertices[side].sums.get(own, 0.0)

        move = max(moves, key=lambda v: (-rules.ranks[v], size(v) * size(rules.partners[v])))
        by_regret = self._leans_to_regret(move)
        variable = rules.partners[move] if by_regret else move
        findings.proof.append(rules.split_text(variable, by_regret))
        zero, nonzero = (rules.assuming(node, variable, is_zero) for is_zero in (True, False))
        zero = zero._replace(chosen=zero.chosen | 1 << variable)
        self._vertices |= {zero: vertices, nonzero: [vertex.copy() for vertex in vertices]}
        out, tight = (nonzero, zero) if by_regret else (zero, nonzero)
        return [(share * (1 - TIGHT_SHARE), out), (share * TIGHT_SHARE, tight)]

    def _note_waste(self, node: Node, amount: int) -> None:
        """This and the next are as in `kernels.splits`."""
        for variable in members(node.chosen) if not self._at_leaf else ():
            if node.zero >> (partner := self._rules.partners[variable]) & 1:
                by_regret = self._rules.is_regret(variable)
                self._findings.leans[partner if by_regret else variable] += (
                    -amount if by_regret else amount
                )

    def _leans_to_regret(self, move: int) -> bool:
        side, leans = move // self._rules.labels, self._findings.leans
        own = leans[self._rules.first[side] : self._rules.regrets[side]]
        return bool(leans[move] * len(own) + PLAYERS_LEAN * own.sum() > 0)

    def _first_vertex(self, node: Node, side: int) -> MovingVertex:
        return self._rules.polyhedra[side].vertex(self._rules.alive(node, side), self._check_time)

    def _leaf(self, node: Node, vertices: list[MovingVertex]) -> None:
        if self._at_leaf:
            self._at_leaf(node)
        elif not self._findings.has_leaf_around(node):
            leaf = self._rules.leaf(node, self._check_time)
            assert leaf  # every variable that is not zero has been seen positive
            self._findings.add(leaf)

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
                proof.append(rules.split_text(variable, True))
                if not rules.is_closed(trial := rules.assuming(node, variable, True)):
                    trial = self._deviating(trial, side, vertex, own, False)
                assert rules.is_closed(trial)
                proof.append(END)
                node = rules.after_probe(node, variable)
        return node

    def _deviating(self, node: Node, side: int, vertex: MovingVertex, own: int, up: bool) -> Node:
        """What follows from a push that failed."""
        weights = vertex.deviation(own, up)
        after = self._rules.deviating(node, side, weights)
        assert after and after != node  # the row of an optimal dictionary is a deviation
        self._findings.proof.append(deviation_text(side, weights))
        return after
