"""Each fault of a host, in each layout. tests/hosts.sh runs these."""
import contextlib
import signal
import time
from pathlib import Path

import pytest
from faults import LAYOUTS, check_recall, resume, share_saved, strike, work
from hosts import Hosts

QUICKLY = ["--rank-timeout", "1s"]


@pytest.fixture
def hosts():
    with contextlib.closing(Hosts([2, 2, 2])) as made:
        yield made


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("fault", ["hang", "freeze", "cut_off", "kill"])
@pytest.mark.parametrize("host", [0, 1])
def test_the_job_ends_and_goes_on_from_its_checkpoint(hosts, layout, fault, host):
    said = strike(hosts, "shells", layout, fault, host, *QUICKLY, "--checkpoint-every", "0.2s",
                  after=Path("run.h5.ckpt").exists)
    if host == 0 and fault in ("freeze", "kill"):
        # The launcher was on that host. The other ranks must end without it.
        deadline = time.monotonic() + 20
        while hosts.ranks_on(1) or hosts.ranks_on(2):
            assert time.monotonic() < deadline
            time.sleep(0.1)
    else:
        status, said = hosts.wait(20)
        # mpirun itself answers a lost daemon, and is killed if it waits for a silent one.
        assert status == {"hang": 75, "freeze": 137, "cut_off": 137}.get(fault, status) != 0
        assert fault == "kill" or f"hosts to avoid: host{host}\n" in said
    assert "already done" in resume(hosts, "shells", layout)


@pytest.mark.parametrize("layout", ["replicated", "teams"])
@pytest.mark.parametrize("flags, then", [(["--walltime", "3s"], None), ([], signal.SIGUSR1),
                                         ([], signal.SIGTERM)])
def test_a_stop_does_not_wait_for_the_rank_timeout(hosts, layout, flags, then):
    said = strike(hosts, "betweenness", layout, "cut_off", 1, *flags, "--rank-timeout", 0,
                  then=then)
    assert "ranks 2 and 3 on host1" in said and 0 < share_saved(said) < 1
    resume(hosts, "betweenness", layout)


def test_the_others_work_on_until_the_timeout(hosts):
    """Only what the silent ranks had taken is left."""
    assert share_saved(strike(hosts, "kpath", "replicated", "freeze", 1, "--rank-timeout", "6s",
                              after=0.05)) > 0.8
    resume(hosts, "kpath", "replicated")


def test_a_checkpoint_that_falls_due_does_not_stop_the_others(hosts, social):
    hosts.start("kpath", social, "--walks", 10 ** 12, "--checkpoint-every", "3s", "-o", "run.h5")
    hosts.wait_for_work()
    hosts.freeze(2)
    time.sleep(4)
    before = hosts.seconds_used(1)
    time.sleep(2)
    # Four ranks share the cores. One that waits uses a few hundredths of a core.
    assert hosts.seconds_used(1) - before > 0.5
    hosts.thaw()
    hosts.wait_until(Path("run.h5.ckpt").exists, 5)
    assert Path("run.h5.ckpt").exists()


def test_a_root_that_mpirun_wakes_blames_no_other_rank(hosts):
    hosts.start(*work("kpath", "replicated"), *QUICKLY, "-o", "run.h5",
                env={"OMPI_MCA_odls_base_sigkill_timeout": "1"})
    hosts.wait_for_work()
    hosts.stop([hosts.process_of(0)])
    status, said = hosts.wait()
    assert status == 75 and said.count("stopped, since") == said.count("since the root") > 0


def test_without_a_timeout_the_run_warns_and_outlasts_the_silence(hosts):
    hosts.start(*work("kpath", "replicated"), "--rank-timeout", 0, "--quiet", "-o", "run.h5")
    hosts.wait_for_work()
    hosts.freeze(2)
    hosts.wait_until(lambda: "warning: ranks 4 and 5 on host2 have been silent" in hosts.said(), 90)
    hosts.thaw()
    status, said = hosts.wait()
    assert status == 0 and said.count("silent") == 1
    assert "already the finished result" in resume(hosts, "kpath", "replicated")


def test_two_hosts_may_fail_at_different_times(hosts):
    hosts.start(*work("betweenness", "replicated"), "--rank-timeout", "2s", "-o", "run.h5")
    hosts.wait_for_work()
    hosts.hang(2)
    time.sleep(1)
    hosts.stop([hosts.process_of(3)])
    status, said = hosts.wait()
    assert status == 75 and "ranks 3, 4 and 5 on host1 and host2" in said and share_saved(said)
    resume(hosts, "betweenness", "replicated")


@pytest.mark.parametrize("layout", ["replicated", "teams"])
@pytest.mark.parametrize("host", [0, 2])
@pytest.mark.parametrize("name", ["betweenness", "estimate", "adaptive", "repeats", "attack"])
def test_a_slow_host_changes_no_result(hosts, name, layout, host):
    with hosts.slowed(host):
        hosts.run(*work(name, layout), *LAYOUTS[layout][2:], *QUICKLY, "-o", "run.h5")
    assert "already the finished result" in resume(hosts, name, layout)


@pytest.mark.parametrize("host", [0, 1])
@pytest.mark.parametrize("ranks, nodes, flags", [(1, 120000, []), (1, 120000, ["--threads", 2]),
                                                 (2, 30000, LAYOUTS["teams"])])
def test_the_others_take_over_a_slow_hosts_units(host, ranks, nodes, flags):
    with contextlib.closing(Hosts([ranks] * 3)) as hosts:
        check_recall(hosts, host, nodes, *flags)


@pytest.mark.parametrize("host", [0, 1])
def test_recalls_that_come_early_or_late_change_no_result(hosts, host):
    """The end of each stage can bring a recall, and the slow host may finish just then."""
    for _ in range(4):
        with hosts.slowed(host):
            hosts.run(*work("estimate", "replicated"), "-o", "run.h5", "--force")
        resume(hosts, "estimate", "replicated")


def test_a_stale_copy_is_refused_with_the_name_of_its_host(hosts):
    Path("local").mkdir()
    for host, name in enumerate(["kpath", "kpath", "shells"]):
        hosts.on(host, f"mount -t tmpfs tmpfs local && cp {work(name, 'teams')[-3]} local/graph.h5")
    said = hosts.run("betweenness", "local/graph.h5", *LAYOUTS["teams"], "-o", "run.h5", status=2)
    assert "local/graph.h5 on host host2 is not the same" in said
