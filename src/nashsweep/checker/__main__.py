"""python -m checker GAME.json CERTIFICATE, with this folder copied anywhere."""

import gzip
import json
import sys
import zlib

from flint import fmpq

from . import check, check_tree, is_about_a_tree
from .game import Game
from .reading import MOST_BYTES, field, over_one_denominator, require
from .tree import Node


def _fields(pairs: list[tuple[str, object]]) -> dict[str, object]:
    require(len(fields := dict(pairs)) == len(pairs), "a key appears twice", ValueError)
    return fields


try:
    require(len(sys.argv) == 3, "give the game as JSON, and then the certificate", ValueError)
    documents = []
    for path, whole in zip(sys.argv[1:], (str, int), strict=True):
        with (gzip.open if path.endswith(".gz") else open)(path, "rb") as file:
            data = file.read(MOST_BYTES + 1)
        require(len(data) <= MOST_BYTES, f"{path} is past the limit of 1 GiB", ValueError)
        documents.append(json.loads(data, parse_int=whole, object_pairs_hook=_fields))
    A, B = field(documents[0], "A"), field(documents[0], "B")
    widths = {len(row) if isinstance(row, list) else 0 for row in A + B}
    require(len(A) == len(B) and len(widths - {0}) == len(widths) == 1, "ragged game", ValueError)
    (a, first), (b, second) = (over_one_denominator([v for row in M for v in row]) for M in (A, B))
    n = len(A[0])
    if is_about_a_tree(documents[1]):  # the column player moves without seeing the row
        nodes, reply = [Node([fmpq()] * 2, 0, None, [""] * len(A))], [""] * n
        for place, (one, other) in enumerate(zip(a, b, strict=True)):
            nodes += [Node([fmpq()] * 2, 1, None, reply)] if place % n == 0 else []
            nodes.append(Node([fmpq(one, first), fmpq(other, second)]))
        valid, complete, message = check_tree(nodes, documents[1])
    else:
        own = [a[i : i + n] for i in range(0, len(a), n)], [b[j::n] for j in range(n)]
        valid, complete, message = check(Game(own, (first, second)), documents[1])
except (ValueError, OSError, EOFError, zlib.error, RecursionError, MemoryError) as error:
    print(f"error: {str(error) or 'out of memory'}", file=sys.stderr)
    sys.exit(2)
print(message)
sys.exit(0 if complete else 3 if valid else 1)
