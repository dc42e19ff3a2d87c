"""on_hosts.py slow|traffic [ROW]...: the figures of docs/cluster-costs.md that need test hosts."""
from __future__ import annotations

import contextlib
import os
import sys
import tempfile
from typing import Any, Callable

import numpy as np
from harness import as_igraph, generated, load, table
from hosts import Hosts

TEAMS = ["--layout", "partitioned", "--team", 2]


def seconds_on(ranks: list[int], slow: int | None, words: list[Any]) -> float:
    """Reading and starting are left out, since they are the same on any number of hosts."""
    with contextlib.closing(Hosts(ranks)) as hosts:
        with contextlib.nullcontext() if slow is None else hosts.slowed(slow):
            hosts.run(*words, "-o", "run.h5", "--force")
    return float(load("run.h5")["run@seconds_compute"])


def slow(wanted: list[str]) -> str:
    """Each host has one rank, or one team, so that the healthy ones have a core each."""
    runs: dict[str, tuple[int, Callable[[], list[Any]]]] = {
        "betweenness": (1, lambda: ["betweenness", generated("ba", 150000, 10)]),
        "kpath": (1, lambda: ["kpath", generated("ba", 100000, 10), "--walks", 7 * 10 ** 8]),
        "sample, in few long units": (1, lambda: [
            "sample", generated("ba", 500000, 10, "--weighted"), "--weighted", "--pivots", 768]),
        "estimate": (1, lambda: ["estimate", generated("ba", 1500000, 10)]),
        "attack": (1, lambda: ["attack", generated("ba", 30000, 10), "--removals", 24]),
        "betweenness, in teams": (2, lambda: ["betweenness", generated("ba", 60000, 10), *TEAMS]),
    }
    rows = []
    for title, (ranks, make_words) in runs.items():
        if wanted and title not in wanted:
            continue
        words = make_words()
        slow_last = seconds_on([ranks] * 3, 2, words)
        healthy = seconds_on([ranks] * 2, None, words)
        slow_root = seconds_on([ranks] * 3, 0, words)
        rows.append([title, healthy, slow_last / healthy, slow_root / healthy])
        print(*rows[-1], file=sys.stderr)
    return table(["Work", "Seconds on two healthy hosts", "Times that, with a slow third host",
                  "With the root's host slow"], rows)


def cut_of(graph: str, parts: int) -> tuple[int, float]:
    """The ghosts of all ranks, and the share of the arcs that join two ranks."""
    stored = load(graph)
    offsets, heads = stored["adjacency/offsets"].astype(np.int64), stored["adjacency/heads"]
    loads = np.arange(len(offsets)) + offsets
    owner = np.minimum(loads[:-1] * parts // loads[-1], parts - 1)
    tail_owner = np.repeat(owner, np.diff(offsets))
    crosses = tail_owner != owner[heads]
    return len(np.unique(heads[crosses] * np.int64(parts) + tail_owner[crosses])), crosses.mean()


def traffic(_: list[str]) -> str:
    """Three hosts of one rank each, so that every message crosses the bridge."""
    nodes, sources, walks, kappa = 30000, 1024, 10 ** 6, 8
    apart = ["--layout", "partitioned"]
    runs: list[tuple[str, list[Any], float]] = []
    for model in ("ba", "ws", "rgg"):
        graph = generated(model, nodes, 10, "--weighted")
        ghosts, cut = cut_of(graph, 3)
        levels = min(as_igraph(graph).eccentricity(0) + 1, 64)
        sample = ["sample", graph, "--pivots", sources]
        runs += [
            (f"`sample` on `{model}`", [*sample, *apart], (16 + 0.75 * levels) * ghosts * sources),
            (f"`sample --weighted` on `{model}`", [*sample, "--weighted", *apart],
             (32 + 0.75 * 64) * ghosts * sources),
            (f"`kpath` on `{model}`", ["kpath", graph, "--walks", walks, "--kappa", kappa, *apart],
             (32 + 2 * kappa) * walks * (cut * kappa + 2 / 3))]
    # The two other hosts get the graph, and send their counts.
    edges = load(graph)["graph@edges"]
    runs.append(("`kpath` on `rgg`, replicated", ["kpath", graph, "--walks", walks],
                 2 * (8 * nodes + 8 * edges + 8 * nodes)))
    rows = []
    with contextlib.closing(Hosts([1, 1, 1])) as hosts:
        for title, words, modelled in runs:
            before = sum(map(hosts.bytes_sent, range(3)))
            hosts.run(*words, "-o", "run.h5", "--force")
            counted = sum(map(hosts.bytes_sent, range(3))) - before
            rows.append([title, counted / 1e6, modelled / 1e6, counted / modelled])
    return table(["Work", "MB counted", "MB by the model", "Ratio"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        print({"slow": slow, "traffic": traffic}[sys.argv[1]](sys.argv[2:]))
