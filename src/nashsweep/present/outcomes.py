"""The document of a tree's equilibria."""

from collections.abc import Sequence

from nashsweep.answers.answer import summary_of
from nashsweep.answers.outcome_rows import HEADER
from nashsweep.answers.outcomes import Outcomes, index_sentence, parts_of, rejection_texts
from nashsweep.games.display import counted
from nashsweep.games.tree import Tree, nodes_of, tree_origin
from nashsweep.messages import as_message
from nashsweep.present.document import Block, Document, Entry, Notes, Table, marked


def tree_document(tree: Tree, blocks: Sequence[Block], complete: bool = True) -> Document:
    origin = tree_origin(tree)
    about = counted(len(nodes_of(tree).nodes), "node") + f", read as {origin}" * bool(origin)
    return Document(tree.title, about, blocks, complete)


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
