"""export, --export and backbones; names; and the warnings that a result keeps."""
import csv
import json
import os
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import h5py
import networkx
import numpy as np
import openpyxl
import pytest
from program import as_igraph, compute, load, run
from running import stop_early

NAMES = ["Jean Valjean", "Cosette", "=Javert", "007", "Éponine", "a_x0041_b"]


@pytest.fixture
def named():
    """As NetworkX writes it: the labels are ids, and the nodes' own names stand beside them."""
    graph = networkx.path_graph(NAMES)
    networkx.set_edge_attributes(graph, dict(zip(graph.edges, [49, 2, 0.1, 7, 3])), "weight")
    networkx.write_gml(graph, "named.gml")
    return "named.gml"


def table(*words):
    return list(csv.DictReader(run("export", *words).stdout.splitlines()))


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def test_one_command_gives_a_workbook_with_names(named):
    compute("betweenness", named, "--edges", "--export", "scores.xlsx")
    found = sheets("scores.xlsx")
    assert found["nodes"] == [("label", "name", "betweenness"),
                              *((v, name, v * (5 - v)) for v, name in enumerate(NAMES))]
    assert found["edges"][:2] == [
        ("source", "target", "betweenness", "source_name", "target_name"), (0, 1, 5, *NAMES[:2])]
    assert openpyxl.load_workbook("scores.xlsx")["nodes"]["B4"].data_type == "s"


def test_export_beside_a_run_is_checked_first_and_safe_to_repeat(social, write):
    words = ["closeness", social, "-o", "out.h5", "--export"]
    for name, cause in [("scores.parquet", "not .parquet"), (social, "is an input"),
                        ("no/scores.csv", "cannot write"), (write("mine", "old.csv"), "exists")]:
        assert cause in run(*words, name, status=2).stderr
    assert "result goes" in run(*words[:2], "-o", "a.csv", "--export", "./a.csv", status=2).stderr
    assert "merge" in run(*words, "scores.csv", "--shard", "0/2", status=2).stderr
    assert sorted(os.listdir()) == ["old.csv", social]
    run(*words, "scores.csv", ranks=2)
    assert Path("scores.csv").read_text() == run("export", "out.h5").stdout
    assert "scores.csv exists, and is left" in run(*words, "scores.csv").stderr
    assert "is not the export of" in run(*words, "old.csv", status=2).stderr
    assert run(*words, "-").stdout == Path("scores.csv").read_text()
    run(*words[:2], "--shard", "0/1", "-o", "part.h5")
    run("merge", "part.h5", "-o", "merged.h5", "--export", "merged.csv")
    assert Path("merged.csv").read_text() == Path("scores.csv").read_text()


def test_a_forced_run_resumes_as_advised_despite_its_old_export(social, write):
    words = ["attack", social, "--removals", 5, "--export", write("old", "scores.csv.gz")]
    assert "without --force" in stop_early(*words, "--force").stderr
    assert Path("scores.csv.gz.replaced").read_text() == "old"
    for _ in range(2):
        run(*words, "-o", "run.h5")
    assert sorted(os.listdir()) == ["run.h5", "scores.csv.gz", social]


@pytest.mark.parametrize("flags", [[], ["--directed"]])
def test_several_results_of_one_graph_make_one_table(social, flags):
    exact = compute("betweenness", social, *flags, output="exact.h5")
    near = compute("betweenness", social, *flags, "--cutoff", 2, "--edges", output="near.h5")
    compute("closeness", social, *flags, output="closeness.h5")
    run("backbone", "exact.h5", "--share", 0.1, "-o", "core.h5")
    rows = table("exact.h5", "closeness.h5", "near.h5", "core.h5", "--degree")
    graph = as_igraph(social, *flags)
    expected = {"exact_betweenness": exact["nodes/betweenness"], "degree": graph.degree(),
                "near_betweenness": near["nodes/betweenness"],
                "reach": load("closeness.h5")["nodes/reach"],
                "backbone": np.isin(exact["nodes/label"], load("core.h5")["nodes/label"])}
    if flags:
        expected |= {"in_degree": graph.indegree(), "out_degree": graph.outdegree()}
    for name, values in expected.items():
        assert [float(row[name]) for row in rows] == list(values), name
    assert [int(row["degree"]) for row in table("exact.h5", "--degree")] == graph.degree()
    assert [int(row["target_degree"]) for row in table("exact.h5", "near.h5", "--edges", "--degree")
            ] == [graph.degree(head) for _, head in graph.get_edgelist()]
    compute("betweenness", social, *([] if flags else ["--directed"]))
    assert "different graphs" in run("export", "exact.h5", "out.h5", status=2).stderr


@pytest.mark.parametrize("flags", [[], ["--weighted"], ["--invert-weights"]], ids="".join)
@pytest.mark.parametrize("ending", ["graphml", "gexf"])
def test_a_graph_keeps_the_weights_of_its_file(named, flags, ending):
    read = {"graphml": networkx.read_graphml, "gexf": networkx.read_gexf}[ending]
    compute("betweenness", named, "--edges", *flags, "--export", f"all.{ending}")
    graph = read(f"all.{ending}")
    assert [weight for *_, weight in graph.edges(data="weight")] == [49, 2, 0.1, 7, 3]
    assert graph.edges["0", "1"].get("length") == (1 / 49 if "--invert-weights" in flags else None)
    assert [graph.nodes["1"][key] for key in ("label", "betweenness")] == ["Cosette", 4]
    run("backbone", "out.h5", "--share", 0.5, "-o", f"core.{ending}")
    core = read(f"core.{ending}")
    assert dict(core.nodes(data="betweenness")) == {"1": 4, "2": 6, "3": 6}
    assert [(edge["weight"], edge["betweenness"]) for *_, edge in core.edges(data=True)] == [
        (2, 8), (0.1, 9)]


def test_weights_that_cannot_be_exported_are_warned_of(write):
    compute("betweenness", write("a b 1\nb c -2\n"))
    assert "are left out" in run("export", "out.h5", "-o", "out.graphml").stderr


def test_a_name_gets_what_it_says_or_is_refused(social):
    compute("betweenness", social)
    for words in (["export", "out.h5", "-o", "a.json"], ["export", "out.h5", "-o", "a.csv.zst"],
                  ["export", "out.h5", "--format", "csv", "-o", "a.gexf"],
                  ["report", "out.h5", "-o", "a.pdf"], ["generate", "er", "-o", "a.xlsx"]):
        assert "choose another name" in run(*words, status=2).stderr
        assert not Path(words[-1]).exists()
    assert "HDF5 whatever its name" in run("import", social, "-o", "a.graphml").stderr


def test_a_backbone_by_share_is_listed_and_exported(social):
    scores = compute("betweenness", social)["nodes/betweenness"]
    top = np.argsort(-scores)[:42].tolist()
    assert "no clear point" in run("backbone", "out.h5").stdout
    done = run("backbone", "out.h5", "--share", 0.07, "-o", "core.h5")
    assert "warning" not in done.stderr and "42 nodes (7%)" in done.stdout
    listed = run("top", "core.h5", "-n", 99).stdout.splitlines()[1:]
    assert [int(row.split()[1]) for row in listed] == top
    assert {int(row["label"]): float(row["betweenness"]) for row in table("core.h5")} == {
        v: scores[v] for v in top}
    edges = as_igraph(social).subgraph(top).ecount()
    assert len(table("core.h5", "--edges")) == edges
    assert "--share" in run("backbone", "out.h5", "--share", 1.5, status=2).stderr
    assert "is an input" in run("export", "core.h5", "-o", social, "--force", status=2).stderr


def test_a_backbone_without_scores_still_serves(social):
    """Earlier versions wrote only its graph and its curves."""
    compute("betweenness", social)
    run("backbone", "out.h5", "-o", "core.h5")
    with h5py.File("core.h5", "r+") as file:
        for name in ("nodes/betweenness", "warnings", "backbone/graph", "backbone/parameters"):
            del file[name]
        del file["backbone"].attrs["percolates"]
    members = load("core.h5")["nodes/label"].tolist()
    assert [int(row["label"]) for row in table("core.h5")] == members
    assert run("top", "core.h5").stdout.split()[3::2] == list(map(str, members[:10]))
    assert "no clear point" in run("report", "core.h5").stderr


def test_lists_and_tables_go_by_name_where_that_fits(named, write):
    by_id = compute("betweenness", named, "--sources", write("0\n1\n", "ids.txt"))
    by_name = compute("betweenness", named, "--sources", write("Jean Valjean\nCosette\n", "s.txt"))
    assert by_name["nodes/betweenness"].tolist() == by_id["nodes/betweenness"].tolist()
    compute("betweenness", named)
    theirs = networkx.betweenness_centrality(networkx.read_gml(named), normalized=False)
    write("node,score\n" + "".join(f"{name},{x}\n" for name, x in theirs.items()), "theirs.csv")
    # The same network, written again with other ids.
    other = networkx.Graph()
    other.add_nodes_from(sorted(NAMES))
    other.add_edges_from(zip(NAMES, NAMES[1:]))
    networkx.write_gml(other, "other.gml")
    compute("betweenness", "other.gml", output="other.h5")
    found = json.loads(run("compare", "out.h5", "theirs.csv", "other.h5", "--pairwise",
                           "--json").stdout)["comparisons"]
    assert [(each["matched"], each["l2"]) for each in found] == [(6, 0)] * 3


def test_a_name_may_look_like_a_header(write):
    networkx.write_gml(networkx.path_graph(["A", "Source", "B", "C"]), "graph.gml")
    by_name, by_id = (compute("betweenness", "graph.gml", "--sources", write(text, "list.txt"))
                      for text in ("A\nSource\nC\n", "0\n1\n3\n"))
    assert by_name["nodes/betweenness"].tolist() == by_id["nodes/betweenness"].tolist()


def test_a_name_that_is_another_nodes_id_is_never_taken_in_silence(write):
    networkx.write_gml(networkx.path_graph([3, 0, 1, 2, 4]), "graph.gml")

    def from_sources(text):
        found = compute("betweenness", "graph.gml", "--sources", write(text, "list.txt"))
        return (2 * found["nodes/betweenness"]).tolist(), "warning" in found["stderr"]
    assert from_sources("3\n") == ([0, 1, 2, 0, 0], True)
    assert from_sources("id\n3\n") == ([0, 1, 2, 0, 0], False)
    assert from_sources("name\n3\n") == ([0, 3, 2, 1, 0], False)
    compute("betweenness", "graph.gml", "--export", "own.csv")
    rows = "3,0\n0,3\n1,4\n2,3\n4,0\n"
    assert "fit the names" in run("compare", "out.h5", write(rows, "bare.csv")).stderr
    for path in ("own.csv", write("name,score\n" + rows, "headed.csv")):
        done = run("compare", "out.h5", path, "--json")
        assert json.loads(done.stdout)["comparisons"][0]["l2"] == 0 and "warning" not in done.stderr


def test_labels_cannot_steer_a_terminal_or_break_xml(write):
    labels = ["a\u009b31m", "b\u202eright", "c\ufffe", "東京都", "e\u0301"]
    compute("betweenness", write("".join(f"{a},{b}\n" for a, b in zip(labels, labels[1:]))),
            "--no-header")
    shown = run("top", "out.h5").stdout
    assert all(text in shown for text in ("a\\u009b31m", "b\\u202eright", "c\\ufffe", *labels[3:]))
    assert len({sum(2 if unicodedata.east_asian_width(c) == "W" else not unicodedata.combining(c)
                    for c in line) for line in shown.splitlines()}) == 1
    for ending in ("graphml", "gexf"):
        root = ElementTree.fromstring(run("export", "out.h5", "--format", ending).stdout)
        assert {node.get("id") for node in root.findall(".//{*}node")} == {
            *labels} - {"c\ufffe"} | {"c\\ufffe"}
    run("export", "out.h5", "-o", "out.xlsx")
    assert sheets("out.xlsx")["nodes"][1][0] == labels[0]


def test_every_reader_repeats_the_warnings_of_a_run(write):
    graph = write("a b\nb NA\nNA c\nc d\n")
    warning = "'NA' was read as a node"
    assert warning in compute("shells", graph, "-L", 2)["stderr"]
    run("shells", graph, "-L", 2, "--shard", "0/1", "-o", "part.h5")
    study = write(f"command = closeness\ngraphs = {graph}\n", "study.ini")
    run("study", "run", study)
    for words in (["top", "out.h5"], ["export", "out.h5"], ["info", "out.h5"],
                  ["scaling", "out.h5", "-o", "scaled.h5"], ["top", "scaled.h5"],
                  ["merge", "part.h5", "-o", "merged.h5"], ["top", "merged.h5"],
                  ["backbone", "out.h5", "-o", "core.h5"], ["export", "core.h5"],
                  ["study", "collect", study, "-o", "study.xlsx"], ["report", "study.xlsx"]):
        assert run(*words, "--quiet").stderr.count(warning) == 1, words
    assert run("compare", "out.h5", "merged.h5").stderr.count(warning) == 2


def test_results_of_different_graphs_are_not_compared_in_silence(social, write):
    compute("betweenness", social, output="plain.h5")
    compute("betweenness", social, "--directed", output="directed.h5")
    compute("closeness", social)
    study = write(f"command = closeness\ngraphs = {social}\nreference = directed.h5\n", "s.ini")
    for words in (["compare", "plain.h5", "directed.h5"], ["report", "plain.h5", "directed.h5"],
                  ["study", "run", study], ["study", "collect", study]):
        assert "different graph" in run(*words, "--quiet").stderr, words
    assert "different graphs" in Path("report.html").read_text()
    assert run("compare", "plain.h5", "out.h5", "--quiet").stderr == ""


def test_a_study_checks_its_reference_before_any_work(social, write):
    study = write(f"command = closeness\ngraphs = {social}\nreference = exact.h5\n", "s.ini")
    assert "exact.h5 does not exist" in run("study", "plan", study).stderr
    run("import", social, "-o", "exact.h5")
    assert "reference cannot be used" in run("study", "run", study, status=2).stderr
    assert not Path("s-results").exists()


def test_the_spelling_of_a_value_does_not_rename_a_task(social, write):
    def result_for(edges, cutoff):
        study = write(f"command = betweenness\ngraphs = {social}\nedges = {edges}\n"
                      f"cutoff = {cutoff}\n", "s.ini")
        return run("study", "plan", study).stdout.splitlines()[1].split()[-1]
    # Earlier versions gave these two names to these two spellings.
    plain = "s-results/social.betweenness.8c7df033d53c.h5"
    earlier = "s-results/social.betweenness.f737c5139aca.h5"
    assert result_for("true", "2.5") == result_for("TRUE", "2.50") == plain
    assert result_for("yes", "25e-1") == plain != result_for("false", "2.5")
    os.mkdir("s-results")
    compute("betweenness", social, "--edges", "--cutoff", 2.5, output=earlier)
    assert result_for("TRUE", "2.50") == earlier
