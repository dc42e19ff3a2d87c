"""Checkpoints, shards and studies. BETWIXT_KILLS sets the kills for each command."""
import csv
import json
import os
import random
import resource
import signal
import time
from pathlib import Path

import numpy as np
import pytest
from program import ENVIRONMENT, ROOT, assert_same_scores, compute, load, run, tolerance_for
from running import kill_with_its_ranks, start, stop_early, wait_for

COMMANDS = {
    "betweenness": ["betweenness", "--edges"],
    "closeness": ["closeness"],
    "kcentrality": ["kcentrality", "-k", 5],
    "shells": ["shells", "-L", 4, "--edges"],
    "uniform": ["sample", "--pivots", 3000],
    "pivots": ["estimate", "--pivots", 2000, "--edges"],
    "kpath": ["kpath", "--walks", 1500000],
    "erw": ["edge-kpath", "--walks", 1000000],
    "adaptive": ["sample", "--method", "adaptive", "--pivots", 2000],
    "estimate": ["estimate", "--accuracy", 0.98, "--top-share", 0.1],
    "kadabra": ["sample", "--method", "kadabra", "--epsilon", 0.003],
    "werw": ["edge-kpath", "--method", "werw", "--repeats", 8],
    "repeats": ["edge-kpath", "--repeats", 30],
    "attack": ["attack", "--removals", 12, "--pivots", 512],
    "communities": ["communities", "--count", 6, "--batch", 600],
}
INDEPENDENT = list(COMMANDS)[:8]


@pytest.fixture
def graph():
    run("generate", "social", "--nodes", 6000, "-o", "graph.h5")
    return "graph.h5"


def stamp(path):
    try:
        return os.stat(path).st_mtime_ns
    except FileNotFoundError:
        return None


@pytest.mark.parametrize("name, in_teams", [(name, False) for name in COMMANDS] +
                         [(name, True) for name in COMMANDS
                          if name not in ("kadabra", "communities")])
def test_killed_runs_resume_on_other_ranks_to_the_same_result(graph, name, in_teams):
    words, chance = [*COMMANDS[name], graph], random.Random(name)
    expected = compute(*words)
    words += ["--layout", "partitioned"] * in_teams
    # Ranks, and those in a team.
    shapes = [(2, 1), (2, 2), (4, 2), (6, 3)] if in_teams else [(0, 0), (2, 0), (3, 0)]
    kills, ranks, team = int(os.environ.get("BETWIXT_KILLS", 2)), 0, 0

    def saved():
        """What a run must say if it takes up the checkpoint that is there."""
        return f"({load('run.h5.ckpt')['progress@done']:,} of" if stamp("run.h5.ckpt") else ""

    def amount_saved():
        return load("run.h5.ckpt")["progress@amount_done"] if stamp("run.h5.ckpt") else 0

    # A run that is over before it is killed has tested nothing, and is done again.
    while kills > 0 or not saved():
        ranks, team = chance.choice([shape for shape in shapes if shape != (ranks, team)])
        before, resumed, amount = stamp("run.h5.ckpt"), saved(), amount_saved()
        # Checkpoints follow each other so closely that most kills land in the middle of one.
        process = start(*words, "-o", "run.h5", "--checkpoint-every", "0.001s",
                        "--threads", chance.choice([1, 2]), *["--team", team] * in_teams,
                        ranks=ranks)
        wait_for(lambda: stamp("run.h5.ckpt") != before, process)
        time.sleep(chance.uniform(0, 0.03))
        if process.poll() is None:
            kills -= 1
            notes = kill_with_its_ranks(process)
        else:
            notes = process.stderr.read()
            assert process.returncode == 0, notes
        # A launcher that is killed may take its ranks' last words with it, but the work shows.
        assert resumed in notes or ranks
        assert Path("run.h5").exists() or amount_saved() > amount
        if Path("run.h5").exists():
            run(*words, "-o", "run.h5")
            assert_same_scores(load("run.h5"), expected, tolerance_for(words))
            os.remove("run.h5")
    resumed = saved()
    assert amount_saved() > 0
    assert resumed in run(*words, "-o", "run.h5", ranks=0 if ranks else 2).stderr
    assert_same_scores(load("run.h5"), expected, tolerance_for(words))
    assert sorted(os.listdir()) == ["graph.h5", "out.h5", "run.h5"]


@pytest.mark.parametrize("number, ranks", [(signal.SIGUSR1, 2), (signal.SIGTERM, 0),
                                           (signal.SIGINT, 0)])
def test_a_signal_saves_the_work(graph, number, ranks):
    words = ["kpath", graph, "--walks", 10 ** 11, "-o", "run.h5", "--checkpoint-every", "0.1s"]
    process = start(*words, ranks=ranks)
    wait_for(Path("run.h5.ckpt").exists, process)
    assert "another run is working" in run(*words, status=2).stderr
    process.send_signal(number)
    assert "resumes from run.h5.ckpt" in process.communicate(timeout=60)[1]
    assert process.returncode == 75 and not Path("run.h5").exists()


def test_a_checkpoint_shows_progress_and_an_estimate(graph):
    words = ["kpath", graph, "--walks", 400000]
    for _ in range(3):
        done = stop_early(*words)
    assert "already done" in done.stderr
    progress = json.loads(run("info", "run.h5.ckpt", "--json").stdout)["progress"]
    assert 0 < progress["percent_done"] < 50 and progress["core_hours_left"] > 0
    top = run("top", "run.h5.ckpt", "-n", 1)
    assert "estimate" in top.stderr and "kpath_estimate" in top.stdout
    assert float(top.stdout.split()[-1]) == pytest.approx(compute(*words)["nodes/kpath"].max(), 0.2)
    assert run("export", "run.h5.ckpt").stdout.startswith("label,kpath_estimate")
    stop_early(*COMMANDS["kadabra"], graph, "--force")
    assert "no estimate" in run("top", "run.h5.ckpt", status=2).stderr


def test_the_estimate_sees_a_node_that_most_sources_feed(write):
    ring = "".join(f"{v} {(v + 1) % 640}\n" for v in range(640))
    graph = write(ring + "".join(f"{640 + v} 7\n" for v in range(6400)))
    for _ in range(4):
        stop_early("betweenness", graph, "--directed")
    rows = run("export", "run.h5.ckpt").stdout.splitlines()[1:]
    estimate = dict(line.split(",") for line in rows)["7"]
    assert float(estimate) == pytest.approx(6400 * 639 + 639 * 638 / 2, 0.5)


@pytest.mark.parametrize("damage", ["truncate", "flip"])
def test_a_damaged_checkpoint_yields_to_the_previous_one(graph, damage):
    import h5py
    stop_early("betweenness", graph)
    stop_early("betweenness", graph)
    content = bytearray(Path("run.h5.ckpt").read_bytes())
    with h5py.File("run.h5.ckpt") as file:
        content[file["sums/real/0"].id.get_chunk_info(0).byte_offset + 7] ^= 1
    Path("run.h5.ckpt").write_bytes(content if damage == "flip" else content[:1000])
    done = run("betweenness", graph, "-o", "run.h5", ranks=2)
    assert "the previous one is used" in done.stderr and "already done" in done.stderr
    assert_same_scores(load("run.h5"), compute("betweenness", graph))


def test_a_checkpoint_of_another_run_is_refused_and_kept(graph, social):
    stop_early("betweenness", graph)
    before = Path("run.h5.ckpt").read_bytes()
    for words, message in [([graph, "--cutoff", 3], "cutoff is inf there and 3 here"),
                           ([social], "another graph"),
                           ([graph, "--layout", "partitioned"], "other units")]:
        assert message in run("betweenness", *words, "-o", "run.h5", status=2).stderr
    assert Path("run.h5.ckpt").read_bytes() == before
    assert "resuming" not in run("betweenness", social, "-o", "run.h5", "--force").stderr


def test_a_forced_run_resumes_without_force(graph, social):
    run("closeness", social, "-o", "run.h5")
    assert "the command without --force resumes" in stop_early(
        "betweenness", graph, "--force").stderr
    assert load("run.h5.replaced")["@command"] == "closeness"
    assert "already done" in run("betweenness", graph, "-o", "run.h5").stderr
    assert sorted(os.listdir()) == ["graph.h5", "run.h5", social]


def test_a_full_disk_loses_nothing(graph):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))
    stop_early("betweenness", graph)
    done = run("betweenness", graph, "-o", "run.h5", "--checkpoint-every", "0.01s", status=1,
               preexec_fn=small_files)
    assert "warning: no checkpoint was written" in done.stderr and "work is kept" in done.stderr
    assert sorted(os.listdir()) == ["graph.h5", "run.h5.ckpt", "run.h5.ckpt.plan"]
    assert "already done" in run("betweenness", graph, "-o", "run.h5").stderr


@pytest.mark.parametrize("name, weighted", [(name, False) for name in INDEPENDENT] +
                         [(name, True) for name in INDEPENDENT if name != "shells"])
def test_shards_merge_to_the_whole_without_the_graph(social, write, name, weighted):
    words = [*(word if not isinstance(word, int) or word < 10 else word // 30
               for word in COMMANDS[name]), social]
    if weighted:
        lines = Path(social).read_text().splitlines()
        write("".join(f"{line} {1 + i % 3}\n" for i, line in enumerate(lines)), social)
        words.append("--weighted")
    expected = compute(*words)
    for index in range(3):
        run(*words, "--shard", f"{index}/3")
    os.remove(social)
    merged = compute("merge", *(f"social.{words[0]}.shard-{i}-of-3.h5" for i in (2, 0, 1)))
    assert_same_scores(merged, expected, tolerance_for(words))


def test_merge_names_what_is_wrong(social, write):
    sources = ["--sources", write("1\n2\n3\n", "sources.txt")]
    for index in range(4):
        run("betweenness", social, *sources, "--shard", f"{index}/4", "-o", f"{index}.h5")
    run("betweenness", social, "--shard", "1/4", "-o", "foreign.h5")
    for parts, message in [("0 2", "missing: 1,3"), ("0 1 1 2 3", "shard 1 is repeated"),
                           ("0 foreign 2 3", "foreign.h5 is foreign")]:
        words = [f"{part}.h5" for part in parts.split()]
        assert message in run("merge", *words, "-o", "merged.h5", status=2).stderr
    assert_same_scores(compute("merge", *(f"{i}.h5" for i in range(4))),
                       compute("betweenness", social, *sources))
    assert "betwixt merge" in run("top", "0.h5", status=2).stderr


@pytest.mark.parametrize("name", list(COMMANDS)[len(INDEPENDENT):])
def test_rounds_refuse_to_shard(social, name):
    assert "cannot be sharded" in run(*COMMANDS[name], social, "--shard", "0/2", status=2).stderr


def test_study(social, write):
    run("betweenness", social)
    study = write("command = kpath\r\ngraphs = social.txt\r\nseeds = 1..2\r\n"
                  "reference = {graph}.betweenness.h5\r\n[Options]\r\nKappa = 2..6 step 4\r\n"
                  "alpha = 0.2, 0.5\r\n".encode("utf-8-sig"), "grid.ini")
    assert "--array=0-7" in run("study", "plan", study).stdout
    run("study", "run", study, "--task", 1)
    run("study", "run", study, env={**ENVIRONMENT, "SLURM_ARRAY_TASK_ID": "5"})
    assert "missing: 0,2-4,6-7" in run("study", "collect", study).stderr
    assert run("study", "run", study, ranks=2).stderr.count("left as it is") == 2
    rows = list(csv.DictReader(run("study", "collect", study).stdout.splitlines()))
    assert [rows[5][name] for name in ("task", "kappa", "alpha", "seed")] == ["5", "6", "0.2", "2"]
    walks = compute("kpath", social, "--kappa", 6, "--seed", 2)["nodes/kpath"]
    exact = load("social.betweenness.h5")["nodes/betweenness"]
    assert float(rows[5]["pearson"]) == pytest.approx(np.corrcoef(walks, exact)[0, 1])


def test_study_mistakes_show_in_the_plan(write):
    assert "60 tasks" in run("study", "plan", ROOT / "jobs/kappa-alpha.ini").stdout
    for line, message in [("kapa = 2", "did you mean kappa"), ("alpha = 0..0.6 step 0.3", "0.6"),
                          ("kappa 2", "line 3"), ("kappa = 5..1", "range")]:
        study = write(f"command = kpath\ngraphs = a.txt\n{line}\n", "bad.ini")
        assert message in run("study", "plan", study, status=2).stderr
