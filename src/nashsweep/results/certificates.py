"""Certificates as files: writing one, and handing one to the checker."""

import gzip
import os
import zlib
from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from flint import fmpq

from nashsweep.checker import check
from nashsweep.checker import game as checker
from nashsweep.checker.reading import MOST_BYTES, Malformed
from nashsweep.engines.lowrank.boxes import LEVELS, Boxes
from nashsweep.engines.parametric.claims import BoxClaim
from nashsweep.errors import InputError
from nashsweep.exact.arrays import matmul, subtract
from nashsweep.exact.mixture import Pair
from nashsweep.files import PathLike, as_path, whole_file, write_lines
from nashsweep.formats.decoding import blaming, decode, load, shown, unpacked
from nashsweep.formats.documents import document, mixture_texts, parse_json, texts
from nashsweep.model.bimatrix import Bimatrix
from nashsweep.model.game import Game, as_game, payoffs_of
from nashsweep.model.solution import Solution, pair_of
from nashsweep.model.subsets import NashSubset, Subsets
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.planning.proof import Proof, SearchProof
from nashsweep.reductions.chain import Chain
from nashsweep.reductions.presolve import removals_of
from nashsweep.results.stored import supports_record
from nashsweep.runs.claim_records import mixture_record, part_record
from nashsweep.structure.rank import FactoredGame

VERSION = 2


@dataclass(frozen=True)
class Verdict:
    """It is true only if the list is proved to be right and complete."""

    valid: bool  # every claim that the certificate makes holds
    complete: bool  # and it proves that nothing is missing
    message: str

    def __bool__(self) -> bool:
        return self.complete


def verify(game: Game, certificate: PathLike) -> Verdict:
    """Check, exactly, that a certificate lists all equilibria of the game and no more.

    A false claim gives a false verdict. A file that is no certificate raises InputError.
    """
    game = as_game(game)
    A, B = payoffs_of(game)
    with blaming(shown(certificate)):
        try:
            fields = parse_json(decode(unpacked(load(certificate))))
            own = A.numerators.tolist(), B.numerators.T.tolist()
            return Verdict(*check(checker.Game(own, (A.denominator, B.denominator)), fields))
        except Malformed as fault:
            raise InputError(str(fault)) from None
        except MemoryError:
            raise InputError("there is not enough memory to check it") from None


def check_destination(path: PathLike, checkpoint: PathLike | None) -> None:
    """Before a long run. A resumed run writes again, so a certificate may replace a certificate."""
    target = as_path(path, "certificate").resolve()
    if checkpoint is not None and Path(checkpoint).resolve() == target:
        raise InputError("the certificate and the checkpoint need different files")
    with blaming(str(path)):
        if not os.access(target.parent, os.W_OK):
            raise InputError("cannot write there: the folder is missing or protected")
        if target.exists():
            with target.open("rb") as file:
                start = file.read(4096) if target.is_file() else b"?"
            with suppress(zlib.error):
                start = zlib.decompressobj(wbits=31).decompress(start, 100) or start
            if start and b'"nashsweep-certificate"' not in start[:100]:
                raise InputError("already exists, and is no certificate; choose another name")


def write_certificate(
    path: PathLike, game: Game, answer: Solution | Subsets, proof: Proof | None
) -> bool:
    """Without a proof, only what is listed is certified. False if it is too long to verify."""
    fields: dict[str, Any] = {"version": VERSION, "shape": game.shape}
    as_texts = cache(mixture_texts)  # most strategies are written twice

    def record(pair: Pair) -> dict[str, Any]:
        return dict(zip("xy", map(as_texts, pair, game.shape), strict=True))

    subsets: Sequence[NashSubset] = answer if isinstance(answer, Subsets) else ()
    if isinstance(answer, Solution):
        subsets = answer.subsets if proof else ()
        fields |= {"filter": answer.filter} if answer.filter else {}
        fields["equilibria"] = (record(pair_of(e)) | {"payoffs": texts(e.payoffs)} for e in answer)
    fields["subsets"] = (supports_record(subset) | record(pair_of(subset)) for subset in subsets)
    fields |= _proof_fields(proof) if proof else {"transformation": None, "proof": None}
    with whole_file(path, overwrite=True) as file:
        packed = os.fspath(path).lower().endswith(".gz")
        with gzip.GzipFile("", "wb", 1, file, mtime=0) if packed else nullcontext(file) as target:
            write_lines(target, document("certificate", fields))
            return target.tell() <= MOST_BYTES


def _proof_fields(proof: Proof) -> dict[str, Any]:
    chain, form, parts, trees = proof
    fields: dict[str, Any] = {
        "presolve": {
            "dominated": list(_dominated(chain)),
            "duplicates": list(_duplicates(chain)),
        },
        "transformation": form and _transformation(chain.game, form),
    }
    if form and isinstance(parts[0], BoxClaim):
        tree, depth = Boxes(form), max(len(p.path) for p in parts if isinstance(p, BoxClaim))
        low, high = ([str(fmpq(value, 1 << LEVELS)) for value in end] for end in tree.root[1:])
        fields["box"] = {"low": low, "high": high, "axes": [tree.axis(d) + 1 for d in range(depth)]}
    return fields | {"trees": map(_search_record, trees), "proof": map(part_record, parts)}


def _search_record(search: SearchProof) -> dict[str, Any]:
    out, tight = ([label + 1 for label in labels] for labels in search[:2])
    return {"out": out, "tight": tight, "steps": search.steps}


def _dominated(chain: Chain) -> Iterator[dict[str, Any]]:
    for player, strategy, by in removals_of(chain):
        yield {"player": player + 1, "strategy": strategy + 1} | mixture_record(by)


def _duplicates(chain: Chain) -> Iterator[dict[str, Any]]:
    for player, classes in enumerate(chain.classes, 1):
        for first, *others in classes:
            yield from ({"player": player, "strategy": i + 1, "of": first + 1} for i in others)


def _transformation(game: Bimatrix, form: FactoredGame) -> dict[str, list[str]]:
    first, second = form.scales
    top = RationalMatrix(form.A[:1])
    left = RationalMatrix(subtract(matmul(form.b, form.c[:1].T), form.A[:, :1]))
    vectors = {
        "column_shifts": top - game.A.select(slice(1)).times(first),
        "row_shifts": left - game.B.select((..., slice(1))).times(second),
        "b": RationalMatrix(form.b),
        "c": RationalMatrix(form.c),
    }
    return {"scales": texts(form.scales)} | {
        key: texts(v.to_fractions().ravel().tolist()) for key, v in vectors.items()
    }
