"""Graphs from files and from other packages. None of those packages is imported here: an object of
one shows that its user has done so."""
from __future__ import annotations

import itertools
import sys
from typing import Any, Callable, Hashable

import numpy as np

from . import _native
from ._arrays import Array, as_reals, is_number
from ._errors import WrongType, log, warn, wrong_type
from ._files import PathLike, input_path, is_hdf5, is_path
from ._frames import from_table
from ._given import Given, from_pairs
from ._graph import Graph
from ._labels import Places, label_array
from ._options import as_flag, reading_options
from ._tasks import finish, using_hdf5


def _is_a(data: object, package: str, kind: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(package), kind, ()))


def _weights_of(values: list[Any], weight: Any, warnings: list[str]) -> Array:
    """As in a file, and in NetworkX, a missing weight is 1."""
    missing = sum(value is None for value in values)
    if missing == len(values) > 0:
        raise ValueError(f"no edge has the attribute {weight!r}")
    if missing:
        warnings.append(f"{missing:,} of the edges lack {weight!r}, which is taken as 1")
        values = [1 if value is None else value for value in values]
    return as_reals(values, f"the edges' {weight!r}")


def _node_attribute(data: Any, name: Any) -> list[Any] | None:
    """By row, and None for a node that lacks it. None if all do, or the graph has no attributes."""
    values = []
    if _is_a(data, "networkx", "Graph"):
        values = [attributes.get(name) for _, attributes in data.nodes(data=True)]
    elif _is_a(data, "igraph", "Graph") and name in data.vs.attributes():
        values = data.vs[name]
    return values if any(value is not None for value in values) else None


def _igraph_labels(graph: Any) -> Array:
    names = _node_attribute(graph, "name") or [None]
    are_labels = all(name is not None and isinstance(name, Hashable) for name in names) and (
        len(set(names)) == len(names))
    return label_array(names) if are_labels else np.arange(graph.vcount())


def attribute_by_label(data: Any, name: str) -> dict[Any, Any]:
    """Of the nodes that have it."""
    values = _node_attribute(data, name)
    if values is None:
        return {}
    labels = _igraph_labels(data).tolist() if _is_a(data, "igraph", "Graph") else data
    return {label: value for label, value in zip(labels, values) if value is not None}


def _coordinates_of(data: Any) -> Array | None:
    """OSMnx has x and y, and NetworkX's generators have pos."""
    xs = _node_attribute(data, "x")
    ys = xs and _node_attribute(data, "y")
    points = list(zip(xs, ys)) if xs and ys else _node_attribute(data, "pos")
    if points is None:
        return None
    found = np.array([point if isinstance(point, (tuple, list, np.ndarray)) and len(point) == 2
                      and all(isinstance(x, float) or is_number(type(x)) for x in point)
                      else (np.nan, np.nan) for point in points], np.float64)
    found[~np.isfinite(found).all(axis=1)] = np.nan
    return None if np.isnan(found).all() else found


def networkx_edges(graph: Any) -> tuple[Places, Array, list[Any]]:
    """The place of each node, and in the order of graph.edges the ends and the attributes."""
    places = Places(zip(graph, itertools.count()))
    labels, attributes = [], []
    for tail, head, own in graph.edges(data=True):
        labels.append(tail)
        labels.append(head)
        attributes.append(own)
    return places, places.of(labels).reshape(-1, 2), attributes


def _from_networkx(graph: Any, name: Any, warnings: list[str]) -> Given:
    places, ends, attributes = networkx_edges(graph)
    given = Given(label_array(list(places)), ends, directed=graph.is_directed(),
                  coordinates=_coordinates_of(graph))
    if name is not None:
        given.weights = _weights_of([own.get(name) for own in attributes], name, warnings)
    return given


def _from_igraph(graph: Any, name: Any, warnings: list[str]) -> Given:
    ends = np.fromiter(itertools.chain.from_iterable(graph.get_edgelist()), np.int64)
    given = Given(_igraph_labels(graph), ends.reshape(-1, 2), directed=graph.is_directed(),
                  coordinates=_coordinates_of(graph))
    if name is not None:
        given.weights = _weights_of(
            graph.es[name] if name in graph.es.attributes() else [None] * graph.ecount(), name,
            warnings)
    return given


def _from_matrix(matrix: Any, weight: Any, directed: bool | None, warnings: list[str]) -> Given:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, and this is {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise wrong_type("the matrix's entries", "real numbers", matrix.dtype)
    rows = matrix.tocsr(copy=True)
    rows.check_format()
    rows.sum_duplicates()
    stored = rows.tocoo()
    if zeros := np.count_nonzero((stored.data == 0) & (stored.row != stored.col)):
        warnings.append(f"the matrix stores 0 in {zeros:,} of its cells, which were read as no "
                        "edge; a length must be above 0")
    rows.eliminate_zeros()
    if np.isnan(rows.data).any():
        raise ValueError("the matrix has NaN")
    entries = rows.tocoo()
    is_symmetric = not directed and (rows != rows.T).nnz == 0
    kept = entries.row <= entries.col if is_symmetric else slice(None)
    if weight is None and np.any(entries.data != 1):
        log.info("the matrix's values were not used; weighted=True takes them as lengths, and "
                 "invert_weights=True as strengths")
    return Given(np.arange(matrix.shape[0]), np.column_stack([entries.row, entries.col])[kept],
                 directed=not is_symmetric, weights=None if weight is None else entries.data[kept])


def _take_weight(options: dict[str, Any]) -> Any:
    """Which weights the options need: None, a name, or True for the usual ones."""
    named = [name for name in (options.pop("weight", None), options.pop("weight_column", None))
             if name is not None and name is not False]
    if len(named) > 1:
        raise ValueError("weight and weight_column cannot be used together")
    if named and not isinstance(named[0], (str, int)):
        raise wrong_type("weight", "the name of an attribute or of a column", named[0])
    if named:
        options["weighted"] = True
        return named[0]
    settled = reading_options({name: options[name] for name in (
        "merge_edges", "weighted", "invert_weights", "drop_below") if name in options})
    uses_weights = settled.get("merge_edges") != b"count" and (
        settled.get("weighted") or settled.get("invert_weights"))
    return True if uses_weights or "drop_below" in settled else None


def read(path: PathLike, **options: Any) -> Graph:
    """The graph in any file that the program reads. Its rows are in the order of its labels.

    The keywords are the program's reading options: format, columns, sheet, header, delimiter,
    skip_rows, encoding, directed, direction_column, weighted, weight_column (or weight),
    reverse_weight_column, abs_weights, invert_weights, min_weight, drop_below, merge_edges,
    decimal, without_node, without_nodes, without_edges, zones, through_zones, largest_component and
    drop_isolated. Weights are used only if one of them says so. Nodes and edges to leave out, and
    zones, are lists or the names of files.

    Raises ValueError for a missing or malformed file, or a bad option. Time: linear in the file's
    size, plus O((n + m) log n).
    """
    return read_file(path, options)


def read_file(path: PathLike, options: dict[str, Any], has_tables: bool = False) -> Graph:
    """If the call `has_tables`, options such as skip_rows may be meant for those alone."""
    name = input_path(path)
    if options.get("weight") is not None and (weight := _take_weight(options)) is not True:
        options["weight_column"] = weight
    options.pop("weight", None)
    settled = {**reading_options(options), **({"has_tables": True} if has_tables else {})}
    warnings: list[str] = []
    with using_hdf5(is_hdf5(name)):
        core = finish(_native.read_graph(name, settled), warnings)
    return Graph._of(core, warnings=warnings)


def is_frame(data: object) -> bool:
    return _is_a(data, "pandas", "DataFrame")


def _from_frame(table: Any, weight: Any, options: dict[str, Any]) -> Graph:
    if weight is not None and weight is not True:
        options["weight_column"] = weight
    if len(table) == 0:
        return Graph([], None if weight is None else [], bool(options.get("directed")))
    given = from_table(table, options)
    warnings: list[str] = []
    if isinstance(given, Given):
        return Graph._of(*Graph._build(given, options, warnings), warnings)
    core = finish(_native.read_frame(given, reading_options(options)), warnings)
    return Graph._of(core, warnings=warnings)


def as_graph(data: Any, **options: Any) -> Graph:
    """A Graph, as every measure makes of what it is given. Make one to use it more than once.

    data            rows are in the order of
    a path          the labels; see read()
    NetworkX        its nodes. weight="attribute" gives the lengths
    igraph          its vertices, whose names are the labels if they all differ; weight likewise
    SciPy, sparse   the matrix. It is directed unless it is symmetric; weighted=True uses its values
    pandas          their first mention. It is read as its CSV file would be, with the keywords of
                    read(); weight="column" gives the lengths
    pairs           the labels; see Graph

    The other keywords are directed and those of Graph. Raises ValueError for any other data, a bad
    length, or options for a Graph that is already made. Time: O((n + m) log n).
    """
    if isinstance(data, Graph):
        for name in (name for name, value in options.items() if value is not None):
            raise WrongType(f"{name} is an option for making a Graph, and this one is made")
        return data
    if is_path(data):
        return read_file(data, options)
    weight = _take_weight(options)
    if is_frame(data):
        return _from_frame(data, weight, options)
    attribute = "weight" if weight is True else weight
    warnings: list[str] = []
    is_matrix: Callable[[Any], bool] = getattr(sys.modules.get("scipy.sparse"), "issparse",
                                               lambda _: False)
    if _is_a(data, "networkx", "Graph"):
        given = _from_networkx(data, attribute, warnings)
    elif _is_a(data, "igraph", "Graph"):
        given = _from_igraph(data, attribute, warnings)
    elif is_matrix(data):
        given = _from_matrix(data, weight, options.get("directed"), warnings)
    else:
        given = from_pairs(data, None)
        if weight is not None:
            raise ValueError("pairs have no weights; betwixt.Graph(edges, lengths) takes them")
        given.directed = options.get("directed") is not None and as_flag(options["directed"],
                                                                         "directed")
    for text in warnings:
        warn(text)
    return Graph._of(*Graph._build(given, options, warnings), warnings)
