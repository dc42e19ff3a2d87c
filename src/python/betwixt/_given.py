"""A graph as its user gave it, and how pairs of labels become one."""
from __future__ import annotations

import contextlib
import itertools
import operator
from dataclasses import dataclass
from typing import Any, Iterable, Iterator, Mapping

import numpy as np

from . import _native
from ._arrays import Array, inverse, stretches
from ._errors import WrongType, wrong_type
from ._files import is_path
from ._labels import Places, as_integers, label_array


@dataclass
class Given:
    labels: Array  # in the order of the rows
    ends: Array  # (m, 2) places among the labels
    # Or else they are labels, and those that `labels` lacks come last, ascending.
    ends_are_labels: bool = False
    directed: bool = False
    weights: Array | None = None
    coordinates: Array | None = None
    frame: _native.Frame | None = None  # for a table, in place of `directed` and `weights`


def _ends_of(pairs: Iterable[Any]) -> Iterator[list[Any]]:
    for stretch in stretches(pairs):
        if not set(map(type, stretch)) <= {tuple, list} or set(map(len, stretch)) != {2}:
            for pair in stretch:
                if (isinstance(pair, (str, bytes, Mapping)) or not hasattr(pair, "__len__")
                        or getattr(pair, "ndim", 1) == 0 or len(pair) != 2):
                    raise wrong_type("an edge", "a pair of labels, with any length in `lengths`",
                                     pair)
        yield list(itertools.chain.from_iterable(stretch))


def places_of_ends(pairs: Iterable[Any], places: Places) -> Array:
    return places.of(itertools.chain.from_iterable(_ends_of(pairs))).reshape(-1, 2)


def _declared(nodes: Any) -> Array:
    if nodes is None:
        return np.empty(0, np.int64)
    if isinstance(nodes, (int, np.integer)) and 0 <= operator.index(nodes) < 2 ** 32 - 1:
        return np.arange(nodes)
    if isinstance(nodes, (str, bytes)) or not isinstance(nodes, Iterable) or (
            getattr(nodes, "ndim", 1) != 1):
        raise wrong_type("nodes", "a list of labels, or their count", nodes)
    places = Places()
    labels = list(nodes.tolist() if isinstance(nodes, np.ndarray) else nodes)
    for turn in np.flatnonzero(places.of(labels) != np.arange(len(labels))):
        raise ValueError(f"nodes has {labels[turn]!r} twice")
    return label_array(labels)


def _as_pairs(edges: Any) -> Iterable[Any]:
    if is_path(edges) or any(hasattr(edges, name) for name in ("is_directed", "tocoo")):
        raise WrongType(f"Graph() takes edges; betwixt.as_graph() takes a {type(edges).__name__}")
    if np.ma.is_masked(edges):
        raise ValueError("edges has masked values")
    if hasattr(edges, "__array__"):
        array = np.asarray(edges)
        if array.shape in ((0,), (0, 2)):
            return np.empty((0, 2), np.int64)
        if array.ndim == 2 and array.shape[1] == 2:
            return array
        if array.ndim != 1 or array.dtype.kind not in "OV":
            raise ValueError(f"edges has the shape {array.shape}; it needs (m, 2). Lengths go in "
                             "`lengths`, and an adjacency matrix must be a sparse one of SciPy")
        return list(array.tolist())
    if not isinstance(edges, Iterable) or isinstance(edges, dict):
        raise wrong_type("edges", "an (m, 2) array or pairs of labels", edges)
    return edges


def from_pairs(edges: Any, nodes: Any) -> Given:
    """The rows are those of `nodes`, and then the other labels, ascending where they have an
    order."""
    declared = _declared(nodes)
    pairs = _as_pairs(edges)
    if isinstance(pairs, np.ndarray):
        whole = as_integers(pairs)
        if whole is not None and declared.dtype != object:
            return Given(declared, whole, ends_are_labels=True)
        array = pairs
        pairs = itertools.chain.from_iterable(array[first:first + 65536].tolist()
                                              for first in range(0, len(array), 65536))
    places = Places()
    places.of(declared.tolist())
    ends = places_of_ends(pairs, places)
    met: list[Any] = list(places)
    labels = label_array(met)
    others = list(range(len(declared), len(met)))
    with contextlib.suppress(TypeError):
        others = sorted(others, key=met.__getitem__)
    order = np.array([*range(len(declared)), *others], np.int64)
    return Given(labels[order], inverse(order)[ends])
