#!/usr/bin/python3
"""Measures the figures of docs/performance.md. Run it on an otherwise idle machine.

    BETWIXT_DATA=FOLDER tests/bench/benchmark.py [--write] [SECTION]...
"""
from __future__ import annotations

from pathlib import Path
from statistics import geometric_mean
from typing import Any, Sequence

import igraph
import numpy as np
from harness import (as_igraph, compute, generated, main, network, ours, peer, ratio, run, table,
                     timed)

FIVE = ["email-Enron", "ca-CondMat", "astro-ph", "as-22july06", "PGPgiantcompo"]
MIB = 1 << 20


def exact(names: Sequence[str], flags: Sequence[str] = (), edges: bool = False,
          subsets: dict[str, int] | None = None) -> str:
    """Each network beside igraph, whose scores ours must equal where it runs to the end."""
    rows: list[list[Any]] = []
    speedups: list[list[float]] = []
    for name in names:
        graph = as_igraph(network(name), *flags)
        sources = (subsets or {}).get(name)
        if sources:
            weighted = ["weighted"] if graph["lengths"] else []
            theirs = peer("peer_igraph", "imported.h5", sources, *weighted)
            theirs, expected = theirs * graph.vcount() / sources, None
        else:
            call = graph.edge_betweenness if edges else graph.betweenness
            theirs, expected = timed(lambda: call(weights=graph["lengths"]))
        rows.append([name + (f" (igraph from {sources:,} sources)" if sources else ""), theirs])
        speedups.append([])
        for simd in ("auto", "avx2"):
            seconds, result = ours("betweenness", network(name), *flags, "--simd", simd,
                                   *(["--edges"] if edges else []))
            if expected is not None:
                found = result[("edges" if edges else "nodes") + "/betweenness"]
                np.testing.assert_allclose(found, expected, rtol=1e-9)
            rows[-1] += [seconds] if simd == "auto" else []
            rows[-1].append(ratio(theirs / seconds))
            speedups[-1].append(theirs / seconds)
    if len({name for name in names}) > 2:
        rows.append(["geometric mean", "", "", *(ratio(geometric_mean(s)) for s in zip(*speedups))])
    return table(["Network", "igraph, s", "betwixt, s", "Speed-up", "With AVX2"], rows)


def ranks() -> str:
    works: list[list[Any]] = [["betweenness", network("email-Enron")]]
    rows = []
    for words in works:
        one, two = (ours(*words, ranks=count)[0] for count in (1, 2))
        shown = " ".join([words[0], Path(words[1]).name.split(".")[0], *words[2:]])
        rows.append([f"`{shown}`", one, two, ratio(one / two)])
    return table(["Work", "1 rank, s", "2 ranks, s", "Speed-up"], rows)


def million() -> str:
    """An exact run on 1,000,000 nodes and 5,000,000 edges, timed on a sample of its units."""
    graph = generated("ba", 1_000_000, 10, ending="txt")
    theirs = timed(lambda: igraph.Graph.Read_Edgelist(graph, directed=False))[0]
    rows: list[list[Any]] = []
    for limit in ([], ["--memory", "400M"]):
        part = compute("betweenness", graph, "--shard", "0/500", *limit)
        hours = part["run@seconds_compute"] * 500 / 3600
        rows.append([" ".join(limit) or "default", part["run@peak_bytes"] / MIB, hours])
    reading = part["run@seconds_read"]
    return (table(["Memory", "Peak, MiB", "Predicted core-hours"], rows) +
            f"\nThe edge list loads in {reading:.2f} s; igraph's reader takes {theirs:.2f} s, "
            f"{ratio(theirs / reading)} as long.\n")


SECTIONS = {
    "nodes": lambda: exact(FIVE),
    "edges": lambda: exact(FIVE, edges=True),
    "directed": lambda: exact(["cit-HepPh", "p2p-Gnutella31", "wiki-Vote"], ["--directed"]),
    "weighted": lambda: exact(["astro-ph-weighted", "cond-mat-2005-weighted", "Geom"],
                              ["--invert-weights"],
                              subsets={"astro-ph-weighted": 3000, "cond-mat-2005-weighted": 2000}),
    "large": lambda: exact(["luxembourg-osm", "com-dblp"],
                           subsets={"luxembourg-osm": 2000, "com-dblp": 300}),
    "ranks": ranks,
    "million": million,
}

if __name__ == "__main__":
    run("--version")
    main(SECTIONS, "docs/performance.md", list(SECTIONS))
