"""Watches the program while it runs: in the background, on two hosts, or through MPI's calls."""
from __future__ import annotations

import contextlib
import json
import os
import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest
from hosts import Hosts, can_make_hosts
from program import (BETWIXT, BUILD, ENVIRONMENT, command, descendants, has_begun_work, launcher,
                     load, run)


def stop_early(*words: object, output: str = "run.h5") -> subprocess.CompletedProcess[str]:
    """A wall time that is over at once: the run does a unit or so, and saves it."""
    return run(*words, "-o", output, "--walltime", "0.001s", status=75)


def start(*words: object, ranks: int = 0,
          env: dict[str, str] = ENVIRONMENT) -> subprocess.Popen[str]:
    return subprocess.Popen(command(*words, ranks=ranks), env=env, text=True,
                            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                            stderr=subprocess.PIPE)


def wait_for(condition: Callable[[], object], process: subprocess.Popen[str]) -> None:
    while not condition() and process.poll() is None:
        time.sleep(0.0005)


def start_and_let_work(
        *words: object, ranks: int = 0, seconds: float = 0.5,
        env: dict[str, str] = ENVIRONMENT) -> tuple[subprocess.Popen[str], list[int]]:
    """Also returns the ranks' processes, once they have worked for so many seconds."""
    def working() -> list[int]:
        return [pid for pid in [process.pid, *descendants(process.pid)] if has_begun_work(pid)]

    line = [*(launcher(ranks) if ranks else []), "env", "--ignore-signal=INT", *command(*words)]
    process = subprocess.Popen(line, env=env, text=True, stdin=subprocess.DEVNULL,
                               stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    wait_for(lambda: len(working()) == max(ranks, 1), process)
    time.sleep(seconds)
    return process, sorted(working())


def kill_with_its_ranks(process: subprocess.Popen[str]) -> str:
    """Returns standard error."""
    for pid in [*descendants(process.pid), process.pid]:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    return process.communicate()[1]


def last_words(process: subprocess.Popen[str]) -> str:
    """Standard error of a run that should be ending. One that does not is killed."""
    try:
        return process.communicate(timeout=60)[1]
    except subprocess.TimeoutExpired:
        pytest.fail("the run did not end:\n" + kill_with_its_ranks(process))


def launch(*words: object, status: int = 0,
           env: dict[str, str] = ENVIRONMENT) -> subprocess.CompletedProcess[str]:
    """Any command line. Status 77 says that the machine cannot set its conditions up."""
    done = subprocess.run(list(map(str, words)), env=env, capture_output=True, text=True,
                          stdin=subprocess.DEVNULL, timeout=300)
    if done.returncode == 77:
        pytest.skip("the namespaces for this cannot be made here")
    assert done.returncode == status, done.stderr
    return done


def after_mounting(script: str) -> list[str]:
    """The words that run what follows them in a mount namespace, which the script sets up."""
    if subprocess.run(["unshare", "--mount", "true"], capture_output=True).returncode != 0:
        pytest.skip("no mount namespace can be made here")
    return ["unshare", "--mount", "sh", "-c", f'{{ {script}; }} || exit 77; exec "$@"', "sh"]


def on_two_hosts(*words: object, ranks: tuple[int, int] = (2, 2), status: int = 0) -> str:
    """Returns standard error."""
    if not can_make_hosts():
        pytest.skip("the namespaces for this cannot be made here")
    with contextlib.closing(Hosts(ranks)) as hosts:
        return hosts.run(*words, status=status)


def spy_on(*words: object, ranks: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The result, and for each rank what mpi_spy.cpp saw."""
    spy = BUILD / "tests/libmpi_spy.so"
    if not spy.exists() or BUILD.name == "debug":
        pytest.skip("this build has no library to preload")
    launch(*launcher(ranks), "env", f"LD_PRELOAD={spy}", BETWIXT, *words, "-o", "spied.h5",
           "--force")
    return load("spied.h5"), [json.loads(Path(f"spy.{rank}.json").read_text())
                              for rank in range(ranks)]
