"""The accuracy and the speed of `estimate`, for benchmark.py and validate.py.

BETWIXT_EXACT may name a folder that keeps the exact scores from one run to the next.
"""
from __future__ import annotations

import json
import os
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from harness import (compute, generated, load, network, ours, predicted, ratio, run, table, top_of,
                     write_table)

SEEDS = range(1, 6)
READING = {"undirected": ["--undirected"], "directed": ["--directed"],
           "weighted": ["--invert-weights"], "roads": ["--weighted", "--undirected"]}


def graph_of(name: str, kind: str) -> list[object]:
    """The words that name a real network, or a model as MODEL-NODES-DEGREE."""
    if kind == "generated":
        model, nodes, degree = name.split("-")
        return [generated(model, int(nodes), int(degree))]
    path = f"{name}-{kind}.h5"
    if not Path(path).exists():
        run("import", network(name), *READING[kind], "-o", path)
    return [path, *["--weighted"] * (kind in ("weighted", "roads"))]


def exact_scores(graph: list[object]) -> Any:
    path = Path(os.environ.get("BETWIXT_EXACT", ".")) / f"exact-{graph[0]}"
    run("betweenness", *graph, "-o", path, "--threads", os.cpu_count())
    return load(path)["nodes/betweenness"]


def found(result: dict[str, Any], truth: Any) -> float:
    """The share of the true top 1 %. A tie for its last place counts."""
    last = truth[top_of(truth)[-1]] * (1 - 1e-10)
    return float(np.mean(truth[top_of(result["nodes/betweenness"])] >= last))


def percent(share: float) -> str:
    return f"{100 * share:.1f} %"


def fixed_pivots() -> str:
    rows = []
    for name in ("p2p-Gnutella31", "soc-Epinions1-undirected", "cond-mat-2005"):
        graph = graph_of(name, "undirected")
        truth = exact_scores(graph)
        runs = [[compute(command, *graph, "--pivots", 1024, "--seed", seed)
                 for command in ("estimate", "sample")] for seed in SEEDS]
        shares = [[found(result, truth) for result in pair] for pair in runs]
        times = [median(pair[i]["run@seconds_compute"] for pair in runs) for i in (0, 1)]
        rows.append([name, percent(np.mean(shares, axis=0)[0]), percent(min(shares)[0]), times[0],
                     percent(np.mean(shares, axis=0)[1]), times[1], ratio(times[0] / times[1])])
    return table(["Network", "`estimate` finds", "With its worst seed", "In, s", "`sample` finds",
                  "In, s", "Time over `sample`'s"], rows)


def no_options() -> str:
    rows = []
    for name, kind, shards in [
            ("com-dblp", "undirected", 24), ("cit-HepPh", "directed", 0),
            ("web-NotreDame", "directed", 6), ("astro-ph-weighted", "weighted", 0),
            ("p2p-Gnutella31", "directed", 0), ("USA-road-d", "roads", 0),
            ("rgg-50000-9", "generated", 0), ("grid-14400-4", "generated", 0)]:
        graph = graph_of(name, kind)
        words = ["betweenness", *graph]
        exact = predicted(words, shards)[0] if shards else ours(*words)[0]
        seconds, result = ours("estimate", *graph)
        rows.append([f"{name}, {kind}",
                     "exact" if result["findings@exact"] else int(result["findings@pivots"]),
                     percent(result["findings@expected_overlap"]),
                     percent(found(result, exact_scores(graph))), seconds, exact,
                     ratio(exact / seconds)])
    return table(["Network", "Pivots", "Expects", "Finds", "In, s", "Exact, s", "Speed-up"], rows)


def beside_kadabra() -> str:
    methods = [f"estimate --accuracy {accuracy}" for accuracy in (0.9, 0.95, 0.97)]
    methods += [f"sample --method kadabra --epsilon {epsilon}" for epsilon in (0.004, 0.002, 0.001)]
    rows = [[f"`{method}`"] for method in methods]
    names = ["com-dblp", "p2p-Gnutella31"]
    for name in names:
        graph = graph_of(name, "undirected")
        truth = exact_scores(graph)
        for row, method in zip(rows, methods):
            result = compute(*method.split(), *graph)
            row.append(f"{percent(found(result, truth))} in {result['run@seconds_compute']:.3g} s")
    return table(["Command", *names], rows)


def on_a_million() -> str:
    graph = generated("ba", 1_000_000, 10)
    exact = predicted(["betweenness", graph], 1600)[0]
    seconds, result = ours("estimate", graph)
    return (f"On `generate ba --nodes 1000000` it takes {result['findings@pivots']:,} pivots, "
            f"{seconds:.0f} s and {result['run@peak_bytes'] >> 20:,} MiB, and expects\nto hold "
            f"{percent(result['findings@expected_overlap'])}. The exact run is predicted at "
            f"{exact / 3600:.1f} hours, {ratio(exact / seconds)} as long.\n")


def calibrated(truth: Any, *words: object) -> list[str]:
    """What estimates expect to find, what they find, and how often their errors cover the truth."""
    runs = [compute("estimate", *words, "--seed", seed, "--threads", os.cpu_count())
            for seed in SEEDS]
    if any(result["findings@exact"] for result in runs):
        return ["exact"] * 3
    covered = [np.abs(result["nodes/betweenness"] - truth) <=
               2 * result["nodes/betweenness_stderr"] + 1e-9 * truth for result in runs]
    means = np.mean([[result["findings@expected_overlap"], found(result, truth),
                      within[top_of(truth)].mean()]
                     for result, within in zip(runs, covered)], axis=0)
    return [f"{100 * mean:.1f}" for mean in means]


def calibration() -> str:
    rows = []
    for kind, names in [
            ("undirected", "cond-mat-2005 p2p-Gnutella31 soc-Epinions1-undirected email-Enron "
                           "ca-AstroPh"),
            ("directed", "cit-HepPh cit-HepTh soc-Slashdot0902"),
            ("weighted", "astro-ph-weighted cond-mat-2005-weighted"),
            ("roads", "rome99"), ("undirected", "luxembourg-osm")]:
        for name in names.split():
            graph = graph_of(name, kind)
            truth = exact_scores(graph)
            rows.append([f"{name}, {kind}", *calibrated(truth, *graph, "--pivots", 1024),
                         *calibrated(truth, *graph)])
    return table(["Network", "1,024 pivots: expects", "Finds", "Covers", "No options: expects",
                  "Finds", "Covers"], rows)


def calibration_by_weight() -> str:
    random = np.random.default_rng(1)
    rows = []
    for name, kind in [("cond-mat-2005", "undirected"), ("cit-HepPh", "directed")]:
        graph = graph_of(name, kind)
        labels = load(str(graph[0]))["nodes/label"]
        count = len(labels)
        write_table("weights.csv", {
            "node": labels, "lognormal": random.lognormal(0, 2, count),
            "wide": 10 ** random.uniform(-6, 6, count), "tenth": 1 * (random.random(count) < 0.1),
            "giant": np.where(np.arange(count) == count // 3, 1000 * count, 1)})
        for title, flags in [
                ("log-normal, σ = 2", ["--node-weights", "weights.csv:lognormal"]),
                ("from 1e-6 to 1e6", ["--node-weights", "weights.csv:wide"]),
                ("one giant", ["--node-weights", "weights.csv:giant"]),
                ("log-normal sources, a tenth as targets",
                 ["--source-weights", "weights.csv:lognormal",
                  "--target-weights", "weights.csv:tenth"])]:
            truth = compute("betweenness", *graph, *flags, "--threads", os.cpu_count())
            rows.append([f"{name}, {kind}", title,
                         *calibrated(truth["nodes/betweenness"], *graph, *flags)])
    return table(["Network", "Weights", "Expects", "Finds", "Covers"], rows)


def scaling_verdicts() -> str:
    rows = []
    for name, kind in [("rgg-4000-9", "generated"), ("power", "undirected"),
                       ("PGPgiantcompo", "undirected"), ("Geom", "undirected"),
                       ("netscience", "undirected")]:
        graph = graph_of(name, kind)
        truth = exact_scores(graph)
        verdicts: list[tuple[dict[str, Any], float]] = []
        while not verdicts or not verdicts[-1][0]["complete"]:
            shells = compute("shells", *graph, "-L", len(verdicts) + 1, "--threads", os.cpu_count())
            said = json.loads(run("scaling", "out.h5", "--json").stdout)
            verdicts.append((said, found(shells, truth)))
        cells: list[object] = [name]
        for flag in ("slowed", "frozen"):
            chosen = [(said["L"], share) for said, share in verdicts if said[flag]]
            cells += [chosen[0][0], f"{100 * min(share for _, share in chosen):.0f} %"]
        rows.append(cells)
    return table(["Network", "The ranking has slowed at L", "Such an L finds, at least",
                  "It is called large enough at L", "Such an L finds, at least"], rows)
