"""Betweenness and its relatives, scaled as the installed NetworkX scales them."""
from __future__ import annotations

import math
import re
from typing import Any, Iterable

import networkx as nx
import numpy as np

from .. import measures
from .._arrays import Array, as_reals
from .network import Network, declining_bad_input, threads

_VERSION = tuple(map(int, re.findall(r"\d+", nx.__version__)[:2]))


def _over_ordered_pairs(network: Network, *, edges: bool = False, endpoints: bool = False,
                        sources: Array | None = None, targets: Array | None = None) -> Array:
    """The sum that NetworkX scales. `sources` and `targets` are weights by node."""
    graph = network.graph
    starts, ends = (np.arange(graph.node_count) if weights is None else np.flatnonzero(weights)
                    for weights in (sources, targets))
    if len(starts) == 0 or len(ends) == 0 or (len(starts) == len(ends) == 1 and starts == ends):
        return np.zeros(graph.edge_count if edges else graph.node_count)
    with declining_bad_input():
        result = measures.betweenness(graph, edges=edges, endpoints=endpoints, threads=threads(),
                                      source_weights=sources, target_weights=targets)
    return (result.edges if edges else result.nodes)["betweenness"] * (1 if graph.directed else 2)


def _counts(network: Network, nodes: Iterable[Any]) -> Array:
    places = np.array([network.places[node] for node in nodes], np.int64)
    return np.bincount(places, minlength=len(network.places))


def _scale(network: Network, normalized: bool, with_ends: bool) -> float:
    """For all sources. A node or an edge can serve N(N-1) ordered pairs, where N is the count of
    the nodes, less the node itself unless ends count."""
    if not normalized:
        return 1 if network.graph.directed else 0.5
    others = len(network.places) - (not with_ends)
    return 1 / (others * (others - 1)) if others >= 2 else 1


def _drawn(G: Any, network: Network, k: int | None, seed: Any) -> Array | None:
    if k is None:
        return None
    if k == 0 and len(G) > 2:
        raise ZeroDivisionError("k must be at least 1")  # as NetworkX's scaling does
    return _counts(network, nx.utils.create_py_random_state(seed).sample(list(G), k))


def _from_sample(network: Network, drawn: Array, normalized: bool, endpoints: bool) -> Any:
    """What the sum over the drawn sources is multiplied by, to stand for all."""
    n, k = len(drawn), int(drawn.sum())
    if k == 0 or (n < 3 and not endpoints):
        return 1
    if _VERSION < (3, 5):
        return n / k if normalized or not network.graph.directed else 1
    if endpoints:
        return n / k
    # A node earns nothing from itself, so one that was drawn has had a source fewer.
    return np.where(drawn > 0, (n - 1) / (k - 1) if k > 1 else math.nan, (n - 1) / k)


def betweenness_centrality(G: Any, k: int | None = None, normalized: bool = True,
                           weight: Any = None, endpoints: bool = False,
                           seed: Any = None) -> dict[Any, float]:
    network = Network(G, weight)
    drawn = _drawn(G, network, None if k == len(G) and _VERSION >= (3, 5) else k, seed)
    scores = _over_ordered_pairs(network, endpoints=bool(endpoints), sources=drawn)
    if drawn is not None:
        scores *= _from_sample(network, drawn, normalized, endpoints)
    return network.by_node(scores * _scale(network, normalized, endpoints))


def edge_betweenness_centrality(G: Any, k: int | None = None, normalized: bool = True,
                                weight: Any = None, seed: Any = None) -> dict[Any, float]:
    network = Network(G, weight)
    drawn = _drawn(G, network, k, seed)
    scores = _over_ordered_pairs(network, edges=True, sources=drawn)
    if k and _VERSION >= (3, 6):
        scores *= len(G) / k
    return network.by_edge(scores * _scale(network, normalized, True))


def _between(network: Network, sources: Any, targets: Any, edges: bool) -> Array:
    """A source that is listed twice counts twice, and a target that is no node is passed over."""
    return _over_ordered_pairs(network, edges=edges, sources=_counts(network, sources),
                               targets=_counts(network, set(targets) & network.places.keys()))


def betweenness_centrality_subset(G: Any, sources: Any, targets: Any, normalized: bool = False,
                                  weight: Any = None) -> dict[Any, float]:
    network = Network(G, weight)
    return network.by_node(_between(network, sources, targets, False) *
                           _scale(network, normalized, False))


def edge_betweenness_centrality_subset(G: Any, sources: Any, targets: Any,
                                       normalized: bool = False,
                                       weight: Any = None) -> dict[Any, float]:
    network = Network(G, weight)
    return network.by_edge(_between(network, sources, targets, True) *
                           _scale(network, normalized, True))


def percolation_states(G: Any, attribute: Any, states: Any) -> tuple[Array, Array]:
    """By node: its state, and the sum of all the others."""
    if states is None:
        states = dict(G.nodes(data=attribute, default=1))
    if any(node not in states for node in G):
        raise NotImplementedError("some node has no state")
    with declining_bad_input():
        own = as_reals([states[node] for node in G], "the states")
        others = math.fsum(as_reals(list(states.values()), "the states")) - own
    if not np.all(np.isfinite(others) & (own >= 0)):
        raise NotImplementedError("betwixt needs states that are finite and not negative")
    if len(G) == 2 or (len(G) > 2 and np.any(others == 0)):
        raise NotImplementedError("it is not defined for two nodes, or for one state above 0")
    return own, others


def percolation_centrality(G: Any, attribute: Any = "percolation", states: Any = None,
                           weight: Any = None) -> dict[Any, float]:
    """Piraveenan, Prokopenko and Hossain (2013), doi:10.1371/journal.pone.0053095: the paths from s
    through v count x(s) / (Σx - x(v)) / (n - 2)."""
    network = Network(G, weight)
    own, others = percolation_states(G, attribute, states)
    scores = _over_ordered_pairs(network, sources=own)
    return network.by_node(scores / others / (len(G) - 2) if len(G) > 2 else scores)
