import os

import numpy as np
import pytest
from program import assert_same_scores, compute, load, run
from running import on_two_hosts

PARTITIONED = ["--layout", "partitioned"]
WORK = [
    ["betweenness", "--edges", "--stress", "--endpoints"],
    ["betweenness", "--edges", "--directed", "--cutoff", 3],
    ["betweenness", "--edges", "--weighted", "--sources", "some.txt", "--targets", "some.txt"],
    ["betweenness", "--weighted", "--directed", "--cutoff", 5],
    ["closeness", "--directed"],
    ["closeness", "--weighted", "--cutoff", 6],
    ["kcentrality", "-k", 4, "--weighted", "--directed"],
    ["shells", "-L", 9, "--edges"],
    ["sample", "--pivots", 70, "--edges"],
    ["sample", "--pivots", 70, "--method", "linear", "--weighted"],
    ["sample", "--pivots", 70, "--method", "adaptive", "--threshold", 1],
    ["kpath", "--weighted"],
    ["kpath", "--directed", "--estimator", "paper"],
    ["edge-kpath", "--walks", 5000],
    ["edge-kpath", "--method", "werw", "--repeats", 2],
    ["edge-kpath", "--method", "werw", "--directed"],
    ["estimate", "--pivots", 2, "--edges", "--directed"],
    ["estimate", "--pivots", 70, "--edges", "--weighted"],
]


@pytest.fixture
def graph(write):
    """Text labels, tied weights, and a hub with most of the edges."""
    random = np.random.default_rng(1)
    edges = [(40, v) for v in range(0, 130)] + random.integers(0, 170, (120, 2)).tolist()
    write("".join(f"n{v}\n" for v in range(0, 130, 3)), "some.txt")
    return write("".join(f"n{a} n{b} {1 + (a + b) % 3 / 2}\n" for a, b in edges))


def assert_layouts_agree(words, ranks):
    found = compute(*words, *PARTITIONED, "--piece-size", 200, ranks=ranks)
    assert found["run@layout"] == "partitioned"
    assert_same_scores(found, compute(*words), 0 if "kpath" in words[0] else 1e-12)


@pytest.mark.parametrize("index", range(len(WORK)))
def test_layouts_agree(graph, index):
    for ranks in [(0, 3), (2, 7), (0, 4)][index % 3]:
        assert_layouts_agree([*WORK[index], graph], ranks)
    assert sorted(os.listdir()) == ["graph.txt", "out.h5", "some.txt"]


@pytest.mark.parametrize("words", [WORK[i] for i in (0, 4, 7, 11, 14, 16)])
def test_ranks_that_own_no_node(write, words):
    assert_layouts_agree([*words, write("a b 1\nb c 2\n")], 7)


def test_overflowing_counts_cross_ranks(write):
    graph = write("".join(f"{8 * i + a} {8 * i + 8 + b}\n"
                          for i in range(399) for a in range(8) for b in range(8)))
    assert_layouts_agree(["betweenness", graph, "--directed", "--sources", write("3", "s.txt")], 2)


def test_a_graph_file_is_read_by_parts(graph):
    run("import", graph, "--weighted", "--largest-component", "-o", "graph.h5")
    for flags in ([], ["--weighted"]):
        result = compute("closeness", "graph.h5", *PARTITIONED, *flags, ranks=2)
        assert "in 2 parts" in result["stderr"] and "importing" not in result["stderr"]
        whole = compute("closeness", graph, "--largest-component", *flags)
        assert result["graph@fingerprint"] == whole["graph@fingerprint"]
        assert_same_scores(result, whole)


@pytest.mark.parametrize("words", [["sample", "--method", "kcore"], ["kpath", "--exact"],
                                   ["sample", "--method", "kadabra"]])
def test_what_needs_the_whole_graph_is_refused(graph, words):
    assert "whole graph" in run(*words, graph, *PARTITIONED, status=2).stderr


@pytest.mark.parametrize("words, layouts", [
    (["shells", "-L", 3, "--edges"], [PARTITIONED] * 3),
    (["kpath"], [PARTITIONED, [], PARTITIONED]),
    (["edge-kpath", "--method", "werw", "--walks", 9000, "--repeats", 2], [[], PARTITIONED, []])])
def test_checkpoints_resume_on_other_ranks_and_layouts(social, words, layouts):
    for layout, ranks, status in zip(layouts, (3, 2, 4), (75, 75, 0)):
        done = run(*words, social, *layout, "-o", "run.h5",
                   *["--walltime", "0.001s"] * (status != 0), ranks=ranks, status=status)
    assert "already done" in done.stderr
    assert_same_scores(load("run.h5"), compute(*words, social))


def test_shards(social):
    for index in (0, 1):
        run("betweenness", social, "--edges", *PARTITIONED, "--shard", f"{index}/2",
            "-o", f"{index}.h5", ranks=2 + index)
    assert_same_scores(compute("merge", "0.h5", "1.h5", ranks=2),
                       compute("betweenness", social, "--edges"))


@pytest.mark.parametrize("layout", ["replicated", "partitioned"])
def test_two_hosts_over_tcp(social, layout):
    for words in (["betweenness", social, "--edges"], ["kpath", social]):
        on_two_hosts(*words, "--layout", layout, "--force", "-o", "hosts.h5")
        assert (load("hosts.h5")["run@ranks"], load("hosts.h5")["run@hosts"]) == (4, 2)
        assert_same_scores(load("hosts.h5"), compute(*words))
