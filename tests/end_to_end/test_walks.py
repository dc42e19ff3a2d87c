import collections
import itertools
import subprocess

import numpy as np
import pytest
from program import BUILD, assert_same_scores, compute, run

# A triangle with a tail and a hub, so that walks get stuck and proposals are often barred.
EDGES = [(0, 1, 1), (1, 2, 0.01), (2, 0, 3), (2, 3, 2), (3, 4, 1), (1, 4, 50), (1, 5, 1), (5, 2, 4),
         (6, 1, 0.5)]


def arcs_of(edges, directed):
    arcs = collections.defaultdict(list)
    for index, (a, b, length) in enumerate(edges):
        arcs[a].append((b, index, length))
        if not directed:
            arcs[b].append((a, index, length))
    return arcs


def walks(arcs, path, used, steps, repeats_nodes, odds):
    """Every finished walk that continues `path`, as (nodes, edges, probability)."""
    free = [arc for arc in arcs[path[-1]]
            if (arc[1] not in used if repeats_nodes else arc[0] not in path)]
    if steps == 0 or not free:
        yield path, used, 1.0
        return
    for arc in free:
        for nodes, edges, p in walks(arcs, path + [arc[0]], used + [arc[1]], steps - 1,
                                     repeats_nodes, odds):
            yield nodes, edges, p * odds(arc) / sum(map(odds, free))


def assert_near(found, mean, square, samples):
    """Within 4.5 standard errors, which the exact second moment gives."""
    assert np.all(np.abs(found - mean) <= 4.5 * np.sqrt((square - mean ** 2) / samples) + 1e-12)


@pytest.mark.parametrize("directed, weighted", [*itertools.product([False, True], repeat=2)])
def test_kpath_converges_to_the_enumeration(write, directed, weighted):
    n, kappa, count = 7, 4, 2_000_000
    moments = {name: np.zeros((2, n)) for name in ("prefix", "paper")}
    for source in range(n):
        for nodes, _, p in walks(arcs_of(EDGES, directed), [source], [], kappa, False,
                                 lambda arc: 1 / arc[2] if weighted else 1):
            for i, v in enumerate(nodes[1:], 1):
                credit = len(nodes) - i
                moments["prefix"][:, v] += p * credit, p * n * credit ** 2
                moments["paper"][:, v] += p * credit, p * n * credit * kappa
    words = ["kpath", write("".join("%s %s %s\n" % edge for edge in EDGES)), "--kappa", kappa,
             *["--directed"] * directed, *["--weighted"] * weighted]
    np.testing.assert_allclose(compute(*words, "--exact")["nodes/kpath"], moments["prefix"][0])
    for estimator, (mean, square) in moments.items():
        result = compute(*words, "--walks", count, "--estimator", estimator)
        assert_near(result["nodes/kpath"], mean, square, count)
        assert ("poor stand-in" in result["stderr"]) == directed


def test_path_of_three(write):
    path = write("a b\nb c\n")
    assert list(compute("kpath", path, "--kappa", 2, "--exact")["nodes/kpath"]) == [1.5, 4, 1.5]


def test_defaults_and_error_bound(social):
    result = compute("kpath", social)
    n, kappa = 600, int(np.log(600 + result["graph@edges"]))
    assert result["parameters@kappa"] == kappa
    assert result["parameters@walks"] == np.ceil(2 * kappa ** 2 * n ** 0.6 * np.log(n))
    assert result["parameters@error_bound"] == pytest.approx(n ** 0.7, rel=1e-4)


def edge_rows(result, edges, directed):
    rows = list(zip(result["edges/source"], result["edges/target"]))
    return [rows.index((a, b) if directed else (min(a, b), max(a, b))) for a, b, _ in edges]


@pytest.mark.parametrize("directed", [False, True])
def test_erw_converges_to_the_enumeration(write, directed):
    count, used = 1_000_000, np.zeros(len(EDGES))
    for source in range(7):
        for _, edges, p in walks(arcs_of(EDGES, directed), [source], [], 6, True, lambda arc: 1):
            used[edges] += p / 7
    words = ["edge-kpath", write("".join("%s %s %s\n" % edge for edge in EDGES)), "--kappa", 6,
             "--walks", count, "--beta", 1 / count, *["--directed"] * directed]
    exact, sampled = compute(*words, "--exact"), compute(*words)
    rows = edge_rows(exact, EDGES, directed)
    np.testing.assert_allclose(exact["edges/kpath"][rows], 1 / len(EDGES) + used)
    assert_near(sampled["edges/kpath"][rows] - 1 / len(EDGES), used, used, count)
    assert sampled["findings@repeatability"] > 0.99


@pytest.mark.parametrize("directed", [False, True])
def test_werw_without_epochs_is_the_sequential_process(write, directed):
    edges = [(0, 1, 1), (1, 2, 1), (2, 0, 1), (2, 3, 1), (2, 4, 1)]
    arcs, m, beta, repeats = arcs_of(edges, directed), len(edges), 2.0, 100_000
    states = {(0,) * m: 1.0}
    for _ in range(3):
        later = collections.defaultdict(float)
        for uses, chance in states.items():
            for source in range(5):
                start = len(arcs[source]) / (m if directed else 2 * m)
                for _, used, p in walks(arcs, [source], [], 2, True,
                                        lambda arc: 1 / m + beta * uses[arc[1]]):
                    later[tuple(u + (e in used) for e, u in enumerate(uses))] += chance * start * p
        states = later
    mean, square = (sum(p * (1 / m + beta * np.array(uses)) ** power for uses, p in states.items())
                    for power in (1, 2))
    result = compute("edge-kpath", write("".join("%s %s %s\n" % edge for edge in edges)),
                     "--method", "werw", "--epoch-growth", 0, "--kappa", 2, "--walks", 3,
                     "--beta", beta, "--repeats", repeats, *["--directed"] * directed)
    rows = edge_rows(result, edges, directed)
    assert_near(result["edges/kpath"][rows], mean, square, repeats)
    np.testing.assert_allclose(result["edges/kpath_stderr"][rows],
                               np.sqrt((square - mean ** 2) / repeats), rtol=0.02)


def test_a_light_edge_is_found_behind_a_heavy_one(write):
    """From node 0, a walk's second step must choose between arcs 10^30 times lighter."""
    hub = write("0 1 1e-30\n1 0 1e-30\n1 2 1\n1 3 3\n")
    scores = compute("kpath", hub, "--directed", "--weighted", "--kappa", 2,
                     "--walks", 400_000)["nodes/kpath"]
    assert scores[2:] == pytest.approx([0.75, 0.25], abs=0.012)


@pytest.mark.parametrize("unit", [1e-310, 1e305])
@pytest.mark.parametrize("flags, tolerance", [(["--exact"], 1e-12), (["--walks", 400_000], 0.02)])
def test_only_the_ratios_of_lengths_matter(write, unit, flags, tolerance):
    fork = write(f"0 1 {unit}\n0 2 {3 * unit}\n")
    scores = compute("kpath", fork, "--directed", "--weighted", "--kappa", 1, *flags)
    assert scores["nodes/kpath"] == pytest.approx([0, 0.75, 0.25], tolerance)


@pytest.mark.parametrize("words", [
    ["kpath"], ["edge-kpath", "--walks", 20000], ["edge-kpath", "--repeats", 3],
    ["edge-kpath", "--method", "werw", "--walks", 9000]])
def test_a_seed_gives_the_same_bits_on_any_ranks(social, words):
    alone = compute(*words, social)
    assert_same_scores(compute(*words, social, ranks=3), alone, 0)
    name = "nodes/kpath" if words[0] == "kpath" else "edges/kpath"
    assert not np.array_equal(compute(*words, social, "--seed", 2)[name], alone[name])


@pytest.mark.parametrize("words, message", [
    (["kpath", "--alpha", 0.6], "at most 0.5"), (["kpath", "--kappa", 0], "from 1 to"),
    (["kpath", "--walks", "1e18", "--kappa", 20], "overflow"),
    (["kpath", "--exact", "--kappa", 30], "too long"),
    (["edge-kpath", "--epoch-growth", 0.1], "does not belong to --method erw"),
    (["edge-kpath", "--method", "werw", "--exact"], "does not belong"),
    (["edge-kpath", "--beta", -1], "above 0"),
])
def test_parameters_out_of_range(social, words, message):
    assert message in run(*words, social, status=2).stderr


def test_werw_in_epochs_spreads_like_a_sequential_run(data):
    run("import", data / "networks/ca-CondMat.txt.gz", "-o", "graph.h5")
    subprocess.run([BUILD / "tests/peer_walks", "graph.h5", "werw", "93438", "scores.txt"],
                   check=True, capture_output=True)
    expected = np.loadtxt("scores.txt")
    found = compute("edge-kpath", "graph.h5", "--method", "werw")["edges/kpath"]
    assert found.mean() == pytest.approx(expected.mean(), rel=0.01)
    assert found.std() == pytest.approx(expected.std(), rel=0.03)
    assert np.quantile(found, [0.5, 0.9, 0.99]) == pytest.approx(
        np.quantile(expected, [0.5, 0.9, 0.99]), rel=0.08)


@pytest.mark.parametrize("name, flags, erw, werw", [
    ("wiki-Vote", ["--directed"], 0.96, 0.60), ("ca-HepPh", [], 0.85, 0.01),
    ("ca-CondMat", [], 0.29, 0.05)])
def test_correlation_between_runs(data, name, flags, erw, werw):
    words = ["edge-kpath", data / f"networks/{name}.txt.gz", *flags]
    one, other = compute(*words), compute(*words, "--seed", 2)
    assert np.corrcoef(one["edges/kpath"], other["edges/kpath"])[0, 1] == pytest.approx(erw, abs=.1)
    assert one["findings@repeatability"] == pytest.approx(erw, abs=0.1)
    assert ("repeatability is low" in one["stderr"]) == (erw < 0.8)
    repeated = compute(*words, "--method", "werw", "--repeats", 3)
    assert repeated["findings@correlation_between_repeats"] == pytest.approx(werw, abs=0.1)


@pytest.mark.parametrize("name, expected", [("SciMet.net.gz", 81.5), ("Kohonen.net.gz", 78.4),
                                            ("ca-CondMat.txt.gz", 73.6)])
def test_kpath_finds_the_top_percent(data, name, expected):
    graph = [data / "networks" / name, "--undirected", "--drop-isolated"]
    exact = compute("betweenness", *graph)["nodes/betweenness"]
    top = len(exact) // 100
    overlaps = [len(set(np.argsort(exact)[-top:]) &
                    set(np.argsort(compute("kpath", *graph, "--seed", seed)["nodes/kpath"])[-top:]))
                for seed in range(1, 6)]
    assert 100 * np.mean(overlaps) / top == pytest.approx(expected, abs=5)
