import json
import re
import subprocess
from pathlib import Path

import networkx
import numpy as np
import pytest
import scipy.stats
from program import BUILD, ENVIRONMENT, ROOT, as_igraph, compute, load, run


def as_json(*words):
    return json.loads(run(*words, "--json").stdout)


def test_scaling_statistics_equal_numpy(social):
    with_ends = compute("shells", social, "-L", 3, "--endpoints")
    totals = np.cumsum(with_ends["shells/nodes/betweenness"], axis=0)
    sizes = with_ends["shells/nodes/size"].mean(1)
    standard = [scipy.stats.zscore(np.log(row)) for row in totals]
    tops = [np.argsort(-row, kind="stable") for row in totals]
    expected = {
        "l": 2, "mean_size": sizes[1], "alpha": sizes[2] / sizes[1],
        "beta": 1.5 * sizes[1] / sizes[0], "mean_betweenness": 1.5 * sizes[1],
        "mu": np.log(totals[1]).mean(), "sigma": np.log(totals[1]).std(),
        "ks_distance": scipy.stats.ks_2samp(standard[0], standard[1])[0],
        "spearman": scipy.stats.spearmanr(totals[0], totals[1])[0],
        "top_10_overlap": len(set(tops[0][:10]) & set(tops[1][:10])) / 10,
        "top_1_percent_overlap": len(set(tops[0][:6]) & set(tops[1][:6])) / 6}
    compute("shells", social, "-L", 3)
    assert as_json("scaling", "out.h5")["shells"][1] == pytest.approx(expected, rel=1e-3)


def test_scaling_predicts_a_ring_exactly(write):
    """Every shell of a ring has two nodes, so the extension is the truth."""
    ring = write("".join(f"{v} {(v + 1) % 101}\n" for v in range(101)))
    compute("shells", ring, "-L", 4, output="shells.h5")
    found = as_json("scaling", "shells.h5", "-o", "predicted.h5", "--no-check")
    assert (found["l_star"], found["frozen"]) == (50, False)
    np.testing.assert_allclose(load("predicted.h5")["nodes/predicted_betweenness"],
                               49 * 50 / 2 + 100)
    compute("shells", ring, "-L", 50, output="shells.h5")
    assert "L = 50 is large enough" in run("scaling", "shells.h5").stdout


@pytest.mark.parametrize("model, degree, law", [("er", 4, "exponential"), ("rgg", 15, "power law")])
def test_scaling_finds_the_law_and_stays_below_the_diameter(model, degree, law):
    run("generate", model, "--nodes", 2000, "--degree", degree, "-o", "graph.h5")
    compute("shells", "graph.h5", "-L", 4)
    found = as_json("scaling", "out.h5")
    assert found["growth"] == law and 4 < found["l_star"] <= as_igraph("graph.h5").diameter()


def test_scaling_says_what_it_needs(social):
    compute("shells", social, "-L", 2, "--directed")
    assert "--endpoints" in run("scaling", "out.h5", status=2).stderr
    compute("closeness", social)
    assert "shells" in run("scaling", "out.h5", status=2).stderr


def test_backbone_equals_a_naive_percolation():
    run("generate", "rgg", "--nodes", 300, "--degree", 7, "-o", "graph.h5")
    scores = compute("shells", "graph.h5", "-L", 2)["nodes/betweenness"]
    graph = as_igraph("graph.h5").to_networkx()
    order = sorted(max(networkx.connected_components(graph), key=len),
                   key=lambda v: (-round(scores[v], 9), v))

    def clusters(nodes):
        return sorted(networkx.connected_components(graph.subgraph(nodes)), key=len)
    others = [np.array([len(c) for c in clusters(order[:k])[:-1]]) for k in range(len(order) + 1)]
    means = [(sizes ** 2).sum() / max(sizes.sum(), 1) for sizes in others]
    peak = int(np.argmax(means))
    Path("graph.h5").rename("moved.h5")
    found = as_json("backbone", "out.h5", "--graph", "moved.h5", "-o", "backbone.h5")
    stored = load("backbone.h5")
    assert found["percolation_fraction"] == peak / len(order)
    assert set(stored["nodes/label"]) == clusters(order[:peak + 1])[-1]
    np.testing.assert_allclose(stored["backbone/mean_cluster"], means)
    assert list(stored["backbone/largest_after_attack"][:-1]) == [
        len(clusters(order[k:])[-1]) for k in range(len(order))]
    assert as_json("info", "backbone.h5")["edges"] == graph.subgraph(stored["nodes/label"]).size()


def test_rounding_noise_does_not_rank():
    run("generate", "grid", "--nodes", 900, "-o", "grid.txt")
    wide, narrow = (compute("betweenness", "grid.txt", "--lanes", lanes, output=f"{lanes}.h5")
                    for lanes in (64, 8))
    assert not np.array_equal(wide["nodes/betweenness"], narrow["nodes/betweenness"])
    agreement, = as_json("compare", "64.h5", "8.h5")["comparisons"]
    assert [agreement[name] for name in ("overlap_1", "overlap_5", "overlap_10", "spearman",
                                         "kendall", "same_top")] == pytest.approx([1] * 6, 1e-12)
    assert run("backbone", "64.h5").stdout == run("backbone", "8.h5").stdout
    # The four central nodes tie, and so do the eight around them.
    for result in ("64.h5", "8.h5"):
        rows = run("top", result, "-n", 6).stdout.splitlines()[1:]
        assert [row.split()[1] for row in rows] == ["434", "435", "464", "465", "404", "405"]


@pytest.mark.parametrize("graph", ["*Vertices 1\n", "*Vertices 3\n", "a b\n", "% asym\n1 2\n"])
def test_every_command_answers_on_the_smallest_graphs(write, graph):
    write(graph)
    for words in (["betweenness", "--edges", "--normalize", "--stress"], ["closeness"],
                  ["kcentrality", "-k", 2], ["shells", "-L", 2, "--edges", "--endpoints"],
                  ["sample"], ["sample", "--method", "adaptive"], ["sample", "--method", "kadabra"],
                  ["kpath"], ["kpath", "--exact"], ["edge-kpath"], ["edge-kpath", "--exact"],
                  ["edge-kpath", "--method", "werw", "--repeats", 2],
                  ["attack"], ["communities"]):
        result = compute(*words, "graph.txt")
        assert all(np.isfinite(value).all() for name, value in result.items()
                   if np.asarray(value).dtype.kind == "f" and name != "parameters@cutoff"), words
        for later in (["export", "--degree"], ["top"], ["scaling"], ["backbone"],
                      ["compare", "out.h5"], ["report", "--force"]):
            done = run(*later, "out.h5", status=None)
            assert done.returncode in (0, 2) and "nan" not in done.stdout, (words, later, done)


def test_the_tutorial_runs_from_top_to_bottom():
    text = (ROOT / "docs/tutorial.md").read_text()
    script = "\n".join(re.findall(r"```sh\n(.*?)```", text, re.S))
    done = subprocess.run(["bash", "-e", "-c", script], capture_output=True, text=True, env={
        **ENVIRONMENT, "PATH": f"{BUILD}:{ENVIRONMENT['PATH']}",
        "OMPI_MCA_rmaps_base_oversubscribe": "1"}, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stderr
    assert "Backbone" in Path("report.html").read_text()
    example, = re.findall(r"```python\n(.*?)```", (ROOT / "docs/files.md").read_text(), re.S)
    names = {}
    exec(example, names)
    assert max(names["score_of"].values()) == load("exact.h5")["nodes/betweenness"].max()
