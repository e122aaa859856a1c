"""The sequential equilibria that have some mixes, such as those on the path of one outcome."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from nashsweep.engines.sequential.levels import Demands, Levels, Side
from nashsweep.engines.sequential.search import Search
from nashsweep.exact.cone import Ray, worth
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.mixture import Pair
from nashsweep.exact.numbers import from_flint, to_flint
from nashsweep.exact.sparse import Form, added
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.trembles import Mixes, Order, Trembles
from nashsweep.timing import CheckTime

_ANY_TREMBLE = 1, Fraction(1)


class Completion:
    """Of the outcome of a Nash equilibrium."""

    def __init__(self, form: SequenceForm, pair: Pair) -> None:
        keys = [(player, k) for player in (0, 1) for k in range(len(form.tree.sets[player]))]
        records = zip(keys, form.behaviour(pair), strict=True)
        path = {key: [*each.moves.values()] for key, each in records if each.moves and each.reached}
        self._form, self._search = form, Search(form, path)

    def trembles(self, check_time: CheckTime, known: Mixes | None = None) -> Trembles | None:
        """None if the outcome is not sequential. A `known` equilibrium saves the search."""
        search, assumed = self._search, 0
        if known:
            facts = search.completed([played_in(self._form, p, known) for p in (0, 1)])
            assumed = sum(map(search.facts, (0, 1), facts))
        if not (found := search.solve(assumed, check_time)):
            return None
        trembles = dict[tuple[int, int], Sequence[Order]]()
        for player, own in enumerate(search.completed([each.used for each in found])):
            levels = search.sides[player].levels(own, Demands(), check_time, are_few=True)
            assert isinstance(levels, Levels)
            trembles |= orders(self._form, player, search.sides[player], levels)
        return trembles

    def ranges(
        self,
        player: int,
        part: Mapping[int, Fraction],
        whole: Mapping[int, Fraction],
        check_time: CheckTime,
    ) -> list[tuple[Fraction, Fraction]]:
        """All that the player can believe of a part of an information set, each given by its reach.

        Each equilibrium gives a closed range, and the search goes on in the gaps that it leaves.
        """
        above, below = ({i + 1: to_flint(p) for i, p in f.items() if p} for f in (part, whole))
        search, side = self._search, self._search.sides[1 - player]
        gaps, found = [(to_flint(-1), to_flint(2))], []

        def beyond(belief: Any, sign: int) -> Form:
            return added({}, added(above, below, -belief), sign)

        def extreme(belief: Any, sign: int) -> Any:
            while belief != (sign > 0):
                ray = side.cone.meets([beyond(belief, sign)], (), held, loose, check_time)
                if not isinstance(ray, Ray):
                    break
                belief = worth(above, ray) / worth(below, ray)
            return belief

        while gaps:
            low, high = gaps.pop()
            forms = beyond(low, 1), beyond(high, -1)
            asked = sum(search.demand(1 - player, form, mask_of(below)) for form in forms)
            if not (levels := search.solve(asked, check_time)):
                continue
            free, loose = levels[1 - player].at_gate
            facts = search.completed([each.used for each in levels])[1 - player]
            held = (facts | side.sources) & ~free
            found.append((least := extreme(high, -1), most := extreme(low, 1)))
            gaps += [(low, least)] * (max(low, 0) < least) + [(most, high)] * (most < min(high, 1))
        joined: list[tuple[Fraction, Fraction]] = []
        for least, most in sorted((from_flint(a), from_flint(b)) for a, b in found):
            if joined and least <= joined[-1][1]:
                least, most = joined[-1][0], max(most, joined.pop()[1])
            joined.append((least, most))
        return joined


def played_in(form: SequenceForm, player: int, mixes: Mixes) -> int:
    """The sequences whose last move has a positive probability at its own set."""
    sets = enumerate(form.constraints[player].equations)
    each = (zip(moves, mixes.get((player, k), [1]), strict=True) for k, (_, moves) in sets)
    return mask_of(i + 1 for moves in each for i, share in moves if share)


def orders(
    form: SequenceForm, player: int, side: Side, levels: Levels
) -> Iterator[tuple[tuple[int, int], list[Order]]]:
    """Each of the player's information sets, with its moves' trembles."""
    placed, shown = dict[int, tuple[int, Any]](), side.matters | side.played(levels)
    for k in range(len(levels.rounds)):
        ray = levels.level(k)
        for i in members(ray.positive & side.sequences):
            if i not in placed:
                placed[i] = k, ray.values[i]
    for where, (before, moves) in enumerate(side.own.equations[: len(form.tree.sets[player])]):
        start, unit = placed[before + 1]
        yield (
            (player, where),
            [
                (placed[i][0] - start, side.numbers.fraction(placed[i][1] / unit))
                if shown >> i & 1
                else _ANY_TREMBLE
                for i in (move + 1 for move in moves)
            ],
        )
