"""A sweep where memory is short: what its workers take, and that the scores stay the same."""
import numpy as np
import pytest
from program import BUILD, as_igraph, assert_same_scores, compute, run

pytestmark = pytest.mark.skipif(BUILD.name == "debug",
                                reason="the sanitizers take memory of their own")

MIB = 1 << 20
NODES, DEGREE = 100_000, 80
GRAPH_BYTES = NODES * (8 + 4 * DEGREE)


@pytest.fixture(scope="module")
def dense(tmp_path_factory):
    path = tmp_path_factory.mktemp("lean") / "dense.h5"
    run("generate", "social", "--nodes", NODES, "--degree", DEGREE, "-o", path)
    return path


def empty_process(write):
    return compute("betweenness", write("0 1\n1 2\n"))["run@peak_bytes"]


def test_workers_take_250_bytes_a_node(dense, write):
    # Two copies of the graph, the plan's arrays, and the program's reserve.
    limit = empty_process(write) + 2 * GRAPH_BYTES + 100 * NODES + 4 * 250 * NODES + 40 * MIB
    part = compute("betweenness", dense, "--shard", "0/390", "--threads", 4, "--memory", limit)
    assert part["run@threads"] == 4 and part["run@strategy"].endswith("lean search")
    assert part["run@peak_bytes"] <= limit - 28 * MIB


@pytest.mark.parametrize("model", [["social"], ["er", "--directed"]])
def test_preparing_holds_two_copies_of_the_graph(model, write):
    run("generate", *model, "--nodes", 20_000, "--degree", 500, "-o", "g.h5")
    copy = 20_000 * 500 * 4
    plan = compute("betweenness", "g.h5", "--shard", "999/1000", "--threads", 1,
                   "--memory", "160M")
    assert plan["run@peak_bytes"] - empty_process(write) < 2.5 * copy


@pytest.mark.parametrize("ranks", [0, 2])
def test_threads_share_the_sums_of_edges(write, ranks):
    run("generate", "er", "--nodes", 6000, "--degree", 700, "-o", "g.h5")
    sources = list(range(0, 6000, 24))
    words = ["betweenness", "g.h5", "--edges", "--stress", "--threads", 6,
             "--sources", write("".join(f"{v}\n" for v in sources))]
    # One copy of those sums is 64 MiB.
    found = compute(*words, "--memory", "330M", ranks=ranks)
    assert found["run@threads"] == 6 and found["run@peak_bytes"] <= 330 * MIB
    assert_same_scores(found, compute(*words))


def test_a_lean_run_agrees_with_igraph():
    run("generate", "social", "--nodes", 1500, "--degree", 200, "-o", "g.h5")
    found = compute("betweenness", "g.h5", "--threads", 32, "--memory", "100M")
    assert found["run@strategy"].endswith("lean search")
    np.testing.assert_allclose(found["nodes/betweenness"], as_igraph("g.h5").betweenness(),
                               rtol=1e-12)
