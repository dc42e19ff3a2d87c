import networkx
import numpy as np
import pytest
from program import as_igraph, compute, run


@pytest.mark.parametrize("k, betweenness, closeness", [
    (2, [.273, .045, .045, 0], [.444, .300, .188, .111]),
    (3, [.506, .141, .056, 0], [.500, .355, .231, .125]),
    (4, [.709, .217, .098, 0], [.500, .387, .270, .167]),
    (5, [.788, .279, .131, 0], [.500, .387, .300, .205]),
    (6, [.818, .303, .167, 0], [.500, .387, .300, .235]),
])
def test_tables_of_pfeffer_and_carley(write, k, betweenness, closeness):
    star = write("".join(f"0 {v}\n{v} {v + 1}\n{v + 1} {v + 2}\n" for v in (1, 4, 7, 10)))
    result = compute("kcentrality", star, "-k", k)
    assert result["nodes/k_betweenness"][:4] == pytest.approx(betweenness, abs=5.1e-4)
    assert result["nodes/k_closeness"][:4] == pytest.approx(closeness, abs=5.1e-4)
    assert "full run" in result["stderr"] and result["findings@predicted_full_seconds"] > 0


def test_astro_ph_correlations(data):
    graph = [data / "networks/astro-ph.graph.gz", "--largest-component"]
    exact = compute("betweenness", *graph)["nodes/betweenness"]
    closeness = compute("closeness", *graph)["nodes/closeness"]
    for k, r_between, hits, r_close in [(2, .820, 7, .766), (3, .876, 8, .903), (4, 0, 0, .981)]:
        result = compute("kcentrality", *graph, "-k", k)
        assert np.corrcoef(closeness, result["nodes/k_closeness"])[0, 1] == pytest.approx(
            r_close, abs=1e-3)
        if hits:
            local = result["nodes/k_betweenness"]
            assert np.corrcoef(exact, local)[0, 1] == pytest.approx(r_between, abs=1e-3)
            assert len(set(np.argsort(exact)[-10:]) & set(np.argsort(local)[-10:])) == hits


@pytest.mark.parametrize("flags, ranks", [([], 3), (["--directed"], 2)])
def test_shells_are_differences_of_igraph_cutoffs(social, flags, ranks):
    graph = as_igraph(social, *flags)
    result = compute("shells", social, "-L", 4, "--edges", *flags, ranks=ranks)
    for kind, call in (("nodes", graph.betweenness), ("edges", graph.edge_betweenness)):
        expected = np.diff([call(cutoff=limit) for limit in range(1, 5)], axis=0, prepend=0)
        np.testing.assert_allclose(result[f"shells/{kind}/betweenness"], expected, atol=1e-8)


def test_a_graph_too_large_for_the_cache_scores_like_its_part(social, write):
    edges = np.loadtxt(social, dtype=int) + 1
    padded = write("*Vertices 600000\n*Arcs\n" + "".join(f"{a} {b}\n" for a, b in edges))
    large = compute("shells", padded, "-L", 3, "--edges")
    small = compute("shells", social, "-L", 3, "--edges", "--directed")
    for name in ("nodes/betweenness", "nodes/size", "edges/stress"):
        expected = small["shells/" + name]
        np.testing.assert_allclose(large["shells/" + name][:, :expected.shape[1]], expected)


def test_invariants_and_totals(social):
    result = compute("shells", social, "-L", 10 ** 9, "--endpoints", "--edges", ranks=2)
    graph = as_igraph(social)
    between, sizes = result["shells/nodes/betweenness"], result["shells/nodes/size"]
    assert len(between) == graph.diameter()
    np.testing.assert_allclose(between[0], graph.degree())
    np.testing.assert_allclose(between.sum(1), (np.arange(len(sizes)) + 2) / 2 * sizes.sum(1))
    full = compute("betweenness", social, "--stress", "--endpoints", "--edges")
    for name in ("nodes/betweenness", "nodes/stress", "edges/betweenness", "edges/stress"):
        np.testing.assert_allclose(result[name], full[name], rtol=1e-12)


@pytest.mark.parametrize("weighted", [False, True])
def test_closeness_equals_networkx(write, weighted):
    graph = networkx.gnm_random_graph(600, 1500, seed=1, directed=True)
    graph.remove_nodes_from(list(networkx.isolates(graph)))
    networkx.set_edge_attributes(graph, {e: 1 + sum(e) % 7 / 4 for e in graph.edges}, "weight")
    networkx.write_edgelist(graph, "graph.txt")
    result = compute("closeness", "graph.txt", "--directed", *["--weighted"] * weighted, ranks=2)
    distance = "weight" if weighted else None
    for name, call in (("closeness", networkx.closeness_centrality),
                       ("harmonic", networkx.harmonic_centrality)):
        expected = call(graph.reverse(), distance=distance)
        np.testing.assert_allclose(result["nodes/" + name], [expected[v] for v in sorted(graph)])


def test_shells_refuses_weights_and_output_that_cannot_fit(write):
    path = write("".join(f"{v} {v + 1} 1\n" for v in range(20000)))
    assert "--radii" in run("shells", path, "-L", 2, "--weighted", status=2).stderr
    for flags in ([], ["--directed"], ["--layout", "partitioned"]):
        refused = run("shells", path, "-L", 10 ** 6, "--memory", "200M", *flags, status=2)
        assert "too little memory for" in refused.stderr and "shells of" in refused.stderr
        assert ("--layout partitioned" in refused.stderr) == ("partitioned" not in flags)
