import csv
import json

import networkx
import numpy as np
import pytest
import scipy.stats
from program import as_igraph, assert_same_scores, compute, run


def dependencies(graph, source, linear=False):
    """What one source gives each node and edge, from a list of all its shortest paths."""
    nodes, edges = np.zeros(graph.vcount()), np.zeros(graph.ecount())
    paths = graph.get_all_shortest_paths(int(source), weights=graph["lengths"])
    distance = graph.distances(int(source), weights=graph["lengths"])[0]
    counts = np.bincount([path[-1] for path in paths])
    for path in paths:
        for v in path[1:-1]:
            nodes[v] += (2 * distance[v] / distance[path[-1]] if linear else 1) / counts[path[-1]]
        edges[graph.get_eids(list(zip(path, path[1:])))] += 1 / counts[path[-1]]
    return nodes, edges


@pytest.fixture
def weighted(write):
    graph = networkx.powerlaw_cluster_graph(150, 2, 0.3, seed=1)
    graph.add_edges_from((v, v + 150) for v in range(150))
    return write("".join(f"{a} {b} {1 + (a * b) % 3 / 2}\n" for a, b in graph.edges))


@pytest.mark.parametrize("method, flags", [
    ("uniform", ["--edges"]), ("uniform", ["--edges", "--directed", "--weighted"]),
    ("linear", []), ("linear", ["--weighted"]), ("kcore", ["--edges"])])
def test_pivot_methods_equal_a_naive_run_on_their_pivots(weighted, method, flags):
    graph = as_igraph(weighted, *[flag for flag in flags if flag != "--edges"])
    result = compute("sample", weighted, "--method", method, *flags,
                     *["--pivots", 100] * (method != "kcore"), ranks=2)
    scale = 300 if graph.is_directed() else 150
    nodes, edges = (scale * np.array(part) for part in zip(
        *(dependencies(graph, pivot, method == "linear") for pivot in result["pivots"])))
    np.testing.assert_allclose(result["nodes/betweenness"], nodes.mean(0), rtol=1e-10)
    if method != "kcore":
        np.testing.assert_allclose(result["nodes/betweenness_stderr"], scipy.stats.sem(nodes),
                                   rtol=1e-7, atol=1e-9)
        assert "betweenness_stderr" in result["stdout"]
    if "--edges" in flags:
        np.testing.assert_allclose(result["edges/betweenness"], edges.mean(0), rtol=1e-10)


@pytest.mark.parametrize("ranks, flags", [(0, ["--lanes", 4]), (3, []), (2, ["--weighted"])])
def test_adaptive_stops_each_node_at_the_same_pivot_as_a_serial_run(weighted, ranks, flags):
    graph = as_igraph(weighted, *set(flags) & {"--weighted"})
    result = compute("sample", weighted, "--method", "adaptive", "--pivots", 250, "--threshold", 2,
                     *flags, ranks=ranks)
    running = np.cumsum([dependencies(graph, pivot)[0] for pivot in result["pivots"]], axis=0)
    used = np.minimum((running <= 600 + 1e-9).sum(0) + 1, 250)
    assert len(set(used)) > 30
    assert list(result["nodes/pivots_used"]) == list(used)
    np.testing.assert_allclose(result["nodes/betweenness"],
                               150 * running[used - 1, np.arange(300)] / used)


def test_kcore_pivots_come_from_the_core_that_igraph_finds(write):
    run("generate", "rgg", "--nodes", 2000, "--degree", 8, "-o", "rgg.h5")
    graph = as_igraph("rgg.h5")
    cores = np.array(graph.coreness())
    core = np.flatnonzero(cores >= min(a for a in range(99) if (cores >= a).sum() <= 1000))
    pivots = set(compute("sample", "rgg.h5", "--method", "kcore")["pivots"])
    assert pivots <= set(core)
    for component in graph.subgraph(core).connected_components():
        assert len(pivots & set(core[component])) == int(len(component) ** 0.5)
    run("generate", "ba", "--degree", 6, "-o", "ba.h5")
    assert "--method uniform" in run("sample", "ba.h5", "--method", "kcore", status=2).stderr


@pytest.mark.parametrize("method", ["uniform", "linear"])
def test_estimates_are_unbiased_and_their_errors_cover_the_truth(social, method):
    exact = np.array(as_igraph(social).betweenness())
    top = np.argsort(exact)[-10:]
    runs = [compute("sample", social, "--method", method, "--pivots", 200, "--seed", seed)
            for seed in range(50)]
    misses = np.array([result["nodes/betweenness"][top] - exact[top] for result in runs])
    errors = np.array([result["nodes/betweenness_stderr"][top] for result in runs])
    assert np.all(np.abs(misses.mean(0)) < 4 * scipy.stats.sem(misses))
    assert 0.88 < np.mean(np.abs(misses) <= 2 * errors) < 0.99


def test_enough_pivots_give_the_exact_result(social):
    result = compute("sample", social)
    assert "exact" in result["stderr"] and not result["nodes/betweenness_stderr"].any()
    np.testing.assert_allclose(result["nodes/betweenness"], as_igraph(social).betweenness())


def check_kadabra(graph, flags, epsilon, seeds):
    exact = compute("betweenness", graph, *flags)
    n = exact["graph@nodes"]
    bound = epsilon * n * (n - 1) / (1 if exact["graph@directed"] else 2)
    exact = exact["nodes/betweenness"]
    for seed in seeds:
        result = compute("sample", graph, "--method", "kadabra", "--epsilon", epsilon, *flags,
                         "--seed", seed)
        assert np.abs(result["nodes/betweenness"] - exact).max() <= bound
        assert np.all((result["nodes/betweenness_lower"] <= exact) &
                      (exact <= result["nodes/betweenness_upper"]))
    return result


@pytest.mark.parametrize("name, flags", [("PGPgiantcompo.graph.gz", []), ("SciMet.net.gz", []),
                                         ("wiki-Vote.txt.gz", ["--directed"])])
def test_kadabra_keeps_its_promise_on_real_networks(data, name, flags):
    check_kadabra(data / "networks" / name, flags, 0.01, range(15))


def layers(count, width):
    return "".join(f"{width * i + a} {width * (i + 1) + b}\n"
                   for i in range(count - 1) for a in range(width) for b in range(width))


def test_kadabra_scores_twins_alike(write):
    result = check_kadabra(write(layers(12, 2)), [], 0.004, [1])
    shares = result["nodes/betweenness"].reshape(12, 2) / (24 * 23 / 2)
    assert np.all(np.abs(shares[:, 0] - shares[:, 1]) <=
                  4.5 * np.sqrt(shares.sum(1) / result["findings@samples"]))


def test_kadabra_where_path_counts_overflow(write):
    check_kadabra(write(layers(1100, 2) + "2199 2200\n"), ["--directed"], 0.03, [1])


def test_kadabra_on_any_ranks_and_for_the_top_only(social):
    words = ["sample", social, "--method", "kadabra", "--epsilon", 0.005]
    alone = compute(*words)
    assert_same_scores(compute(*words, ranks=3), alone, 0)
    top = compute(*words, "--top", 1)
    assert top["findings@samples"] < alone["findings@samples"]
    assert top["nodes/betweenness"].argmax() == np.argmax(as_igraph(social).betweenness())
    assert "betweenness_upper" in top["stdout"]


@pytest.mark.parametrize("flags", [
    ["--delta", 0.1], ["--method", "linear", "--edges"], ["--method", "kcore", "--pivots", 5],
    ["--method", "kadabra", "--threshold", 1], ["--method", "adaptive", "--epsilon", 0.1]])
def test_flags_of_another_method_are_refused(social, flags):
    assert "does not belong to --method" in run("sample", social, *flags, status=2).stderr


def comparisons(*words):
    return json.loads(run("compare", *words, "--json").stdout)["comparisons"]


def test_compare_equals_scipy(write):
    random = np.random.default_rng(1)
    x = random.integers(0, 40, 1000).astype(float)
    y = np.round(x / 3 + random.normal(size=1000) ** 2)
    write("".join(f"{v},{score}\n" for v, score in enumerate(x)), "x.csv")
    write("Node;Score\n" + "".join(f"{v};{y[v]:.1f}\n".replace(".", ",")
                                   for v in random.permutation(1000)), "y.csv")
    found = comparisons("x.csv", "y.csv")[0]
    tops = [np.argsort(-scores, kind="stable") for scores in (x, y)]
    expected = {
        "pearson": scipy.stats.pearsonr(x, y)[0], "spearman": scipy.stats.spearmanr(x, y)[0],
        "kendall": scipy.stats.kendalltau(x, y)[0], "l2": np.linalg.norm(x - y),
        "l2_per_item": np.linalg.norm(x - y) / 1000, "same_top": tops[0][0] == tops[1][0],
        "top_10_hits": len(set(tops[0][:10]) & set(tops[1][:10])),
        "jaccard_0.05": np.mean(np.abs(x / x.max() - y / y.max()) <= 0.05),
        **{f"overlap_{p}": len(set(tops[0][:10 * p]) & set(tops[1][:10 * p])) / (10 * p)
           for p in (1, 5, 10)}}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_compare_reports_what_does_not_match_or_vary(write):
    write("a,1\nb,2\nc,3\n", "x.csv")
    write("b,5\nc,5\nd,5\n", "y.csv")
    done = run("compare", "x.csv", "y.csv")
    assert "such as 'd'" in done.stderr and "constant" in done.stderr and "nan" not in done.stdout
    assert comparisons("x.csv", "y.csv")[0]["pearson"] is None
    assert "no labels match" in run("compare", "x.csv", write("z,1", "z.csv"), status=2).stderr


def test_compare_edges_pairwise_and_against_an_export(social):
    compute("betweenness", social, "--edges", output="exact.h5")
    compute("edge-kpath", social, output="walks.h5")
    rows = list(csv.reader(run("export", "exact.h5", "--edges").stdout.splitlines()))[1:]
    with open("turned.csv", "w") as file:
        csv.writer(file).writerows([b, a, score] for a, b, score in rows)
    found = comparisons("exact.h5", "walks.h5", "turned.csv", "--edges", "--pairwise")
    assert [row["matched"] for row in found] == [len(rows)] * 3
    assert found[1]["l2"] == 0 and found[0]["pearson"] == pytest.approx(found[2]["pearson"])
    assert found[0]["speedup"] > 0 and found[1]["speedup"] is None
