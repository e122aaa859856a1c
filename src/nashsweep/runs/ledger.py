"""A search's finished and waiting pieces, in SQLite: a checkpoint, or a temporary file.

The rows form a tree. A waiting row holds a piece. A finished row holds its results, and names
the rows of what it left. A row's children are written before it, so that every state of the
table is a whole search, whenever the process is killed.
"""

import hashlib
import json
import secrets
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from nashsweep.engines.protocol import Piece
from nashsweep.errors import InputError
from nashsweep.runs.batch import encode

VERSION = 1
ROOT = 1
SAVE_SECONDS = 0.5
_APPLICATION = b"NSWP"


class Finished(NamedTuple):
    results: bytes
    children: list[int]


class Ledger:
    def __init__(self, database: sqlite3.Connection, lasting: bool) -> None:
        self._database, self.lasting = database, lasting
        self._last = database.execute("SELECT max(id) FROM pieces").fetchone()[0] or ROOT
        self._saved = time.monotonic()

    def get(self, row: int) -> Piece | Finished:
        query = "SELECT state, results, digest FROM pieces WHERE id = ?"
        state, results, digest = self._database.execute(query, (row,)).fetchone() or (None,) * 3
        if not (
            isinstance(state, str)
            and isinstance(results, bytes)
            and digest == _digest(row, state, results)
        ):
            raise sqlite3.DatabaseError("a record is missing or altered")
        return Finished(results, json.loads(state)) if results else Piece(*json.loads(state))

    def finish(self, row: int, results: bytes, rest: Sequence[Piece]) -> list[int]:
        children = list(range(self._last + 1, self._last + 1 + len(rest)))
        self._last += len(rest)
        for child, piece in zip(children, rest, strict=True):
            self._put(child, piece, b"")
        self._put(row, children, results)
        if time.monotonic() - self._saved > SAVE_SECONDS:
            self._database.commit()
            self._saved = time.monotonic()
        return children

    def passed(self, row: int) -> None:
        """The row's results have been given out."""
        if not self.lasting:
            self._database.execute("DELETE FROM pieces WHERE id = ?", (row,))

    def waiting(self) -> list[tuple[int, Piece]]:
        """In the order of the search. This reads, and so checks, every row."""
        found, stack = [], [ROOT]
        while stack:
            entry = self.get(row := stack.pop())
            if isinstance(entry, Piece):
                found.append((row, entry))
            else:
                stack += reversed(entry.children)
        return found

    def _put(self, row: int, content: object, results: bytes) -> None:
        state = json.dumps(content, separators=(",", ":"))
        values = row, state, results, _digest(row, state, results)
        self._database.execute("INSERT OR REPLACE INTO pieces VALUES (?, ?, ?, ?)", values)


def _digest(row: int, state: str, results: bytes) -> bytes:
    return hashlib.sha256(f"{row} {state} ".encode() + results).digest()


@contextmanager
def open_ledger(
    path: Path | None, identity: tuple[str, str], whole: Sequence[Piece]
) -> Iterator[Ledger]:
    """`identity` is the method and a hash of the game. Without a path, the ledger is temporary."""
    name, sound = path or "a temporary file", False
    try:
        if path and (not path.exists() or (path.is_file() and path.stat().st_size == 0)):
            _create(path, identity, whole)
        if path:
            _check_header(path)
        with closing(
            sqlite3.connect(path.resolve() if path else "", timeout=2, check_same_thread=False)
        ) as database:
            if path:
                database.execute("PRAGMA locking_mode = EXCLUSIVE")
                database.execute("BEGIN EXCLUSIVE")
                _check_contents(database, path, identity)
            else:
                _fill(database, identity, whole)
            ledger = Ledger(database, lasting=path is not None)
            ledger.waiting()
            sound = True
            try:
                yield ledger
            finally:
                database.commit()
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_BUSY:
            raise InputError(f"{name}: another run is using this checkpoint") from None
        if sound or code in _CANNOT_WRITE:
            resume = "; what was saved before is kept, and the same command resumes" * bool(
                path and path.exists()
            )
            raise InputError(f"{name}: cannot save progress ({error}){resume}") from None
        raise InputError(
            f"{name}: the checkpoint is damaged ({error}), and was left as it is"
        ) from None


_CANNOT_WRITE = (
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_READONLY,
)


def _fill(database: sqlite3.Connection, identity: tuple[str, str], whole: Sequence[Piece]) -> None:
    database.execute(f"PRAGMA application_id = {int.from_bytes(_APPLICATION)}")
    database.execute(f"PRAGMA user_version = {VERSION}")
    database.execute("CREATE TABLE run (method TEXT, game TEXT)")
    database.execute(
        "CREATE TABLE pieces (id INTEGER PRIMARY KEY, state TEXT, results BLOB, digest BLOB)"
    )
    database.execute("INSERT INTO run VALUES (?, ?)", identity)
    Ledger(database, lasting=False).finish(ROOT, encode((), ()), whole)
    database.commit()


def _create(path: Path, identity: tuple[str, str], whole: Sequence[Piece]) -> None:
    """Made beside its place and then moved there, so that it never exists half made."""
    target = path.resolve()
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        with closing(sqlite3.connect(draft)) as database:
            database.execute("PRAGMA journal_mode = MEMORY")
            _fill(database, identity, whole)
        Path(f"{target}-journal").unlink(missing_ok=True)  # of a checkpoint that was deleted
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _check_header(path: Path) -> None:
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
    if (version := int.from_bytes(header[60:64])) != VERSION:
        raise InputError(
            f"{path}: the checkpoint has version {version}; this release reads version {VERSION}"
        )


def _check_contents(database: sqlite3.Connection, path: Path, identity: tuple[str, str]) -> None:
    if database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise sqlite3.DatabaseError("its structure is broken")
    method, game = database.execute("SELECT method, game FROM run").fetchone() or ("", "")
    if (method, game) != identity:
        what = "another game" if method == identity[0] else f"another game or method ({method!r})"
        raise InputError(f"{path}: this checkpoint is of {what}; it was left as it is")
