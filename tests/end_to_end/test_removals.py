"""attack and communities."""
import csv
import re
import time
from pathlib import Path

import igraph
import naive_removal
import numpy as np
import pytest
from naive_removal import order_of
from program import as_igraph, assert_same_scores, compute, load, run
from running import stop_early

# In pieces, with many blocks; a small world; a lattice, which is all ties; a network in space.
MODELS = {"sparse": ("er", 160, 2.2), "social": ("social", 70, 4), "grid": ("grid", 49, 4),
          "spatial": ("rgg", 90, 5)}
KINDS = [[], ["--directed"], ["--weighted"], ["--directed", "--weighted"]]


def generated(model, flags):
    name, nodes, degree = MODELS[model]
    run("generate", name, "--nodes", nodes, "--degree", degree, *flags, "-o", "graph.h5")
    return "graph.h5"


def groups(membership):
    return sorted(np.flatnonzero(np.equal(membership, c)).tolist() for c in set(membership))


def check_attack(path, flags, *options, **limits):
    found = compute("attack", path, *flags, *options)
    order, largest = naive_removal.attack(as_igraph(path, *flags), **limits)
    assert order_of(found["nodes/removal_step"]) == order and order
    assert found["attack/largest_component"].tolist() == largest
    return found


def check_communities(path, flags, *options, **limits):
    found = compute("communities", path, *flags, *options)
    graph = as_igraph(path, *flags)
    order, splits = naive_removal.communities(graph, **limits)
    assert order_of(found["edges/removal_step"]) == order and order
    strengths = [1 / x for x in graph["lengths"]] if "--invert-weights" in flags else None
    plain = igraph.Graph(graph.vcount(), graph.get_edgelist())
    modularity = np.array([plain.modularity(split, strengths) for split in splits])
    np.testing.assert_allclose(found["splits/modularity"], modularity, atol=1e-12)
    kept = -1 if "count" in limits else np.argmax(modularity >= modularity.max() - 1e-12)
    assert groups(found["nodes/community"]) == groups(splits[kept])
    assert found["findings@modularity"] == pytest.approx(modularity[kept], abs=1e-12)
    sizes = np.bincount(found["nodes/community"]).tolist()
    assert sizes == sorted(sizes, reverse=True) and len(sizes) == found["findings@communities"]
    return found


@pytest.mark.parametrize("flags", KINDS, ids="".join)
@pytest.mark.parametrize("model", MODELS)
def test_both_equal_a_plain_loop_over_igraph(model, flags):
    check_attack(generated(model, flags), flags)
    check_communities("graph.h5", flags)


@pytest.mark.parametrize("model", ["sparse", "grid"])
def test_batches_limits_and_strengths(model):
    graph = generated(model, ["--weighted"])
    check_attack(graph, [], "--batch", 4, batch=4)
    check_attack(graph, ["--weighted"], "--batch", 3, "--removals", 7, batch=3, removals=7)
    check_communities(graph, [], "--batch", 5, batch=5)
    check_communities(graph, [], "--batch", 7, "--count", 30, batch=7, count=30)
    inverted = check_communities(graph, ["--invert-weights"])
    # A graph file remembers that its lengths are inverses.
    run("import", graph, "--invert-weights", "-o", "inverted.h5")
    for layout in ("replicated", "partitioned"):
        assert_same_scores(compute("communities", "inverted.h5", "--weighted", "--layout", layout),
                           inverted)


def test_an_attack_ends_below_one_percent_even_within_a_batch(write):
    path = write("".join(f"{v} {v + 1}\n" for v in range(999)))
    found = check_attack(path, [], "--batch", 50, "--removals", 999, batch=50)
    assert found["attack/largest_component"][-2] >= 10 > found["attack/largest_component"][-1]
    assert "of the 999 --removals, since the largest component is below 1%" in found["stderr"]


@pytest.mark.parametrize("name, flags", [
    ("dolphins", []), ("football", []), ("lesmis", ["--weighted"]),
    ("netscience", ["--largest-component"])])
def test_real_networks(data, name, flags):
    path = data / f"networks/{name}.gml.gz"
    check_attack(path, flags)
    check_communities(path, flags)


def test_the_karate_club_splits_as_is_known(write):
    edges = igraph.Graph.Famous("Zachary").get_edgelist()
    club = write("".join(f"{a} {b}\n" for a, b in edges))
    assert np.bincount(compute("communities", club, "--count", 2)["nodes/community"]).tolist() == [
        19, 15]
    best = compute("communities", club)
    assert (best["findings@communities"], round(best["findings@modularity"], 4)) == (5, 0.4013)
    assert "5 communities with modularity 0.4013" in best["stdout"]


def test_random_removal_is_a_mean_over_orders(write):
    """A star keeps its hub through k removals with chance 1 − k/n."""
    found = compute("attack", write("".join(f"hub {v}\n" for v in range(4))))
    assert found["attack/largest_after_random"] == pytest.approx([5, 0.8 * 4 + 0.2], abs=0.4)


def test_what_cannot_be_done_is_said(write):
    graph = write("a b\nb c\nc a\nx y\n")
    assert "only 5 nodes" in run("communities", graph, "--count", 6, status=2).stderr
    assert "--weighted" in run("communities", graph, "--strengths", status=2).stderr
    assert "cannot be sharded" in run("attack", graph, "--shard", "0/2", status=2).stderr
    advice = run("attack", graph, "--memory", "1M", status=2).stderr
    assert "Raise --memory" in advice and "partitioned" not in advice
    assert "2 components to begin with" in compute("communities", graph, "--count", 1)["stderr"]
    assert "has communities" in run("backbone", "out.h5", status=2).stderr
    found = compute("attack", graph)
    assert found["attack/largest_component"].tolist() == [3]
    assert "No node was removed" in found["stdout"]
    blurred = write("x s 1e12\ns a 1\na t 1\ns b 1\nb t 2\nx t 2e12\n")
    assert "lost in a tie" in compute("attack", blurred, "--weighted")["stderr"]


@pytest.mark.parametrize("flags", [[], ["--directed"]], ids="".join)
def test_pivots_make_each_choice_as_estimate_does(flags):
    run("generate", "social", "--nodes", 1500, *flags, "-o", "graph.txt")
    options = [*flags, "--pivots", 64, "--seed", 5]
    found = compute("attack", "graph.txt", *options, "--removals", 3, output="attack.h5")
    edges = [line.split() for line in Path("graph.txt").read_text().splitlines() if line[0] != "%"]
    for node in order_of(found["nodes/removal_step"]):
        Path("left.txt").write_text("".join(f"{a} {b}\n" for a, b in edges))
        estimate = compute("estimate", "left.txt", *options, "--largest-component")
        assert estimate["nodes/label"][estimate["nodes/betweenness"].argmax()] == node
        assert found["nodes/removal_betweenness"][node] == pytest.approx(
            estimate["nodes/betweenness"].max(), rel=1e-12)
        assert not estimate["findings@exact"]
        edges = [edge for edge in edges if str(node) not in edge]


def test_pivots_that_meet_no_inner_node_do_not_end_an_attack(write):
    """Of all the paths, only one has an inner node."""
    graph = write("".join(f"{v} hub\n" for v in range(300)) + "0 middle\nmiddle end\n")
    for seed in range(3):
        found = compute("attack", graph, "--directed", "--pivots", 2, "--seed", seed)
        assert found["nodes/label"][found["nodes/removal_step"].argmax()] == "middle"


@pytest.mark.parametrize("words", [
    ["attack", "--removals", 6], ["attack", "--removals", 12, "--batch", 2, "--pivots", 900],
    ["communities", "--count", 3, "--batch", 40, "--weighted"],
    ["attack", "--removals", 4, "--directed"]], ids=lambda words: " ".join(map(str, words)))
def test_any_threads_ranks_and_stops_give_one_result(words):
    """The graph is large enough for the ranks to share its computations."""
    run("generate", "ws", "--nodes", 3000, "--degree", 4, "--rewire", 0.02, "--weighted",
        "-o", "graph.h5")
    expected = compute(*words, "graph.h5", "--threads", 1)
    for ranks, more in [(0, ["--threads", 3]), (3, []),
                        (2, ["--threads", 2, "--layout", "partitioned"])]:
        assert_same_scores(compute(*words, "graph.h5", *more, ranks=ranks), expected)
    stop_early(*words, "graph.h5")
    assert "resuming" in run(*words, "graph.h5", "-o", "run.h5", ranks=2).stderr
    assert_same_scores(load("run.h5"), expected)


def test_top_export_and_compare_go_by_the_order_of_removal(social):
    found = compute("attack", social, "--removals", 5, output="attack.h5")
    order = order_of(found["nodes/removal_step"])
    rows = [line.split() for line in run("top", "attack.h5").stdout.splitlines()[1:6]]
    assert [(int(row[1]), int(row[-1])) for row in rows] == list(
        zip(order, found["attack/largest_component"][1:]))
    table = list(csv.DictReader(run("export", "attack.h5").stdout.splitlines()))
    assert [table[v]["removal_step"] for v in order] == list("12345")
    compute("betweenness", social)
    assert "yes" in next(line for line in run("compare", "out.h5", "attack.h5").stdout.splitlines()
                         if line.startswith("same top"))


def test_a_study_collects_their_findings(write):
    graph = generated("social", [])
    study = write(f"command = communities\ngraphs = {graph}\ncount = 2..4\n", "study.ini")
    run("study", "run", study)
    for count, row in enumerate(csv.DictReader(run("study", "collect", study).stdout.splitlines()),
                                2):
        alone = compute("communities", graph, "--count", count)
        assert (int(row["communities_found"]), float(row["modularity"])) == (
            count, alone["findings@modularity"])
    assert count == 4


def likely_seconds(printed):
    units = {"s": 1, "min": 60, "h": 3600, "days": 86400}
    ends = re.search(r"likely time +(\S+) (\w+) to (\S+) (\w+)", printed).groups()
    return [float(ends[i]) * units[ends[i + 1]] for i in (0, 2)]


@pytest.mark.parametrize("words, rounds, remedy", [(["communities"], 1000, "--count"),
                                                   (["attack", "--removals", 50], 20, "--pivots")])
def test_a_dry_run_times_a_part_of_a_long_round(words, rounds, remedy):
    run("generate", "social", "--nodes", 150000, "--degree", 10, "-o", "graph.h5")
    start = time.monotonic()
    done = run(*words, "graph.h5", "--threads", 1, "--dry-run")
    assert time.monotonic() - start < 25  # a round takes minutes
    least, most = likely_seconds(done.stdout)
    assert rounds * 12 < least < most
    assert "lower end" in done.stderr and remedy in done.stderr and "--batch" in done.stderr
