"""Many kinds of network beside igraph on one core, to find the ones on which betwixt is slow.

BETWIXT_ROWS, a regular expression, selects rows by their names.

igraph is timed from 64 random sources and from the first of them alone. Only the difference is
scaled, so its set-up counts once. It has no call with both a subset and a cutoff, so for that
column the peer renumbers the graph to put an even sample of 2,048 sources first, and stops
igraph_betweenness_cutoff after them. That time is scaled in the same way.

Our times are seconds_compute, with all preparation. The survey scales a long run from one shard;
the other sections run to the end.
"""
from __future__ import annotations

import functools
import math
import os
import re
from dataclasses import dataclass
from statistics import median
from typing import Any, Callable, Iterator, Sequence

import numpy as np
from harness import (Skipped, compute, generated, load, network, ours, peer_figures, predicted,
                     ratio, run, table)
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

NODES = 50_000
REACH = 1000  # the nodes that a source should find within the cutoff
PIVOTS = 128
LONGEST_RUN = 8  # seconds; a longer one is scaled from a shard
SHARD_SECONDS = 3
SHARD_UNITS = 8  # at least, since units differ in cost
MIB = 1 << 20
COLUMNS = ["`betweenness`", "`--cutoff K`", f"`sample --pivots {PIVOTS}`", "`closeness`"]


@dataclass(frozen=True)
class Graph:
    """A graph file, whose lengths are used if it has any."""
    path: str
    nodes: int
    weighted: bool

    @staticmethod
    def at(path: str) -> Graph:
        stored = load(path)
        return Graph(path, int(stored["graph@nodes"]), bool(stored["graph@weighted"]))

    def words(self, command: str, *options: object) -> list[object]:
        return [command, self.path, *["--weighted"] * self.weighted, *options]


def imported(name: str, *flags: object) -> str:
    run("import", network(name), *flags, "-o", f"{name}.h5", "--force")
    return f"{name}.h5"


def new_york() -> str:
    return imported("USA-road-d.NY", "--directed", "--weighted")


def log_normal() -> str:
    edges = np.loadtxt(generated("ba", NODES, 8, ending="txt"))
    lengths = np.random.default_rng(1).lognormal(sigma=3, size=len(edges))
    np.savetxt("log-normal.txt", np.column_stack([edges, lengths]), "%d %d %.17g")
    run("import", "log-normal.txt", "--weighted", "-o", "log-normal.h5", "--force")
    return "log-normal.h5"


def from_edges(name: str, edges: Any) -> str:
    np.savetxt(f"{name}.txt", edges, "%d")
    run("import", f"{name}.txt", "--undirected", "-o", f"{name}.h5", "--force")
    return f"{name}.h5"


def lattice(side: int = 30) -> str:
    nodes = np.arange(side ** 3).reshape(side, side, side)
    return from_edges("lattice", np.concatenate([
        np.column_stack([along[:-1].ravel(), along[1:].ravel()])
        for along in (np.moveaxis(nodes, axis, 0) for axis in range(3))]))


def random_regular(degree: int = 3) -> str:
    """By the configuration model: ends of edges are paired at random, until the graph is simple."""
    random = np.random.default_rng(1)
    while True:
        edges = np.sort(random.permutation(np.repeat(np.arange(NODES), degree)).reshape(-1, 2))
        if (edges[:, 0] != edges[:, 1]).all() and len(np.unique(edges, axis=0)) == len(edges):
            return from_edges("regular", edges)


def makers() -> Iterator[tuple[str, Callable[[], str]]]:
    """Each row's name, and what makes its graph file."""
    yield "New York, directed, weighted", new_york
    yield "luxembourg-osm", lambda: imported("luxembourg-osm")
    yield "Bremen, directed, weighted", lambda: imported("bremen_dist", "--directed", "--weighted",
                                                         "--min-weight", 1)
    models: list[tuple[str, int, list[str]]] = [
        ("rgg", 8, []), ("grid", 4, []), ("ws", 8, ["--rewire", "0.002"]),
        ("er", 5, ["--directed"]), ("ba", 8, [])]
    for model, degree, flags in models:
        name = model + ", directed" * ("--directed" in flags)
        make = functools.partial(generated, model, NODES, degree, *flags)
        yield name, make
        yield f"{name}, weighted", functools.partial(make, "--weighted")
    yield "ba, log-normal weights", log_normal
    yield "complete, weighted", lambda: generated("er", 1000, 999, "--weighted")
    yield "dependency-dag, directed", lambda: imported("dependency-dag", "--directed")
    yield "lattice, 30×30×30", lattice
    yield "random 3-regular", random_regular
    yield "ws, rewired 0.02", lambda: generated("ws", NODES, 8, "--rewire", "0.02")
    yield "social, degree 76", lambda: generated("social", NODES, 76)


def selected(name: str) -> bool:
    return re.search(os.environ.get("BETWIXT_ROWS", ""), name) is not None


def graphs(remarks: list[str]) -> Iterator[tuple[str, Graph]]:
    """The rows that are selected. `remarks` gets a line for each whose network is missing."""
    found = False
    for name, make in makers():
        if not selected(name):
            continue
        try:
            graph = Graph.at(make())
        except Skipped as reason:
            remarks.append(f'The row "{name}" is left out, since {reason}.\n')
            continue
        found = True
        yield name, graph
    if not found:
        raise Skipped("BETWIXT_ROWS selects no row whose network is here")


def matrix_of(graph: Graph) -> Any:
    stored = load(graph.path)
    heads = stored["adjacency/heads"]
    lengths = stored.get("adjacency/lengths", np.ones(len(heads)))
    return csr_matrix((lengths, heads, stored["adjacency/offsets"]), (graph.nodes, graph.nodes))


@functools.cache
def cutoff_for(graph: Graph) -> float:
    """The distance within which the mean source reaches nearest to REACH nodes, or half of all."""
    sources = np.random.default_rng(1).choice(graph.nodes, 32, replace=False)
    distances = dijkstra(matrix_of(graph), indices=sources)
    values, counts = np.unique(distances[np.isfinite(distances) & (distances > 0)],
                               return_counts=True)
    reach = np.cumsum(counts) / len(sources)
    return float(values[np.argmin(np.abs(np.log(reach / min(REACH, graph.nodes / 2))))])


def works_on(graph: Graph) -> list[list[object]]:
    """A command line for each of the COLUMNS."""
    return [graph.words("betweenness"), graph.words("betweenness", "--cutoff", cutoff_for(graph)),
            graph.words("sample", "--pivots", PIVOTS), graph.words("closeness")]


@functools.cache
def peer_times(graph: Graph, sources: int, *measure: object) -> list[float]:
    return peer_figures("peer_igraph", graph.path, sources, *["weighted"] * graph.weighted,
                        *measure)


def igraph_seconds(graph: Graph, *measure: object, timed: int = 64, wanted: int = 0) -> float:
    """igraph's time for `wanted` sources, or for all, from that for `timed` of them."""
    timed = min(timed, graph.nodes)
    several, one = peer_times(graph, timed, *measure)
    return one + (several - one) * ((wanted or graph.nodes) - 1) / (timed - 1)


def prediction(words: Sequence[object]) -> tuple[int, float]:
    """The units and the seconds that --dry-run predicts."""
    text = run(*words, "--dry-run").stdout
    units, hours = (text.partition(name)[2].split()[0]
                    for name in ("units to do", "predicted core-hours"))
    return int(units.replace(",", "")), float(hours) * 3600


def even_shards(units: int, most: int) -> int:
    """A number of shards, not far below `most`, whose first is spread evenly over the units.

    A shard is every N-th place of the order in src/engine/units.hpp. That order steps by the golden
    ratio, so for some N, the Fibonacci numbers above all, a shard's units lie close together."""
    stride = 1 + int(units * 2 / (1 + math.sqrt(5)))
    while math.gcd(stride, units) != 1:
        stride += 1

    def widest_gap(shards: int) -> float:
        taken = np.sort((np.arange(0, units, shards) + 1) * stride % units)
        return float(np.diff(taken, append=taken[0] + units).max()) / shards
    return min(range(most, max(1, most * 2 // 3 - 1), -1), key=widest_gap, default=1)


def whole_seconds(words: Sequence[object]) -> float:
    """The median of three runs where a run is very short."""
    times = [compute(*words)["run@seconds_compute"]]
    while len(times) < 3 and times[0] < 0.5:
        times.append(compute(*words)["run@seconds_compute"])
    return float(median(times))


def our_seconds(words: Sequence[object]) -> tuple[float, bool]:
    """A run's seconds, and whether they are scaled from a shard."""
    units, seconds = prediction(words)
    most = min(units // SHARD_UNITS, math.ceil(seconds / SHARD_SECONDS))
    if seconds <= LONGEST_RUN or most < 2:
        return whole_seconds(words), False
    return predicted(words, even_shards(units, most))[0], True


def survey() -> str:
    rows: list[list[Any]] = []
    cells: list[tuple[float, str, str]] = []
    remarks: list[str] = []
    for name, graph in graphs(remarks):
        cutoff = cutoff_for(graph)
        theirs = [igraph_seconds(graph), igraph_seconds(graph, "cutoff", cutoff, timed=2048),
                  igraph_seconds(graph, wanted=PIVOTS), igraph_seconds(graph, "closeness")]
        times = [(whole_seconds(words), False) if words[0] == "sample" else our_seconds(words)
                 for words in works_on(graph)]
        rows.append([name, graph.nodes, cutoff])
        for column, their_seconds, (seconds, scaled) in zip(COLUMNS, theirs, times):
            rows[-1].append("≈ " * scaled + ratio(their_seconds / seconds))
            cells.append((their_seconds / seconds, name, column))
    exact = min(cell for cell in cells if cell[2] == COLUMNS[0])
    other = min(cell for cell in cells if cell[2] != COLUMNS[0])
    return (table(["Network", "Nodes", "K", *COLUMNS], rows) +
            "\nEach cell is a speed-up over igraph; ≈ marks a run scaled from one shard.\n" +
            "".join(remarks) +
            f"The worst cell of exact betweenness is {ratio(exact[0])} ({exact[1]}).\n"
            f"The worst of any other column is {ratio(other[0])} ({other[2]} on {other[1]}).\n")


def beside_igraph(rows: Sequence[tuple[str, float, float, dict[str, Any]]]) -> str:
    return table(["Work", "igraph, s", "betwixt, s", "Speed-up", "Peak, MiB"],
                 [[name, theirs, seconds, ratio(theirs / seconds), result["run@peak_bytes"] / MIB]
                  for name, theirs, seconds, result in rows])


def targets() -> str:
    graph = Graph.at(new_york())
    works: dict[str, Callable[[], float]] = {
        "betweenness": lambda: igraph_seconds(graph),
        "betweenness --edges": lambda: igraph_seconds(graph, "edges"),
        "sample --pivots 1024": lambda: igraph_seconds(graph, wanted=1024)}
    return beside_igraph([(name, theirs(), *ours(*graph.words(*line.split())))
                          for line, theirs in works.items()
                          if selected(name := f"`{line}` on New York")])


def diameter(graph: Graph) -> float:
    """A lower bound, by searching again and again from the farthest node."""
    matrix = matrix_of(graph)
    farthest = int(np.argmax(np.diff(matrix.indptr)))
    for _ in range(3):
        distances = np.nan_to_num(dijkstra(matrix, indices=farthest), posinf=0)
        farthest = int(np.argmax(distances))
    return float(distances[farthest])


def ranges_by_diameter(graph: Graph) -> list[str]:
    shares = [f"{share * diameter(graph):.3g}" for share in (0.01, 0.05, 0.2, 0.5)]
    return ["closeness", *(f"betweenness --cutoff {share}" for share in shares),
            *(f"betweenness --decay exp:{share}" for share in shares)]


def ranges() -> str:
    """Each run goes to the end. The machine has slow spells, so plain betweenness is timed before
    and after each run, and the mean of those two times counts."""
    radii = "--radii 8000,20000,50000,100000,200000,inf"
    cutoffs = (5000, 20000, 50000, 100000, 200000, 400000, 800000)
    networks: list[tuple[str, Callable[[], str], Callable[[Graph], list[str]]]] = [
        ("New York", new_york, lambda _: [
            "betweenness --decay exp:10000", "betweenness --decay power:1",
            *(f"betweenness --cutoff {cutoff}" for cutoff in cutoffs), "kcentrality -k 200000",
            "closeness", f"closeness {radii}", f"shells {radii}"]),
        ("USA-road-FLA", lambda: imported("USA-road-FLA"), lambda _: ["closeness"]),
        ("luxembourg-osm", lambda: imported("luxembourg-osm"), ranges_by_diameter),
        ("rgg, weighted", lambda: generated("rgg", NODES, 8, "--weighted"), ranges_by_diameter)]
    rows = []
    for name, make, lines_for in networks:
        if not selected(name):
            continue
        graph = Graph.at(make())
        after = ours(*graph.words("betweenness"))[0]
        for line in lines_for(graph):
            seconds, result = ours(*graph.words(*line.split()))
            before, after = after, ours(*graph.words("betweenness"))[0]
            plain = (before + after) / 2
            rows.append([name, f"`{line}`", seconds, plain, ratio(seconds / plain),
                         result["run@peak_bytes"] / MIB])
    return table(["Network", "Work", "Seconds", "Plain betweenness, s", "Ratio", "Peak, MiB"], rows)


def million_rgg() -> str:
    graph = Graph.at(generated("rgg", 1_000_000, 8, "--weighted"))
    result = compute(*graph.words("betweenness"), timeout=None)
    return beside_igraph([(f"`betweenness` on a weighted `rgg` of {graph.nodes:,} nodes",
                           igraph_seconds(graph, timed=16), result["run@seconds_compute"], result)])


def dry_run() -> str:
    """What --dry-run predicts for exact betweenness, beside the whole run."""
    rows = []
    remarks: list[str] = []
    for name, graph in graphs(remarks):
        words = graph.words("betweenness")
        expected, seconds = prediction(words)[1], whole_seconds(words)
        rows.append([name, expected, seconds, f"{expected / seconds:.2f}"])
    return (table(["Network", "Predicted, s", "Taken, s", "Predicted over taken"], rows) +
            "\n" * bool(remarks) + "".join(remarks))
