"""A sequential equilibrium's beliefs, with all the others that keep its outcome."""

from nashsweep.answers.beliefs import Limits
from nashsweep.answers.play import Belief, Places, PlayInLeaf
from nashsweep.engines.sequential.completion import Completion
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.trembles import LACKS_RANGES, Trembles, limit_of
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

_SMALL = 16  # moves; in a larger tree, a belief about a simultaneous move may go without a range


class _TooLong(Exception):
    pass


class BeliefRanges:
    """For all outcomes of one answer, which share a limit on the work."""

    def __init__(self, places: Places) -> None:
        self._places, self._work, self.notes = places, 0, list[str]()

    def beliefs(
        self, trembles: Trembles, check_time: CheckTime, completion: Completion | None = None
    ) -> list[Belief]:
        """The ranges come first where one deviation can lead."""
        places, form, work = self._places, self._places.form, 0
        beliefs = {places.by_name[b[:2]]: b for b in Limits(places, trembles).beliefs()}
        takes_all = completion or sum(form.sizes) <= _SMALL
        if not (
            wanted := [p for p in beliefs if len(p.hidden[1]) == 2 and (takes_all or p.learns)]
        ):
            return list(beliefs.values())
        play = PlayInLeaf(Leaf.alone(form.polyhedra, form.plans(limit_of(trembles))))
        most = max(TUNING.belief_work - self._work, 0) // 4

        def watch(more: int = 0) -> None:
            nonlocal work
            check_time(more)
            if (work := work + more) > most:
                raise _TooLong

        try:
            for place in sorted(wanted, key=lambda place: not play.is_near(place)):
                if not play.reaches(place):
                    watch(100)
                    completion = completion or Completion(form, play.leaf.pair)
                    first, _ = place.hidden[1].values()
                    ranges = completion.ranges(place.player, first, place.reach, watch)
                    beliefs[place] = beliefs[place]._replace(ranges=tuple(ranges))
        except _TooLong:
            self.notes = [LACKS_RANGES]
        self._work += work
        return list(beliefs.values())
