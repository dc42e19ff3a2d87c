"""Arrays on their way to and from the library. No step here runs long without a look at Ctrl-C."""
from __future__ import annotations

import datetime
import decimal
import itertools
import numbers
from typing import Any, Iterable, Iterator

import numpy as np
import numpy.typing as npt

from . import _native
from ._errors import wrong_type

Array = npt.NDArray[Any]
_STRETCH = 1 << 18


def stretches(items: Iterable[Any]) -> Iterator[list[Any]]:
    rest = iter(items)
    while stretch := list(itertools.islice(rest, _STRETCH)):
        yield stretch


def _filled(block: Any, values: Array) -> Any:
    view = np.asarray(block).reshape(values.shape)
    for first in range(0, len(values), _STRETCH):
        view[first:first + _STRETCH] = values[first:first + _STRETCH]
    return block


def integers(values: Array) -> _native.Integers:
    """A copy that the library owns, so that no other thread can change it or free it."""
    block: _native.Integers = _filled(_native.Integers(values.size), values)
    return block


def reals(values: Array) -> _native.Reals:
    block: _native.Reals = _filled(_native.Reals(values.size), values)
    return block


def read_only(values: Any) -> Array:
    array = np.asarray(values)
    array.flags.writeable = False
    return array


def inverse(order: Array) -> Array:
    """The place of each number in a permutation."""
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    return places


def objects(items: list[Any]) -> Array:
    """One element for each, tuples too."""
    array = np.empty(len(items), dtype=object)
    for place, item in enumerate(items):
        array[place] = item
    return array


def texts_in(packed: bytes) -> Array:
    return np.array(packed.decode(errors="replace").split("\0")[:-1], dtype=object)


def is_number(kind: type) -> bool:
    return issubclass(kind, (numbers.Real, decimal.Decimal, np.bool_))


def as_reals(values: Any, name: str, count: int | None = None, each: str = "") -> Array:
    """A list of real numbers, which may be NaN. Durations become seconds. Texts and complex
    numbers are not converted."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked values")
    if hasattr(values, "__array__"):
        array = np.asarray(values)
    elif isinstance(values, Iterable) and not isinstance(values, (str, bytes, dict, set)):
        array = objects(list(values))
    else:
        raise wrong_type(name, "a list of numbers", values)
    if array.ndim != 1 or count not in (None, len(array)):
        raise ValueError(f"{name} has the shape {array.shape}; it needs " +
                         ("one dimension" if count is None else f"({count},), one for each {each}"))
    if array.dtype.kind in "biuf":
        return array
    if array.dtype.kind == "m" or (len(array) > 0 and all(
            isinstance(value, (datetime.timedelta, np.timedelta64)) for value in array)):
        durations = array if array.dtype.kind == "m" else array.astype("m8[ns]")
        return np.asarray(durations / np.timedelta64(1, "s"))
    if not all(map(is_number, set(map(type, array)))):
        raise wrong_type(f"each of {name}", "a real number",
                         next(value for value in array if not is_number(type(value))))
    try:
        return array.astype(float)
    except OverflowError:
        raise ValueError(f"{name} has a number that is too large") from None
