import igraph
import numpy as np
import pytest
from program import BUILD, as_igraph, assert_same_scores, compute, run


def by_label(result, measure="betweenness"):
    return dict(zip(result["nodes/label"], result["nodes/" + measure]))


@pytest.mark.parametrize("edges, flags, expected", [
    ("s a 0.1\na t 0.2\ns b 0.15\nb t 0.15", ["--weighted"], {"a": 0.5, "b": 0.5}),
    ("s a 1\na t 5\ns b 2\nb t 1", ["--weighted"], {"a": 0}),
    ("0 1 1\n0 2 2\n1 3 1\n2 3 2", ["--weighted", "--cutoff", 2], {0: 0, 1: 1, 2: 0, 3: 0}),
    ("0 1 1.1\n1 2 2.2", ["--weighted", "--cutoff", 3.3], {0: 0, 1: 1, 2: 0}),
    ("0 1\n1 0\n0 2\n1 3\n2 3", [], {0: 0.5, 1: 0.5, 2: 0.5, 3: 0.5}),
    ("0 1\n1 2\n2 2", ["--directed", "--normalize"], {0: 0, 1: 0.5, 2: 0}),
    ("0 1\n1 2", ["--endpoints", "--normalize"], {0: 2 / 3, 1: 1, 2: 2 / 3}),
    ("0 1", ["--normalize"], {0: 0, 1: 0}),
    ("7 7", ["--normalize", "--edges", "--endpoints", "--stress"], {7: 0}),
    ("404647567 38719238", [], {38719238: 0, 404647567: 0}),
])
def test_known_values(write, edges, flags, expected):
    result = compute("betweenness", write(edges), *flags)
    assert {label: by_label(result)[label] for label in expected} == pytest.approx(expected)


def test_edges_under_a_cutoff(write):
    for cutoff in (1, 2):
        result = compute("betweenness", write("0 1\n1 2"), "--edges", "--cutoff", cutoff)
        assert list(result["edges/betweenness"]) == [cutoff, cutoff]


def test_one_source_and_one_target(write):
    graph = write("s a\ns b\na c\nb c\nc t\ns d\nd e\ne t\n")
    scores = by_label(compute("betweenness", graph, "--directed", "--sources", write("s", "s.txt"),
                              "--targets", write("t", "t.txt")))
    assert (scores["c"], scores["e"]) == pytest.approx((2 / 3, 1 / 3))


def test_large_star(write):
    star = write("".join(f"0 {leaf}\n" for leaf in range(1, 50000)))
    assert compute("betweenness", star, "--normalize")["nodes/betweenness"][0] == pytest.approx(1)


def test_grid_whose_path_counts_pass_64_bits():
    run("generate", "grid", "--nodes", 2500, "-o", "grid.txt")
    assert compute("betweenness", "grid.txt")["nodes/betweenness"].max() == pytest.approx(
        90107.698637, abs=1e-6)


@pytest.mark.parametrize("flags, ranks", [([], 0), (["--weighted"], 0)])
def test_layers_whose_path_counts_overflow_a_double(write, flags, ranks):
    graph = write("".join(f"{8 * i + a} {8 * i + 8 + b} 0.1\n"
                          for i in range(399) for a in range(8) for b in range(8)))
    result = compute("betweenness", graph, "--directed", *flags, ranks=ranks)
    layer = np.arange(3200) // 8
    np.testing.assert_allclose(result["nodes/betweenness"], 8 * layer * (399 - layer), rtol=1e-9)
    refused = run("betweenness", graph, "--directed", "--stress", *flags, status=2, ranks=ranks)
    assert "stress cannot be represented" in refused.stderr


def test_feeders_of_layers_whose_path_counts_overflow_a_double(write):
    layers = "".join(f"{8 * i + a} {8 * i + 8 + b}\n"
                     for i in range(399) for a in range(8) for b in range(8))
    graph = write(layers + "".join(f"{3200 + i} {i % 8}\n" for i in range(16)))
    layer = np.arange(3200) // 8
    scores = compute("betweenness", graph, "--directed")["nodes/betweenness"]
    np.testing.assert_allclose(scores[:3200], (8 * layer + 16) * (399 - layer), rtol=1e-9)


def test_a_vanishing_weight_is_refused_and_not_miscounted(write):
    graph = write("a b 1\nb c 1e-30\nc d 1\n")
    assert "--min-weight" in run("betweenness", graph, "--directed", "--weighted", status=2).stderr
    raised = compute("betweenness", graph, "--directed", "--weighted", "--min-weight", 1e-6)
    assert list(raised["nodes/betweenness"]) == [0, 2, 2, 0]


@pytest.mark.parametrize("flags", [[], ["--stress"], ["--cutoff", 1e13]])
def test_an_edge_that_can_be_lost_in_a_tie_earns_a_warning(write, flags):
    square = "s a 1\na t 1\ns b 1\nb t 2\n"
    words = ["betweenness", "--weighted", "--quiet", *flags]
    assert "a whole edge can be lost" in compute(*words, write("x s 1e12\n" + square))["stderr"]
    near = compute(*words, write("x s 1e9\n" + square))
    assert by_label(near)["a"] == 2 and not near["stderr"]


def test_that_warning_outlasts_a_merge(write):
    """No one edge is long enough, so only the shards' searches can tell."""
    graph = write("".join(f"{v} {v + 1} {1 if v == 0 else 1e8}\n" for v in range(200)))
    for index in (0, 1):
        run("betweenness", graph, "--weighted", "--cutoff", 1e13, "--shard", f"{index}/2",
            "-o", index)
    assert "a whole edge can be lost" in compute("merge", 0, 1)["stderr"]


@pytest.mark.parametrize("words", [["closeness"], ["kcentrality", "-k", 1],
                                   ["sample", "--method", "linear", "--pivots", 2]])
def test_distances_too_small_to_invert_are_refused_by_their_cause(write, words):
    graph = write("a b 1e-310\nb c 1e-310\nc d 1e-310\n")
    assert "weights are so small" in run(*words, graph, "--weighted", status=2).stderr
    assert list(compute("betweenness", graph, "--weighted")["nodes/betweenness"]) == [0, 2, 2, 0]


@pytest.mark.parametrize("name, flags", [
    ("power.graph.gz", []), ("PGPgiantcompo.graph.gz", []), ("SciMet.net.gz", []),
    ("wiki-Vote.txt.gz", ["--directed"]), ("Geom.net.gz", ["--invert-weights"]),
    ("Geom.net.gz", ["--weighted"]),
])
def test_real_networks_equal_igraph(data, name, flags):
    path = data / "networks" / name
    graph = as_igraph(path, *flags)
    result = compute("betweenness", path, "--edges", *flags)
    np.testing.assert_allclose(result["nodes/betweenness"],
                               graph.betweenness(weights=graph["lengths"]), rtol=1e-9)
    if graph.vcount() < 8000:
        np.testing.assert_allclose(result["edges/betweenness"],
                                   graph.edge_betweenness(weights=graph["lengths"]), rtol=1e-9)


@pytest.mark.parametrize("ranks", [1, 2, 3, 4])
def test_any_number_of_ranks_equals_igraph(social, ranks):
    graph = igraph.Graph.Read_Edgelist(social, directed=False)
    result = compute("betweenness", social, "--edges", "--piece-size", 1000, ranks=ranks)
    assert result["run@ranks"] == ranks
    np.testing.assert_allclose(result["nodes/betweenness"], graph.betweenness(), rtol=1e-11)
    np.testing.assert_allclose(result["edges/betweenness"], graph.edge_betweenness(), rtol=1e-11)
    assert result["stderr"].count("read social.txt") == 1
    assert len(result["stdout"].splitlines()) == 11


def test_more_ranks_than_units(write):
    square = write("0 1\n1 2\n2 3\n3 0\n")
    assert list(compute("betweenness", square, ranks=4)["nodes/betweenness"]) == [0.5] * 4
    path = write("0 1\n1 2")
    assert list(compute("betweenness", path, ranks=3)["nodes/betweenness"]) == [0, 1, 0]


@pytest.mark.skipif(BUILD.name == "debug", reason="the sanitizers take memory of their own")
def test_memory_limit_narrows_the_batches_and_keeps_the_result(write):
    run("generate", "ba", "--nodes", 200000, "--degree", 6, "-o", "ba.h5")
    sources = write("".join(f"{v}\n" for v in range(0, 200000, 3125)), "sources.txt")
    free = compute("betweenness", "ba.h5", "--sources", sources)
    limited = compute("betweenness", "ba.h5", "--sources", sources, "--memory", "150M")
    assert limited["run@peak_bytes"] <= 150 << 20 < free["run@peak_bytes"]
    assert_same_scores(limited, free)
    refused = run("betweenness", "ba.h5", "--memory", "30M", status=2)
    assert "too little memory" in refused.stderr and "--layout partitioned" in refused.stderr
