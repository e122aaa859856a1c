"""The components' indices. They can be slow, so they follow the answer."""

from contextlib import suppress

from nashsweep.answers.subsets import Subsets, index_text, solved_game
from nashsweep.errors import UnsupportedError
from nashsweep.questions.methods.index import Indexer
from nashsweep.timing import Deadline
from nashsweep.web.page_task import PageTask
from nashsweep.web.views import MOST_SHOWN

_SECONDS = 20  # for all together, since nobody has asked for them
_MEANING = (
    "If a component's index is not 0, every game with nearly the same payoffs has an equilibrium "
    "near it."
)


def send_indices(found: Subsets, task: PageTask) -> list[int | None]:
    """Of a complete answer's components, as far as they are shown. None where one is unknown."""
    game, groups = solved_game(found), [each.subsets for each in found.components]
    assert game
    task.begin("Computing the indices")
    indexer = Indexer(game, Deadline(_SECONDS, watch=task.check_time))
    indices: list[int | None] = [None] * len(groups)
    first_lines, line = {}, 0
    for place, group in enumerate(groups):
        if line < MOST_SHOWN:
            first_lines[place] = line
        line += len(group)
    for place in first_lines:
        with suppress(UnsupportedError):
            indices[place] = indexer(groups, place)
    texts = [(line, f"index {index_text(indices[place])}") for place, line in first_lines.items()]
    remark = _MEANING
    if None in indices[: len(first_lines)]:
        remark += f" Those marked ? were stopped, or out of reach within {_SECONDS} s."
    task.tell(indices={"lines": texts, "remark": remark})
    return indices
