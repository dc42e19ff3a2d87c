"""Runs the program and reads what it writes. Shared by the tests and the benchmarks."""
from __future__ import annotations

import os
import re
import signal
import subprocess
from pathlib import Path
from typing import Any

import h5py
import igraph
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BETWIXT_BUILD", ROOT / "build/release")).resolve()
BETWIXT = BUILD / "betwixt"
DATA = Path(os.environ["BETWIXT_DATA"]).resolve() if os.environ.get("BETWIXT_DATA") else None


def mpi_of_mpirun() -> str:
    """'openmpi4', 'openmpi5' or 'mpich'. Most other launchers descend from MPICH's."""
    try:
        banner = subprocess.run(["mpirun", "--version"], capture_output=True, text=True).stdout
    except FileNotFoundError:
        return "none"
    major = re.search(r"\((?:Open MPI|OpenRTE)\) (\d+)", banner)
    return "mpich" if not major else "openmpi4" if int(major[1]) < 5 else "openmpi5"


# The first mpirun on the path, which must be that of the build's MPI.
MPI = mpi_of_mpirun()

ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    # Shared memory only: it starts sooner, and opens no ports.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,sm" if MPI == "openmpi5" else "self,vader",
    "UCX_TLS": "self,sm",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    # MPICH's ranks otherwise spin while they wait, on cores that they share.
    "MPIR_CVAR_ENABLE_HEAVY_YIELD": "1",
    "ASAN_OPTIONS": "detect_leaks=0",
    **os.environ,
}


def launcher(ranks: int) -> list[str]:
    """The words that start so many ranks of what follows them, however few the cores."""
    flags = {"openmpi4": ["--quiet", "--oversubscribe"], "openmpi5": ["--oversubscribe"]}
    return ["mpirun", *flags.get(MPI, []), "-n", str(ranks)]


def command(*words: object, ranks: int = 0) -> list[str]:
    """The command line; without ranks it runs without a launcher."""
    return [*(launcher(ranks) if ranks else []), str(BETWIXT), *map(str, words)]


def run(*words: object, ranks: int = 0, status: int | None = 0,
        **options: Any) -> subprocess.CompletedProcess[str]:
    options = {"timeout": 3600, "env": ENVIRONMENT, **options}
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    done = subprocess.run(command(*words, ranks=ranks), capture_output=True, encoding="utf-8",
                          **options)
    assert status in (None, done.returncode), f"{words}: status {done.returncode}\n{done.stderr}"
    return done


def descendants(pid: int) -> list[int]:
    """Children before their parents. MPICH has a proxy between the launcher and the ranks."""
    found = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True, text=True).stdout
    return [below for child in map(int, found.split()) for below in (*descendants(child), child)]


def has_begun_work(pid: int) -> bool:
    """For a program that was started with SIGINT ignored. It catches that when its work begins."""
    try:
        status = Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return False
    caught = int(status.split("SigCgt:")[1].split()[0], 16)
    return status.split()[1] == BETWIXT.name and caught >> (signal.SIGINT - 1) & 1 == 1


def load(path: Path | str) -> dict[str, Any]:
    """Every dataset by its path, and every attribute as 'group@name'."""
    found: dict[str, Any] = {}

    def visit(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset):
            found[name] = list(item.asstr()[()]) if item.dtype.kind == "S" else item[()]
        found.update({f"{name}@{key}": value for key, value in item.attrs.items()})

    with h5py.File(path) as file:
        visit("", file)
        file.visititems(visit)
    return found


def compute(*words: object, ranks: int = 0, output: Path | str = "out.h5",
            **options: Any) -> dict[str, Any]:
    done = run(*words, "-o", output, "--force", ranks=ranks, **options)
    return {**load(output), "stdout": done.stdout, "stderr": done.stderr}


def as_igraph(path: Path | str, *flags: object, scratch: Path | str = "imported.h5") -> Any:
    """The graph as the program reads it, with its edges in the order of a result."""
    stored = compute("import", path, *flags, output=scratch)
    offsets = stored["adjacency/offsets"].astype(np.int64)
    heads = stored["adjacency/heads"]
    tails = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    directed = bool(stored["graph@directed"])
    kept = (tails < heads) | directed
    graph = igraph.Graph(len(offsets) - 1, list(zip(tails[kept].tolist(), heads[kept].tolist())),
                         directed=directed)
    graph["lengths"] = (stored["adjacency/lengths"][kept].tolist()
                        if "adjacency/lengths" in stored else None)
    return graph


def top_of(scores: Any, share: float = 0.01) -> Any:
    """The places of the highest scores."""
    return np.argsort(-scores, kind="stable")[:max(1, int(share * len(scores)))]


def tolerance_for(words: list[Any]) -> float:
    """Walks and KADABRA count in whole numbers, and so give the same bits."""
    return 0 if "kpath" in words[0] or "kadabra" in words else 1e-12


def assert_same_scores(found: dict[str, Any], expected: dict[str, Any],
                       tolerance: float = 1e-12) -> None:
    def datasets(result: dict[str, Any]) -> list[str]:
        return sorted(name for name in result
                      if ("/" in name and "@" not in name) or name == "pivots")

    assert datasets(found) == datasets(expected)
    for name in datasets(expected):
        if tolerance == 0 or np.asarray(expected[name]).dtype.kind != "f":
            assert np.array_equal(found[name], expected[name]), name
        elif name.endswith("stderr"):
            # A variance is a difference, whose rounding error follows the score.
            slack = 1e-6 * np.abs(expected[name.removesuffix("_stderr")])
            assert np.all(np.abs(found[name] - expected[name]) <= slack + 1e-12), name
        else:
            np.testing.assert_allclose(found[name], expected[name], rtol=tolerance, err_msg=name)
