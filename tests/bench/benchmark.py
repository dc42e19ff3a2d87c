#!/usr/bin/python3
"""Measures the figures of docs/performance.md. Run it on an otherwise idle machine.

    BETWIXT_DATA=FOLDER tests/bench/benchmark.py [--write] [SECTION]...
"""
from __future__ import annotations

import json
import os
import signal
import subprocess
import time
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any, Sequence

import estimates
import igraph
import numpy as np
import pairs
import removals
from harness import (as_igraph, command, compute, generated, load, main, network, ours, peer,
                     peer_figures, predicted, ratio, run, table, timed, title_of)
from methods import large_small_worlds, methods
from preparation import preparation
from reading import reading
from survey import (Graph, dry_run, igraph_seconds, imported, million_rgg, our_seconds, ranges,
                    survey, targets)

FIVE = ["email-Enron", "ca-CondMat", "astro-ph", "as-22july06", "PGPgiantcompo"]
MIB = 1 << 20


def exact(names: Sequence[str], flags: Sequence[str] = (), edges: bool = False,
          sources: int = 0) -> str:
    """Each network beside igraph, which is timed from so many `sources`, or else runs to the end.
    Our scores must then equal its own."""
    rows: list[list[Any]] = []
    for name in names:
        graph = Graph.at(imported(name, *flags))
        words = graph.words("betweenness", *["--edges"] * edges)
        if sources:
            theirs = igraph_seconds(graph, *["edges"] * edges, timed=sources)
        else:
            whole = as_igraph(network(name), *flags)
            call = whole.edge_betweenness if edges else whole.betweenness
            theirs, expected = timed(lambda: call(weights=whole["lengths"]))
            found = compute(*words)[("edges" if edges else "nodes") + "/betweenness"]
            np.testing.assert_allclose(found, expected, rtol=1e-9)
        seconds, scaled = (ours(*words)[0], False) if theirs < 1000 else our_seconds(words)
        rows.append([name, theirs, seconds, "≈ " * scaled + ratio(theirs / seconds)])
    if len(names) > 2:
        rows.append(["geometric mean", "", "", ratio(geometric_mean(r[1] / r[2] for r in rows))])
    return table(["Network", "igraph, s", "betwixt, s", "Speed-up"], rows)


def bandwidth() -> str:
    rows = []
    for name, graph in (("email-Enron", network("email-Enron")), ("com-dblp", network("com-dblp")),
                        ("`generate ba`, 1,000,000 nodes", generated("ba", 1_000_000, 10))):
        size = json.loads(run("info", graph, "--json").stdout)["nodes"] * 256 // MIB
        rows.append([name, *peer_figures("sweep_bandwidth", graph), peer("memory_bandwidth", size),
                     peer("memory_bandwidth", size, "stream")])
    return table(["Network", "Bytes for a source and an edge", "Sweep, GB/s", "Random rows, GB/s",
                  "In order, GB/s"], rows)


def limited() -> str:
    """Speed-ups over igraph's betweenness with cutoff 3, and over its closeness."""
    works: list[list[Any]] = [["betweenness", "--cutoff", 3], ["kcentrality", "-k", 3],
                              ["shells", "-L", 3], ["closeness"]]
    rows: dict[str, list[float]] = {}
    for name in ("astro-ph", "ca-CondMat", "email-Enron"):
        graph = as_igraph(network(name))
        theirs = [timed(lambda: graph.betweenness(cutoff=3))[0]] * 3 + [timed(graph.closeness)[0]]
        rows[name] = [t / ours(*words, network(name))[0] for t, words in zip(theirs, works)]
    rows["geometric mean"] = [geometric_mean(column) for column in zip(*rows.values())]
    graph = as_igraph(network("com-dblp"))
    dblp = (timed(lambda: graph.betweenness(cutoff=2))[0] /
            ours("betweenness", "imported.h5", "--cutoff", 2)[0])
    small, large = (ours("shells", generated("ws", nodes, 6), "-L", 4, "--edges")
                    for nodes in (100_000, 1_000_000))
    return (table(["Network", *("`" + " ".join(map(str, words)) + "`" for words in works)],
                  [[name, *map(ratio, values)] for name, values in rows.items()]) +
            f"\n`betweenness --cutoff 2` on com-dblp is {ratio(dblp)} as fast as igraph's. From "
            "100,000 to 1,000,000 nodes\n(`generate ws --degree 6`), `shells -L 4 --edges` takes "
            f"{large[0] / small[0]:.1f}× the time and "
            f"{large[1]['run@peak_bytes'] / small[1]['run@peak_bytes']:.1f}× the memory.\n")


def graph_tool_seconds(graph: Any, sources: int) -> float:
    from graph_tool import Graph, centrality, openmp_set_num_threads
    openmp_set_num_threads(1)
    copy = Graph(directed=False)
    copy.add_edge_list(graph.get_edgelist())
    pivots = np.random.default_rng(1).choice(graph.vcount(), sources, replace=False)
    return timed(lambda: centrality.betweenness(copy, pivots=pivots, norm=False))[0]


def sampling() -> str:
    """Both peers are timed on 150 random sources."""
    graph = as_igraph(network("com-dblp"))
    peers = [peer("peer_igraph", "imported.h5", 150) / 150, graph_tool_seconds(graph, 150) / 150]
    uniform = ours("sample", "imported.h5")[0]
    kadabra = ours("sample", "imported.h5", "--method", "kadabra", "--epsilon", 0.002)[0]
    return table(["On com-dblp", "betwixt, s", "Sources that igraph does in that time",
                  "That graph-tool does"],
                 [["`sample`, 1,024 pivots", uniform,
                   *(f"{uniform / each:.0f}, so {ratio(1024 * each / uniform)} as fast"
                     for each in peers)],
                  ["`sample --method kadabra --epsilon 0.002`", kadabra,
                   *(f"{kadabra / each:.0f}" for each in peers)]])


def walks() -> str:
    run("import", network("email-Enron"), "-o", "enron.h5", "--force")
    rows = []
    methods = {"kpath": ["kpath"], "erw": ["edge-kpath"],
               "werw": ["edge-kpath", "--method", "werw"]}
    for title, graph in (("`generate ba`, 1,000,000 nodes", generated("ba", 1_000_000, 10)),
                         ("email-Enron", "enron.h5")):
        row = [title]
        for method, words in methods.items():
            seconds, result = ours(*words, graph)
            count = result["parameters@walks"]
            sample = min(count, 1_000_000 if method == "kpath" else 300_000)
            row.append(ratio(peer("peer_walks", graph, method, sample) * count / sample / seconds))
        rows.append(row)
    edges = np.array(as_igraph(generated("ba", 1_000_000, 10)).get_edgelist())
    weights = np.random.default_rng(1).integers(1, 100, len(edges))
    np.savetxt("weighted.txt", np.column_stack([edges, weights]), "%d")
    plain, weighted = (ours("kpath", "weighted.txt", "--walks", 5_000_000, *["--weighted"] * on)[0]
                       for on in (0, 1))
    return (table(["Network", "`kpath`", "ERW", "WERW"], rows) +
            f"\nWith weights, `kpath` on the million nodes runs at {plain / weighted:.2f} of its "
            "unweighted rate.\n")


def checkpoints() -> str:
    """Exact betweenness on com-dblp, stopped after its first checkpoint."""
    words = command("betweenness", network("com-dblp"), "--checkpoint-every", "60s", "-o", "c.h5")
    with subprocess.Popen(words, stderr=subprocess.DEVNULL) as process:
        while not Path("c.h5.ckpt").exists():
            time.sleep(0.1)
        time.sleep(1)
        process.send_signal(signal.SIGUSR1)
        delay = timed(process.wait)[0]
    cost = load("c.h5.ckpt")["run@seconds_checkpoint"]
    return (f"On com-dblp a checkpoint takes {cost:.2f} s, or {cost / 0.6:.2f} % of a run that "
            f"saves every 60 s.\nThe process ends {delay:.2f} s after SIGUSR1.\n")


def partitioned() -> str:
    layout = ["--layout", "partitioned"]
    rows: list[list[Any]] = []
    for model in ("ws", "ba"):
        for words in (["kpath", "--walks", "2000000"], ["sample", "--pivots", "64"]):
            one, four = (compute(*words, generated(model, 4_000_000, 10), *layout,
                                 ranks=count)["run@peak_bytes"] / MIB for count in (1, 4))
            rows.append([f"`{' '.join(words)}` on `generate {model}`", one, four, four / one])
    times: list[list[Any]] = []
    works: dict[str, list[Any]] = {
        "`sample` on com-dblp": ["sample", network("com-dblp")],
        "`kpath` on 1,000,000 nodes": ["kpath", generated("ba", 1_000_000, 10)]}
    for title, work in works.items():
        whole, parts = (compute(*work, "--layout", name, ranks=2)["run@seconds_compute"]
                        for name in ("replicated", "partitioned"))
        times.append([title, whole, parts, parts / whole])
    return (table(["4,000,000 nodes, degree 10", "1 rank, MiB", "Largest of 4 ranks, MiB",
                   "Ratio"], rows) + "\n" +
            table(["On 2 ranks", "Replicated, s", "Partitioned, s", "Ratio"], times))


def stand_in() -> str:
    graph = generated("er", 5_568_785, 4.8166, "--directed")
    seconds = timed(lambda: run("shells", graph, "-L", 5, "--edges", "-o", "l5.h5", ranks=2))[0]
    about = json.loads(run("info", "l5.h5", "--json").stdout)
    return (f"On 2 ranks, replicated, it takes {seconds / 60:.1f} minutes from start to end, and "
            f"the larger rank peaks at {about['run']['peak_bytes'] / 1e9:.1f} GB.\n")


def ranks() -> str:
    large = generated("ba", 1_000_000, 10)
    works: list[list[Any]] = [["betweenness", network("email-Enron")], ["kpath", large],
                              ["edge-kpath", large], ["edge-kpath", large, "--method", "werw"]]
    rows = []
    for words in works:
        one, two = (ours(*words, ranks=count)[0] for count in (1, 2))
        rows.append([title_of(words), one, two, ratio(one / two)])
    return table(["Work", "1 rank, s", "2 ranks, s", "Speed-up"], rows)


def threads() -> str:
    large = generated("ba", 1_000_000, 10)
    enron = network("email-Enron")
    works: list[list[Any]] = [["betweenness", enron], ["kpath", large], ["closeness", enron],
                              ["sample", enron, "--method", "adaptive"],
                              ["sample", enron, "--method", "kadabra", "--epsilon", "0.002"],
                              ["edge-kpath", large], ["edge-kpath", large, "--method", "werw"]]
    rows = []
    for words in works:
        # The two take turns, so that a slow spell of the machine falls on both. A short run can
        # lie wholly inside such a spell, and is repeated more often.
        runs = [[compute(*words, "--threads", count)["run@seconds_compute"] for count in (1, 2)]
                for _ in range(3 if large in words else 9)]
        one, two = (float(median(times)) for times in zip(*runs))
        rows.append([title_of(words), one, two, ratio(one / two)])
    return table(["Work", "1 thread, s", "2 threads, s", "Speed-up"], rows)


def small() -> str:
    library, theirs = peer_figures("small_calls")
    return (f"Through the library, with its defaults, betweenness of the karate club takes "
            f"{library:.0f} µs.\nigraph's C call takes {theirs:.0f} µs, so ours takes "
            f"{ratio(library / theirs)} as long.\n")


def million() -> str:
    """An exact run on 1,000,000 nodes and 5,000,000 edges, timed on a sample of its units."""
    graph = generated("ba", 1_000_000, 10, ending="txt")
    theirs = timed(lambda: igraph.Graph.Read_Edgelist(graph, directed=False))[0]
    rows: list[list[Any]] = []
    limits: list[list[str]] = [[], ["--memory", "400M"]]
    for limit in limits:
        seconds, part = predicted(["betweenness", graph, *limit], 2000)
        hours = seconds / 3600
        rows.append([" ".join(limit) or "default", part["run@peak_bytes"] / MIB, hours])
    reading = part["run@seconds_read"]
    return (table(["Memory", "Peak, MiB", "Predicted core-hours"], rows) +
            f"\nThe edge list loads in {reading:.2f} s; igraph's reader takes {theirs:.2f} s, "
            f"{ratio(theirs / reading)} as long.\n")


def hundred_million() -> str:
    """A graph of Orkut's size, on four threads in the memory of one that keeps its links."""
    graph = generated("social", 3_000_000, 76)
    words = ["betweenness", graph, "--threads", 4, "--memory", "6G"]
    preparing = compute(*words, "--shard", "999999/1000000")
    part = compute(*words, "--shard", "0/11719")
    seconds = part["run@seconds_compute"] - preparing["run@seconds_compute"]
    cores = min(part["run@threads"], len(os.sched_getaffinity(0)))
    return table(["Threads", "Preparing, s", "Its peak, MiB", "Peak, MiB", "Predicted core-hours"],
                 [[int(part["run@threads"]), preparing["run@seconds_compute"],
                   preparing["run@peak_bytes"] / MIB, part["run@peak_bytes"] / MIB,
                   seconds * cores * part["progress@units"] / part["progress@total"] / 3600]])


SECTIONS = {
    "survey": survey,
    "ranges": ranges,
    "methods": methods,
    "large-small-worlds": large_small_worlds,
    "targets": targets,
    "million-rgg": million_rgg,
    "dry-run": dry_run,
    "nodes": lambda: exact(FIVE, sources=1000),
    "edges": lambda: exact(FIVE, edges=True, sources=1000),
    "directed": lambda: exact(["cit-HepPh", "p2p-Gnutella31", "wiki-Vote"], ["--directed"]),
    "weighted": lambda: exact(["astro-ph-weighted", "cond-mat-2005-weighted", "Geom"],
                              ["--invert-weights"], sources=300),
    "large": lambda: exact(["com-dblp"], sources=64),
    "bandwidth": bandwidth,
    "limited": limited,
    "node-weights": pairs.node_weights,
    "pairs": pairs.on_new_york,
    "communities": removals.communities,
    "attack": removals.attack,
    "estimate": estimates.no_options,
    "estimate-pivots": estimates.fixed_pivots,
    "estimate-kadabra": estimates.beside_kadabra,
    "estimate-million": estimates.on_a_million,
    "sampling": sampling,
    "walks": walks,
    "checkpoints": checkpoints,
    "partitioned": partitioned,
    "stand-in": stand_in,
    "ranks": ranks,
    "threads": threads,
    "preparation": preparation,
    "small": small,
    "million": million,
    "hundred-million": hundred_million,
    "reading": reading,
}

if __name__ == "__main__":
    main(SECTIONS)
