"""The choice of the method for shortest paths, and --force-method."""
import itertools
import os
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from program import ROOT, as_igraph, assert_same_scores, compute, load, run
from running import stop_early

# What a result's strategy calls each method.
WORDS = {"multi-source-bfs": "breadth-first search",
         "direction-optimizing-bfs": "search by levels",
         "direction-optimizing-bfs:lean": "lean search",
         "wide-bfs": "wide search",
         "topological": "dead-end search",
         "label-correcting": "weighted search",
         "label-correcting:scattered": "scattered search",
         "single-source": "single-source search",
         "bellman-ford": "search in rounds",
         "phast": "search by leaps",
         "dissection": "dissection"}
UNWEIGHTED = {"multi-source-bfs", "direction-optimizing-bfs", "label-correcting", "single-source"}
WEIGHTED = {"label-correcting", "single-source", "bellman-ford"}


@pytest.fixture
def lattice(write):
    """A 12 × 12 lattice with lengths that tie, some one-way arcs, and two twins."""
    random = np.random.default_rng(1)
    edges = [(v, v + 1) for v in range(144) if v % 12 < 11] + [(v, v + 12) for v in range(132)]
    edges += [(twin, v) for twin in (144, 145) for v in (0, 77)]
    arcs = edges + [(b, a) for a, b in edges if random.random() < 0.8]
    return write("".join(f"{a} {b} {1 + (a * b) % 3}\n" for a, b in arcs))


def to_targets(graph, targets):
    """Betweenness of nodes and edges, on NetworkX's shortest paths. Undirected pairs count half."""
    other = nx.DiGraph() if graph.is_directed() else nx.Graph()
    other.add_nodes_from(range(graph.vcount()))
    other.add_weighted_edges_from((*edge, length) for edge, length in zip(
        graph.get_edgelist(), graph["lengths"] or itertools.repeat(1)))
    nodes = np.zeros(graph.vcount())
    edges = np.zeros(graph.ecount())
    for target in targets:
        before, _ = nx.dijkstra_predecessor_and_distance(
            other.reverse() if graph.is_directed() else other, target)
        order = list(nx.topological_sort(nx.DiGraph(before)))
        paths = {}
        for v in reversed(order):
            paths[v] = sum(paths[w] for w in before[v]) or 1
        passing = dict.fromkeys(order, 0)
        for v in order[:-1]:
            nodes[v] += passing[v]
            for w in before[v]:
                share = (1 + passing[v]) * paths[w] / paths[v]
                passing[w] += share
                edges[graph.get_eid(v, w)] += share
    return (nodes, edges) if graph.is_directed() else (nodes / 2, edges / 2)


def test_every_folder_of_methods_is_listed_and_tested():
    folders = {path.name.replace("_", "-") for path in (ROOT / "src/paths/methods").iterdir()
               if path.is_dir()}
    assert folders == {name.partition(":")[0] for name in WORDS}
    refusal = run("closeness", "missing.txt", "--force-method", "fastest", status=2).stderr
    assert "--force-method must be one of" in refusal and all(name in refusal for name in folders)


@pytest.mark.parametrize("words, able", [
    ("betweenness --undirected", UNWEIGHTED | {"dissection"}),
    ("betweenness --directed", UNWEIGHTED | {"dissection", "topological"}),
    ("betweenness --directed --cutoff 5", UNWEIGHTED | {"dissection"}),
    ("betweenness --undirected --weighted", WEIGHTED | {"dissection", "phast"}),
    ("betweenness --directed --weighted --cutoff 9", WEIGHTED | {"dissection"}),
    ("closeness --directed", {"wide-bfs", "phast", "dissection"}),
    ("closeness --directed --weighted", WEIGHTED | {"phast", "dissection"}),
])
def test_a_forced_method_equals_igraph_or_is_refused_with_a_reason(lattice, words, able):
    command, *flags = words.split()
    cutoff = float(flags[-1]) if "--cutoff" in flags else None
    graph = as_igraph(lattice, *flags[:-2 if cutoff else None])
    column, expected = (
        ("betweenness", graph.betweenness(weights=graph["lengths"], cutoff=cutoff))
        if command == "betweenness" else
        ("harmonic", graph.harmonic_centrality(mode="out", weights=graph["lengths"],
                                               normalized=False)))
    for name, strategy in WORDS.items():
        line = [command, lattice, *flags, "--force-method", name]
        if name.partition(":")[0] not in able:
            reason, _, others = run(*line, status=2).stderr.partition(". Try one of ")
            assert f"{name} cannot answer this run: it " in reason
            assert set(others.strip().split(", ")) == able
            continue
        result = compute(*line)
        assert result["run@strategy"].endswith(strategy)
        np.testing.assert_allclose(result[f"nodes/{column}"], expected, rtol=1e-12, err_msg=name)


@pytest.mark.parametrize("flags, strategy", [
    (["betweenness"], "breadth-first search"), (["betweenness", "--weighted"], "weighted search"),
    (["sample", "--pivots", 9, "--weighted"], "scattered search")])
def test_the_partitioned_layout_has_one_method(lattice, flags, strategy):
    words = [*flags, lattice, "--layout", "partitioned"]
    assert compute(*words)["run@strategy"] == f"label order, {strategy}"
    assert "needs the replicated layout" in run(*words, "--force-method", "single-source",
                                                status=2).stderr


def test_only_shortest_paths_have_methods_to_force(lattice):
    words = [lattice, "--force-method", "single-source"]
    assert "does not use" in run("kpath", *words, status=2).stderr
    assert_same_scores(compute("attack", *words, "--removals", 3),
                       compute("attack", lattice, "--removals", 3))
    assert "needs edges with lengths" in run("attack", *words[:-1], "bellman-ford", status=2).stderr


def test_another_method_finishes_a_run(social):
    words = ["betweenness", social]
    stop_early(*words, "--force-method", "single-source")
    refusal = run(*words, "-o", "run.h5", "--force-method", "dissection", status=2).stderr
    assert "this run's plan does not have" in refusal
    assert "already done" in run(*words, "-o", "run.h5").stderr
    assert_same_scores(load("run.h5"), compute(*words))


def test_a_dry_run_ranks_the_methods(social):
    ranking, = re.findall(r"methods by cost +(.*)", run("betweenness", social, "--dry-run").stdout)
    names, costs = zip(*(entry.split() for entry in ranking.split(", ")))
    assert WORDS[names[0]] in compute("betweenness", social)["run@strategy"]
    assert "single-source" in names[1:] and costs[0] == "1"
    assert list(costs) == sorted(costs, key=float)


@pytest.mark.parametrize("seed", range(6))
def test_a_graph_of_dependencies_gets_the_topological_method(write, seed):
    """Each package depends on a few earlier ones. A few of those are reached from nearly all, and
    a probe from a handful of targets would miss them."""
    random = np.random.default_rng(seed)
    arcs, needed = set(), [0]
    for package in range(1, 20000):
        chosen = {needed[i] if random.random() < 0.8 else random.integers(package)
                  for i in random.integers(len(needed), size=4)}
        arcs |= {(package, other) for other in chosen}
        needed += [package, *chosen]
    graph = write("".join(f"{a} {b}\n" for a, b in arcs))
    assert compute("betweenness", graph, "--directed", "--shard", "999/1000")[
        "run@strategy"].endswith("dead-end search")


def test_the_dependency_dag_gets_it_too(data):
    assert compute("betweenness", data / "networks/dependency-dag.txt.gz", "--directed", "--shard",
                   "999/1000")["run@strategy"].endswith("dead-end search")


@pytest.mark.parametrize("flags", [
    ["--undirected"], ["--directed"], ["--directed", "--weighted"],
    ["--undirected", "--layout", "partitioned"], ["--directed", "--layout", "partitioned"]],
    ids=str)
def test_few_targets_are_searched_from(lattice, flags):
    Path("targets.txt").write_text("3\n70\n140\n")
    partitioned = "partitioned" in flags
    edges = ["--edges"] * (flags[0] == "--undirected" or not partitioned)
    words = ["betweenness", lattice, *flags, *edges, "--targets", "targets.txt"]
    assert compute(*words, "--shard", "0/1")["plan/units@items"] == 3
    result = compute(*words, ranks=2 * partitioned)
    graph = as_igraph(lattice, *flags[:-2 if partitioned else None])
    of_nodes, of_edges = to_targets(graph, [3, 70, 140])
    np.testing.assert_allclose(result["nodes/betweenness"], of_nodes, atol=1e-12)
    if edges:
        np.testing.assert_allclose(result["edges/betweenness"], of_edges, atol=1e-12)


def test_a_run_from_the_targets_resumes_without_its_plan(social):
    Path("targets.txt").write_text("".join(f"{v}\n" for v in range(200)))
    words = ["betweenness", social, "--targets", "targets.txt", "--threads", 1]
    stop_early(*words)
    os.remove("run.h5.ckpt.plan")
    assert "already done" in run(*words, "-o", "run.h5").stderr
    np.testing.assert_allclose(load("run.h5")["nodes/betweenness"],
                               to_targets(as_igraph(social), range(200))[0], atol=1e-9)


def test_estimate_does_not_count_on_a_dissection_that_cannot_be_built():
    run("generate", "grid", "--nodes", 4900, "--weighted", "-o", "grid.txt")
    assert compute("estimate", "grid.txt", "--weighted")["run@strategy"].endswith("dissection")
    edges = np.loadtxt("grid.txt")
    edges[1000, 2] = 1e-10
    np.savetxt("short.txt", edges, "%d %d %g")
    exact = compute("betweenness", "short.txt", "--weighted", "--shard", "999/1000")
    assert "the shortest edge is too short" in exact["stderr"]
    result = compute("estimate", "short.txt", "--weighted")
    assert not result["findings@exact"] and "not used" not in result["stderr"]


def test_estimate_knows_that_roads_without_lengths_are_cheap_to_dissect(data):
    """Its exact scores were timed at the cost of about 350 pivots."""
    result = compute("estimate", data / "networks/luxembourg-osm.mtx.gz")
    assert result["findings@exact"] and "going on" not in result["stderr"]


def test_the_manual_shows_the_shortest_method_as_it_is():
    shortest = min((path.read_text() for path in (ROOT / "src/paths/methods").glob("*/method.cpp")),
                   key=len)
    assert shortest in (ROOT / "docs/architecture.md").read_text()
