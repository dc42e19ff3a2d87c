"""The figures of attack and communities."""
from __future__ import annotations

from pathlib import Path
from typing import Any, Sequence

from harness import as_igraph, generated, naive_removal, network, ours, ratio, table, timed


def rows_for(cases: Sequence[tuple[str, Path | str, list[str]]]) -> list[list[Any]]:
    """igraph's own method breaks ties by rounding and divides scores by weights, so only its time
    is taken."""
    rows = []
    for title, path, flags in cases:
        graph = as_igraph(path, *flags)
        lengths = graph["lengths"]
        theirs = timed(lambda: graph.community_edge_betweenness(
            weights=lengths))[0]
        seconds = ours("communities", path, *flags)[0]
        rows.append([title, graph.vcount(), graph.ecount(), theirs, seconds,
                     ratio(theirs / seconds)])
    return rows


def communities() -> str:
    return table(["Network", "Nodes", "Edges", "igraph, s", "betwixt, s", "Speed-up"], rows_for([
        ("celegansneural, undirected", network("celegansneural"), ["--undirected"]),
        ("power", network("power"), []),
        ("celegansneural, directed", network("celegansneural"), []),
        ("random", generated("er", 300, 10), []),
        ("random, weighted", generated("er", 300, 10, "--weighted"), ["--weighted"]),
        ("random, dense", generated("er", 60, 40), []),
        ("grid", generated("grid", 900, 4), []),
        ("karate", network("karate"), [])]))


def attack() -> str:
    """The loop over igraph runs to the end, and must remove the same nodes."""
    cases: list[tuple[str, Path | str, list[str], int]] = [
        ("PGPgiantcompo", network("PGPgiantcompo"), [], 100),
        ("rome99, directed, weighted", network("rome99"), ["--weighted"], 20),
        ("random, directed", generated("er", 3000, 4, "--directed"), [], 20),
        ("random, weighted", generated("er", 2000, 8, "--weighted"), ["--weighted"], 10)]
    rows = []
    for title, path, flags, removals in cases:
        graph = as_igraph(path, *flags)
        theirs, (order, _) = timed(lambda: naive_removal.attack(graph, removals))
        seconds, result = ours("attack", path, *flags, "--removals", removals)
        assert naive_removal.order_of(result["nodes/removal_step"]) == order
        rows.append([title, graph.vcount(), removals, theirs, seconds, ratio(theirs / seconds)])
    return table(["Network", "Nodes", "Removals", "igraph, s", "betwixt, s", "Speed-up"], rows)
