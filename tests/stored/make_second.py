"""Stores the files of the second release, commit 766a36b, which are those in 2/runs.

    tests/stored/make_second.py BETWIXT FOLDER

They are laid out as make.py tells, and are never made again. Each graph has only the cases that
bring out a method, a search or a shortcut, and the index gives the `strategy` of each.

A case also has resumed.h5.ckpt.plan, resumed.h5.ckpt.rows if it is large, and if it shards plan.h5,
from --plan-only. An estimate that decides when to stop has exact.h5, with the exact scores. The
archive of `plain` has backbone.h5, from betweenness-edges-replicated/whole.h5.
"""
from __future__ import annotations

import itertools
import random
from pathlib import Path
from typing import Any

import make
from make import STOPPED, Graph, Sketch, attributes, run

METHODS = {
    **make.METHODS,
    "betweenness-normalized": "betweenness --normalize --endpoints",
    "few-targets": "betweenness --targets few.txt",
    "few-targets-edges": "betweenness --targets few.txt --edges",
    "node-weights": "betweenness --node-weights places.csv:residents --edges",
    "source-weights": "betweenness --source-weights places.csv:residents",
    # Few nodes have jobs, so these are swept from the targets.
    "target-weights": "betweenness --target-weights places.csv:jobs --edges",
    "both-weights": "betweenness --source-weights places.csv:residents "
                    "--target-weights places.csv:jobs --normalize",
    "trips": "betweenness --trips trips.csv --edges",
    "decay-exp": "betweenness --decay exp:{near}",
    "decay-power": "betweenness --decay power:1 --edges",
    "closeness-in": "closeness --direction in",
    "kcentrality-in": "kcentrality -k {near} --direction in",
    "radii": "shells --radii 1,2,inf --edges",
    "radii-weights": "shells --radii 1,2 --node-weights places.csv:residents",
    "estimate": "estimate --pivots 200",
    "estimate-edges": "estimate --pivots 200 --edges --endpoints",
    "estimate-node-weights": "estimate --pivots 200 --node-weights places.csv:residents",
    "estimate-both-weights": "estimate --pivots 260 --source-weights places.csv:residents "
                             "--target-weights places.csv:jobs",
    "estimate-accuracy": "estimate --accuracy 0.8 --top-share 0.1",
    "estimate-exact": "estimate --accuracy 1",
    "estimate-before-turn": "estimate --accuracy 0.9995 --top-share 0.2",
    "estimate-after-turn": "estimate --accuracy 0.9995 --top-share 0.2",
    "attack": "attack --removals 8",
    "attack-pivots": "attack --removals 8 --batch 2 --pivots 64",
    "communities": "communities --count 6",
    "communities-strengths": "communities --batch 16 --strengths",
    "lean": "betweenness",
}
# These decide how the stored run went, and are no part of the command that resumes it.
RESOURCES = {"lean": "--threads 128 --memory 48M"}


def mutual() -> Sketch:
    """Every arc has its reverse."""
    graph = make.chains()
    graph.edges += [(v, u) for u, v in graph.edges]
    return graph


def small_world(nodes: int, chords: int) -> Sketch:
    graph = Sketch(5)
    graph.ring(nodes, chords)
    return graph


def lattice(side: int) -> Sketch:
    graph = Sketch(6)
    nodes = graph.nodes(side * side)
    for i in range(side):
        graph.path(*nodes[side * i:side * (i + 1)])
        graph.path(*nodes[i::side])
    return graph


def dense() -> Sketch:
    """It has enough edges for a checkpoint to keep them in a file of their own."""
    graph = Sketch(7)
    graph.edges += [(u, v) for u, v in itertools.combinations(graph.nodes(290), 2)
                    if u * v % 7 != 1 and v - u < 200]
    return graph


GRAPHS = {
    **make.GRAPHS,
    "mutual": Graph(mutual, "--directed", 4),
    "small-world": Graph(lambda: small_world(2100, 2600), "--undirected", 3),
    "weighted-small-world": Graph(lambda: small_world(1100, 1400), "--undirected --weighted", 1),
    # Most of its long edges are on no shortest path.
    "detours": Graph(lambda: small_world(140, 1400), "--undirected --weighted", 1),
    "streets": Graph(lambda: lattice(24), "--undirected --weighted", 1),
    "lattice": Graph(lambda: lattice(46), "--undirected", 4),
    "dense": Graph(dense, "--undirected", 2),
}

# The methods of each graph. Those with a + are in the partitioned layout too.
CASES = {
    "plain": """betweenness-edges+ betweenness-stress+ betweenness-cutoff betweenness-normalized
        few-targets few-targets-edges+ node-weights+ decay-exp+ closeness+ kcentrality+ shells+
        radii-weights sample-uniform+ sample-adaptive+ sample-kcore sample-kadabra sample-linear+
        kpath-prefix+ kpath-exact edge-kpath-erw+ edge-kpath-werw+ edge-kpath-repeats estimate-exact
        attack+""",
    "directed": """betweenness+ betweenness-subsets few-targets+ few-targets-edges+ source-weights
        target-weights+ both-weights trips+ closeness-in+ kcentrality-in kpath-paper
        edge-kpath-exact estimate-edges+ attack-pivots""",
    "weighted": "betweenness-endpoints+ radii+ kpath-prefix communities+ communities-strengths",
    "weighted-directed": "decay-power sample-uniform+",
    "deep": "betweenness estimate+",
    "mutual": "betweenness",
    "small-world": "betweenness estimate-edges estimate-both-weights",
    "weighted-small-world": """betweenness estimate-node-weights+ estimate-accuracy
        estimate-before-turn estimate-after-turn+""",
    "detours": "betweenness-edges",
    "streets": "betweenness-edges closeness betweenness-cutoff",
    "lattice": "betweenness",
    "dense": "edge-kpath-erw lean",
}


def write_tables() -> None:
    draw = random.Random(8)
    lines = Path("graph.txt").read_text().splitlines()
    labels = sorted({label for line in lines for label in line.split()[:2]})
    Path("few.txt").write_text("\n".join(draw.sample(labels, 5)) + "\n")
    employers = draw.sample(labels, len(labels) // 4)
    Path("places.csv").write_text("node,residents,jobs\n" + "".join(
        f"{label},{draw.randint(1, 9)},{draw.randint(1, 9) if label in employers else 0}\n"
        for label in labels))
    Path("trips.csv").write_text("origin,destination,trips\n" + "".join(
        f"{draw.choice(labels)},{draw.choice(employers)},{draw.randint(1, 9)}\n"
        for _ in range(600)))


def make_checkpoint(name: str, words: list[str], ranks: int) -> dict[str, Any]:
    """An estimate that decides when to stop has stages, so half of its total says little."""
    if "--top-share" not in words:
        return make.make_checkpoint(name, words, ranks)
    output = f"{name}/resumed.h5"
    once = [*words, "-o", output, "--walltime", "0.001s"]
    while "after-turn" in name and "so they are computed" not in run(once, ranks, STOPPED).stderr:
        pass
    for _ in range(2):
        run(once, ranks, STOPPED)
    Path(f"{output}.ckpt.prev").unlink()
    return attributes(f"{output}.ckpt", "progress")


def make_case(method: str, layout: str, graph: Graph) -> dict[str, Any]:
    name = f"{method}-{layout}"
    source, ranks = ("graph.txt", 0) if layout == "replicated" else ("graph.h5", 2)
    verb, *options = METHODS[method].format(near=graph.near).split()
    words = [verb, source, *graph.flags.split(), *options, "--layout", layout]
    resourced = [*words, *RESOURCES.get(method, "--threads 1").split()]
    case = make.make_case(name, resourced, ranks, make_checkpoint)
    assert "refused" not in case, f"{name}: {case}"
    if case["parts"]:
        run([*resourced, "--plan-only", "-o", f"{name}/plan.h5"], ranks, 0)
    if "--top-share" in words:
        run(["betweenness", source, *graph.flags.split(), "-o", f"{name}/exact.h5"], 0, 0)
        assert attributes(f"{name}/whole.h5", "findings")["exact"] == ("turn" in method), name
    return {"method": method, "layout": layout, "command": " ".join(words), **case,
            "strategy": attributes(f"{name}/resumed.h5.ckpt", "run")["strategy"]}


def make_graph(title: str, graph: Graph) -> list[dict[str, Any]]:
    graph.write()
    write_tables()
    run(["import", "graph.txt", *graph.flags.split(), "-o", "graph.h5"], 0, 0)
    cases = []
    for entry in CASES[title].split():
        for layout in ["replicated", "partitioned"][:1 + entry.endswith("+")]:
            cases.append({"graph": title, **make_case(entry.rstrip("+"), layout, graph)})
            print(cases[-1], flush=True)
    if title == "plain":
        run(["backbone", "betweenness-edges-replicated/whole.h5", "-o", "backbone.h5"], 0, 0)
    return cases


if __name__ == "__main__":
    make.main(__doc__, GRAPHS, make_graph)
