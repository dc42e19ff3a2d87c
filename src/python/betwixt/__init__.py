"""Finds the nodes and links that hold a large network together.

    >>> import betwixt
    >>> result = betwixt.betweenness(betwixt.Graph([("a", "b"), ("b", "c"), ("c", "d")]))
    >>> list(result.top(2))
    [('b', 2.0), ('c', 2.0)]

Each measure takes a Graph, the path of a file, a NetworkX or igraph graph, a SciPy sparse matrix or
a pandas table of edges, and gives a Result. Bad input raises ValueError, warnings go through
`warnings`, and notes go to the logger "betwixt". Times are for n nodes and m edges.
"""
from . import _native
from ._analyses import Backbone, Report, Scaling, backbone, load, report, scaling
from ._comparison import compare
from ._errors import BetwixtWarning
from ._graph import Graph
from ._inputs import as_graph, read
from ._result import Result
from .measures import (attack, betweenness, closeness, communities, edge_kpath, estimate,
                       kcentrality, kpath, sample, shells)

__version__: str = _native.version

__all__ = ["Backbone", "BetwixtWarning", "Graph", "Report", "Result", "Scaling", "as_graph",
           "attack", "backbone", "betweenness", "closeness", "communities", "compare", "edge_kpath",
           "estimate", "kcentrality", "kpath", "load", "read", "report", "sample", "scaling",
           "shells"]
