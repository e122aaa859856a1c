"""The documents and the JSON of `trace`, `polyhedra` and `lemke-howson`. Labels count from 1."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from nashsweep.answers.stored.solutions import equilibrium_record, values_field
from nashsweep.formats.documents import document, texts
from nashsweep.games.display import count_text, counted, printable, support_texts
from nashsweep.games.game import Names, names_of, numbered
from nashsweep.numerals.text import exact_text
from nashsweep.present.document import (
    Block,
    Document,
    Entry,
    Kind,
    Notes,
    Showing,
    Table,
    each_alone,
    formula,
    marked,
    name,
)
from nashsweep.present.equilibria import profile_table
from nashsweep.present.facts import vector_text
from nashsweep.present.game import game_document
from nashsweep.questions.explain.path_graph import PathGraph, PathStep, labels_text
from nashsweep.questions.explain.polyhedra import Polyhedron
from nashsweep.questions.explain.trace import TraceRow
from nashsweep.questions.trace import Trace

_number = marked().number


class Polyhedra(NamedTuple):
    names: Names
    both: Sequence[Polyhedron]


class Path(NamedTuple):
    names: Names
    label: int  # that is missing
    steps: Sequence[PathStep]
    notes: Sequence[str]


def _from_one(labels: Iterable[int]) -> list[int]:
    return [label + 1 for label in labels]


def _set(labels: Iterable[int]) -> str:
    return "{" + ",".join(map(str, _from_one(labels))) + "}"


def _tuple(values: Sequence[Fraction]) -> str:
    return f"({', '.join(map(_number, values))})"


def _strategy(strategy: Sequence[Fraction] | None, names: Sequence[str]) -> str:
    if strategy is None:
        return "artificial"
    return (
        _tuple(strategy) if len(names) <= 8 else ", ".join(support_texts(strategy, names, marked()))
    )


def _key(names: Names) -> str:
    m, n = len(names.rows), len(names.columns)
    rows, columns = (f" ({', '.join(map(name, own))})" for own in names[2:])
    if m + n > 16 or names[2:] == (numbered(m), numbered(n)):
        rows = columns = ""
    return f"Labels 1 to {m} are the rows{rows}, and {m + 1} to {m + n} the columns{columns}."


def trace_document(traced: Trace, showing: Showing) -> Document:
    names, size = names_of(traced.game), sum(traced.game.shape)

    def entry(row: TraceRow) -> Entry:
        place = _tuple(row.interval) if row.interval else _number(row.xi)
        objective = formula("< 0") if row.interval and row.objective else _number(row.objective)
        strategies = _strategy(row.x, names.rows), _strategy(row.y, names.columns)
        cells = [place, objective, _set(row.binding), *strategies, *map(_number, row.pi)]
        cells += [_tuple(row.duals)] if showing.duals else []
        found = [count_text(len(row.equilibria))] * bool(row.equilibria)
        return Entry([cells], remark=printable("; ".join([*found, *row.events])))

    header = ["ξ", "Objective", "Binding", "x", "y", "π₁", "π₂", *["u"] * showing.duals]
    key = f"Inequalities 1 to {size} are P's, and {size + 1} to {2 * size} are Q's."
    notes = Notes([f"{key} An interval shows the values at its middle.", *traced.notes])
    document = game_document(names, [Table(header, map(entry, traced.rows)), notes])
    return document._replace(lead=[f"b = {vector_text(traced.b)}, c = {vector_text(traced.c)}"])


def trace_json(traced: Trace, showing: Showing) -> Iterator[str]:
    def record(row: TraceRow) -> dict[str, Any]:
        return {
            "xi": exact_text(row.xi),
            "interval": row.interval and texts(row.interval),
            "objective": "< 0" if row.interval and row.objective else exact_text(row.objective),
            "binding": _from_one(row.binding),
            "x": texts(row.x),
            "y": texts(row.y),
            "pi": texts(row.pi),
            "events": row.events,
            "equilibria": [{"x": texts(x), "y": texts(y)} for x, y in row.equilibria],
        } | ({"duals": texts(row.duals)} if showing.duals else {})

    fields = {"b": texts(traced.b), "c": texts(traced.c), "notes": traced.notes}
    fields |= values_field(names_of(traced.game).title)
    return document("trace", fields | {"rows": map(record, traced.rows)})


def polyhedra_document(found: Polyhedra, showing: Showing) -> Document:
    blocks: list[Block] = []
    sides = zip(found.both, "PQ", "xy", ("π₂", "π₁"), found.names[2:], strict=True)
    for (vertices, edges), which, letter, payoff, names in sides:
        neighbours: list[list[int]] = [[] for _ in vertices]
        for first, second in edges:
            neighbours[first].append(second + 1)
            neighbours[second].append(first + 1)
        rows = []
        for number, (vertex, others) in enumerate(zip(vertices, neighbours, strict=True), 1):
            strategy, value, labels = vertex
            cells = _strategy(strategy, names), _number(value), _set(labels)
            rows.append([str(number), *cells, ", ".join(f"#{other}" for other in sorted(others))])
        counts = counted(len(vertices), "vertex", "vertices"), counted(len(edges), "bounded edge")
        header = "#", letter, payoff, "Labels", "Edges to"
        blocks.append(Table(header, each_alone(rows), caption="{}: {}, {}".format(which, *counts)))
    return game_document(found.names, [*blocks, Notes([_key(found.names)])])


def polyhedra_json(found: Polyhedra, showing: Showing) -> Iterator[str]:
    def record(polyhedron: Polyhedron) -> dict[str, Any]:
        vertices = [
            {"strategy": texts(strategy), "payoff": exact_text(payoff), "labels": _from_one(labels)}
            for strategy, payoff, labels in polyhedron.vertices
        ]
        return {"vertices": vertices, "edges": polyhedron.edges}

    fields = dict(zip("PQ", map(record, found.both), strict=True))
    return document("polyhedra", fields | values_field(found.names.title))


def _moves(path: Sequence[PathStep]) -> Iterator[tuple[str, int, int]]:
    """For each step after the first: who moves, the label dropped and the label picked up."""
    for before, after in pairwise(path):
        side = int(before.labels[0] == after.labels[0])
        old, new = set(before.labels[side]), set(after.labels[side])
        yield "xy"[side], min(old - new) + 1, min(new - old) + 1


def path_document(path: Path, showing: Showing) -> Document:
    names, rows = path.names, []
    moves = ["", *("{} drops {} and picks up {}".format(*move) for move in _moves(path.steps))]
    for number, (step, move) in enumerate(zip(path.steps, moves, strict=True)):
        strategies = _strategy(step.x, names.rows), _strategy(step.y, names.columns)
        rows.append([str(number), labels_text(step.labels), *strategies, move])
    table = Table(["Step", "Labels of x | y", "x", "y", ""], each_alone(rows))
    end = "The last pair has every label, so it is an equilibrium."
    return game_document(names, [table, Notes([_key(names), end, *path.notes])])


def path_json(path: Path, showing: Showing) -> Iterator[str]:
    steps = (
        {"x": x and texts(x), "y": y and texts(y), "labels": list(map(_from_one, labels))}
        for x, y, labels in path.steps
    )
    fields = {"label": path.label + 1, "notes": path.notes, **values_field(path.names.title)}
    return document("lemke-howson-path", fields | {"steps": steps})


def graph_document(graph: PathGraph, showing: Showing) -> Document:
    names = names_of(graph.equilibria)
    remarks = [
        [reach, "by " + _set(labels) if labels else ""]
        for reach, labels in zip(graph.reach, graph.labels, strict=True)
    ]
    key = (
        "direct: the path from the artificial equilibrium ends here, for these missing labels. "
        "chain: reached only through other equilibria. none: no chain of paths reaches it."
    )
    table = profile_table(graph.equilibria, names, showing, "Reach", remarks)
    return game_document(names, [table, Notes([key, *graph.notes])])


def graph_json(graph: PathGraph, showing: Showing) -> Iterator[str]:
    records = (
        equilibrium_record(e) | {"reach": reach, "labels": _from_one(labels)}
        for e, reach, labels in zip(graph.equilibria, graph.reach, graph.labels, strict=True)
    )
    fields = {"notes": graph.notes, **values_field(names_of(graph.equilibria).title)}
    return document("lemke-howson-graph", fields | {"equilibria": records})


KINDS = {
    Trace: Kind(trace_document, trace_json),
    PathGraph: Kind(graph_document, graph_json),
    Path: Kind(path_document, path_json),
    Polyhedra: Kind(polyhedra_document, polyhedra_json),
}
