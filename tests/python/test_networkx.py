"""The backend beside NetworkX itself, and under NetworkX's own tests."""
import collections
import copy
import itertools
import json
import os
import random
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from betwixt import networkx_backend as backend
from program import ROOT

dispatches = pytest.mark.skipif(not hasattr(nx, "config"), reason="this NetworkX has no backends")
KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def random_graph(seed, size=None):
    """With loops, lone nodes, ties, missing weights and labels of no order."""
    draw = random.Random(seed)
    graph = KINDS[seed % 4]()
    size = size or draw.choice([0, 1, 2, 3, 8, 15, 30])
    nodes = [draw.choice([v, str(v), (v, "x"), frozenset([v])])
             for v in draw.sample(range(999), size)]
    graph.add_nodes_from((node, {"percolation": draw.random()}) for node in nodes)
    for _ in range(draw.randint(0, 3 * size) if size < 100 else 2 * size):
        ends = draw.choice(nodes), draw.choice(nodes)
        for _ in range(draw.choice([1, 1, 1, 2, 3])):
            graph.add_edge(*ends, **({"km": draw.randint(1, 6) / 2} if draw.random() < 0.9 else {}))
    return graph, draw


def ours(name, *args, **kwargs):
    if hasattr(nx, "config"):
        return getattr(nx, name)(*args, backend="betwixt", **kwargs)
    return getattr(backend, name)(*args, **kwargs)


def assert_as_networkx(name, *args, **kwargs):
    expected, found = getattr(nx, name)(*args, **kwargs), ours(name, *args, **kwargs)
    assert found == pytest.approx(expected, rel=1e-10, abs=1e-12, nan_ok=True), (name, kwargs)
    if isinstance(found, dict):
        assert list(found) == list(expected) or name == "harmonic_centrality"
    assert set(map(type, found.values() if isinstance(found, dict) else [found])) <= {float}


def doubled(graph):
    def weight(tail, head, attributes):
        parallel = attributes.values() if graph.is_multigraph() else [attributes]
        return 2 * min(each.get("km", 1) for each in parallel)
    return weight


@pytest.mark.parametrize("seed", range(60))
def test_it_equals_networkx(seed):
    graph, draw = random_graph(seed)
    nodes = list(graph)
    for weight, normalized in itertools.product([None, "km", doubled(graph)], [False, True]):
        some, others = (draw.choices(nodes, k=draw.randint(0, len(nodes))) for _ in range(2))
        for k in [None, *[draw.randint(1, len(nodes) or 1)] * bool(nodes)]:
            for endpoints in (False, True):
                assert_as_networkx("betweenness_centrality", graph, k, normalized, weight,
                                   endpoints, seed=seed)
            assert_as_networkx("edge_betweenness_centrality", graph, k, normalized, weight, seed)
        assert_as_networkx("betweenness_centrality_subset", graph, some, [*others, "absent"],
                           normalized, weight)
        # With all the targets, NetworkX's even split plays no part.
        assert_as_networkx("edge_betweenness_centrality_subset", graph, some, nodes, normalized,
                           weight)
        for u in [None, *some[:1]]:
            assert_as_networkx("closeness_centrality", graph, u, weight, normalized)
        assert_as_networkx("harmonic_centrality", graph, distance=weight)
        assert_as_networkx("harmonic_centrality", graph, some, weight, others)
        if len(nodes) > 2:
            assert_as_networkx("percolation_centrality", graph, weight=weight)
            assert_as_networkx("percolation_centrality", graph, weight=weight, states={
                node: turn % 3 for turn, node in enumerate(nodes)})


@pytest.mark.parametrize("seed", range(4))
def test_harmonic_centrality_of_a_few_among_many(seed):
    graph, draw = random_graph(seed, 400)
    for count in (3, 150):
        some = draw.sample(list(graph), count)
        assert_as_networkx("harmonic_centrality", graph, some, "km")
        assert_as_networkx("harmonic_centrality", graph, distance="km", sources=some)


def test_closeness_has_networkxs_bits():
    graph = nx.gnm_random_graph(200, 300, seed=1, directed=True)
    assert ours("closeness_centrality", graph) == nx.closeness_centrality(graph)


@pytest.mark.parametrize("seed", range(8))
def test_the_edges_of_a_subset_get_their_share_of_the_paths(seed):
    graph = nx.gnm_random_graph(14, 28, seed=seed, directed=True)
    expected = dict.fromkeys(graph.edges, 0)
    for source, target in itertools.product([0, 1], [2, 3]):
        paths = list(nx.all_shortest_paths(graph, source, target)) if nx.has_path(
            graph, source, target) else []
        for edge in (edge for path in paths for edge in zip(path, path[1:])):
            expected[edge] += 1 / len(paths)
    assert ours("edge_betweenness_centrality_subset", graph, iter([0, 1]),
                iter([2, 3])) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(40))
def test_girvan_newman_equals_networkx_where_rounding_breaks_no_tie(seed):
    def first_of_the_highest(graph):
        scores = nx.edge_betweenness_centrality(graph)
        least = max(scores.values()) * (1 - 1e-9)
        return next(edge for edge, score in scores.items() if score >= least)

    graph, _ = random_graph(seed)
    assert list(backend.girvan_newman(graph)) == list(
        nx.community.girvan_newman(graph.to_undirected(), first_of_the_highest))


def test_a_split_is_computed_only_when_it_is_asked_for():
    """All of them would take hours."""
    cave = nx.random_regular_graph(6, 1000, seed=1)
    graph = nx.disjoint_union(cave, cave)
    graph.add_edge(0, 1000)
    assert next(backend.girvan_newman(graph)) == (set(range(1000)), set(range(1000, 2000)))


def test_lengths_that_are_equal_but_for_rounding_tie():
    graph = nx.Graph()
    graph.add_weighted_edges_from([("s", "a", 0.1), ("a", "t", 0.2), ("s", "b", 0.15),
                                   ("b", "t", 0.15)])
    scores = ours("betweenness_centrality", graph, weight="weight", normalized=False)
    assert (scores["a"], scores["b"]) == (0.5, 0.5)


@pytest.mark.parametrize("weight, cause", [
    (0, "has the weight 0"), (-1, "weight -1"), (float("nan"), "nan"), (float("inf"), "inf"),
    (1e-11, "ten digits"), ("2", "real number"), (None, "real number")])
def test_it_declines_weights_that_it_cannot_take(weight, cause):
    graph = nx.path_graph(3)
    graph[1][2]["km"] = weight
    assert cause in backend.can_run("betweenness_centrality", (graph,), {"weight": "km"})
    assert cause in backend.can_run("harmonic_centrality", (graph, None, "km"), {})
    assert backend.can_run("betweenness_centrality", (graph,), {}) is True


def test_it_declines_what_else_it_cannot_do():
    graph = nx.path_graph(3)
    for name, options in [("girvan_newman", dict(most_valuable_edge=max)),
                          ("closeness_centrality", dict(distance=lambda u, v, _: 1 + (u < v))),
                          ("percolation_centrality", dict(states={0: 1, 1: -1, 2: 1})),
                          ("percolation_centrality", dict(states={0: 1, 1: 0, 2: 0})),
                          ("betweenness_centrality", dict(of_a_later_version=1)), ("pagerank", {})]:
        assert isinstance(backend.can_run(name, (graph,), options), str)


@dispatches
def test_a_change_to_the_graph_is_always_seen():
    graph = nx.cycle_graph(4)
    view = graph.subgraph(graph)
    for each in (graph, view, graph):
        assert_as_networkx("betweenness_centrality", each, weight="km")
        assert_as_networkx("closeness_centrality", each)
        graph[0][1]["km"] = 1 + graph[0][1].get("km", 1)
    assert_as_networkx("betweenness_centrality", copy.deepcopy(graph), weight="km")


@dispatches
def test_unchanged_code_runs_on_it_and_falls_back():
    Path("script.py").write_text("""
import logging, sys
import networkx as nx
assert "betwixt" not in sys.modules
logging.basicConfig(stream=sys.stdout, format="%(name)s %(message)s")
logging.getLogger("betwixt").setLevel("INFO")
graph = nx.path_graph(3)
for km in (1, 0):
    graph[1][2]["km"] = km
    print(nx.closeness_centrality(graph, distance="km")[1])
print(next(nx.community.girvan_newman(graph)))""")
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True,
                          env={**os.environ, "NETWORKX_BACKEND_PRIORITY": "betwixt"})
    lines = done.stdout.splitlines()
    assert lines[0].startswith("betwixt the graph is") and lines[1:3] == ["1.0", "2.0"], done.stderr
    assert lines[-1] == "({0}, {1, 2})" and lines[-2].startswith("betwixt ")


SUITES = [*(f"centrality.tests.test_{name}" for name in (
    "betweenness_centrality", "betweenness_centrality_subset", "closeness_centrality",
    "harmonic_centrality", "percolation_centrality")), "community.tests.test_centrality"]
# docs/python.md has the reasons.
EXCUSED = ["test_betweenness_centrality_subset::TestEdgeSubsetBetweennessCentrality::"
           "test_diamond_multi_path"]
DECLINED = {"betwixt does not take sp", "betwixt does not take most_valuable_edge"}


@dispatches
@pytest.mark.parametrize("version", ["installed", "older"])
def test_networkxs_own_tests_pass(version):
    folders = [Path(__file__).parent, os.environ.get("PYTHONPATH", "")]
    if version == "older":
        older = next((ROOT / "build/older-networkx").glob("**/networkx-*.dist-info"), None)
        if older is None:
            pytest.skip("tests/run.sh has not installed an older NetworkX")
        folders.insert(0, older.parent)
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "networkx_suite", "-p", "no:cacheprovider",
         "--pyargs", *(f"networkx.algorithms.{name}" for name in SUITES)],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, folders)),
             "NETWORKX_TEST_BACKEND": "betwixt", "NETWORKX_FALLBACK_TO_NX": "True"},
        capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    used, outcomes = json.loads(Path("outcomes.json").read_text())
    assert (used == nx.__version__) == (version == "installed")
    assert [name for name, test in outcomes.items() if test["outcome"] != "passed"] == EXCUSED
    assert {reason for test in outcomes.values() for reason in test["refusals"]} <= DECLINED
    counts = collections.Counter("excused" if name in EXCUSED else "declined" if test["refusals"]
                                 else "ran on betwixt" if test["calls"] else "made no call"
                                 for name, test in outcomes.items())
    print(f"NetworkX {used}: {dict(counts)}")
    assert counts["ran on betwixt"] >= 100
