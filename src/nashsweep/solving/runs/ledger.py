"""A search's finished and waiting pieces, in SQLite: a checkpoint, or a temporary file.

The rows form a tree. A waiting row holds a piece. A finished row holds its results, and names
the rows of what it left. A row's children are written before it, so that every state of the
table is a whole search, whenever the process is killed.
"""

import hashlib
import json
import sqlite3
import time
from collections.abc import Sequence
from typing import NamedTuple

from nashsweep.engines.protocol import Piece

ROOT = 1
SAVE_SECONDS = 0.5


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
            and digest == row_digest(row, state, results)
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
        values = row, state, results, row_digest(row, state, results)
        self._database.execute("INSERT OR REPLACE INTO pieces VALUES (?, ?, ?, ?)", values)


def row_digest(row: int, state: str, results: bytes) -> bytes:
    return hashlib.sha256(f"{row} {state} ".encode() + results).digest()
