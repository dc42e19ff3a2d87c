"""Runs that a release left half done or in parts, which every later program must finish.

Release 1 is commit 1b4c697, and release 2 is commit 766a36b. tests/stored/make.py and
make_second.py made their files, and tell what they are. Never make them again.
"""
import csv
import json
import re
import shutil
import tarfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from program import ROOT, assert_same_scores, compute, load, run

STORED = ROOT / "tests/stored"


@dataclass(frozen=True)
class Case:
    release: int
    graph: str
    method: str
    layout: str
    command: str
    ranks: int  # that made the files; 0 is without a launcher
    done: int  # 0 where the run has a single unit
    total: int
    parts: int  # 0 where it cannot be sharded
    scheme: str
    strategy: str = ""  # of the checkpoint; release 1 named none

    def __str__(self):
        name = f"{self.graph}-{self.method}-{self.layout}"
        return name if self.release == 1 else f"{self.release}-{name}"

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
        whole = load("whole.h5")
        if "--top-share" not in self.words:
            assert_same_scores(result, whole, self.tolerance)
            return
        # Where an estimate stops, or turns to exact scores, is for the program that resumes it.
        scores, exact = result["nodes/betweenness"], load("exact.h5")["nodes/betweenness"]
        if result["findings@exact"] or self.method == "estimate-after-turn":
            np.testing.assert_allclose(scores, exact, rtol=1e-10)
        elif not whole["findings@exact"] and len(result["pivots"]) == len(whole["pivots"]):
            assert_same_scores(result, whole)
        else:
            assert np.mean(np.abs(scores - exact) <= 3 * result["nodes/betweenness_stderr"]) > 0.9


CASES = [Case(release, **row) for release in (1, 2)
         for row in json.loads((STORED / f"{release}/runs/cases.json").read_text())
         if "refused" not in row]
SHARDED = [case for case in CASES if case.parts]


def of_release(release, cases=CASES):
    return [case for case in cases if case.release == release]


def for_each(cases):
    """Runs a test once for each case, which it takes as the fixture `case`."""
    return pytest.mark.parametrize("case", cases, ids=str, indirect=True)


@pytest.fixture(scope="session")
def unpacked(tmp_path_factory):
    """The folder that holds RELEASE/GRAPH for each graph. Tests must not write there."""
    folder = tmp_path_factory.mktemp("released")
    for release, graph in {(case.release, case.graph) for case in CASES}:
        with tarfile.open(STORED / f"{release}/runs/{graph}.tar.xz") as archive:
            for entry in filter(tarfile.TarInfo.isfile, archive):
                path = folder / f"{release}/{graph}" / entry.name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(archive.extractfile(entry).read())
    return folder


@pytest.fixture
def case(request, unpacked, own_folder):
    """Puts the graph, its tables and the files of the case in this folder."""
    case = request.param
    folder = unpacked / f"{case.release}/{case.graph}"
    for path in [*folder.glob("*.*"), *(folder / f"{case.method}-{case.layout}").iterdir()]:
        shutil.copy(path, ".")
    return case


@for_each(CASES)
def test_a_checkpoint_resumes(case):
    notes = run(*case.words, "-o", "resumed.h5", ranks=case.ranks_for("resume")).stderr
    units = "unit" if case.total == 1 else "units"
    assert f"({case.done:,} of {case.total:,} {units}) already done" in notes
    assert case.release == 1 or "made again" not in notes
    case.check(load("resumed.h5"))
    assert not list(Path().glob("resumed.h5.ckpt*"))


@for_each(SHARDED)
def test_parts_merge(case):
    case.check(compute("merge", "part-0.h5", "part-1.h5", ranks=case.ranks_for("merge")))


@for_each(SHARDED)
def test_a_new_shard_follows_the_plan_of_a_released_part(case):
    """From release 2 on, only the part of shard 0 has the plan."""
    new, old = (0, 1) if case.release == 1 and zlib.crc32(str(case).encode()) % 2 else (1, 0)
    run(*case.words, "--shard", f"{new}/2", "--plan", f"part-{old}.h5", "-o", "new.h5")
    case.check(compute("merge", "new.h5", f"part-{old}.h5"))


@for_each(of_release(2, SHARDED))
def test_a_new_shard_follows_a_released_plan(case):
    done = run(*case.words, "--shard", "0/2", "--plan", "plan.h5", "-o", "new.h5")
    assert "made again" not in done.stderr
    case.check(compute("merge", "new.h5", "part-1.h5"))


@for_each(of_release(2))
def test_a_result_opens(case):
    whole = load("whole.h5")
    part = "edges" if case.words[0] == "edge-kpath" or "--edges" in case.words else "nodes"
    table = run("export", "whole.h5", *["--edges"] * (part == "edges")).stdout
    rows = list(csv.DictReader(table.splitlines()))
    names = [name for name in rows[0]
             if f"{part}/{name}" in whole and name not in ("label", "source", "target")]
    assert names
    for name in names:
        np.testing.assert_allclose([float(row[name] or 0) for row in rows], whole[f"{part}/{name}"],
                                   rtol=1e-12, err_msg=name)


@for_each([case for case in of_release(2) if case.graph == "dense" and "erw" in case.words])
def test_a_large_checkpoint_finds_its_labels_and_edges_beside_it(case):
    assert "kpath_estimate" in run("top", "resumed.h5.ckpt").stdout
    Path("resumed.h5.ckpt.rows").unlink()
    assert "resumed.h5.ckpt.rows" in run("top", "resumed.h5.ckpt", status=2).stderr


def test_a_backbone_opens_as_scores_and_as_a_graph(unpacked):
    path = unpacked / "2/plain/backbone.h5"
    stored = load(path)
    rows = list(csv.DictReader(run("export", path).stdout.splitlines()))
    assert [row["label"] for row in rows] == stored["nodes/label"]
    np.testing.assert_allclose([float(row["betweenness"]) for row in rows],
                               stored["nodes/betweenness"], rtol=1e-12)
    assert compute("closeness", path)["graph@fingerprint"] == stored["graph@fingerprint"]
    run("report", path, "--no-pictures")
    assert "backbone" in Path("report.html").read_text().lower()


@pytest.mark.parametrize("graph", ["plain", "weighted-directed"])
def test_a_graph_file_is_the_graph_of_its_text(unpacked, graph):
    folder = unpacked / "2" / graph
    flags = ["--directed", "--weighted"] if graph == "weighted-directed" else []
    assert_same_scores(compute("betweenness", folder / "graph.h5", "--edges", *flags),
                       compute("betweenness", folder / "graph.txt", "--edges", *flags))


def test_release_2_has_every_command_and_all_that_its_strategies_could_name():
    """'unit lengths' is only in plans of release 1."""
    cases = of_release(2)
    for layout in ("replicated", "partitioned"):
        assert {case.words[0] for case in cases if case.layout == layout} == {
            "betweenness", "estimate", "closeness", "kcentrality", "shells", "sample", "kpath",
            "edge-kpath", "attack", "communities"}
    named = {re.sub(r"\d+", "N", word) for case in cases for word in case.strategy.split(", ")}
    assert named == {
        "undirected", "blocks", "trees", "twins", "one end", "feeders", "leaves", "fewer arcs",
        "drawn order", "label order", "ball order", "landmark order", "dissection order",
        "star order",
        "breadth-first search", "wide search", "dead-end search", "weighted search",
        "scattered search", "single-source search", "search in rounds", "search by leaps",
        "dissection", "search by levels", "lean search", "search from both ends",
        "exact fringe", "linear scaling", "far end to N hops",
        "even walks", "walks by alias tables", "reinforced walks in epochs", "all walks listed",
        "removal loop", "estimates of the changed components",
        "exact scores of the changed components",
        "exact scores of the changed components or blocks"}
