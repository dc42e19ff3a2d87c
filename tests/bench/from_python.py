#!/usr/bin/env python3
"""Measures the Python module's figures in docs/performance.md. Run it on an otherwise idle machine,
with a Python that has the module, h5py, igraph, NetworkX, rustworkx and NetworKit.

    BETWIXT_DATA=FOLDER tests/bench/from_python.py [--write] [SECTION]...
"""
from __future__ import annotations

import os
import signal
import threading
import time
from importlib.metadata import version
from statistics import median
from typing import Any, Callable

import betwixt
import igraph
import networkit
import networkx as nx
import numpy as np
import rustworkx
from harness import compute, generated, main, network, ratio, table, timed


def whole_call(work: Callable[[], Any]) -> tuple[float, Any]:
    seconds, value = timed(work)
    return median([seconds, *(timed(work)[0] for _ in range(4 if seconds < 4 else 0))]), value


def arrays() -> str:
    cases: list[tuple[str, Any, str, dict[str, Any]]] = [
        (name, betwixt.read(network(name)), "betweenness", {})
        for name in ("ca-CondMat", "PGPgiantcompo", "email-Enron")]
    cases += [
        ("rome99, weighted", betwixt.read(network("rome99"), weighted=True), "betweenness", {}),
        ("ba, a million nodes; `kpath --walks 100000`", betwixt.read(generated("ba", 10 ** 6, 10)),
         "kpath", {"walks": 100000})]
    rows = []
    for title, graph, measure, options in cases:
        edges, lengths = graph.labels[graph.edge_ends], graph.lengths if graph.weighted else None
        np.savetxt("edges.txt", np.column_stack([edges, *[lengths] * graph.weighted]), "%d")
        flags = [*["--directed"] * graph.directed, *["--weighted"] * graph.weighted,
                 *(f"--{name}={value}" for name, value in options.items())]
        runs = [compute(measure, "edges.txt", *flags) for _ in range(5)]
        theirs = median(run["run@seconds_read"] + run["run@seconds_compute"] for run in runs)
        seconds, scores = whole_call(lambda: getattr(betwixt, measure)(
            betwixt.Graph(edges, lengths, graph.directed), **options).nodes[measure])
        np.testing.assert_allclose(scores, runs[0]["nodes/" + measure], rtol=1e-12)
        rows.append([title, theirs, seconds, f"{seconds / theirs:.2f}"])
    return table(["Network", "Program, s", "Module, s", "Ratio"], rows)


def from_igraph() -> str:
    graph = betwixt.read(network("ca-CondMat"))
    peer = igraph.Graph(graph.node_count, graph.edge_ends.tolist())
    theirs, expected = timed(peer.betweenness)
    seconds, scores = whole_call(lambda: betwixt.betweenness(peer).nodes["betweenness"])
    np.testing.assert_allclose(scores, expected, rtol=1e-9)
    return table(["Network", f"igraph {igraph.__version__}, s", "Module, s", "Speed-up"],
                 [["ca-CondMat", theirs, seconds, ratio(theirs / seconds)]])


def as_networkx(name: str, **options: Any) -> Any:
    graph = betwixt.read(network(name), **options)
    peer = nx.DiGraph() if graph.directed else nx.Graph()
    peer.add_nodes_from(range(graph.node_count))
    peer.add_weighted_edges_from(zip(*graph.edge_ends.T.tolist(), graph.lengths.tolist()))
    return peer


def other_tools(graph: Any, weight: str | None, ours: dict[int, float]) -> list[Any]:
    """rustworkx has no betweenness with weights. NetworKit's scores check ours."""
    rust = rustworkx.networkx_converter(graph)
    kit = networkit.centrality.Betweenness(networkit.nxadapter.nx2nk(graph, weight), True)
    times = ["no weights" if weight else timed(lambda: rustworkx.betweenness_centrality(rust))[0],
             timed(kit.run)[0]]
    np.testing.assert_allclose(list(ours.values()), kit.scores(), rtol=1e-9)
    return times


def through_networkx() -> str:
    social, roads = as_networkx("PGPgiantcompo"), as_networkx("rome99", weighted=True)
    rows = []
    for title, graph, weight in [("PGPgiantcompo", social, None),
                                 ("rome99, weighted", roads, "weight")]:
        theirs = len(graph) / 300 * timed(
            lambda: nx.betweenness_centrality(graph, 300, weight=weight, seed=1))[0]
        seconds, scores = whole_call(
            lambda: nx.betweenness_centrality(graph, weight=weight, backend="betwixt"))
        rows.append([title, theirs, seconds, ratio(theirs / seconds),
                     *other_tools(graph, weight, scores)])
    club = nx.karate_club_graph()
    small: list[tuple[str, Callable[..., Any]]] = [
        ("karate", lambda **backend: nx.betweenness_centrality(club, **backend)),
        ("karate; all of `girvan_newman`",
         lambda **backend: list(nx.community.girvan_newman(club, **backend))),
        ("PGPgiantcompo; from one source",
         lambda **backend: nx.betweenness_centrality_subset(social, [0], social, **backend)),
        ("PGPgiantcompo; closeness of one node",
         lambda **backend: nx.closeness_centrality(social, 0, **backend))]
    for title, call in small:
        theirs, seconds = whole_call(call)[0], whole_call(lambda: call(backend="betwixt"))[0]
        rows.append([title, theirs, seconds, ratio(theirs / seconds), "", ""])
    return table(["Network", f"NetworkX {nx.__version__}, s", "Backend, s", "Speed-up",
                  f"rustworkx {version('rustworkx')}, s", f"NetworKit {networkit.__version__}, s"],
                 rows)


def seconds_to_stop(work: Callable[[], Any], after: float) -> tuple[float, float]:
    """Until the call ends, and until its threads have. Both are 0 if it ends before the signal."""
    threads = len(os.listdir("/proc/self/task"))
    timer = threading.Timer(after, os.kill, [os.getpid(), signal.SIGINT])
    sent = time.perf_counter() + after
    timer.start()
    try:
        work()
        timer.cancel()
        return 0, 0
    except KeyboardInterrupt:
        returned = time.perf_counter() - sent
    while len(os.listdir("/proc/self/task")) > threads:
        time.sleep(0.01)
    return returned, time.perf_counter() - sent


def stop() -> str:
    text = generated("ba", 10 ** 6, 10, ending="txt")
    social = betwixt.read(text)
    space = betwixt.read(generated("rgg", 10 ** 6, 8, "--weighted"), weighted=True)
    words = social.labels.astype(str).astype(object)[social.edge_ends]
    calls: list[Callable[[], Any]] = [
        lambda: betwixt.read(text), lambda: betwixt.Graph(words),
        lambda: betwixt.betweenness(social), lambda: betwixt.betweenness(space),
        lambda: betwixt.estimate(social), lambda: betwixt.attack(space),
        lambda: betwixt.edge_kpath(social, method="werw")]
    returned, idle = np.max([seconds_to_stop(call, after) for call in calls
                             for after in (0.1, 0.5, 1, 2, 4)], axis=0)
    return ("Ctrl-C was sent at five times into each of seven calls on a million nodes: reading, "
            f"converting, preparing and computing.\nThe slowest call ended after {returned:.2f} s, "
            f"and the last work in the background after {idle:.1f} s.\n")


if __name__ == "__main__":
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    networkit.setNumberOfThreads(1)
    os.environ["RAYON_NUM_THREADS"] = "1"
    main({"python-arrays": arrays, "python-igraph": from_igraph,
          "python-networkx": through_networkx, "python-stop": stop})
