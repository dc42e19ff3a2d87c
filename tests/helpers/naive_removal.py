"""Attacks and communities as plain loops over igraph's betweenness of all that is left."""
from __future__ import annotations

from typing import Any


def leaders(scores: list[float], count: int) -> list[int]:
    """The places of so many. Scores within 1e-9, relative, tie, and the first goes."""
    left = dict(enumerate(scores))
    chosen: list[int] = []
    while left and len(chosen) < count:
        tied = max(left.values()) * (1 - 1e-9)
        chosen.append(next(i for i, score in left.items() if score >= tied))
        del left[chosen[-1]]
    return chosen


def working_copy(graph: Any) -> tuple[Any, str | None]:
    """Also the name of its lengths."""
    left = graph.copy()
    left.vs["number"] = range(left.vcount())
    left.es["number"] = range(left.ecount())
    left.es["length"] = graph["lengths"]
    return left, "length" if graph["lengths"] else None


def attack(graph: Any, removals: int = 2 ** 62, batch: int = 1) -> tuple[list[int], list[int]]:
    """The nodes in their order, and the largest component before each and at the end."""
    left, lengths = working_copy(graph)
    order: list[int] = []
    largest = [max(left.components("weak").sizes())]

    def goes_on() -> bool:
        return len(order) < removals and 100 * largest[-1] >= graph.vcount()

    while goes_on():
        scores = left.betweenness(weights=lengths if left.ecount() else None)
        if not any(scores[v] > 0 for part in left.components("weak") if len(part) == largest[-1]
                   for v in part):
            break
        for number in [left.vs[v]["number"] for v in leaders(scores, batch)]:
            if goes_on():
                left.delete_vertices(left.vs.find(number=number))
                order.append(number)
                largest.append(max(left.components("weak").sizes(), default=0))
    return order, largest


def communities(graph: Any, count: int = 2 ** 62,
                batch: int = 1) -> tuple[list[int], list[list[int]]]:
    """The edges in their order, and each node's component in every split on the way."""
    left, lengths = working_copy(graph)
    order: list[int] = []
    splits = [left.components("weak").membership]

    def goes_on() -> bool:
        return bool(left.ecount() > 0 and max(splits[-1]) + 1 < count)

    while goes_on():
        scores = left.edge_betweenness(weights=lengths)
        for number in [left.es[edge]["number"] for edge in leaders(scores, batch)]:
            if goes_on():
                left.delete_edges(left.es.find(number=number))
                order.append(number)
                if (split := left.components("weak").membership) != splits[-1]:
                    splits.append(split)
    return order, splits


def order_of(steps: Any) -> list[int]:
    """From a result's removal_step, whose steps must count up from 1."""
    removed = sorted((step, item) for item, step in enumerate(steps.tolist()) if step != 0)
    assert [step for step, _ in removed] == list(range(1, len(removed) + 1))
    return [item for _, item in removed]
