"""Claims as JSON data. Exact numbers are strings, and strategies count from 1."""

from collections.abc import Callable, Iterable
from typing import Any

from flint import fmpq, fmpz

from nashsweep.engines.parametric.claims import (
    CoveredBox,
    ExcludedBox,
    Exclusion,
    Optimum,
    Part,
    Segment,
    Witness,
)
from nashsweep.engines.protocol import Claim
from nashsweep.exact.maximin import Basis
from nashsweep.exact.mixture import Mixture
from nashsweep.numerals.text import exact_text

Record = dict[str, Any]
Writer = Callable[[int, Mixture], Record]  # the fields that stand for a player's mixture


def part_record(part: Part, write: Writer) -> Record:
    """As a certificate has it."""

    def witness(each: Witness, player: int = 0) -> Record:
        at = list(map(str, each.point))
        return {"at": at if len(at) > 1 else at[0]} | write(player, each.strategy)

    if isinstance(part, Segment):
        span = {"low": str(part.low), "high": str(part.high)}
        return {"kind": "segment"} | span | _strategies(part.basis)
    if isinstance(part, CoveredBox):
        return {"kind": "covered", "box": part.path, "cells": list(map(_strategies, part.cells))}
    if isinstance(part, ExcludedBox):
        corners = list(map(witness, part.exclusion.corners))
        opponent = witness(part.exclusion.opponent, 1)
        return {"kind": "excluded", "box": part.path, "corners": corners, "opponent": opponent}
    ends = dict(zip(("low", "high"), map(witness, part.corners), strict=True))
    if isinstance(part, Optimum):
        return {"kind": "optimum"} | ends | {"opponent": write(1, part.y)}
    return {"kind": "exclusion"} | ends | {"opponent": witness(part.opponent, 1)}


def claim_record(claim: Claim) -> Record:
    """As a ledger has it, with what making the proof needs."""
    if isinstance(claim, str):
        return {"kind": "steps", "text": claim}
    record = part_record(claim, lambda _, mixture: mixture_record(mixture))
    if isinstance(claim, CoveredBox):
        return record | {"tied": list(map(mixture_record, claim.tied))}
    return record | ({"plain": claim.plain} if isinstance(claim, Segment) else {})


def mixture_record(mixture: Mixture) -> Record:
    return {"support": _counted(mixture.support), "weights": list(map(exact_text, mixture.weights))}


def _counted(strategies: Iterable[int]) -> list[int]:
    return [index + 1 for index in strategies]


def _strategies(basis: Basis) -> Record:
    return {"rows": _counted(basis.rows), "columns": _counted(basis.columns)}


def read_claim(record: Record) -> Claim:
    """From a ledger, whose digests vouch for the form."""
    match record["kind"]:
        case "steps":
            return str(record["text"])
        case "segment":
            low, high = fmpq(record["low"]), fmpq(record["high"])
            return Segment(low, high, _read_basis(record), record.get("plain", False))
        case "covered":
            cells, tied = map(_read_basis, record["cells"]), map(_read_mixture, record["tied"])
            return CoveredBox(record["box"], tuple(cells), tuple(tied))
    corners = record["corners"] if "box" in record else (record["low"], record["high"])
    exclusion = Exclusion(tuple(map(_read_witness, corners)), _read_witness(record["opponent"]))
    return ExcludedBox(record["box"], exclusion) if "box" in record else exclusion


def _read_basis(record: Record) -> Basis:
    return Basis(*(tuple([i - 1 for i in record[key]]) for key in ("rows", "columns")))


def _read_mixture(record: Record) -> Mixture:
    weights = tuple([int(fmpz(weight)) for weight in record["weights"]])
    return Mixture(tuple([i - 1 for i in record["support"]]), weights)


def _read_witness(record: Record) -> Witness:
    at = record["at"] if isinstance(record["at"], list) else [record["at"]]
    return Witness(tuple(map(fmpq, at)), _read_mixture(record))
