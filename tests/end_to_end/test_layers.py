"""The layout of the sources, as the build enforces it."""
import graphlib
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
               and source.name != "method.cpp"  # its header is paths/methods/list.hpp
               and not (source.parent.name == "api"
                        and (ROOT / "include/betwixt" / f"{source.stem}.hpp").exists())]
    assert sorted(lacking) == ["main.cpp", "module.cpp"]


def includes():
    """Each source with each header that it includes, as the parts of their paths below src."""
    for source in ROOT.glob("src/**/*.?pp"):
        for header in re.findall(r'#include "(.*)"', source.read_text()):
            yield source.relative_to(ROOT / "src").parts, tuple(header.split("/"))


def assert_no_circle(arcs):
    sorter = graphlib.TopologicalSorter()
    for tail, head in arcs:
        if tail != head:
            sorter.add(tail, head)
    sorter.prepare()  # its CycleError names the circle


def test_no_modules_include_each_other_in_a_circle():
    assert_no_circle([re.sub(r"(-inl)?\.[ch]pp$", "", "/".join(path)) for path in pair]
                     for pair in includes())


def test_no_sibling_folders_include_each_other_in_a_circle():
    """A folder and its own subfolders may."""
    def siblings(source, header):
        for depth, (one, other) in enumerate(zip(source[:-1], header[:-1]), 1):
            if one != other:
                return "/".join(source[:depth]), "/".join(header[:depth])
        return "", ""
    assert_no_circle(siblings(*pair) for pair in includes())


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
