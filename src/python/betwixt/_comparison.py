"""How well results agree, with each other or with another tool's scores."""
from __future__ import annotations

import os
from typing import Any, Callable, overload

import numpy as np

from . import _native
from ._analyses import load
from ._arrays import Array, as_reals, reals
from ._display import Figures, cell
from ._errors import wrong_type
from ._files import input_path, is_hdf5, is_path
from ._frames import node_columns
from ._graph import Graph
from ._options import as_flag, as_text
from ._result import Result
from ._tasks import finish


def _own_labels(model: Result | None) -> Callable[[Any], Any]:
    """From a label to the text or number that the library has for it in the result."""
    known = {} if model is None else dict(zip(
        model.labels.tolist(), model._rows._by_row(model._rows._own_labels()).tolist()))
    return lambda label: known.get(label, label)


def _edge_scores(items: list[Any], values: Array, name: str,
                 model: Result | None) -> tuple[Graph, Array]:
    """Loops are left out, and parallel edges under (u, v, key) add up."""
    for item in items:
        if not isinstance(item, tuple) or len(item) not in (2, 3):
            raise wrong_type(f"each edge of {name}", "(u, v) or (u, v, key)", item)
    own = _own_labels(model)
    graph = Graph([(own(item[0]), own(item[1])) for item in items],
                  directed=model is None or model._rows.directed)
    rows = graph.edge_rows
    if np.any(np.bincount(rows[rows >= 0]) > 1) and all(len(item) == 2 for item in items):
        raise ValueError(f"{name} scores an edge twice")
    return graph, np.bincount(rows[rows >= 0], values[rows >= 0])


def _loose_scores(data: Any, name: str, edges: bool, model: Result | None) -> tuple[Graph, Any]:
    """A graph of the items that are scored, and the scores in the library's order."""
    if hasattr(data, "items"):
        items = [item for item, _ in data.items()]
        values = as_reals([value for _, value in data.items()], name)
        graph, values = (_edge_scores(items, values, name, model) if edges
                         else (Graph([], nodes=map(_own_labels(model), items)), values))
    elif model is not None:
        graph = model._rows
        values = as_reals(data, name, len(model.edge_ends) if edges else graph.node_count,
                          "edge of the result" if edges else "node of the result")
    else:
        values, edges = as_reals(data, name), False
        graph = Graph([], nodes=len(values))
    return graph, reals(values[graph._edge_row_of if edges else graph._rows])


def _column_of(table: Any, measure: str, edges: bool) -> Any:
    """Of a table as to_pandas() makes it."""
    if edges:
        table = table.set_index(node_columns(table))
    if measure in table.columns:
        return table[measure]
    likely = [name for name in table.columns if str(name).strip().lower() == "score"]
    if len(likely or table.columns) != 1:
        raise ValueError(f"choose the column to compare; the table has {list(table.columns)}")
    return table[(likely or table.columns)[0]]


def _score_source(data: Any, name: str, measure: str, edges: bool,
                  model: Result | None) -> _native.ScoreSource:
    """`measure` chooses among the columns of a DataFrame. Those of the others are chosen as in the
    program."""
    title = name.encode(errors="backslashreplace")
    if isinstance(data, Result):
        return _native.ScoreSource(title, data._found, None, None, b"", b"")
    if is_path(data):
        return _native.ScoreSource(title, None, None, None, input_path(data), b"")
    if hasattr(data, "columns"):
        data = _column_of(data, measure, edges)
    graph, values = _loose_scores(data, name, edges, model)
    column = getattr(data, "name", None)
    return _native.ScoreSource(title, None, graph._core, values, b"",
                               as_text(column if isinstance(column, str) else "", "a name"))


@overload
def compare(reference: Any, other: Any, /, *, measure: str | None = None,
            edges: bool = False) -> Figures: ...


@overload
def compare(reference: Any, other: Any, third: Any, /, *more: Any, measure: str | None = None,
            edges: bool = False, pairwise: bool = False) -> list[Figures]: ...


def compare(reference: Any, other: Any, /, *more: Any, measure: str | None = None,
            edges: bool = False, pairwise: bool = False) -> Figures | list[Figures]:
    """How well scores agree: a dict of pearson, spearman, kendall, overlap_1 and more. With
    several others, a list of those.

    Each is a Result, the path of a result file or of a table of scores, a dict, Series or DataFrame
    by label, or an array in the order of the first Result's rows. Those of a loaded result are in
    the order of its labels.

    measure   NAME, or the reference's and the others' as NAME:NAME (default: the reference's first)
    edges     compare the edges; implied if a result scores only those
    pairwise  compare each with every other

    Raises ValueError for an unknown measure, a score that is not finite, or if no labels match.
    Time: O(n log n) for each pair of n scores.
    """
    given = [reference, other, *more]
    names = [cell(os.fsdecode(data)) if is_path(data) else "the reference" if place == 0 else
             f"other {place}" if more else "the other" for place, data in enumerate(given)]
    given = [load(data) if is_path(data) and is_hdf5(input_path(data)) else data for data in given]
    results = [data for data in given if isinstance(data, Result)]
    edges = as_flag(edges, "edges") or any(not result.nodes for result in results)
    wanted = as_text("" if measure is None else measure, "measure")
    first, colon, second = wanted.decode().partition(":")
    if not colon:
        second = first or next(iter(getattr(given[0], "edges" if edges else "nodes", ())), "")
    sources = [_score_source(data, name, second if place else first, edges,
                             results[0] if results else None)
               for place, (data, name) in enumerate(zip(given, names))]
    task = _native.compare(sources, wanted, edges, as_flag(pairwise, "pairwise"))
    found = [Figures(figures) for figures in finish(task)]
    return found if more else found[0]
