"""Closeness and harmonic centrality, by the distances towards a node."""
from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np

from .. import _native, measures
from .._arrays import Array, integers
from .._graph import Graph
from .._options import take_context
from .._tasks import finish
from .network import Network, declining_bad_input, threads

# A call for one node takes about as long as so many sources do within one call.
_SOURCES_TO_A_CALL = 50


def _harmonic_among(graph: Graph, others: Any, direction: str) -> Array:
    """For each node, Σ 1/d over the distances from these others ("in"), or to them ("out")."""
    with declining_bad_input():
        found = finish(_native.closeness_among(
            graph._core, integers(np.asarray(others)), {"direction": direction},
            take_context({"threads": threads()})))
    return np.asarray(found.columns(False)["harmonic"])


def _closeness(graph: Graph, reach: Any, far: Any, wf_improved: bool) -> Any:
    """(r/f)·(r/(n-1)) for a node that r others reach, from a total distance of f; or only r/f. With
    whole lengths these are NetworkX's own bits, which its users compare with ==."""
    if np.all(graph.lengths % 1 == 0):
        far = np.rint(far)
    return reach / np.where(reach > 0, far, 1) * (reach / max(graph.node_count - 1, 1)
                                                  if wf_improved else 1)


def closeness_centrality(G: Any, u: Any = None, distance: Any = None, wf_improved: bool = True, *,
                         sp: Any = None) -> dict[Any, float] | float:
    network = Network(G, distance)
    if u is not None and u not in G:
        raise nx.NodeNotFound(f"Source {u} is not in G")
    if u is not None:
        nearness = _harmonic_among(network.graph, [network.places[u]], "out")
        distances = 1 / nearness[nearness > 0]
        return float(_closeness(network.graph, len(distances), distances.sum(), wf_improved))
    with declining_bad_input():
        nodes = measures.closeness(network.graph, direction="in", threads=threads()).nodes
    reach = nodes["reach"]
    far = reach * reach / np.where(reach > 0, nodes["closeness"] * (len(G) - 1), 1)
    return network.by_node(_closeness(network.graph, reach, far, wf_improved))


def harmonic_centrality(G: Any, nbunch: Any = None, distance: Any = None,
                        sources: Any = None) -> dict[Any, float]:
    network = Network(G, distance)
    wanted, starts = (sorted({network.places[node] for node in G.nbunch_iter(nodes)})
                      for nodes in (nbunch, sources))
    if not starts:
        scores = [0.0] * len(wanted)
    elif len(wanted) * _SOURCES_TO_A_CALL < len(starts):
        scores = [float(_harmonic_among(network.graph, [node], "out")[starts].sum())
                  for node in wanted]
    else:
        scores = _harmonic_among(network.graph, starts, "in")[wanted].tolist()
    nodes = list(network.places)
    return {nodes[place]: score for place, score in zip(wanted, scores)}
