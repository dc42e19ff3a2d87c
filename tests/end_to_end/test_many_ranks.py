"""Every rank gets work, and none gets more to carry as there are more. All by counts."""
import pytest
from program import assert_same_scores, compute, load, run
from running import spy_on


def test_default_sample_gives_32_ranks_work():
    run("generate", "ba", "--nodes", 100000, "--degree", 4, "-o", "ba.h5")
    found = compute("sample", "ba.h5", ranks=32)
    assert found["run@busy_ranks"] == 32
    assert_same_scores(found, compute("sample", "ba.h5"))


@pytest.mark.parametrize("words", [["sample"], ["kpath", "--walks", 16 * 4096]])
def test_as_many_ranks_as_units_get_one_each(words):
    run("generate", "ba", "--nodes", 2000, "-o", "ba.h5")
    assert compute(*words, "ba.h5", ranks=16)["run@busy_ranks"] == 16


def test_a_cut_unit_resumes_on_other_workers():
    run("generate", "ba", "--nodes", 60000, "-o", "ba.h5")
    words = ["sample", "ba.h5", "--pivots", 100, "--edges"]
    assert "pieces to do             8" in run(*words, "--dry-run", ranks=8).stdout
    run(*words, "-o", "run.h5", "--walltime", "0.001s", status=75)
    assert "already done" in run(*words, "-o", "run.h5", ranks=5).stderr
    assert load("run.h5")["run@busy_ranks"] == 5
    assert_same_scores(load("run.h5"), compute(*words, "--threads", 1))


def test_ranks_and_shards_without_work_are_told_of(write):
    graph = write("a b\nb c\n")
    assert "work for only 1 of 3 ranks" in compute("closeness", graph, ranks=3)["stderr"]
    assert "4 of the 5 shards have none" in compute("closeness", graph, "--shard", "0/5")["stderr"]
    assert "shards" not in compute("betweenness", graph)["stderr"]


def test_werw_says_how_many_ranks_are_worth_having():
    run("generate", "ba", "--nodes", 20000, "-o", "ba.h5")
    words = ["edge-kpath", "ba.h5", "--method", "werw"]
    assert "gains little" not in compute(*words, ranks=2)["stderr"]
    assert "gains little from more than" in compute(*words, ranks=6)["stderr"]


@pytest.mark.parametrize("words", [["--method", "adaptive", "--pivots", 1500, "--threshold", 1],
                                   ["--method", "kadabra"]], ids=lambda words: words[1])
def test_rounds_need_no_more_calls_on_more_ranks(social, words):
    expected = compute("sample", social, *words)
    calls = []
    for count in (2, 12):
        found, ranks = spy_on("sample", social, *words, ranks=count)
        assert_same_scores(found, expected)
        assert not any(seen["messages"] or "alltoall" in seen["calls"] for seen in ranks)
        calls.append(max(sum(seen["calls"].values()) for seen in ranks))
    assert calls[1] <= calls[0]


@pytest.mark.parametrize("flags", [[], ["--threads", 2],
                                   ["--threads", 2, "--layout", "partitioned", "--team", 2]])
def test_only_the_main_thread_calls_mpi(social, flags):
    _, ranks = spy_on("betweenness", social, *flags, ranks=4)
    assert [seen["threads"] for seen in ranks] == [1] * 4
