"""Shortest paths that pass no zone, listed one by one."""
from __future__ import annotations

from typing import Any, Iterator

import networkx as nx


def paths_between_pairs(graph: Any, zones: set[int]) -> Iterator[tuple[float, list[list[int]]]]:
    """For each ordered pair that is joined: its distance, and all its shortest paths."""
    arcs = graph.to_directed()
    for source in graph:
        allowed = nx.DiGraph((a, b, data) for a, b, data in arcs.edges(data=True)
                             if a == source or a not in zones)
        if source not in allowed:
            continue
        before, distances = nx.dijkstra_predecessor_and_distance(allowed, source)

        def paths_to(v: int) -> list[list[int]]:
            return [[*path, v] for w in before[v] for path in paths_to(w)] or [[v]]

        for target, distance in distances.items():
            if target != source:
                yield distance, paths_to(target)


def credits(pairs: Any, weigh: Any, endpoints: bool = False,
            stress: bool = False) -> tuple[dict[int, float], dict[tuple[int, int], float]]:
    """Of nodes and of arcs, over ordered pairs. weigh(source, target, distance) is a pair's."""
    nodes: dict[int, float] = {}
    arcs: dict[tuple[int, int], float] = {}
    for distance, paths in pairs:
        share = weigh(paths[0][0], paths[0][-1], distance) / (1 if stress else len(paths))
        for path in paths:
            for v in path if endpoints else path[1:-1]:
                nodes[v] = nodes.get(v, 0) + share
            for arc in zip(path, path[1:]):
                arcs[arc] = arcs.get(arc, 0) + share
    return nodes, arcs
