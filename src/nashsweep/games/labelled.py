"""Series and frames of pandas, whose entries belong to their labels and not to their positions."""

from collections import defaultdict
from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any

from nashsweep.errors import InputError
from nashsweep.games.foreign import _is, frame_values
from nashsweep.numerals.text import excerpt

_BY_POSITION = "to go by position, give its .to_numpy()"


def is_series(value: Any) -> bool:
    return hasattr(value, "axes") and _is(value, "pandas", "Series")


def is_frame(value: Any) -> bool:
    return hasattr(value, "axes") and _is(value, "pandas", "DataFrame")


def by_labels(value: Any, what: str, *sides: Sequence[Any], missing: int | None = None) -> Any:
    """A series as a list, or a frame as rows, in the order of the names on each side.

    A name without a label gets `missing`, if that is given. Anything else stays as it is.
    """
    if not (is_series(value) or is_frame(value)) or value.ndim < len(sides):
        return value
    first, *second = (_places(*each, what, missing) for each in zip(value.axes, sides))  # noqa: B905
    if is_series(value):
        entries = value.to_numpy()
        return [missing if i is None else entries[i] for i in first]
    rows, columns = frame_values(value), second[0] if second else range(value.shape[1])
    return [[missing if i is None or j is None else rows[i][j] for j in columns] for i in first]


def _places(index: Any, names: Sequence[Any], what: str, missing: int | None) -> Sequence[Any]:
    """Where the index has each name, or None."""
    labels, texts = list(index), list(map(str, names))
    # A default index is no list of names, unless the names are just those numbers.
    if _is_default(index) and sorted(map(str, labels)) != sorted(texts):
        return range(len(labels))
    places: list[int | None] = [None] * len(names)
    known = defaultdict[Any, set[int]](set)
    for k, name in enumerate(names):  # a file gives the label 2 as text
        known[name].add(k)
        known[texts[k]].add(k)
    for place, label in enumerate(labels):
        fits = list(known[label] or known[str(label)])
        if len(fits) != 1 or places[fits[0]] is not None:
            cause = "is not one of" if not fits else "does not pick out one of"
            raise InputError(
                f"{what}: the label {excerpt(str(label))} {cause} "
                f"{excerpt(', '.join(texts), 100)}; {_BY_POSITION}"
            )
        places[fits[0]] = place
    # Some of pandas' numbers, which start at 0, would pass for some of ours, which start at 1.
    is_unclear = _are_whole(labels) and texts == [str(k + 1) for k in range(len(texts))]
    if None in places and (missing is None or (is_unclear and isinstance(names[0], str))):
        raise InputError(f"{what} has no label {excerpt(texts[places.index(None)])}")
    return places


def as_mapping(value: Any, what: str) -> Any:
    """Where a list of things or their probabilities may stand: a labelled series is the latter."""
    if is_frame(value):
        raise InputError(f"{what} must be a list or a mapping, not a frame")
    if not is_series(value) or _is_default(value.index):
        return value
    entries = list(value.to_numpy())
    if _are_whole(list(value.index)):  # as after sorting or filtering a frame
        if not all(isinstance(entry, Real) for entry in entries):
            return value
        if abs(sum(entries) - 1) > 1e-6:
            raise InputError(
                f"{what} may be this series' values, or its labels with those weights; "
                "give its .tolist() or its .to_dict()"
            )
    if not value.index.is_unique:
        raise InputError(f"{what}: this series has a label twice")
    return dict(zip(value.index, entries, strict=True))


def _is_default(index: Any) -> bool:
    return _are_whole(labels := list(index)) and labels == list(range(len(labels)))


def _are_whole(labels: Sequence[Any]) -> bool:
    return all(type(label) is not bool and isinstance(label, Integral) for label in labels)
