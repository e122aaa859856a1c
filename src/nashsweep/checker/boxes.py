"""At rank k the claims are on boxes of λ. Each has no equilibrium, or is covered by cells."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from .game import Ray, cut
from .reading import Malformed, afford, each, field, numbers, require
from .sweep import Parametric, Settle, Witness, check_cover


def check_boxes(form: Parametric, root: Any, claims: list[Any], settle: Settle) -> None:
    k, axes, witnesses, cells = form.rank, field(root, "axes"), dict[Any, Witness](), {}
    sides = [*zip(*(numbers(field(root, key, list, k)) for key in ("low", "high")), strict=True)]
    require(all(type(a) is int and 1 <= a <= k for a in axes), "there is no such axis", Malformed)
    require(len(axes) <= 4096, "the boxes are nested past the limit", Malformed)
    afford((k + 1) << k, len(axes) + sum(v.height_bits() for s in sides for v in s))
    for (low, high), b in zip(sides, form.factors[0].transpose().tolist(), strict=True):
        require(low <= min(b) and max(b) < high, "the first box does not hold every bᵀx")

    def check_box(claim: Any) -> tuple[fmpq, fmpq]:
        path, box = field(claim, "box", str), sides[:]
        require({*path} <= {*"01"} and len(path) <= len(axes), "there is no such box", Malformed)
        for turn, axis in zip(path, axes, strict=False):
            low, high = box[axis - 1]
            box[axis - 1] = (low, (low + high) / 2) if turn == "0" else ((low + high) / 2, high)
        if "cells" in claim:
            rays = [fmpq_mat([[1, *at]]).numer_denom()[0].entries() for at in product(*box)]
            regions: list[list[Ray]] = [[(ray, i | (~i % 2**k) << k) for i, ray in enumerate(rays)]]
            for basis in field(claim, "cells"):
                if (key := repr(basis)) not in cells:
                    y, cells[key] = form.cell(basis)
                    settle(y, [(form.game.sides[1], 0)])
                regions = [part for region in regions for part in _without(region, cells[key])]
            require(not regions, "is not covered by its cells")
        else:
            given = [form.witness(0, record) for record in field(claim, "corners")]
            witnesses.update({tuple(map(str, corner.at)): corner for corner in given})
            corners = list(product(*(map(str, side) for side in box)))
            require(all(at in witnesses for at in corners), "has a corner without a witness")
            form.check_exclusion([witnesses[at] for at in corners], claim)
        start = int(path or "0", 2)
        return fmpq(start, 2 ** len(path)), fmpq(start + 1, 2 ** len(path))

    check_cover(sorted(each("claim", claims, check_box)), fmpq(0), fmpq(1), "the boxes")


def _without(region: list[Ray], forms: fmpz_mat) -> Iterator[list[Ray]]:
    """The closure of what a region has outside the cell in which no form is negative."""
    while region:
        table = (forms * fmpz_mat([ray for ray, _ in region]).transpose()).tolist()
        if not (cuts := [values for values in table if min(values) < 0]):
            return
        values = max(cuts, key=lambda values: sum([value <= 0 for value in values]))
        wall = 1 << max(walls for _, walls in region).bit_length()
        region, rest = cut(region, values, wall, forms.ncols()) if max(values) > 0 else ([], region)
        yield rest
