"""What differs between sites: glibc, Highway, HDF5 and the launcher.

These hold on any toolchain. tests/other_mpis.sh runs them on those that put them to the test."""
import contextlib
import json
import os
import platform
import re
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from program import (BETWIXT, BUILD, ENVIRONMENT, ROOT, assert_same_scores, compute, launcher,
                     load, run)

x86_only = pytest.mark.skipif(platform.machine() != "x86_64", reason="these are x86's")


def output_of(*words, **options):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=120,
                          **{"env": ENVIRONMENT, "input": "", **options})
    assert done.returncode == 0, done.stderr
    return done.stdout


@contextlib.contextmanager
def started(words, **variables):
    """A process whose messages go to the file 'log', and that does not outlive a failed test."""
    with open("log", "w") as log:
        process = subprocess.Popen(list(map(str, words)), env={**ENVIRONMENT, **variables},
                                   stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                                   start_new_session=True)
    try:
        yield process
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGTERM)
            process.wait(60)


def wait_for(condition, process):
    deadline = time.monotonic() + 60
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline, Path("log").read_text()
        time.sleep(0.005)


def glibc_symbols(path, which):
    listing = output_of("nm", "--dynamic", which, path)
    return [(name, int(minor)) for name, minor in re.findall(r"(\w+)@+GLIBC_2\.(\d+)", listing)]


def test_every_function_is_one_that_glibc_2_28_has():
    """A newer glibc keeps the old versions of its functions, and so tells when each came."""
    libraries = re.findall(r"=> (\S+/lib(?:c|m|pthread|dl|rt)\.so\S*)", output_of("ldd", BETWIXT))
    old = {name for library in libraries
           for name, minor in glibc_symbols(library, "--defined-only") if minor <= 28}
    used = {name for name, _ in glibc_symbols(BETWIXT, "--undefined-only")}
    # The system's headers choose these, and older headers choose others for the same source.
    from_headers = r"__\w+|[fl]?stat(at)?(64)?|pthread_\w+_clock\w+"
    assert "getenv" in used
    assert [name for name in used - old if not re.fullmatch(from_headers, name)] == []


def test_figures_are_drawn_whatever_the_temporary_folder_is_called(social):
    compute("betweenness", social)
    folder = Path("-it's a \"$folder\"")
    folder.mkdir()
    run("report", "out.h5", "-o", "page.html", env={**ENVIRONMENT, "TMPDIR": str(folder)})
    assert "<svg" in Path("page.html").read_text() and not any(folder.iterdir())


@x86_only
def test_the_program_holds_four_instruction_sets():
    built = set(re.findall(r"betwixt::N_(\w+)::", output_of("nm", "--demangle", BETWIXT)))
    assert built - {"SCALAR", "EMU128"} == {"AVX3", "AVX2", "SSE4"} and len(built) == 4


@x86_only
@pytest.mark.parametrize("processor", ["x86-64", "skylake", "sapphirerapids"])
def test_highway_is_asked_for_the_same_four_under_any_march(processor):
    entry, = (entry for entry in json.loads((BUILD / "compile_commands.json").read_text())
              if entry["file"].endswith("/passes.cpp"))
    words = shlex.split(entry["command"])
    output_of(*words[:words.index("-o")], f"-march={processor}", "-fsyntax-only", "-xc++", "-",
              input="""#include <hwy/detect_targets.h>
                  constexpr auto rest = HWY_TARGETS ^ (HWY_AVX3 | HWY_AVX2 | HWY_SSE4);
                  static_assert(rest == HWY_SCALAR || rest == HWY_EMU128);""")


@pytest.mark.parametrize("kind, words", [
    ("social", ["betweenness", "--edges"]),
    ("social", ["betweenness", "--directed", "--stress"]),
    ("social", ["closeness"]),
    ("social", ["shells", "-L", 3]),
    ("social", ["betweenness", "--weighted", "--edges"]),
    ("grid", ["betweenness", "--weighted", "--edges"]),
    ("grid", ["betweenness", "--weighted", "--stress"]),
    ("grid", ["closeness", "--weighted"])])
def test_every_instruction_set_gives_the_same_scores(write, kind, words):
    run("generate", kind, "--nodes", 1600, "-o", "graph.txt")
    if "--weighted" in words:
        lines = Path("graph.txt").read_text().splitlines()
        write("".join(f"{line} {1 + i * i % 7}\n" for i, line in enumerate(lines)))
    words = [*words, "graph.txt"]
    refusal = run(*words, "--simd", "mmx", status=2).stderr
    *vectors, last = re.search("can run (.*)", refusal)[1].split(", ")
    assert last == "scalar" and set(vectors) <= {"avx512", "avx2", "sse4", "neon"}
    expected = compute(*words, "--simd", "scalar")
    assert expected["run@simd"] == "scalar"
    for name in vectors:
        result = compute(*words, "--simd", name)
        assert result["run@simd"] == name
        assert_same_scores(result, expected)


def relinked_with_parallel_hdf5():
    """Debian has both builds of one HDF5, so the same objects serve."""
    steps = subprocess.run(["ninja", "-C", BUILD, "-t", "commands", "betwixt"], text=True,
                           capture_output=True).stdout.splitlines()
    if not steps or "/hdf5/serial" not in steps[-1] or BUILD.name == "debug":
        pytest.skip("this is not an optimised build on Debian's serial HDF5")
    program = Path("betwixt").resolve()
    link = steps[-1].replace("/hdf5/serial", "/hdf5/openmpi")
    output_of("sh", "-c", link.replace(" -o betwixt ", f" -o {shlex.quote(str(program))} "),
              cwd=BUILD)
    assert "libhdf5_openmpi" in output_of("ldd", program)
    return program


@pytest.mark.parametrize("hdf5", ["as built", "parallel"])
def test_a_stop_after_a_full_disk_is_still_a_stop(social, hdf5):
    """HDF5 crashes in its clean-up after a failed write, and a parallel one hooks that into MPI."""
    Path("disk").mkdir()
    on_small_disk = ["unshare", "--mount", *["--map-root-user"] * (os.geteuid() != 0), "sh", "-c",
                     'mount -t tmpfs -o size=1m tmpfs disk && exec "$@"', "sh"]
    if subprocess.run([*on_small_disk, "true"], capture_output=True).returncode != 0:
        pytest.skip("a tmpfs cannot be mounted here")
    program = relinked_with_parallel_hdf5() if hdf5 == "parallel" else BETWIXT
    words = [*launcher(2), program, "kpath", social, "--walks", 10 ** 11, "-o", "disk/run.h5",
             "--checkpoint-every", "0.05s"]
    with started([*on_small_disk, *words]) as process:
        disk = Path(f"/proc/{process.pid}/cwd/disk")

        def fill_until_skipped():
            # Room to begin a file is left, so that it is closing it that fails.
            with contextlib.suppress(OSError), open(disk / "filler", "ab", buffering=0) as filler:
                filler.write(bytes(max(0, shutil.disk_usage(disk).free - 8192)))
            return "no checkpoint was written" in Path("log").read_text()

        wait_for((disk / "run.h5.ckpt").exists, process)
        wait_for(fill_until_skipped, process)
        (disk / "filler").unlink()
        process.send_signal(signal.SIGUSR1)
        assert process.wait(60) == 75, Path("log").read_text()
    assert "resumes from disk/run.h5.ckpt" in Path("log").read_text()


def test_the_local_script_starts_more_ranks_than_there_are_cores(social):
    script = installed_local_script()
    ranks = min(os.cpu_count() + 1, 9)
    output_of(script, social, "-o", "ranks.h5",
              env={**ENVIRONMENT, "BETWIXT_RANKS": str(ranks)})
    assert load("ranks.h5")["run@ranks"] == ranks
    assert_same_scores(load("ranks.h5"), compute("betweenness", social))


def installed_local_script():
    """In the sources, it would build the program."""
    jobs = shutil.copytree(ROOT / "jobs", "share/betwixt/jobs")
    Path("bin").mkdir()
    Path("bin/betwixt").symlink_to(BETWIXT)
    return Path(jobs, "local.sh")


@pytest.mark.parametrize("command", ["attack", "communities"])
def test_the_local_script_gives_the_ranks_to_any_command_that_computes(command):
    Path("path.txt").write_text("1 2\n2 3\n3 4\n")
    subprocess.run([installed_local_script(), command, "path.txt", "-o", "ranks.h5"], check=True,
                   env={**ENVIRONMENT, "BETWIXT_RANKS": "2"}, capture_output=True)
    assert load("ranks.h5")["run@ranks"] == 2


def test_the_local_script_leaves_only_what_a_checkout_ignores():
    script = installed_local_script().absolute()
    subprocess.run(["git", "init", "-q", "checkout"], check=True)
    shutil.copy(ROOT / ".gitignore", "checkout")
    subprocess.run([script], cwd="checkout", check=True, env=ENVIRONMENT, capture_output=True)
    assert Path("checkout/example.betweenness.h5").exists()
    assert subprocess.check_output(["git", "-C", "checkout", "status", "--porcelain"],
                                   text=True) == "?? .gitignore\n"
