import os
import resource
import signal
from pathlib import Path

import pytest
from program import BUILD, ENVIRONMENT, assert_same_scores, compute, load, run
from running import last_words, start_and_let_work

WORK = [
    ["betweenness", "--edges"],
    ["betweenness", "--directed"],
    ["betweenness", "--weighted", "--edges", "--stress"],
    ["closeness"],
    ["closeness", "--weighted", "--directed"],
    ["kcentrality", "-k", 4, "--weighted"],
    ["shells", "-L", 20, "--edges", "--directed"],
    ["sample", "--pivots", 400, "--method", "linear"],
    ["sample", "--pivots", 500, "--method", "adaptive"],
    ["estimate", "--pivots", 401, "--edges", "--directed", "--weighted"],
    ["kpath", "--weighted", "--walks", 40000],
    ["edge-kpath", "--walks", 40000],
    ["edge-kpath", "--walks", 9000, "--repeats", 2],
    ["edge-kpath", "--walks", 9000, "--method", "werw", "--epoch-growth", 0.2],
]
WHOLE_GRAPH = [["sample", "--method", "kadabra"], ["kpath", "--exact", "--kappa", 3]]


@pytest.fixture
def graph(write):
    """More nodes than two units of closeness hold."""
    run("generate", "social", "--nodes", 1100, "--degree", 4, "-o", "plain.txt")
    edges = [line.split() for line in Path("plain.txt").read_text().splitlines()]
    return write("".join(f"{a} {b} {1 + (int(a) + int(b)) % 3 / 2}\n" for a, b in edges))


def name_of(words):
    return " ".join(map(str, words))


@pytest.mark.parametrize("words", WORK + WHOLE_GRAPH, ids=name_of)
def test_threads_alone_and_within_ranks_give_one_result(graph, words):
    sampled = "--walks" in words or "kadabra" in words
    expected = compute(*words, graph, "--threads", 1)
    ways = [(0, "replicated"), (2, "replicated")] + [(2, "partitioned")] * (words in WORK)
    for ranks, layout in ways:
        found = compute(*words, graph, "--threads", 3, "--layout", layout, ranks=ranks)
        assert (found["run@threads"], found["run@ranks"]) == (3, max(ranks, 1))
        assert_same_scores(found, expected, 0 if sampled else 1e-12)


def test_the_default_is_all_cores_alone_and_what_slurm_says_under_a_launcher(social):
    cores = sorted(os.sched_getaffinity(0))[:2]
    for allowed in (cores, cores[:1]):
        result = compute("closeness", social, preexec_fn=lambda: os.sched_setaffinity(0, allowed))
        assert result["run@threads"] == len(allowed)
    plain = {name: value for name, value in ENVIRONMENT.items() if not name.startswith("SLURM_")}
    for for_task, expected in (("1", 1), ("64", len(cores))):
        assert compute("closeness", social, env={**plain, "SLURM_CPUS_PER_TASK": for_task},
                       preexec_fn=lambda: os.sched_setaffinity(0, cores))["run@threads"] == expected
    assert compute("closeness", social, ranks=1, env=plain)["run@threads"] == 1
    assert compute("closeness", social, ranks=2,
                   env={**plain, "SLURM_CPUS_PER_TASK": "3"})["run@threads"] == 3
    assert "--threads must be" in run("closeness", social, "--threads", 0, status=2).stderr


@pytest.mark.skipif(BUILD.name == "debug", reason="the sanitizers take memory of their own")
def test_the_memory_limit_covers_all_threads():
    run("generate", "ba", "--nodes", 200000, "--degree", 6, "-o", "ba.h5")
    result = compute("sample", "ba.h5", "--pivots", 512, "--threads", 8, "--memory", "300M")
    assert 1 < result["run@threads"] < 8 and result["run@peak_bytes"] <= 300 << 20
    assert f"room for {result['run@threads']} of 8 threads" in result["stderr"]


@pytest.mark.skipif(BUILD.name == "debug", reason="the sanitizers take memory of their own")
@pytest.mark.parametrize("stack, space", [(8 << 20, 400 << 20), (1 << 44, resource.RLIM_INFINITY)])
def test_limits_on_threads_do_not_end_a_run(stack, space):
    def limit():
        resource.setrlimit(resource.RLIMIT_STACK, (stack, stack))
        resource.setrlimit(resource.RLIMIT_AS, (space, space))
    if resource.getrlimit(resource.RLIMIT_STACK)[1] != resource.RLIM_INFINITY:
        pytest.skip("the stack has a hard limit here")
    run("generate", "ws", "--nodes", 5000, "--degree", 4, "-o", "ws.h5")
    assert_same_scores(compute("betweenness", "ws.h5", "--threads", 64, preexec_fn=limit),
                       compute("betweenness", "ws.h5"))


@pytest.mark.parametrize("layout", ["replicated", "partitioned"])
def test_an_error_in_one_worker_ends_all_with_one_message(write, layout):
    ring = "".join(f"{v} {(v + 1) % 400} {1e-30 if v == 200 else 1}\n" for v in range(400))
    done = run("betweenness", write(ring), "--directed", "--weighted", "--threads", 3, "--layout",
               layout, ranks=2, status=2, timeout=60)
    assert done.stderr.count("error:") == 1 and "--min-weight" in done.stderr


def test_ctrl_c_saves_the_work_of_all_threads():
    run("generate", "social", "--nodes", 20000, "-o", "graph.h5")
    words = ["betweenness", "graph.h5", "-o", "run.h5"]
    process, _ = start_and_let_work(*words, "--threads", 3, "--simd", "scalar", seconds=0.4)
    process.send_signal(signal.SIGINT)
    assert "stopped on SIGINT" in last_words(process)
    assert process.returncode == 75 and load("run.h5.ckpt")["progress@done"] >= 3
    assert "already done" in run(*words, "--threads", 2).stderr
    assert_same_scores(load("run.h5"), compute("betweenness", "graph.h5"))


def test_a_study_passes_its_threads_on(social, write):
    study = write("command = closeness\ngraphs = social.txt\n", "s.ini")
    run("study", "run", study, "--threads", 5)
    result, = Path("s-results").iterdir()
    assert load(result)["run@threads"] == 5
