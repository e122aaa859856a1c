"""Certificates as files: writing one, and reading one for the checker."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from nashsweep.checker.sweep import (
    Listed,
    Refuted,
    Transformation,
    check_complete,
    check_equilibria,
    require,
)
from nashsweep.engines.parametric.claims import SweepClaim
from nashsweep.errors import InputError
from nashsweep.exact.arrays import integer_array, matmul, subtract
from nashsweep.exact.numbers import from_flint
from nashsweep.formats.decoding import blaming, decode, load, shown
from nashsweep.formats.documents import check_format, document, parse_json, texts
from nashsweep.formats.results import equilibrium_record
from nashsweep.model.display import count_text
from nashsweep.model.game import Game, as_game
from nashsweep.model.solution import Solution
from nashsweep.numerals.fields import field, integers, mixture, rational, rationals, strings
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.runs.claim_records import claim_record, read_claim
from nashsweep.runs.files import PathLike, as_path
from nashsweep.structure.rank import FactoredGame


@dataclass(frozen=True)
class Verdict:
    """It is true only if the list is proved to be exactly the extreme equilibria."""

    valid: bool  # every claim that the certificate makes holds
    complete: bool  # and it proves that nothing is missing
    message: str

    def __bool__(self) -> bool:
        return self.complete


def check_destination(path: PathLike) -> None:
    """Before a long run. A resumed run writes again, so a certificate may replace a certificate."""
    target = as_path(path, "certificate").resolve()
    with blaming(str(path)):
        if not os.access(target.parent, os.W_OK):
            raise InputError("cannot write there: the folder is missing or protected")
        if target.exists():
            with target.open("rb") as file:
                start = file.read(100) if target.is_file() else b"?"
            if start and b'"nashsweep-certificate"' not in start:
                raise InputError("already exists, and is no certificate; choose another name")


def certificate_json(
    game: Game, solution: Solution, swept: FactoredGame | None, claims: Sequence[SweepClaim]
) -> Iterator[str]:
    """Without a swept game there is no proof, and only the equilibria are certified."""
    fields = {
        "shape": game.shape,
        "transformation": swept and _transformation(game, swept),
        "equilibria": map(equilibrium_record, solution),
        "proof": swept and map(claim_record, claims),
    }
    return document("certificate", fields)


def _transformation(game: Game, swept: FactoredGame) -> dict[str, list[str]]:
    first, second = swept.scales
    top = RationalMatrix(swept.A[:1])
    left = RationalMatrix(subtract(matmul(swept.b, swept.c[:1].T), swept.A[:, :1]))
    vectors = {
        "column_shifts": top - game._A.select(slice(1)).times(first),
        "row_shifts": left - game._B.select((..., slice(1))).times(second),
        "b": RationalMatrix(swept.b),
        "c": RationalMatrix(swept.c),
    }
    return {"scales": texts(swept.scales)} | {
        key: texts(v.to_fractions().ravel().tolist()) for key, v in vectors.items()
    }


def verify(game: Game, certificate: PathLike) -> Verdict:
    """Check, exactly, that a certificate lists all extreme equilibria of the game and no more.

    A false claim gives a false verdict. A file that is no certificate raises InputError.
    """
    game = as_game(game)
    try:
        with blaming(shown(certificate)):
            listed, form, proof = _read(parse_json(decode(load(certificate))), game.shape)
        check_equilibria(game, listed, extreme=form is None)
        if form is None:
            return Verdict(
                True,
                False,
                f"Verified {count_text(len(listed))}, but NOT that the list is complete: "
                "this certificate has no proof of that.",
            )
        check_complete(game, listed, form, proof)
    except Refuted as failure:
        return Verdict(False, False, f"Not verified: {failure}.")
    return Verdict(
        True, True, f"Verified: the game has exactly {count_text(len(listed))}, as listed."
    )


def _read(
    fields: Any, shape: tuple[int, int]
) -> tuple[list[Listed], Transformation | None, list[SweepClaim]]:
    check_format(fields, "certificate")
    m, n = shape
    require(field(fields, "shape", list) == [m, n], f"the certificate is not for a {m}×{n} game")
    listed, proof = [], []
    for number, record in enumerate(field(fields, "equilibria", list), 1):
        with blaming(f"equilibrium {number}"):
            x, y = mixture(record, "x", m), mixture(record, "y", n)
            payoffs = tuple(from_flint(rational(p)) for p in strings(record, "payoffs", 2))
        if x is None or y is None:
            raise Refuted(f"equilibrium {number} is not a pair of mixed strategies")
        listed.append(Listed((x, y), payoffs))
    if fields.get("proof", []) is None:
        return listed, None, []
    for number, record in enumerate(field(fields, "proof", list), 1):
        with blaming(f"claim {number}"):
            proof.append(read_claim(record, shape))
    record = field(fields, "transformation", dict)
    first, second = (from_flint(rational(s)) for s in strings(record, "scales", 2))
    columns, rows = (
        rationals(record, "column_shifts", n),
        rationals(record, "row_shifts", m),
    )
    b, c = (
        integer_array(integers(record, key, size), (size, 1))
        for key, size in zip("bc", shape, strict=True)
    )
    return listed, Transformation((first, second), columns, rows.transposed(), b, c), proof
