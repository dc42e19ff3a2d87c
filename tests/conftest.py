import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "helpers"))

import program  # noqa: E402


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
