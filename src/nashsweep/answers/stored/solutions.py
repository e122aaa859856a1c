"""A solution or a list of subsets as JSON, and back."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any

from nashsweep.answers.answer import Answer, Facts, Item, facts_of
from nashsweep.answers.max_entropy import MOST_ENTROPY, MaxEntropy
from nashsweep.answers.solution import Equilibrium, Solution, grouping_of, pair_of
from nashsweep.answers.stored.behaviour import behaviour_record
from nashsweep.answers.strategy_sets import FaceSet, Hull
from nashsweep.answers.subsets import NashSubset, Subsets, solved_game
from nashsweep.errors import InputError, blaming
from nashsweep.exact.mixture import Pair
from nashsweep.exact.numbers import from_flint
from nashsweep.exact.polyhedron import Face, PlayerPolyhedron
from nashsweep.files import PathLike
from nashsweep.formats.decoding import decode, load, shown
from nashsweep.formats.documents import check_format, document, parse_json, texts
from nashsweep.formats.json_game import word_matrix
from nashsweep.formats.matrices import entry_texts
from nashsweep.formats.parts import Options
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import Names, names_of
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.sequences import TREE_NOTES, Sequences
from nashsweep.games.title import Title, as_title, titled
from nashsweep.numerals.fields import field, mixture, rational, strings
from nashsweep.numerals.text import exact_text

_KINDS = {"solution", "subsets", "outcomes", "regimes", "cases", "correlated", "stackelberg"}


def equilibrium_record(equilibrium: Equilibrium, decimals: int | None = None) -> dict[str, Any]:
    values = (*equilibrium, equilibrium.payoffs)
    record = {key: texts(v, decimals) for key, v in zip(("x", "y", "payoffs"), values, strict=True)}
    if not isinstance(equilibrium, MaxEntropy):
        return record
    ratings = [texts(own, decimals) for own in equilibrium.ratings]
    return {**record, "entropy": equilibrium.entropy, "ratings": ratings}


def name_fields(names: Names) -> dict[str, Any]:
    keys = "title", "player_names", "row_names", "column_names"
    return dict(zip(keys, names, strict=True)) | values_field(names.title)


def values_field(title: str) -> dict[str, Any]:
    """Only for a game whose symbols were given values."""
    values = {name: exact_text(value) for name, value in as_title(title).values.items()}
    return {"values": values} if values else {}


def stored_title(title: str, fields: dict[str, Any]) -> Title:
    given = field(fields, "values", dict) if "values" in fields else {}
    numbers = stored_numbers([field(given, name, str) for name in given])
    return titled(title, values=dict(zip(given, numbers, strict=True)))


def stored_names(fields: dict[str, Any]) -> Names:
    players = strings(fields, "player_names", 2)
    rows, columns = strings(fields, "row_names"), strings(fields, "column_names")
    title = stored_title(field(fields, "title", str), fields)
    return Names(title, tuple(players), tuple(rows), tuple(columns))


def perturbation_field(moved: Perturbation | None) -> dict[str, Any]:
    if moved is None:
        return {"perturbation": None}
    loss = None if moved.loss is None else exact_text(moved.loss)
    return {"perturbation": {"distance": exact_text(moved.distance), "loss": loss}}


def stored_perturbation(fields: dict[str, Any]) -> Perturbation | None:
    """Older files of some kinds lack the field."""
    if (moved := fields.get("perturbation")) is None:
        return None
    (distance,) = stored_numbers([field(moved, "distance", str)])
    if moved.get("loss") is None:
        return Perturbation(distance, None)
    return Perturbation(distance, *stored_numbers([field(moved, "loss", str)]))


def answer_fields(answer: Answer[Any], decimals: int | None) -> dict[str, Any]:
    return {
        **name_fields(names_of(answer)),
        "method": answer.method,
        "complete": answer.complete,
        "decimals": decimals,
        **perturbation_field(answer.perturbation),
        "notes": answer.notes,
    } | ({"filter": facts_of(answer).filter} if facts_of(answer).filter else {})


def solution_json(
    solution: Solution, decimals: int | None = None, tree: Sequences | None = None
) -> Iterator[str]:
    fields = {
        "equilibria": (
            equilibrium_record(e, decimals) | behaviour_record(pair_of(e), tree, decimals)
            for e in solution
        ),
        "subsets": [indices for component in grouping_of(solution) for indices in component],
        "components": [sorted(set().union(*component)) for component in grouping_of(solution)],
    }
    return document("solution", answer_fields(solution, decimals) | fields)


def subsets_json(
    found: Subsets,
    decimals: int | None = None,
    indices: Sequence[int | None] | None = None,
    tree: Sequences | None = None,
) -> Iterator[str]:
    fields: dict[str, Any] = {
        "components": positions(len(each.subsets) for each in found.components),
        "subsets": (
            _subset_record(s, decimals) | behaviour_record(pair_of(s), tree, decimals)
            for s in found
        ),
    }
    if indices is not None:
        fields["index"] = indices
    if (game := solved_game(found)) and any(
        any(subset.dimensions) for subset in found
    ):  # to find vertices later
        fields |= {"A": entry_texts(game.A), "B": entry_texts(game.B)}
    return document("subsets", answer_fields(found, decimals) | fields)


def supports_record(subset: NashSubset) -> dict[str, Any]:
    return {"rows": [i + 1 for i in subset.rows], "columns": [j + 1 for j in subset.columns]}


def _subset_record(subset: NashSubset, decimals: int | None) -> dict[str, Any]:
    return supports_record(subset) | {
        "x": texts(subset.x, decimals),
        "y": texts(subset.y, decimals),
        "dimensions": subset.dimensions,
        "payoff_ranges": [texts(ends, decimals) for ends in subset.payoff_ranges],
    }


def read_solution(path: PathLike) -> Solution:
    """Read what `write` or `--format json` stored. It is taken on trust; `verify` proves a list."""
    with blaming(shown(path)):
        fields, facts = opened(path, "solution")
        shape, found = (len(facts.names.rows), len(facts.names.columns)), []
        for number, record in enumerate(field(fields, "equilibria", list), 1):
            with blaming(f"equilibrium {number}"):
                found.append(_equilibrium(record, shape, facts))
        return Solution(found, facts)


def _equilibrium(record: Any, shape: tuple[int, int], facts: Facts) -> Equilibrium:
    pair = stored_pair(record, shape)
    if facts.filter != MOST_ENTROPY:
        return Equilibrium(pair, shape, stored_two(strings(record, "payoffs", 2)))
    if len(both := field(record, "ratings", list)) != 2:
        raise InputError('"ratings" must hold a list for each player')
    lists = (strings({"ratings": own}, "ratings", n) for own, n in zip(both, shape, strict=True))
    return MaxEntropy(pair, list(map(stored_numbers, lists)), facts)


def read_subsets(path: PathLike) -> Subsets:
    """Read what `write` or `subsets --format json` stored. It is taken on trust."""
    with blaming(shown(path)):
        fields, facts = opened(path, "subsets")
        shape, game, found = (len(facts.names.rows), len(facts.names.columns)), None, []
        if "a" in fields:
            game = stored_game(fields, "ab")
            if {game.A.shape, game.B.shape} != {shape}:
                raise InputError("the payoffs do not match the names of the strategies")
        for number, record in enumerate(field(fields, "subsets", list), 1):
            with blaming(f"subset {number}"):
                found.append(_subset(record, game, facts.names))
        return Subsets(grouped(fields, found), facts, game)


def stored_game(fields: dict[str, Any], keys: str) -> Bimatrix:
    literal = Options(exact_floats=True)
    return Bimatrix(*(word_matrix(field(fields, key, list), key.upper(), literal) for key in keys))


def positions(sizes: Iterable[int]) -> list[list[int]]:
    """Of each component's subsets, as `grouped` reads them."""
    return [list(range(*span)) for span in pairwise(accumulate(sizes, initial=0))]


def grouped(fields: dict[str, Any], found: list[Item]) -> list[list[Item]]:
    groups = field(fields, "components", list)
    places = [place for group in groups if isinstance(group, list) and group for place in group]
    if places != list(range(len(found))) or not all(isinstance(g, list) and g for g in groups):
        raise InputError('"components" must list the position of each subset, in order')
    return [found[group[0] : group[-1] + 1] for group in groups]


def exact_fields(path: PathLike, kind: str) -> dict[str, Any]:
    fields: dict[str, Any] = parse_json(decode(load(path)), exact_keys=True)
    if isinstance(fields, dict):  # only the inner keys, such as symbols, keep their case
        fields = {key.lower(): value for key, value in fields.items()}
    for other in _KINDS - {kind}:
        if isinstance(fields, dict) and fields.get("format") == f"nashsweep-{other}":
            called = "an outcomes" if other == "outcomes" else f"a {other}"
            raise InputError(f"this is {called} file, which read_{other} opens")
    check_format(fields, kind, 2 if kind == "regimes" else 1)
    if fields.get("decimals") is not None:
        raise InputError("this solution was rounded with --decimals, so it is no longer exact")
    return fields


def opened(path: PathLike, kind: str) -> tuple[dict[str, Any], Facts]:
    names = stored_names(fields := exact_fields(path, kind))
    moved = stored_perturbation(fields)
    method, complete = field(fields, "method", str), field(fields, "complete", bool)
    only = field(fields, "filter", str) if "filter" in fields else None
    known: dict[str, str] = {note: note for note in TREE_NOTES}  # from their texts to the messages
    notes = tuple(known.get(text, text) for text in strings(fields, "notes"))
    return fields, Facts(names, method, complete, notes, moved, only)


def _subset(record: Any, game: Bimatrix | None, names: Names) -> NashSubset:
    shape = len(names.rows), len(names.columns)
    x, y = pair = stored_pair(record, shape)
    if game and field(record, "dimensions", list) != [0, 0]:
        sides = []
        for payoffs, own, other in ((game.B, x, y), (game.A.transposed(), y, x)):
            if not set(other.support).issubset(own.best_replies(payoffs.numerators)):
                raise InputError('"x" and "y" are no equilibrium of "A" and "B"')
            face = Face(PlayerPolyhedron(payoffs.numerators), own)
            sides.append(FaceSet(face, payoffs.denominator, other.support, settled=True))
        return NashSubset(sides[0], sides[1], names)
    ranges = field(record, "payoff_ranges", list)
    if field(record, "dimensions", list) != [0, 0] or len(ranges) != 2:
        raise InputError('it needs two "payoff_ranges", and unless it is a point, "A" and "B"')
    only = Equilibrium(
        pair,
        shape,
        stored_two([strings({"payoff_ranges": r}, "payoff_ranges", 2)[0] for r in ranges]),
    )
    return NashSubset(Hull({x: only}, 1), Hull({y: only}, 0), names)


def stored_pair(record: Any, shape: tuple[int, int]) -> Pair:
    x, y = mixture(record, "x", shape[0]), mixture(record, "y", shape[1])
    if x is None or y is None:
        raise InputError('"x" and "y" must be mixed strategies')
    return x, y


def stored_two(numbers: Sequence[str]) -> tuple[Fraction, Fraction]:
    first, second = stored_numbers(numbers)
    return first, second


def stored_numbers(numbers: Sequence[str]) -> tuple[Fraction, ...]:
    return tuple(from_flint(rational(text)) for text in numbers)
