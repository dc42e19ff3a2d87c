#!/usr/bin/python3
"""Reproduces the papers, for docs/validation.md and the table of docs/choosing.md.

    BETWIXT_DATA=FOLDER tests/bench/validate.py [--write] [SECTION]...
"""
from __future__ import annotations

import json
from pathlib import Path
from typing import Any, Iterable

import estimates
import numpy as np
import papers
from harness import as_igraph, compute, generated, load, main, network, run, table


def as_json(*words: object) -> Any:
    return json.loads(run(*words, "--json").stdout)


def against(reference: str, *words: object, measure: str = "") -> dict[str, Any]:
    """The metrics of `compare` for a run, and its seconds."""
    seconds = compute(*words)["run@seconds_compute"] if words else 0
    flags = ["--measure", measure] if measure else []
    return {**as_json("compare", reference, "out.h5", *flags)["comparisons"][0], "seconds": seconds}


def exact_of(name: str) -> tuple[str, str]:
    """A network without direction or lone nodes, and its exact betweenness."""
    graph, exact = name + ".h5", name + ".exact.h5"
    run("import", network(name), "--undirected", "--drop-isolated", "-o", graph, "--force")
    run("betweenness", graph, "-o", exact)
    return graph, exact


def beside(ours: Iterable[float], theirs: Iterable[float], digits: Iterable[int]) -> list[str]:
    return [f"{a:.{d}f} ({b:.{d}f})" for a, b, d in zip(ours, theirs, digits)]


def kourtellis() -> str:
    rows = []
    for name, published in papers.KOURTELLIS.items():
        graph, exact = exact_of(name)
        walks = [against(exact, "kpath", graph, "--seed", seed) for seed in range(1, 6)]
        speedup = float(np.mean([found["speedup"] for found in walks]))
        nodes = walks[0]["matched"]
        pivots = min(nodes - 1, max(1, round(nodes / (2 * speedup))))
        methods = [walks] + [
            [against(exact, "sample", graph, "--method", method, "--pivots", pivots)]
            for method in ("uniform", "adaptive")]
        overlaps = [100 * float(np.mean([found[f"overlap_{top}"] for found in runs]))
                    for top in (1, 5, 10) for runs in methods]
        rows.append([name, speedup, pivots, *beside(overlaps, published, [0] * 9)])
    return table(["Network", "Speed-up", "Pivots", *(f"{method} {top} %" for top in (1, 5, 10)
                  for method in ("kpath", "uniform", "adaptive"))], rows)


def k_figures(graph: list[object], last: int) -> tuple[list[list[float]], list[int]]:
    """A row for each k from 2 to `last`, and for both measures the first k with the true top."""
    compute("betweenness", *graph, output="between.h5")
    compute("closeness", *graph, output="close.h5")
    rows = []
    found_at = [0, 0]
    k = 1
    while (k := k + 1) <= last or not all(found_at):
        share = 1 / compute("kcentrality", *graph, "-k", k)["findings@full_run_factor"]
        between = against("between.h5", measure="betweenness:k_betweenness")
        close = against("close.h5", measure="closeness:k_closeness")
        rows.append([share, between["pearson"], between["top_10_hits"], close["pearson"],
                     close["top_10_hits"]])
        found_at = [at or k * found["same_top"] for at, found in zip(found_at, (between, close))]
    return rows[:last - 1], found_at


def pfeffer() -> str:
    Path("star.txt").write_text("".join(f"0 {v}\n{v} {v + 1}\n{v + 1} {v + 2}\n"
                                        for v in (1, 4, 7, 10)))
    example = []
    for k, published in papers.PFEFFER_EXAMPLE.items():
        found = compute("kcentrality", "star.txt", "-k", k)
        example.append([k, *beside([*found["nodes/k_betweenness"][:4],
                                    *found["nodes/k_closeness"][:4]], published, [3] * 8)])
    rows = []
    tops = []
    for name, tables in papers.PFEFFER_TABLES.items():
        graphs: list[Any] = ([network(name)] if name == "astro-ph" else
                             [generated(name, 5000, 6, "--seed", seed) for seed in range(100)])
        runs = [k_figures([graph, "--largest-component"], len(tables) + 1) for graph in graphs]
        means, found_at = (np.mean(part, axis=0) for part in zip(*runs))
        rows += [[name, k, *beside(*pair, [3, 3, 1, 3, 1])]
                 for k, pair in enumerate(zip(means, tables), 2)]
        tops.append([name, *beside(found_at, papers.PFEFFER_TOP[name], [1, 1])])
    places = ["centre", "inner", "middle", "leaf"]
    return (table(["k", *(f"{kind} {place}" for kind in "BC" for place in places)], example) +
            "\n" + table(["Network", "k", "Share of time", "B correlation", "B top 10",
                          "C correlation", "C top 10"], rows) +
            "\n" + table(["Network", "k that finds the top node of B", "Of C"], tops))


def de_meo() -> str:
    rows = []
    for name, published in papers.DE_MEO.items():
        for kappa, theirs in zip((5, 10, 20), published):
            words = ["edge-kpath", network(name), "--method", "werw", "--kappa", kappa,
                     *["--directed"] * (name == "wiki-Vote")]
            compute(*words, output="first.h5")
            found = against("first.h5", *words, "--seed", 2)
            figures = [100 * found[f"jaccard_{within}"] for within in ("0.01", "0.05", "0.10")]
            rows.append([name, kappa, *beside([*figures, found["pearson"], found["l2"]], theirs,
                                              [1, 1, 1, 2, 3])])
    return table(["Network", "κ", "J 0.01", "J 0.05", "J 0.10", "Correlation", "L2"], rows)


def kcore() -> str:
    rows = []
    for name in ("SciMet", "Geom", "power"):
        graph, exact = exact_of(name)
        truth = load(exact)["nodes/betweenness"]
        pivots = len(compute("sample", graph, "--method", "kcore")["pivots"])
        samples = np.array([
            [compute("sample", graph, flag, "--seed", seed)["nodes/betweenness"]
             for seed in range(100)] for flag in ("--method=kcore", f"--pivots={pivots}")])
        errors = np.linalg.norm(samples - truth, axis=2) / np.linalg.norm(truth)
        rows.append([name, pivots, *np.mean(errors, axis=1), int((errors[0] < errors[1]).sum())])
    return table(["Network", "Pivots", "Error of kcore", "Error of uniform",
                  "Seeds where kcore wins"], rows)


def scaling() -> str:
    rows = []
    for model, nodes, degree, length in (("er", 50000, 4, 5), ("ba", 50000, 6, 3),
                                         ("rgg", 10000, 15, 10)):
        graph = generated(model, nodes, degree)
        compute("shells", graph, "-L", length, output="shells.h5")
        found = as_json("scaling", "shells.h5", "-o", "predicted.h5", "--force", "--no-check")
        run("scaling", "shells.h5", "-o", "checked.h5", "--force")
        predicted, checked = (load(name)["nodes/predicted_betweenness"]
                              for name in ("predicted.h5", "checked.h5"))
        truth = compute("betweenness", graph, "--endpoints")["nodes/betweenness"]
        peer = as_igraph(graph)
        start = int(truth.argmax())
        far = peer.bfs(start)[0][-1]
        first, last = found["shells"][1], found["shells"][-1]
        rows.append([f"{model}, {nodes:,} nodes, degree {degree}", length,
                     *(f"{first[name]:.3f}, {last[name]:.3f}"
                       for name in ("ks_distance", "spearman")),
                     found["growth"], found["l_star"], int(peer.eccentricity(far)),
                     predicted.mean() / truth.mean(),
                     np.corrcoef(predicted, truth)[0, 1],
                     *(f"{100 * np.median(np.abs(scores / np.maximum(truth, 1) - 1)):.0f} %"
                       for scores in (predicted, checked))])
    return table(["Model", "L", "KS at 2, at L", "Spearman at 2, at L", "Growth", "L*",
                  "Diameter, at least", "Predicted / true mean", "Correlation", "Median error",
                  "With the check"], rows)


def backbone() -> str:
    graph = generated("rgg", 5000, 5)

    def nodes(*words: object) -> set[int]:
        compute(*words, graph, "--endpoints", output="scores.h5")
        return set(compute("backbone", "scores.h5")["nodes/label"])
    full = nodes("betweenness")
    rows = []
    for length in (5, 15, 45):
        found = nodes("shells", "-L", length)
        rows.append([length, len(found), f"{100 * len(found & full) / len(full):.0f} %"])
    return table(["L", "Nodes in the backbone", f"Share of the full one's {len(full)} nodes"], rows)


def choosing() -> str:
    names = ["cond-mat-2005", "soc-Epinions1-undirected", "p2p-Gnutella31"]
    methods = ["shells -L 1 --endpoints", "kcentrality -k 2", "kcentrality -k 3", "kpath",
               "sample --method kcore", "sample --pivots 128", "sample",
               "sample --method linear", "sample --method adaptive",
               "sample --method kadabra --epsilon 0.002", "estimate", "betweenness"]
    rows = [[f"`{method}`"] for method in methods]
    rows[0][0] = "degree: " + rows[0][0]
    for graph, exact in map(exact_of, names):
        for row, method in zip(rows[:-1], methods):
            found = against(exact, *method.split(), graph)
            row.append(f"{100 * found['overlap_1']:.0f} % in {found['seconds']:.2g} s")
        rows[-1].append(f"100 % in {load(exact)['run@seconds_compute']:.2g} s")
    return table(["Command", *names], rows)


if __name__ == "__main__":
    main({"kourtellis": kourtellis, "pfeffer": pfeffer, "de-meo": de_meo, "kcore": kcore,
          "scaling": scaling, "backbone": backbone, "choosing": choosing,
          "calibration": estimates.calibration, "verdicts": estimates.scaling_verdicts,
          "estimate-weights": estimates.calibration_by_weight})
