"""A tree's outcomes as JSON, and back."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Any

from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import from_flint
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.files import PathLike
from nashsweep.formats.decoding import blaming, shown
from nashsweep.formats.documents import document, texts
from nashsweep.formats.efg import read_efg, write_efg
from nashsweep.formats.parts import Options
from nashsweep.model.answer import Facts
from nashsweep.model.game import Names
from nashsweep.model.outcomes import Outcomes, TreeSubset
from nashsweep.model.plans import as_plan
from nashsweep.model.play import Places
from nashsweep.model.sequence_form import SequenceForm
from nashsweep.model.tree import Tree, nodes_of, sequence_form_of
from nashsweep.numerals.fields import field, rational, strings
from nashsweep.results.behaviour import place_records
from nashsweep.results.stored import exact_fields, grouped


def subset_record(subset: TreeSubset, decimals: int | None = None) -> dict[str, Any]:
    return {
        "payoff_ranges": [texts(ends, decimals) for ends in subset.payoff_ranges],
        "dimensions": subset.dimensions,
        "behaviour": place_records(subset.behaviour, decimals),
    }


def outcomes_json(found: Outcomes, decimals: int | None = None) -> Iterator[str]:
    ends = accumulate((len(component.subsets) for component in found.components), initial=0)
    fields = {
        "title": found.tree.title,
        "player_names": found.tree.player_names,
        "method": found.method,
        "complete": found.complete,
        "refinement": found.refinement,
        "decimals": decimals,
        "notes": found.notes,
        "components": [list(range(*span)) for span in pairwise(ends)],
        "subsets": (subset_record(subset, decimals) for subset in found),
        "tree": write_efg(nodes_of(found.tree)),  # from which each whole subset follows
    }
    return document("outcomes", fields)


def read_outcomes(path: PathLike) -> Outcomes:
    """Read what `write` or `outcomes --format json` stored.

    Each equilibrium is checked against the stored tree. That none is missing is taken on trust.
    """
    with blaming(shown(path)):
        fields = exact_fields(path, "outcomes")
        with blaming('"tree"'):
            nodes = read_efg("\n".join(strings(fields, "tree")), Options(exact_floats=True)).tree
        assert nodes
        places, found = Places(sequence_form_of(tree := Tree(nodes))), []
        for number, record in enumerate(field(fields, "subsets", list), 1):
            with blaming(f"subset {number}"):
                found.append(TreeSubset(places, _leaf(places.form, record)))
        facts = Facts(
            Names(tree.title, tree.player_names, (), ()),
            field(fields, "method", str),
            field(fields, "complete", bool),
            tuple(strings(fields, "notes")),
            None,
            None if fields.get("refinement") is None else field(fields, "refinement", str),
        )
        return Outcomes(tree, places, grouped(fields, found), facts)


def _leaf(form: SequenceForm, record: Any) -> Leaf:
    stated, sizes = field(record, "behaviour", list), field(record, "dimensions", list)
    first, second = map(len, form.tree.sets[:2])
    if len(stated) != first + second or len(sizes) != 2:
        raise InputError('it needs two "dimensions", and a "behaviour" for each information set')
    x, y = _plan(form, 0, stated[:first]), _plan(form, 1, stated[first:])
    if not Leaf.alone(form.polyhedra, (x, y)).is_equilibrium:
        raise InputError('its "behaviour" is no equilibrium of the "tree"')
    faces = zip(form.polyhedra, (x, y), sizes, strict=True)
    return Leaf(tuple(Face(side, point, None if size else []) for side, point, size in faces))


def _plan(form: SequenceForm, player: int, records: list[Any]) -> Mixture:
    plays = {}
    for where, record in zip(form.tree.sets[player], records, strict=True):
        if not isinstance(record, dict) or record.get("moves") is not None:
            # By position, since the keys have lost their capitals.
            stated = strings({"moves": list(field(record, "moves", dict).values())}, "moves")
            plays[where.name] = [from_flint(rational(text)) for text in stated]
    return as_plan(plays, '"behaviour"', form, player)
