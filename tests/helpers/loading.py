"""Imports a file with the program, and compares its graph with an expected one."""
from __future__ import annotations

from typing import Any, Iterable

import networkx
from program import compute


def load(path: object, *flags: object) -> Any:
    """The graph that the program reads, with what it said as its attribute "said"."""
    stored = compute("import", path, *flags)
    labels, offsets = [str(label) for label in stored["nodes/label"]], stored["adjacency/offsets"]
    graph = (networkx.DiGraph if stored["graph@directed"] else networkx.Graph)(
        said=stored["stderr"], stored=stored)
    graph.add_nodes_from(labels)
    for v, label in enumerate(labels):
        for a in range(offsets[v], offsets[v + 1]):
            graph.add_edge(label, labels[stored["adjacency/heads"][a]],
                           weight=stored["adjacency/lengths"][a] if stored["graph@weighted"] else 1)
    return graph


def contents(graph: Any) -> tuple[bool, dict[str, dict[str, float]]]:
    return graph.is_directed(), {
        str(v): {str(w): edge.get("weight", 1) for w, edge in graph[v].items() if w != v}
        for v in graph}


def warnings(graph: Any) -> list[str]:
    return [line for line in graph.graph["said"].splitlines() if "warning" in line]


def reads_as(path: object, expected: Any, *flags: object, warning: str | None = None) -> None:
    found = load(path, *flags)
    assert contents(found) == contents(expected), found.graph["said"]
    if warning:
        assert warning in "".join(warnings(found))
    else:
        assert warnings(found) == []


def table(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def edges(text: str, directed: bool = False) -> Any:
    """A graph from "a b 2, b c"."""
    graph = networkx.DiGraph() if directed else networkx.Graph()
    for a, b, *weight in map(str.split, text.split(",")):
        graph.add_edge(a, b, weight=float(*weight or ["1"]))
    return graph
