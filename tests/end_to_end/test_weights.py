"""Weights on pairs, radii and direction, held to igraph and NetworkX."""
import csv
import io
import os
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose
from program import as_igraph, assert_same_scores, compute, load, run
from running import stop_early


@pytest.fixture
def graph(write):
    """With lengths that tie, an island, and tables of weights and trips."""
    random = np.random.default_rng(2)
    edges = [(v, random.integers(max(0, v - 9), v)) for v in range(1, 300)]
    edges += random.integers(0, 300, (150, 2)).tolist() + [(300, 301), (301, 302)]
    weights = 10 ** random.uniform(-6, 6, (303, 2)) * (random.random((303, 2)) > 0.2)
    write("node,x,y,whole\n" + "".join(f"{v},{x},{y},{1 + v * 7 % 4}\n"
                                       for v, (x, y) in enumerate(weights)), "places.csv")
    write("".join(f"{a} {b} {1 + (a + b) % 7}\n" for a, b in random.integers(0, 303, (900, 2))),
          "trips.txt")
    return write("".join(f"{a} {b} {1 + (a + b) % 3 / 2}\n" for a, b in edges))


@pytest.mark.parametrize("flags", [[], ["--weighted"]])
def test_whole_weights_are_igraphs_leaves(graph, flags):
    plain = as_igraph(graph, *flags)
    weights = 1 + np.arange(303) * 7 % 4
    leafy = plain.copy()
    hosts = np.repeat(np.arange(303), weights - 1).tolist()
    leafy.add_vertices(len(hosts))
    leafy.add_edges(zip(hosts, range(303, leafy.vcount())))
    lengths = plain["lengths"] and plain["lengths"] + [1] * len(hosts)
    # A node also lies between its own leaves, and between each of them and the rest.
    parts = np.array(plain.connected_components().membership)
    own = ((weights - 1) * (weights - 2) / 2 +
           (weights - 1) * (np.bincount(parts, weights)[parts] - weights))
    found = compute("betweenness", graph, *flags, "--edges", "--node-weights", "places.csv:whole")
    assert_allclose(found["nodes/betweenness"], leafy.betweenness(weights=lengths)[:303] - own,
                    atol=1e-7)
    assert_allclose(found["edges/betweenness"],
                    leafy.edge_betweenness(weights=lengths)[:plain.ecount()], rtol=1e-10)


@pytest.mark.parametrize("flags", [[], ["--weighted"], ["--weighted", "--directed"]])
def test_bands_are_differences_of_igraphs_cutoffs(graph, flags):
    peer, radii = as_igraph(graph, *flags), [2, 3, 7]
    found = compute("shells", graph, *flags, "--edges", "--radii", "2, 3,7e0")
    assert found["shells/radii"].tolist() == radii and found["parameters@radii"] == "2,3,7"
    distances = np.array(peer.distances(weights=peer["lengths"]))
    for part, name, within in [
            ("nodes", "betweenness", lambda r: peer.betweenness(weights=peer["lengths"], cutoff=r)),
            ("edges", "betweenness",
             lambda r: peer.edge_betweenness(weights=peer["lengths"], cutoff=r)),
            ("nodes", "reach", lambda r: (distances <= r).sum(axis=1) - 1)]:
        totals = [within(radius) for radius in radii]
        assert_allclose([found[f"{part}/{name}_within_{radius}"] for radius in radii], totals)
        assert_allclose(found[f"shells/{part}/{name.replace('reach', 'size')}"],
                        np.diff(totals, axis=0, prepend=0), atol=1e-8)


def test_weights_of_0_and_1_are_sources_and_targets_and_1_is_none(graph, write):
    write("".join(f"{v}\n" for v in range(0, 303, 3)), "some.txt")
    write("".join(f"{v} 1\n" for v in range(0, 303, 3)), "ones.txt")
    write("".join(f"{v} 1\n" for v in range(303)), "all.txt")
    for end in ("source", "target"):
        assert_same_scores(compute("betweenness", graph, "--edges", f"--{end}-weights", "ones.txt"),
                           compute("betweenness", graph, "--edges", f"--{end}s", "some.txt"))
    for words in (["betweenness", "--normalize"], ["estimate", "--pivots", 40]):
        assert_same_scores(compute(*words, graph, "--node-weights", "all.txt"),
                           compute(*words, graph))


def test_the_conventions_beside_networkx_and_igraph(graph, write):
    peer = as_igraph(graph, "--directed")
    other = nx.DiGraph(peer.get_edgelist())
    inward = compute("closeness", graph, "--directed", "--direction", "in")
    for name, theirs in [("closeness", nx.closeness_centrality(other)),
                         ("harmonic", nx.harmonic_centrality(other))]:
        assert_allclose(inward["nodes/" + name], [theirs[v] for v in range(303)])
    assert_allclose(compute("kcentrality", graph, "--directed", "-k", 999, "--direction", "in")
                    ["nodes/k_closeness"], inward["nodes/closeness"])
    outward = compute("closeness", graph, "--directed")
    assert outward["parameters@direction"] == "out"
    assert_allclose(outward["nodes/harmonic"] / 302, peer.harmonic_centrality(mode="out"))
    assert_allclose(outward["nodes/closeness"], np.nan_to_num(peer.closeness(mode="out")) *
                    outward["nodes/reach"] / 302)
    assert_allclose(compute("closeness", graph)["nodes/harmonic"] / 302, peer.harmonic_centrality())
    theirs = nx.betweenness_centrality(other)
    assert_allclose(compute("betweenness", graph, "--directed", "--normalize")["nodes/betweenness"],
                    [theirs[v] for v in range(303)])

    triangle = [(0, 1, 0.1), (1, 2, 0.2), (0, 2, 0.3)]
    ours = compute("betweenness", write("0 1 0.1\n1 2 0.2\n0 2 0.3\n"), "--weighted")
    assert ours["nodes/betweenness"][1] == 0.5
    assert igraph.Graph.TupleList(triangle, weights=True).betweenness(weights="weight")[1] == 0.5
    assert nx.betweenness_centrality(nx.Graph((a, b, {"w": w}) for a, b, w in triangle),
                                     weight="w")[1] == 0
    doubled = [(0, 1), (0, 1), (1, 2), (0, 3), (3, 2)]
    assert nx.betweenness_centrality(nx.MultiGraph(doubled), normalized=False)[1] == 0.5
    assert igraph.Graph(doubled).betweenness()[1] == pytest.approx(2 / 3)


BOTH = ["--source-weights", "places.csv:x", "--target-weights", "places.csv:y"]
WORK = [
    ["betweenness", "--edges", "--normalize", "--node-weights", "places.csv:x"],
    ["betweenness", "--directed", "--stress", "--normalize", *BOTH],
    ["betweenness", "--edges", "--weighted", "--directed", "--trips", "trips.txt", "--normalize"],
    ["betweenness", "--trips", "trips.txt", "--decay", "exp:3", "--cutoff", 5, *BOTH],
    ["betweenness", "--edges", "--weighted", "--decay", "power:2", "--endpoints"],
    ["shells", "--edges", "--weighted", "--radii", "1.5,4,inf", "--node-weights", "places.csv:x"],
    ["shells", "--edges", "--directed", "--radii", "0.5,2,5,900"],
    ["shells", "-L", 4, "--edges", *BOTH],
    ["estimate", "--pivots", 131, "--edges", "--normalize", *BOTH],
    ["estimate", "--pivots", 140, "--directed", "--weighted", "--node-weights", "places.csv:x"],
    ["closeness", "--directed", "--direction", "in"],
    ["kcentrality", "--directed", "--weighted", "-k", 5, "--direction", "in"],
]


@pytest.mark.parametrize("index", range(len(WORK)))
def test_any_cores_layout_checkpoint_and_shards_give_one_result(graph, index):
    words = [*WORK[index], graph]
    expected = compute(*words, "--threads", 1)
    partitioned = ["--layout", "partitioned"]

    def check(found):
        assert_same_scores(found, expected, 1e-11)
        for name in ("findings@pairs_without_path", "findings@trips_without_path"):
            assert found.get(name) == pytest.approx(expected.get(name))

    check(compute(*words, "--threads", 2, ranks=2))
    check(compute(*words, *partitioned, "--team", 2 + index % 2, ranks=4 - index % 2))
    layout = partitioned if index % 2 else []
    if words[0] != "closeness":  # it is a single unit
        stop_early(*words, *layout, "--threads", 1)
        assert "resum" in run(*words, *layout, "-o", "run.h5", ranks=2).stderr
        check(load("run.h5"))
    for shard in range(2):
        run(*words, *layout, "--shard", f"{shard}/2", "-o", f"part{shard}.h5", ranks=2 * shard)
    # The parts hold all that a merge needs.
    os.remove("places.csv")
    os.remove("trips.txt")
    check(compute("merge", "part0.h5", "part1.h5", ranks=2 * (index % 2)))


@pytest.mark.parametrize("option, table, column", [("node-weights", "places.csv", ":x"),
                                                   ("trips", "trips.txt", "")])
def test_a_run_is_known_by_the_contents_of_its_tables(graph, write, option, table, column):
    def words(path):
        return ["betweenness", graph, "--threads", 1, f"--{option}", path + column]

    first, *rows = Path(table).read_text().splitlines(keepends=True)
    stop_early(*words(table))
    write(first + "".join(rows[:-9]), table)
    refusal = run(*words(table), "-o", "run.h5", status=2).stderr
    assert "checkpoint of another run" in refusal and option.replace("-", "_") in refusal
    assert "resum" in run(*words(write(first + "".join(rows[::-1]), "moved.txt")), "-o",
                          "run.h5").stderr
    assert "input" in run(*words(table), "-o", table, "--force", status=2).stderr


def test_a_study_varies_columns_and_radii(graph, write):
    os.mkdir("study")
    write('command = shells\ngraphs = ../graph.txt\nradii = "1,2", 3\n'
          "node-weights = ../places.csv:x, ../places.csv:y\n", "study/a.ini")
    write("command = shells\ngraphs = ../graph.txt\nradii = 1,2\n", "study/b.ini")
    run("study", "run", "study/a.ini")
    results = [load(path) for path in Path("study/a-results").iterdir()]
    assert sorted(result["parameters@radii"] for result in results) == ["1,2", "1,2", "3", "3"]
    assert len({result["parameters@node_weights"] for result in results}) == 2
    assert "\n1 task:" in run("study", "plan", "study/b.ini").stdout
    run("study", "collect", "study/a.ini", "-o", "places.csv", "--force", status=2)
    assert not run("study", "plan", "study/a.ini").stderr
    write("node,x,y\n1,2,3\n", "places.csv")
    assert run("study", "collect", "study/a.ini").stderr.count("is of another table") == 4


def test_top_export_and_report_show_each_radius(graph):
    found = compute("shells", graph, "--weighted", "--edges", "--radii", "2.5,25")
    header, best = (line.split() for line in run("top", "out.h5", "--radius", 2.5, "-n",
                                                 1).stdout.splitlines())
    assert header[2:] == ["betweenness_within_2.5", "stress_within_2.5", "reach_within_2.5"]
    assert int(best[1]) == found["nodes/betweenness_within_2.5"].argmax()
    assert "stress_within_25" in run("top", "out.h5", "--radius", 25, "--edges", "--measure",
                                     "stress").stdout.split()[3]
    assert "its radii are 2.5,25" in run("top", "out.h5", "--radius", 3, status=2).stderr
    rows = list(csv.DictReader(io.StringIO(run("export", "out.h5").stdout)))
    assert [float(row["reach_within_25"]) for row in rows] == [
        float(row["size_1"]) + float(row["size_2"]) for row in rows]
    assert 'attr.name="betweenness_within_2.5"' in run("export", "out.h5", "--format",
                                                       "graphml").stdout
    run("report", "out.h5")
    page = Path("report.html").read_text()
    assert all(f"Top {items} within {radius}<" in page
               for items in ("nodes", "edges") for radius in (2.5, 25))
    assert "bands between --radii" in run("scaling", "out.h5", status=2).stderr
    compute("shells", graph, "-L", 3, "--node-weights", "places.csv:x")
    assert "nodes have weights" in run("scaling", "out.h5", status=2).stderr
    run("report", "out.h5", "--force")
    assert "nodes have weights" in Path("report.html").read_text()


@pytest.mark.parametrize("flags", [["--node-weights", "places.csv:whole"], BOTH,
                                   ["--directed", *BOTH], ["--node-weights", "giant.txt"]])
def test_an_estimate_by_weight_has_no_bias(graph, write, flags):
    write("".join(f"{v} {1e9 if v == 150 else 1}\n" for v in range(303)), "giant.txt")
    truth = compute("betweenness", graph, *flags)["nodes/betweenness"]
    runs = [compute("estimate", graph, *flags, "--pivots", 150, "--seed", seed)
            for seed in range(20)]
    assert not any(result["findings@exact"] for result in runs)
    top = np.argsort(-truth)[:15]
    misses = np.array([result["nodes/betweenness"] - truth for result in runs])[:, top]
    errors = np.array([result["nodes/betweenness_stderr"] for result in runs])[:, top]
    assert np.all(np.abs(misses.mean(axis=0)) <= 4 * misses.std(axis=0) / 20 ** 0.5 +
                  1e-3 * truth[top])
    assert np.mean(np.abs(misses) <= 2 * errors + 1e-3 * truth[top]) > 0.85


@pytest.mark.parametrize("words, message", [
    (["betweenness", "--decay", "exp"], "--decay must be exp:D"),
    (["betweenness", "--decay", "exp:0"], "--decay must be exp:D"),
    (["betweenness", "--decay", "gauss:3"], "--decay must be exp:D"),
    (["estimate", "--node-weights", "a", "--target-weights", "b"], "with --target-weights"),
    (["shells", "--radii", "3,2"], "rising list"),
    (["shells", "--radii", "2,"], "rising list"),
    (["shells", "--radii", "2", "-L", 2], "cannot be used together"),
    (["shells", "--weighted", "-L", 2], "--radii"),
    (["closeness", "--direction", "all"], "one of out, in"),
])
def test_bad_options_are_refused_before_the_graph_is_read(words, message):
    assert message in run(*words, "absent.txt", status=2).stderr
