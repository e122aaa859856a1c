"""The search by exact pivots: for small games, and for the nodes that floats cannot settle."""

from nashsweep.engines.search.program import Program
from nashsweep.engines.search.rules import END, Findings, Node, Rules, Waiting, deviation_text
from nashsweep.exact.numbers import Integer
from nashsweep.kernels.state import PLAYED_SHARE
from nashsweep.timing import CheckTime

_PROBED_CELLS = 1000  # in a larger game, exact probes cost more than the branches that they save


class Unguided:
    def __init__(self, rules: Rules, findings: Findings, check_time: CheckTime) -> None:
        self._rules, self._findings, self._check_time = rules, findings, check_time
        self._programs: dict[Node, list[Program]] = {}  # of the waiting nodes that were made here

    def visit(self, share: float, node: Node) -> Waiting:
        """Close the node, or find it a leaf, or split it."""
        rules, findings = self._rules, self._findings
        programs = self._programs.pop(node, [])
        if not programs and not rules.is_closed(node):
            programs = [
                Program(M, rules.alive(node, side), self._check_time)
                for side, M in enumerate(rules.sides)
            ]
        settled = None
        while node != settled:
            settled = node
            for side, program in enumerate(programs):
                node = self._probed(self._with_zeros(node, side, program), side, program)
        strategies = [
            v
            for v in range(len(rules.partners))
            if not rules.is_regret(v) and rules.is_open(node, v)
        ]
        if rules.is_closed(node) or not strategies:
            if not rules.is_closed(node):
                leaf = rules.leaf(node, self._check_time)
                assert leaf  # every variable that is not zero has been seen positive
                findings.leaves.append(leaf)
            findings.proof.append(END)
            return []

        def size(variable: int) -> float:
            side, own = divmod(variable, rules.labels)
            return programs[side].sums.get(own, 0.0)

        chosen = max(strategies, key=lambda v: size(v) * size(rules.partners[v]))
        findings.proof.append(rules.split_text(rules.partners[chosen]))
        out, played = (rules.assuming(node, v) for v in (chosen, rules.partners[chosen]))
        self._programs |= {out: programs, played: [program.copy() for program in programs]}
        return [(share * (1 - PLAYED_SHARE), out), (share * PLAYED_SHARE, played)]

    def _with_zeros(self, node: Node, side: int, program: Program) -> Node:
        """Go to the face that the facts describe, and find what else is zero all over it."""
        rules = self._rules
        for up in (False, True):
            for own, variable in enumerate(rules.variables(side)):
                wanted = own not in (program.sums if up else program.held)
                if not wanted or bool(node.zero >> variable & 1) == up:
                    continue
                if rules.is_closed(node):
                    return node
                if (weights := program.push(own, up)) is not None:
                    node = self._deviating(node, side, weights)
                elif not up:
                    program.hold(own)
        return node

    def _probed(self, node: Node, side: int, program: Program) -> Node:
        """Where a variable cannot be zero, its partner is."""
        rules, proof = self._rules, self._findings.proof
        for own, variable in enumerate(rules.variables(side)):
            if own in program.seen_zero or not rules.is_open(node, variable):
                continue
            if rules.is_closed(node) or rules.sides[side].size > _PROBED_CELLS:
                break
            if (weights := program.push(own, False)) is not None:
                proof.append(rules.split_text(variable))
                trial = self._deviating(rules.assuming(node, variable), side, weights)
                assert rules.is_closed(trial)
                proof.append(END)
                node = rules.assuming(node, rules.partners[variable])
        return node

    def _deviating(self, node: Node, side: int, weights: dict[int, Integer]) -> Node:
        if self._rules.is_closed(node):
            return node
        after = self._rules.deviating(node, side, weights)
        assert after and after != node  # the row of an optimal dictionary is a deviation
        self._findings.proof.append(deviation_text(side, weights))
        return after
