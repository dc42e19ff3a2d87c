"""A graph, and the order in which its user sees the nodes and edges.

The library has its own order: nodes by label, and edges by their nodes. A *row* is a place in the
user's order, and a *number* one in the library's.
"""
from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Hashable, Iterable

import numpy as np

from . import _native
from ._arrays import Array, as_reals, integers, inverse, read_only, reals, texts_in
from ._errors import WrongType
from ._files import PathLike, output_path, scratch_file
from ._given import Given, from_pairs
from ._labels import packed_texts
from ._options import as_flag, reading_options
from ._tasks import finish, using_hdf5

_ONLY_FOR_FILES = ("format", "header", "sheet", "decimal", "columns", "weight_column",
                   "delimiter", "skip_rows", "direction_column", "reverse_weight_column")


@dataclass
class Arrangement:
    """What is None is as the library has it."""
    numbers: Array | None = None  # of the node in each row
    labels: Array | None = None
    given_ends: Array | None = None  # the numbers of the user's edges' nodes; -1 if dropped


def _arrange(given: Given, numbers: Array, ends: Array, count: int) -> Arrangement:
    kept = numbers >= 0
    if not given.ends_are_labels:
        return Arrangement(numbers[kept], given.labels[kept], ends)
    if len(numbers) == 0:
        return Arrangement(given_ends=ends)
    is_other = np.ones(count, bool)
    is_other[numbers[kept]] = False
    return Arrangement(np.concatenate([numbers[kept], np.flatnonzero(is_other)]), None, ends)


class Graph:
    """A simple graph, which never changes. Loops are dropped, and a repeated edge keeps its
    shortest length.

    edges     an (m, 2) array, or pairs of any hashable labels
    lengths   one for each edge, finite and above 0
    directed  whether a pair is an arc from its first node to its second
    nodes     labels, which may have no edge, or a count n for 0 to n-1. Rows start with these, in
              this order, and the other labels follow, ascending

    Further keywords are the reading options abs_weights, invert_weights, min_weight, drop_below,
    merge_edges, without_node, without_nodes, without_edges, zones, largest_component and
    drop_isolated. as_graph() and read() make a Graph of anything else.
    Raises ValueError for malformed edges, a bad length or a bad option. Time: O((n + m) log n).
    """

    def __init__(self, edges: Any, lengths: Any = None, directed: bool = False, nodes: Any = None,
                 **options: Any) -> None:
        given = from_pairs(edges, nodes)
        given.directed = as_flag(directed, "directed")
        if lengths is not None:
            given.weights = as_reals(lengths, "lengths", len(given.ends), "edge")
            options.setdefault("weighted", True)
        warnings: list[str] = []
        self._adopt(*self._build(given, options, warnings), warnings)

    @staticmethod
    def _build(given: Given, options: dict[str, Any],
               warnings: list[str]) -> tuple[_native.Graph, Arrangement]:
        for name in _ONLY_FOR_FILES:
            if options.get(name) is not None and given.frame is None:
                raise WrongType(f"{name} does not apply to this kind of graph")
        has_texts = given.labels.dtype == object
        labels = _native.Integers(len(given.labels)) if has_texts else integers(given.labels)
        ends = integers(given.ends)
        weights, coordinates = (None if values is None else reals(values)
                                for values in (given.weights, given.coordinates))
        core: _native.Graph = finish(_native.make_graph(
            labels, packed_texts(given.labels) if has_texts else None, ends, given.ends_are_labels,
            given.directed, weights, coordinates,
            [text.encode(errors="replace") for text in warnings], given.frame,
            reading_options(options)), warnings)
        return core, _arrange(given, np.asarray(labels), np.asarray(ends).reshape(-1, 2),
                              core.facts()["nodes"])

    def _adopt(self, core: _native.Graph, arrangement: Arrangement | None = None,
               warnings: Iterable[str] = ()) -> None:
        self._core = core
        self._facts = core.facts()
        self._arrangement = arrangement or Arrangement()
        self._warnings = list(warnings)

    @classmethod
    def _of(cls, core: _native.Graph, arrangement: Arrangement | None = None,
            warnings: Iterable[str] = ()) -> Graph:
        graph = cls.__new__(cls)
        graph._adopt(core, arrangement, warnings)
        return graph

    @property
    def node_count(self) -> int:
        return int(self._facts["nodes"])

    @property
    def edge_count(self) -> int:
        """Without loops and repeats."""
        return int(self._facts["edges"])

    @property
    def directed(self) -> bool:
        return bool(self._facts["directed"])

    @property
    def weighted(self) -> bool:
        return bool(self._facts["weighted"])

    @cached_property
    def labels(self) -> Array:
        """The node in each row: 64-bit integers, or else Python objects."""
        if self._arrangement.labels is not None:
            return read_only(self._arrangement.labels)
        return self._by_row(self._own_labels())

    @cached_property
    def names(self) -> Array | None:
        """By row, where a file gave the nodes names beside their labels."""
        packed = self._core.names()
        return self._by_row(texts_in(packed)) if packed else None

    @cached_property
    def coordinates(self) -> Array | None:
        """An (n, 2) array of x and y by row, where the graph has them."""
        points = np.asarray(self._core.coordinates()).reshape(-1, 2)
        return read_only(self._by_row(points.T).T) if len(points) else None

    @cached_property
    def zones(self) -> Array:
        """The labels of the nodes at which paths may start and end, but which they may not pass."""
        return read_only(self.labels[np.sort(self._rows[np.asarray(self._core.zones())])])

    @cached_property
    def edge_ends(self) -> Array:
        """An (m, 2) array with the rows of each edge's nodes; labels[edge_ends] has their labels.
        Edges are in the order in which they were first given, or from a file in that of their
        nodes."""
        return read_only(self._rows[self._edge_order[1]])

    @cached_property
    def lengths(self) -> Array:
        """In the order of edge_ends; all 1 without weights."""
        return self._by_edge_row(self._core.lengths())

    @property
    def edge_rows(self) -> Array:
        """For each edge as it was given, its row among the edges: the same for repeats, and -1 for
        a loop or one that was dropped."""
        return self._edge_order[2]

    def save(self, path: PathLike, *, force: bool = False) -> None:
        """Writes a graph file, as `betwixt import` does. Raises ValueError if the file exists,
        unless `force`. Time: O(n + m)."""
        with using_hdf5():
            finish(_native.save_graph(self._core, output_path(path, force), bool(force)))

    def __repr__(self) -> str:
        return f"<betwixt.Graph: {self._in_words()}>"

    def _in_words(self) -> str:
        counts = [f"{count:,} {noun}{'s' * (count != 1)}"
                  for count, noun in ((self.node_count, "node"), (self.edge_count, "edge"))]
        return ", ".join(["directed" if self.directed else "undirected",
                          *["weighted"] * self.weighted, *counts])

    def __reduce__(self) -> tuple[Any, ...]:
        if self.node_count == 0:
            return Graph, ([], [] if self.weighted else None, self.directed)
        with scratch_file("graph.h5") as path:
            self.save(path)
            return _restore, (path.read_bytes(), os.fsencode(self._facts["source"]),
                              self._arrangement, self._warnings)

    def _own_labels(self) -> Array:
        own = self._core.labels()
        return texts_in(own) if isinstance(own, bytes) else np.asarray(own)

    @cached_property
    def _numbers(self) -> Array:
        numbers = self._arrangement.numbers
        return np.arange(self.node_count) if numbers is None else numbers

    @cached_property
    def _rows(self) -> Array:
        return inverse(self._numbers)

    @cached_property
    def _edge_row_of(self) -> Array:
        return inverse(self._edge_order[0])

    @cached_property
    def _number_of(self) -> dict[Hashable, int]:
        return dict(zip(self.labels.tolist(), self._numbers.tolist()))

    @cached_property
    def _edge_order(self) -> tuple[Array, Array, Array]:
        """The number of the edge in each row, the numbers of its nodes, and edge_rows."""
        own = np.asarray(self._core.ends()).reshape(-1, 2)
        given = self._arrangement.given_ends
        if given is None:
            return np.arange(len(own)), own, read_only(np.arange(len(own)))
        numbers = np.asarray(finish(_native.find_edges(self._core, integers(given))))
        # Of the writes to one place the last stays, which here is of the first repeat. Edges that
        # are not there all go to a place of their own.
        firsts = np.empty(len(own) + 1, np.int64)
        firsts[numbers[::-1]] = np.arange(len(given))[::-1]
        is_first = (firsts[numbers] == np.arange(len(given))) & (numbers >= 0)
        order, ends = numbers[is_first], given[is_first]
        rows = np.full(len(own) + 1, -1)
        rows[order] = np.arange(len(order))
        # An undirected graph that was made directed has the reverse arcs too.
        others = np.flatnonzero(rows[:-1] < 0)
        return (np.concatenate([order, others]), np.concatenate([ends, own[others]]),
                read_only(rows[numbers]))

    def _by_row(self, values: Any) -> Array:
        numbers = self._arrangement.numbers
        return read_only(values if numbers is None else np.asarray(values).take(numbers, axis=-1))

    def _by_edge_row(self, values: Any) -> Array:
        if self._arrangement.given_ends is None:
            return read_only(values)
        return read_only(np.asarray(values).take(self._edge_order[0], axis=-1))


def _restore(content: bytes, source: bytes, arrangement: Arrangement, warnings: list[str]) -> Graph:
    with scratch_file("graph.h5", content) as path, using_hdf5():
        core = finish(_native.restore_graph(os.fsencode(path), source))
    return Graph._of(core, arrangement, warnings)
