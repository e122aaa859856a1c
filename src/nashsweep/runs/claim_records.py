"""Claims as JSON data. Exact numbers are strings, and strategies count from 1."""

from typing import Any

from flint import fmpq, fmpz

from nashsweep.engines.parametric.claims import Exclusion, Segment, SweepClaim, Witness
from nashsweep.engines.protocol import Claim
from nashsweep.errors import InputError
from nashsweep.exact.maximin import Basis
from nashsweep.exact.mixture import Mixture
from nashsweep.numerals.fields import field, integers, rational


def claim_record(claim: Claim) -> dict[str, Any]:
    if isinstance(claim, str):
        return {"kind": "steps", "text": claim}
    if isinstance(claim, Segment):
        rows, columns = ([index + 1 for index in side] for side in claim.basis)
        return {
            "kind": "segment",
            "low": str(claim.low),
            "high": str(claim.high),
            "rows": rows,
            "columns": columns,
        }
    witnesses = zip(("low", "high", "opponent"), (*claim.corners, claim.opponent), strict=True)
    return {"kind": "exclusion"} | {key: _witness_record(witness) for key, witness in witnesses}


def _witness_record(witness: Witness) -> dict[str, Any]:
    support, weights = witness.strategy
    return {
        "at": str(witness.point[0]),
        "support": [index + 1 for index in support],
        "weights": [str(fmpz(weight)) for weight in weights],
    }


def read_claim(record: Any, shape: tuple[int, int]) -> SweepClaim:
    """Only the form is checked here: ranges, lengths and signs."""
    (m, n), kind = shape, field(record, "kind", str)
    if kind == "exclusion":
        low, high, opponent = (
            _witness(field(record, key, dict), size)
            for key, size in (("low", m), ("high", m), ("opponent", n))
        )
        return Exclusion((low, high), opponent)
    if kind != "segment":
        raise InputError('"kind" must be "exclusion" or "segment"')
    basis = Basis(_strategies(record, "rows", m), _strategies(record, "columns", n))
    if len(basis.rows) != len(basis.columns):
        raise InputError("a basis needs as many rows as columns")
    return Segment(_number(record, "low"), _number(record, "high"), basis)


def _number(record: Any, key: str) -> fmpq:
    return rational(field(record, key, str))


def _strategies(record: Any, key: str, size: int) -> tuple[int, ...]:
    listed = field(record, key, list)
    sound = listed and all(type(item) is int and 1 <= item <= size for item in listed)
    if not sound or listed != sorted(set(listed)):
        raise InputError(f'"{key}" must be an increasing list of numbers from 1 to {size}')
    return tuple(item - 1 for item in listed)


def _witness(record: Any, size: int) -> Witness:
    support = _strategies(record, "support", size)
    weights = integers(record, "weights", len(support))
    if min(weights) <= 0:
        raise InputError('"weights" must be positive')
    return Witness((_number(record, "at"),), Mixture(support, tuple(weights)))
