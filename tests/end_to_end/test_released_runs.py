"""Runs that commit 1b4c697 left half done or in parts, which every later program must finish.

tests/stored/make.py made the files, and tells what they are. Never make them again.
"""
import json
import shutil
import tarfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import pytest
from program import ROOT, assert_same_scores, compute, load, run

STORED = ROOT / "tests/stored/1/runs"


@dataclass(frozen=True)
class Case:
    graph: str
    method: str
    layout: str
    command: str
    ranks: int  # that made the files; 0 is without a launcher
    done: int  # 0 where the run has a single unit
    total: int
    parts: int  # 0 where it cannot be sharded
    scheme: str

    def __str__(self):
        return f"{self.graph}-{self.method}-{self.layout}"

    @property
    def words(self):
        return self.command.split()

    @property
    def tolerance(self):
        walks = "kpath" in self.words[0] and "--exact" not in self.words
        return 0 if walks or "kadabra" in self.words else 1e-12

    def ranks_for(self, purpose):
        """A launcher is slow to start, so about one case in ten gets one."""
        return 2 if zlib.crc32(f"{purpose} {self}".encode()) % 10 == 0 else 0

    def check(self, result):
        assert_same_scores(result, load("whole.h5"), self.tolerance)


CASES = [Case(**row) for row in json.loads((STORED / "cases.json").read_text())
         if "refused" not in row]
SHARDED = [case for case in CASES if case.parts]


def for_each(cases):
    """Runs a test once for each case, which it takes as the fixture `case`."""
    return pytest.mark.parametrize("case", cases, ids=str, indirect=True)


@pytest.fixture(scope="session")
def unpacked(tmp_path_factory):
    """The folder that holds a folder for each graph. Tests must not write there."""
    folder = tmp_path_factory.mktemp("released")
    for graph in {case.graph for case in CASES}:
        with tarfile.open(STORED / f"{graph}.tar.xz") as archive:
            for entry in filter(tarfile.TarInfo.isfile, archive):
                path = folder / graph / entry.name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(archive.extractfile(entry).read())
    return folder


@pytest.fixture
def case(request, unpacked, own_folder):
    """Puts the graph, its node lists, whole.h5, resumed.h5.ckpt and part-I.h5 in this folder."""
    case = request.param
    folder = unpacked / case.graph
    for path in [*folder.glob("*.*"), *(folder / f"{case.method}-{case.layout}").iterdir()]:
        shutil.copy(path, ".")
    return case


@for_each(CASES)
def test_a_checkpoint_resumes(case):
    notes = run(*case.words, "-o", "resumed.h5", ranks=case.ranks_for("resume")).stderr
    units = "unit" if case.total == 1 else "units"
    assert f"({case.done:,} of {case.total:,} {units}) already done" in notes
    case.check(load("resumed.h5"))
    assert not Path("resumed.h5.ckpt").exists()


@for_each(SHARDED)
def test_parts_merge(case):
    case.check(compute("merge", "part-0.h5", "part-1.h5", ranks=case.ranks_for("merge")))


@for_each(SHARDED)
def test_a_new_shard_follows_the_plan_of_a_released_part(case):
    new, old = (0, 1) if zlib.crc32(str(case).encode()) % 2 else (1, 0)
    run(*case.words, "--shard", f"{new}/2", "--plan", f"part-{old}.h5", "-o", "new.h5")
    case.check(compute("merge", "new.h5", f"part-{old}.h5"))
