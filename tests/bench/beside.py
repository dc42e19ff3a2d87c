#!/usr/bin/python3
"""Times the work of the benchmark's tables beside another build, on one core, to find slowdowns.

    BETWIXT_DATA=FOLDER BETWIXT_OTHER=PROGRAM tests/bench/beside.py [TABLE]...

The two take turns, and each time is the least of a few. Long runs are timed on one shard.
"""
from __future__ import annotations

import os
import subprocess
from statistics import geometric_mean
from typing import Any, Callable

from benchmark import FIVE
from harness import command, generated, load, main, network, ratio, table, title_of
from methods import timing
from survey import even_shards, graphs, works_on

OTHER = os.path.abspath(os.environ["BETWIXT_OTHER"])


def seconds(line: list[str]) -> float:
    subprocess.run([*line, "-o", "out.h5", "--force"], check=True, capture_output=True)
    return float(load("out.h5")["run@seconds_compute"])


def other_command(words: list[Any]) -> list[str]:
    known = subprocess.run([OTHER, words[0], "--help"], capture_output=True, text=True).stdout
    return [OTHER, *map(str, words), *["--threads", "1"] * ("--threads" in known)]


def beside(works: Callable[[], list[list[Any]]]) -> Callable[[], str]:
    def section() -> str:
        rows: list[list[Any]] = []
        for words in works():
            turns: list[tuple[float, float]] = []
            while len(turns) < 3 or (len(turns) < 15 and sum(a + b for a, b in turns) < 6):
                turns.append((seconds(other_command(words)), seconds(command(*words))))
            rows.append([title_of(words), *map(min, zip(*turns))])
        mean = geometric_mean(row[2] / row[1] for row in rows)
        return table(["Work", "The other, s", "This build, s", "Time taken"],
                     [*([*row, ratio(row[2] / row[1])] for row in rows),
                      ["geometric mean", "", "", ratio(mean)]])
    return section


def exact(names: list[str], *flags: object) -> list[list[Any]]:
    return [["betweenness", network(name), *flags] for name in names]


def limited() -> list[list[Any]]:
    works: list[list[Any]] = [["betweenness", "--cutoff", 3], ["kcentrality", "-k", 3],
                              ["shells", "-L", 3], ["closeness"]]
    return [[name, network(graph), *flags]
            for graph in ("astro-ph", "ca-CondMat", "email-Enron") for name, *flags in works]


def walks() -> list[list[Any]]:
    large, enron = generated("ba", 1_000_000, 10), network("email-Enron")
    weighted = generated("ba", 1_000_000, 10, "--weighted")
    return [["kpath", large, "--walks", 5_000_000],
            ["kpath", weighted, "--weighted", "--walks", 5_000_000],
            ["edge-kpath", large, "--walks", 1_500_000],
            ["edge-kpath", large, "--method", "werw", "--walks", 600_000],
            ["kpath", enron], ["edge-kpath", enron], ["edge-kpath", enron, "--method", "werw"]]


def survey() -> list[list[Any]]:
    """Its works, each cut to about a second besides the preparation."""
    works: list[list[Any]] = []
    for words in (words for _, graph in graphs([]) for words in works_on(graph)):
        rough = timing(words)
        assert rough, words
        shards = even_shards(rough.units, max(1, rough.units // rough.units_in(1)))
        works.append([*words, *["--shard", f"0/{shards}"] * (shards > 1)])
    return works


TABLES: dict[str, Callable[[], list[list[Any]]]] = {
    "survey": survey,
    "nodes": lambda: exact(FIVE),
    "edges": lambda: exact(FIVE, "--edges"),
    "directed": lambda: exact(["cit-HepPh", "p2p-Gnutella31", "wiki-Vote"], "--directed"),
    "weighted": lambda: (exact(["astro-ph-weighted"], "--invert-weights", "--shard", "0/8") +
                         exact(["cond-mat-2005-weighted"], "--invert-weights", "--shard", "0/32") +
                         exact(["Geom"], "--invert-weights")),
    "large": lambda: (exact(["luxembourg-osm"], "--shard", "0/16") +
                      exact(["com-dblp"], "--shard", "0/128")),
    "million": lambda: [["betweenness", generated("ba", 1_000_000, 10), "--shard", "0/4000"]],
    "limited": limited,
    "sampling": lambda: [["sample", network("com-dblp"), "--pivots", 512],
                         ["sample", network("com-dblp"), "--method", "kadabra",
                          "--epsilon", 0.004]],
    "walks": walks,
}

if __name__ == "__main__":
    main({name: beside(works) for name, works in TABLES.items()})
