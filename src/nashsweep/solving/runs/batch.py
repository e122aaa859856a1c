"""The results of some finished work as bytes, for other processes and for checkpoints."""

import json
from collections.abc import Iterable, Iterator

from nashsweep.engines.protocol import Claim
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.solving.runs.claim_records import claim_record, read_claim


def encode(pairs: Iterable[Pair], claims: Iterable[Claim]) -> bytes:
    """Two lines of JSON. Weights are hexadecimal, which Python converts at any length."""
    plain = [
        [x.support, " ".join(map(hex, x.weights)), y.support, " ".join(map(hex, y.weights))]
        for x, y in pairs
    ]
    records = list(map(claim_record, claims))
    return "\n".join(json.dumps(part, separators=(",", ":")) for part in (plain, records)).encode()


def decode_pairs(data: bytes) -> Iterator[Pair]:
    for rows, x, columns, y in json.loads(data.partition(b"\n")[0]):
        yield _mixture(rows, x), _mixture(columns, y)


def decode_claims(data: bytes) -> Iterator[Claim]:
    yield from map(read_claim, json.loads(data.partition(b"\n")[2]))


def _mixture(support: list[int], weights: str) -> Mixture:
    return Mixture(tuple(support), tuple([int(weight, 16) for weight in weights.split()]))
