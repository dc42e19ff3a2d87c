"""The partitioned layout in several teams."""
import pytest
from program import MPI, assert_same_scores, compute, load, run, tolerance_for
from running import on_two_hosts, spy_on
from test_partitioned import PARTITIONED, WORK, graph  # noqa: F401


def in_teams(size):
    return [*PARTITIONED, "--team", size]


@pytest.mark.parametrize("team", [2, 3])
@pytest.mark.parametrize("index", range(len(WORK)))
def test_teams_equal_the_replicated_result(graph, index, team):  # noqa: F811
    words = [*WORK[index], graph]
    found = compute(*words, *in_teams(team), "--threads", 1 + (index + team) % 2, ranks=6)
    assert (found["run@team"], found["run@ranks"]) == (team, 6)
    assert_same_scores(found, compute(*words), tolerance_for(words))


@pytest.mark.parametrize("team", [2, 3])
@pytest.mark.parametrize("index", range(len(WORK)))
def test_teams_across_two_hosts(graph, index, team):  # noqa: F811
    """One team of two has a rank on each host."""
    words = [*WORK[index], graph]
    on_two_hosts(*words, *in_teams(team), "-o", "hosts.h5", ranks=(3, 3))
    assert load("hosts.h5")["run@hosts"] == 2
    assert_same_scores(load("hosts.h5"), compute(*words), tolerance_for(words))


def test_a_team_for_each_host(social):
    words = ["betweenness", social, *in_teams("host"), "-o", "hosts.h5"]
    assert "have 1 to 3" in on_two_hosts(*words, ranks=(3, 1), status=2)
    on_two_hosts(*words, ranks=(3, 3))
    assert (load("hosts.h5")["run@team"], load("hosts.h5")["run@busy_ranks"]) == (3, 6)


@pytest.mark.parametrize("words", [
    ["betweenness", "--edges"], ["shells", "-L", 3, "--edges"], ["kpath"],
    ["sample", "--method", "adaptive", "--pivots", 2000],
    ["edge-kpath", "--walks", 30000, "--repeats", 2],
    ["edge-kpath", "--method", "werw", "--walks", 9000, "--repeats", 2]], ids=lambda w: w[0])
def test_a_run_resumes_with_another_number_of_teams(social, words):
    for team, ranks, status in [(2, 6, 75), (3, 6, 75), (1, 2, 75), (2, 4, 0)]:
        done = run(*words, social, *in_teams(team), "-o", "run.h5",
                   *["--walltime", "0.001s"] * (status != 0), ranks=ranks, status=status)
    assert "already done" in done.stderr
    assert_same_scores(load("run.h5"), compute(*words, social), tolerance_for(words))


def test_shards_of_other_teams_merge(social):
    for index, team in enumerate((2, 3)):
        run("betweenness", social, "--edges", *in_teams(team), "--shard", f"{index}/2",
            "-o", f"{index}.h5", ranks=6)
    assert_same_scores(compute("merge", "0.h5", "1.h5"), compute("betweenness", social, "--edges"))


def test_merge_names_the_layout_that_a_part_lacks(social):
    run("closeness", social, *PARTITIONED, "--shard", "0/2", "-o", "0.h5")
    run("closeness", social, "--shard", "1/2", "-o", "1.h5")
    advice = run("merge", "0.h5", "1.h5", "-o", "all.h5", status=2).stderr.split("again with ")[1]
    run("closeness", social, "--shard", "1/2", "-o", "1.h5", *advice.split())
    run("merge", "0.h5", "1.h5", "-o", "all.h5")


def test_teams_that_cannot_be_are_refused(social):
    for words, ranks, message in [(in_teams(2), 3, "must divide the number of ranks, which is 3"),
                                  (in_teams(2), 0, "which is 1"),
                                  (in_teams("0"), 0, "or host, not"),
                                  (["--team", 1], 0, "--layout partitioned")]:
        assert message in run("closeness", social, *words, ranks=ranks, status=2).stderr


@pytest.mark.parametrize("words", [
    ["betweenness", "--weighted", "--directed", "--edges"], ["closeness"],
    ["kpath", "--kappa", 40, "--walks", 9000], ["kpath", "--directed", "--estimator", "paper"],
    ["edge-kpath", "--method", "werw"]], ids=lambda w: w[0])
def test_ranks_talk_only_to_those_that_they_share_edges_with(write, words):
    """On a band, a rank has edges to the next ones alone, and walks go much farther."""
    band = write("".join(f"{v} {v + step} {step}\n" for v in range(70) for step in (1, 2, 3)))
    found, ranks = spy_on(*words, band, *PARTITIONED, ranks=6)
    assert_same_scores(found, compute(*words, band), tolerance_for(words))
    for rank, seen in enumerate(ranks):
        exchanges = {name for name in seen["messages"] if name.startswith("isend")}
        assert exchanges == {f"isend to {other}" for other in (rank - 1, rank + 1)
                             if 0 <= other < 6}
        assert seen["calls"]["alltoall"] == 1


@pytest.mark.skipif(MPI == "mpich", reason="many ranks that exchange on few cores take long there")
def test_walks_fill_their_messages_on_many_ranks(social):
    walks, kappa = 72000, 4
    _, ranks = spy_on("kpath", social, "--walks", walks, "--kappa", kappa, *PARTITIONED, ranks=12)
    assert walks * kappa / sum(seen["calls"]["isend"] for seen in ranks) > 100
