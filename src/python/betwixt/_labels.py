"""From any hashable labels to the library's, which are all integers or all texts.

The library numbers nodes in the order of their labels, as the program does with a file's, so the
same seed gives the same result however the graph was given.
"""
from __future__ import annotations

import collections
import itertools
from typing import Any, Hashable, Iterable

import numpy as np

from ._arrays import Array, objects, stretches
from ._errors import WrongType


class Places(dict[Hashable, int]):
    """Gives each new label the next place."""

    def __missing__(self, label: Hashable) -> int:
        self[label] = len(self)
        return len(self) - 1

    def of(self, labels: Iterable[Any]) -> Array:
        found = [np.empty(0, np.int64)]
        for stretch in stretches(labels):
            try:
                found.append(np.fromiter(map(self.__getitem__, stretch), np.int64, len(stretch)))
            except TypeError as error:
                raise WrongType(f"a node's label must be hashable: {error}") from None
        return np.concatenate(found)


def as_integers(values: Array) -> Array | None:
    """The array, if all in it are whole numbers that 64 bits hold."""
    if values.size == 0:
        return values.astype(np.int64)
    kind = values.dtype.kind
    if kind == "i" or (kind == "u" and int(values.max()) < 2 ** 63):
        return values
    if kind != "f" or not -2.0 ** 63 < float(values.min()) <= float(values.max()) < 2.0 ** 63:
        return None
    whole = values.astype(np.int64)
    return whole if np.array_equal(whole, values) else None


def _is_missing(label: Any) -> bool:
    return label is None or type(label).__name__ in ("NAType", "NaTType") or (
        isinstance(label, (float, np.floating)) and bool(np.isnan(label)))


def label_array(labels: list[Any]) -> Array:
    """Of integers where they all are, and otherwise of the objects themselves."""
    kinds = set(map(type, labels))
    if not kinds <= {int, str, tuple}:
        for label in filter(_is_missing, labels):
            raise ValueError(f"a node's label is missing: it is {label!r}")
    if bool not in kinds and all(issubclass(kind, (int, float, np.integer, np.floating))
                                 for kind in kinds):
        try:
            whole = list(map(int, labels))
            if whole == labels:
                return np.array(whole, np.int64)
        except OverflowError:
            pass
    return objects(labels)


def text_of(label: Any) -> str:
    """Neither an address nor the order of a set may show, since those change from run to run."""
    if isinstance(label, frozenset):
        return "{" + ", ".join(sorted(map(text_of, label))) + "}"
    kind: Any = type(label)
    is_plain = kind.__repr__ is object.__repr__ and kind.__str__ is object.__str__
    return str(kind.__name__ if is_plain else label)


def packed_texts(labels: Array) -> bytes:
    """A different text for each, with a zero byte after it."""
    texts = [(label if type(label) is str else text_of(label)).replace("\0", "\\0")
             for label in labels]
    taken = set(texts)
    if len(taken) < len(texts):
        repeats = collections.Counter(texts)
        numbers = itertools.count(1)
        for place, text in enumerate(texts):
            while repeats[text] > 1 and texts[place] in taken:
                texts[place] = f"{text} #{next(numbers)}"
    return "\0".join([*texts, ""]).encode(errors="backslashreplace")
