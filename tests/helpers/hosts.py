"""Test hosts on this machine, and the faults that can strike them."""
from __future__ import annotations

import contextlib
import json
import os
import re
import shlex
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from program import BETWIXT, ENVIRONMENT, MPI, descendants, has_begun_work, launcher

SUBNET = "10.77.0"


def can_make_hosts() -> bool:
    trial = "ip link add bridge type bridge && ip link add one type veth peer name other"
    return subprocess.run(["unshare", "--net", "--uts", "--pid", "--fork", "--mount-proc",
                           "sh", "-c", trial], capture_output=True).returncode == 0


def send(number: int, processes: Sequence[int]) -> None:
    for pid in processes:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, number)


def read_proc(pid: int, name: str) -> str:
    try:
        return Path(f"/proc/{pid}/{name}").read_text(errors="replace")
    except OSError:
        return ""


def rank_of(pid: int) -> int | None:
    found = re.search(r"(?:^|\0)(?:OMPI_COMM_WORLD|PMI)_RANK=(\d+)", read_proc(pid, "environ"))
    return int(found[1]) if found else None


class Cluster:
    """Runs one job at a time, with ranks[i] ranks on host i. Host 0 has the root."""

    def __init__(self, ranks: Sequence[int]) -> None:
        self.ranks = list(ranks)
        self.job: subprocess.Popen[str] | None = None
        self.stopped: set[int] = set()

    def name(self, host: int) -> str:
        raise NotImplementedError

    def launcher(self) -> list[str]:
        raise NotImplementedError

    def processes(self, host: int) -> list[int]:
        """All that the job runs on a host."""
        raise NotImplementedError

    def start(self, *words: object, env: dict[str, str] | None = None) -> subprocess.Popen[str]:
        """The job's standard error goes to the file job.log. A pipe would stay open for as long as
        a frozen process holds it."""
        line = [*self.launcher(), "env", "--ignore-signal=INT", BETWIXT, *words]
        with open("job.log", "w") as log:
            self.job = subprocess.Popen(list(map(str, line)), env={**ENVIRONMENT, **(env or {})},
                                        text=True, stderr=log, stdin=subprocess.DEVNULL,
                                        stdout=subprocess.DEVNULL)
        return self.job

    def said(self) -> str:
        return Path("job.log").read_text()

    def wait_until(self, condition: Callable[[], object], seconds: float = 60) -> None:
        """Or until the job has ended."""
        assert self.job is not None
        deadline = time.monotonic() + seconds
        while not condition() and self.job.poll() is None:
            assert time.monotonic() < deadline, "the job is stuck:\n" + self.said()
            time.sleep(0.01)

    def wait_for_work(self) -> None:
        for host, ranks in enumerate(self.ranks):
            self.wait_until(lambda: sum(map(has_begun_work, self.ranks_on(host))) == ranks)

    def wait(self, seconds: float = 60) -> tuple[int, str]:
        """The job's exit status and standard error."""
        assert self.job is not None
        self.wait_until(lambda: False, seconds)
        return self.job.returncode, self.said()

    def run(self, *words: object, status: int = 0) -> str:
        self.start(*words)
        found, said = self.wait(600)
        assert found == status, said
        return said

    def ranks_on(self, host: int) -> list[int]:
        return [pid for pid in self.processes(host)
                if read_proc(pid, "comm").strip() == BETWIXT.name]

    def process_of(self, rank: int) -> int:
        return next(pid for host in range(len(self.ranks)) for pid in self.ranks_on(host)
                    if rank_of(pid) == rank)

    def seconds_used(self, host: int) -> float:
        """The processor time of its ranks, in user mode."""
        rows = [read_proc(pid, "stat").rpartition(")")[2].split() for pid in self.ranks_on(host)]
        return sum(int(row[11]) for row in rows) / os.sysconf("SC_CLK_TCK")

    def signal_launcher(self, number: int) -> None:
        assert self.job is not None
        send(number, [pid for pid in [self.job.pid, *descendants(self.job.pid)]
                      if read_proc(pid, "comm").startswith("mpirun")])

    def stop(self, processes: Sequence[int]) -> None:
        self.stopped.update(processes)
        send(signal.SIGSTOP, processes)

    def hang(self, host: int) -> None:
        """Its ranks stop, but the launcher's daemon there still answers."""
        self.stop(self.ranks_on(host))

    def freeze(self, host: int) -> None:
        self.stop(self.processes(host))

    def cut_off(self, host: int) -> None:
        self.freeze(host)

    def kill(self, host: int) -> None:
        send(signal.SIGKILL, self.processes(host))

    def thaw(self) -> None:
        send(signal.SIGCONT, list(self.stopped))
        self.stopped.clear()

    @contextlib.contextmanager
    def slowed(self, host: int) -> Iterator[None]:
        """Its ranks run for 10 ms in every 100, as under a control group's quota."""
        over = threading.Event()

        def throttle() -> None:
            ranks: list[int] = []
            while not over.wait(0.01):
                if len(ranks) < self.ranks[host]:
                    ranks = self.ranks_on(host)
                send(signal.SIGSTOP, ranks)
                time.sleep(0.09)
                send(signal.SIGCONT, ranks)

        thread = threading.Thread(target=throttle)
        thread.start()
        try:
            yield
        finally:
            over.set()
            thread.join()

    def reboot(self) -> None:
        """Ends what is left of the job, and undoes every fault."""
        for host in range(len(self.ranks)):
            self.kill(host)
        self.thaw()
        if self.job is not None:
            self.job.kill()
            self.job.wait()
        while any(self.processes(host) for host in range(len(self.ranks))):
            time.sleep(0.01)

    def close(self) -> None:
        self.reboot()


def cluster_of(*ranks: int) -> Cluster:
    """BETWIXT_HOSTS=none makes it do without namespaces."""
    wanted = os.environ.get("BETWIXT_HOSTS") != "none"
    return Hosts(ranks) if wanted and can_make_hosts() else OneHost(ranks)


class OneHost(Cluster):
    """For where no namespaces can be made. A fault of a "host" strikes only its ranks."""

    def __init__(self, ranks: Sequence[int]) -> None:
        super().__init__(ranks)
        self.known: dict[int, int] = {}

    def name(self, host: int) -> str:
        return os.uname().nodename

    def launcher(self) -> list[str]:
        self.known = {}
        return launcher(sum(self.ranks))

    def processes(self, host: int) -> list[int]:
        if self.job is not None and len(self.known) < sum(self.ranks):
            for pid in descendants(self.job.pid):
                if (rank := rank_of(pid)) is not None:
                    self.known[rank] = pid
        first = sum(self.ranks[:host])
        return [pid for rank, pid in self.known.items()
                if first <= rank < first + self.ranks[host] and read_proc(pid, "cmdline")]


class Hosts(Cluster):
    """Each host has namespaces of its own, for its name, its /dev/shm and its network. One bridge
    joins the hosts to each other and to nothing else. All of them lie in one PID namespace, whose
    first process only waits for the end of a pipe. So nothing outlives this process."""

    def __init__(self, ranks: Sequence[int]) -> None:
        super().__init__(ranks)
        self.holder = subprocess.Popen(
            ["unshare", "--net", "--pid", "--fork", "--mount-proc", "bash", "-c",
             "ip link add bridge up type bridge && echo ready && read -r"],
            text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.holder.stdout is not None and self.holder.stdout.readline() == "ready\n"
        self.outside = ["nsenter", "--target", str(descendants(self.holder.pid)[-1]), "--net",
                        "--pid", "--mount", f"--wdns={Path.cwd()}"]
        self.firsts = [self.add_host(host) for host in range(len(ranks))]
        self.networks = [self.on(host, "readlink /proc/self/ns/net").strip()
                         for host in range(len(ranks))]
        self.wait_for_wires()
        # It stands in for ssh.
        self.agent = Path("enter-host").resolve()
        self.agent.write_text("#!/bin/sh\nhost=$1\nshift\ncase $host in\n" + "".join(
            f'{SUBNET}.{host + 1}) exec {shlex.join(self.enter(host))} "$*; exit" ;;\n'
            for host in range(len(ranks))) + "esac\nexit 1\n")
        self.agent.chmod(0o755)

    def add_host(self, host: int) -> str:
        """Returns the process that holds its namespaces. MPICH looks for the network in /sys."""
        inside = (f"hostname {self.name(host)} && mount -t tmpfs tmpfs /dev/shm && "
                  "mount -t sysfs sysfs /sys && "
                  f"ip link add wire up type veth peer name port{host} netns 1 && "
                  f"ip address add {SUBNET}.{host + 1}/24 dev wire && ip link set lo up && "
                  "{ sleep infinity >&- & echo $!; }")
        first = self.on_bridge(f"unshare --net --uts --mount sh -c {shlex.quote(inside)}").strip()
        self.on_bridge(f"ip link set port{host} up master bridge")
        return first

    def wait_for_wires(self) -> None:
        while self.on_bridge("bridge link").count("state forwarding") < len(self.ranks):
            time.sleep(0.02)

    def enter(self, host: int) -> list[str]:
        return ["nsenter", "--target", self.firsts[host], "--net", "--uts", "--mount",
                f"--wdns={Path.cwd()}", "env", "TMPDIR=/dev/shm", "sh", "-c"]

    def on_bridge(self, script: str) -> str:
        return subprocess.run([*self.outside, "sh", "-c", script], check=True, text=True,
                              stdout=subprocess.PIPE).stdout

    def on(self, host: int, script: str) -> str:
        return self.on_bridge(shlex.join([*self.enter(host), script]))

    def name(self, host: int) -> str:
        return f"host{host}"

    def launcher(self) -> list[str]:
        places = ",".join(f"{SUBNET}.{host + 1}:{ranks}"
                          for host, ranks in enumerate(self.ranks) if ranks)
        if MPI == "mpich":
            flags = ["-launcher", "rsh", "-launcher-exec", str(self.agent), "-localhost",
                     f"{SUBNET}.1", "-genv", "UCX_TLS", "self,tcp"]
        else:
            settings = {"plm_rsh_agent": str(self.agent),
                        "btl": ENVIRONMENT["OMPI_MCA_btl"] + ",tcp", "rtc": "^hwloc",
                        "btl_tcp_if_include": f"{SUBNET}.0/24", "mpi_yield_when_idle": "1",
                        "oob_tcp_if_include": f"{SUBNET}.0/24"}
            flags = [word for pair in settings.items() for word in ("--mca", *pair)]
        return [*self.outside, *self.enter(0), '"$@"; exit', "sh", "mpirun", "--host", places,
                "-n", str(sum(self.ranks)), "--bind-to", "none", *flags]

    def processes(self, host: int) -> list[int]:
        def namespace(pid: int) -> str:
            with contextlib.suppress(OSError):
                return os.readlink(f"/proc/{pid}/ns/net")
            return ""

        # A frozen shell would stop the nsenter above it, which lies outside the hosts.
        return [pid for pid in map(int, filter(str.isdigit, os.listdir("/proc")))
                if namespace(pid) == self.networks[host] and read_proc(pid, "cmdline")
                and read_proc(pid, "comm").strip() not in ("sh", "sleep", "")]

    def cut_off(self, host: int) -> None:
        """Its packets vanish, as when a switch fails."""
        self.on_bridge(f"ip link set port{host} nomaster")

    def bytes_sent(self, host: int) -> int:
        """As the bridge has counted them, with all headers."""
        port = json.loads(self.on_bridge(f"ip -json -statistics link show port{host}"))[0]
        return int(port["stats64"]["rx"]["bytes"])

    def reboot(self) -> None:
        super().reboot()
        for host in range(len(self.ranks)):
            self.on_bridge(f"ip link set port{host} master bridge")
            self.on(host, "rm -rf /dev/shm/*; ip neighbour flush all")
        self.wait_for_wires()

    def close(self) -> None:
        super().reboot()
        self.holder.communicate()
