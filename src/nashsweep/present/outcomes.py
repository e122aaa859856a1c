"""The document of a tree's equilibria."""

from collections.abc import Iterator, Sequence

from nashsweep.answers.answer import summary_of
from nashsweep.answers.outcomes import Outcomes, is_one, places_of, play_of
from nashsweep.answers.subsets import index_text
from nashsweep.games.display import Lettering, counted, mix_text
from nashsweep.games.tree import Tree, nodes_of, tree_origin
from nashsweep.messages import as_message
from nashsweep.present.document import Block, Document, Entry, Notes, Table, marked
from nashsweep.present.outcome_rows import HEADER, OutcomeRows, Part
from nashsweep.timing import Deadline


def tree_document(tree: Tree, blocks: Sequence[Block], complete: bool = True) -> Document:
    origin = tree_origin(tree)
    about = counted(len(nodes_of(tree).nodes), "node") + f", read as {origin}" * bool(origin)
    return Document(nodes_of(tree).title, about, blocks, complete)


def outcomes_document(
    found: Outcomes,
    decimals: int | None,
    seconds: float,
    indices: Sequence[int | None] | None = None,
    most: int | None = None,
) -> Document:
    """With the ranges that so many seconds give, for `most` components."""
    lettering = marked(decimals)
    parts, remarks = parts_of(found, lettering, seconds, most)
    entries = [
        Entry([[part.label * (k == 0), *row] for k, row in enumerate(part.rows)], part.leaves)
        for part in parts
    ]
    sentences = [
        *rejection_texts(found, lettering),
        *remarks,
        *index_sentence(indices),
        *map(as_message, summary_of(found)),
    ]
    blocks = Table(HEADER, entries, hangs=True), Notes(sentences, verdict=-1)
    return tree_document(found.tree, blocks, found.complete)


def parts_of(
    found: Outcomes, lettering: Lettering, seconds: float, most: int | None
) -> tuple[list[Part], list[str]]:
    table = OutcomeRows(places_of(found), lettering, Deadline(seconds), is_one(found))
    parts: list[Part] = []
    for number, component in enumerate(found.components[:most], 1):
        subsets = [(play_of(each), each.payoff_ranges) for each in component.subsets]
        parts += table.parts(str(number), subsets)
    return parts, list(table.remarks())


def index_sentence(indices: Sequence[int | None] | None) -> Iterator[str]:
    if indices:
        listed = (f"{index_text(index)} for #{number}" for number, index in enumerate(indices, 1))
        yield f"The components' indices are {', '.join(listed)}."


def rejection_texts(found: Outcomes, lettering: Lettering) -> Iterator[str]:
    name = lettering.name
    for behaviour, payoffs, message, gainer, tempted, partly in found.rejected:
        plays = "; ".join(
            f"at {name(where)}, {mix_text(list(moves.values()), list(moves), lettering)}"
            for _, where, moves, reached in behaviour
            if moves and reached
        )
        yield (
            f"Rejected{', as part of a set' * partly}, with payoffs "
            f"{' and '.join(map(lettering.number, payoffs))}: {plays}. Type {name(gainer)} would "
            f"send {name(message)}: only {' or '.join(map(name, tempted))} could gain or break "
            f"even by that, and every best reply to such a belief pays {name(gainer)} more."
        )
