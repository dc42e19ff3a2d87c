"""The layout of the sources, as the build enforces it."""
import json
import re
import shlex
import subprocess

import pytest
from program import BUILD, ROOT

CORE = ["support", "graph", "engine", "paths", "walks", "measures", "analysis"]


def can_include(layer, header):
    target = "betwixt" if layer == "cli" else f"betwixt_{layer}"
    entry = next(entry for entry in json.loads((BUILD / "compile_commands.json").read_text())
                 if f"-o CMakeFiles/{target}.dir/" in entry["command"])
    words = shlex.split(entry["command"])
    done = subprocess.run([*words[:words.index("-o")], "-E", "-x", "c++", "-"], text=True,
                          input=f'#include "{header}"\n', capture_output=True)
    return done.returncode == 0


@pytest.mark.parametrize("layer", CORE)
def test_the_core_sees_no_files_and_no_mpi(layer):
    assert can_include(layer, "support/error.hpp")
    for header in ("io/read_options.hpp", "mpi/launch.hpp", "jobs/signals.hpp", "cli/json.hpp"):
        assert not can_include(layer, header)


def test_a_layer_sees_none_above_or_beside_it():
    for layer, header in [("graph", "engine/units.hpp"), ("engine", "paths/query.hpp"),
                          ("walks", "paths/query.hpp"), ("paths", "measures/plan.hpp"),
                          ("jobs", "mpi/launch.hpp"), ("api", "jobs/signals.hpp")]:
        assert can_include("cli", header) and not can_include(layer, header)


def test_mpi_boost_and_the_released_preparation_keep_to_their_folders():
    for pattern, folder in [(r"mpi\.h>|boost/mpi", "src/mpi"), ("jobs/released/", "src/jobs"),
                            ("boost/(?!mpi)", "src/cli")]:
        users = [path for path in ROOT.glob("src/**/*.?pp") if re.search(pattern, path.read_text())]
        assert users and all(path.is_relative_to(ROOT / folder) for path in users)


def test_each_source_has_a_header_of_its_name():
    lacking = [source.name for source in ROOT.glob("src/**/*.cpp")
               if not source.with_suffix(".hpp").exists()
               and not (source.parent.name == "api"
                        and (ROOT / "include/betwixt" / f"{source.stem}.hpp").exists())]
    assert sorted(lacking) == ["main.cpp", "module.cpp"]


def test_the_library_needs_no_mpi_and_no_boost():
    needed = subprocess.run(["readelf", "-d", BUILD / "libbetwixt.so"], capture_output=True,
                            text=True, check=True).stdout
    assert "libhdf5" in needed and not re.search("libmpi|libboost", needed)


def test_the_library_is_built_where_there_is_no_mpi_and_no_boost():
    """tests/run.sh threads goes on to compile and test such a build."""
    subprocess.run(["cmake", "-S", ROOT, "-B", "build", "-G", "Ninja", "-DBETWIXT_MPI=OFF",
                    "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON"],
                   check=True, capture_output=True)
    steps = subprocess.run(["ninja", "-C", "build", "-t", "commands", "all"], check=True,
                           capture_output=True, text=True).stdout
    assert "-o libbetwixt.so" in steps and not re.search("libmpi|openmpi|libboost|src/cli", steps)
