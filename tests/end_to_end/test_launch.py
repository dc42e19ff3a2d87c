"""Launchers, early signals, and runs that share a folder across hosts. See also tests/slurm.sh."""
import glob
import os
import select
import shlex
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from program import BETWIXT, ENVIRONMENT, command, load, run

PROGRAM = shlex.quote(str(BETWIXT))
RANK = "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"
ENDLESS = ["kpath", "social.txt", "--walks", 10 ** 12, "-o", "run.h5"]

# Lustre's localflock, by a lock on one byte for each host, and a lock that is slow to remove.
FILE_SERVER = """
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>
static int setting(const char* name) { return getenv(name) ? atoi(getenv(name)) : 0; }
int flock(int file, int how) {
  struct flock byte = {.l_type = how & LOCK_EX ? F_WRLCK : how & LOCK_SH ? F_RDLCK : F_UNLCK,
                       .l_start = setting("HOST"), .l_len = 1};
  return fcntl(file, F_OFD_SETLK, &byte);
}
int unlink(const char* path) {
  if (strcmp(path, "run.h5.lock") == 0) sleep(setting("UNLOCK_SECONDS"));
  return unlinkat(AT_FDCWD, path, 0);
}
"""


@pytest.fixture(scope="module")
def file_server(tmp_path_factory):
    """The start of a command line, which settings and a command follow."""
    library = tmp_path_factory.mktemp("server") / "server.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", library], input=FILE_SERVER,
                   text=True, check=True)
    return ["env", f"LD_PRELOAD={library}", "ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0"]


def in_shells(script, ranks):
    """The command line that runs a script on each rank."""
    return [*command(ranks=ranks)[:-1], "bash", "-ec", script]


@contextmanager
def started(words, **variables):
    """Its input stays open, and it does not outlive the test."""
    with subprocess.Popen(words, env={**ENVIRONMENT, **variables}, text=True, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            # A launcher needs SIGTERM to take its ranks with it.
            process.terminate()
            process.send_signal(signal.SIGCONT)


def finish(words, status=0, **variables):
    with started(words, **variables) as process:
        out, notes = process.communicate(timeout=60)
    assert process.returncode == status, notes
    return out, notes


def wait_for(pattern, process):
    deadline = time.monotonic() + 60
    while not glob.glob(pattern):
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.0005)


@pytest.mark.parametrize("variables, sizes", [
    ({"PMI_RANK": "0", "SLURM_STEP_NUM_TASKS": "3"}, "3 ranks, but MPI finds 1"),
    ({"PMI_RANK": "2", "PMI_SIZE": "4"}, "4 ranks, but MPI finds 1"),
    ({"PALS_RANKID": "1"}, "at least 2 ranks, but MPI finds 1"),
    ({"SLURM_PROCID": "1", "SLURM_STEP_NUM_TASKS": "2", "SLURM_PTY_PORT": "1"}, "2 tasks without")])
def test_a_launch_whose_ranks_cannot_meet_is_refused(social, variables, sizes):
    notes = finish(command("closeness", social), status=2, **variables)[1]
    assert sizes in notes and "mpirun" in notes and "--mpi" in notes
    assert os.listdir() == [social]


def test_the_innermost_launcher_tells_the_size_and_wrappers_pass_it_on(social):
    script = f"export SLURM_STEP_NUM_TASKS=5; {PROGRAM} closeness {social} -o run.h5; true"
    finish(in_shells(script, 3))
    assert load("run.h5")["run@ranks"] == 3


def test_commands_without_ranks_leave_mpi_to_the_one_that_needs_it(social, write):
    write(f"command = kpath\ngraphs = {social}\n", "grid.ini")
    lines = ["--version", "kpath --help", f"import {social} -o graph.h5", "study plan grid.ini",
             "study run grid.ini", "study collect grid.ini", "info graph.h5"]
    out = finish(in_shells("\n".join(f"{PROGRAM} {line}" for line in lines), 2))[0]
    assert out.count(run("--version").stdout) == out.count("--array=0-0") == 1
    assert out.count("\n0,social,1,2,") == 1
    assert run("nonsense", ranks=3, status=2).stderr.count("error:") == 1


def test_one_rank_computes_again_and_again(social):
    finish(in_shells(f"for name in a b; do {PROGRAM} closeness {social} -o $name.h5; done", 1))
    assert load("b.h5")["run@threads"] == 1


def test_a_late_root_stops_cleanly(social, file_server):
    stopping = shlex.join([*file_server, "UNLOCK_SECONDS=11",
                           *command(*ENDLESS, "--walltime", "0.001s")])
    notes = finish(in_shells(f"exec {stopping}", 2), status=75)[1]
    assert notes.count("stopped") == 1 and "run.h5.ckpt" in notes
    assert not glob.glob("*.lock*")


def test_the_root_speaks_before_it_waits(social):
    script = f"exec {PROGRAM} closeness {social} --memory {RANK}G"
    with started(in_shells(script, 2)) as process:
        # The launcher may have words of its own first.
        said, deadline = b"", time.monotonic() + 8
        while b"--memory must be" not in said:
            assert time.monotonic() < deadline, said
            if select.select([process.stderr], [], [], 0.1)[0]:
                said += os.read(process.stderr.fileno(), 4096)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_while_reading_leaves_nothing(number):
    words = ["env", "--default-signal=INT", *command("betweenness", "-", "-o", "run.h5")]
    with started(words) as process:
        # More than a pipe holds, so the run is reading by the time that it is written.
        process.stdin.write("1 2\n" * 100000)
        process.stdin.flush()
        assert Path("run.h5.lock").exists()
        process.send_signal(number)
        assert process.wait(timeout=10) == -number
    assert os.listdir() == []


@pytest.fixture
def on_host(file_server):
    """Makes the command line for a run on a host with a long name and locks of its own."""
    if subprocess.run(["unshare", "--uts", "true"], capture_output=True).returncode != 0:
        pytest.skip("no namespaces can be made")

    def line(number, *words):
        return ["unshare", "--uts", "sh", "-ec", f'hostname compute-node-rack7-{number}; exec "$@"',
                "sh", *file_server, f"HOST={number}", *command(*words)]
    return line


def suspend_while_writing(process):
    while True:
        wait_for("run.h5.ckpt.pending-*", process)
        process.send_signal(signal.SIGSTOP)
        os.waitpid(process.pid, os.WUNTRACED)
        if pending := glob.glob("run.h5.ckpt.pending-*"):
            return Path(pending[0])
        process.send_signal(signal.SIGCONT)


def let_time_pass(minutes):
    for path in glob.glob("run.h5*"):
        os.utime(path, (time.time() - 60 * minutes,) * 2)


def test_a_run_on_another_host_is_refused_while_the_first_lives(social, on_host):
    with started(on_host(1, *ENDLESS, "--checkpoint-every", "0.05s")) as first:
        wait_for("run.h5.ckpt", first)
        second = on_host(2, "closeness", social, "-o", "run.h5", "--force")
        assert "another run is working" in finish(second, status=2)[1]
        assert Path("run.h5.lock").exists()
        first.terminate()
        assert "warning" not in first.communicate(timeout=60)[1] and first.returncode == 75


@pytest.mark.parametrize("proof", ["host", "requeue", "age"])
def test_a_pending_file_goes_only_once_its_run_must_be_dead(social, on_host, proof):
    brief = [*ENDLESS, "--walltime", "0.001s"]
    with started(on_host(1, *ENDLESS, "--checkpoint-every", "0.001s"), SLURM_JOB_ID="7") as first:
        pending = suspend_while_writing(first)
        let_time_pass(2)
        finish(on_host(2, *brief), status=75, SLURM_JOB_ID="7")
        assert pending.exists()
        first.kill()
    if proof == "age":
        let_time_pass(11)
    restart = {"SLURM_JOB_ID": "7", "SLURM_RESTART_COUNT": "1"} if proof == "requeue" else {}
    finish(on_host(1 if proof == "host" else 2, *brief), status=75, **restart)
    assert not glob.glob("*.pending-*") and not glob.glob("*.lock*")


@pytest.mark.parametrize("action", ["plan", "collect"])
@pytest.mark.parametrize("name", ["graph.txt", "graph.h5"])
def test_a_study_tells_a_changed_graph_by_its_content(write, action, name):
    def make_graph(edges, modified):
        write(edges, "graph.txt")
        run("import", "graph.txt", "-o", "graph.h5", "--force")
        os.utime(name, (modified, modified))

    write(f"command = kpath\ngraphs = {name}\nlargest-component = no, yes\nseeds = 1, 2\n", "a.ini")
    make_graph("0 1\n1 2\n2 3\n7 8\n", time.time())
    run("study", "run", "a.ini")
    os.utime(name, (time.time() + 100,) * 2)
    assert "warning" not in run("study", action, "a.ini").stderr
    make_graph("0 1\n1 2\n2 3\n7 9\n", 1e9)
    notes = run("study", action, "a.ini").stderr
    assert notes.count("warning") == 2 and "task 0 is of another" in notes and "task 1 " in notes
