"""The options that are tables: lists of nodes, weights of nodes, and trips."""
from __future__ import annotations

import itertools
from typing import Any, Hashable, Iterable

import numpy as np

from ._arrays import Array, as_reals, integers, reals
from ._errors import log, wrong_type
from ._frames import as_csv, has_header, has_row_labels, with_index
from ._graph import Graph
from ._labels import text_of


def _numbers_of(labels: Iterable[Any], graph: Graph, name: str) -> Array:
    """-1 for a label that the graph lacks, if its reading may have dropped that node. A node
    that the user has left out has a number of its own, past those of the graph."""
    left_out = {text: graph.node_count + place for place, text in enumerate(graph._core.left_out())}
    may_lack = any(graph._facts.get("read_" + option)
                   for option in ("largest_component", "drop_isolated"))
    numbers = []
    for label in labels:
        try:
            numbers.append(graph._number_of.get(label, -1))
        except TypeError:
            raise wrong_type(f"each node of {name}", "a label", label) from None
        if numbers[-1] < 0 and left_out:
            numbers[-1] = left_out.get(text_of(label), -1)
        if numbers[-1] < 0 and not may_lack:
            raise ValueError(f"{name} has {label!r}, which is no node of the graph")
    if -1 in numbers:
        log.info("%s: %d labels are not among the nodes that were kept", name, numbers.count(-1))
    return np.array(numbers, np.int64)


def _check_amounts(amounts: Array, items: Any, name: str) -> None:
    for place in np.flatnonzero(~(np.isfinite(amounts) & (amounts >= 0))):
        raise ValueError(f"{name} gives {items[place]!r} the value {amounts[place]}; it must be "
                         "finite, and not negative")


def _nodes(value: Any, graph: Graph, name: str) -> Any:
    if not isinstance(value, Iterable) or getattr(value, "ndim", 1) != 1:
        raise wrong_type(name, "a list of labels, or the name of a file", value)
    labels = list(value)
    if labels and set(map(type, labels)) <= {bool, np.bool_}:
        if not hasattr(value, "items"):
            mask = as_reals(np.array(labels), name, graph.node_count, "node")
            return integers(graph._numbers[mask])
        labels = [label for label, is_chosen in dict(value).items() if is_chosen]
    numbers = _numbers_of(labels, graph, name)
    return integers(numbers[(numbers >= 0) & (numbers < graph.node_count)])


def _weights(value: Any, graph: Graph, name: str) -> Any:
    if hasattr(value, "items"):
        value = list(value.items())
    elif isinstance(value, Iterable) and not hasattr(value, "__array__"):
        value = list(value)  # it may have pairs too, as NetworkX's degrees do
    if isinstance(value, list) and all(type(item) is tuple and len(item) == 2 for item in value):
        labels = [label for label, _ in value]
        numbers = _numbers_of(labels, graph, name)
        amounts = as_reals([amount for _, amount in value], name)
        if len(set(labels)) < len(labels):
            raise ValueError(f"{name} has a node twice")
    else:
        amounts = as_reals(value, name, graph.node_count, "node")
        labels, numbers = graph.labels.tolist(), graph._numbers
    _check_amounts(amounts, labels, name)
    weights = np.zeros(graph.node_count)
    kept = (numbers >= 0) & (numbers < graph.node_count)
    weights[numbers[kept]] = amounts[kept]
    if unlisted := graph.node_count - np.count_nonzero(kept):
        log.info("%s: %d nodes are not listed, and weigh 0", name, unlisted)
    return reals(weights)


def _trip_rows(value: Any) -> Iterable[Any]:
    if hasattr(value, "items"):
        return [(*pair, amount) if isinstance(pair, tuple) else pair
                for pair, amount in value.items()]
    if not isinstance(value, Iterable) or getattr(value, "ndim", 2) != 2:
        raise wrong_type("trips", "rows of origin, destination and amount", value)
    return list(value.tolist()) if isinstance(value, np.ndarray) else value


def _trips(value: Any, graph: Graph, name: str) -> Any:
    pairs, given = [], []
    for row in _trip_rows(value):
        if not isinstance(row, (tuple, list)) or len(row) not in (2, 3):
            raise wrong_type("a trip", "an origin, a destination and perhaps an amount", row)
        pairs.append(row[:2])
        given.append(row[2] if len(row) == 3 else 1)
    amounts = as_reals(given, "the amounts of the trips")
    _check_amounts(amounts, pairs, name)
    ends = _numbers_of(itertools.chain.from_iterable(pairs), graph, name).reshape(-1, 2)
    kept = (ends >= 0).all(axis=1)
    return integers(ends[kept]), reals(amounts[kept])


def frame_as_csv(table: Any, graph: Graph, is_trips: bool) -> tuple[bytes, bool]:
    """For the reader of files, and whether it has a header."""
    if is_trips and has_row_labels(table):
        return as_csv(table, index=True), True
    table = table.reset_index() if len(table.columns) == 1 else with_index(table)
    if graph.labels.dtype == object and any(type(label) is not str for label in graph.labels):
        # The library knows such a node by a text, which need not be the one that pandas writes.
        texts = dict(zip(graph.labels.tolist(), graph._by_row(graph._own_labels())))
        table = table.apply(lambda column: column if column.dtype != object else column.map(
            lambda cell: texts.get(cell, cell) if isinstance(cell, Hashable) else cell))
    return as_csv(table), has_header(table)


TABLES = {"nodes": _nodes, "weights": _weights, "trips": _trips}
