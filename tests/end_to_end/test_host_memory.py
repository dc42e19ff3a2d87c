"""The memory of a host, in which what its ranks share counts once."""
import re
from pathlib import Path

import pytest
from program import BETWIXT, BUILD, ENVIRONMENT, assert_same_scores, command, compute, load, run
from running import after_mounting, launch

pytestmark = pytest.mark.skipif(BUILD.name == "debug",
                                reason="the sanitizers take memory of their own")
MIB = 1 << 20


def with_memory(mebibytes):
    return {**ENVIRONMENT, "SLURM_MEM_PER_NODE": str(mebibytes)}


def dry_run(*words, **options):
    lines = run(*words, "--dry-run", **options).stdout.splitlines()
    return dict(re.split(" {2,}", line) for line in lines)


def size(text):
    number, unit = text.split()[:2]
    return float(number.replace(",", "")) * {"KiB": 1 << 10, "MiB": MIB, "GiB": 1 << 30}[unit]


@pytest.fixture
def dense():
    """32 MB of arcs, and few nodes."""
    run("generate", "er", "--nodes", 50000, "--degree", 160, "-o", "dense.h5")
    return "dense.h5"


def test_32_ranks_walk_on_20_million_edges_in_2000_mib():
    run("generate", "er", "--nodes", 1000000, "--degree", 40, "-o", "er.h5")
    found = compute("kpath", "er.h5", "--walks", 10 ** 6, ranks=32, env=with_memory(2000))
    assert found["graph@edges"] == 20_000_000 and found["run@busy_ranks"] == 32


def test_the_dry_run_tells_the_three_parts_and_how_many_workers_fit(dense):
    words, arcs = ["kpath", dense, "--walks", 10 ** 5, "--threads", 1], 50000 * 160 * 4
    alone = dry_run(*words, env=with_memory(300))
    on_four = dry_run(*words, ranks=4, env=with_memory(300))
    for rows in (alone, on_four):
        assert size(rows["memory shared on a host"]) == pytest.approx(arcs, 0.05)
        assert size(rows["memory for each worker"]) < arcs
        assert size(rows["memory to prepare, once"]) < 2 * arcs
    assert "on a host of 4" in on_four["predicted memory"]
    fitting = int(on_four["workers that fit a host"].split()[0])
    assert 5 <= fitting <= 20
    compute(*words, ranks=fitting, env=with_memory(300))


def test_a_refusal_says_how_many_ranks_fit(dense):
    words = ["edge-kpath", dense, "--walks", 10 ** 5]
    refusal = run(*words, ranks=8, env=with_memory(600), status=2).stderr
    compute(*words, ranks=int(re.search(r"at most (\d+) ranks", refusal)[1]), env=with_memory(600))


@pytest.mark.parametrize("nodes, limit, flags", [(300000, 400, ["--cutoff", 2]), (30000, 150, [])])
def test_as_many_ranks_run_as_a_dry_run_without_mpi_says(nodes, limit, flags):
    run("generate", "ws", "--nodes", nodes, "-o", "ws.h5")
    words = ["betweenness", "ws.h5", "--edges", "--shard", "0/60", *flags]
    fitting = dry_run(*words, "--threads", 1, env=with_memory(limit))["workers that fit a host"]
    most = int(re.findall(r"(?:^|or )(\d+)", fitting)[-1])
    assert most > 1
    compute(*words, ranks=most, env=with_memory(limit))


def test_private_copies_are_announced_and_budgeted(dense):
    small = after_mounting("mount -t tmpfs -o size=48m none /dev/shm")
    words = ["kpath", dense, "--walks", 10 ** 5]
    line = [*small, *command(*words, "-o", "private.h5", "--quiet", ranks=4)]
    assert "copy of the graph on each rank" in launch(*line, env=with_memory(220), status=2).stderr
    assert launch(*line).stderr.count("each of its ranks takes a copy") == 1
    assert_same_scores(load("private.h5"), compute(*words, ranks=4, env=with_memory(220)), 0)


def test_memory_high_counts(dense):
    high = after_mounting("mount -t tmpfs none /sys/fs/cgroup && "
                          "echo max >/sys/fs/cgroup/memory.max && "
                          f"echo {100 * MIB} >/sys/fs/cgroup/memory.high")
    assert "may use 95" in launch(*high, BETWIXT, "betweenness", dense, status=2).stderr


def allowed_in_group(version, limit, used, cache):
    """What a refusal says that the run may use, in MiB. Half of the cache is active."""
    half = cache * MIB // 2
    group, files = {
        1: ("4:memory:/job/step", {
            "memory/job/memory.limit_in_bytes": limit * MIB,
            "memory/job/memory.usage_in_bytes": used * MIB,
            "memory/job/memory.stat": f"active_file 0\ninactive_file 0\ntotal_cache {used * MIB}\n"
                                      f"total_active_file {half}\ntotal_inactive_file {half}"}),
        2: ("0::/job/step", {
            "job/memory.max": limit * MIB, "job/memory.current": used * MIB,
            "job/memory.stat": f"file {used * MIB}\nactive_file {half}\ninactive_file {half}"})
    }[version]
    for name, content in {"own": group, **files}.items():
        Path("groups", name).parent.mkdir(parents=True, exist_ok=True)
        Path("groups", name).write_text(f"{content}\n")
    inside = after_mounting("mount --bind groups /sys/fs/cgroup && "
                            "mount --bind groups/own /proc/$$/cgroup")
    refusal = launch(*inside, BETWIXT, "shells", "path.txt", "-L", 10 ** 6, status=2).stderr
    return size(re.search(r"may use (\S+ \w+)", refusal)[1]) / MIB


@pytest.mark.parametrize("version", [1, 2])
def test_what_others_hold_of_a_control_group_is_not_free(write, version):
    write("".join(f"{v} {v + 1}\n" for v in range(20000)), "path.txt")
    # The group holds less than the run does, so all of it is the run's own.
    assert allowed_in_group(version, 400, 2, 0) == 380
    assert allowed_in_group(version, 400, 390, 390) == 380
    # The run itself holds between 5 and 40 MiB of the 300 that are not cache.
    assert 0.95 * 105 < allowed_in_group(version, 400, 390, 90) < 0.95 * 140


def test_another_layout_is_advised_only_where_it_can_help(write):
    run("generate", "ws", "--nodes", 1000, "-o", "ws.h5")
    trips = write("from,to,trips\n" + "".join(f"{v // 1000},{v % 1000},1\n" for v in range(500000)),
                  "trips.csv")
    for layout in ("replicated", "partitioned"):
        words = ["betweenness", "ws.h5", "--trips", trips, "--layout", layout]
        assert run(*words, "--memory", "60M", status=2).stderr.endswith(". Raise --memory\n")
    assert run(*words, env=with_memory(60), status=2).stderr.endswith("job more memory\n")
    for words in (["sample", "--method", "kadabra"], ["kpath", "--exact", "--kappa", 2],
                  ["edge-kpath", "--exact", "--kappa", 2],
                  ["betweenness", "--force-method", "dissection"]):
        run(*words, "ws.h5", "--layout", "partitioned", status=2)
        advice = run(*words, "ws.h5", "--memory", "1M", status=2).stderr
        assert "Raise --memory" in advice and "partitioned" not in advice


def test_a_host_holds_the_tables_of_a_search_once():
    run("generate", "ba", "--nodes", 100000, "--degree", 8, "-o", "ba.txt")
    words = ["betweenness", "ba.txt", "--directed", "--shard", "0/500"]
    rows = dry_run(*words, ranks=2)
    assert "dead-end search" in rows["strategy"]
    assert size(rows["memory shared on a host"]) > 3 * (100000 * 8 + 400000 * 4)


def test_merge_needs_no_room_for_a_sweep(write):
    """With lengths, a sweep cannot do without its links."""
    run("generate", "er", "--nodes", 50000, "--degree", 60, "--weighted", "-o", "g.h5")
    words = ["betweenness", "g.h5", "--weighted", "--sources", write("1\n2\n"), "--stress"]
    run(*words, "--shard", "0/1", "-o", "part.h5")
    run(*words, env=with_memory(150), status=2)
    assert_same_scores(compute("merge", "part.h5", env=with_memory(150)), compute(*words))
