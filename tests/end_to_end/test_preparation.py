"""What comes before the first unit: its threads, its time, and signals meanwhile."""
import os
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from program import (BETWIXT, ENVIRONMENT, assert_same_scores, compute, descendants, launcher,
                     load, run)
from running import kill_with_its_ranks, last_words, start_and_let_work, stop_early, wait_for


def generated(model, nodes, degree, *flags):
    run("generate", model, "--nodes", nodes, "--degree", degree, *flags, "-o", "graph.h5")
    return "graph.h5"


def plan_of(*words, **options):
    stored = compute(*words, "--plan-only", output="plan.h5", **options)
    return {name: np.asarray(value).tobytes() for name, value in stored.items()
            if name.startswith("plan")}


# An estimate of the geometric graph has a periphery of many groups, whose scores are in its plan.
@pytest.mark.parametrize("model, words", [
    (["rgg", 70_000, 6, "--weighted"], ["betweenness", "--weighted", "--edges"]),
    (["rgg", 70_000, 5], ["estimate", "--pivots", 64, "--edges"]),
    (["ba", 70_000, 5], ["betweenness"]),
    (["er", 20_000, 4, "--directed", "--weighted"], ["betweenness", "--weighted"]),
])
def test_the_plan_is_the_same_on_any_threads_and_ranks(model, words):
    words = [*words, generated(*model)]
    expected = plan_of(*words, "--threads", 1)
    assert "plan/prepared/sources" in expected
    assert plan_of(*words, "--threads", 5) == expected
    assert plan_of(*words, ranks=2) == expected


@pytest.mark.parametrize("flags", [[], ["--weighted"]])
def test_tables_that_threads_built_give_the_scores_of_a_sweep(flags, write):
    sources = write("".join(f"{v}\n" for v in range(0, 20_000, 500)), "sources.txt")
    words = ["betweenness", generated("grid", 20_000, 4, *flags), *flags, "--sources", sources]
    assert_same_scores(compute(*words, "--threads", 3, "--force-method", "dissection"),
                       compute(*words, "--threads", 1, "--force-method", "single-source"), 1e-9)


def test_the_time_to_prepare_adds_up_over_resumed_runs_and_shards(social):
    def preparing(result):
        assert 0 < result["run@seconds_prepare"] < result["run@seconds_compute"]
        return result["run@seconds_prepare"]

    parts = [compute("betweenness", social, "--shard", f"{i}/2", output=f"{i}.h5") for i in (0, 1)]
    assert preparing(compute("merge", "0.h5", "1.h5")) == sum(map(preparing, parts))
    stop_early("betweenness", social)
    first = preparing(load("run.h5.ckpt"))
    run("betweenness", social, "-o", "run.h5")
    assert preparing(load("run.h5")) > first


@pytest.mark.alone
@pytest.mark.parametrize("number, ranks", [(signal.SIGTERM, 0), (signal.SIGINT, 2)])
def test_an_attack_that_is_stopped_while_it_orders_the_graph_keeps_its_checkpoint(number, ranks):
    process, pids = start_and_let_work("attack", generated("rgg", 150_000, 12), "--threads", 2,
                                       "-o", "run.h5", ranks=ranks, seconds=0.3)
    for pid in pids:
        os.kill(pid, number)
    said = last_words(process)
    assert process.returncode == 75, said
    assert load("run.h5.ckpt")["progress@done"] == 0


@pytest.mark.alone
def test_the_root_prepares_on_the_core_of_another_rank():
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2:
        pytest.skip("there is only one core")
    words = [BETWIXT, "betweenness", generated("rgg", 150_000, 12), "--threads", 1, "-o", "run.h5"]
    line = [*launcher(1), "taskset", "-c", cores[0], *words,
            ":", "-n", 1, "taskset", "-c", cores[1], *words]
    process = subprocess.Popen(list(map(str, line)), env=ENVIRONMENT, text=True,
                               stdin=subprocess.DEVNULL, stderr=subprocess.PIPE)

    def most_threads_on_both():
        def count(pid):
            try:
                return sum(os.sched_getaffinity(int(task.name)) == set(cores)
                           for task in Path(f"/proc/{pid}/task").iterdir()
                           if os.path.samefile(task / "exe", BETWIXT))
            except OSError:
                return 0
        return max(map(count, descendants(process.pid)), default=0)

    wait_for(lambda: most_threads_on_both() == 2, process)
    wait_for(lambda: most_threads_on_both() == 0, process)
    still_runs = process.poll() is None
    said = kill_with_its_ranks(process)
    assert still_runs, said
