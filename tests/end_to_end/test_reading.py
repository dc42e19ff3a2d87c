import bz2
import csv
import gzip
import io
import itertools
import json
import lzma
import resource
import subprocess
import tarfile
import zipfile
from pathlib import Path

import networkx
import pytest
from program import BUILD, ROOT, compute, run

SAMPLES = sorted((ROOT / "tests/fixtures").iterdir())
# Every sample is this graph.
EDGES = {(1, 2, 1.5), (1, 3, 2), (2, 3, 4), (3, 4, 1)}


def read(path, *flags, **options):
    """The labels, and the arcs or edges with their lengths."""
    stored = compute("import", path, *flags, **options)
    labels, offsets = list(stored["nodes/label"]), stored["adjacency/offsets"]
    return labels, {
        (labels[v], labels[w], *stored.get("adjacency/lengths", [])[a:a + 1])
        for v in range(len(labels)) for a in range(offsets[v], offsets[v + 1])
        for w in [stored["adjacency/heads"][a]] if stored["graph@directed"] or v < w}


SAVED_AS = {
    "plain": lambda text: text.encode(),
    "mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "padded": lambda text: ("\n" + text.replace("\n", "  \n") + "\n\n").encode(),
    "unterminated": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_every_format_however_it_is_saved(write, sample):
    for name, save in SAVED_AS.items():
        found = read(write(save(sample.read_text()), sample.name), "--weighted", "--undirected")
        assert found == ([1, 2, 3, 4], EDGES), name
    if sample.suffix not in (".graphml", ".gexf"):
        assert read(write(sample.read_text().upper(), sample.name), "--weighted",
                    "--undirected")[1] == EDGES
    piped = read("-", "--weighted", "--undirected", input=sample.read_text())
    assert piped[1] == EDGES


@pytest.mark.parametrize("text, flags, expected", [
    ("Weight;To;From\n1,5;b;a\n;;\n2;c;b\n", ["--weighted"], {("a", "b", 1.5), ("b", "c", 2)}),
    ("sep=;\nMy network;;\n\nsource;target\na,1;b\n", [], {("a,1", "b")}),
    ("Title, with a comma\nu,v,w\n1,2,3\n2,3,4\n", ["--weighted"], {(1, 2, 3), (2, 3, 4)}),
    (",source,target\n0,a,b\n1,b,c\n", [], {("a", "b"), ("b", "c")}),
    ('"from" "to"\n"1" "a x" "b"\n"2" "b" "c"\n"3" "c" "d"\n', [],
     {("a x", "b"), ("b", "c"), ("c", "d")}),
    ("gene1\tgene2\nTP53\tMDM2\nMDM2\tATM\n", [], {("MDM2", "TP53"), ("ATM", "MDM2")}),
    ("from,to,source\na,b,web\n", [], {("a", "b")}),
    ("from\tto\tweight\n1\t10\t20\t5\n2\t20\t30\t6\n", ["--weighted"], {(10, 20, 5), (20, 30, 6)}),
    ("id,a,b\n1,10,20\n2,20,30\n", [], {(10, 20), (20, 30)}),
    ("weight,u,v\n5,10,20\n6,20,30\n", ["--weighted"], {(10, 20, 5), (20, 30, 6)}),
    ("#node1\tnode2\tscore\na\tb\t1\nb\tc\t2\n", [], {("a", "b"), ("b", "c")}),
    ('"","V1","V2"\n"1","a","b"\n', [], {("a", "b")}),
    (",0,1\n0,10,20\n1,20,30\n", [], {(10, 20), (20, 30)}),
    ("My network\nu v\n1 2\n2 3\n", [], {(1, 2), (2, 3)}),
    ("b -> a\nb -> c\n", [], {("b", "a"), ("b", "c")}),
    ("n1 n2\nn2 n3\n", [], {("n1", "n2"), ("n2", "n3")}),
    ("x,y\na,b\n", ["--header"], {("a", "b")}),
    ("source,target\na,b\n", ["--no-header"], {("source", "target"), ("a", "b")}),
    ("007 7\n7 8\n", [], {("007", "7"), ("7", "8")}),
    ("-5 9223372036854775807\n", [], {(-5, 9223372036854775807)}),
    ("# tags\n#a,#b\n#b,c\nc,d\n", [], {("#a", "#b"), ("#b", "c"), ("c", "d")}),
    ("#1 2\n1 3 # a remark\n", [], {(1, 3)}),
    ("1 2 0,5\n2 3 1,25\n", ["--weighted"], {(1, 2, 0.5), (2, 3, 1.25)}),
    ("1;2;1\u00a0200,5\n", ["--weighted"], {(1, 2, 1200.5)}),
    ("1\t\t2\n2\t3\n", [], {(1, 2), (2, 3)}),
    ("a b {'weight': 2, 'c': 1}\nb c {}\n", ["--weighted"], {("a", "b", 2), ("b", "c", 1)}),
    ("a,b,9,2\n", ["--weight-column", 4], {("a", "b", 2)}),
    ("source,target,cost,weight\na,b,4,1\n", ["--weight-column", "Cost", "--invert-weights"],
     {("a", "b", 0.25)}),
    ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", [],
     {("a", "b"), ("b", "c"), ("c", "b")}),
    ("# Directed graph\n2 1\n", [], {(1, 2)}),
    ("1 2 3\n2 1 2\n2 2 1\n", ["--weighted"], {(1, 2, 2)}),
    ("1 2 0\n2 3 -1\n", ["--weighted", "--min-weight", 0.5], {(1, 2, 0.5), (2, 3, 0.5)}),
    ("1 2 inf\n2 3 4\n3 4 1\n", ["--invert-weights"], {(1, 2, 0.25), (2, 3, 0.25), (3, 4, 1)}),
    ("Zoë,José\n".encode("cp1252"), [], {("José", "Zoë")}),
    ("% bip unweighted\n% 2 3 2\n1 1\n2 2\n", [], {(1, 4), (2, 5)}),
    ("%%MatrixMarket matrix array real symmetric\n2 2\n0\n3\n0\n", ["--weighted", "--directed"],
     {(1, 2, 3), (2, 1, 3)}),
    ("*Vertices 3 1\n*Matrix\n0 1\n", [], {(1, 3)}),
    ("*Vertices 3\n*Arcslist\n1 2 3\n*Edgeslist\n2 3\n", [], {(1, 2), (1, 3), (2, 3), (3, 2)}),
    ('graph [ edge [ source 2 target 1 ] node [ id 1 ] node [ id 2 ] directed 1 ]', [], {(2, 1)}),
    ('<graphml><key id="w" for="edge" attr.name="Weight"><default>7</default></key>'
     '<graph edgedefault="directed"><node id="b"/><node id="a"/><edge source="b" target="a"/>'
     '</graph></graphml>', ["--weighted"], {("b", "a", 7)}),
])
def test_dialects(write, text, flags, expected):
    assert read(write(text), *flags)[1] == expected


def test_lone_nodes_and_names_are_kept(write):
    stored = compute("betweenness", write('*Vertices 3\n1 "Ann Lee"\n3 Bo\n*Edges\n1 3\n'))
    assert stored["nodes/name"] == ["Ann Lee", "", "Bo"] and "Ann Lee" in stored["stdout"]


def test_labels_that_look_alike_earn_a_warning(write):
    assert "'Ann Lee' and 'ann lee'" in run("info", write("Ann Lee,Bo\nann lee,Bo\n")).stderr
    assert "'NA' was read as a node" in run("info", write("1,2\n2,NA\n")).stderr


def test_line_order_leaves_no_trace(social, write):
    lines = Path(social).read_text().splitlines()
    turned = write("\n".join(" ".join(reversed(line.split())) for line in reversed(lines)))
    assert (compute("import", turned)["graph@fingerprint"] ==
            compute("import", social)["graph@fingerprint"])


def packed(kind, members):
    buffer, content = io.BytesIO(), members[-1][1]
    if kind == "zip":
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, member in members:
                archive.writestr(name, member)
    elif kind.startswith("tar"):
        with tarfile.open(fileobj=buffer, mode="w:" + kind[4:]) as archive:
            for name, member in members:
                entry = tarfile.TarInfo(name)
                entry.size = len(member)
                archive.addfile(entry, io.BytesIO(member))
    elif kind == "zst":
        return subprocess.run(["zstd"], input=content, capture_output=True, check=True).stdout
    else:
        return {"gz": gzip, "bz2": bz2, "xz": lzma}[kind].compress(content)
    return buffer.getvalue()


@pytest.mark.parametrize("kind", ["gz", "bz2", "xz", "zst", "zip", "tar", "tar.gz", "tar.bz2"])
def test_compression(social, write, kind):
    whole = packed(kind, [("net/README", b"About"), ("net/graph.txt", Path(social).read_bytes())])
    assert read(write(whole, "graph." + kind)) == read(social)
    cut = whole[:len(whole) // 2] if kind == "tar" else whole[:-9 if kind != "zip" else -400]
    assert "truncated" in run("info", write(cut, "cut." + kind), status=2).stderr


def test_damaged_gzip_and_an_archive_of_two_graphs(write):
    damaged = bytearray(gzip.compress(b"1 2\n", 0))
    damaged[15] ^= 2
    assert "damaged" in run("info", write(bytes(damaged)), status=2).stderr
    two = write(packed("zip", [("a.txt", b"1 2\n"), ("b.txt", b"3 4\n")]))
    assert "both 'a.txt' and 'b.txt'" in run("info", two, status=2).stderr


def test_standard_input_under_mpirun(social):
    piped = compute("betweenness", "-", ranks=2, input=Path(social).read_text())
    assert piped["graph@fingerprint"] == compute("import", social)["graph@fingerprint"]


MTX = "%%MatrixMarket matrix coordinate pattern general\n"
REFUSALS = [
    ("a.txt", "", "no nodes or edges"),
    ("a.txt", "1 2\n3\n4 5\n", "line 2: expected two nodes"),
    ("a.txt", "1 2 5\n2 3 5\n3 4", "line 3: the last row has 2 fields"),
    ("a.csv", 'a,b\nc,"d\ne,f\n', "line 2: a quote opens"),
    ("a.csv", "source,target\nLee, Ann,Bo\n", "line 2: the row has 3 fields"),
    ("a.txt", "Ann Lee Bo\nBo Cy\n", "in quotes"),
    ("a.txt", "1 2 3 4\n2 5\n", "--format adjlist"),
    ("a.txt", b"1 2\n\x00\x01\x02\x03binary", "line 2: this is a binary file"),
    ("a.txt", "x" * 5000 + " b\n", "4,096 bytes"),
    ("a.txt", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "need quotes"),
    ("a.json", '{"nodes": [\n{"id": 1},\n', "truncated"),
    ("a.txt", "<!DOCTYPE html>\n<html lang=en>\n", "web page"),
    ("a.mtx", MTX + "3 3 2\n1 2\n", "ends after 1 of its 2"),
    ("a.mtx", MTX + "3 3 1\n1 2\n2 3\n", "line 4: there are more entries"),
    ("a.mtx", MTX + "3 3 1\n1 4\n", "line 3: node 4 is out of range"),
    ("a.mtx", MTX + "4000000000 4000000000 1\n1 2\n", "4,000,000,000 nodes"),
    ("a.graph", "3 2\n2\n1 3\n", "truncated"),
    ("a.graph", "3 1\n2\n3\n\n", "only one of its ends"),
    ("a.graph", "2 5\n2\n1\n", "declares 5 edges"),
    ("a.net", "*Vertices 5000000000\n", "the limit is 4,294,967,294"),
    ("a.net", "*Vertices 2\n*Arcs\n0 1\n", "line 3: node 0 is out of range"),
    ("a.net", "*Vertices 2\n*Matrix\n0 1\n", "matrix ends after 2"),
    ("a.txt", "% sym unweighted\n% 3 3 3\n1 2\n", "truncated"),
    ("a.gr", "p sp 2 2\na 1 2 1\n", "truncated"),
    ("a.gr", "p sp 4000000000 1\n", "4,000,000,000 nodes"),
    ("a.gml", "graph [\nnode [ id 1 ]\n", "truncated"),
    ("a.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3: an edge names"),
    ("a.gml", "graph [ node [ id 1 ] node [ id 1 ] ]", "declared twice"),
    ("a.gml", "graph [" + " a [" * 300, "limit of 256"),
    ("a.graphml", '<graphml><graph>\n<node id="a"/>', "truncated"),
    ("a.graphml", "<graphml>" + "<a>" * 300, "limit of 256"),
    ("a.gexf", '<!DOCTYPE gexf [<!ENTITY e SYSTEM "a.gexf">]><gexf>&e;</gexf>', "never fetched"),
]


@pytest.mark.parametrize("name, content, message", REFUSALS, ids=range(len(REFUSALS)))
def test_refusals_name_the_file_and_the_cause(write, name, content, message):
    def cap_memory():
        if BUILD.name != "debug":  # ASan maps terabytes
            resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    error = run("info", write(content, name), status=2, preexec_fn=cap_memory).stderr
    assert name in error and message in error


def test_bad_weights_are_counted_and_a_result_is_no_graph(write):
    graph = write("1 2 1\n2 3 0\n3 4 0\n4 5 -2\n5 6 many\n")
    error = run("betweenness", graph, "--weighted", status=2).stderr
    for part in ("line 2", "2 zero weights", "1 negative", "1 non-numeric", "--min-weight"):
        assert part in error
    assert "weights in column 3 were not used" in compute("betweenness", graph)["stderr"]
    assert "is a result, not a graph" in run("betweenness", "out.h5", status=2).stderr


LABELS = ['say "hi"', "a,b", "two\nlines", "Ελλάς 東京", "<b>&amp;</b>", "=1+1", " padded", "t\tab"]


def test_labels_come_through_everything(write):
    with open("graph.csv", "w", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(
            [("source", "target"), *zip(LABELS, LABELS[1:])])
    with open("list.csv", "w", newline="", encoding="utf-16") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([["Label"], *([x] for x in LABELS)])
    result = compute("betweenness", "graph.csv", "--edges", "--sources", "list.csv")
    assert result["nodes/label"] == sorted(LABELS, key=str.encode)
    assert result["parameters@sources"].startswith("8 nodes") and "two\\nlines" in result["stdout"]
    for name, delimiter in (("csv", ","), ("tsv", "\t")):
        for raw, formula in ((["--raw"], "=1+1"), ([], "'=1+1")):
            text = run("export", "out.h5", "--format", name, *raw).stdout
            assert [row[0] for row in csv.reader(io.StringIO(text), delimiter=delimiter)][1:] == [
                formula if label == "=1+1" else label for label in result["nodes/label"]]
            found = json.loads(run("compare", "out.h5", write(text, "scores"), "--json").stdout)
            assert found["comparisons"][0]["matched"] == len(LABELS)
    Path("graph.csv").rename("moved.csv")
    assert "--graph" in run("export", "out.h5", "-o", "out.graphml", status=2).stderr
    assert "fingerprints differ" in run("export", "out.h5", "--format", "graphml",
                                        "--graph", write("a b"), status=2).stderr
    run("export", "out.h5", "--graph", "moved.csv", "-o", "out.graphml")
    graph = networkx.read_graphml("out.graphml")
    assert dict(graph.nodes("betweenness")) == networkx.betweenness_centrality(
        graph, normalized=False)
    assert graph.edges[LABELS[:2]]["betweenness"] == 7
    assert read("out.graphml") == read("moved.csv")


@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_list_is_the_first_column_of_any_table(write, delimiter):
    labels = ["a;b\nc", "d,e", 'f"', "g"]
    for name, rows in (("graph.csv", [("source", "target"), *zip(labels, labels[1:])]),
                       ("list.csv", [(label, "a\nremark", 1) for label in labels[:3]])):
        with open(name, "w", newline="") as file:
            csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    result = compute("betweenness", "graph.csv", "--sources", "list.csv")
    assert list(result["nodes/betweenness"]) == [0, 1.5, 1, 0]


@pytest.mark.parametrize("delimiter, other", [*itertools.permutations(",;\t", 2)])
@pytest.mark.parametrize("last", ['screen 27"', "plain"])
def test_a_quote_inside_a_later_cell_of_a_list_is_text(write, delimiter, other, last):
    rows = [("label", "note"), ("0", f'said{other} "hello'), ("1", "plain"), ("2", last)]
    Path("list.txt").write_text("".join(delimiter.join(row) + "\n" for row in rows))
    result = compute("betweenness", write("0 1\n1 2\n2 3\n"), "--sources", "list.txt")
    assert list(result["nodes/betweenness"]) == [0, 1.5, 1, 0]


def test_files_as_other_tools_wrote_them(data):
    for row in csv.DictReader(open(data / "formats-expected.tsv"), delimiter="\t"):
        result = compute("betweenness", data / row["path"])
        assert [result["graph@" + name] for name in ("directed", "nodes", "edges")] == [
            int(row[name]) for name in ("directed", "nodes", "edges")], row["path"]
        assert result["nodes/betweenness"].max() == pytest.approx(
            float(row["largest_betweenness"]), rel=1e-8), row["path"]


def test_every_real_network_loads(data):
    for row in csv.DictReader(open(data / "SOURCES.tsv"), delimiter="\t"):
        if row["path"].startswith("networks/"):
            done = run("info", data / row["path"], "--json")
            assert json.loads(done.stdout)["nodes"] == int(row["nodes"]), row["path"]
    assert "21 zero weights" in run("info", data / "networks/bremen_dist.gr.gz", "--weighted",
                                    status=2).stderr
