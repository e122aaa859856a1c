"""The document of a tree's equilibria."""

from collections.abc import Hashable, Iterator, Sequence
from string import ascii_lowercase

from nashsweep.answers.outcomes import Outcomes, TreeSubset, is_one, kinds_of, places_of, play_of
from nashsweep.answers.play import Places, grouped
from nashsweep.answers.stored.outcomes import outcomes_json
from nashsweep.answers.subsets import index_text
from nashsweep.games.display import Lettering, counted, listed_text
from nashsweep.games.tree import Tree, nodes_of, tree_origin
from nashsweep.games.trembles import IMPOSSIBLE_BRANCHES, LACKS_RANGES
from nashsweep.present.document import (
    AT,
    PAYOFF,
    PLAYER,
    Block,
    Document,
    Entry,
    Kind,
    Notes,
    Showing,
    Table,
    marked,
)
from nashsweep.present.outcome_rows import MOST_PARTS, REMARKS, OutcomeRows, in_time
from nashsweep.present.rejections import rejection_texts
from nashsweep.present.summary import ALIKE, given_text, summary
from nashsweep.timing import CheckTime, Deadline
from nashsweep.tuning import TUNING

_HEADER = "#", PLAYER, AT, PAYOFF, "Plays"


def tree_document(tree: Tree, blocks: Sequence[Block], complete: bool = True) -> Document:
    origin = tree_origin(tree)
    about = counted(len(nodes_of(tree).nodes), "node") + f", read as {origin}" * bool(origin)
    return Document(nodes_of(tree).title, about, blocks, complete)


def outcomes_document(found: Outcomes, showing: Showing) -> Document:
    """With the ranges that there is time for."""
    lettering, seconds = marked(showing.decimals), showing.seconds or TUNING.ranges_seconds
    entries, remarks = entries_of(found, lettering, seconds, showing.most)
    sentences = [*rejection_texts(found, lettering), *remarks, *index_sentence(showing.indices)]
    sentences += [note for note in found.notes if note in (IMPOSSIBLE_BRANCHES, LACKS_RANGES)]
    given = given_text(found.tree.player_names, found.given, lettering)
    sentences += summary(found, found.refinement, given)
    if not found and not found.complete:
        sentences[-1] = "No equilibrium has been found yet. The list is PARTIAL."
    blocks = Table(_HEADER, entries, hangs=True), Notes(sentences, verdict=-1)
    return tree_document(found.tree, blocks, found.complete)


def entries_of(
    found: Outcomes, lettering: Lettering, seconds: float, most: int | None
) -> tuple[list[Entry], list[str]]:
    """With the remarks on them. One entry stands for all that differ only in names."""
    check_time, places, components = Deadline(seconds), places_of(found), found.components
    kind, entries, remarks, needed = kinds_of(found, check_time), [], [], set[str]()
    for alike in grouped(range(len(components)), lambda k: kind(components[k].subsets))[:most]:
        number, parts = alike[0] + 1, _parts(places, components[alike[0]].subsets, check_time)
        if len(alike) > 1:
            listed = listed_text(alike, [f"#{k + 1}" for k in range(alike[-1] + 1)])
            remarks.append(f"#{number} stands for {len(alike):,} components {ALIKE}: {listed}.")
        shown = grouped(parts, id if found.refinement else kind)
        for letter, same in zip(ascii_lowercase, shown, strict=False):
            label, count = f"{number}{letter * (len(parts) > 1)}", len(alike) * len(same)
            if len(same) > 1:
                remarks.append(f"#{label} stands for {len(same)} parts of #{number} {ALIKE}.")
            table = OutcomeRows(places, same[0], lettering, check_time)
            rows = [["", *row] for row in table.rows(is_whole=not is_one(found))]
            rows[0][0] = label + f" ×{count}" * (count > 1)
            entries.append(Entry(rows, table.example))
            needed |= table.remarks
    return entries, remarks + [remark for key, remark in REMARKS.items() if key in needed]


def _parts(
    places: Places, subsets: Sequence[TreeSubset], check_time: CheckTime
) -> Sequence[Sequence[TreeSubset]]:
    """The subsets of a small component are shown apart if they differ on the path."""

    def on_path(subset: TreeSubset) -> Hashable:
        leaf = play_of(subset)
        moves = ((p, *leaf.moves(p, check_time).values()) for p in places.all if leaf.reaches(p))
        return subset.payoff_ranges, *moves

    if not 1 < len(subsets) <= MOST_PARTS:
        return [subsets]
    return in_time(lambda: grouped(subsets, on_path), [list(subsets)])


def index_sentence(indices: Sequence[int | None] | None) -> Iterator[str]:
    if indices:
        listed = (f"{index_text(index)} for #{number}" for number, index in enumerate(indices, 1))
        yield f"The components' indices are {', '.join(listed)}."


KINDS = {Outcomes: Kind(outcomes_document, lambda a, s: outcomes_json(a, s.decimals, s.indices))}
