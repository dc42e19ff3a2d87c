"""Files of format version 1, which every later program must open. Never make them again."""
import shutil

import numpy as np
import pytest
from program import ROOT, as_igraph, assert_same_scores, compute, load, run


@pytest.fixture(autouse=True)
def stored(own_folder):
    shutil.copytree(ROOT / "tests/stored/1", ".", dirs_exist_ok=True)


def test_graph_and_result():
    expected = as_igraph("graph.h5").betweenness()
    rows = run("export", "result.h5").stdout.splitlines()[1:]
    np.testing.assert_allclose([float(row.split(",")[1]) for row in rows], expected)
    assert "left as it is" in run("betweenness", "graph.h5", "--edges", "-o", "result.h5").stderr


def test_parts():
    assert_same_scores(compute("merge", "part-0.h5", "part-1.h5"), load("result.h5"))


def test_a_shard_from_now_merges_with_a_released_part_of_the_same_plan():
    run("betweenness", "graph.h5", "--edges", "--shard", "1/2", "-o", "now.h5")
    assert_same_scores(compute("merge", "part-0.h5", "now.h5"), load("result.h5"))


def test_a_directed_shard_can_follow_a_released_part():
    run("betweenness", "directed.h5", "--edges", "--shard", "1/2", "--plan", "directed-part-0.h5",
        "-o", "now.h5")
    merged = compute("merge", "directed-part-0.h5", "now.h5")
    np.testing.assert_allclose(merged["nodes/betweenness"], as_igraph("directed.h5").betweenness())


def test_the_advice_of_merge_brings_a_shard_to_the_released_plan():
    """Released shards folded no feeders."""
    words = ["betweenness", "feeders.h5", "--shard", "1/2", "-o", "now.h5"]
    run(*words)
    parts = ["now.h5", "feeders-part-0.h5"]
    advice = run("merge", *parts, "-o", "out.h5", status=2).stderr.split("again with ")[1].split()
    assert "its plan is not that of" in run(*words, *advice[:-1], status=2).stderr
    run(*words, *advice)
    np.testing.assert_allclose(compute("merge", *parts)["nodes/betweenness"],
                               as_igraph("feeders.h5").betweenness())


@pytest.mark.parametrize("output, units", [("unfolded.h5", 5), ("folded.h5", 3)])
@pytest.mark.parametrize("ranks", [0, 2])
def test_a_checkpoint_keeps_its_own_scheme(output, units, ranks):
    words = ["betweenness", "feeders.h5", "-o", output]
    assert f"(1 of {units} units)" in run(*words, "--walltime", "0.001s", status=75).stderr
    assert f"(2 of {units} units)" in run(*words, ranks=ranks).stderr
    np.testing.assert_allclose(load(output)["nodes/betweenness"],
                               as_igraph("feeders.h5").betweenness())


def test_checkpoints():
    for words, output in [(["betweenness", "--edges"], "resumed.h5"),
                          (["kpath", "--walks", 9000], "walks.h5")]:
        assert "already done" in run(*words, "graph.h5", "-o", output).stderr
    assert_same_scores(load("resumed.h5"), load("result.h5"))
    assert_same_scores(load("walks.h5"), load("walks-whole.h5"), 0)
