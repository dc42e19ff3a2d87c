"""What a measure found."""
from __future__ import annotations

import os
from functools import cached_property
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, read_only
from ._display import ShownAsTable, Table, Top
from ._files import PathLike, as_path, output_path, scratch_file
from ._graph import Graph
from ._options import as_count, as_flag, as_real, as_text
from ._tasks import finish, using_hdf5


class Columns(dict[str, Array]):
    """Arrays by name, the main one first."""

    def __missing__(self, name: str) -> Array:
        raise KeyError(f"there is no column {name!r}; there are {list(self) or 'none'}")


class Result(ShownAsTable):
    """The scores of a measure, under the names of a result file. Its arrays are read-only.

    labels, nodes[name]        the node in each row, and its scores
    edge_ends, edges[name]     the rows of each edge's nodes, and its scores
    shells, edge_shells, radii for shells(): (L, n) and (L, m) arrays by name
    curves                     for attack() and communities()
    pivots                     the rows that were drawn
    parameters, findings, run  dicts: the options as resolved, figures, and times
    warnings                   all those of the graph and of the run
    """
    _PICKLED: dict[str, str] = {}  # the attributes that a subclass adds, by their keys in a pickle

    def __init__(self, found: _native.Found, rows: Graph, warnings: list[str]) -> None:
        """Results come from the measures and from load()."""
        self._found = found
        self._rows = rows  # of a loaded result, it may lack the edges
        self._record = found.record()
        self._file: bytes | None = None
        self.command: str = self._record["command"]
        self.parameters: dict[str, Any] = self._record["parameters"]
        self.findings: dict[str, Any] = self._record["findings"]
        self.run: dict[str, Any] = self._record["run"]
        self.warnings = warnings

    @property
    def labels(self) -> Array:
        """The node in each row: 64-bit integers, or else Python objects."""
        return self._rows.labels

    @property
    def names(self) -> Array | None:
        """By row, where a file gave the nodes names beside their labels."""
        return self._rows.names

    @property
    def coordinates(self) -> Array | None:
        """An (n, 2) array of x and y by row, where the graph has them."""
        return self._rows.coordinates

    @cached_property
    def nodes(self) -> Columns:
        """Arrays in the order of `labels`, by name."""
        return Columns((name, self._rows._by_row(values))
                       for name, values in self._found.columns(False).items())

    @cached_property
    def edges(self) -> Columns:
        """Arrays in the order of `edge_ends`, by name."""
        return Columns((name, self._rows._by_edge_row(values))
                       for name, values in self._found.columns(True).items())

    @property
    def edge_ends(self) -> Array:
        """An (m, 2) array with the rows of the nodes of each edge that is scored."""
        return self._rows.edge_ends if self.edges else np.empty((0, 2), np.int64)

    @property
    def edge_labels(self) -> Array:
        """The same with their labels."""
        return np.asarray(self.labels[self.edge_ends])

    def _shells(self, edges: bool) -> Columns:
        size = self._rows.edge_count if edges else self._rows.node_count
        arrange = self._rows._by_edge_row if edges else self._rows._by_row
        return Columns((name, arrange(np.asarray(values).reshape(count, size)))
                       for name, (count, values) in self._found.shells(edges).items())

    @cached_property
    def shells(self) -> Columns:
        """(L, n) arrays by name. Row l-1 is for paths of l hops, or for band l of the radii."""
        return self._shells(False)

    @cached_property
    def edge_shells(self) -> Columns:
        """The same for edges."""
        return self._shells(True)

    @property
    def radii(self) -> Array:
        """The radii of shells() or closeness(). Empty if none were given."""
        return read_only(self._found.radii())

    @cached_property
    def curves(self) -> Columns:
        """Arrays over the removals of an attack, the splits into communities, or the nodes that a
        backbone takes."""
        return Columns((name, read_only(values)) for name, values in self._found.curves().items())

    @property
    def pivots(self) -> Array:
        """The rows of the nodes that were drawn, in their order."""
        return read_only(self._rows._rows[np.asarray(self._found.pivots())])

    @cached_property
    def graph(self) -> Graph:
        """For a loaded result, it is read from the file that the result names."""
        if self._record["has_graph"]:
            return self._rows
        with using_hdf5():
            return Graph._of(finish(_native.graph_behind(self._found)), self._rows._arrangement)

    def _columns(self, edges: bool | None) -> tuple[bool, Columns]:
        edges = not self.nodes and bool(self.edges) if edges is None else as_flag(edges, "edges")
        if edges and not self.edges:
            raise ValueError("the result has no scores of edges; betweenness, estimate, shells and "
                             "sample give them with edges=True")
        return edges, self.edges if edges else self.nodes

    def top(self, count: int = 10, measure: str | None = None, *, edges: bool | None = None,
            radius: float | None = None) -> Top:
        """The highest scores, as a list of (label, score) that shows as a table.

        measure  the column to rank by (default: the first)
        edges    rank the edges, each as the pair of its labels
        radius   for a result with radii: the scores within this one

        Scores that are equal but for rounding go by label. Steps of removal rank from the first,
        and communities are listed as (number, size), from the largest.
        Raises ValueError if there is no such column. Time: O(n log n) for n scores.
        """
        count = as_count(count, "count")
        edges, columns = self._columns(edges)
        name = next(iter(columns), "") if measure is None else as_text(measure, "measure").decode()
        if radius is not None:
            name += "_within_" + repr(as_real(radius, "radius")).removesuffix(".0")
        if name not in columns:
            raise ValueError(f"the result has no column {name!r}; it has {list(columns)}")
        if name == "community":
            sizes = list(enumerate(np.bincount(columns[name])[:count].tolist()))
            return Top(sizes, Table(["community", "nodes"], sizes))
        numbers = np.asarray(finish(_native.top(self._found, name, edges, count)))
        rows = (self._rows._edge_row_of if edges else self._rows._rows)[numbers]
        if name == "removal_step":
            rows = rows[columns[name][rows] > 0]
        ends = self.edge_ends[rows] if edges else rows[:, np.newaxis]
        labels = self.labels[ends].tolist()
        shown = {**dict(zip(["source", "target"] if edges else ["node"], self.labels[ends].T)),
                 **({} if self.names is None else
                    dict(zip(["source_name", "target_name"] if edges else ["name"],
                             self.names[ends].T))),
                 **{key: columns[key][rows] for key in [name, *columns]}}
        table = Table(["rank", *shown], list(zip(range(1, len(rows) + 1),
                                                 *(column.tolist() for column in shown.values()))))
        return Top(zip([tuple(pair) if edges else pair[0] for pair in labels],
                       columns[name][rows].tolist()), table)

    def by_given_edge(self, measure: str | None = None, fill: float = 0) -> Array:
        """A score for each edge as it was given, for a graph with loops or repeats. Each repeat has
        the whole score of its edge, and a loop or an edge that was dropped has `fill`. Raises
        ValueError without edge scores, and KeyError for an unknown measure. Time: O(m)."""
        columns = self._columns(True)[1]
        values = columns[next(iter(columns)) if measure is None else measure]
        return np.asarray(np.append(values, fill)[self._rows.edge_rows])

    def to_pandas(self, edges: bool | None = None) -> Any:
        """A DataFrame of the nodes' scores, indexed by label. With `edges`, or where only they are
        scored, one of the edges, with the columns source and target first. Raises ValueError for
        `edges` without edge scores. Time: linear in the size of the table."""
        import pandas
        edges, columns = self._columns(edges)
        if edges:
            source, target = self.edge_labels.T
            return pandas.DataFrame({"source": source, "target": target, **columns}, copy=True)
        return pandas.DataFrame(
            {**({} if self.names is None else {"name": self.names}), **columns}, copy=True,
            index=pandas.Index(self.labels, name="label", tupleize_cols=False))

    def save(self, path: PathLike, *, force: bool = False) -> None:
        """Writes a result file, which the program and load() read. Its rows are in the order of
        the labels. It holds a graph that is in no file too. Raises ValueError if the file exists,
        unless `force`. Time: linear in the size of the file."""
        with using_hdf5():
            finish(_native.save_result(self._found, output_path(path, force), bool(force), False))

    def export(self, path: PathLike, *, edges: bool = False, degree: bool = False,
               raw: bool = False, graph: PathLike | None = None, force: bool = False) -> None:
        """Writes what `betwixt export` does: .csv, .tsv, .xlsx, .graphml or .gexf. `graph` is the
        file of its graph, if that has moved. Raises ValueError for another format, or if the file
        exists, unless `force`. Time: about linear in the size of the result."""
        output = output_path(path, force)
        with scratch_file(self.command + ".h5") as scratch, using_hdf5():
            finish(_native.export(self._as_file(scratch), output, bool(force),
                                  as_flag(edges, "edges"), as_flag(degree, "degree"),
                                  as_flag(raw, "raw"), as_path(graph, "graph")))

    def _as_file(self, scratch: os.PathLike[str]) -> bytes:
        if self._file is not None and not self._record["finished"]:
            return self._file
        self.save(scratch)
        return os.fsencode(scratch)

    def _title(self) -> str:
        return f"{self.command}: {self._rows._in_words()}"

    def _table(self) -> Table:
        table = self.top()._table() if self.nodes or self.edges else Table([], [])
        verdict = self.findings.get("verdict") or ""
        return Table(table.header, table.rows, self._title(),
                     ["" if verdict in self.warnings else verdict,
                      *("warning: " + text for text in self.warnings)])

    def __getstate__(self) -> dict[str, Any]:
        with scratch_file("result.h5") as path, using_hdf5():
            finish(_native.save_result(self._found, os.fsencode(path), False, True))
            return {"content": path.read_bytes(), "arrangement": self._rows._arrangement,
                    "warnings": self.warnings,
                    **{key: getattr(self, name) for key, name in self._PICKLED.items()}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        with scratch_file("result.h5", state["content"]) as path, using_hdf5():
            found = finish(_native.load_result(os.fsencode(path)))
        Result.__init__(self, found, Graph._of(found.graph(), state["arrangement"]),
                        state["warnings"])
        vars(self).update({name: state[key] for key, name in self._PICKLED.items()})
