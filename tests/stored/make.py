"""Stores half-done checkpoints, parts and results of every command, method and layout.

    tests/stored/make.py BETWIXT FOLDER

The files are made once, by the released commit that they stand for, and never again: they are what
users have on their disks, so a later program that fails on them is at fault. Those in 1/runs are
from commit 1b4c697. Another release gets another folder, and a script such as make_second.py.

FOLDER gets cases.json and an archive for each graph. An archive holds the graph, as graph.txt and
graph.h5, its node lists, and for each case CASE/whole.h5, CASE/resumed.h5.ckpt and, if it shards,
CASE/part-0.h5 and CASE/part-1.h5, where CASE is METHOD-LAYOUT. The index also lists what the
program refused. A run of one unit cannot be half done, so its checkpoint has none done.
"""
from __future__ import annotations

import argparse
import itertools
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))

from program import ENVIRONMENT  # noqa: E402

Edges = list[tuple[int, int]]
REFUSED, STOPPED = 2, 75

# {near} is a cutoff that suits the graph.
METHODS = {
    "betweenness": "betweenness",
    "betweenness-edges": "betweenness --edges",
    "betweenness-endpoints": "betweenness --endpoints --edges",
    "betweenness-stress": "betweenness --stress",
    "betweenness-cutoff": "betweenness --cutoff {near}",
    "betweenness-subsets": "betweenness --sources sources.txt --targets targets.txt",
    "betweenness-targets": "betweenness --targets targets.txt",
    "closeness": "closeness",
    "closeness-cutoff": "closeness --cutoff {near}",
    "kcentrality": "kcentrality -k {near}",
    "shells": "shells -L 3 --edges",
    "sample-uniform": "sample --method uniform --pivots 150 --edges",
    "sample-linear": "sample --method linear --pivots 150",
    "sample-adaptive": "sample --method adaptive --pivots 600 --threshold 2",
    "sample-kcore": "sample --method kcore --edges",
    "sample-kadabra": "sample --method kadabra --epsilon 0.03",
    "sample-exact": "sample --pivots 2000",
    "kpath-prefix": "kpath --estimator prefix --walks 15000",
    "kpath-paper": "kpath --estimator paper --walks 15000",
    "kpath-exact": "kpath --exact --kappa 3",
    "edge-kpath-erw": "edge-kpath --method erw --kappa 6 --walks 15000",
    "edge-kpath-exact": "edge-kpath --exact --kappa 3",
    # Half of three repeats is in the middle of the second.
    "edge-kpath-repeats": "edge-kpath --method erw --kappa 6 --walks 7000 --repeats 3",
    "edge-kpath-werw": "edge-kpath --method werw --kappa 6 --walks 15000",
    "edge-kpath-werw-repeats": "edge-kpath --method werw --kappa 6 --walks 7000 --repeats 3",
}


class Sketch:
    """A graph that grows piece by piece."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.size = 0
        self.edges: Edges = []

    def nodes(self, count: int) -> list[int]:
        self.size += count
        return list(range(self.size - count, self.size))

    def path(self, *nodes: int) -> None:
        self.edges += zip(nodes, nodes[1:])

    def ring(self, count: int, chords: int = 0) -> list[int]:
        nodes = self.nodes(count)
        self.path(*nodes, nodes[0])
        for _ in range(chords):
            self.path(*self.random.sample(nodes, 2))
        return nodes

    def tree(self, root: int, count: int) -> None:
        nodes = [root]
        for v in self.nodes(count):
            self.path(self.random.choice(nodes), v)
            nodes.append(v)

    def clique(self, neighbour: int, count: int) -> None:
        """A core for kcore."""
        nodes = self.nodes(count)
        self.edges += itertools.combinations(nodes, 2)
        self.path(nodes[-1], neighbour, nodes[0])

    def fill(self, hubs: list[int]) -> None:
        """Gives closeness its second unit, with leaves, whose equal scores compress well."""
        for i, v in enumerate(self.nodes(570 - self.size)):
            self.path(hubs[i % len(hubs)], v)


def plain() -> Sketch:
    graph = Sketch(1)
    core = graph.ring(110, 45)
    for size in (5, 8, 13):
        graph.path(core[size], graph.ring(size, 2)[0])
    for root in core[20:24]:
        graph.tree(root, 8)
    for first in range(30, 50, 5):
        for twin in graph.nodes(3):
            graph.path(core[first], twin, core[first + 50])
        left, right = graph.nodes(2)
        graph.path(core[first + 1], left, right, core[first + 1])
        graph.path(left, core[first + 51], right)
    # Each clique is a component of the 3-core, and together they give kcore two units.
    for i in range(33):
        clique, (link,) = graph.nodes(4), graph.nodes(1)
        graph.edges += itertools.combinations(clique, 2)
        graph.path(core[i % 3], link, clique[0])
    graph.tree(graph.ring(12, 3)[0], 5)
    graph.fill(core[60:63])
    return graph


def directed(filled: bool = True) -> Sketch:
    graph = Sketch(2)
    core = graph.ring(100, 70)
    # Feeders, with more at one node than can be folded into it.
    for i, feeder in enumerate(graph.nodes(100 if filled else 20)):
        graph.path(feeder, core[i if i < 30 else 0])
    ends = graph.nodes(30)
    for i, end in enumerate(ends):
        for before in graph.random.sample(core[:10] + ends[:i], 2):
            graph.path(before, end)
    graph.tree(core[40], 12)
    graph.path(core[50], graph.ring(7)[0])
    graph.ring(6, 1)
    graph.clique(core[70], 6)
    if filled:
        graph.fill(core[60:63])
        # Closeness has no use for a source that nothing points to.
        for leaf in graph.nodes(100):
            graph.path(core[63], leaf)
    return graph


def chains() -> Sketch:
    graph = Sketch(3)
    junctions = graph.ring(24, 8)
    for _ in range(22):
        start, end = graph.random.sample(junctions, 2)
        graph.path(start, *graph.nodes(graph.random.randint(3, 10)), end)
    graph.path(junctions[0], *graph.nodes(6), junctions[0])
    graph.tree(junctions[1], 12)
    graph.clique(junctions[2], 5)
    graph.ring(9)
    return graph


def deep() -> Sketch:
    graph = Sketch(4)
    ring = graph.ring(420)
    for start in range(0, 400, 50):
        graph.path(ring[start], *graph.nodes(3), ring[start + 4])
    corner = graph.nodes(25)
    for i in range(5):
        graph.path(*corner[5 * i:5 * i + 5])
        graph.path(*corner[i::5])
    graph.path(ring[100], corner[0])
    graph.tree(ring[300], 10)
    graph.clique(ring[350], 5)
    graph.fill([ring[200]])
    return graph


@dataclass
class Graph:
    draw: Callable[[], Sketch]
    flags: str
    near: int
    prefix: str = ""

    def write(self) -> None:
        sketch = self.draw()
        # Near nodes must not always have near labels, or the orderings would have nothing to do.
        numbers = list(range(sketch.size))
        numbers[:120] = sketch.random.sample(numbers[:120], 120)
        labels = [f"{self.prefix}{number}" for number in numbers]
        unique = {(edge if "--directed" in self.flags else tuple(sorted(edge)))
                  for edge in sketch.edges}
        # Sums such as 0.1 + 0.2 and 0.3 tie, although their doubles differ.
        lengths = [" 0.1", " 0.2", " 0.3", " 0.5"] if "--weighted" in self.flags else [""]
        Path("graph.txt").write_text("".join(
            f"{labels[u]} {labels[v]}{sketch.random.choice(lengths)}\n" for u, v in sorted(unique)))
        for name, count in [("sources.txt", sketch.size * 3 // 4), ("targets.txt", 60)]:
            Path(name).write_text("\n".join(sketch.random.sample(labels, count)) + "\n")


GRAPHS = {
    "plain": Graph(plain, "--undirected", 4, prefix="n"),
    "directed": Graph(directed, "--directed", 4),
    "weighted": Graph(chains, "--undirected --weighted", 1),
    "weighted-directed": Graph(lambda: directed(filled=False), "--directed --weighted", 1),
    "deep": Graph(deep, "--undirected", 30),
}


def command(words: list[str], ranks: int) -> list[str]:
    launcher = ["mpirun", "--quiet", "--oversubscribe", "-n", str(ranks)] if ranks else []
    return [*launcher, "./betwixt", *words]


def run(words: list[str], ranks: int, *statuses: int) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(command(words, ranks), env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                          capture_output=True, encoding="utf-8", timeout=600)
    assert done.returncode in statuses, f"{words}: status {done.returncode}\n{done.stderr}"
    return done


def attributes(path: str, group: str) -> dict[str, Any]:
    with h5py.File(path) as file:
        return dict(file[group].attrs) if group in file else {}


def stop_before_the_first_unit(words: list[str]) -> None:
    """Sends SIGUSR1 from the start; it is ignored until the program listens for it."""
    before = signal.signal(signal.SIGUSR1, signal.SIG_IGN)
    process = subprocess.Popen(command(words, 0), env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                               stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    signal.signal(signal.SIGUSR1, before)
    while process.poll() is None:
        process.send_signal(signal.SIGUSR1)
    assert process.returncode == STOPPED, f"{words}: status {process.returncode}"


def make_checkpoint(name: str, words: list[str], ranks: int) -> dict[str, Any]:
    output = f"{name}/resumed.h5"
    words = [*words, "-o", output]
    once = [*words, "--walltime", "0.001s"]
    if run(once, ranks, 0, STOPPED).returncode == 0:
        os.remove(output)
        stop_before_the_first_unit(words)
        progress = attributes(f"{output}.ckpt", "progress")
        assert (progress["done"], progress["total"]) == (0, 1), f"{name}: {progress}"
        return progress
    progress = attributes(f"{output}.ckpt", "progress")
    # KADABRA and the removal loops may stop short of their totals.
    findings = attributes(f"{name}/whole.h5", "findings")
    end = findings.get("samples", findings.get("removals", progress["total"]))
    while progress["done"] < end // 2:
        run(once, ranks, STOPPED)
        progress = attributes(f"{output}.ckpt", "progress")
    assert 0 < progress["done"] < end <= progress["total"], f"{name}: {progress}"
    Path(f"{output}.ckpt.prev").unlink(missing_ok=True)
    return progress


def make_case(name: str, words: list[str], ranks: int,
              stop: Callable[[str, list[str], int], dict[str, Any]] = make_checkpoint,
              ) -> dict[str, Any]:
    """What the index says of the case; only `refused` if the program does not take it."""
    os.mkdir(name)
    whole = run([*words, "-o", f"{name}/whole.h5"], ranks, 0, REFUSED)
    if whole.returncode == REFUSED:
        shutil.rmtree(name)
        return {"refused": whole.stderr.splitlines()[-1]}
    progress = stop(name, words, ranks)
    parts = 0
    for shard in range(2):
        done = run([*words, "--shard", f"{shard}/2", "-o", f"{name}/part-{shard}.h5"], ranks,
                   0, REFUSED)
        if done.returncode == REFUSED:
            assert "cannot be sharded" in done.stderr, done.stderr
            break
        parts += 1
    return {"ranks": ranks, "done": int(progress["done"]), "total": int(progress["total"]),
            "parts": parts, "scheme": progress["scheme"]}


def make_graph(title: str, graph: Graph) -> list[dict[str, Any]]:
    graph.write()
    run(["import", "graph.txt", *graph.flags.split(), "-o", "graph.h5"], 0, 0)
    cases = []
    for number, (method, line) in enumerate(METHODS.items()):
        for layout, source, ranks in [("replicated", "graph.txt", 0),
                                      ("partitioned", "graph.h5", 2 + number % 2)]:
            verb, *options = line.format(near=graph.near).split()
            words = [verb, source, *graph.flags.split(), *options, "--layout", layout]
            case = make_case(f"{method}-{layout}", words, ranks)
            print(title, method, layout, case, flush=True)
            cases.append({"graph": title, "method": method, "layout": layout,
                          "command": " ".join(words), **case})
    return cases


def pack(archive: Path) -> None:
    def neutral(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid = entry.gid = entry.mtime = 0
        entry.uname = entry.gname = ""
        return entry

    with tarfile.open(archive, "x:xz") as tar:
        for name in sorted(set(os.listdir()) - {"betwixt"}):
            tar.add(name, filter=neutral)


def main(description: str, graphs: dict[str, Graph],
         make_cases: Callable[[str, Graph], list[dict[str, Any]]]) -> None:
    parser = argparse.ArgumentParser(description=description,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("betwixt", type=Path, help="the released program")
    parser.add_argument("folder", type=Path, help="where to store the files; it must not exist")
    arguments = parser.parse_args()
    program, target = arguments.betwixt.resolve(), arguments.folder.resolve()
    if target.exists():
        parser.error(f"{target} exists, and stored files are never made again")
    if not program.is_file():
        parser.error(f"there is no program {program}")
    cases = []
    with tempfile.TemporaryDirectory(prefix="stored-") as scratch:
        made = Path(scratch, "made")
        made.mkdir()
        for title, graph in graphs.items():
            # The files record their command lines, so every name in those is relative.
            Path(scratch, title).mkdir()
            os.chdir(Path(scratch, title))
            os.symlink(program, "betwixt")
            cases += make_cases(title, graph)
            pack(made / f"{title}.tar.xz")
        rows = ",\n".join(map(json.dumps, cases))
        (made / "cases.json").write_text(f"[\n{rows}\n]\n")
        shutil.copytree(made, target)


if __name__ == "__main__":
    main(__doc__, GRAPHS, make_graph)
