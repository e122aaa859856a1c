"""What `trace`, `polyhedra` and `lemke-howson` print. Labels count from 1."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from nashsweep.answers.stored.solutions import equilibrium_record
from nashsweep.formats.documents import document, texts
from nashsweep.games.display import counted, printable, support_texts
from nashsweep.games.game import Game, names_of, numbered, origin_of
from nashsweep.numerals.text import exact_text, readable_text
from nashsweep.present.facts import vector_text
from nashsweep.present.table import aligned, heading, profile_table, wrapped
from nashsweep.questions.explain.path_graph import PathGraph, PathStep, labels_text
from nashsweep.questions.explain.polyhedra import Polyhedron
from nashsweep.questions.explain.trace import TraceRow
from nashsweep.questions.explanations import Trace


def _from_one(labels: Iterable[int]) -> list[int]:
    return [label + 1 for label in labels]


def _set(labels: Iterable[int]) -> str:
    return "{" + ",".join(map(str, _from_one(labels))) + "}"


def _tuple(values: Sequence[Fraction]) -> str:
    return f"({', '.join(map(readable_text, values))})"


def _strategy(strategy: Sequence[Fraction] | None, names: Sequence[str]) -> str:
    if strategy is None:
        return "artificial"
    return _tuple(strategy) if len(names) <= 8 else ", ".join(support_texts(strategy, names))


def _key(game: Game) -> list[str]:
    m, n = game.shape
    rows, columns = (printable(", ".join(names)) for names in (game.row_names, game.column_names))
    if m + n > 16 or (game.row_names, game.column_names) == (numbered(m), numbered(n)):
        return [f"Labels 1 to {m} are the rows, and {m + 1} to {m + n} the columns."]
    return wrapped(
        f"Labels 1 to {m} are the rows ({rows}), and {m + 1} to {m + n} the columns ({columns})."
    )


def _notes(notes: Iterable[str]) -> Iterator[str]:
    return (line for note in notes for line in wrapped(note))


def _objective(row: TraceRow, exact: bool) -> str:
    if row.interval and row.objective:
        return "< 0"
    return exact_text(row.objective) if exact else readable_text(row.objective)


def trace_table(traced: Trace, origin: str, duals: bool) -> Iterator[str]:
    game, (m, n) = traced.game, traced.game.shape
    table = [["ξ", "Objective", "Binding", "x", "y", "π₁", "π₂", *["u"] * duals]]
    for row in traced.rows:
        place = _tuple(row.interval) if row.interval else readable_text(row.xi)
        strategies = _strategy(row.x, game.row_names), _strategy(row.y, game.column_names)
        pi = map(readable_text, row.pi)
        table.append([place, _objective(row, False), _set(row.binding), *strategies, *pi])
        table[-1] += [_tuple(row.duals)] if duals else []
    header, *lines = aligned(table)
    factors = f"b = {vector_text(traced.b)}, c = {vector_text(traced.c)}"
    yield from (heading(names_of(game), origin), factors, "", header)
    for row, line in zip(traced.rows, lines, strict=True):
        yield line
        found = [counted(len(row.equilibria), "extreme equilibrium", "extreme equilibria")]
        if remarks := found * bool(row.equilibria) + list(row.events):
            yield from (f"    {text}" for text in wrapped(printable("; ".join(remarks))))
    yield ""
    key = f"Inequalities 1 to {m + n} are P's, and {m + n + 1} to {2 * (m + n)} are Q's."
    yield from _notes([f"{key} An interval shows the values at its middle.", *traced.notes])


def trace_json(traced: Trace, duals: bool) -> Iterator[str]:
    def record(row: TraceRow) -> dict[str, Any]:
        return {
            "xi": exact_text(row.xi),
            "interval": row.interval and texts(row.interval),
            "objective": _objective(row, True),
            "binding": _from_one(row.binding),
            "x": texts(row.x),
            "y": texts(row.y),
            "pi": texts(row.pi),
            "events": row.events,
            "equilibria": [{"x": texts(x), "y": texts(y)} for x, y in row.equilibria],
        } | ({"duals": texts(row.duals)} if duals else {})

    fields = {"b": texts(traced.b), "c": texts(traced.c), "notes": traced.notes}
    return document("trace", fields | {"rows": map(record, traced.rows)})


def polyhedra_table(game: Game, both: Sequence[Polyhedron]) -> Iterator[str]:
    yield heading(names_of(game), origin_of(game))
    sides = zip(both, "PQ", "xy", ("π₂", "π₁"), (game.row_names, game.column_names), strict=True)
    for (vertices, edges), name, letter, payoff, names in sides:
        neighbours: list[list[int]] = [[] for _ in vertices]
        for first, second in edges:
            neighbours[first].append(second + 1)
            neighbours[second].append(first + 1)
        table = [["#", letter, payoff, "Labels", "Edges to"]]
        for number, (vertex, others) in enumerate(zip(vertices, neighbours, strict=True), 1):
            strategy, value, labels = vertex
            cells = _strategy(strategy, names), readable_text(value), _set(labels)
            table.append([str(number), *cells, ", ".join(f"#{other}" for other in sorted(others))])
        counts = counted(len(vertices), "vertex", "vertices"), counted(len(edges), "bounded edge")
        yield from ("", "{}: {}, {}".format(name, *counts), *aligned(table))
    yield from ("", *_key(game))


def polyhedra_json(both: Sequence[Polyhedron]) -> Iterator[str]:
    def record(polyhedron: Polyhedron) -> dict[str, Any]:
        vertices = [
            {"strategy": texts(strategy), "payoff": exact_text(payoff), "labels": _from_one(labels)}
            for strategy, payoff, labels in polyhedron.vertices
        ]
        return {"vertices": vertices, "edges": polyhedron.edges}

    return document("polyhedra", dict(zip("PQ", map(record, both), strict=True)))


def _moves(path: Sequence[PathStep]) -> Iterator[tuple[str, int, int]]:
    """For each step after the first: who moves, the label dropped and the label picked up."""
    for before, after in pairwise(path):
        side = int(before.labels[0] == after.labels[0])
        old, new = set(before.labels[side]), set(after.labels[side])
        yield "xy"[side], min(old - new) + 1, min(new - old) + 1


def path_table(game: Game, path: Sequence[PathStep], notes: Sequence[str]) -> Iterator[str]:
    table = [["Step", "Labels of x | y", "x", "y", ""]]
    moves = ["", *("{} drops {} and picks up {}".format(*move) for move in _moves(path))]
    for number, (step, move) in enumerate(zip(path, moves, strict=True)):
        strategies = _strategy(step.x, game.row_names), _strategy(step.y, game.column_names)
        table.append([str(number), labels_text(step.labels), *strategies, move])
    yield from (heading(names_of(game), origin_of(game)), "", *aligned(table), "", *_key(game))
    yield from _notes(["The last pair has every label, so it is an equilibrium.", *notes])


def path_json(label: int, path: Sequence[PathStep], notes: Sequence[str]) -> Iterator[str]:
    steps = (
        {"x": x and texts(x), "y": y and texts(y), "labels": list(map(_from_one, labels))}
        for x, y, labels in path
    )
    return document("lemke-howson-path", {"label": label + 1, "notes": notes, "steps": steps})


def graph_table(game: Game, graph: PathGraph) -> Iterator[str]:
    remarks = [
        [reach, "by " + _set(labels) if labels else ""]
        for reach, labels in zip(graph.reach, graph.labels, strict=True)
    ]
    yield from (heading(names_of(game), origin_of(game)), "")
    yield from profile_table(graph.equilibria, names_of(game), "Reach", remarks, per_player=False)
    key = (
        "direct: the path from the artificial equilibrium ends here, for these missing labels. "
        "chain: reached only through other equilibria. none: no chain of paths reaches it."
    )
    yield from ("", *_notes([key, *graph.notes]))


def graph_json(graph: PathGraph) -> Iterator[str]:
    records = (
        equilibrium_record(e) | {"reach": reach, "labels": _from_one(labels)}
        for e, reach, labels in zip(graph.equilibria, graph.reach, graph.labels, strict=True)
    )
    return document("lemke-howson-graph", {"notes": graph.notes, "equilibria": records})
