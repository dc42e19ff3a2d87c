"""Forces each method in turn on the networks of the survey, to check the selector's choice.

BETWIXT_ROWS selects rows, as in the survey. Times include the preparation, since a forced method
gets the plan that suits it. Long runs are scaled from a shard.
"""
from __future__ import annotations

import math
import re
from typing import Any, Sequence

from harness import compute, generated, load, ratio, run, table
from survey import COLUMNS, even_shards, graphs, works_on

EMPTY_SHARD = ["--shard", "999999/1000000"]
HOPELESS = 3  # times the chosen method's time; a first rough timing is enough above this


def names() -> list[str]:
    """From the program's refusal of an unknown one. Settings such as [:lean] are left out."""
    refusal = run("closeness", "-", "--force-method", "?", status=2).stderr
    return re.findall(r"(?:of|,) ([a-z-]+)(?=[\[,;])", refusal.partition("must be")[2])


class Timing:
    """The least time so far of one method on one work."""

    def __init__(self, words: Sequence[object], empty: dict[str, Any]) -> None:
        self.words = words
        self.strategy = empty["run@strategy"]
        self.units = int(empty["progress@units"])
        self.preparing = float(empty["run@seconds_compute"])
        self.seconds = math.inf
        self.measure(units=2)

    def measure(self, units: int) -> None:
        shards = even_shards(self.units, max(1, self.units // units))
        part = compute(*self.words, "--shard", f"0/{shards}")
        seconds = float(part["run@seconds_compute"])
        self.preparing = min(self.preparing, seconds)
        self.seconds = min(self.seconds, self.preparing + (seconds - self.preparing) *
                           self.units / part["progress@total"])

    def units_in(self, seconds: float) -> int:
        """Units differ in cost, so it is eight at least."""
        working = max(self.seconds - self.preparing, 1e-6)
        return max(8, int(self.units * seconds / working))

    def refine(self, times: int) -> None:
        units = self.units_in(1)
        self.seconds = math.inf
        for _ in range(times if self.preparing > 0.2 or units < self.units else 3 * times):
            self.measure(units)


def timing(words: Sequence[object]) -> Timing | None:
    """Nothing if the run is refused, as it is by a method that cannot answer."""
    done = run(*words, *EMPTY_SHARD, "-o", "empty.h5", "--force", status=None)
    assert done.returncode in (0, 2), done.stderr
    return None if done.returncode else Timing(words, load("empty.h5"))


def compare(words: Sequence[object]) -> tuple[str, dict[str, float]]:
    """The method that the selector chooses, and the seconds of each that can answer."""
    strategy = compute(*words, *EMPTY_SHARD)["run@strategy"]
    timings = {name: found for name in names()
               if (found := timing([*words, "--force-method", name]))}
    chosen, = (name for name, found in timings.items()
               if found.strategy.split(", ")[-1] == strategy.split(", ")[-1])
    if timings[chosen].strategy != strategy:  # the selector's plan is another
        timings[chosen] = timing(words) or timings[chosen]
    timings[chosen].refine(1)
    for name, found in timings.items():
        if name != chosen and found.seconds < HOPELESS * timings[chosen].seconds:
            found.refine(1)
    best = min(timings.values(), key=lambda found: found.seconds)
    if timings[chosen].seconds > 1.15 * best.seconds:  # it may be noise
        best.refine(3)
        timings[chosen].refine(3)
    return chosen, {name: found.seconds for name, found in timings.items()}


def methods() -> str:
    rows: list[list[Any]] = []
    remarks: list[str] = []
    worst = (0.0, "")
    leads: dict[str, tuple[float, str]] = {}
    for name, graph in graphs(remarks):
        rows.append([name])
        for column, words in zip(COLUMNS, works_on(graph)):
            chosen, seconds = compare(words)
            place = f"{column} on {name}"
            best, *others = sorted(seconds, key=seconds.__getitem__)
            loss = seconds[chosen] / seconds[best]
            rows[-1].append(chosen + f", {ratio(loss)} {best}" * (chosen != best))
            worst = max(worst, (loss, place))
            if others:
                leads[best] = max(leads.get(best, (0, "")),
                                  (seconds[others[0]] / seconds[best], place))
    return (table(["Network", *COLUMNS], rows) + "\n" + "".join(remarks) +
            f"At worst the chosen method takes {ratio(worst[0])} the time of the fastest "
            f"({worst[1]}).\n\n" +
            table(["Method", "Its largest lead over the next best", "Where"],
                  [[name, ratio(lead), place] for name, (lead, place) in sorted(leads.items())]))


def large_small_worlds() -> str:
    """The two breadth-first searches, on graphs that are too large for the survey."""
    pair = ["multi-source-bfs", "direction-optimizing-bfs"]
    rows: list[list[Any]] = []
    for model, nodes, degree in (("social", 100_000, 76), ("ba", 1_000_000, 10)):
        words = ["betweenness", generated(model, nodes, degree)]
        timings = [found for name in pair if (found := timing([*words, "--force-method", name]))]
        units = 2 * timings[0].units_in(1)
        for found in timings:
            found.seconds = math.inf
        # They take turns on the same shard, so that a slow spell of the machine falls on both.
        for found in timings * 5:
            found.measure(units)
        plain, optimizing = (found.seconds for found in timings)
        rows.append([f"{model}, degree {degree}", nodes, plain, optimizing,
                     ratio(plain / optimizing)])
    return table(["Network", "Nodes", *(f"{name}, s" for name in pair), "Lead"], rows)
