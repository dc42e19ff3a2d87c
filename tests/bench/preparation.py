"""The time before the first unit, and how far it lets a run scale."""
from __future__ import annotations

from statistics import median
from typing import Any

from harness import compute, generated, load, network, ratio, run, table, title_of

# About as many as an estimate usually takes.
PIVOTS = 2048


def stopped_at_once(*words: object, ranks: int = 0) -> float:
    """seconds_prepare of a run that does only its first piece of work."""
    run(*words, "--walltime", "0.001s", "-o", "out.h5", "--force", ranks=ranks, status=75)
    return float(load("out.h5.ckpt")["run@seconds_prepare"])


def seconds_of_sweeps(words: list[Any], shards: int) -> float:
    """On one core, from one of so many shards."""
    part = compute(*words, "--shard", f"0/{shards}")
    return float((part["run@seconds_compute"] - part["run@seconds_prepare"]) *
                 part["progress@units"] / part["progress@total"])


def preparation() -> str:
    run("import", network("USA-road-FLA"), "-o", "USA-road-FLA.h5", "--force")
    social = generated("social", 2_000_000, 20)
    works: list[tuple[list[Any], list[Any], int, int]] = [
        (["estimate", social], ["--pivots", PIVOTS], PIVOTS // 64, 2),
        (["betweenness", "USA-road-FLA.h5"], [], 64, 3)]
    rows = []
    for words, for_shards, shards, repeats in works:
        # They take turns, so that a slow spell of the machine falls on all.
        runs = [[stopped_at_once(*words), stopped_at_once(*words, "--threads", 2),
                 stopped_at_once(*words, ranks=2)] for _ in range(repeats)]
        one, two, on_ranks = (median(times) for times in zip(*runs))
        serial = min(max(2 * two - one, 0), one)
        sweeps = seconds_of_sweeps([*words, *for_shards], shards)

        def efficiency(cores: int) -> str:
            seconds = serial + (one - serial) / min(cores, 128) + sweeps / cores
            return f"{100 * (one + sweeps) / cores / seconds:.2g} %"

        rows.append([title_of(words), one, two, ratio(one / two), on_ranks,
                     f"{100 * serial / one:.0f} %", sweeps, efficiency(128), efficiency(4096)])
    return table(["Work", "1 thread, s", "2 threads, s", "Speed-up", "2 ranks, s", "Serial share",
                  "Units on 1 core, s", "Projected, 128 cores", "Projected, 4,096 cores"], rows)
