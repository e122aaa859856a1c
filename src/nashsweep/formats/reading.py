"""Read a game from one or two files, in whatever format."""

import gc
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, NamedTuple, TypeVar

from nashsweep.errors import InputError, warn
from nashsweep.files import PathLike
from nashsweep.formats.bayesian import KNOWS, TypeTable, bayesian_tree
from nashsweep.formats.decoding import blaming, decode, load, shown, unzip
from nashsweep.formats.efg import read_efg
from nashsweep.formats.formula_words import with_hidden_parentheses
from nashsweep.formats.gam import read_gam
from nashsweep.formats.gamut import read_gamut
from nashsweep.formats.gbt import embedded_game
from nashsweep.formats.gte import read_gte
from nashsweep.formats.json_game import read_json
from nashsweep.formats.lrs import read_lrs
from nashsweep.formats.named_rows import named_rows
from nashsweep.formats.nfg import read_nfg
from nashsweep.formats.numpy_files import read_npy, read_npz
from nashsweep.formats.parts import (
    DECIMALS,
    LAYOUTS,
    NAMES,
    Contents,
    Options,
    Part,
    assemble,
    strategic_form,
)
from nashsweep.formats.pasted import read_pasted
from nashsweep.formats.printouts import unwrapped
from nashsweep.formats.sheets.cells import Sheet
from nashsweep.formats.sheets.delimited import read_delimited
from nashsweep.formats.sheets.html_tables import read_html
from nashsweep.formats.sheets.latex import read_latex
from nashsweep.formats.sheets.layouts import read_sheets
from nashsweep.formats.sheets.long import LONG
from nashsweep.formats.sheets.markdown import without_quote_marks
from nashsweep.formats.sheets.records import read_records
from nashsweep.formats.sheets.type_tables import HOW_TO_HEAD
from nashsweep.formats.sheets.types import types_reader
from nashsweep.formats.sheets.typeset import chosen
from nashsweep.formats.sniffing import (
    binary_format,
    resemblance,
    text_format,
    uncommented,
    wrapped_format,
)
from nashsweep.formats.with_symbols import read_with_symbols
from nashsweep.model.game import Game, payoffs_of, with_origin
from nashsweep.model.tree import Tree, nodes_of, tree_for, tree_origin
from nashsweep.model.varying import Varying
from nashsweep.model.varying_game import varying_game
from nashsweep.numerals.symbols import Symbols

_TYPES_LOOKED_FOR = 200  # strategies; in a larger table that reads well, it would take long
_SYMBOLS_LOOKED_FOR = 2**17  # bytes; a larger file that fails would take long to read again
INPUT_FORMATS = tuple(
    "nfg efg gbt lrs nfg-order gam gamut gte json npy npz csv tsv xlsx latex html pasted".split()
)
_TEXT_READERS = {
    "efg": read_efg,
    "gam": read_gam,
    "gamut": read_gamut,
    "gte": read_gte,
    "json": read_json,
    "pasted": read_pasted,
}
_COUNTED = {"nfg": "Gambit .nfg", "lrs": "lrsnash text", "nfg-order": "pairs in .nfg order"}

Found = TypeVar("Found")


class Reading(NamedTuple):
    input_format: str | None = None
    zero_sum: bool = False
    symmetric: bool = False
    minimize: bool = False
    exact_floats: bool = False
    encoding: str | None = None
    layout: str | None = None
    names: str | None = None
    decimal: str | None = None
    sheets: Sequence[str] = ()


class _Files:
    """Each is loaded once, since standard input cannot be read again."""

    def __init__(self, path: PathLike, path_b: PathLike | None) -> None:
        self.paths = [path] if path_b is None else [path, path_b]
        self._loaded: dict[int, bytes] = {}

    def data(self, index: int) -> bytes:
        if index not in self._loaded:
            self._loaded[index] = load(self.paths[index])
        return self._loaded[index]

    def read(
        self, how: Callable[["_Files"], Found], values: Any, parameter: str | None = None
    ) -> Found:
        return read_with_symbols(partial(how, self), values, parameter, self._are_small)

    def _are_small(self) -> bool:
        return 0 < sum(map(len, self._loaded.values())) <= _SYMBOLS_LOOKED_FOR


def read(
    path: PathLike,
    path_b: PathLike | None = None,
    *,
    input_format: str | None = None,
    zero_sum: bool = False,
    symmetric: bool = False,
    minimize: bool = False,
    exact_floats: bool = False,
    encoding: str | None = None,
    layout: str | None = None,
    names: str | None = None,
    decimal: str | None = None,
    sheets: Sequence[str] = (),
    values: Mapping[str, Any] | None = None,
) -> Game:
    """Read a game from a file, or A and B from two files. `-` is standard input.

    The format is recognised by content. One matrix needs `zero_sum` (B = −A) or `symmetric`
    (B = Aᵀ). With `minimize` the numbers are costs, and the game's payoffs are their negatives.
    `values` gives numbers to the symbols in payoffs such as 1-2c.
    The other options settle what a file leaves open; an error names the one that is needed.
    """
    reading = Reading(
        input_format,
        zero_sum,
        symmetric,
        minimize,
        exact_floats,
        encoding,
        layout,
        names,
        decimal,
        sheets,
    )
    return _Files(path, path_b).read(partial(_game, reading), values)


def _game(reading: Reading, files: _Files) -> Game:
    with _opened(files, reading) as (contents, tables, options):
        try:
            game = _as_game(contents(), reading)
        except InputError as error:
            if types_reader(tables, options):
                raise InputError(
                    f"{error}. If these are the payoffs of several types, "
                    "nashsweep outcomes (read_tree and outcomes) solves the game"
                ) from None
            raise
        if max(game.shape) <= _TYPES_LOOKED_FOR and types_reader(tables, options):
            warn(
                "The tables are read as the two players' payoffs. If they are those of two types, "
                "nashsweep outcomes (read_tree and outcomes) solves the game."
            )
        return game


def read_tree(
    path: PathLike, path_b: PathLike | None = None, *, knows: str | None = None, **options: Any
) -> Tree:
    """Read a game tree as it is, or a Bayesian game from a spreadsheet with payoffs for each type.

    `knows` says who knows the type: "row", "column", "both" or "neither", and for pairs of types
    "own". A single table is one simultaneous move. The other options are those of `read`.
    """
    values = options.pop("values", None)
    found = _Files(path, path_b).read(partial(_tree_or_game, Reading(**options), knows), values)
    with blaming(shown(path)), uncollected():
        return found if isinstance(found, Tree) else tree_for(found)


def read_varying(
    path: PathLike,
    path_b: PathLike | None = None,
    *,
    parameter: str,
    knows: str | None = None,
    values: Mapping[str, Any] | None = None,
    **options: Any,
) -> Varying:
    """A table, or else a tree, in which one symbol has no value. The options are `read_tree`'s."""
    how = partial(_tree_or_game, Reading(**options), knows)
    found = _Files(path, path_b).read(how, values, parameter)
    return nodes_of(found) if isinstance(found, Tree) else varying_game(found)


def read_as_given(
    path: PathLike,
    path_b: PathLike | None = None,
    *,
    parameter: str | None = None,
    knows: str | None = None,
    values: Symbols | None = None,
    **options: Any,
) -> Tree | Game:
    """A tree as a tree, and a table as a table, unless it can only be one of several types."""
    reading = Reading(**options)

    def how(files: _Files) -> Tree | Game:
        with suppress(InputError), _opened(files, reading) as (_, tables, settings):
            if not knows and types_reader(tables, settings):
                return _game(reading, files)
        return _tree_or_game(reading, knows, files)

    return _Files(path, path_b).read(how, values, parameter)


def strategic_game(tree: Tree) -> Game:
    nodes = nodes_of(tree)
    return _as_game(Contents([], tree_origin(tree) or "a tree", nodes.title, nodes), Reading())


def _tree_or_game(reading: Reading, knows: str | None, files: _Files) -> Tree | Game:
    if knows not in (None, *KNOWS):
        raise InputError(f"unknown knows {knows!r}; choose from {', '.join(KNOWS)}")
    with _opened(files, reading) as (contents, tables, settings):
        try:
            if read_types := types_reader(tables, settings):
                found = read_types()
                return bayesian_tree(found, [_type_game(t, reading) for t in found.tables], knows)
            tree = _as_tree(contents(), reading)
        except InputError as error:
            if "one table too many" in str(error):
                raise InputError(f"{error}. In a Bayesian game, {HOW_TO_HEAD}") from None
            raise
        if knows:
            raise InputError(f"--knows is for a spreadsheet with several types; {HOW_TO_HEAD}")
        return tree


@contextmanager
def _opened(
    files: _Files, reading: Reading
) -> Iterator[tuple[Callable[[], Contents], list[Sheet], Options]]:
    """What reads the contents, and the cells if they are a single file's. Errors name the files."""
    paths = files.paths
    input_format, zero_sum, symmetric, _, exact_floats, encoding, layout, names, decimal, sheets = (
        reading
    )
    choices = {
        "input_format": INPUT_FORMATS,
        "layout": LAYOUTS,
        "names": NAMES,
        "decimal": DECIMALS,
    }
    for (option, allowed), value in zip(
        choices.items(), (input_format, layout, names, decimal), strict=True
    ):
        if value is not None and value not in allowed:
            raise InputError(f"unknown {option} {value!r}; choose from {', '.join(allowed)}")
    if zero_sum and symmetric:
        raise InputError("give only one of --zero-sum and --symmetric")
    sheets = [sheets] if isinstance(sheets, str) else list(map(str, sheets))
    options = Options(
        zero_sum or symmetric or len(paths) > 1, exact_floats, layout, names, decimal, sheets
    )
    finds = []
    for index, each in enumerate(paths):
        with blaming(shown(each)), uncollected():
            finds.append(_open(each, files.data(index), input_format, encoding, options))
    with blaming(" and ".join(map(shown, paths))), uncollected():
        tables = finds[0] if len(paths) == 1 and isinstance(finds[0], list) else []
        yield partial(_joined, finds, paths, options), tables, options


def _type_game(table: TypeTable, reading: Reading) -> Game:
    with blaming(table.place):
        return _as_game(table.contents, reading)


def _as_game(contents: Contents, reading: Reading) -> Game:
    sequences, (_, zero_sum, symmetric, minimize, *_) = None, reading
    if tree := contents.tree:
        parts, sequences = strategic_form(tree.negated() if minimize else tree)
        contents = Contents(parts, f"{contents.layout}, in reduced strategic form", contents.title)
    first, second = _both_players(contents, zero_sum, symmetric)
    if minimize and not tree:
        first, second = (part._replace(payoffs=-part.payoffs) for part in (first, second))
    remarks = ["B = −A"] * zero_sum + ["B = Aᵀ"] * symmetric + ["costs negated"] * minimize
    game = assemble(first, second, contents.title)
    return with_origin(game, ", ".join([contents.layout, *remarks]), sequences)


def _as_tree(contents: Contents, reading: Reading) -> Tree | Game:
    if not contents.tree:
        return _as_game(contents, reading)
    if reading.zero_sum or reading.symmetric:
        raise InputError("--zero-sum and --symmetric are for a single matrix, but this is a tree")
    if reading.minimize:
        return Tree(contents.tree.negated(), f"{contents.layout}, costs negated")
    return Tree(contents.tree, contents.layout)


@contextmanager
def uncollected() -> Iterator[None]:
    """The garbage collector would walk over millions of cells again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _open(
    path: PathLike, data: bytes, style: str | None, encoding: str | None, options: Options
) -> Contents | list[Sheet]:
    style = style or binary_format(data)
    if style == "npy":
        return read_npy(data, options)
    if style in ("zip", "npz", "xlsx"):
        members = unzip(data)
        if style == "xlsx" or (style == "zip" and "xl/workbook.xml" in members):
            from nashsweep.formats.sheets.workbook import read_workbook  # late: rarely needed

            return read_workbook(data, members, options)
        if not all(name.endswith(".npy") for name in members):
            raise InputError("this archive is neither .xlsx nor .npz; save it as one, or as CSV")
        return read_npz(members, options)
    return _open_text(decode(data, encoding), style, str(path).lower().rpartition(".")[2], options)


def _open_text(
    text: str, style: str | None, extension: str, options: Options
) -> Contents | list[Sheet]:
    given = style
    if given in (None, "pasted", "csv"):
        text = without_quote_marks(text)
    if given in (None, "pasted"):
        text = uncommented(text, options)
    if given in (None, "pasted") and (rows := named_rows(with_hidden_parentheses(text), options)):
        return read_sheets([rows], options._replace(layout="pairs"))
    style = style or wrapped_format(text, extension) or text_format(text, extension, options)
    if style == "printout" or (given == "pasted" and wrapped_format(text, "") == "printout"):
        text, options = unwrapped(text, options)
        style = text_format(text, "", options)
        if style in ("csv", "lrs", "gam"):
            return read_sheets([read_delimited(text)], options)
    if style == "gbt":
        text, style = embedded_game(text)
    if style in _TEXT_READERS:
        return _TEXT_READERS[style](text, options)
    if style in ("csv", "tsv"):
        return [read_delimited(text, "\t" if style == "tsv" else None)]
    if style == "records":
        return read_sheets([read_records(text)], options._replace(layout="long"))
    if style == "latex":
        return chosen(read_latex(text, options), options.sheets, "LaTeX")
    if style == "html":
        return chosen(list(read_html(text)), options.sheets, "HTML")
    game = read_nfg(text) if style == "nfg" else read_lrs(text, given)
    sides = zip(payoffs_of(game), game.player_names, strict=True)
    parts = [Part(M, game.row_names, game.column_names, player) for M, player in sides]
    return Contents(parts, _COUNTED[style], game.title)


def _joined(
    finds: list[Contents | list[Sheet]], paths: list[PathLike], options: Options
) -> Contents:
    if len(finds) == 1:
        return finds[0] if isinstance(finds[0], Contents) else _tables(finds[0], options)
    if isinstance(finds[0], list) and isinstance(finds[1], list):
        # Read together, since each table is evidence of which cells in the other are names.
        sheets = [
            sheet._replace(name="", origin=f"{shown(path)}, {sheet.origin}")
            for path, found in zip(paths, (finds[0], finds[1]), strict=True)
            for sheet in found
        ]
        contents = read_sheets(sheets, options)
    else:
        both = [_joined([found], paths, options) for found in finds]
        if any(each.tree for each in both):
            raise InputError("two files must hold one matrix each, but one holds a tree")
        contents = Contents([*both[0].parts, *both[1].parts], both[0].layout, both[0].title)
    if len(contents.parts) != 2:
        raise InputError(
            f"two files must hold one matrix each, but these hold {len(contents.parts)} in all"
        )
    return contents._replace(layout=f"{contents.layout}, from two files")


def _tables(sheets: list[Sheet], options: Options) -> Contents:
    try:
        return read_sheets(sheets, options)
    except InputError:
        if sheets and sheets[0].delimiter not in ("", "&") and (kind := resemblance(sheets[0])):
            raise InputError(kind) from None
        raise


def _both_players(contents: Contents, zero_sum: bool, symmetric: bool) -> tuple[Part, Part]:
    parts = contents.parts
    first, option = parts[0], "--zero-sum" if zero_sum else "--symmetric"
    m, n = first.payoffs.shape
    if len(parts) == 2:
        if zero_sum or symmetric:
            raise InputError(f"{option} is for a single matrix, but both players' payoffs are here")
        return first, parts[1]
    if zero_sum:
        return first, Part(-first.payoffs)
    if not symmetric and contents.layout == LONG:
        raise InputError(
            "each line has only one payoff, so the second player's column is missing; add it, "
            "or add --zero-sum (B = −A) or --symmetric (B = Aᵀ)"
        )
    if not symmetric:
        raise InputError(
            f"this is a single {m}×{n} matrix; add --zero-sum (B = −A) or --symmetric (B = Aᵀ), "
            "or give B in a second file or after a blank row"
        )
    if m != n:
        raise InputError(f"--symmetric needs a square matrix, but this is {m}×{n}")
    if first.rows and first.columns and set(first.rows) == set(first.columns):
        return first, Part(first.payoffs.transposed(), first.columns, first.rows)
    return first, Part(first.payoffs.transposed())
