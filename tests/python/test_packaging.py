"""What pip installs. Each install compiles all the sources, unless ccache has them."""
import os
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest
from program import ROOT

pytest.importorskip("scikit_build_core")

MAIN_JOB = """
import betwixt, networkx as nx
assert betwixt.__file__.startswith("%s"), betwixt.__file__
betwixt.betweenness(nx.karate_club_graph(), edges=True).save("club.h5", force=True)
print(round(betwixt.load("club.h5").top(1)[0][1], 3))
print(nx.betweenness_centrality(nx.path_graph(3), backend="betwixt")[1])
"""


def python(*words):
    done = subprocess.run([sys.executable, *map(str, words)], capture_output=True, text=True,
                          env={**os.environ, "PYTHONPATH": "site"})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def built(kind):
    python("-m", "build", "--no-isolation", "--" + kind, "--outdir", "dist", ROOT)
    return next(Path("dist").resolve().iterdir())


def package_files():
    folder = ROOT / "src/python"
    return {str(path.relative_to(folder)) for pattern in ("*.py", "*.pyi", "py.typed")
            for path in folder.rglob(pattern)}


def test_the_sdist_has_all_the_sources_and_no_build():
    with tarfile.open(built("sdist")) as sdist:
        names = {name.partition("/")[2] for name in sdist.getnames()}
    assert names >= {str(path.relative_to(ROOT)) for folder in ("src", "include", "cmake")
                     for path in (ROOT / folder).rglob("*.*") if path.suffix != ".pyc"}
    assert not any(name.startswith("build/") for name in names)


@pytest.mark.skipif("BETWIXT_SLOW" not in os.environ, reason="compiles; set BETWIXT_SLOW")
@pytest.mark.parametrize("source", ["git", "sdist", "wheel"])
def test_pip_installs_a_module_that_runs_the_main_job(source, tmp_path):
    package = f"git+file://{ROOT}" if source == "git" else built(source)
    if source == "wheel":
        assert {name for name in zipfile.ZipFile(package).namelist()
                if "dist-info" not in name and not name.endswith((".so", "/"))} == package_files()
    python("-m", "pip", "install", "--no-build-isolation", "--no-index", "--no-deps",
           "--no-cache-dir", "--target", "site", package)
    assert python("-c", MAIN_JOB % (tmp_path / "site")).split() == ["231.071", "1.0"]
