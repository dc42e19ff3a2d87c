"""Roads and other networks in space: the dissection, and weighted searches from far apart."""
import re

import numpy as np
import pytest
from program import BUILD, as_igraph, assert_same_scores, compute, load, run

release_only = pytest.mark.skipif(BUILD.name == "debug",
                                  reason="the sanitizers take time and memory of their own")


@pytest.fixture
def streets(write):
    """A lattice of 1,600 nodes with one-way streets and lengths in thirds, labelled at random."""
    random = np.random.default_rng(1)
    labels = random.permutation(1600)
    pairs = [(v, v + step) for v in range(1600) for step in (1, 40)
             if v + step < 1600 and (step == 40 or v % 40 < 39)]
    arcs = [arc for a, b in pairs for arc in ((a, b), (b, a)) if random.random() < 0.85]
    return write("% directed\n" + "".join(
        f"{labels[a]} {labels[b]} {int(random.integers(1, 7)) / 3!r}\n" for a, b in arcs))


def assert_equals_igraph(result, graph):
    np.testing.assert_allclose(result["nodes/betweenness"],
                               graph.betweenness(weights=graph["lengths"]), rtol=1e-9)
    np.testing.assert_allclose(result["edges/betweenness"],
                               graph.edge_betweenness(weights=graph["lengths"]), rtol=1e-9)


@pytest.mark.parametrize("name, flags", [
    ("rome99.gr.gz", ["--weighted"]), ("rome99.gr.gz", ["--weighted", "--undirected"]),
    ("rome99.gr.gz", []), ("lowermanhattan.graphml.gz", ["--weight-column", "length"]),
    ("lowermanhattan.graphml.gz", ["--weight-column", "length", "--undirected"]),
])
def test_real_streets_equal_igraph(data, name, flags):
    path = data / "networks" / name
    result = compute("betweenness", path, "--edges", *flags)
    assert result["run@strategy"].endswith(", dissection")
    assert_equals_igraph(result, as_igraph(path, *flags))


@release_only
def test_new_york(data):
    result = compute("betweenness", data / "networks/USA-road-d.NY.gr.gz", "--weighted", "--edges")
    assert result["graph@directed"] and result["run@strategy"].startswith("undirected, blocks")
    assert result["nodes/betweenness"].max() == pytest.approx(12099943023.21, rel=1e-12)
    assert result["nodes/betweenness"].sum() == pytest.approx(28068200789616.8, rel=1e-12)
    # A path has one arc more than it has inner nodes.
    assert result["edges/betweenness"].sum() == pytest.approx(28068200789616.8 + 264346 * 264345,
                                                              rel=1e-12)


@release_only
@pytest.mark.parametrize("flags, largest, total", [
    (["--cutoff", 200000], 204093363.6, 936513875194.8694),
    (["--decay", "exp:10000"], 60087.48402703331, 950814579.3242147)])
def test_new_york_within_a_range(data, flags, largest, total):
    result = compute("betweenness", data / "networks/USA-road-d.NY.gr.gz", "--weighted", *flags)
    assert result["run@strategy"].endswith(", dissection")
    assert result["nodes/betweenness"].max() == pytest.approx(largest, rel=1e-12)
    assert result["nodes/betweenness"].sum() == pytest.approx(total, rel=1e-12)


def assert_same_however_divided(words, whole, forced=(), tolerance=1e-12):
    """The last run is begun by dissection, and ended by a sweep."""
    assert_same_scores(compute(*words, *forced, "--threads", 2, ranks=3), whole, tolerance)
    for index in range(3):
        run(*words, *forced, "--shard", f"{index}/3", "-o", index, ranks=index // 2 * 2)
    assert_same_scores(compute("merge", 0, 1, 2), whole, tolerance)
    for resumed, ranks in ((forced, 2), (["--force-method", "single-source"], 0)):
        output = f"resumed-on-{ranks}.h5"
        run(*words, *forced, "-o", output, "--walltime", "0.001s", status=75)
        assert "already done" in run(*words, *resumed, "-o", output, ranks=ranks).stderr
        assert_same_scores(load(output), whole, tolerance)


@pytest.mark.alone
@pytest.mark.parametrize("flags", [[], ["--undirected"]])
def test_a_dissection_is_the_same_however_it_is_divided(streets, flags):
    words = ["betweenness", streets, "--weighted", "--edges", *flags]
    whole = compute(*words, "--threads", 1)
    assert whole["run@strategy"].endswith(", dissection")
    assert_equals_igraph(whole, as_igraph(streets, "--weighted", *flags))
    assert_same_scores(compute(*words, "--layout", "partitioned", ranks=2), whole)
    assert_same_however_divided(words, whole)


@pytest.mark.alone
@pytest.mark.parametrize("line", [
    "betweenness --undirected --edges --stress --cutoff 20 --decay exp:5 --node-weights jobs.csv",
    "betweenness --decay power:1.5 --endpoints",
    "shells --undirected --edges --radii 3,20,inf --node-weights jobs.csv",
    "kcentrality -k 20",
    "closeness --radii 3,20,inf --decay exp:5 --node-weights jobs.csv"])
def test_a_dissection_within_ranges_is_the_same_however_it_is_divided(streets, write, line):
    write("node,jobs\n" + "".join(f"{v},{v % 7}\n" for v in range(1600)), "jobs.csv")
    words, forced = [*line.split(), streets, "--weighted"], ["--force-method", "dissection"]
    whole = compute(*words, *forced, "--threads", 1)
    assert_same_scores(compute(*words, "--layout", "partitioned", ranks=2), whole, 1e-11)
    assert_same_however_divided(words, whole, forced, 1e-11)


@pytest.mark.alone
@pytest.mark.parametrize("flags", [["--weighted", "--radii", "4,100,inf"], ["-L", 130]])
def test_short_radii_are_swept_and_long_ones_dissected_in_one_run(write, flags):
    """A lattice of 12 × 12 junctions, with 8 nodes along each street."""
    ends = [(v, v + step) for v in range(144) for step in (1, 12)
            if v + step < 144 and (step == 12 or v % 12 < 11)]
    chains = [[a, *range(144 + 8 * i, 152 + 8 * i), b] for i, (a, b) in enumerate(ends)]
    roads = write("".join(f"{a} {b} {1 + a * b % 5}\n"
                          for chain in chains for a, b in zip(chain, chain[1:])))
    words = ["shells", roads, "--undirected", "--edges", *flags]
    whole = compute(*words, "--threads", 1)
    assert re.search(r"search up to [\d.]+, dissection beyond$", whole["run@strategy"])
    assert_same_however_divided(words, whole)


@pytest.mark.parametrize("words, search", [
    (["sample", "--pivots", 1, "--edges"], "single-source search"),
    (["sample", "--pivots", 7, "--edges"], "search in rounds"),
    (["sample", "--pivots", 300, "--method", "linear", "--undirected"], "search by leaps"),
    (["sample", "--pivots", 40, "--method", "adaptive"], "search in rounds"),
    (["closeness"], "search by leaps"),
    (["closeness", "--cutoff", 6], "search in rounds"),
    (["kcentrality", "-k", 6], "single-source search"),
    (["closeness", "--cutoff", 6, "--force-method", "label-correcting"], "weighted search"),
    (["kcentrality", "-k", 6, "--force-method", "label-correcting"], "weighted search"),
])
@pytest.mark.alone
def test_searches_agree_on_any_ranks_and_in_both_layouts(streets, words, search):
    words = [*words, streets, "--weighted"]
    whole = compute(*words)
    assert whole["run@strategy"].endswith(search)
    assert_same_scores(compute(*words, ranks=2), whole)
    assert_same_scores(compute(*words, "--layout", "partitioned", ranks=3), whole)


@release_only
def test_less_memory_narrows_a_dissection_and_then_gives_it_up():
    run("generate", "grid", "--nodes", 70000, "--weighted", "-o", "grid.h5")
    words = ["betweenness", "grid.h5", "--weighted", "--threads", 1, "--shard", "0/20"]
    free = compute(*words)
    limited = compute(*words, "--memory", "200M")
    assert limited["run@strategy"].endswith(", dissection") and "not used" not in limited["stderr"]
    assert limited["run@peak_bytes"] <= 200 << 20 < free["run@peak_bytes"]
    for name in (name for name in free if name.startswith("sums/")):
        np.testing.assert_allclose(limited[name], free[name], rtol=1e-12)
    short = compute(*words[:-1], "999/1000", "--memory", "90M")
    assert short["run@strategy"].endswith("weighted search") and short["run@peak_bytes"] < 90 << 20
    assert "too little memory for its tables" in short["stderr"]


@release_only
def test_a_cutoff_is_swept_where_there_is_no_memory_to_order_the_graph(write):
    run("generate", "rgg", "--nodes", 100000, "--degree", 12, "--weighted", "-o", "rgg.h5")
    words = ["closeness", "rgg.h5", "--weighted", "--cutoff", 0.2, "--threads", 1, "--shard",
             "0/200"]
    assert compute(*words)["run@strategy"].endswith(", dissection")
    limit = compute("closeness", write("0 1\n"))["run@peak_bytes"] + (79 << 20)
    limited = compute(*words, "--memory", limit)
    assert "ball order" in limited["run@strategy"] and limited["run@peak_bytes"] <= limit


def test_the_dry_run_gives_a_range_around_its_prediction(streets):
    table = run("betweenness", streets, "--weighted", "--dry-run").stdout
    predicted, = re.findall(r"predicted time +([\d.]+) s", table)
    (least, most), = re.findall(r"likely time +([\d.]+) s to ([\d.]+) s", table)
    assert float(least) < float(predicted) < float(most)
