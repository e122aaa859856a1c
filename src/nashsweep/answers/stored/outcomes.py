"""A tree's outcomes as JSON, and back."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from nashsweep.answers.answer import Facts
from nashsweep.answers.outcomes import (
    AnyRejection,
    D1Rejection,
    Outcomes,
    Refined,
    RefinedSubset,
    Rejection,
    TreeSubset,
    leaf_of,
    refined_of,
)
from nashsweep.answers.play import Belief, Places
from nashsweep.answers.stored.behaviour import belief_records, place_records
from nashsweep.answers.stored.solutions import (
    exact_fields,
    grouped,
    perturbation_field,
    positions,
    stored_perturbation,
    stored_title,
    values_field,
)
from nashsweep.errors import InputError, blaming
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import from_flint
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.files import PathLike
from nashsweep.formats.decoding import shown
from nashsweep.formats.documents import document, texts
from nashsweep.formats.efg import read_efg, write_efg
from nashsweep.formats.parts import Options
from nashsweep.games.game import Names
from nashsweep.games.plans import as_given, as_plan
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree import Tree, nodes_of, sequence_form_of
from nashsweep.games.trembles import Mixes, Tremble, Trembles, limit_of
from nashsweep.numerals.fields import field, rational, strings
from nashsweep.numerals.text import exact_text


def subset_record(subset: TreeSubset, decimals: int | None = None) -> dict[str, Any]:
    return {
        "payoff_ranges": [texts(ends, decimals) for ends in subset.payoff_ranges],
        "dimensions": subset.dimensions,
        "behaviour": place_records(subset.behaviour, decimals),
    }


def outcomes_json(
    found: Outcomes, decimals: int | None = None, indices: Sequence[int | None] | None = None
) -> Iterator[str]:
    refined, nodes = refined_of(found), nodes_of(found.tree)
    fields: dict[str, Any] = {
        "title": found.tree.title,
        "player_names": found.tree.player_names,
        **values_field(nodes.title),
        "method": found.method,
        "complete": found.complete,
        "refinement": found.refinement,
        "filter": found.filter,
        **({"given": found.given} if any(found.given) else {}),
        "decimals": decimals,
        **perturbation_field(found.perturbation),
        "notes": found.notes,
        "components": positions(len(each.subsets) for each in found.components),
        "subsets": (
            subset_record(s, decimals) | (_refined_record(s, refined, decimals) if refined else {})
            for s in found
        ),
    }
    if indices is not None:
        fields["index"] = indices
    if found.refinement in ("intuitive", "d1"):
        fields["rejected"] = (_rejection_record(each, decimals) for each in found.rejected)
    fields["tree"] = write_efg(nodes)  # from which each whole subset follows
    if refined and refined.searched.form.tree is not nodes:
        fields["searched_tree"] = write_efg(refined.searched.form.tree)
    return document("outcomes", fields)


def _refined_record(subset: TreeSubset, refined: Refined, decimals: int | None) -> dict[str, Any]:
    beliefs = belief_records(subset.beliefs, decimals)
    leaf = leaf_of(subset)
    searched = {
        "dimensions": [face.dimension() for face in leaf.faces],
        "behaviour": place_records(refined.searched.form.behaviour(leaf.pair), decimals),
        "cuts": [
            [[exact_text(cut.get(i, 0)) for i in range(side.own.size)] for cut in side.cuts]
            for side in (face.polyhedron for face in leaf.faces)
        ],
    }
    trembles = {"trembles": tremble_records(subset.trembles, decimals)} if subset.trembles else {}
    return {"beliefs": beliefs, **trembles, "searched": searched}


def tremble_records(
    trembles: Sequence[Tremble], decimals: int | None = None
) -> list[dict[str, Any]]:
    return [
        {
            "player": player + 1,
            "information_set": name,
            "moves": {move: [k, *texts([c], decimals)] for move, (k, c) in moves.items()},
        }
        for player, name, moves in trembles
    ]


def _rejection_record(rejection: AnyRejection, decimals: int | None) -> dict[str, Any]:
    return rejection._asdict() | {
        "behaviour": place_records(rejection.behaviour, decimals),
        "payoffs": texts(rejection.payoffs, decimals),
    }


def read_outcomes(path: PathLike) -> Outcomes:
    """Read what `write` or `outcomes --format json` stored.

    Each equilibrium is checked against the stored tree. The rest is taken on trust.
    """
    with blaming(shown(path)):
        fields, refined, found = exact_fields(path, "outcomes"), None, []
        form = sequence_form_of(tree := _tree(fields, "tree"))
        places = Places(form.with_given(as_given(fields.get("given"), '"given"', form.tree)))
        if fields.get("refinement") is not None:
            other = "searched_tree" in fields and sequence_form_of(_tree(fields, "searched_tree"))
            listed = field(fields, "rejected", list) if "rejected" in fields else []
            with blaming('"rejected"'):
                rejected = [_rejection(places, record) for record in listed]
            searched = Places(other) if other else places
            refined = Refined(field(fields, "refinement", str), searched, rejected)
        for number, record in enumerate(field(fields, "subsets", list), 1):
            with blaming(f"subset {number}"):
                found.append(_subset(places, refined, record))
        facts = Facts(
            Names(tree.title, tree.player_names, (), ()),
            field(fields, "method", str),
            field(fields, "complete", bool),
            tuple(strings(fields, "notes")),
            nodes_of(tree).noise,
            None if fields.get("filter") is None else field(fields, "filter", str),
        )
        return Outcomes(tree, places, grouped(fields, found), facts, refined)


def _tree(fields: dict[str, Any], key: str) -> Tree:
    with blaming(f'"{key}"'):
        nodes = read_efg("\n".join(strings(fields, key)), Options(exact_floats=True)).tree
    assert nodes
    title = stored_title(nodes.title, fields)
    return Tree(nodes._replace(title=title, noise=stored_perturbation(fields)))


def _subset(places: Places, refined: Refined | None, record: Any) -> TreeSubset:
    if not refined:
        return TreeSubset(places, _leaf(places.form, record))
    _pair(places.form, record)
    stated = zip(places.all, field(record, "behaviour", list), strict=True)
    mixes = {(p.player, p.where): list(_shares(each, "moves").values()) for p, each in stated}
    beliefs = list(map(_belief, field(record, "beliefs", list)))
    if not all(belief[:2] in places.by_name for belief in beliefs):
        raise InputError('it has "beliefs" at an information set that the tree lacks')
    leaf = _leaf(refined.searched.form, field(record, "searched", dict))
    trembles = _trembles(field(record, "trembles", list), mixes) if "trembles" in record else None
    return RefinedSubset(places, refined.searched, leaf, mixes, beliefs, trembles)


def _trembles(records: list[Any], mixes: Mixes) -> Trembles:
    trembles = {}
    for key, record in zip(mixes, records, strict=False):
        pairs = list(field(record, "moves", dict).values())
        if not all(isinstance(p, list) and len(p) == 2 and type(p[0]) is int for p in pairs):
            raise InputError('each move in "trembles" needs a pair [k, "c"]')
        factors = _numbers([c for _, c in pairs], "trembles")
        trembles[key] = [(k, c) for (k, _), c in zip(pairs, factors, strict=True)]
    if limit_of(trembles) != mixes or any(k < 0 or c <= 0 for e in trembles.values() for k, c in e):
        raise InputError('its "trembles" do not tend to its "behaviour"')
    return trembles


def _numbers(values: Any, key: str, count: int | None = None) -> list[Fraction]:
    return [from_flint(rational(text)) for text in strings({key: values}, key, count)]


def _shares(record: Any, key: str) -> dict[str, Fraction]:
    stated = field(record, key, dict)
    return dict(zip(stated, _numbers(list(stated.values()), key), strict=True))


def _belief(record: Any) -> Belief:
    shares, ranges = _shares(record, "probabilities"), None
    if record.get("ranges") is not None:
        spans = (_numbers(each, "ranges", 2) for each in field(record, "ranges", list))
        ranges = tuple((low, high) for low, high in spans)
    return Belief(
        field(record, "player", int) - 1, field(record, "information_set", str), shares, ranges
    )


def _rejection(places: Places, record: Any) -> AnyRejection:
    behaviour = tuple(places.form.behaviour(_pair(places.form, record)))
    first, second = _numbers(record.get("payoffs"), "payoffs", 2)
    example = behaviour, (first, second), field(record, "message", str)
    partly = field(record, "partly", bool)
    if "struck_out" not in record:
        tempted = tuple(strings(record, "tempted"))
        return Rejection(*example, field(record, "type", str), tempted, partly)
    struck = field(record, "struck_out", dict)
    struck = {name: field(struck, name, str) for name in struck}
    left, gainers = (tuple(strings(record, key)) for key in ("left", "gainers"))
    return D1Rejection(*example, struck, left, gainers, partly)


def _leaf(form: SequenceForm, record: Any) -> Leaf:
    pair, sizes, faces = _pair(form, record), field(record, "dimensions", list), []
    cuts = field(record, "cuts", list) if "cuts" in record else [[], []]
    if not (len(sizes) == len(cuts) == 2 and all(isinstance(each, list) for each in cuts)):
        raise InputError('"dimensions" and "cuts" need an entry for each player')
    for side, point, size, own in zip(form.polyhedra, pair, sizes, cuts, strict=True):
        forms = [dict(enumerate(map(int, _numbers(cut, "cuts", side.own.size)))) for cut in own]
        faces.append(Face(side.with_cuts(forms) if forms else side, point, None if size else []))
    return Leaf(tuple(faces))


def _pair(form: SequenceForm, record: Any) -> Pair:
    stated, (first, second) = field(record, "behaviour", list), map(len, form.tree.sets[:2])
    if len(stated) != first + second:
        raise InputError('it needs a "behaviour" for each information set')
    pair = _plan(form, 0, stated[:first]), _plan(form, 1, stated[first:])
    if not Leaf.alone(form.polyhedra, pair).is_equilibrium:
        raise InputError('its "behaviour" is no equilibrium of the tree')
    if not form.allows(pair):
        raise InputError('its "behaviour" lacks a move that is "given"')
    return pair


def _plan(form: SequenceForm, player: int, records: list[Any]) -> Mixture:
    plays = {
        where.name: list(_shares(record, "moves").values())
        for where, record in zip(form.tree.sets[player], records, strict=True)
        if not isinstance(record, dict) or record.get("moves") is not None
    }
    return as_plan(plays, '"behaviour"', form, player)
