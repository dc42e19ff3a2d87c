"""Files pass both ways, and the analyses equal the program's."""
import json
import os
import re
import shutil
import warnings
from pathlib import Path

import betwixt
import h5py
import networkx as nx
import numpy as np
import pandas
import pytest
from program import ROOT, assert_same_scores, compute, load, run

STORED = ROOT / "tests/stored/1"


def json_of(*words):
    return json.loads(run(*words, "--json").stdout)


def assert_same_figures(found, expected, but=()):
    names = [name for name in found if name not in but]
    assert {name: found[name] for name in names} == pytest.approx(
        {name: expected[name] for name in names}, rel=1e-9)


def attributes_of(file):
    return {name: value for name, value in file.items()
            if "@" in name and name != "@betwixt_version"}


@pytest.mark.filterwarnings("ignore::betwixt.BetwixtWarning")
@pytest.mark.parametrize("words", [
    ["shells", "--radii", "1,3", "--edges"], ["estimate", "--pivots", 30], ["edge-kpath"],
    ["attack", "--removals", 3], ["communities", "--count", 2, "--batch", 50]])
def test_a_result_of_two_ranks_is_loaded_and_saved_whole(social, words):
    expected = compute(*words, social, ranks=2)
    result = betwixt.load("out.h5")
    assert result.run["ranks"] == 2 and np.array_equal(result.labels, expected["nodes/label"])
    for group, columns in [("nodes", result.nodes), ("edges", result.edges),
                           ("shells/nodes", result.shells), ("shells/edges", result.edge_shells),
                           ("attack" if words[0] == "attack" else "splits", result.curves)]:
        for name, values in columns.items():
            np.testing.assert_array_equal(values, expected[f"{group}/{name}"])
            assert values.dtype == expected[f"{group}/{name}"].dtype
    result.save("again.h5")
    assert_same_scores(load("again.h5"), expected, 0)
    assert attributes_of(load("again.h5")) == attributes_of(load("out.h5"))
    assert result.graph.edge_count == expected["graph@edges"]


@pytest.mark.filterwarnings("ignore::betwixt.BetwixtWarning")
def test_the_first_releases_results_load():
    opened = 0
    for path in sorted(STORED.glob("*.h5")):
        stored = load(path)
        if stored["@format"] != "betwixt-result" and "backbone@measure" not in stored:
            continue
        result = betwixt.load(path)
        for name, values in result.nodes.items():
            np.testing.assert_array_equal(values, stored["nodes/" + name])
        assert list(result.labels) == list(stored["nodes/label"]) and repr(result)
        opened += 1
    assert opened >= 2


def test_the_program_takes_a_result_of_a_graph_that_is_in_no_file():
    graph = nx.les_miserables_graph()
    betwixt.shells(graph, radii=[1, 2], weight="weight", invert_weights=True).save("first.h5")
    Path("moved").mkdir()
    shutil.move("first.h5", "moved/r.h5")
    assert "Valjean" in run("top", "moved/r.h5", "-n", 1).stdout
    run("export", "moved/r.h5", "-o", "out.graphml")
    assert {frozenset(edge): weight for *edge, weight in
            nx.read_graphml("out.graphml").edges(data="weight")} == {
        frozenset(edge): weight for *edge, weight in graph.edges(data="weight")}
    run("backbone", "moved/r.h5", "--share", 0.2, "-o", "backbone.h5")
    assert "warning" not in run("report", "moved/r.h5", "backbone.h5").stderr
    assert compute("closeness", "moved/r.h5")["graph@edges"] == graph.number_of_edges()
    assert betwixt.load("moved/r.h5").graph.weighted


def test_the_program_takes_a_saved_result_for_its_own(social):
    betwixt.betweenness(social, cutoff=3).save("out.h5")
    assert "already the finished" in run("betweenness", social, "--cutoff", 3, "-o",
                                         "out.h5").stderr
    assert "adjacency/heads" not in load("out.h5")


def test_a_saved_graph_runs_on_a_cluster():
    graph = betwixt.as_graph(nx.karate_club_graph(), weight="weight", invert_weights=True)
    graph.save("club.h5")
    for words, result in [(["betweenness", "--layout", "partitioned"], betwixt.betweenness(graph)),
                          (["communities"], betwixt.communities(graph))]:
        found = compute(*words, "club.h5", "--weighted", ranks=2)
        for name, values in result.nodes.items():
            np.testing.assert_allclose(found["nodes/" + name], values, rtol=1e-12)


def test_no_file_is_replaced_unasked_and_no_input_at_all(social):
    result = betwixt.closeness(social)
    result.save("out.h5")
    before = Path("out.h5").read_bytes(), Path(social).read_bytes()
    for write in (result.save, result.graph.save, result.export):
        with pytest.raises(FileExistsError, match="force=True"):
            write("out.h5")
        with pytest.raises(ValueError, match="is an input"):
            write(social, force=True)
        with pytest.raises(ValueError, match="cannot write"):
            write("absent/out")
    assert (Path("out.h5").read_bytes(), Path(social).read_bytes()) == before
    assert sorted(os.listdir()) == ["out.h5", social]


def test_a_checkpoint_loads_as_an_estimate_and_is_not_saved():
    run("generate", "social", "--nodes", 30000, "-o", "large.txt")
    run("betweenness", "large.txt", "--walltime", "0.1s", "--threads", 1, "-o", "out.h5", status=75)
    with pytest.warns(betwixt.BetwixtWarning, match="an estimate, from a checkpoint"):
        result = betwixt.load("out.h5.ckpt")
    assert "from a checkpoint" in repr(result) and result.nodes["betweenness"].max() > 0
    with pytest.raises(ValueError, match="checkpoint"):
        result.save("out.h5")


@pytest.mark.parametrize("dataset, change", [
    ("edges/source", lambda values: values[::-1]),
    ("edges/target", lambda values: values + 10 ** 6),
    ("nodes/betweenness", lambda values: values[:-1]), ("pivots", lambda values: values + 10 ** 6),
    ("nodes/label", lambda values: values[:-1])])
def test_a_changed_file_is_refused(social, dataset, change):
    compute("sample", social, "--pivots", 20, "--edges")
    with h5py.File("out.h5", "r+") as file:
        values = change(file[dataset][:])
        del file[dataset]
        file[dataset] = values
    with pytest.raises(ValueError, match="damaged"):
        betwixt.load("out.h5")


def test_compare_equals_the_program(social):
    exact, walked = betwixt.betweenness(social, edges=True, stress=True), betwixt.kpath(social)
    with pytest.warns(betwixt.BetwixtWarning):
        of_edges = betwixt.edge_kpath(social)
    for result, name in [(exact, "a.h5"), (walked, "b.h5"), (of_edges, "c.h5")]:
        result.save(name)
    names = ("reference", "other")
    for found, words in [(betwixt.compare(exact, walked), ["b.h5"]),
                         (betwixt.compare("a.h5", "b.h5", measure="stress:kpath"),
                          ["b.h5", "--measure", "stress:kpath"]),
                         (betwixt.compare(exact, of_edges), ["c.h5"])]:
        assert_same_figures(found, json_of("compare", "a.h5", *words)["comparisons"][0], names)
    assert len(betwixt.compare(exact, walked, "b.h5", pairwise=True)) == 3


def test_compare_takes_other_tools_scores():
    graph = nx.les_miserables_graph()
    result = betwixt.betweenness(graph, edges=True)
    theirs = nx.betweenness_centrality(graph, normalized=False)
    pandas.Series(theirs).to_csv("theirs.csv")
    for other in (theirs, pandas.Series(theirs).sort_index(), list(theirs.values()), "theirs.csv"):
        found = betwixt.compare(result, other)
        assert (found["matched"], found["speedup"]) == (77, None) and found["l2"] < 1e-9
    by_edge = nx.edge_betweenness_centrality(graph, normalized=False)
    for other in (by_edge, list(by_edge.values())):
        assert betwixt.compare(result, other, edges=True)["l2"] < 1e-9
    for each, edges in [(betwixt.attack(graph), False), (result, True)]:
        assert betwixt.compare(each, each.to_pandas(edges)[::-1], edges=edges)["l2"] == 0
    assert betwixt.compare([1, 2, 3], [3, 2, 1])["pearson"] == pytest.approx(-1)


def test_compare_matches_any_labels_and_parallel_edges():
    graph = nx.MultiDiGraph(nx.relabel_nodes(nx.karate_club_graph(), lambda _: object()))
    graph.add_edges_from([*list(graph.edges())[:5], [next(iter(graph))] * 2])
    result = betwixt.betweenness(graph, edges=True)
    for edges, function in [(False, nx.betweenness_centrality),
                            (True, nx.edge_betweenness_centrality)]:
        theirs = dict(sorted(function(graph, normalized=False).items(), key=lambda pair: pair[1]))
        assert betwixt.compare(result, theirs, edges=edges)["l2"] < 1e-9


@pytest.mark.parametrize("check", [True, False])
def test_scaling_equals_the_program(social, check):
    compute("shells", social, "-L", 3)
    expected = json_of("scaling", "out.h5", "-o", "predicted.h5", *["--no-check"] * (not check))
    for shells in ("out.h5", betwixt.shells(social, 3)):
        found = betwixt.scaling(shells, check=check)
        assert_same_figures(found.summary, expected)
        for figures, programs in zip(found.by_length, expected["shells"]):
            assert_same_figures(figures, programs)
        found.save("ours.h5", force=True)
        assert_same_scores(load("ours.h5"), load("predicted.h5"))
        assert len(found.by_length) == 3 and expected["verdict"] in repr(found)


def test_backbone_equals_the_program(roads):
    compute("betweenness", roads, "--weighted", "--edges")
    expected = json_of("backbone", "out.h5", "--seed", 5, "-o", "backbone.h5")
    table = pandas.read_csv(roads, float_precision="round_trip")
    whole = betwixt.betweenness(table, weight="length", edges=True)
    for found in (betwixt.backbone("out.h5", seed=5), betwixt.load("backbone.h5"),
                  betwixt.backbone(whole, seed=5)):
        assert_same_figures(found.summary, expected, ["result"])
        found.save("ours.h5", force=True)
        assert_same_scores(load("ours.h5"), load("backbone.h5"))
        assert found.to_pandas()["betweenness"].to_dict() == pytest.approx(
            whole.to_pandas()["betweenness"][found.labels].to_dict())
        run("report", "ours.h5", "--force")
    assert list(found.labels) == [label for label in whole.labels if label in found.labels]


def test_a_graph_that_has_moved_can_be_given(social):
    compute("shells", social, "-L", 2)
    os.rename(social, "moved.txt")
    with pytest.raises(ValueError, match="not there now; give it with graph"):
        betwixt.backbone("out.h5", share=0.1)
    with pytest.warns(betwixt.BetwixtWarning, match="not checked"):
        assert not betwixt.scaling("out.h5").summary["checked"]
    for graph in ("moved.txt", np.loadtxt("moved.txt")):
        assert len(betwixt.backbone("out.h5", share=0.1, graph=graph).labels) == 60
        assert betwixt.scaling("out.h5", graph=graph).summary["checked"]
    betwixt.load("out.h5").export("out.gexf", graph="moved.txt")
    assert len(nx.read_gexf("out.gexf")) == 600
    with pytest.raises(ValueError, match="fingerprints differ"):
        betwixt.backbone("out.h5", graph=nx.path_graph(600))


def test_a_report_is_the_programs(social):
    compute("shells", social, "-L", 2)
    run("report", "out.h5", "-o", "program.html")
    for source in ("out.h5", betwixt.load("out.h5")):
        page = betwixt.report(source, "module.html", force=True)
        assert Path(page).read_text() == Path("program.html").read_text()


def test_a_report_of_results_in_memory_has_their_pictures():
    graph = nx.random_geometric_graph(200, 0.15, seed=1)
    exact = betwixt.betweenness(graph)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        page = betwixt.report([exact, betwixt.kpath(graph)], betwixt.backbone(exact),
                              figures="figures")
    assert {"network", "backbone", "overlap"} <= {
        re.sub(r"^\d+-", "", path.stem) for path in Path("figures").glob("*.svg")}
    assert page.path.name == "report.html" and "&lt;svg" in page._repr_html_()


def test_a_table_places_the_nodes_of_a_report():
    places = pandas.DataFrame({"y": [0, 1, 1], "x": [0, 0, 1]}, list("abc"))
    result = betwixt.betweenness([("a", "b"), ("b", "c")])
    places.to_csv("places.csv", index_label="node")
    pages = (Path(betwixt.report(result, coordinates=each, force=True)).read_text()
             for each in (places, "places.csv", None))
    given, read, without = (re.findall("<circle[^>]*>", page) for page in pages)
    assert given == read != without


def test_an_export_is_the_programs(social):
    compute("betweenness", social, "--edges", "--threads", 1)
    betwixt.betweenness(social, edges=True, threads=1).export("ours.csv", edges=True, degree=True)
    assert Path("ours.csv").read_text() == run("export", "out.h5", "--edges", "--degree").stdout
