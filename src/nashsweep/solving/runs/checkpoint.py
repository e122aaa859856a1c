"""The file that holds a ledger: made whole, used by one run at a time, and refused if unsound."""

import json
import sqlite3
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from nashsweep.engines.protocol import Piece
from nashsweep.errors import InputError
from nashsweep.files import whole_file
from nashsweep.solving.runs.batch import encode
from nashsweep.solving.runs.ledger import ROOT, Ledger, row_digest
from nashsweep.solving.runs.question import Recipe

VERSION = 3
_APPLICATION = b"NSWP"
_CANNOT_WRITE = (
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_READONLY,
)

# Closing any handle on a file drops all of a process's locks on it, so these must not be opened.
_in_use: set[tuple[int, int]] = set()
_guard = threading.Lock()


def stored_recipe(path: Path) -> Recipe | None:
    """None if there is no checkpoint yet."""
    if _is_new(path):
        return None
    with _explained(path, lambda: False), _locked(path) as (_, recipe):
        return recipe


@contextmanager
def temporary_ledger(whole: Sequence[Piece]) -> Iterator[Ledger]:
    with _explained(None, lambda: True), closing(_connect("")) as database:
        _fill(database, whole)
        yield Ledger(database, lasting=False)


@contextmanager
def stored_ledger(path: Path, recipe: Recipe, whole: Sequence[Piece]) -> Iterator[Ledger]:
    sound = False
    with _explained(path, lambda: sound):
        if _is_new(path):
            _create(path, recipe, whole)
        with _locked(path) as (database, found):
            if _texts(found) != _texts(recipe):
                raise InputError(f"{path}: another run has just made this checkpoint")
            ledger = Ledger(database, lasting=True)
            ledger.waiting()
            sound = True
            try:
                yield ledger
            finally:
                database.commit()


def _is_new(path: Path) -> bool:
    return not path.exists() or (path.is_file() and path.stat().st_size == 0)


def _connect(place: Path | str) -> sqlite3.Connection:
    return sqlite3.connect(place, timeout=2, check_same_thread=False)


def _texts(recipe: Recipe) -> tuple[str, str, str]:
    return recipe.method, recipe.fingerprint, json.dumps(recipe.steps, separators=(",", ":"))


def _fill(database: sqlite3.Connection, whole: Sequence[Piece]) -> None:
    database.execute(
        "CREATE TABLE pieces (id INTEGER PRIMARY KEY, state TEXT, results BLOB, digest BLOB)"
    )
    Ledger(database, lasting=False).finish(ROOT, encode((), ()), whole)
    database.commit()


def _create(path: Path, recipe: Recipe, whole: Sequence[Piece]) -> None:
    with whole_file(path, overwrite=True) as file, closing(_connect(":memory:")) as database:
        database.execute(f"PRAGMA application_id = {int.from_bytes(_APPLICATION)}")
        database.execute(f"PRAGMA user_version = {VERSION}")
        database.execute("CREATE TABLE run (method TEXT, game TEXT, plan TEXT, digest BLOB)")
        texts = _texts(recipe)
        digest = row_digest(0, texts[2], b"")
        database.execute("INSERT INTO run VALUES (?, ?, ?, ?)", (*texts, digest))
        _fill(database, whole)
        file.write(database.serialize())
        Path(f"{path.resolve()}-journal").unlink(missing_ok=True)  # of one that was deleted


@contextmanager
def _locked(path: Path) -> Iterator[tuple[sqlite3.Connection, Recipe]]:
    with _reserved(path):
        version = _version(path)
        with closing(_connect(path.resolve())) as database:
            database.execute("PRAGMA locking_mode = EXCLUSIVE")
            database.execute("BEGIN EXCLUSIVE")
            if database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                raise sqlite3.DatabaseError("its structure is broken")
            yield database, _recipe(database, version)


@contextmanager
def _reserved(path: Path) -> Iterator[None]:
    status = path.stat()
    key = status.st_dev, status.st_ino
    with _guard:
        if key in _in_use:
            raise InputError(f"{path}: another run is using this checkpoint")
        _in_use.add(key)
    try:
        yield
    finally:
        _in_use.discard(key)


def _version(path: Path) -> int:
    """Before SQLite opens the file, since opening another program's database may change it."""
    try:
        with path.open("rb") as file:
            header = file.read(100)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if not header.startswith(b"SQLite format 3\0") or header[68:72] != _APPLICATION:
        raise InputError(
            f"{path}: this is no nashsweep checkpoint, or a damaged one; it was left as it is"
        )
    if not 1 <= (version := int.from_bytes(header[60:64])) <= VERSION:
        raise InputError(
            f"{path}: the checkpoint has version {version}; this release reads 1 to {VERSION}"
        )
    return version


def _recipe(database: sqlite3.Connection, version: int) -> Recipe:
    fields = "method, game" if version == 1 else "method, game, plan, digest"
    match database.execute(f"SELECT {fields} FROM run").fetchone():
        case (str(method), str(fingerprint)):
            return Recipe(method, fingerprint, None)
        case (str(method), str(fingerprint), str(plan), digest):
            if digest == row_digest(0, plan, b""):
                return Recipe(method, fingerprint, json.loads(plan))
    raise sqlite3.DatabaseError("its plan is missing or altered")


@contextmanager
def _explained(path: Path | None, was_sound: Callable[[], bool]) -> Iterator[None]:
    name = path or "a temporary file"
    try:
        yield
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_BUSY:
            raise InputError(f"{name}: another run is using this checkpoint") from None
        if was_sound() or code in _CANNOT_WRITE:
            kept = path and path.exists()
            resume = "; what was saved before is kept, and the same command resumes" if kept else ""
            raise InputError(f"{name}: cannot save progress ({error}){resume}") from None
        raise InputError(
            f"{name}: the checkpoint is damaged ({error}), and was left as it is"
        ) from None
