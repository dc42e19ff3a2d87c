"""The figures of weights on pairs: weights of nodes, radii and trips."""
from __future__ import annotations

from statistics import median
from typing import Any, Sequence

import numpy as np
from harness import as_igraph, compute, load, network, peer, ratio, table, timed, write_table

NEW_YORK = "USA-road-d.NY"
RADII = [5000, 10000, 20000, 30000]


def labels_of(name: str, *flags: str) -> Any:
    """Imports the network as graph.h5."""
    return compute("import", network(name), *flags, output="graph.h5")["nodes/label"]


def seconds(*words: object) -> float:
    """With the time to read the tables."""
    result = compute(*words)
    return float(result["run@seconds_compute"] + result["run@seconds_read"])


def node_weights() -> str:
    random = np.random.default_rng(1)
    cases: dict[str, Sequence[str]] = {
        "none": [],
        "narrow": ["--node-weights", "weights.csv:narrow"],
        "wide": ["--node-weights", "weights.csv:wide"],
        "two": ["--source-weights", "weights.csv:narrow", "--target-weights", "weights.csv:wide"]}
    rows = []
    networks: list[tuple[str, list[str], list[str]]] = [
        ("email-Enron", [], []), (NEW_YORK, ["--weighted"], []), ("email-Enron", [], ["--edges"]),
        ("p2p-Gnutella31", ["--directed"], [])]
    for name, flags, more in networks:
        labels = labels_of(name, *flags)
        write_table("weights.csv", {"node": labels, "narrow": random.integers(1, 1001, len(labels)),
                                    "wide": 10 ** random.uniform(-6, 6, len(labels))})
        # The machine's slow spells are larger than these differences, and only ever add time.
        turns = [[seconds("betweenness", "graph.h5", *flags, *more, *words)
                  for words in cases.values()] for _ in range(9)]
        plain, *others = (min(times) for times in zip(*turns))
        rows.append([" ".join([name, *(f"`{flag}`" for flag in [*flags, *more])]), plain,
                     *(ratio(other / plain) for other in others)])
    return table(["Network", "No weights, s", "From 1 to 1,000", "From 1e-6 to 1e6",
                  "Others for sources than for targets"], rows)


def radii(graph: Any) -> list[Any]:
    """The bands must add up to igraph's scores."""
    ours, theirs = [], 0.0
    for radius in RADII:
        ours.append(seconds("shells", "graph.h5", "--weighted", "--edges", "--radii",
                            ",".join(map(str, RADII))))
        taken, expected = timed(lambda: graph.edge_betweenness(weights=graph["lengths"],
                                                               cutoff=radius))
        theirs += taken
        np.testing.assert_allclose(load("out.h5")[f"edges/betweenness_within_{radius}"], expected,
                                   rtol=1e-9)
    return [f"`shells --edges --radii {','.join(map(str, RADII))}`",
            "edge betweenness at each cutoff", theirs, median(ours)]


def on_new_york() -> str:
    graph = as_igraph(network(NEW_YORK), "--weighted", scratch="graph.h5")
    labels = load("graph.h5")["nodes/label"]
    random = np.random.default_rng(1)
    trips = 1_000_000
    write_table("trips.csv", {
        "origin": random.choice(random.choice(labels, 1000, replace=False), trips),
        "destination": random.choice(labels, trips), "trips": random.integers(1, 50, trips)})
    rows = [radii(graph)]
    source = peer("peer_igraph", "graph.h5", 200, "weighted") / 200
    words = ["betweenness", "graph.h5", "--weighted"]
    rows.append(["`betweenness --trips`, a million from 1,000 origins", "1,000 sources",
                 1000 * source, seconds(*words, "--trips", "trips.csv")])
    return table(["betwixt", "igraph", "igraph, s", "betwixt, s", "Speed-up"],
                 [[*row, ratio(row[2] / row[3])] for row in rows])
