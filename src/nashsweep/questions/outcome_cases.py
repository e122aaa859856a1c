"""A tree's outcomes for all values of several symbols, by the refinements' own code."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import Any

from nashsweep.answers.cases import Case
from nashsweep.engines.cases.cells import Cell, Cells, Probe, joined
from nashsweep.engines.cases.space import Space
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.games.tree_nodes import CHANCE
from nashsweep.games.varying import Varying, varying_tree
from nashsweep.games.varying_game import VaryingGame
from nashsweep.numerals.formula import Formula, formula_text
from nashsweep.numerals.multi_formula import in_symbols, polynomials_of
from nashsweep.questions.refinements.at_a_sample import AtASample, Outcome, compared
from nashsweep.solving.request import Request

_MOST_NODES = 2000
Groups = frozenset[frozenset[Case]]  # each spans a convex set


class OutcomeCases:
    """Like `TableCases`, it may be stopped at any step."""

    def __init__(self, game: Varying, request: Request, space: Space) -> None:
        self._tree, self._request, self._space = varying_tree(game), request, space
        self._is_table = isinstance(game, VaryingGame)
        if len(self._tree.nodes) > _MOST_NODES:
            raise UnsupportedError(
                f"{len(self._tree.nodes):,} nodes are past the limit of {_MOST_NODES:,} for "
                "several symbols; give all but one symbol a value"
            )
        self._cells = Cells(space, self._groups)
        self._joined: dict[Hashable, list[Cell]] = {}
        self.boundaries, self.is_complete = self._cells.boundaries, False

    def search(self) -> Iterator[object]:
        self._check_numbers()
        yield from self._cells.search()
        self.is_complete = True
        self.tidy()

    def tidy(self) -> None:
        """It joins each outcome's cells, and keeps clear of what is not done."""
        cells = [*(cell for cell, _ in self._cells.found), *self._cells.left]
        for key, inside in self._places()[0].items():
            if key not in self._joined:
                outside = [cell for cell in cells if cell not in inside]
                self._joined[key] = joined(inside, outside, self._space)

    def _check_numbers(self) -> None:
        space, names = self._space, self._space.domain.names
        for value in {payoff for node in self._tree.nodes for payoff in node.payoffs}:
            self.boundaries.update(space.factored(polynomials_of(value, names)[1]).powers)
        for share in {p for draw in self._tree.sets[CHANCE] for p in draw.probabilities}:
            top, bottom = map(space.factored, polynomials_of(share, names))
            if share and space.exists([top.sign.times(bottom.sign).opposite]) is not False:
                raise InputError(
                    f"chance's probability {formula_text(share)} is negative for some of these "
                    "values; narrow the ranges, or add an assumption"
                )

    def _groups(self, probe: Probe) -> Groups:
        at = AtASample(compared(self._tree, probe.number), self._request, self._space.check_time)
        case = partial(self._case, at)
        return frozenset(frozenset(map(case, group)) for group in at.outcomes())

    def _case(self, at: AtASample, outcome: Outcome) -> Case:
        """Only what happens on the path, since the rest may differ from cell to cell."""

        def plain(value: Any) -> Any:
            if not isinstance(value, Formula):
                return Fraction(value)
            for each in polynomials_of(value, self._space.domain.names):
                self.boundaries.update(self._space.factored(each).powers)
            return in_symbols(value, self._space.domain.names)

        places = [
            place._replace(
                moves={m: plain(p) for m, p in place.moves.items()}
                if place.reached and place.moves
                else None
            )
            for place in at.form.behaviour(at.form.plans(outcome.mixes))
        ]
        plans = []
        for player, constraints in enumerate(at.form.constraints):
            weights: list[Any] = [Fraction(1)] * (constraints.size + 1)  # the last is for START
            own = (place for place in places if place.player == player)
            for (before, moves), place in zip(constraints.equations, own, strict=False):
                shares = place.moves.values() if place.moves else [Fraction()] * len(moves)
                weights[moves.start : moves.stop] = [weights[before] * share for share in shares]
            plans.append(tuple(weights[:-1]))
        payoffs = tuple(
            in_symbols(Fraction(p) if type(p) is int else p, self._space.domain.names)
            for p in outcome.payoffs
        )
        return Case(plans[0], plans[1], payoffs, (), () if self._is_table else tuple(places))

    def _places(self) -> tuple[dict[Any, list[Cell]], set[frozenset[Case]]]:
        """The cells of each outcome, and the continua.

        Where some members of a continuum exist and do not mix, they count as other cases.
        """
        results = {groups for _, groups in self._cells.found}
        continua = {group for groups in results for group in groups if len(group) > 1}
        broken = {
            whole
            for whole in continua
            for groups in results
            if len(there := whole & frozenset(chain(*groups))) > 1
            and not any(there <= group for group in groups)
        }
        places = defaultdict(list)
        for cell, groups in self._cells.found:
            for case in set(chain(*groups)):
                places[case, frozenset(g for g in groups & broken if case in g)].append(cell)
        return places, continua - broken

    def cases(self) -> tuple[list[Case], list[set[int]]]:
        """With the continua, as positions among them."""
        places, continua = self._places()
        found, groups = list[Case](), defaultdict[Hashable, set[int]](set)
        for (case, own), cells in places.items():
            for cell in self._joined.get((case, own), cells):
                for group in (*own, *(each for each in continua if case in each)):
                    groups[group].add(len(found))
                found.append(replace(case, conditions=tuple(map(self._space.condition, cell))))
        return found, list(groups.values())
