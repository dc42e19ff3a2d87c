import json
import os
import re
from pathlib import Path

import h5py
import networkx
import numpy as np
import pytest
from naive_estimate import naive_estimate
from program import as_igraph, assert_same_scores, compute, load, run, top_of
from running import stop_early

KINDS = [[], ["--directed"], ["--weighted"], ["--directed", "--weighted"]]
PARTITIONED = ["--layout", "partitioned"]


def random_tree(nodes):
    draw = np.random.default_rng(1)
    return networkx.from_prufer_sequence(draw.integers(nodes, size=nodes - 2).tolist())


def mixed_graph(deep):
    """Two large blocks and a way between them, with trees, small blocks and other components."""
    first = (networkx.cycle_graph(110) if deep else
             networkx.powerlaw_cluster_graph(90, 7, 0.3, seed=1))
    graph = networkx.disjoint_union_all([
        first, networkx.circular_ladder_graph(10), networkx.lollipop_graph(4, 3),
        random_tree(15), networkx.wheel_graph(6), networkx.complete_graph(3)])
    n = len(first)
    graph.add_edges_from([(0, 2), (5, n + 20), (n + 26, n), (7, n + 27), (n + 3, n + 42)])
    graph.add_edges_from((v, 200 + v) for v in range(0, 40, 3))
    edges = [*graph.edges, *((b, a) for a, b in graph.edges if (a + 2 * b) % 5)]
    return "".join(f"{a * 37 % 251} {b * 37 % 251} {1 + (a * b) % 3 / 2}\n" for a, b in edges)


def both(result, name):
    return np.concatenate([result[f"nodes/{name}"], result[f"edges/{name}"]])


@pytest.fixture
def large():
    run("generate", "social", "--nodes", 12000, "--degree", 6, "-o", "large.h5")
    return "large.h5"


@pytest.mark.filterwarnings("ignore:Couldn't reach")
@pytest.mark.parametrize("deep", [False, True])
@pytest.mark.parametrize("flags", KINDS, ids=" ".join)
@pytest.mark.alone
def test_it_equals_a_naive_run_on_its_pivots_in_both_layouts(write, flags, deep):
    words = ["estimate", write(mixed_graph(deep)), *flags, "--edges", "--pivots", 75]
    result = compute(*words)
    cap = re.search(r"far end to (\d+) hops", result["run@strategy"])
    assert bool(cap) != deep and len(result["pivots"]) == result["findings@pivots"] == 75
    scores, errors = naive_estimate(as_igraph(words[1], *flags), result["pivots"].tolist(),
                                    int(cap[1]) if cap else 0)
    np.testing.assert_allclose(both(result, "betweenness"), scores, rtol=1e-10, atol=1e-9)
    np.testing.assert_allclose(both(result, "betweenness_stderr"), errors, rtol=1e-7, atol=1e-4)
    parted = compute(*words, *PARTITIONED, "--threads", 2, "--piece-size", 200, ranks=3)
    assert_same_scores(parted, result)
    for name in ("expected_overlap", "expected_edge_overlap"):
        assert parted[f"findings@{name}"] == pytest.approx(result[f"findings@{name}"])


@pytest.mark.parametrize("flags", KINDS, ids=" ".join)
def test_every_node_as_a_pivot_gives_the_exact_scores(write, flags):
    graph = as_igraph(write(mixed_graph(False)), *flags)
    result = compute("estimate", "graph.txt", *flags, "--edges", "--pivots", graph.vcount())
    np.testing.assert_allclose(both(result, "betweenness"),
                               graph.betweenness(weights=graph["lengths"]) +
                               graph.edge_betweenness(weights=graph["lengths"]), atol=1e-9)
    assert not both(result, "betweenness_stderr").any() and "exact" in result["stderr"]
    assert (result["findings@pivots"], result["findings@expected_overlap"]) == (graph.vcount(), 1)


@pytest.mark.parametrize("graph", [random_tree(3000), networkx.windmill_graph(400, 6)],
                         ids=["tree", "cliques"])
def test_trees_and_small_blocks_need_no_sample(write, graph):
    path = write("".join(f"{a} {b}\n" for a, b in graph.edges))
    result = compute("estimate", path, "--pivots", 8)
    assert result["findings@exact"] and not result["nodes/betweenness_stderr"].any()
    np.testing.assert_allclose(result["nodes/betweenness"], as_igraph(path).betweenness())


@pytest.mark.parametrize("flags", KINDS[:2], ids=" ".join)
def test_end_points_and_normalising(write, flags):
    words = ["estimate", write(mixed_graph(False)), *flags, "--edges", "--pivots", 100]
    plain, scaled = compute(*words), compute(*words, "--normalize")
    n = plain["graph@nodes"]
    for name in ("betweenness", "betweenness_stderr"):
        for part, pairs in (("nodes", (n - 1) * (n - 2)), ("edges", n * (n - 1))):
            np.testing.assert_allclose(scaled[f"{part}/{name}"] * pairs / (2 - len(flags)),
                                       plain[f"{part}/{name}"], atol=1e-6)
    assert_same_scores(compute(*words, "--endpoints", *PARTITIONED, ranks=2),
                       compute(*words, "--endpoints"))


def test_it_adds_pivots_until_it_expects_enough(large):
    words = ["estimate", large, "--top-share", 0.05]
    result = compute(*words, "--accuracy", 0.985)
    pivots = result["findings@pivots"]
    assert 256 < pivots < 3600 and result["findings@expected_overlap"] >= 0.985
    assert result["findings@verdict"] in result["stderr"]
    assert f"from {pivots:,} pivots" in result["findings@verdict"]
    assert compute(*words, "--accuracy", 0.5)["findings@pivots"] == 256
    assert_same_scores(compute(*words, "--pivots", pivots), result)
    for flags in ([], [*PARTITIONED, "--team", 2]):
        assert_same_scores(compute(*words, "--accuracy", 0.985, *flags, ranks=4), result)
    assert set(compute(*words, "--pivots", 50, "--seed", 2)["pivots"]) != set(result["pivots"][:50])


@pytest.mark.parametrize("name, flags", [
    ("cond-mat-2005.graph.gz", []), ("cit-HepPh.txt.gz", ["--directed"]),
    ("Geom.net.gz", ["--invert-weights"])])
def test_it_knows_how_good_it_is_on_real_networks(data, name, flags):
    run("import", data / "networks" / name, *flags, "-o", "graph.h5")
    words = ["graph.h5", *["--weighted"] * ("--invert-weights" in flags)]
    truth = compute("betweenness", *words)["nodes/betweenness"]
    top, figures = top_of(truth), []
    for seed in range(1, 6):
        result = compute("estimate", *words, "--pivots", 512, "--seed", seed)
        scores, errors = result["nodes/betweenness"], result["nodes/betweenness_stderr"]
        figures.append([np.isin(top, top_of(scores)).mean(), result["findings@expected_overlap"],
                        np.mean(np.abs(scores - truth)[top] <= 2 * errors[top] + 1e-6)])
    found, expected, covered = np.mean(figures, axis=0)
    assert found > 0.91 and abs(found - expected) < 0.04 and 0.9 <= covered <= 0.98


def test_it_turns_to_exact_scores_on_the_way_and_resumes_there(large):
    words = ["estimate", large, "--accuracy", 0.9995, "--top-share", 0.2, "--threads", 1]
    exact = compute("betweenness", large)["nodes/betweenness"]
    notes = ""
    while "so they are computed" not in notes:
        notes = stop_early(*words).stderr
    assert "256 pivots are expected" in notes
    stop_early(*words)
    # Even without its plan, it does not draw again.
    os.remove("run.h5.ckpt.plan")
    notes = run(*words, "-o", "run.h5").stderr
    assert "already done" in notes and "pivots are expected" not in notes
    for result in (load("run.h5"), compute(*words, *PARTITIONED, ranks=2)):
        assert result["findings@exact"] and not result["nodes/betweenness_stderr"].any()
        np.testing.assert_allclose(result["nodes/betweenness"], exact, rtol=1e-10)
    assert sorted(os.listdir()) == ["large.h5", "out.h5", "run.h5"]


def test_a_street_map_is_exact_at_once_since_that_is_cheaper():
    run("generate", "ws", "--nodes", 20000, "--degree", 4, "--rewire", 0.001, "--weighted",
        "-o", "ring.h5")
    result = compute("estimate", "ring.h5", "--weighted")
    assert result["findings@exact"] and result["run@strategy"].endswith("dissection")
    assert "pivots are expected" not in result["stderr"]


def test_it_resumes_in_any_stage(large):
    words = ["estimate", large, "--top-share", 0.05, "--accuracy", 0.985, "--threads", 1]
    for _ in range(6):
        stop_early(*words)
    assert load("run.h5.ckpt")["findings@pivots"] == 6 * 64
    done = run("top", "run.h5.ckpt")
    assert "checkpoint: from 384 pivots" in done.stderr and "possible_ranks" in done.stdout
    run(*words, "-o", "run.h5", ranks=2)
    assert_same_scores(load("run.h5"), compute(*words))


@pytest.mark.parametrize("words", [
    ["estimate", "--pivots", 2000], ["estimate", "--pivots", 4000], ["sample", "--pivots", 2000],
    ["sample", "--pivots", 4000]], ids=str)
def test_the_errors_in_a_checkpoint_cover_the_truth(words):
    """In space, the near sources of a unit are far from an independent sample."""
    run("generate", "rgg", "--nodes", 4000, "--degree", 30, "-o", "graph.h5")
    truth = compute("betweenness", "graph.h5")["nodes/betweenness"]
    for _ in range(12):
        stop_early(*words, "graph.h5", "--threads", 1)
    saved, top = load("run.h5.ckpt"), top_of(truth, 0.1)
    misses = (np.abs(saved["nodes/betweenness"] - truth)[top] /
              saved["nodes/betweenness_stderr"][top])
    assert np.mean(misses <= 2) > 0.75 and np.median(misses) > 0.2


def test_only_a_fixed_number_of_pivots_is_sharded(large):
    assert "--pivots" in run("estimate", large, "--shard", "0/2", status=2).stderr
    assert "--pivots" in run("estimate", large, "--plan-only", status=2).stderr
    assert "--accuracy" in run("estimate", large, "--pivots", 9, "--accuracy", 0.9, status=2).stderr


def test_too_few_pivots_claim_nothing(social):
    result = compute("estimate", social, "--pivots", 1, "--quiet")
    assert "nothing can be said" in result["stderr"] and "settled" not in result["stdout"]
    assert result["findings@expected_overlap"] == 0 and result["findings@too_few_pivots"]
    assert "at least 2" in run("estimate", social, "--directed", "--pivots", 1, status=2).stderr


def test_a_top_that_the_pivots_have_not_met_is_not_claimed(write):
    arcs = [(v, 20000 + v % 5000) for v in range(20000)] + [(v, v + 1) for v in range(-9, -1)]
    words = ["estimate", write("".join(f"{a} {b}\n" for a, b in arcs)), "--directed"]
    assert compute(*words)["nodes/betweenness"].max() == 16
    result = compute(*words, "--pivots", 256, "--quiet")
    assert result["findings@expected_overlap"] < 0.05 and "more pivots" in result["stderr"]
    assert "settled" not in result["stdout"]

    random = np.random.default_rng(1)
    write("".join(f"{random.integers(v)} {v}\n" for v in range(1, 30000)))
    truth = compute("betweenness", *words[1:])["nodes/betweenness"]
    result = compute(*words, "--pivots", 256)
    found = np.isin(top_of(truth), top_of(result["nodes/betweenness"])).mean()
    assert found < 0.7 and result["findings@expected_overlap"] == pytest.approx(found, abs=0.1)


@pytest.mark.parametrize("content", ["a b\n", "a a\n", "a b\nb c\nc a\n"])
def test_tiny_graphs(write, content):
    for flags in ([], ["--pivots", 2], ["--pivots", 2, "--directed"]):
        result = compute("estimate", write(content), "--edges", *flags)
        assert np.isfinite(both(result, "betweenness")).all()


@pytest.mark.parametrize("edges", [False, True])
def test_top_shows_the_ranks_that_the_errors_leave_open(large, edges):
    result = compute("estimate", large, "--edges", "--pivots", 1000)
    part = "edges" if edges else "nodes"
    scores, errors = result[f"{part}/betweenness"], result[f"{part}/betweenness_stderr"]
    done = run("top", "out.h5", "-n", 40, *["--edges"] * edges)
    assert result["findings@verdict"] in done.stderr
    shown = [line.split()[-2:] for line in done.stdout.splitlines()[1:]]
    for v, cells in zip(np.argsort(-scores)[:40], shown):
        best = 1 + np.sum(scores - 2 * errors > scores[v] + 2 * errors[v])
        worst = np.sum(scores + 2 * errors > scores[v] - 2 * errors[v])
        assert cells == ([str(best), "yes"] if best == worst else [f"{best}-{worst}", "no"])
    assert len(shown) == 40 and (edges or {cells[1] for cells in shown} == {"yes", "no"})


def test_exact_scores_that_tie_are_settled(write):
    ring = write("".join(f"{v} {(v + 1) % 20}\n" for v in range(20)))
    shown = compute("estimate", ring)["stdout"].splitlines()[1:]
    assert [line.split()[-2:] for line in shown] == [[str(i), "yes"] for i in range(1, 11)]


def test_dry_runs(large):
    assert "2,048 pivots" in run("estimate", large, "--dry-run").stderr
    assert "estimate" not in run("betweenness", large, "--dry-run").stderr
    run("generate", "er", "--nodes", 250000, "--degree", 6, "-o", "slow.h5")
    assert "betwixt estimate" in run("betweenness", "slow.h5", "--dry-run").stderr


def scaling_of(*words):
    return json.loads(run("scaling", "shells.h5", *words, "--json").stdout)


@pytest.mark.parametrize("length, enough", [(12, False), (45, True)])
def test_scaling_says_how_much_of_the_top_a_length_finds(length, enough):
    run("generate", "rgg", "--nodes", 4000, "--degree", 9, "-o", "network.txt")
    truth = np.array(as_igraph("network.txt").betweenness())
    shells = compute("shells", "network.txt", "-L", length, output="shells.h5")
    found = np.isin(top_of(truth), top_of(shells["nodes/betweenness"])).mean()
    said = scaling_of("-o", "checked.h5")
    assert said["frozen"] == enough == (found >= 0.9) and said["checked"]
    assert said["top_1_percent_found"] == pytest.approx(found, abs=0.1)
    assert f"{int(100 * said['top_1_percent_found'] + 1e-9)}% of the top 1%" in said["verdict"]
    run("report", "shells.h5")
    assert said["verdict"] in Path("report.html").read_text()

    os.rename("network.txt", "moved.txt")
    assert scaling_of("--graph", "moved.txt")["verdict"] == said["verdict"]
    assert "--graph" in run("scaling", "shells.h5").stderr
    for flags in (["-o", "plain.h5"], ["--graph", "moved.txt", "--no-check"]):
        unchecked = scaling_of(*flags)
        assert not unchecked["frozen"] and not unchecked["checked"]
        assert "has slowed" in unchecked["verdict"] and "enough" not in unchecked["verdict"]
    run("scaling", "shells.h5", "--graph", "nowhere.txt", status=2)

    with_ends = compute("betweenness", "moved.txt", "--endpoints")["nodes/betweenness"]
    checked, plain = (np.linalg.norm(load(name)["nodes/predicted_betweenness"] - with_ends)
                      for name in ("checked.h5", "plain.h5"))
    assert checked < plain / 2


@pytest.mark.parametrize("name", ["power.graph.gz", "PGPgiantcompo.graph.gz", "Geom.net.gz",
                                  "netscience.gml.gz"])
def test_scaling_never_takes_too_small_a_length_for_enough(data, name):
    run("import", data / "networks" / name, "-o", "graph.h5")
    top = top_of(compute("betweenness", "graph.h5")["nodes/betweenness"])
    verdicts = set()
    for length in (2, 3, 4, 5, 6, 8, 12, 16, 24, 32):
        shells = compute("shells", "graph.h5", "-L", length, output="shells.h5")
        verdicts.add(enough := scaling_of()["frozen"])
        if enough:
            assert np.isin(top, top_of(shells["nodes/betweenness"])).mean() >= 0.8
            break
    assert verdicts == {False, True}


@pytest.mark.parametrize("as_released", [False, True])
def test_stored_flags_are_shown_as_flags_and_stay_integers(as_released):
    run("generate", "social", "--nodes", 200, "--degree", 6, "-o", "graph.txt")
    run("estimate", "graph.txt", "-o", "estimate.h5")
    run("shells", "graph.txt", "-L", 2, "-o", "shells.h5")
    run("scaling", "shells.h5", "-o", "scaling.h5")
    for path, flags in [("estimate.h5", ["exact", "too_few_pivots"]),
                        ("scaling.h5", ["checked", "check_is_exact", "slowed", "frozen"])]:
        with h5py.File(path, "r+") as file:
            stored = dict(file["findings"].attrs)
            if as_released:  # a new group has no comment
                del file["findings"]
                file.create_group("findings").attrs.update(stored)
        shown = json.loads(run("info", path, "--json").stdout)["findings"]
        assert shown.keys() == stored.keys()
        for name in flags:
            assert stored[name].dtype == "int64" and shown[name] is bool(stored[name])
    assert re.search(r"exact +yes", run("info", "estimate.h5").stdout)
