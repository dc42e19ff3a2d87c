"""closeness with radii, weights on the nodes and a decay."""
from pathlib import Path

import numpy as np
import pytest
from program import as_igraph, assert_same_scores, compute, run


@pytest.fixture
def street(write):
    """The path a–b–c–d, with lengths 1, 2 and 4, and 10, 0, 30 and 40 jobs."""
    write("node,jobs\na,10\nc,30\nd,40\n", "jobs.csv")
    return write("a b 1\nb c 2\nc d 4\n")


def columns(result):
    return {name[6:] for name in result if name.startswith("nodes/")} - {"label", "name"}


def test_the_worked_example(street):
    result = compute("closeness", street, "--weighted", "--radii", "3,inf", "--decay", "exp:2",
                     "--node-weights", "jobs.csv")
    of_a = {"reach": 2, "weight": 30, "farness": 90, "mean_distance": 3, "harmonic": 10,
            "closeness": 30 / 90 * 30 / 70, "gravity": 30 * np.exp(-1.5)}
    assert columns(result) == {name + end for name in of_a
                               for end in ("", "_within_3", "_within_inf")}
    for name, value in of_a.items():
        assert result[f"nodes/{name}_within_3"][0] == pytest.approx(value, rel=1e-14)
        assert result[f"nodes/{name}_within_3"][3] == 0
        np.testing.assert_array_equal(result[f"nodes/{name}"], result[f"nodes/{name}_within_inf"])
    assert result["nodes/mean_distance"][0] == pytest.approx((90 + 280) / 70)


def test_columns_come_only_with_their_options(street):
    released = {"closeness", "harmonic", "reach"}
    for flags, more in (([], set()), (["--cutoff", 2], set()),
                        (["--decay", "exp:1"], {"farness", "gravity"}),
                        (["--node-weights", "jobs.csv"], {"farness", "weight", "mean_distance"})):
        assert columns(compute("closeness", street, *flags)) == released | more


@pytest.mark.parametrize("flags", [[], ["--weighted"]])
def test_equals_igraphs_distances_in_both_layouts(write, flags):
    run("generate", "er", "--nodes", 700, "--degree", 2, "--directed", "--weighted", "-o", "er.h5")
    graph = as_igraph("er.h5", *flags)
    distances = np.array(graph.distances(weights=graph["lengths"], mode="in"))
    jobs = np.arange(700) % 5
    write("node,jobs\n" + "".join(f"{v},{jobs[v]}\n" for v in range(700)), "jobs.csv")
    radius = 150 if flags else 4
    words = ["closeness", "er.h5", *flags, "--direction", "in", "--radii", f"{radius},inf",
             "--node-weights", "jobs.csv", "--decay", f"exp:{radius}"]
    result = compute(*words)
    near = (distances > 0) & (distances <= radius)
    np.testing.assert_array_equal(result[f"nodes/weight_within_{radius}"], near @ jobs)
    np.testing.assert_allclose(result["nodes/gravity"],
                               (np.exp(-distances / radius) * (distances > 0)) @ jobs, rtol=1e-12)
    assert_same_scores(compute(*words, "--layout", "partitioned", ranks=3), result)


def test_a_radius_gives_what_its_cutoff_does(street):
    radii = compute("closeness", street, "--weighted", "--radii", "2,6")
    cutoff = compute("closeness", street, "--weighted", "--cutoff", 2)
    for name in ("closeness", "harmonic", "reach"):
        np.testing.assert_array_equal(radii[f"nodes/{name}_within_2"], cutoff[f"nodes/{name}"])


def test_top_info_export_and_report_take_the_radii(street):
    run("closeness", street, "--weighted", "--radii", "1,inf", "--node-weights", "jobs.csv",
        "-o", "c.h5")
    assert run("top", "c.h5", "--radius", 1).stdout.split()[2] == "closeness_within_1"
    best = run("top", "c.h5", "--radius", 1, "--measure", "weight").stdout.splitlines()[1].split()
    assert best[1:3] == ["b", "10"]
    assert "its radii are 1,inf" in run("top", "c.h5", "--radius", 2, status=2).stderr
    assert "1,inf" in run("info", "c.h5").stdout
    run("export", "c.h5", "-o", "c.csv")
    assert "mean_distance_within_1" in Path("c.csv").read_text()
    run("report", "c.h5", "-o", "c.html")
    assert "Top nodes within 1" in Path("c.html").read_text()


@pytest.mark.parametrize("flags, message", [
    (["--radii", "1,2", "--cutoff", 3], "--cutoff and --radii cannot be used together"),
    (["--radii", "2,1"], "must be a rising list"),
    (["--decay", "power:1"], "--decay must be exp:D with a distance D above 0"),
    (["--node-weights", "huge.csv"], "largest weight of a node must be between")])
def test_refusals(street, write, flags, message):
    write("node,jobs\na,1e200\n", "huge.csv")
    assert message in run("closeness", street, *flags, status=2).stderr


def test_weights_that_are_all_zero_get_a_warning(street, write):
    write("node,jobs\na,0\n", "none.csv")
    result = compute("closeness", street, "--node-weights", "none.csv")
    assert "weights of all nodes are 0" in result["stderr"]
    assert not result["nodes/closeness"].any() and (result["nodes/reach"] == 3).all()


@pytest.mark.parametrize("line", ["closeness --radii 0.4,{}", "shells --radii 0.4,{}",
                                  "betweenness --cutoff {}", "kcentrality -k {}"])
def test_a_limit_below_every_edge_gets_a_warning(street, line):
    for limit, warns in ((0.8, True), (1, False)):
        result = compute(*line.format(limit).split(), street, "--weighted")
        assert ("below the shortest edge" in result["stderr"]) == warns
