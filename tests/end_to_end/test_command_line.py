import csv
import io
import json
import os
import subprocess
from pathlib import Path

import igraph
import numpy as np
import pytest
from program import ENVIRONMENT, assert_same_scores, command, compute, load, run


@pytest.mark.parametrize("words, message", [
    (["betwenness", "graph.txt"], "did you mean betweenness?"),
    (["betweenness", "graph.txt", "--normalise"], "did you mean --normalize?"),
    (["betweenness"], "GRAPH is missing"),
    (["betweenness", "graph.txt", "other.txt"], "one argument too many"),
    (["betweenness", "absent.txt"], "absent.txt: No such file"),
    (["betweenness", "graph.txt", "--cutoff", 0], "--cutoff must be a number above 0"),
    (["betweenness", "graph.txt", "--cutoff", "nan"], "--cutoff must be"),
    (["betweenness", "graph.txt", "--directed", "--undirected"], "cannot be used together"),
    (["betweenness", "graph.txt", "--memory", "lots"], "a size such as"),
    (["betweenness", "graph.txt", "-o", "absent/out.h5"], "cannot write absent/out.h5"),
    (["betweenness", "graph.txt", "-o", "graph.txt", "--force"], "is an input"),
    (["betweenness", "graph.txt", "--weighted"], "the file has none"),
    (["betweenness", "graph.txt", "--sources", "graph.txt"], "line 1: the graph has no node"),
    (["top", "graph.txt"], "not a result"),
    (["generate", "smallworld", "-o", "new.txt"], "there is no model"),
])
def test_bad_usage_gets_one_message_and_harms_nothing(write, words, message):
    write("0 1\n1 2\n")
    done = run(*words, "--quiet", status=2)
    assert message in done.stderr and len(done.stderr.splitlines()) == 1 and not done.stdout
    assert os.listdir() == ["graph.txt"] and Path("graph.txt").read_text() == "0 1\n1 2\n"


@pytest.mark.parametrize("words", [["absent.txt"], ["graph.txt", "--oops"], ["bad.txt"],
                                   ["graph.txt", "--memory", "1M"]])
def test_errors_end_all_ranks_with_one_message(write, words):
    write("0 1\n1 2\n")
    write("0 1\n2\n3 4\n", "bad.txt")
    assert run("betweenness", *words, ranks=3, status=2, timeout=60).stderr.count("error:") == 1


def test_an_existing_output_is_kept(social, write):
    run("betweenness", social)
    before = Path("social.betweenness.h5").read_bytes()
    again = run("betweenness", social, "--memory", "1G", ranks=2)
    assert "left as it is" in again.stderr and "rank" in again.stdout
    assert "edges is 0 there and 1 here" in run("betweenness", social, "--edges", status=2).stderr
    assert Path("social.betweenness.h5").read_bytes() == before
    run("betweenness", social, "-o", write("notes", "notes.h5"), status=2)
    assert Path("notes.h5").read_text() == "notes"


@pytest.mark.parametrize("name, words", [
    ("list", ["betweenness", "graph.txt", "--sources", "list", "-o", "list"]),
    ("list", ["betweenness", "graph.txt", "--targets", "./list", "-o", "list"]),
    ("graph.betweenness.h5", ["betweenness", "graph.txt", "--sources", "graph.betweenness.h5"]),
    ("out.ckpt", ["betweenness", "graph.txt", "--sources", "out.ckpt", "-o", "out"]),
    ("a.ini", ["closeness", "graph.txt", "--config", "a.ini", "-o", "a.ini"]),
    ("a.ini", ["generate", "ba", "--config", "a.ini", "-o", "a.ini"]),
    ("s.ini", ["study", "collect", "s.ini", "-o", "graph.txt"]),
])
def test_force_overwrites_no_input(write, name, words):
    write("0 1\n1 2\n")
    contents = {"a.ini": "seed = 2\n", "s.ini": "command = kpath\ngraphs = graph.txt\n"}
    write(contents.get(name, "1\n"), name)
    before = {path: path.read_text() for path in Path().iterdir()}
    assert "is an input" in run(*words, "--force", status=2).stderr
    assert {path: path.read_text() for path in Path().iterdir()} == before


def test_force_overwrites_no_graph_behind_standard_input_or_a_result(write):
    graph = write("0 1\n1 2\n")
    with open(graph) as stream:
        assert "is an input" in run("closeness", "-", "-o", graph, "--force", stdin=stream,
                                    status=2).stderr
    compute("shells", graph, "-L", 2)
    for name in ("report", "export", "scaling", "backbone"):
        assert "is an input" in run(name, "out.h5", "-o", graph, "--force", status=2).stderr
    assert Path(graph).read_text() == "0 1\n1 2\n"


@pytest.mark.parametrize("how", ["closed", "unread"])
def test_a_run_needs_no_standard_error(social, how):
    reading, writing = os.pipe()
    os.close(reading)
    subprocess.run(command("betweenness", social, "-o", "out.h5"), env=ENVIRONMENT, check=True,
                   stdout=subprocess.DEVNULL, stderr=writing,
                   preexec_fn=lambda: os.close(2) if how == "closed" else None)
    os.close(writing)
    assert sorted(os.listdir()) == ["out.h5", social] and "nodes/betweenness" in load("out.h5")


def test_quiet_hides_no_guess(write):
    pairs = write("boss clerk\na b\nb c\nc a\n")
    assert "was read as an edge" in compute("closeness", pairs, "--quiet")["stderr"]
    assert not compute("closeness", pairs, "--quiet", "--no-header")["stderr"]
    gap = write("a,b,2\nb,c,\nc,d,3\n", "gap.csv")
    assert "1 missing weight" in compute("closeness", gap, "--weighted", "--quiet")["stderr"]


def test_result_layout(write):
    result = compute("betweenness", write("b a\nb c\nd c\nx y\n"), "--edges", "--stress")
    assert (result["@format"], result["@format_version"]) == ("betwixt-result", 1)
    assert result["nodes/label"] == ["a", "b", "c", "d", "x", "y"]
    assert list(zip(result["edges/source"], result["edges/target"])) == [
        (0, 1), (1, 2), (2, 3), (4, 5)]
    assert list(result["edges/stress"]) == [3, 4, 3, 1]
    assert [result["graph@" + name] for name in ("nodes", "edges", "largest_component")] == [
        6, 4, 4]
    assert result["graph@mean_reach"] == pytest.approx((4 * 3 + 2 * 1) / 6)
    assert result["parameters@seed"] == 1
    assert {"run@" + name for name in ("ranks", "layout", "simd", "seconds_read", "seconds_compute",
                                       "seconds_write", "peak_bytes")} <= set(result)
    dump = subprocess.run(["h5dump", "-p", "out.h5"], capture_output=True, text=True, check=True)
    assert dump.stdout.count("FLETCHER32") == dump.stdout.count("DATASET")


def test_top_export_and_info(write):
    compute("betweenness", write("a b\nb c\nc d\nc e\n"), "--edges")
    assert [line.split() for line in run("top", "out.h5", "-n", 3).stdout.splitlines()] == [
        ["rank", "label", "betweenness"], ["1", "c", "5"], ["2", "b", "3"], ["3", "a", "0"]]
    assert run("top", "out.h5", "--edges", "-n", 1).stdout.split()[-3:] == ["b", "c", "6"]
    assert list(csv.reader(io.StringIO(run("export", "out.h5", "--edges").stdout)))[:3] == [
        ["source", "target", "betweenness"], ["a", "b", "4"], ["b", "c", "6"]]
    assert run("export", "out.h5", "--format", "tsv").stdout.splitlines()[3] == "c\t5"
    about = json.loads(run("info", "out.h5", "--json").stdout)
    assert about["parameters"]["edges"] is True and about["parameters"]["stress"] is False
    assert about["graph"]["edges"] == 4
    assert about["graph"]["nodes"] == 5 and about["edge_measures"] == ["betweenness"]
    assert json.loads(run("info", "graph.txt", "--json").stdout)["directed"] is False


def test_a_damaged_or_newer_file_is_refused(social):
    import h5py
    compute("betweenness", social)
    with h5py.File("out.h5") as file:
        offset = file["nodes/betweenness"].id.get_chunk_info(0).byte_offset
    content = bytearray(Path("out.h5").read_bytes())
    content[offset + 9] ^= 1
    Path("damaged.h5").write_bytes(content)
    assert "damaged" in run("top", "damaged.h5", status=2).stderr
    with h5py.File("out.h5", "r+") as file:
        file.attrs.modify("format_version", 2)
    assert "betwixt-result version 2" in run("top", "out.h5", status=2).stderr


def test_import_keeps_the_graph(write):
    graph = write("a b 2\nb c 4\na c 1\nc d 1\nx y 1\n")
    flags = ["--invert-weights", "--largest-component"]
    run("import", graph, *flags, "-o", "graph.h5")
    direct = compute("betweenness", graph, *flags, "--edges")
    for again in (["--weighted"], flags):
        imported = compute("betweenness", "graph.h5", *again, "--edges")
        assert imported["graph@fingerprint"] == direct["graph@fingerprint"]
        assert_same_scores(imported, direct, 0)
    assert (compute("betweenness", "graph.h5")["graph@fingerprint"] ==
            compute("betweenness", graph, "--largest-component")["graph@fingerprint"])


def test_config_file_yields_to_the_command_line(social, write):
    config = write("# options\ncutoff = 2\nedges = true\nstress = no\n".encode("utf-16"), "run.ini")
    result = compute("betweenness", social, "--config", config, "--cutoff", 3)
    assert [result["parameters@" + name] for name in ("cutoff", "edges", "stress")] == [3, 1, 0]


def test_dry_run_predicts_and_writes_nothing(social):
    assert "predicted time" in run("betweenness", social, "--dry-run", ranks=2).stdout
    assert os.listdir() == [social]


def test_every_command_has_help_with_an_example():
    names = [line.split()[0] for line in run("--help").stdout.splitlines()
             if line.startswith("  ") and line[2] != " "]
    assert "betweenness" in names
    for name in names:
        assert f"betwixt {name}" in run(name, "--help").stdout.split("Example:")[1]


@pytest.mark.parametrize("directed", [[], ["--directed"]])
@pytest.mark.parametrize("model", ["er", "ba", "ws", "rgg", "social"])
def test_models_have_the_degree_asked_for(model, directed):
    words = ["generate", model, "--nodes", 20000, "--degree", 7.5, *directed]
    first = compute(*words)
    assert len(first["adjacency/heads"]) / 20000 == pytest.approx(7.5, rel=0.03)
    assert first["graph@directed"] == bool(directed)
    assert compute(*words)["graph@fingerprint"] == first["graph@fingerprint"]
    assert compute(*words, "--seed", 2)["graph@fingerprint"] != first["graph@fingerprint"]


def test_social_model_is_clustered_and_heavy_tailed():
    run("generate", "social", "--nodes", 20000, "-o", "social.txt")
    graph = igraph.Graph.Read_Edgelist("social.txt", directed=False)
    assert graph.transitivity_avglocal_undirected() > 0.2 and graph.maxdegree() > 200


def test_a_generated_directed_edge_list_reads_back_directed():
    run("generate", "ws", "--directed", "-o", "ws.txt.gz")
    run("generate", "ws", "--directed", "-o", "ws.h5")
    again = compute("import", "ws.txt.gz")
    assert np.array_equal(again["adjacency/heads"], load("ws.h5")["adjacency/heads"])
