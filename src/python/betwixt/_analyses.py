"""From scores to findings. Each analysis takes a Result, or the path of a result file."""
from __future__ import annotations

import contextlib
import html
import os
from pathlib import Path
from typing import Any, Iterable

import numpy as np

from . import _native
from ._arrays import Array
from ._display import Figures, Table, cell
from ._errors import warn, wrong_type
from ._files import PathLike, as_path, input_path, is_path, output_path, scratch_file
from ._graph import Arrangement, Graph
from ._inputs import as_graph
from ._options import as_count, as_flag, as_real, as_text, take_context
from ._result import Result
from ._tasks import finish, using_hdf5


class Scaling(Result):
    """What scaling() found: a Result whose one column is predicted_betweenness.

    summary    L, complete, l_star, frozen, top_1_percent_found, verdict and more
    by_length  the figures of each length. A file does not keep them
    """
    by_length: list[Figures]
    _PICKLED = {"by_length": "by_length"}

    @property
    def summary(self) -> Figures:
        return Figures(self.findings)

    @property
    def predicted_betweenness(self) -> Array:
        """With end points, by row."""
        return self.nodes["predicted_betweenness"]

    def _table(self) -> Table:
        table = super()._table()
        if self.by_length:
            table.header = list(self.by_length[0])
            table.rows = [["-" if value is None else f"{value:.4g}" for value in row.values()]
                          for row in self.by_length]
        return table


class Backbone(Result):
    """What backbone() found: a Result whose `labels` and `graph` are the backbone's, with the
    scores that they have in the whole graph. Element k of its `curves` is for k nodes added or
    removed."""
    # A report draws it within its whole graph, which may be in no file.
    _unsaved_whole: Graph | None = None
    _PICKLED = {"whole": "_unsaved_whole"}

    @property
    def summary(self) -> Figures:
        """percolation_fraction, backbone_nodes, backbone_edges, percolates and more."""
        return Figures(self.findings)

    def _title(self) -> str:
        return (f"{super()._title()}; {self.findings['backbone_fraction']:.1%} of the largest "
                f"component, by {self.findings['measure']}")


class Report(os.PathLike[str]):
    """The page that report() wrote. A notebook shows it."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"<betwixt.Report: {cell(self.path)}>"

    def _repr_html_(self) -> str:
        page = html.escape(self.path.read_text(encoding="utf-8", errors="replace"))
        return f'<iframe sandbox srcdoc="{page}" width="100%" height="800"></iframe>'


def load(path: PathLike) -> Result:
    """A result file of the program or of save(), the estimate in a checkpoint, or a backbone. The
    warnings of its run are issued again. Raises ValueError for any other file. Time: linear in its
    size."""
    name = input_path(path)
    with using_hdf5():
        found: _native.Found = finish(_native.load_result(name))
    record = found.record()
    for text in record["warnings"]:
        warn(f"{cell(os.fsdecode(name))}: {text}")
    kind = {"scaling": Scaling, "backbone": Backbone}.get(record["command"], Result)
    result = kind(found, Graph._of(found.graph()), record["warnings"])
    result._file = os.path.abspath(name)
    if isinstance(result, Scaling):
        result.by_length = []
    return result


def as_result(result: Result | PathLike) -> Result:
    if isinstance(result, Result):
        return result
    if not is_path(result):
        raise wrong_type("the result", "a Result, or the path of a result file", result)
    return load(result)


def _graph_location(graph: Any) -> tuple[_native.Graph | None, bytes]:
    if graph is None:
        return None, b""
    return (None, input_path(graph)) if is_path(graph) else (as_graph(graph)._core, b"")


def scaling(result: Result | PathLike, *, graph: Any = None, check: bool = True,
            threads: int | None = None) -> Scaling:
    """Whether the L of a result of shells() is large enough, and the full betweenness that it
    predicts.

    graph    its graph or that one's file, for a loaded result whose graph has moved
    check    hold the shells against an estimate on their graph, which takes as long as estimate()
    threads  the workers for that (default: all the cores that the process may use)

    Raises ValueError unless the result is of shells() with L, without weights of nodes, and if
    directed with endpoints. Time: O(L n log n), plus the check.
    """
    shells = as_result(result)
    core, path = _graph_location(graph)
    warnings = list(shells.warnings)
    with using_hdf5(bool(path) or not shells._record["has_graph"]):
        found, lengths = finish(_native.scaling(
            shells._found, core, path, {"check": as_flag(check, "check")},
            take_context({"threads": threads})), warnings)
    made = Scaling(found, shells._rows, warnings)
    made.by_length = list(map(Figures, lengths))
    return made


def backbone(result: Result | PathLike, *, measure: str | None = None, share: float | None = None,
             graph: Any = None, seed: int = 1) -> Backbone:
    """The cluster of top nodes that first holds the network together.

    measure  the scores to rank by (default: the result's first)
    share    take this share of the largest component's top nodes, as where nothing percolates
    graph    its graph or that one's file, for a loaded result whose graph has moved
    seed     for the random removal

    Raises ValueError for an unknown measure, a share outside (0, 1], or a graph that is empty or
    cannot be found. Time: O((n + m) log n).
    """
    whole = as_result(result)
    core, path = _graph_location(graph)
    options: dict[str, Any] = {"seed": as_count(seed, "seed")}
    if share is not None:
        options["share"] = as_real(share, "share")
    name = as_text("" if measure is None else measure, "measure")
    warnings = list(whole.warnings)
    with using_hdf5(bool(path) or not whole._record["has_graph"]):
        found, members = finish(_native.backbone(whole._found, name, core, path, options), warnings)
    rows = whole._rows._rows[np.asarray(members)]
    numbers = np.argsort(rows)
    arrangement = Arrangement(numbers, whole.labels[rows[numbers]])
    made = Backbone(found, Graph._of(found.graph(), arrangement), warnings)
    if whole._record["has_graph"] and not whole._rows._facts["source"]:
        made._unsaved_whole = whole._rows
    return made


def report(*results: Result | PathLike | Iterable[Result | PathLike],
           output: PathLike = "report.html", figures: PathLike | None = None,
           coordinates: Any = None, pictures: bool = True, graph: Any = None,
           check: bool = True, threads: int | None = None, force: bool = False) -> Report:
    """Writes one offline page of findings, pictures of the network, tables and plots.

    results      Results and Backbones, or the paths of such files and of collected studies
    output       the page; it may also come last among the results. Only `force` replaces one
    figures      a folder in which each figure is saved as SVG too
    coordinates  for a map of a graph that has none: a file of label, x and y, or a DataFrame of x
                 and y by label
    pictures     whether the network is drawn
    graph, check and threads are as for scaling()

    Raises ValueError if there is no result, a file cannot be read, or the page exists. Time: that
    of ranking the scores and drawing the network, plus scaling() for a result of shells.
    """
    items: list[Any] = []
    for entry in results:
        items.extend(entry if isinstance(entry, (list, tuple)) else [entry])
    if items and is_path(items[-1]) and as_path(items[-1]).lower().endswith((b".html", b".htm")):
        output = items.pop()
    if not items:
        raise ValueError("a report needs a result")
    if coordinates is not None and not pictures:
        raise ValueError("coordinates are for the pictures")
    page = output_path(output, force)
    with contextlib.ExitStack() as stack:
        paths, names = [], []
        for item in items:
            if is_path(item):
                paths.append(input_path(item))
                continue
            result = as_result(item)
            names.append(result.command)
            turn = names.count(result.command)
            name = (Path(os.fsdecode(result._file)).with_suffix(".h5").name if result._file else
                    f"{result.command}{f'-{turn}' * (turn > 1)}")
            paths.append(result._as_file(stack.enter_context(scratch_file(name))))
        if graph is None:
            graph = next((item._unsaved_whole for item in items
                          if isinstance(item, Backbone) and item._unsaved_whole), None)
        if graph is not None and not is_path(graph):
            saved = stack.enter_context(scratch_file("graph.h5"))
            as_graph(graph).save(saved)
            graph = saved
        if (write_table := getattr(coordinates, "to_csv", None)) is not None:
            coordinates = stack.enter_context(scratch_file("coordinates.csv"))
            write_table(coordinates, index_label="label")
        with using_hdf5():
            finish(_native.report(
                paths, page, bool(force), as_flag(pictures, "pictures"),
                as_path(figures, "figures"), as_path(graph), as_path(coordinates, "coordinates"),
                {"check": as_flag(check, "check")}, take_context({"threads": threads})))
    return Report(Path(os.fsdecode(page)).absolute())
