import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "helpers"))

import program  # noqa: E402

# Tests share the cores, so ranks are not tied to them and do not spin while they wait. The search
# for the machine's devices is a fifth of the cost of a short launch.
for name, value in {"OMPI_MCA_hwloc_base_binding_policy": "none",
                    "OMPI_MCA_mpi_yield_when_idle": "1",
                    "HWLOC_COMPONENTS": "-gl,-linuxio,-opencl,-pci"}.items():
    program.ENVIRONMENT.setdefault(name, value)

# These watch signals or clocks, or have many ranks that crawl beside a busy process.
ALONE = {"test_host_memory.py", "test_hosts.py", "test_interpreter.py", "test_launch.py",
         "test_long_runs.py", "test_many_ranks.py", "test_partitioned.py", "test_portability.py",
         "test_stopping.py", "test_teams.py", "test_threads.py"}


def pytest_configure(config):
    config.addinivalue_line("markers", "alone: tests/run.sh runs no other test beside it")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.name in ALONE:
            item.add_marker("alone")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def data():
    if program.DATA is None or not program.DATA.is_dir():
        pytest.skip("BETWIXT_DATA does not name the folder of real networks")
    return program.DATA


@pytest.fixture
def write():
    def write_file(content, name="graph.txt"):
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name
    return write_file


@pytest.fixture
def social():
    program.run("generate", "social", "--nodes", 600, "--degree", 5, "-o", "social.txt")
    return "social.txt"
