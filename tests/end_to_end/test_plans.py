"""Stored plans, and the strategy that results name."""
import os
from pathlib import Path

import h5py
import numpy as np
import pytest
from program import as_igraph, assert_same_scores, compute, load, run
from running import stop_early


@pytest.fixture
def fed(write):
    """A directed ring with chords, feeders and leaves."""
    arcs = [(v, (v + step) % 300) for v in range(300) for step in (1, 17)]
    arcs += [(300 + v, v % 90) for v in range(200)] + [(v, 500 + v) for v in range(50)]
    return write("% directed\n" + "".join(f"{a} {b}\n" for a, b in arcs))


def shard(index, *words, **options):
    return run(*words, "--shard", f"{index}/2", "-o", f"{index}.h5", **options)


@pytest.mark.parametrize("words, strategy", [
    (["betweenness"], "feeders, leaves, landmark order, dead-end search"),
    (["betweenness", "--undirected"], "blocks, one end, ball order, search by levels"),
    (["betweenness", "--undirected", "--stress"],
     "trees, one end, ball order, search by levels"),
    (["betweenness", "--layout", "partitioned"], "label order, breadth-first search"),
    (["closeness"], "ball order, wide search"),
    (["kpath"], "even walks"),
])
def test_the_result_and_the_dry_run_name_the_strategy(fed, words, strategy):
    assert compute(*words, fed)["run@strategy"] == strategy
    assert run(*words, fed, "--dry-run").stdout.splitlines()[0].split(None, 1) == [
        "strategy", strategy]


def test_shards_get_every_shortcut_of_a_single_job(fed):
    whole = compute("betweenness", fed)
    shard(0, "betweenness", fed)
    shard(1, "betweenness", fed, "--plan", "0.h5", ranks=2)
    assert "plan/prepared/feeders" in load("0.h5") and "plan@scheme" not in load("1.h5")
    merged = compute("merge", "1.h5", "0.h5")
    assert merged["run@strategy"] == whole["run@strategy"] and "made again" not in merged["stderr"]
    np.testing.assert_allclose(merged["nodes/betweenness"], as_igraph(fed).betweenness())


def test_the_plan_is_written_once_and_goes_with_the_checkpoint(social):
    words = ["betweenness", social, "--edges"]
    stop_early(*words)
    written = os.stat("run.h5.ckpt.plan")
    assert "made again" not in stop_early(*words).stderr
    assert os.stat("run.h5.ckpt.plan").st_mtime_ns == written.st_mtime_ns
    assert "plan@scheme" not in load("run.h5.ckpt")
    assert "arrangement" in run("info", "run.h5.ckpt.plan").stdout
    run(*words, "-o", "run.h5", ranks=2)
    assert sorted(os.listdir()) == ["run.h5", social]
    assert_same_scores(load("run.h5"), compute(*words))


@pytest.mark.parametrize("harm", ["remove", "truncate", "edit", "swap"])
def test_a_plan_that_is_lost_is_made_again(social, harm):
    words, plan = ["betweenness", social, "--edges"], Path("run.h5.ckpt.plan")
    # This plan has the same arrangement, and other closed forms.
    stop_early(*words, "--endpoints")
    other = plan.read_bytes()
    stop_early(*words, "--force")
    if harm == "edit":
        with h5py.File(plan, "r+") as file:
            file["plan/prepared/sources"][0] = 10 ** 9
    elif harm == "remove":
        plan.unlink()
    else:
        plan.write_bytes(other if harm == "swap" else plan.read_bytes()[:2000])
    notes = run(*words, "-o", "run.h5").stderr
    assert "the same plan was made again" in notes and "already done" in notes
    assert_same_scores(load("run.h5"), compute(*words))


def test_a_plan_that_does_not_fit_is_refused(social, fed):
    shard(0, "betweenness", social)
    compute("betweenness", social)
    before = Path("0.h5").read_bytes()
    for words, message in [([social, "--edges", "--plan", "0.h5"], "edges is 0 there and 1 here"),
                           ([fed, "--plan", "0.h5"], "another graph"),
                           ([social, "--layout", "partitioned", "--plan", "0.h5"], "replicated"),
                           ([social, "--plan", "out.h5"], "is a result, not one shard's part"),
                           ([social, "--plan", "absent.h5"], "No such file")]:
        assert message in shard(1, "betweenness", *words, status=2).stderr
    assert "without --shard" in run("betweenness", social, "--plan", "0.h5", status=2).stderr
    own = ["betweenness", social, "--plan", "0.h5"]
    assert "left as it is" in shard(0, *own).stderr
    assert "is an input" in shard(0, *own, "--force", status=2).stderr
    assert Path("0.h5").read_bytes() == before and not Path("1.h5").exists()


def test_shards_find_a_plan_while_the_first_is_unfinished(social):
    words = ["betweenness", social, "--edges"]
    shard(0, *words, "--walltime", "0.001s", status=75)
    notes = shard(1, *words, "--plan", "0.h5.ckpt.plan").stderr
    notes += shard(0, *words, "--plan", "1.h5").stderr
    assert "already done" in notes and "made again" not in notes
    assert_same_scores(compute("merge", "0.h5", "1.h5"), compute(*words))
