"""Faults of hosts, in short. tests/hosts.sh has the long part. Where no test hosts can be made, the
faults strike the ranks of this host."""
import contextlib
import os
import shutil
import signal
import time
from pathlib import Path

import h5py
import pytest
from faults import LAYOUTS, check_recall, resume, share_saved, strike, work
from hosts import Hosts, cluster_of
from program import (BETWIXT, ENVIRONMENT, MPI, assert_same_scores, command, compute, launcher,
                     load, run)
from running import kill_with_its_ranks, last_words, launch, start_and_let_work

QUICKLY = ["--rank-timeout", "0.6s"]
# On a busy machine, a team needs longer to finish a unit.
LATER = ["--rank-timeout", "2.5s"]


@pytest.fixture
def cluster():
    with contextlib.closing(cluster_of(2, 2, 2)) as made:
        yield made


@pytest.mark.parametrize("name, layout, fault, flags, then", [
    ("betweenness", "replicated", "hang", QUICKLY, None),
    ("shells", "teams", "cut_off", LATER, None),
    ("attack", "one team", "hang", QUICKLY, None),
    pytest.param("kpath", "replicated", "freeze", [], signal.SIGTERM, marks=pytest.mark.skipif(
        MPI != "openmpi4", reason="other launchers give their ranks less time or more"))])
def test_a_silent_host_costs_only_its_own_work(cluster, name, layout, fault, flags, then):
    if then and not isinstance(cluster, Hosts):
        pytest.skip("mpirun would wake the ranks before it ends them")
    said = strike(cluster, name, layout, fault, 2, *flags, then=then)
    assert f"ranks 4 and 5 on {cluster.name(2)} have been silent" in said
    assert 0 < share_saved(said) < 1
    if fault == "hang":
        assert cluster.wait()[0] == 75
    assert "already done" in resume(cluster, name, layout)


def test_the_last_checkpoint_is_added_if_the_first_team_is_broken(cluster):
    """Then the root's own sums are of no use, since they lack the silent rank's slice."""
    words = [*work("shells", "teams"), *LAYOUTS["teams"][2:], "-o", "run.h5"]
    cluster.run(*words, "--walltime", "0.001s", status=75)
    before = load("run.h5.ckpt")["progress@amount_done"]
    cluster.start(*words, *LATER)
    cluster.wait_for_work()
    time.sleep(0.2)
    cluster.stop([cluster.process_of(1)])
    status, said = cluster.wait()
    assert status == 75 and "rank 1 on" in said
    assert share_saved(said) and load("run.h5.ckpt")["progress@amount_done"] > before
    resume(cluster, "shells", "teams")


def test_the_others_end_the_job_if_the_root_is_silent(cluster):
    cluster.start(*work("kpath", "replicated"), *QUICKLY, "--checkpoint-every", "0.1s",
                  "-o", "run.h5")
    cluster.wait_until(Path("run.h5.ckpt").exists)
    cluster.stop([cluster.process_of(0)])
    status, said = cluster.wait()
    assert status == 75 and f"the root, rank 0 on {cluster.name(0)}, has been silent" in said
    assert "already done" in resume(cluster, "kpath", "replicated")


def test_neither_a_busy_rank_nor_a_suspended_job_is_silent(cluster, social):
    """The root waits for its graph for twice the time that any rank may be silent."""
    os.mkfifo("slow.txt")
    cluster.start("betweenness", "slow.txt", *QUICKLY, "-o", "run.h5")
    with open("slow.txt", "w") as pipe:
        time.sleep(1.2)
        for host in range(3):
            cluster.hang(host)
        time.sleep(1)
        cluster.thaw()
        pipe.write(Path(social).read_text())
    assert cluster.wait()[0] == 0
    assert_same_scores(load("run.h5"), compute("betweenness", social))


def test_a_slow_host_is_named(cluster, social):
    with cluster.slowed(2):
        cluster.start("kpath", social, "--walks", 10 ** 12, "-o", "run.h5")
        cluster.wait_until(lambda: "usual speed" in cluster.said())
    assert f"a rank on host {cluster.name(2)} works at" in cluster.said()


def test_the_others_take_over_a_slow_hosts_unit():
    with contextlib.closing(cluster_of(1, 1, 1)) as cluster:
        check_recall(cluster, 2, 120000)


@pytest.mark.parametrize("time_given", ["0.1s", "soon", "-1"])
def test_a_useless_rank_timeout_is_refused(social, time_given):
    assert "--rank-timeout must" in run("closeness", social, f"--rank-timeout={time_given}",
                                        status=2).stderr


def in_two_folders(*words, status=2):
    """Rank 0 works in the folder a, and rank 1 in b."""
    wdir = "-wdir" if MPI == "mpich" else "--wdir"
    return launch(*launcher(1), wdir, Path("a").resolve(), BETWIXT, *words, ":", "-n", 1, wdir,
                  Path("b").resolve(), BETWIXT, *words, status=status).stderr


@pytest.mark.parametrize("copy, team", [("stale", 1), ("smaller", 2), ("edited", 2), ("absent", 1)])
def test_a_copy_of_the_graph_that_differs_is_refused(copy, team):
    for folder in "ab":
        os.mkdir(folder)
    run("generate", "ba", "--nodes", 300, "--weighted", "-o", "a/graph.h5")
    if copy == "edited":
        with h5py.File(shutil.copy("a/graph.h5", "b"), "r+") as file:
            file["adjacency/lengths"][-1] += 1
    elif copy != "absent":
        run("generate", "ba", "--nodes", 300 if copy == "stale" else 20, "--weighted", "--seed", 2,
            "-o", "b/graph.h5")
    said = in_two_folders("betweenness", "graph.h5", "--weighted", "--layout", "partitioned",
                          "--team", team)
    assert f"on host {os.uname().nodename}" in said and "graph.h5" in said
    assert copy == "absent" or "is not the same as the file that the root has read" in said
    assert os.listdir("a") == ["graph.h5"]


def test_a_rank_that_cannot_see_the_imported_graph_says_so(social):
    for folder in "ab":
        os.mkdir(folder)
    assert "where this host does not see it" in in_two_folders("closeness", f"../{social}",
                                                               "--layout", "partitioned")


@pytest.mark.parametrize("words", [["merge", "part.h5", "-o", "run.h5"], ["study", "run", "s.ini"]],
                         ids=lambda words: words[0])
def test_other_files_that_each_rank_reads_are_compared_too(social, write, words):
    for kappa, folder in enumerate("ab", 2):
        os.mkdir(folder)
        run("kpath", social, "--kappa", kappa, "--shard", "0/1", "-o", f"{folder}/part.h5")
        write(f"command = kpath\ngraphs = ../{social}\nkappa = {kappa}\n", f"{folder}/s.ini")
    assert "is not the same as the file that the root has read" in in_two_folders(*words)


def test_the_shared_graph_needs_no_window_of_mpi_and_is_interleaved(social):
    process, ranks = start_and_let_work("kpath", social, "--walks", 10 ** 12, ranks=2, seconds=0,
                                        env={**ENVIRONMENT, "OMPI_MCA_osc": "ucx"})
    policies = [Path(f"/proc/{pid}/numa_maps") for pid in ranks]
    shared = [[line.split()[1] for line in path.read_text().splitlines() if "shm/betwixt-" in line]
              for path in policies if path.exists()]
    mapped = [line for line in Path(f"/proc/{ranks[0]}/maps").read_text().splitlines()
              if "shm/betwixt-" in line]
    said = kill_with_its_ranks(process)
    assert len(ranks) == 2 and "takes a copy" not in said
    nodes = Path("/proc/self/status").read_text().partition("Mems_allowed_list:")[2].split()[:1]
    for of_rank in shared:
        assert set(of_rank) == {f"interleave:{nodes[0]}"}
    assert mapped and all(line.endswith("(deleted)") for line in mapped)


def test_one_interrupt_that_comes_twice_still_saves(social):
    """timeout signals its command, and then the whole process group."""
    process, _ = start_and_let_work("kpath", social, "--walks", 10 ** 12, "-o", "run.h5",
                                    seconds=0.1)
    for _ in range(2):
        process.send_signal(signal.SIGINT)
        time.sleep(0.01)
    assert "stopped on SIGINT" in last_words(process) and process.returncode == 75


def test_a_requeued_job_takes_the_lock_from_its_frozen_start(social):
    def in_start(restarts):
        return {**ENVIRONMENT, "SLURM_JOB_ID": "7", "SLURM_RESTART_COUNT": str(restarts)}

    words = ["kpath", social, "--walks", 10 ** 12, "-o", "run.h5"]
    frozen, _ = start_and_let_work(*words, seconds=0, env=in_start(0))
    try:
        frozen.send_signal(signal.SIGSTOP)
        assert "another run" in launch(*command(*words), status=2).stderr
        launch(*command(*words, "--walltime", "0.001s"), status=75, env=in_start(1))
    finally:
        kill_with_its_ranks(frozen)
