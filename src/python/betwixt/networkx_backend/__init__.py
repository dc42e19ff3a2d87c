"""The backend that NetworkX finds under the name "betwixt". Its functions have NetworkX's
parameters and conventions.

A graph is not converted ahead of a call, and so nothing is cached: each call reads the graph as it
is now. NetworkX cannot see a change such as G[u][v]["weight"] = 3, and would hand us the old graph.
"""
from __future__ import annotations

import inspect
from typing import Any, Callable

from .betweenness import (betweenness_centrality, betweenness_centrality_subset,
                          edge_betweenness_centrality, edge_betweenness_centrality_subset,
                          percolation_centrality, percolation_states)
from .closeness import closeness_centrality, harmonic_centrality
from .communities import girvan_newman
from .network import edge_lengths

_FUNCTIONS: list[Callable[..., Any]] = [
    betweenness_centrality, betweenness_centrality_subset, edge_betweenness_centrality,
    edge_betweenness_centrality_subset, percolation_centrality, closeness_centrality,
    harmonic_centrality, girvan_newman]
_SIGNATURES = {function.__name__: inspect.signature(function) for function in _FUNCTIONS}


def convert_from_nx(graph: Any, *_: Any, **__: Any) -> Any:
    return graph


def convert_to_nx(value: Any, **_: Any) -> Any:
    return value


def can_run(name: str, args: Any, kwargs: Any) -> bool | str:
    """True, or why not."""
    if name not in _SIGNATURES:
        return f"betwixt has no {name}"
    try:
        bound = _SIGNATURES[name].bind(*args, **kwargs)
    except TypeError as error:
        return str(error)
    bound.apply_defaults()
    given = bound.arguments
    for parameter in ("sp", "most_valuable_edge"):
        if given.get(parameter) is not None:
            return f"betwixt does not take {parameter}"
    try:
        edge_lengths(given["G"], given.get("weight", given.get("distance")))
        if name == "percolation_centrality":
            percolation_states(given["G"], given["attribute"], given["states"])
    except NotImplementedError as reason:
        return str(reason)
    return True


def should_run(name: str, args: Any, kwargs: Any) -> bool | str:
    if name == "closeness_centrality" and (args[1] if len(args) > 1
                                           else kwargs.get("u")) is not None:
        return "one search takes NetworkX no longer than handing the graph over does"
    return True


def on_start_tests(items: Any) -> None:
    """NetworkX calls this when it runs its own tests on the backend."""
    import pytest
    for item in items:
        if item.nodeid.endswith("TestEdgeSubsetBetweennessCentrality::test_diamond_multi_path"):
            item.add_marker(pytest.mark.xfail(reason="it expects a flow to split evenly among a "
                                              "node's predecessors, and not by their paths"))
