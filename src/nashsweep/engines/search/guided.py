"""The search in the kernel, and the exact work for which it returns.

Work is counted, never timed, so the tree is the same however a run is cut or shared.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from nashsweep.engines.search.arrays import KernelGame, new_stack
from nashsweep.engines.search.rules import END, Findings, Node, Rules, Waiting, deviation_text
from nashsweep.engines.search.unguided import Unguided
from nashsweep.exact.linear import null_vectors
from nashsweep.exact.masks import members
from nashsweep.exact.maximin import Basis
from nashsweep.exact.numbers import Integer, primitive
from nashsweep.kernels import loading, state
from nashsweep.kernels.state import Stack
from nashsweep.timing import PIVOT_WORK, CheckTime
from nashsweep.tuning import TUNING

_PYTHON_WORK = 300_000  # for a leaf, or an exact solve
_FAILURES = 4  # more proofs than succeed, after which the floats count as blind to near ties
_EXACT_CELLS = 4000  # of the nodes that exact pivots then take, before the floats may try again
_FLAGS = state.ZERO, state.NONZERO, state.CHOSEN  # as in a Node
_DIGITS = [bytes(b"01"[bool(flags & flag)] for flags in range(256)) for flag in _FLAGS]


class Guided:
    def __init__(
        self,
        rules: Rules,
        game: KernelGame,
        findings: Findings,
        proving: bool,
        check_time: CheckTime,
        hopeless: Callable[[Node, Stack], bool] | None = None,
    ) -> None:
        self._rules, self._game, self._findings, self._check_time = (
            rules,
            game,
            findings,
            check_time,
        )
        self._stack: Stack = new_stack(game, proving)._replace(leans=findings.leans)
        self._hopeless, self._failures = hopeless, 0
        self._stack.control[state.ASKING] = state.BEFORE_EACH if hopeless else state.NEVER

    def is_compiled(self) -> bool:
        """With no time to work, the kernel returns at once."""
        return loading.attempt("search", "advance", self._game.payoffs, self._stack) is not None

    def explore(self, share: float, start: Node, budget: float, may_idle: bool = False) -> Waiting:
        """Search below a node, once. Unless it `may_idle`, it never gives back just that node."""
        stack, control = self._stack, self._stack.control
        stack.shares[0] = share
        self._learn(start)
        while True:
            before = int(control[state.WORK])
            control[state.PAUSE_AT] = control[state.WORK] + min(TUNING.pause_work, budget)
            status = loading.call("search", "advance", self._check_time, self._game.payoffs, stack)
            if control[state.WRITTEN]:
                self._findings.proof.append(stack.text[: control[state.WRITTEN]].tobytes().decode())
                control[state.WRITTEN] = 0
            if status == state.LEAF and not self._take_leaf():
                status = state.HARD
            if status == state.NEEDS_PROOF and not self._prove():
                status = state.HARD
            if status == state.BRANCHING and self._hopeless:
                control[state.WORK] += _PYTHON_WORK // 2
                if self._hopeless(self._node(control[state.TOP]), stack):
                    control[state.TOP] -= 1
                else:
                    control[state.ASKING] = state.ASKED
            self._check_time(PIVOT_WORK + (int(control[state.WORK]) - before) // 1000)
            if control[state.TOP] < 0:
                return []
            blind = self._failures >= _FAILURES
            if blind or (status == state.HARD and self._node(control[state.TOP]) == start):
                self._findings.is_slow = True
                if may_idle:
                    return self._waiting()
                return self._exactly(_EXACT_CELLS // self._rules.sides[0].size if blind else 1)
            # A hard node gets a second chance from a fresh dictionary, which has not drifted.
            spent = control[state.WORK] >= budget and (may_idle or self._node(0) != start)
            if spent or status in (state.HARD, state.FULL):
                return self._waiting()

    def _waiting(self) -> Waiting:
        levels = range(self._stack.control[state.TOP] + 1)
        return [(float(self._stack.shares[level]), self._node(level)) for level in levels]

    def _exactly(self, visits: int) -> Waiting:
        waiting, unguided = self._waiting(), Unguided(self._rules, self._findings, self._check_time)
        for _ in range(max(visits, 1)):
            waiting += unguided.visit(*waiting.pop()) if waiting else ()
        return waiting

    def _node(self, level: int) -> Node:
        flags = self._stack.flags[level].tobytes()[::-1]
        return Node(*[int(flags.translate(digits), 2) for digits in _DIGITS])

    def _learn(self, node: Node) -> None:
        flags = self._stack.flags[self._stack.control[state.TOP]]
        for mask, flag in zip(node, _FLAGS, strict=True):
            flags[members(mask)] |= flag

    def _take_leaf(self) -> bool:
        control, findings = self._stack.control, self._findings
        node, seen = self._node(control[state.TOP]), self._stack.seen[control[state.TOP]]
        is_known = findings.has_leaf_around(node)
        control[state.WORK] += _PYTHON_WORK // (10 if is_known else 1)
        if not is_known:
            inner = (seen[:, state.TOTAL] * self._game.scales).tolist()
            guess = () if findings.needs_vertices else inner
            if not (leaf := self._rules.leaf(node, self._check_time, self._basis, guess)):
                return False
            findings.add(leaf)
        findings.proof.append(END)
        control[state.TOP] -= 1
        return True

    def _prove(self) -> bool:
        """Solve the basis exactly. False if the kernel cannot go on without what it asked for."""
        rules, control, proof = self._rules, self._stack.control, self._findings.proof
        control[state.WORK] += _PYTHON_WORK
        level, variable, aim = control[[state.TOP, state.ASKED_FOR, state.ASKED_AIM]].tolist()
        node, side = self._node(level), variable // rules.labels
        trial = rules.assuming(node, variable, True) if aim == state.PROBING else node
        failures, self._failures = self._failures, max(self._failures - 1, 0)
        for weights in self._exact_row(level, side):
            after = rules.deviating(trial, side, weights)
            if after is None:
                continue
            if aim == state.PROBING and rules.is_closed(after):
                proof += [rules.split_text(variable, True), deviation_text(side, weights), END]
                self._learn(rules.after_probe(node, variable))
                return True
            if aim != state.PROBING and after != node:
                proof.append(deviation_text(side, weights))
                self._learn(after)
                return True
        self._failures = failures + 1  # a fact that is not proved is just not used
        self._stack.flags[level, variable] |= (
            state.FACET if aim == state.PROBING else state.POSITIVE
        )
        return bool(aim != state.CLOSING)

    def _basis(self, side: int, also_nonbasic: Sequence[int] = ()) -> Basis:
        """Of the kernel's dictionary at the top."""
        rules, stack, level = self._rules, self._stack, self._stack.control[state.TOP]
        first, own = rules.first[side], len(rules.sides[side])
        listed = stack.nonbasic[level, side, 1 : stack.counts[level, side, 2] + 1].tolist()
        outside = stack.flags[level, first : first + rules.labels] & state.PARKED > 0
        outside[[variable - first for variable in (*listed, *also_nonbasic)]] = True
        return Basis(
            *(tuple(np.flatnonzero(each).tolist()) for each in (~outside[:own], outside[own:]))
        )

    def _exact_row(self, level: int, side: int) -> Iterator[dict[int, Integer]]:
        """The weights that give each basic strategy the same margin, with either sign."""
        stack, polyhedron = self._stack, self._rules.polyhedra[side]
        asked = stack.basic[level, side, stack.control[state.ASKED_ROW]]
        rows, columns = map(list, self._basis(side, [asked]))
        own = polyhedron.own.matrix().T[rows] * self._game.units[side][rows][:, None]
        other = polyhedron.other.matrix()[:, columns]
        zeros = np.zeros((len(other), own.shape[1]), np.int64)
        system = np.block([[polyhedron.payoffs[rows][:, columns], own], [other, zeros]])
        for solution in null_vectors(system, most=1) or ():
            weights = {j: w for j, w in zip(columns, solution, strict=False) if w}
            weights = dict(zip(weights, primitive(list(weights.values())), strict=True))
            yield from (weights, {j: -w for j, w in weights.items()})
