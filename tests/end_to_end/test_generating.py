import h5py
import igraph
import numpy as np
import pytest
import scipy.spatial
import scipy.stats
from program import compute, run

MODELS = ["er", "ba", "ws", "rgg", "grid", "social"]
both_ways = pytest.mark.parametrize("directed", [[], ["--directed"]])


def arcs(stored):
    degrees = np.diff(stored["adjacency/offsets"].astype(np.int64))
    return np.repeat(np.arange(len(degrees)), degrees), stored["adjacency/heads"]


def length_of(stored):
    return dict(zip(zip(*arcs(stored)), stored["adjacency/lengths"]))


@both_ways
@pytest.mark.parametrize("model", MODELS)
def test_lengths_leave_the_edges_as_they_are(model, directed):
    words = ["generate", model, "--seed", 5, *directed]
    plain, weighted = compute(*words), compute(*words, "--weighted")
    assert np.array_equal(arcs(plain), arcs(weighted))
    assert weighted["graph@weighted"] and weighted["adjacency/lengths"].min() > 0
    assert not plain["graph@weighted"] and "adjacency/lengths" not in plain
    assert ("nodes/coordinates" in plain) == ("nodes/coordinates" in weighted) == (model == "rgg")
    assert weighted["@format_version"] == 1


@pytest.mark.parametrize("model, fingerprint", [
    ("er", "5a03178e9b5a4e65fee6ac5c0691b5af"),
    ("ba", "457af2af411fd0016b6e15eaf4dcbee6"),
    ("ws", "5a4418b6837ec933eb08e9c579a7ef74"),
    ("rgg", "9f2eeec6522abdc7a25b4e2923e0328e"),
    ("grid", "ec8d1a888e0cebf4f6015e5a63e6a258"),
    ("social", "5cc1eb00baa9ba9717a0e69ad066ee06"),
])
def test_a_seed_keeps_its_graph(model, fingerprint):
    """The fingerprints are from the program before it made lengths."""
    assert compute("generate", model)["graph@fingerprint"] == fingerprint


@both_ways
def test_geometric_lengths_are_the_distances_between_the_stored_points(directed):
    # The points fill more than one chunk of the file.
    words = ["generate", "rgg", "--nodes", 40000, "--degree", 4, *directed]
    stored = compute(*words, "--weighted")
    points, lengths = stored["nodes/coordinates"], stored["adjacency/lengths"]
    assert points.shape == (40000, 2) and 0 <= points.min() and points.max() < 1
    assert np.array_equal(points, compute(*words)["nodes/coordinates"])
    tails, heads = arcs(stored)
    np.testing.assert_allclose(lengths, np.linalg.norm(points[tails] - points[heads], axis=1),
                               rtol=1e-15)
    near = scipy.spatial.KDTree(points).query_pairs(lengths.max() * (1 + 1e-12))
    found = length_of(stored)
    assert set(found) == near | {(b, a) for a, b in near}
    assert all(found[a, b] == found[b, a] for a, b in near)


@both_ways
@pytest.mark.parametrize("model", ["er", "grid"])
def test_other_lengths_are_uniform_whole_numbers(model, directed):
    words = ["generate", model, "--nodes", 5000, "--weighted", *directed]
    stored = compute(*words)
    found = length_of(stored)
    values, counts = np.unique([found[a, b] for a, b in found if directed or a < b],
                               return_counts=True)
    assert list(values) == list(range(1, 101)) and scipy.stats.chisquare(counts).pvalue > 1e-3
    if model == "grid":
        equal = np.mean([found[a, b] == found[b, a] for a, b in found])
        assert equal == (pytest.approx(0.01, abs=0.005) if directed else 1)
        assert length_of(compute(*words)) == found != length_of(compute(*words, "--seed", 2))


@both_ways
@pytest.mark.parametrize("name", ["g.txt", "g.csv", "g.tsv", "g.csv.gz", "-"])
@pytest.mark.parametrize("model", ["rgg", "ba"])
def test_an_edge_list_reads_back_to_the_same_lengths(model, name, directed):
    words = ["generate", model, "--nodes", 300, "--degree", 20, "--weighted", *directed]
    text = run(*words, "-o", name).stdout
    stored, again = compute(*words), compute("import", name, "--weighted", input=text)
    assert again["graph@fingerprint"] == stored["graph@fingerprint"]
    if name == "-":
        assert {(a, b): length for a, b, length in np.loadtxt(text.splitlines(), comments="%")} == {
            (a, b): length for (a, b), length in length_of(stored).items() if directed or a < b}


@pytest.mark.parametrize("flags", [[], ["--weighted"], ["--directed"], ["--drop-isolated"],
                                   ["--largest-component", "--invert-weights"]])
def test_import_keeps_the_coordinates_of_the_nodes_that_stay(flags):
    stored = compute("generate", "rgg", "--degree", 3, "--weighted", output="rgg.h5")
    points = stored["nodes/coordinates"]
    kept = compute("import", "rgg.h5", *flags, output="kept.h5")
    assert np.array_equal(kept["nodes/coordinates"], points[kept["nodes/label"]])
    # The labels of this input need not be its rows.
    again = compute("import", "kept.h5", "--largest-component")
    largest = max(igraph.Graph(1000, np.transpose(arcs(stored)).tolist()).components("weak"),
                  key=len)
    assert len(largest) < 1000 and np.array_equal(again["nodes/coordinates"], points[largest])


def test_one_point_has_coordinates():
    stored = compute("generate", "rgg", "--nodes", 1, "--weighted")
    assert stored["nodes/coordinates"].shape == (1, 2)


def test_coordinates_of_another_shape_are_refused():
    run("generate", "rgg", "-o", "rgg.h5")
    with h5py.File("rgg.h5", "r+") as file:
        del file["nodes/coordinates"]
        file["nodes/coordinates"] = np.zeros((1000, 3))
    assert "damaged: /nodes/coordinates" in run("import", "rgg.h5", "-o", "x.h5", status=2).stderr


def test_the_memory_check_counts_the_lengths():
    words = ["generate", "er", "--nodes", 4_000_000_000, "--degree", 1000, "-o", "-"]
    plain, weighted = (run(*words, *flag, status=2).stderr.partition("needs about ")[2].split()
                       for flag in ([], ["--weighted"]))
    assert plain[1] == weighted[1] == "TiB"
    assert float(weighted[0]) - float(plain[0]) >= 8 * 2e12 / 2 ** 40
