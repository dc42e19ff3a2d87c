import os
import re
import subprocess
from pathlib import Path

import pytest
from program import BUILD, ENVIRONMENT, ROOT, load

pytestmark = pytest.mark.skipif(BUILD.name == "debug", reason="a sanitized build is not installed")


def shell(*words):
    done = subprocess.run(list(map(str, words)), env=ENVIRONMENT, capture_output=True, text=True,
                          stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_a_program_finds_and_uses_the_installed_library(tmp_path):
    shell("cmake", "--install", BUILD, "--prefix", "prefix")
    shell("cmake", "-S", ROOT / "tests/consumer", "-B", "consumer", "-G", "Ninja",
          f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix")
    shell("cmake", "--build", "consumer")
    Path("square.txt").write_text("a b\nb c\nc d\nd a\nd e\n")
    assert shell("consumer/consumer", "square.txt") == "d 3.5 5\na 1 2\nc 1 2\n"
    example, = re.findall(r"```cpp\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)
    Path("example.cpp").write_text(example)
    library = next(Path("prefix").glob("**/libbetwixt.so")).resolve()
    shell("g++", "-std=c++20", "-Wall", "-Wextra", "-Werror", "-Iprefix/include", "example.cpp",
          library, f"-Wl,-rpath,{library.parent}")
    assert shell("./a.out") == "20 2\n30 2\n"
    for program in ("first", "first_as_built"):
        assert shell("consumer/" + program).splitlines() == [
            "10 0", "20 3", "30 5", "40 0", "50 0", "6 0.8",
            "cannot read absent.txt: No such file or directory"]
    for program in ("second", "second_as_built"):
        assert shell("consumer/" + program) == (ROOT / "tests/consumer/second.txt").read_text()


@pytest.mark.skipif("/hdf5/serial" not in (BUILD / "CMakeCache.txt").read_text(),
                    reason="the package is made of a build on Debian's libraries")
def test_the_package_runs_the_main_job(tmp_path):
    shell("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    package, = Path().glob("betwixt_*.deb")
    assert "libhdf5" in shell("dpkg-deb", "--field", package, "Depends")
    shell("dpkg-deb", "--extract", package, "root")
    assert "betweenness" in shell("root/usr/share/betwixt/jobs/local.sh")
    assert load("example.betweenness.h5")["graph@nodes"] == 20000
    assert "--checkpoint-every" in shell("man", "-l", "root/usr/share/man/man1/betwixt.1")
    assert shell("bash", "-c", "source root/usr/share/bash-completion/completions/betwixt; "
                 "COMP_WORDS=(betwixt kpath --ka) COMP_CWORD=2; _betwixt; "
                 "echo $COMPREPLY") == "--kappa\n"


@pytest.mark.skipif("BETWIXT_SLOW" not in os.environ,
                    reason="builds everything again; set BETWIXT_SLOW")
def test_a_clone_runs_the_main_job(social):
    shell("git", "clone", f"file://{ROOT}", "clone")
    shell("clone/jobs/local.sh", social, "--edges", "-o", "out.h5")
    assert "edges/betweenness" in load("out.h5")
