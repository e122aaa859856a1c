"""The engine behind `method="search"`. A piece is a node, with all that lies below it."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from math import inf

import numpy as np

from nashsweep.engines.maximal import MaximalSubsets
from nashsweep.engines.protocol import Engine, Found, Piece, Step, pair_in
from nashsweep.engines.search.arrays import KernelGame, fits_kernel, kernel_game
from nashsweep.engines.search.guided import Guided
from nashsweep.engines.search.listing import extreme_pairs
from nashsweep.engines.search.rules import Findings, Node, Rules, Waiting
from nashsweep.engines.search.unguided import Unguided
from nashsweep.exact.arrays import IntArray
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.kernels import loading
from nashsweep.timing import CheckTime, Stop, no_limit
from nashsweep.tuning import TUNING

_VISITS = 20  # nodes in a step, while the kernel is being compiled


class SearchEngine(Engine):
    """With `whole_sets` it gives its leaves, in place of their vertices."""

    method, frees_lock = "search", True

    def __init__(
        self, rules: Rules, whole_sets: bool = False, proving: bool = False, hurried: bool = False
    ) -> None:
        """A `hurried` search has a time limit, and so does not wait for its kernel to compile."""
        self._hurried = hurried
        self.rules, self._whole_sets, self._proving = rules, whole_sets, proving
        self.data = rules.sides
        self._root = rules.root
        self.notes = ["Searched by probing and branching, with each fact proved in integers."]

    @cached_property
    def _kernel_game(self) -> KernelGame | None:
        return kernel_game(self.rules) if fits_kernel(self.rules) else None

    def whole(self) -> list[Piece]:
        return [piece_of(1.0, self._root, first=True)]

    def restored(self, pair: Pair) -> Found:
        return Leaf.around(self.rules.polyhedra, pair) if self._whole_sets else pair

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        node, first = _unpacked(piece.work["node"]), "first" in piece.work
        findings = Findings(self.rules, not self._whole_sets)
        if leans := piece.work.get("leans"):
            findings.leans[:] = np.frombuffer(zlib.decompress(b64decode(leans)), np.int8)
        try:
            waiting = self._explore(piece.share, node, findings, check_time, first)
        except Stop:
            if self.rules.labels > TUNING.small_search:  # a step of a large game can take long
                yield Step(self._found(findings.leaves, check_time), [piece], is_cut=True)
            raise
        learned = _learned(findings.leans)
        rest = [piece_of(share, each, **learned) for share, each in waiting[::-1]]
        hopeless = False
        if first and waiting and not findings.leaves:
            is_unsplit = len(waiting) == 1 and waiting[0][0] == piece.share
            if is_unsplit and waiting[0][1] != node and not findings.is_slow:
                rest[0].work["first"] = True  # the probes at the root still find facts
            else:
                left = sum(share for share, _ in waiting)
                hopeless = findings.is_slow or left > 1 - TUNING.hopeless_share
        claims = ["".join(findings.proof)] if self._proving else ()
        yield Step(self._found(findings.leaves, check_time), rest, claims, is_hopeless=hopeless)

    def _found(self, leaves: list[Leaf], check_time: CheckTime) -> Iterable[Found]:
        found: Iterable[Found] = leaves if self._whole_sets else extreme_pairs(leaves, check_time)
        if self.rules.labels <= TUNING.small_search:  # nothing must tell which way it was solved
            maximal = self._whole_sets and len(self.rules.sides) == 2
            return self._maximal(leaves, check_time) if maximal else sorted(found, key=pair_in)
        return found

    def _maximal(self, leaves: list[Leaf], check_time: CheckTime) -> list[Leaf]:
        """The other leaves depend on how the search has split."""
        found = MaximalSubsets(self.rules.polyhedra)
        for leaf in leaves:
            found.add(leaf, check_time, at_once=False)
        found.settle_leaves(True, no_limit)
        return found.in_order()

    def _explore(
        self, share: float, node: Node, findings: Findings, check_time: CheckTime, first: bool
    ) -> Waiting:
        """One step's worth of the search below a node."""
        if self.rules.labels <= TUNING.small_search:
            self._finish(node, findings, check_time)
            return []
        if guided := self._with_kernel(findings, check_time, waits=not self._hurried):
            return guided.explore(share, node, self.budget(first), first)
        waiting, unguided = [(share, node)], Unguided(self.rules, findings, check_time)
        for _ in range(_VISITS if self._kernel_game else 1):
            waiting += unguided.visit(*waiting.pop()) if waiting and not findings.leaves else ()
        return waiting

    def budget(self, first: bool) -> float:
        """Each step starts afresh, which in a large game takes long."""
        m, n = self.rules.sides[0].shape
        return TUNING.step_work * max(1, min(m * n * (m + n) / 4e6, 5 if first else inf))

    def below(self, node: Node, check_time: CheckTime) -> Findings:
        """The whole search below a node."""
        findings = Findings(self.rules)
        self._finish(node, findings, check_time)
        return findings

    def _finish(self, node: Node, findings: Findings, check_time: CheckTime) -> None:
        waiting, unguided = [(1.0, node)], Unguided(self.rules, findings, check_time)
        while waiting:
            due = loading.is_due("search") or self.rules.labels > TUNING.small_search
            if due and (guided := self._with_kernel(findings, check_time, waits=False)):
                waiting += guided.explore(*waiting.pop(), inf)
            else:
                with loading.working_without("search"):
                    waiting += unguided.visit(*waiting.pop())

    def _with_kernel(self, findings: Findings, check_time: CheckTime, waits: bool) -> Guided | None:
        if self._kernel_game is None or (not waits and loading.is_compiling("search")):
            return None
        guided = self._guided(self._kernel_game, findings, check_time)
        return guided if waits or guided.is_compiled() else None

    def _guided(self, game: KernelGame, findings: Findings, check_time: CheckTime) -> Guided:
        return Guided(self.rules, game, findings, self._proving, check_time)


def _learned(leans: IntArray) -> dict[str, str]:
    """Each piece carries it, so that the search is the same however a run is cut or shared."""
    scaled = leans * 127 / max(np.abs(leans).max(), 127)
    packed = b64encode(zlib.compress(scaled.astype(np.int8).tobytes())).decode()
    return {"leans": packed} if leans.any() else {}


def piece_of(share: float, node: Node, **more: object) -> Piece:
    return Piece(share, {"node": list(map(hex, node))} | more)


def _unpacked(texts: Sequence[str]) -> Node:
    return Node(*(int(text, 16) for text in texts))
