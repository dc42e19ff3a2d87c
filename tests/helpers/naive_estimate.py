"""`estimate` from its definition, path by path, for given pivots. It is slow."""
from __future__ import annotations

from typing import Any

import networkx
import numpy as np


def trunk_of(graph: Any) -> tuple[set[int], dict[int, int]]:
    """Drops small blocks from the ends of the tree of blocks. Also gives, for each node that hangs
    on what is left, the node that it hangs on."""
    plain = networkx.Graph(graph.get_edgelist())
    small = int(np.clip(graph.vcount() ** 0.5, 2, 256))
    blocks = list(networkx.biconnected_components(plain))
    while True:
        uses = np.bincount([v for block in blocks for v in block], minlength=graph.vcount())
        kept = [block for block in blocks if len(block) > small or sum(uses[list(block)] > 1) > 1]
        if kept == blocks:
            break
        blocks = kept
    trunk = set().union(*blocks)
    plain.remove_edges_from(list(plain.subgraph(trunk).edges))
    return trunk, {v: anchor for anchor in trunk
                   for v in networkx.node_connected_component(plain, anchor)}


def gains(graph: Any, source: int, weights: Any, cap: int | None, mode: str = "out") -> Any:
    """What a source gives the nodes, and then the edges. The cap is 0 for linear scaling, and None
    for the plain shares."""
    def share(near: float, far: float) -> float:
        if cap is None:
            return 1
        if cap == 0:
            return 2 * near / (near + far)
        return 1 + (min(near, cap) > min(far, cap)) - (min(near, cap) < min(far, cap))

    found = [0.0] * (graph.vcount() + graph.ecount())
    paths = graph.get_all_shortest_paths(source, weights=graph["lengths"], mode=mode)
    distance = graph.distances(source, weights=graph["lengths"], mode=mode)[0]
    counts = np.bincount([path[-1] for path in paths])
    for path in paths:
        worth = float(weights[path[-1]] / counts[path[-1]])
        at = [distance[v] for v in path] if cap == 0 else range(len(path))
        for i in range(1, len(path) if worth else 0):
            if i + 1 < len(path):
                found[path[i]] += worth * share(at[i], at[-1] - at[i])
            edge = graph.get_eid(*path[i - 1:i + 1][::1 if mode == "out" else -1])
            half = (at[i] - at[i - 1]) / 2 if cap == 0 else 0
            found[graph.vcount() + edge] += worth * share(at[i - 1] + half, at[-1] - at[i] + half)
    return np.array(found)


def with_floor(scores: Any, errors: Any) -> Any:
    top = scores >= np.sort(scores)[-max(1, len(scores) // 100)] * (1 - 1e-10)
    least = np.mean(errors[top] ** 2 / scores[top] ** 1.5) / 2 * scores.clip(0) ** 1.5
    raised = np.maximum(errors, np.minimum(np.sqrt(least), scores))
    return np.where(errors > 1e-6 * scores, raised, errors)


def naive_estimate(graph: Any, pivots: list[int], cap: int) -> tuple[Any, Any]:
    """The scores and the errors of the nodes, and then of the edges."""
    n = graph.vcount()
    weights: Any
    if graph.is_directed():
        weights, known = np.ones(n), 0
        sides = [(pivots[i::2], mode, np.count_nonzero(graph.degree(mode=mode)))
                 for i, mode in enumerate(["out", "in"])]
    else:
        trunk, anchors = trunk_of(graph)
        weights = np.bincount(list(anchors.values()), minlength=n)
        exact = np.array(graph.betweenness(weights=graph["lengths"]) +
                         graph.edge_betweenness(weights=graph["lengths"]))
        known = exact - sum(weights[v] * gains(graph, v, weights, None) for v in trunk) / 2
        sides = [([anchors[pivot] for pivot in pivots], "out", len(anchors))]
    scores, variances = np.zeros((2, n + graph.ecount()))
    for sources, mode, population in sides:
        given = population / 2 * np.array([gains(graph, v, weights, cap, mode) for v in sources])
        scores += given.mean(0)
        variances += given.var(0, ddof=1) / len(sources) * (1 - len(sources) / population)
    scores, errors = known + scores, np.sqrt(variances)
    return scores, np.concatenate([with_floor(scores[part], errors[part])
                                   for part in (slice(n), slice(n, None))])
