"""The building of a library that the system lacks, on a small one of our own."""
import hashlib
import shutil
import subprocess
import tarfile
from pathlib import Path

import pytest
from program import ROOT

ARCHIVE = "upstream/betwixt_tiny-1.0.tar.gz"


@pytest.fixture(autouse=True)
def project(own_folder):
    sources = Path("upstream/betwixt_tiny-1.0")
    sources.mkdir(parents=True)
    (sources / "betwixt_tiny.h").write_text("int answer(void);\n")
    (sources / "tiny.c").write_text("int answer(void) { return ANSWER; }\n")
    with tarfile.open(ARCHIVE, "w:gz") as archive:
        archive.add(sources, "any-name")
    Path("main.c").write_text("#include <betwixt_tiny.h>\nint main(void) { return answer(); }\n")
    Path("CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.21)
        project(user C)
        include({ROOT}/cmake/Supply.cmake)
        source(betwixt_tiny 1.0 {Path(ARCHIVE).resolve().as_uri()}
          {hashlib.sha256(Path(ARCHIVE).read_bytes()).hexdigest()}
          PLAIN NAME=betwixt_tiny SOURCES=*.c HEADERS=betwixt_tiny.h DEFINITIONS=ANSWER=42,OTHER)
        find_or_supply_plain(betwixt_tiny TINY)
        add_executable(user main.c)
        target_link_libraries(user PRIVATE betwixt_betwixt_tiny)""")


def configure(*flags):
    done = subprocess.run(["cmake", "-S", ".", "-B", "build", "-G", "Ninja", *flags],
                          capture_output=True, text=True)
    return done.returncode, " ".join((done.stdout + done.stderr).split())


@pytest.mark.parametrize("origin", ["download", "archive", "unpacked"])
def test_it_is_built_once_and_linked(origin):
    flags = [] if origin == "download" else ["-DBETWIXT_SOURCES=upstream"]
    Path(ARCHIVE).unlink() if origin == "unpacked" else shutil.rmtree("upstream/betwixt_tiny-1.0")
    status, log = configure(*flags)
    assert status == 0 and ("Downloading" in log) == (origin == "download"), log
    assert "building" in log and "building" not in configure()[1]
    subprocess.run(["cmake", "--build", "build"], check=True, capture_output=True)
    assert subprocess.run(["build/user"]).returncode == 42


def test_other_sources_than_the_pinned_ones_are_refused():
    Path(ARCHIVE).write_bytes(b"something else")
    status, log = configure()
    assert status != 0 and "is not the pinned release" in log
    Path(ARCHIVE).unlink()
    status, log = configure()
    assert status != 0 and "could not be downloaded" in log and "BETWIXT_SOURCES" in log


def test_nothing_is_downloaded_where_a_folder_is_named():
    status, log = configure("-DBETWIXT_SOURCES=empty")
    assert status != 0 and "empty/betwixt_tiny-1.0.tar.gz" in log and "Downloading" not in log
