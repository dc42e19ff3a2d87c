"""A run that meets a fault of a host, and its resumption."""
from __future__ import annotations

import functools
import re
import signal
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from hosts import Cluster
from program import assert_same_scores, compute, load, run, tolerance_for

# The graphs and results outlast the tests' own folders.
FOLDER = tempfile.TemporaryDirectory()

LAYOUTS: dict[str, list[Any]] = {
    "replicated": [],
    "teams": ["--layout", "partitioned", "--team", 2],
    "one team": ["--layout", "partitioned"],
}

# Each takes a second or two on three test hosts: the nodes of its graph when replicated and when
# partitioned, and the command.
WORK: dict[str, tuple[int, int, list[Any]]] = {
    "betweenness": (14000, 8000, ["betweenness", "--edges"]),
    "shells": (7000, 5000, ["shells", "-L", 12]),
    "closeness": (8000, 4000, ["closeness", "--weighted"]),
    "estimate": (25000, 15000, ["estimate", "--accuracy", 0.99]),
    "kpath": (3000, 3000, ["kpath", "--kappa", 6, "--walks", 10 ** 7]),
    "adaptive": (12000, 10000, ["sample", "--method", "adaptive", "--pivots", 5000]),
    "repeats": (3000, 3000, ["edge-kpath", "--kappa", 6, "--repeats", 12, "--walks", 500000]),
    "werw": (3000, 3000, ["edge-kpath", "--method", "werw", "--kappa", 6, "--walks", 10 ** 6]),
    "attack": (2500, 2500, ["attack", "--removals", 40]),
}


@functools.cache
def work(name: str, layout: str) -> list[Any]:
    whole, split, words = WORK[name]
    nodes = whole if layout == "replicated" else split
    graph = f"{FOLDER.name}/{name}-{nodes}.h5"
    run("generate", "ba", "--nodes", nodes, "--degree", 6, "-o", graph, "--force",
        *(["--weighted"] if "--weighted" in words else []))
    return [*words, graph, *LAYOUTS[layout][:2]]


@functools.cache
def unbroken(name: str, layout: str) -> dict[str, Any]:
    return compute(*work(name, layout), output=f"{FOLDER.name}/unbroken.h5")


def strike(cluster: Cluster, name: str, layout: str, fault: str, host: int, *flags: object,
           after: float | Callable[[], bool] = 0.3, then: signal.Signals | None = None) -> str:
    """Starts some work, and lets the fault strike `after` so many seconds of it, or once a
    condition holds. The launcher `then` gets a signal. Returns standard error once the job has
    stopped, perhaps before the launcher has ended."""
    for path in Path().glob("run.h5*"):
        path.unlink()
    # The second between mpirun's SIGTERM and its SIGKILL, which other tests do without.
    grace = {"OMPI_MCA_odls_base_sigkill_timeout": "1"} if then == signal.SIGTERM else {}
    cluster.start(*work(name, layout), *LAYOUTS[layout][2:], *flags, "-o", "run.h5", env=grace)
    cluster.wait_for_work()
    cluster.wait_until(after) if callable(after) else time.sleep(after)
    getattr(cluster, fault)(host)
    if then is not None:
        cluster.signal_launcher(then)
    others = [other for other in range(len(cluster.ranks)) if other != host]
    cluster.wait_until(lambda: "hosts to avoid" in cluster.said()
                       or not any(map(cluster.ranks_on, others)))
    return cluster.said()


def share_saved(said: str) -> float:
    """What the message says, which must be what the checkpoint says."""
    found = re.search(r"The work of the others is saved, with ([\d.]+)% ", said)
    assert found, said
    saved = load("run.h5.ckpt")
    share = float(found[1]) / 100
    assert abs(saved["progress@amount_done"] / saved["progress@total"] - share) < 0.001
    return share


def resume(cluster: Cluster, name: str, layout: str, launch: Sequence[object] | None = None) -> str:
    """Finishes the run, on the hosts if there are flags to `launch` it with. Its result must be
    that of the unbroken run. Returns standard error."""
    cluster.reboot()
    # A killed run's claim would be watched for ten seconds.
    for path in Path().glob("run.h5.lock-*"):
        path.unlink()
    words = [*work(name, layout), "-o", "run.h5"]
    said = run(*words).stderr if launch is None else cluster.run(*words, *launch)
    assert_same_scores(load("run.h5"), unbroken(name, layout), tolerance_for(words))
    return said


def check_recall(cluster: Cluster, host: int, nodes: int, *flags: object) -> None:
    """Each healthy worker has about four units, which end before the slow host's first would."""
    run("generate", "ba", "--nodes", nodes, "--degree", 6, "--weighted", "-o", "long.h5")
    words = ["sample", "long.h5", "--weighted", "--pivots", 512, "--edges"]
    with cluster.slowed(host):
        cluster.run(*words, *flags, "-o", "run.h5")
    result = load("run.h5")
    assert result["run@busy_ranks"] == sum(cluster.ranks) - cluster.ranks[host]
    assert_same_scores(result, compute(*words, "--threads", 2))
