"""Girvan and Newman's splits, one at a time.

betwixt.communities() cannot serve: NetworkX breaks ties by its own order of edges, lets parallel
edges share a score, and computes a split only when it is asked for the next.
"""
from __future__ import annotations

import collections
from typing import Any, Iterator

import networkx as nx
import numpy as np

from .. import measures
from .._arrays import Array
from .._graph import Graph
from .._inputs import networkx_edges
from .network import forget_conversion, threads


def _plain_edges(G: Any) -> tuple[Array, Array]:
    """Without direction and loops, in the order that NetworkX takes them; and how many parallel
    edges each stands for."""
    plain = nx.MultiGraph() if G.is_multigraph() else nx.Graph()
    plain.add_nodes_from(G)
    plain.add_edges_from(G.edges)
    copies = collections.Counter((tail, head) for tail, head in networkx_edges(plain)[1].tolist()
                                 if tail != head)
    return np.array(list(copies), np.int64).reshape(-1, 2), np.array(list(copies.values()))


def girvan_newman(G: Any, most_valuable_edge: Any = None) -> Iterator[tuple[set[Any], ...]]:
    forget_conversion(G)
    nodes = list(G)
    if G.number_of_edges() == 0:
        yield tuple({node} for node in nodes)
        return
    ends, copies = _plain_edges(G)
    scores = np.zeros(len(ends))
    is_left = np.ones(len(ends), bool)
    component = np.zeros(len(nodes), np.int64)

    def update(members: Array) -> bool:
        """Of one component before the last removal. Returns whether it has come apart."""
        edges = np.flatnonzero(is_left & members[ends[:, 0]])
        part = Graph(ends[edges], nodes=np.flatnonzero(members))
        component[part.labels] = part.labels[np.asarray(part._core.component_roots())]
        found = measures.betweenness(part, edges=True, threads=threads())
        scores[edges] = found.edges["betweenness"] / copies[edges]
        return bool(part._facts["components"] > 1)

    update(np.ones(len(nodes), bool))
    while is_left.any():
        # Once one of some parallel edges is gone the others score higher still, so all go.
        edge = np.argmax(scores >= scores.max() * (1 - 1e-9))
        is_left[edge], scores[edge] = False, 0
        if update(component == component[ends[edge, 0]]):
            split = collections.defaultdict(set)
            for node, root in zip(nodes, component.tolist()):
                split[root].add(node)
            yield tuple(split.values())
