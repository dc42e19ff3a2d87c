"""A NetworkX graph as the library sees it. What it cannot take raises NotImplementedError."""
from __future__ import annotations

import contextlib
from typing import Any, Iterator

import networkx as nx
import numpy as np

from .._arrays import Array, as_reals
from .._graph import Graph
from .._inputs import networkx_edges


@contextlib.contextmanager
def declining_bad_input() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise NotImplementedError(str(error)) from error


def threads() -> Any:
    backends = getattr(getattr(nx, "config", None), "backends", None)
    return getattr(getattr(backends, "betwixt", None), "threads", None)


def forget_conversion(graph: Any) -> None:
    """NetworkX has cached what convert_from_nx() returned, and would warn at each later use."""
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("betwixt", None)


def _called_lengths(graph: Any, weight: Any) -> list[Any]:
    """NetworkX gives the function all the edges between two nodes, and either end first."""
    lengths = []
    for tail, head in graph.edges():
        attributes = graph.adj[tail][head]
        lengths.append(weight(tail, head, attributes))
        if not graph.is_directed() and weight(head, tail, attributes) != lengths[-1]:
            raise NotImplementedError("the weight of an undirected edge depends on its direction")
    return lengths


def edge_lengths(graph: Any, weight: Any) -> Array | None:
    """In the order of graph.edges."""
    if weight is None:
        return None
    values = (_called_lengths(graph, weight) if callable(weight)
              else [attributes.get(weight, 1) for _, _, attributes in graph.edges(data=True)])
    with declining_bad_input():
        lengths = as_reals(values, "the weights")
    if np.any(faulty := ~(np.isfinite(lengths) & (lengths > 0))):
        for (tail, head), length, is_faulty in zip(graph.edges(), lengths, faulty):
            if is_faulty and not (tail == head and length >= 0):
                raise NotImplementedError(f"the edge from {tail!r} to {head!r} has the weight "
                                          f"{length}; betwixt needs it finite and above 0")
    usable = lengths[~faulty]
    if len(usable) > 0 and usable.min() < 1e-10 * usable.max():
        raise NotImplementedError("the weights span more than ten digits, so betwixt would lose a "
                                  "whole edge in a tie")
    return lengths


class Network:
    """Its labels are the places of the nodes in the NetworkX graph."""

    def __init__(self, graph: Any, weight: Any = None) -> None:
        forget_conversion(graph)
        self._original, self._weight = graph, weight
        places, self._ends, _ = networkx_edges(graph)
        self.places = dict(places)
        self._lengths = edge_lengths(graph, weight)
        with declining_bad_input():
            self.graph = Graph(self._ends, self._lengths, graph.is_directed(), len(places))

    def by_node(self, scores: Array) -> dict[Any, float]:
        return dict(zip(self.places, scores.tolist()))

    def by_edge(self, scores: Array) -> dict[Any, float]:
        """Loops score 0, and of parallel edges the lightest share the score evenly."""
        rows = self.graph.edge_rows
        shares = (rows >= 0).astype(float)
        if self._original.is_multigraph():
            if self._lengths is not None:
                shares *= self._own_lengths() == np.append(self.graph.lengths, 0)[rows]
            shares /= np.maximum(np.bincount(rows + 1, shares)[rows + 1], 1)
        return dict(zip(self._original.edges, (np.append(scores, 0)[rows] * shares).tolist()))

    def _own_lengths(self) -> Any:
        """Of each of the parallel edges. A function is asked about each alone."""
        if not callable(self._weight):
            return self._lengths
        return np.array([self._weight(tail, head, {key: attributes}) for tail, head, key, attributes
                         in self._original.edges(keys=True, data=True)], float)
