"""Stops that lose no work, and chains of runs that end."""
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import h5py
import pytest
from program import BETWIXT, ENVIRONMENT, MPI, assert_same_scores, compute, launcher, load, run
from running import (after_mounting, last_words, launch, start, start_and_let_work, stop_early,
                     wait_for)

TEAMS = ["--layout", "partitioned", "--team", 2]


@pytest.fixture
def endless(write):
    """Each walk goes round the ring, and looks at its whole path at each step: hours for a unit."""
    ring = write("".join(f"{v} {(v + 1) % 200000}\n" for v in range(200000)))
    run("import", ring, "-o", "ring.h5")
    return ["kpath", "ring.h5", "--kappa", 200000, "--walks", 20000, "-o", "run.h5"]


@pytest.mark.parametrize("words, ranks", [(["--threads", 1], 0), ([], 2), (["--threads", 2], 2),
                                          (TEAMS, 4), ([*TEAMS, "--threads", 2], 2)])
def test_a_stop_does_not_wait_for_a_long_unit(endless, words, ranks):
    process, pids = start_and_let_work(*endless, *words, ranks=ranks)
    # One rank's word is enough, unless it is waiting for its team.
    for pid in pids[0 if "--team" in words else -1:]:
        os.kill(pid, signal.SIGUSR1)
    assert "stopped on SIGUSR1" in last_words(process)
    assert process.returncode == 75 and load("run.h5.ckpt")["progress@done"] == 0


def test_any_rank_of_a_team_can_stop_the_run(social):
    process, pids = start_and_let_work("kpath", social, "--walks", 10 ** 12, *TEAMS, ranks=4)
    os.kill(pids[-1], signal.SIGUSR1)
    assert "stopped on SIGUSR1" in last_words(process)


def test_a_run_that_gets_nowhere_twice_says_why(endless):
    def until(seconds, status):
        end = {"SLURM_JOB_END_TIME": str(int(time.time()) + seconds)}
        return run(*endless, env={**ENVIRONMENT, **end}, status=status, timeout=60).stderr
    assert "stopped before the job's time limit" in until(2, 75)
    assert "would get nowhere" in until(2, 1)
    assert Path("run.h5.ckpt").exists()


def test_an_end_of_the_job_that_has_passed_is_not_believed(social):
    compute("closeness", social, env={**ENVIRONMENT, "SLURM_JOB_END_TIME": "1000"})


@pytest.mark.parametrize("words, layout, ranks", [
    (["sample", "--pivots", 640, "--edges"], [], 3),
    (["sample", "--pivots", 640, "--edges"], TEAMS, 4),
    (["sample", "--pivots", 640, "--method", "adaptive"], TEAMS, 2)], ids=str)
def test_units_that_are_given_up_are_done_again(words, layout, ranks):
    run("generate", "ba", "--nodes", 100000, "--degree", 6, "-o", "ba.h5")
    words = [*words, "ba.h5"]
    slowly = [*words, *layout, "-o", "run.h5", "--lanes", 1, "--simd", "scalar", "--threads", 2]
    stop_early(*words, *layout[:2])
    before = load("run.h5.ckpt")["progress@amount_done"]
    process, pids = start_and_let_work(*slowly, ranks=ranks, seconds=1)
    for pid in pids:
        os.kill(pid, signal.SIGTERM)
    assert "stopped on SIGTERM" in last_words(process)
    assert load("run.h5.ckpt")["progress@amount_done"] >= before > 0
    assert "already done" in run(*words, *layout[:2], "-o", "run.h5").stderr
    assert_same_scores(load("run.h5"), compute(*words))


@pytest.mark.skipif(MPI != "openmpi4", reason="other launchers give their ranks less time or more")
def test_ctrl_c_under_mpirun_saves(endless):
    as_installed = {name: value for name, value in ENVIRONMENT.items() if "sigkill" not in name}
    process, _ = start_and_let_work(*endless, ranks=2, env=as_installed)
    process.send_signal(signal.SIGINT)
    notes = last_words(process)
    assert "resumes from run.h5.ckpt" in notes
    assert Path("run.h5.ckpt").exists() and not Path("run.h5.lock").exists()


@pytest.mark.parametrize("layout", ["replicated", "partitioned"])
def test_a_rank_that_cannot_see_the_checkpoint_does_no_harm(social, layout):
    run("import", social, "-o", "graph.h5")
    words = ["betweenness", "graph.h5", "--layout", layout]
    os.mkdir("out")
    for _ in range(2):
        stop_early(*words, output="out/run.h5")
    program = [BETWIXT, *words, "-o", "out/run.h5"]
    blind = after_mounting("mount -t tmpfs none out")
    notes = launch(*launcher(1), *program, ":", "-n", 1, *blind, *program).stderr
    assert "already done" in notes and "damaged" not in notes
    assert_same_scores(load("out/run.h5"), compute(*words))


def test_a_checkpoint_that_the_system_will_not_read_is_kept(social):
    for _ in range(2):
        stop_early("betweenness", social)
    os.chmod("run.h5.ckpt", 0)
    files = sorted(os.listdir())
    plain_user = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] * (os.geteuid() == 0)
    notes = launch(*plain_user, BETWIXT, "betweenness", social, "-o", "run.h5", status=1).stderr
    assert "Permission denied. It is kept" in notes and sorted(os.listdir()) == files
    os.chmod("run.h5.ckpt", 0o600)
    assert "(2 of" in run("betweenness", social, "-o", "run.h5").stderr


def test_force_holds_over_a_requeue_and_spares_the_jobs_own_work(social):
    def in_job(job, restarts, *words, status=0):
        slurm = {"SLURM_JOB_ID": str(job), "SLURM_RESTART_COUNT": str(restarts)}
        return run("betweenness", social, "-o", "run.h5", "--force", *words, status=status,
                   env={**ENVIRONMENT, **slurm}).stderr
    run("closeness", social, "-o", "run.h5")
    stop_early("betweenness", social, "--edges", output="other.h5")
    os.rename("other.h5.ckpt", "run.h5.ckpt")
    assert "resuming" not in in_job(7, 1, "--walltime", "0.001s", status=75)
    assert "already done" in in_job(7, 2, "--walltime", "0.001s", status=75)
    os.truncate("run.h5.ckpt", 1000)
    assert "the previous one is used" in in_job(7, 2)
    assert "left as it is" in in_job(7, 3)
    assert "wrote run.h5" in in_job(8, 1)


def test_the_labels_and_edges_of_a_large_estimate_are_written_once():
    run("generate", "ba", "--nodes", 20000, "-o", "ba.h5")
    words = ["edge-kpath", "ba.h5"]
    stop_early(*words)
    written = os.stat("run.h5.ckpt.rows").st_mtime_ns
    stop_early(*words)
    assert os.stat("run.h5.ckpt.rows").st_mtime_ns == written
    whole = compute(*words)
    # The sums have two counts for each edge, and the estimate one score.
    assert os.path.getsize("run.h5.ckpt") < 1.4 * 24 * whole["graph@edges"]
    with h5py.File("run.h5.ckpt") as file:
        assert (file["edges/target"][:] == whole["edges/target"]).all()
    assert "kpath_estimate" in run("top", "run.h5.ckpt").stdout
    os.mkdir("elsewhere")
    shutil.copy("run.h5.ckpt", "elsewhere")
    assert "run.h5.ckpt.rows" in run("top", "elsewhere/run.h5.ckpt", status=2).stderr
    assert "percent_done" in run("info", "elsewhere/run.h5.ckpt").stdout
    run(*words, "-o", "elsewhere/run.h5")
    assert_same_scores(load("elsewhere/run.h5"), whole, 0)
    run(*words, "-o", "run.h5")
    assert not list(Path().glob("run.h5.*"))


def test_a_large_estimate_is_read_where_files_cannot_be_locked():
    source = "#include <errno.h>\nint flock(int file, int how) { errno = ENOLCK; return -1; }"
    subprocess.run(["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", "no_locks.so"], input=source,
                   text=True, check=True)
    no_locks = {**ENVIRONMENT, "LD_PRELOAD": os.path.abspath("no_locks.so"),
                "ASAN_OPTIONS": "detect_leaks=0:verify_asan_link_order=0"}
    run("generate", "ba", "--nodes", 20000, "-o", "ba.h5")
    stop_early("edge-kpath", "ba.h5")
    assert os.path.exists("run.h5.ckpt.rows")
    for words in (["top"], ["export"], ["compare", "run.h5.ckpt", "--edges"]):
        assert run(*words, "run.h5.ckpt", env=no_locks).stdout == run(*words, "run.h5.ckpt").stdout


def test_a_plan_is_made_once_for_all_shards_and_starts(social):
    words = ["betweenness", social, "--edges"]
    run(*words, "--plan-only", "-o", "plan.h5")
    assert "left as it is" in run(*words, "--plan-only", "-o", "plan.h5").stderr
    for index in range(2):
        run(*words, "--shard", f"{index}/2", "--plan", "plan.h5", "-o", f"{index}.h5")
    assert_same_scores(compute("merge", "0.h5", "1.h5"), compute(*words))
    assert "cannot be sharded" in run("sample", social, "--method", "kadabra", "--plan-only",
                                      status=2).stderr
    # As a run leaves it that is killed before its first checkpoint.
    os.rename("plan.h5", "run.h5.ckpt.plan")
    written = os.stat("run.h5.ckpt.plan").st_mtime_ns
    stop_early(*words)
    assert os.stat("run.h5.ckpt.plan").st_mtime_ns == written


def test_a_long_run_stores_its_plan_before_its_first_checkpoint():
    run("generate", "ws", "--nodes", 100000, "-o", "ws.h5")
    process = start("betweenness", "ws.h5", "-o", "run.h5", "--threads", 1)
    wait_for(Path("run.h5.ckpt.plan").exists, process)
    process.kill()
    process.communicate()
    assert Path("run.h5.ckpt.plan").exists() and not Path("run.h5.ckpt").exists()
