"""JSON, UCINET DL, TNTP and Pajek's relations, and the coordinates of nodes."""
import json

import networkx
import numpy as np
import pytest
from program import ROOT, compute, load, run


def read(path, *flags):
    """The graph as the program stores it, with the coordinates under 'points'."""
    stored = compute("import", path, *flags)
    labels, offsets = list(stored["nodes/label"]), stored["adjacency/offsets"]
    stored["directed"] = bool(stored["graph@directed"])
    stored["edges"] = {
        (labels[v], labels[w], *stored.get("adjacency/lengths", [])[a:a + 1])
        for v in range(len(labels)) for a in range(offsets[v], offsets[v + 1])
        for w in [stored["adjacency/heads"][a]] if stored["directed"] or v < w}
    stored["points"] = {label: tuple(point) for label, point
                        in zip(labels, stored.get("nodes/coordinates", []))
                        if not np.isnan(point).all()}
    return stored


def check(path, flags, directed, edges, remark=""):
    """There is a warning only where the remark starts with that word."""
    found = read(path, *flags)
    assert (found["directed"], found["edges"]) == (directed, edges)
    assert remark.removeprefix("warning ") in found["stderr"]
    assert ("warning" in found["stderr"]) == remark.startswith("warning"), found["stderr"]


W = ["--weighted"]


@pytest.mark.parametrize("kind", [networkx.Graph, networkx.DiGraph, networkx.MultiDiGraph])
@pytest.mark.parametrize("dump", [networkx.node_link_data, networkx.cytoscape_data])
def test_what_networkx_writes(write, kind, dump):
    graph = kind()
    random = np.random.default_rng(1)
    graph.add_nodes_from(random.permutation(30).tolist(), size=float("nan"))
    for u, v in networkx.gnm_random_graph(29, 60, seed=1).edges:
        graph.add_edge(v, u, weight=random.uniform(1e-7, 9))
    expected = {(*((u, v) if graph.is_directed() else sorted((u, v))), weight)
                for u, v, weight in graph.edges(data="weight")}
    for options in ({}, {"sort_keys": True, "indent": 2}):
        check(write(json.dumps(dump(graph), **options)), W, graph.is_directed(), expected)
    assert read("graph.txt")["graph@nodes"] == 30


def test_tuples_are_the_labels_that_graphml_has(write):
    graph = networkx.relabel_nodes(networkx.grid_2d_graph(3, 2), {(0, 0): ("a", 1)})
    networkx.write_graphml(graph, "grid.graphml")
    assert (read(write(json.dumps(networkx.node_link_data(graph))))["graph@fingerprint"] ==
            read("grid.graphml")["graph@fingerprint"])


def links(*pairs):
    return [{"source": source, "target": target} for source, target in pairs]


def nodes(key, *values):
    return [{key: value} for value in values]


AB = {"source": "a", "target": "b"}


@pytest.mark.parametrize("content, flags, directed, edges, remark", [
    ({"nodes": nodes("name", *"cab"), "links": links((0, 1))}, [], False, {("a", "c")}, "by place"),
    ({"nodes": nodes("name", *"aab"), "links": links((1, 2))}, [], False, {(1, 2)}, ""),
    ({"links": [AB], "nodes": nodes("name", *"ba")}, [], False, {("a", "b")}, ""),
    ({"links": [AB], "nodes": nodes("country", *"ba")}, [], False, {("a", "b")}, ""),
    ({"links": [AB], "nodes": ["a", "b", "a"]}, [], False, {("a", "b")}, "warning twice"),
    ({"nodes": nodes("id", 1, 2, 3), "links": links((1, 3))}, [], False, {(1, 3)}, ""),
    ({"nodes": nodes("id", 1, 2, 3), "links": links((1, 2))}, [], False, {(1, 2)},
     "warning could be places"),
    ({"nodes": nodes("id", *"123"), "links": links((1, 2))}, [], False, {(2, 3)},
     "warning could be the nodes' 'id'"),
    ({"nodes": nodes("id", *"123"), "links": links("12")}, [], False, {(1, 2)}, ""),
    ({"multigraph": False, "nodes": nodes("id", 2, 1, 0), "links": links((0, 1), (1, 2))},
     ["--directed"], True, {(2, 1), (1, 0)}, "warning read as places"),
    ({"nodes": nodes("id", *"ab"), "links": links(({"id": "a", "index": 0}, {"id": "b"}))}, [],
     False, {("a", "b")}, ""),
    ({"nodes": nodes("id", 2, 100000), "links": links((2.0, 1e5))}, [], False, {(2, 100000)}, ""),
    ({"elements": [{"data": {**AB, "id": "e", "weight": "2"}}, {"data": {"id": "a"}},
                   {"data": {"id": "b"}}]}, W, False, {("a", "b", 2)}, ""),
    ([{"group": "nodes", "data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": AB}], [], False,
     {("a", "b")}, ""),
    ({"options": {"type": "mixed"},
      "nodes": [{"key": key, "attributes": {"id": 7}} for key in "abc"],
      "edges": [{**AB, "key": "0", "attributes": {"weight": 2}},
                {"source": "b", "target": "c", "undirected": True, "attributes": {"weight": 3}}]},
     W, True, {("a", "b", 2), ("b", "c", 3), ("c", "b", 3)}, ""),
    ({"graph": {"nodes": {"a": {"label": "Ann"}, "b": {}},
                "edges": [{**AB, "metadata": {"value": 2}}]}}, W, True, {("a", "b", 2)},
     "--undirected"),
    ({"graphs": [{"nodes": nodes("id", *"ab"), "edges": [AB], "directed": False}]}, [], False,
     {("a", "b")}, ""),
    ({"nodes": nodes("id", 1, 2, 3), "edges": [{"from": 2, "to": 1, "arrows": "to"}],
      "options": {"edges": {"color": "red"}}}, [], False, {(1, 2)}, "--directed"),
    ([{**AB, "cost": 4, "length": 3}], W, False, {("a", "b", 3)}, "'length'"),
    ([{**AB, "cost": 4, "length": 3}], ["--weight-column", "cost"], False, {("a", "b", 4)}, ""),
    ([{"p": "a", "q": "b"}], ["--columns", "q,p", "--directed"], True, {("b", "a")}, ""),
    ([[1, 2], [2, 3]], [], False, {(1, 2), (2, 3)}, ""),
    ([["a", "b", 2], ["b", "c", 0.5]], W, False, {("a", "b", 2), ("b", "c", 0.5)}, ""),
    ({"nodes": [["a", {}], ["b", {}]], "edges": [["a", "b", 0, {"weight": 2}]]}, W, False,
     {("a", "b", 2)}, ""),
    ('{"from": 1, "to": 2, "z": -Infinity}\n{"from": 2, "to": 3, "z": -1E-3}\n', [], False,
     {(1, 2), (2, 3)}, ""),
    ('[["NaN \\" True", "\\u00e9\\\\"]]', [], False, {('NaN " True', "é\\")}, ""),
    ('// roads\n{"links": [ /* "a */ [1, 2], # it\'s\n[2, 3,],\n],}', [], False, {(1, 2), (2, 3)},
     "JSON"),
    ('```json\n[["//a", "#b,]"]]\n```\n', [], False, {("#b,]", "//a")}, "JSON"),
    ({"directed": False, "multigraph": False, "links": [{**AB, "Type": "Directed"}]}, [], False,
     {("a", "b")}, ""),
    ("[1] [2]\n[2] [3]\n", [], False, {("[1]", "[2]"), ("[2]", "[3]")}, "edge list"),
    ("{a},{b}\n{b},{c}\n", [], False, {("{a}", "{b}"), ("{b}", "{c}")}, "edge list"),
    ("[a b\nb c\n", [], False, {("[a", "b"), ("b", "c")}, "edge list"),
])
def test_json(write, content, flags, directed, edges, remark):
    text = content if isinstance(content, str) else json.dumps(content)
    check(write(text), flags, directed, edges, remark)


PATH = {("a", "b", 2), ("b", "c", 3)}
STACK = "DL\nN=3 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nLEVEL LABELS:\nKIN\nWORK\nDATA:\n" \
        "0 1 0\n1 0 0\n0 0 0\n0 0 0\n0 0 1\n0 0 0\n"


@pytest.mark.parametrize("text, flags, directed, edges, remark", [
    ("DL N = 3\nData:\n0 1 0\n0 0 1 1\n0 0\n", [], True, {(1, 2), (2, 3), (3, 1)}, ""),
    ("dl n=3 labels: a,b\nc data: 0,2,0, 2,0,3, 0,3,0", W, False, PATH, "symmetric"),
    ("dl n 3\nlabels embedded\ndata:\nc a b\nA 0 0 2\nb 3 2 0\nc 0 0 3\n", W, False,
     {("A", "b", 2), ("b", "c", 3)}, ""),
    ("dl n=3 diagonal=absent\nlabels:\na b c\ndata:\n2 0\n2 3\n0 3\n", W, False, PATH, ""),
    ("dl n=3 format=lowerhalf\nlabels:\na b c\ndata:\n0\n2 0\n0 3 0\n", W, False, PATH, ""),
    ("dl n=3,format=upperhalf,diagonal absent\nlabels:\na b c\ndata:\n2 0\n3", W, False, PATH, ""),
    ("dl n=3\ndata:\n0 0,5 1E+38\n0,5 0 0\n0 0 0\n", W, False, {(1, 2, 0.5)}, "warning missing"),
    ("dl nr=2, nc=3\ndata:\n1 0 1\n0 1 0\n", [], False, {(1, 3), (1, 5), (2, 4)}, "two-mode"),
    ('dl nr=2 nc=2\nrow labels:\n"a x"\nb\ncolumn labels:\ndata\nn\ndata:\n1 0\n1 1\n', [], False,
     {("a x", "data"), ("b", "data"), ("b", "n")}, "two-mode"),
    ("dl nr=2 nc=2\ndata:\n0 1\n1 0\n", [], False, {(1, 2)}, "warning the same nodes"),
    (STACK, [], False, {(1, 2)}, "warning --sheet picks from 'KIN' and 'WORK'"),
    (STACK, ["--sheet", "work", "--directed"], True, {(2, 3)}, "'WORK'"),
    ("dl n=3 format=el1\nlabels:\nAnn Lee\nb\nc\ndata:\n1,2,2\n3 1 0\n", W, True,
     {("Ann Lee", "b", 2)}, "value of 0"),
    ("dl n=3 format=edgelist1\nlabels:\na,b,c\nlabels embedded:\ndata:\nA b 2\nb 'c' 3\n", W, True,
     PATH, ""),
    ("dl n=3 format=edgelist1\nlabels:\na,a,c\ndata:\n2 3\n", [], True, {(2, 3)}, ""),
    ("dl n=4 format=edgelist1 labels embedded data:\n7 9\n", [], True, {(7, 9)},
     "warning declares 4 nodes"),
    ("dl n=2 nm=2 format=edgelist1 data:\n1 2\n!\n2 1\n", ["--sheet", 2], True, {(2, 1)}, ""),
    ("dl nr=2 nc=2 format=edgelist2 data:\n1 1\n2 1\n", [], False, {(1, 3), (2, 3)}, "two-mode"),
    ("dl nr=1 nc=2 format=nodelist2 labels embedded data:\na a b\n", [], False, {(1, 2), (1, 3)},
     "two-mode"),
    ("dl n=3 format=nodelist1 data:\n1 2,3\n2\n3 1 0\n", [], True, {(1, 2), (1, 3), (3, 1)}, ""),
    ("dl n=3 format=nodelist1b data:\n2 2 3\n0\n1 1\n", [], True, {(1, 2), (1, 3), (3, 1)}, ""),
    ("dl n 5\nn x 2\n", W, False, {("dl", "n", 5), ("n", "x", 2)}, "edge list"),
    ("dl data\ndata x\n", [], False, {("data", "dl"), ("data", "x")}, "edge list"),
])
def test_ucinet(write, text, flags, directed, edges, remark):
    check(write(text), flags, directed, edges, remark)


ROADS = "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n"
LINKS = "\t1\t2\t900\t5\t7\t;\n2 3 900 6 8;\n"
LENGTHS, TIMES = {(1, 2, 5), (2, 3, 6)}, {(1, 2, 7), (2, 3, 8)}
TIME = ["--weight-column", "free_flow_time"]


@pytest.mark.parametrize("text, flags, edges, remark", [
    (ROADS + LINKS, [], {(1, 2), (2, 3)}, "1 zone, and do not pass through"),
    (ROADS + LINKS, W, LENGTHS, "'length'"),
    (ROADS + LINKS, TIME, TIMES, ""),
    (ROADS + LINKS, ["--weight-column", 5], TIMES, ""),
    (ROADS + "~ \tTail\tHead\tCapacity (veh/h)\tLength (ft)\tFree Flow Time (min)\t;\n~ a remark\n"
     + LINKS, TIME, TIMES, ""),
    ("~ Init node Term node Capacity Free Flow Time Length (km) ;\n" + LINKS, W, TIMES, ""),
    (ROADS + "70 80 1 1 ;\n80 90 1 1 ;\n", [], {(70, 80), (80, 90)}, ""),
    (ROADS + "0 1 1 1 ;\n1 0 1 1 ;\n", [], {(0, 1), (1, 0)}, "warning declares 3 nodes"),
    (ROADS + LINKS + "3 1 1 1 1 ;\n", [], {(1, 2), (2, 3), (3, 1)}, "warning declares 2 links"),
    ("Tail \tHead \t: \tVolume \tCost \t;\n1 \t2 \t: \t4 \t40 \t;\n", W, {(1, 2, 40)}, "'Cost'"),
])
def test_tntp(write, text, flags, edges, remark):
    check(write(text), flags, True, edges, remark)


@pytest.mark.parametrize("text", [ROADS.replace("> 3", "> 5") + LINKS,
                                  "dl n=5 format=edgelist1\ndata:\n1 2\n"])
def test_declared_nodes_are_kept(write, text):
    assert list(read(write(text))["nodes/label"]) == [1, 2, 3, 4, 5]


def test_relations_in_pajek(write):
    text = '*Vertices 3\n*Arcs :1 "likes"\n1 2 4\n*Arcs\n2: 2 3 5\n3:3 1 6 l "a: b"\n'
    check(write(text), W, True, {(1, 2, 4), (2, 3, 5), (3, 1, 6)}, "3 relations")


REFUSALS = [
    ('{"nodes": [\n{"id": 1},\n{"id', "line 3: the JSON ends early"),
    ('{"links": [\n{"source": 1 "target": 2}]}', "line 2: the JSON is malformed"),
    ("{'nodes': [],\n'links': []}", "line 1: the JSON is malformed"),
    ('{"links": [[1, 2]]\n}\n}', "line 3: more text follows"),
    ('var graph = {\n"links": [[1, 2]]};', "JavaScript"),
    ('{"a":' * 300, "limit of 256"),
    ('[["a", "' + "x" * 5000 + '"]]', "4,096 bytes"),
    ('[["a", "b\\u0000"]]', "zero byte"),
    ('{"nodes": ["a"],\n"links": [\n["a", "b"]]}', "line 3: an edge names node 'b'"),
    ('{"nodes": [{}, {}], "links": [{"source": 1, "target": 2}]}', "names node '2'"),
    ('[{"p": 1, "q": 2}]', "--columns"),
    ('{"type": "FeatureCollection", "features": []}', "GeoJSON"),
    (json.dumps(networkx.adjacency_data(networkx.path_graph(3))), "node_link_data"),
    ('{"a": ["b"], "b": []}', "no list of edges"),
    ('{"edges": {"source": [1, 2], "target": [2, 3]}}', "expected an edge"),
    ('{"graphs": [{"edges": [[1, 2]]}, {"edges": [[1, 2]]}]}', "only one graph"),
    ("[[1, 2], [0], [0]]", "lists of neighbours"),
    ("[[0.5, 2], [1, 3]]", "points"),
    ('[["a", "knows", "b"]]', "expected a weight"),
    ("dl n=3\ndata:\n0 1 1\n1 0", "line 4: the data end before"),
    ("dl n=2 diagonal absent\ndata:\n0 1\n1 0\n", "line 4: the data go on"),
    ("dl n=3\nlabels:\na b c\n", "truncated"),
    ("dl n=3\nlabels:\na b\ndata:\n", "2 labels for 3 nodes"),
    ("dl n=5000000000\ndata:\n", "the limit is"),
    ("dl n=300000 nm=60000\ndata:\n1\n", "truncated"),
    ("dl n=3 format=blockmatrix\ndata:\n", "'blockmatrix' is not read"),
    ("dl n=3 format=edgelist1\ndata:\n1 4\n", "line 3: node 4 is out of range"),
    ("dl n=3 format=edgelist1\ndata:\na b\n", "labels embedded"),
    ("dl n=3 format=edgelist1 labels embedded\ndata:\nAnn Lee Bo\n", "needs quotes"),
    ("dl n=3 format=edgelist1\ndata:\n1 2\n!\n2 3\n", "another matrix"),
    ("dl n=3 format=edgelist1\ndata:\n1 2\n2", "truncated"),
    (ROADS + "1 2 900 5 7 ;\n", "ends after 1 of its 2 links"),
    (ROADS + LINKS[:-6], "truncated"),
    ("<NUMBER OF NODES> 5000000000\n", "the limit is"),
    ("<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 6.0\n<END OF METADATA>\nOrigin 1\n2 : 6.0;\n", "trips"),
    ("Node\tX\tY\t;\n1\t50000\t510000\t;\n", "coordinates"),
]


@pytest.mark.parametrize("text, message", REFUSALS, ids=range(len(REFUSALS)))
def test_refusals(write, text, message):
    error = run("info", write(text), status=2).stderr
    assert "graph.txt" in error and message in error


def graphml(keys, node, edge=""):
    declared = "".join(f'<key id="{key}" for="{owner}" attr.name="{key}"/>' for owner, key in keys)
    return (f'<graphml xmlns:y="y">{declared}<graph><node id="2">{node}</node><node id="1"/>'
            f'<edge source="1" target="2">{edge}</edge></graph></graphml>')


def gexf(node):
    return ('<gexf xmlns:viz="v"><graph><attributes class="node"><attribute id="0" title="lat"/>'
            f'<attribute id="1" title="lng"/></attributes><nodes><node id="2">{node}</node>'
            '<node id="1"/></nodes></graph></gexf>')


@pytest.mark.parametrize("text", [
    '*Vertices 2\n1 "a" ic Red\n2 "b c" 1.5 -2 0.5\n*Edges\n',
    "graph [ node [ id 2 graphics [ x 1.5 y -2 w 9 Line [ point [ x 0 y 0 ] ] ] ] node [ id 1 ] ]",
    "graph [ node [ id 2 Latitude -2 Longitude 1.5 ] node [ id 1 x 3 ] ]",
    "graph [ node [ id 2 pos 1.5 pos -2 ] node [ id 1 ] ]",
    graphml([("node", "x"), ("node", "y")], '<data key="y">-2</data><data key="x">1.5</data>'),
    graphml([], '<data key="d"><y:ShapeNode><y:Geometry x="0" y="-3" width="3" height="2"/>'
                '</y:ShapeNode></data>'),
    gexf('<viz:position x="1.5" y="-2" z="0"/>'),
    gexf('<attvalues><attvalue for="0" value="-2"/><attvalue for="1" value="1.5"/></attvalues>'
         '<viz:position x="7" y="7"/>'),
    '{"nodes": [{"id": 2, "pos": [1.5, -2]}, {"id": 1}], "links": []}',
    '{"elements": {"nodes": [{"data": {"id": 2}, "position": {"x": 1.5, "y": -2}}], "edges": []}}',
    '{"nodes": [{"key": "2", "attributes": {"x": 1.5, "y": -2}}], "edges": []}',
], ids=lambda text: text[:12])
def test_coordinates_are_read(write, text):
    assert read(write(text))["points"] == {2: (1.5, -2)}


@pytest.mark.parametrize("writer", [networkx.write_gml, networkx.write_graphml,
                                    networkx.write_gexf])
def test_a_length_stands_in_for_a_weight(writer):
    graph = networkx.Graph()
    graph.add_edge("a", "b", cost=9.0, length=2.0)
    graph.add_edge("b", "c", cost=8.0, length=3.0)
    writer(graph, "roads")

    def lengths(*flags):
        return sorted(edge[2] for edge in read("roads", *flags)["edges"])
    assert lengths("--weighted") == [2, 3] and lengths("--weight-column", "cost") == [8, 9]
    graph.edges["b", "c"]["weight"] = 7.0
    writer(graph, "roads")
    assert lengths("--weighted") == [1, 7]


@pytest.fixture
def placed():
    """Two components, and a node without a place."""
    graph = networkx.disjoint_union(networkx.path_graph(3), networkx.barbell_graph(10, 20))
    networkx.write_graphml(graph, "plain.graphml")
    points = np.array([[v / 4, -v] for v in graph])
    points[5] = np.nan
    for v in set(graph) - {5}:
        graph.nodes[v].update(x=float(points[v, 0]), y=float(points[v, 1]))
    networkx.write_graphml(graph, "placed.graphml")
    return points


def assert_placed(stored, points):
    np.testing.assert_array_equal(stored["nodes/coordinates"], points[stored["nodes/label"]])


@pytest.mark.parametrize("words, ranks", [
    (["import", "--largest-component"], 0), (["betweenness", "--edges"], 0), (["kpath"], 0),
    (["betweenness"], 2), (["betweenness", "--layout", "partitioned"], 3)])
def test_coordinates_reach_every_file(placed, words, ranks):
    assert_placed(compute(*words, "placed.graphml", ranks=ranks), placed)


@pytest.mark.parametrize("layout, ranks", [("replicated", 0), ("partitioned", 2)])
def test_coordinates_pass_through_shards(placed, layout, ranks):
    for index in range(2):
        run("betweenness", "placed.graphml", "--layout", layout, "--shard", f"{index}/2", "-o",
            f"{index}.h5", ranks=ranks)
    assert_placed(compute("merge", "0.h5", "1.h5", ranks=ranks), placed)


def test_coordinates_outlast_a_checkpoint(placed):
    words = ["kpath", "placed.graphml", "--walks", 10 ** 11, "-o", "run.h5", "--walltime", "0.001s"]
    for _ in range(2):
        run(*words, status=75)
        assert_placed(load("run.h5.ckpt"), placed)


def test_coordinates_are_no_measure_and_follow_a_result(placed):
    result = compute("shells", "placed.graphml", "-L", 6, output="result.h5")
    assert result["graph@fingerprint"] == compute("import", "plain.graphml")["graph@fingerprint"]
    about = json.loads(run("info", "result.h5", "--json").stdout)
    assert "coordinates" not in about["node_measures"]
    assert_placed(compute("backbone", "result.h5"), placed)
    run("export", "result.h5", "-o", "back.graphml")
    back = networkx.read_graphml("back.graphml", node_type=int).nodes
    np.testing.assert_array_equal(
        [[back[v].get(axis, np.nan) for axis in "xy"] for v in sorted(back)], placed)


@pytest.mark.parametrize("name", ["kite.json", "kite.tntp"])
def test_a_file_that_is_cut_anywhere_is_refused(write, name):
    text = (ROOT / "tests/fixtures" / name).read_text().rstrip()
    for size in range(len(text) - 3, 25, -17):
        run("info", write(text[:size]), "--weighted", status=2)
