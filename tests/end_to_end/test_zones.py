"""Zones, which paths may not pass: every measure and method against a list of all the paths."""
import math
import random
import shutil
import tarfile
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from naive_zones import credits, paths_between_pairs
from program import ROOT, assert_same_scores, compute, load, run
from running import stop_early

SIZE = 42
JOBS = [(v * 7) % 5 for v in range(SIZE)]
HOMES = [1 + v % 3 for v in range(SIZE)]
KINDS = [(False, False), (False, True), (True, False), (True, True)]


class City:
    """A lattice with lengths that tie. Some zones are neighbours, one is a dead end, one has no
    edge, and one is the only way to a node."""
    zones = {0, 7, 8, 15, 21, 28, 36, 37, 39}

    def __init__(self, directed, weighted):
        draw = random.Random(3)
        edges = [(v, v + 1) for v in range(36) if v % 6 < 5] + [(v, v + 6) for v in range(30)]
        edges += [(36, 5), (37, 30), (37, 38), (37, 2), (40, 41), (40, 14)]
        if directed:
            edges += [(b, a) for a, b in edges if draw.random() < 0.8]
        self.graph = nx.empty_graph(SIZE, nx.DiGraph if directed else nx.Graph)
        self.graph.add_weighted_edges_from(
            (a, b, draw.randint(1, 3) if weighted else 1) for a, b in edges)
        nx.write_gml(self.graph, "city.gml")
        Path("zones.txt").write_text("".join(f"{v}\n" for v in self.zones))
        Path("places.csv").write_text(
            "node,jobs,homes\n" + "".join(f"{v},{JOBS[v]},{HOMES[v]}\n" for v in range(SIZE)))
        self.words = ["city.gml", "--zones", "zones.txt", *["--weighted"] * weighted]
        self.pairs = list(paths_between_pairs(self.graph, self.zones))
        self.half = 1 if directed else 0.5

    def scores(self, weigh=lambda s, t, d: 1, half=None, **options):
        nodes, arcs = credits(self.pairs, weigh, **options)
        half = half or self.half
        both = not self.graph.is_directed()
        ends = sorted(tuple(sorted(edge)) if both else edge for edge in self.graph.edges)
        return (half * np.array([nodes.get(v, 0) for v in range(SIZE)]),
                half * np.array([arcs.get((a, b), 0) + both * arcs.get((b, a), 0)
                                 for a, b in ends]))

    def total(self, term, direction="out"):
        """For each node, the sum of term(other node, distance)."""
        found = np.zeros(SIZE)
        for distance, (path, *_) in self.pairs:
            own, other = (path[0], path[-1]) if direction == "out" else (path[-1], path[0])
            found[own] += term(other, distance)
        return found


@pytest.fixture(params=KINDS, ids=str)
def city(request):
    return City(*request.param)


def check(found, expected):
    """A score of 0 must be exactly that."""
    np.testing.assert_allclose(found, expected, rtol=1e-10)


def check_betweenness(city, *flags, ranks=0, **expected):
    found = compute("betweenness", *city.words, "--edges", *flags, ranks=ranks)
    nodes, edges = city.scores(**expected)
    check(found["nodes/betweenness"], nodes)
    check(found["edges/betweenness"], edges)
    return found


def test_betweenness(city, write):
    assert check_betweenness(city)["graph@zones"] == len(city.zones)
    found = check_betweenness(city, "--endpoints", "--stress", endpoints=True)
    check(found["nodes/stress"], city.scores(endpoints=True, stress=True)[0])
    check_betweenness(city, "--endpoints", "--cutoff", 2, "--decay", "exp:3", endpoints=True,
                      weigh=lambda s, t, d: (d <= 2) * math.exp(-d / 3))
    check_betweenness(city, "--endpoints", "--source-weights", "places.csv:homes",
                      "--target-weights", "places.csv:jobs", endpoints=True,
                      weigh=lambda s, t, d: HOMES[s] * JOBS[t])
    for flag, end in (("--sources", 0), ("--targets", 1)):
        check_betweenness(city, "--endpoints", flag, write("7\n9\n37\n", "few.txt"), endpoints=True,
                          weigh=lambda *pair: pair[end] in (7, 9, 37))
    for trips in ({(0, 7): 2, (0, 28): 3, (0, 38): 1}, {(0, 7): 2, (8, 7): 3, (33, 7): 5}):
        table = write("".join(f"{s},{t},{amount}\n" for (s, t), amount in trips.items()), "t.csv")
        check_betweenness(city, "--endpoints", "--trips", table, endpoints=True, half=1,
                          weigh=lambda s, t, d: trips.get((s, t), 0))


def check_closeness(city, direction, *flags, ranks=0):
    found = compute("closeness", *city.words, "--direction", direction, "--radii", "1,4,inf",
                    "--node-weights", "places.csv:jobs", "--decay", "exp:2", *flags, ranks=ranks)
    terms = {"reach": lambda v, d: 1, "weight": lambda v, d: JOBS[v],
             "farness": lambda v, d: JOBS[v] * d, "harmonic": lambda v, d: JOBS[v] / d,
             "gravity": lambda v, d: JOBS[v] * math.exp(-d / 2)}
    for radius in (1, 4, math.inf):
        for name, term in terms.items():
            check(found[f"nodes/{name}_within_{radius}"],
                  city.total(lambda v, d: (d <= radius) * term(v, d), direction))


@pytest.mark.parametrize("direction", ["out", "in"])
def test_closeness_and_kcentrality(city, direction):
    check_closeness(city, direction)
    for words, k in ((["closeness"], math.inf), (["kcentrality", "-k", 2], 2)):
        found = compute(*words, *city.words, "--direction", direction)
        reach = city.total(lambda v, d: d <= k, direction)
        farness = city.total(lambda v, d: (d <= k) * d, direction)
        check(found["nodes/reach"], reach)
        check(found["nodes/closeness" if k > 2 else "nodes/k_closeness"],
              reach ** 2 / np.maximum(farness, 1) / (SIZE - 1))
    within = city.scores(lambda s, t, d: d <= 2, half=1)[0]
    check(found["nodes/k_betweenness"], within * SIZE / reach.sum() / (SIZE - 2))


def check_shells(city, *flags, ranks=0):
    found = compute("shells", *city.words, "--radii", "1,2,5", "--endpoints", "--edges",
                    "--node-weights", "places.csv:homes", *flags, ranks=ranks)
    for row, (inner, outer) in enumerate([(0, 1), (1, 2), (2, 5)]):
        nodes, edges = city.scores(lambda s, t, d: (inner < d <= outer) * HOMES[s] * HOMES[t],
                                   endpoints=True)
        check(found["shells/nodes/betweenness"][row], nodes)
        check(found["shells/edges/betweenness"][row], edges)
        check(found["shells/nodes/size"][row], city.total(lambda v, d: inner < d <= outer))
        check(found["shells/nodes/weight"][row],
              city.total(lambda v, d: (inner < d <= outer) * HOMES[v]))
    check(found["nodes/reach_within_2"], city.total(lambda v, d: d <= 2))


def test_shells(city):
    check_shells(city)
    if "--weighted" not in city.words:
        found = compute("shells", *city.words, "-L", 3, "--endpoints")
        check(found["nodes/stress"],
              city.scores(lambda s, t, d: d <= 3, endpoints=True, stress=True)[0])
        check(found["shells/nodes/size"][0], city.total(lambda v, d: d == 1))


@pytest.mark.parametrize("method, weighted", [
    ("multi-source-bfs", False), ("direction-optimizing-bfs", False), ("topological", False),
    ("direction-optimizing-bfs:lean", False), ("label-correcting", True), ("single-source", True),
    ("label-correcting:scattered", True), ("bellman-ford", True), ("phast", True),
    ("dissection", True), ("dissection", False)])
def test_every_method(method, weighted):
    check_betweenness(City(False, weighted), "--endpoints", "--force-method", method,
                      endpoints=True)


@pytest.mark.parametrize("method, weighted", [("wide-bfs", False), ("dissection", True)])
def test_the_methods_of_distances(method, weighted):
    check_closeness(City(True, weighted), "out", "--force-method", method)


@pytest.mark.alone
@pytest.mark.parametrize("layout, directed", [("partitioned", False), ("partitioned", True),
                                              ("replicated", False)])
def test_on_several_ranks(layout, directed):
    city, flags = City(directed, directed), ["--layout", layout]
    check_betweenness(city, "--endpoints", "--node-weights", "places.csv:homes", *flags, ranks=3,
                      endpoints=True, weigh=lambda s, t, d: HOMES[s] * HOMES[t])
    check_closeness(city, "out", *flags, ranks=3)
    check_shells(city, *flags, ranks=2)
    for words in (["estimate", "--pivots", 20, "--edges", "--endpoints"],
                  ["attack", "--removals", 3]):
        assert_same_scores(compute(*words, *city.words, *flags, ranks=2),
                           compute(*words, *city.words))


def test_pivots_give_their_own_dependencies(city):
    found = compute("sample", *city.words, "--pivots", 30, "--edges")
    times = np.bincount(found["pivots"], minlength=SIZE)
    assert times[list(city.zones)].sum() > 2
    nodes, edges = city.scores(lambda s, t, d: times[s] * SIZE / 30)
    check(found["nodes/betweenness"], nodes)
    check(found["edges/betweenness"], edges)


@pytest.mark.parametrize("directed, words, seeds", [
    (False, ["sample", "--method", "linear", "--pivots", 40], 12),
    (False, ["sample", "--method", "adaptive", "--pivots", 400, "--threshold", 1000], 1),
    (False, ["sample", "--method", "kadabra", "--epsilon", 0.01], 1),
    (True, ["sample", "--method", "kadabra", "--epsilon", 0.01], 1),
    (False, ["estimate", "--pivots", 40, "--endpoints"], 12),
    (True, ["estimate", "--pivots", 40, "--endpoints", "--node-weights", "places.csv:homes"], 12)])
def test_estimates_come_near(directed, words, seeds):
    city = City(directed, False)
    weights = HOMES if "--node-weights" in words else [1] * SIZE
    exact = city.scores(lambda s, t, d: weights[s] * weights[t],
                        endpoints="--endpoints" in words)[0]
    mean = np.mean([compute(*words, *city.words, "--seed", seed)["nodes/betweenness"]
                    for seed in range(seeds)], axis=0)
    assert np.abs(mean - exact).sum() < 0.1 * exact.sum() and not mean[exact == 0].any()


@pytest.mark.parametrize("command, flags", [("attack", ["--removals", 6]),
                                            ("communities", ["--count", 5])])
def test_removals(city, command, flags):
    found = compute(command, *city.words, *flags)
    kind = "nodes" if command == "attack" else "edges"
    steps, left = found[f"{kind}/removal_step"], city.graph
    items = list(range(SIZE) if kind == "nodes"
                 else zip(found["edges/source"], found["edges/target"]))
    assert steps.max() >= 3
    for step in range(1, int(steps.max()) + 1):
        nodes, arcs = credits(paths_between_pairs(left, city.zones), lambda *_: city.half)
        scores = nodes if kind == "nodes" else {
            (a, b): score + (not left.is_directed()) * arcs.get((b, a), 0)
            for (a, b), score in arcs.items()}
        [place] = np.flatnonzero(steps == step)
        check([scores[items[place]], max(scores.values())],
              found[f"{kind}/removal_betweenness"][place])
        left.remove_node(place) if kind == "nodes" else left.remove_edge(*items[place])


def test_walks_say_that_they_ignore_zones():
    city = City(False, False)
    for command in ("kpath", "edge-kpath"):
        assert "walks pass through" in compute(command, *city.words)["warnings@1"]


def test_an_empty_list_of_zones_earns_a_warning(write):
    found = compute("betweenness", write("0 1\n1 2\n"), "--zones", write("", "zones.txt"))
    assert "lists no zone" in found["warnings@1"] and found["nodes/betweenness"][1] == 1


def test_zones_are_part_of_the_graph(write):
    city = City(True, True)
    zoned = compute("betweenness", *city.words, output="zoned.h5")
    plain = compute("betweenness", "city.gml", "--weighted", output="plain.h5")
    assert zoned["graph@fingerprint"] != plain["graph@fingerprint"]
    stored = compute("import", *city.words, output="city.h5")
    assert set(stored["adjacency/zones"]) == city.zones and stored["@format_version"] == 2
    for flags, expected in (([], zoned), (["--through-zones"], plain)):
        found = compute("betweenness", "city.h5", "--weighted", *flags)
        assert found["graph@fingerprint"] == expected["graph@fingerprint"]
        assert_same_scores(found, expected)
    assert (compute("betweenness", "city.h5")["graph@fingerprint"]
            == compute("betweenness", *city.words[:3])["graph@fingerprint"])
    assert "zones is 0 there and 9 here" in run("betweenness", *city.words, "-o", "plain.h5",
                                                status=2).stderr
    run("export", "zoned.h5", "-o", "zoned.graphml")
    # The zones keep their labels when nodes before them go.
    part = compute("import", "city.h5", "--without-node", 0, "--largest-component")
    assert set(part["nodes/label"][part["adjacency/zones"]]) == city.zones - {0, 39}
    assert "no node '99'" in run("info", "city.h5", "--zones", write("99\n"), status=2).stderr
    assert "is an input" in run("import", *city.words, "-o", "zones.txt", "--force",
                                status=2).stderr


def test_shards_and_checkpoints(write):
    run("generate", "grid", "--nodes", 2500, "--weighted", "-o", "grid.txt")
    words = ["betweenness", "grid.txt", "--weighted", "--endpoints", "--edges", "--zones",
             write("".join(f"{v}\n" for v in range(0, 2500, 7)), "zones.txt")]
    whole = compute(*words)
    stop_early(*words)
    run(*words, "-o", "run.h5")
    assert_same_scores(load("run.h5"), whole)
    for shard in range(2):
        run(*words, "--shard", f"{shard}/2", "-o", f"part{shard}.h5")
    Path("zones.txt").unlink()
    assert_same_scores(compute("merge", "part0.h5", "part1.h5"), whole)


@pytest.fixture
def released():
    """What commit 766a36b wrote for a TNTP file with zones."""
    with tarfile.open(ROOT / "tests/stored/2/zones.tar.xz") as archive:
        archive.extractall()
    return ["betweenness", "town_net.tntp", "--weighted", "--edges"]


def test_released_work_is_finished_under_the_old_rule(released):
    whole = load("whole.h5")
    assert_same_scores(compute(*released, "--through-zones"), whole)
    assert compute(*released)["nodes/betweenness"][0] == 0 < whole["nodes/betweenness"][0]
    assert "an earlier version" in stop_early(*released, output="resumed.h5").stderr
    run(*released, "-o", "resumed.h5")
    run(*released, "--shard", "1/2", "--plan", "plan.h5", "-o", "late.h5")
    run("merge", "part0.h5", "late.h5", "-o", "mixed.h5")
    run("merge", "part0.h5", "part1.h5", "-o", "merged.h5")
    run("betweenness", "town.h5", *released[2:], "-o", "imported.h5")
    for name in ("resumed.h5", "mixed.h5", "merged.h5", "imported.h5"):
        assert_same_scores(load(name), whole)
        assert "an earlier version" in load(name)["warnings@1"]
    run(*released, "--shard", "1/2", "-o", "new.h5")
    assert "--through-zones" in run("merge", "part0.h5", "new.h5", "-o", "x.h5", status=2).stderr


def test_released_results_open_with_a_warning(released):
    shutil.copy("whole.h5", "copy.h5")
    for words in (["top", "whole.h5"], ["info", "town.h5"], [*released, "-o", "copy.h5"],
                  ["export", "whole.h5", "--graph", "town_net.tntp", "-o", "town.graphml"]):
        assert "an earlier version" in run(*words, "--quiet").stderr
    for flags in ([], ["--through-zones"]):
        compute(*released, *flags)
        assert run("top", "out.h5", "--quiet").stderr == ""


def test_anaheim_has_about_its_published_flows(data):
    folder = data / "transport"
    flows = {(int(a), int(b)): volume
             for a, b, volume, _ in np.loadtxt(folder / "Anaheim_flow.tntp", skiprows=1)}
    for flags, expected in (([], 0.989), (["--through-zones"], 0.70)):
        found = compute("betweenness", folder / "Anaheim_net.tntp", "--edges", "--weight-column",
                        "free_flow_time", "--trips", folder / "Anaheim_trips.tntp", *flags)
        ends = zip(*(found["nodes/label"][found[f"edges/{end}"]] for end in ("source", "target")))
        correlation = np.corrcoef(found["edges/betweenness"], [flows[pair] for pair in ends])[0, 1]
        assert correlation == pytest.approx(expected, abs=0.006 if flags else 0.001)
