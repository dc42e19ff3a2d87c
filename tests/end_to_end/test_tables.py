"""What a table is taken for: its columns of nodes and weights, matrices, and lists."""
import csv
import io
import itertools
import random
import re
import zipfile
from pathlib import Path

import igraph
import networkx
import numpy
import pytest
from loading import contents, edges, load, reads_as, table, warnings
from program import compute, run

TREES = "ash birch cedar elm fir hazel larch maple oak pine rowan yew".split()


def pairs(seed, nodes, count):
    draw = random.Random(seed)
    return [tuple(draw.sample(nodes, 2)) for _ in range(count)]


# Columns of nodes

@pytest.mark.parametrize("header, source, target", [
    (":START_ID,:END_ID,:TYPE", 0, 1),
    (":TYPE,:END_ID(Tree),:START_ID(Tree)", 2, 1),
    (":START_ID,role,:END_ID", 0, 2),
    ("_id,_start,_end,_type", 1, 2),
    ("#Interaction ID,Symbol Interactor A,Symbol Interactor B,System", 1, 2),
    ("#ID(s) interactor A,ID(s) interactor B,method", 0, 1),
    ("head,relation,tail", 0, 2),
    ("subject,predicate,object", 0, 2),
    ("ride,started_at,start_station_name,end_station_name", 2, 3),
    ("date,ORIGIN_AIRPORT,DESTINATION_AIRPORT", 1, 2),
    ("id,pre_root_id,post_root_id", 1, 2),
    ("pmid,gene1,gene2", 1, 2),
])
@pytest.mark.parametrize("delimiter", ",\t")
def test_columns_are_found_by_name(write, header, source, target, delimiter):
    arcs = pairs(1, TREES, 30)
    rows = [[arc[0] if j == source else arc[1] if j == target else f"x{j}.{i}"
             for j in range(header.count(",") + 1)] for i, arc in enumerate(arcs)]
    path = write(table([header.split(","), *rows], delimiter))
    reads_as(path, networkx.DiGraph(arcs), "--directed")


def contacts(people, count, start, tick):
    draw = random.Random(2)
    times = itertools.accumulate(draw.choice([0, tick]) for _ in range(count))
    return [(start + time, *pair) for time, pair in zip(times, pairs(2, people, count))]


MISPLACED = {
    "ticks": (contacts(range(1100, 1175), 3000, 140, 20), 2, 3),
    "with loops": ([(t, a, a if a < 3 else b)
                    for t, a, b in contacts(range(75), 3000, 0, 20)], 2, 3),
    "few people": (contacts(range(1, 9), 300, 0, 20), 2, 3),
    "early times": (contacts(range(60), 3000, 0, 1), 2, 3),
    "seconds, many people": (contacts(range(10000), 3000, 1_385_982_020, 7), 2, 3),
    "with classes": ([(*row, f"{row[1] % 5}A", f"{row[2] % 5}A")
                      for row in contacts(range(1400, 1640), 3000, 31220, 20)], 2, 3),
    "dates": ([(f"2020-01-{i % 28 + 1:02}", *pair)
               for i, pair in enumerate(pairs(3, range(40), 200))], 2, 3),
    "routes": ([(f"L{i // 9}", i // 9, a, TREES.index(a), b, TREES.index(b), "", 0)
                for i, (a, b) in enumerate(pairs(4, TREES, 60))], 3, 5),
    "triples": ([(a, "near" if i % 3 else "under", b)
                 for i, (a, b) in enumerate(pairs(5, TREES, 20))], 1, 3),
    "numbered triples": ([(a, 1000 + i % 7, b)
                          for i, (a, b) in enumerate(pairs(5, range(50), 900))], 1, 3),
    "layers": ([(layer, *pair, 1) for layer in (1, 2, 3)
                for pair in sorted(pairs(layer, range(1, 30), 150))], 2, 3),
    "years": ([(1990 + i // 900, i * 7 % 150, i * 11 % 149) for i in range(3000)], 2, 3),
    "weight first": ([(i % 17 / 7 + 0.01, *pair)
                      for i, pair in enumerate(pairs(6, TREES, 40))], 2, 3),
    "numbered rows": ([(i, *pair, 0.5) for i, pair in enumerate(pairs(7, range(900), 3000))], 2, 3),
}


@pytest.mark.parametrize("name", MISPLACED)
def test_nodes_in_other_columns_are_never_missed_in_silence(write, name):
    rows, source, target = MISPLACED[name]
    path, advice = write(table(rows, "\t")), f"--columns {source},{target}"
    assert advice in run("info", path, status=0 if name == "numbered rows" else 2).stderr
    assert advice in "".join(warnings(load(path, "--format", "edgelist")))
    reads_as(path, networkx.Graph((row[source - 1], row[target - 1]) for row in rows),
             *advice.split())


def ordinary_lists(seed):
    draw = random.Random(seed)
    count = draw.choice([12, 60, 400, 3000])
    users, items = draw.choice([5, 20, 300]), draw.choice([6, 40, 2000])
    rated = [(draw.randint(1, users), draw.randint(1, items)) for _ in range(count)]
    linked = pairs(seed, range(draw.choice([8, 50, 1500])), count)
    if seed % 2:
        rated.sort()
        linked.sort()
    yield [(*pair, draw.randint(1, 5), 880_000_000 + draw.randrange(10**7)) for pair in rated]
    yield [(user, 5000 + item, draw.randint(1, 10)) for user, item in rated]
    yield [(user, 5000 + item, int(draw.paretovariate(0.7))) for user, item in rated]
    yield [(f"u{user}", f"i{item}", draw.randint(1, 5), draw.randint(1, 5)) for user, item in rated]
    yield [(f"u{user}", f"i{item}", draw.choice(["buy", "view"])) for user, item in rated]
    yield [(f"u{user}", f"i{item}", 1990 + i % 9, 2000 + i % 7)
           for i, (user, item) in enumerate(rated)]
    yield [(*pair, draw.randint(1, 100)) for pair in linked]
    yield [(*pair, i) for i, pair in enumerate(linked)]
    yield [(*pair, 1, 1_300_000_000 + 20 * i) for i, pair in enumerate(linked)]
    yield [(v, draw.randrange(v), draw.randint(1, 9)) for v in range(1, count)]
    yield [(v, v + 1, draw.randint(1, 9)) for v in range(count)]
    yield [(0, v, draw.randint(1, 1000)) for v in range(1, count)]


@pytest.mark.parametrize("seed", range(12))
def test_ordinary_lists_raise_no_alarm(write, seed):
    for rows in ordinary_lists(seed):
        reads_as(write(table(rows, "\t, "[seed % 3])), networkx.Graph(row[:2] for row in rows),
                 "--no-header")


@pytest.mark.parametrize("text, flags, expected", [
    ("t,who,whom\n1,a,b\n2,b,c\n", ["--columns", "Who,whom"], "a b, b c"),
    ("x,y,z\nk,a,b\nk,b,c\n", ["--columns", "y,z"], "a b, b c"),
    ("# t p q\n5 1 2\n6 2 3\n", ["--columns", "p,q"], "1 2, 2 3"),
    ("5 1 2 7\n6 2 3 8\n", ["--columns", "2,3", "--weighted"], "1 2 7, 2 3 8"),
    ("id,friend,since\n1,2,2001\n1,3,2004\n2,3,2009\n", [], "1 2, 1 3, 2 3"),
    ("id,friend,weight\n1,2,5\n2,3,6\n", ["--weighted"], "1 2 5, 2 3 6"),
    ("id,from,to\n1,5,6\n2,6,7\nTotal,11,13\n", [], "5 6, 6 7"),
    ("id,student,course\n1,2,70\n2,1,70\n3,2,71\n", [], "2 70, 1 70, 2 71"),
    ("id,parent,depth\n2,1,1\n3,2,2\n4,2,2\n5,4,3\n", [], "1 2, 2 3, 2 4, 4 5"),
    ('"from" "to" "weight"\n"7" 1 2 5\n"3" 2 3 6\n', ["--weighted"], "1 2 5, 2 3 6"),
    ("from to\n7 2 5\n3 2 6\n", ["--weighted"], "7 2 5, 3 2 6"),
    ("1::70::5\n2::70::3\n", ["--weighted"], "1 70 5, 2 70 3"),
    ("a,b,{'t': 1, 'weight': 2}\nb,c,{'weight': 3}\n", ["--weighted"], "a b 2, b c 3"),
    ("1\t\t2\t# first\n2\t\t3\n", [], "1 2, 2 3"),
    ("1\t2\tmain road\n2 3\n", [], "1 2, 2 3"),
    ("id,friend_a,friend_b\n1,2,3\n2,3,1\n3,1,4\n", [], "2 3, 1 3, 1 4"),
    ("from,to,n,cost\na,b,2,\nb,c,3,\n", ["--weighted"], "a b 2, b c 3"),
    ("from,to\na,b\nfrom,to\nb,c\n", [], "a b, b c"),
    ("node1 node2\nnode2 node3\nnode3 node1\n", [], "node1 node2, node2 node3, node1 node3"),
    ("1 2 3\n2 3 4\n3 4 5\n", ["--weighted"], "1 2 3, 2 3 4, 3 4 5"),
    ("0 1 2\n1 2 3\n2 0 1\n", ["--weighted"], "0 1 2, 1 2 3, 0 2 1"),
    ("1 2,\n2 3,\n", [], "1 2, 2 3"),
    ("a,b;\nb,c;;\n", [], "a b, b c"),
    ("a\tb\t2;\nb\tc\t3;\n", ["--weighted"], "a b 2, b c 3"),
    ("k;a;\tk;b;\nk;b;\tk;c;\n", [], "k;a; k;b;, k;b; k;c;"),
    ("1\t2\n2 3\n3\t4\n", [], "1 2, 2 3, 3 4"),
    ("a b 0,5\nb c 1,5\n", ["--weighted"], "a b 0.5, b c 1.5"),
    ("1,2.0\n2,3.0\n", [], "1 2, 2 3"),
    ("99999 1e+05\n100000 7\n", [], "99999 100000, 100000 7"),
    ("1.1 1.10\n1.10 007\n007 7\n", [], "1.1 1.10, 1.10 007, 007 7"),
    ("u,v,key,osmid,length\n1,2,0,9,3\n2,3,0,9,4\n", ["--weighted"], "1 2 3, 2 3 4"),
    ("from,to,year,Distance (km)\na,b,2001,3\n", ["--weighted"], "a b 3"),
    ("from,to,cost,weight\na,b,9,3\n", ["--weighted"], "a b 3"),
    ("a b {'id': 4, 'length': 2.5}\nb c {'length': 3}\n", ["--weighted"], "a b 2.5, b c 3"),
    ("a b {'t': 4, 'weight': 2}\n", ["--weight-column", "t"], "a b 4"),
    ("a b 0x1.8p+1\n", ["--weighted"], "a b 3"),
    ("a\tb\t1,200\nb\tc\t2.5\n", ["--weighted"], "a b 1200, b c 2.5"),
    ("a;b;1,200\nb;c;2,5\n", ["--weighted"], "a b 1.2, b c 2.5"),
    ("a\tb\t1,200\n", ["--weighted", "--decimal", "point"], "a b 1200"),
    ("a b 1\nb a 3\nb c 2\n", ["--weighted", "--merge-edges", "max"], "a b 3, b c 2"),
    ("a b 1\nb a 3\nb c 2\n", ["--invert-weights", "--merge-edges", "sum"], "a b .25, b c .5"),
    ("a b 1\nb a 4\nb c 2\n", ["--invert-weights", "--merge-edges", "min"], "a b 1, b c .5"),
    ("a b 1\nb a 4\nb c 2\n", ["--invert-weights"], "a b .25, b c .5"),
    ("a b\nb a\na b\nb c\n", ["--merge-edges", "count"], "a b 3, b c 1"),
    ("a b 2\nb c 3\na c -1\nc b 1\n", ["--weighted", "--drop-below", 1], "a b 2, b c 3"),
    ("a b 2\nb c 3\na c 1\n", ["--drop-below", 1], "a b, b c"),
])
def test_edge_lists(write, text, flags, expected):
    reads_as(write(text), edges(expected), *flags)


@pytest.mark.parametrize("text", [
    "Ann Lee\t\tBo Sun\nBo Sun\tCy Young\n",
    "People\t\tValues\nSource\tTarget\tWeight\nAnn Lee\tBo Sun\t1\nBo Sun\tCy Young\t2\n",
    "Our little network\nAnn Lee\tBo Sun\nBo Sun\tCy Young\n",
])
def test_tabs_keep_names_whole(write, text):
    reads_as(write(text), networkx.path_graph(["Ann Lee", "Bo Sun", "Cy Young"]))


@pytest.mark.parametrize("text, flags, parts", [
    ("a\tb\t1,200\nb\tc\t900\n", ["--weighted"], ["1,200", "--decimal"]),
    ('a,b,"1,200"\nb,c,900\n', ["--weighted"], ["1,200", "--decimal"]),
    ("a,b,1,200\nb,c,900\n", ["--weighted"], ["1,200", "quotes"]),
    ("a,b,1,200\nb,c,2,900\n", ["--weighted"], ["1,200", "quotes"]),
    ("from,to,year,n\na,b,2001,3\n", ["--weighted"], ["'year'", "'n'", "--weight-column"]),
    ("from,to,length\na,b,3\n", ["--invert-weights"], ["'length'", "--weighted"]),
    ("time,user,item\n1,a,x\n2,b,x\n2,a,y\n", ["--header"], ["'time'", "--columns"]),
    (table(enumerate(TREES)), [], ["table of nodes"]),
    ("aspirin\ttreats\tpain\n" + table([(f"d{i}", "treats", f"s{i % 5}") for i in range(9)], "\t"),
     [], ["--columns 1,3"]),
    (table([(v, *((v + k) % 9 for k in (1, 2, 4))) for v in range(9)], " "), [],
     ["--format adjlist"]),
    ("0 1 0\n1 0 1\n0 1 0\n", ["--format", "edgelist"], ["--format matrix"]),
    ("1,2\n2,3\n3,4\n4,5\nTotal,14\n", [], ["'Total'"]),
    ("4 5\n1 2\n2 3\n3 4\n1 3\n1 4\n", [], ["could count the nodes", "--header"]),
    ("tf,target,source\na,x,web\na,y,web\nb,x,web\n", [], ["--columns 1,2"]),
    ("who,firm,from,to\na,x,1990,1995\na,y,1995,1999\nb,x,1991,1995\n", [], ["--columns 1,2"]),
    (table([(f"Q{i}", f"P{i % 7}", f"Q{99 + i % 8}") for i in range(12)]), [], ["--columns 1,3"]),
    (table([(1, i // 4, i * 37 % 5000) for i in range(3000)]), [], ["--columns 2,3"]),
    (",user,item\ne0,17,42\ne1,18,42\ne2,17,43\n", [], ["--format matrix"]),
    ("from to\n" + table([(90 - i, *pair) for i, pair in enumerate(pairs(1, range(70, 90), 40))],
                         " "),
     [], ["row names", "--columns 2,3"]),
    ("a,b\nb,-\nc,-\n", [], ["'-' was read as a node"]),
], ids=itertools.count())
def test_a_doubt_earns_a_warning(write, text, flags, parts):
    said = "".join(warnings(load(write(text), *flags)))
    assert all(part in said for part in parts), said


@pytest.mark.parametrize("name, text, flags, parts", [
    ("a.csv", "from,to\na,b\n", ["--columns", "from,x"], ["no column 'x'", "'from', 'to'"]),
    ("a.csv", "a,b\n", ["--columns", "1,3"], ["no column 3"]),
    ("a.csv", "from,to\na,b\n", ["--columns", "from,1"], ["twice"]),
    ("a.gml", "graph [ ]", ["--columns", "1,2"], ["--columns is for edge lists"]),
    ("a.csv", "a,b\n", ["--sheet", "1"], ["workbook"]),
    ("a.csv", 'a,b\n, "b,c\n', [], ["line 2: a quote opens"]),
    ("a.csv", "u,v,key,length\n1,2,0,0\n", ["--weighted"], ["'length'", "--drop-below"]),
    ("a.csv", "from,to,kind,n\na,b,road,3\n", ["--weighted"], ["'kind'", "'n'"]),
    ("a.txt", "a b 1\n", ["--merge-edges", "sum"], ["needs --weighted"]),
    ("a.tsv", "a\tb\t1\nb\t\t2\n", [], ["line 2: expected two nodes"]),
    ("a.txt", "Ann Lee Bo Sun\nBo Sun Cy Young\n", [], ["'Bo Sun'", "quotes"]),
    ("a.txt", table(numpy.random.default_rng(1).random((30, 4)).round(4)), [], ["measurements"]),
    ("a.sif", "a pp b\nb pp c\n", ["--format", "edgelist"], ["--format sif"]),
    ("a.sif", "a pp b 0.5\n", [], ["--columns 1,3"]),
    ("a.sif", "a pp b\nb pp", [], ["line 2", "truncated"]),
    ("a.txt", "a likes b c\nb likes c\nc likes d\nd likes a e\n", [], ["--format sif"]),
    ("a.adjlist", "a 2\nb {}\nc {}\n", [], ["no weights"]),
    ("a.csv", ",a,b,c,d\na,0,1,1,0\nb,1,0,1,1\n", [], ["after 2 of its 4 rows"]),
    ("a.txt", "0 1 1 0 1\n1 0 1 1 0\n1 1 0 0 1\n", [], ["after 3 of its 5 rows"]),
    ("a.txt", "0 1 1 0\n1 0 1 1\n1 1 0 0\n0 1", [], ["line 4", "truncated"]),
    ("a.csv", ",a,b,c\na,0,1,1\nb,1,0,yes\nc,1,1,0\n", [], ["line 3", "'yes'"]),
    ("a.csv", ",a,b,c\na,0,1,1\nb,1,0,1\nb,1,1,0\n", [], ["line 4", "two rows"]),
    ("a.csv", "1,-.5,.2\n-.5,1,.3\n.2,.3,1\n", ["--invert-weights"], ["--drop-below"]),
    ("a.txt", "// made by hand\nstrict graph\n{\na -- b\n}\n", [], ["DOT", "gv2gml"]),
    ("a.txt", "nodedef>name VARCHAR\na\nb\n", [], ["GDF", "Gephi"]),
    ("a.txt", "1 ash\n2 elm\n#\n1 2\n", [], ["TGF", "yEd"]),
    ("a.txt", "# ash\nelm 1\noak 2\n# elm\noak 1\n", [], ["LGL", "igraph"]),
], ids=itertools.count())
def test_refusals(write, name, text, flags, parts):
    said = run("info", write(text, name), *flags, status=2).stderr
    assert all(part in said for part in parts), said


@pytest.mark.parametrize("labels", [["Ann", "555 1234", "Bo"], ["0 0", "0 1", "1 1"]])
def test_tabs_keep_numbers_with_spaces_whole(write, labels):
    rows = [(labels[0], labels[1]), (labels[2], labels[1])]
    reads_as(write(table(rows, "\t")), networkx.Graph(rows))


def test_the_advice_on_lgl_gives_its_graph(write):
    path = write("# ash\nelm 1\noak 2\n# elm\noak 3\n", "a.lgl")
    advice = run("info", path, status=2).stderr.split("converts it with ")[1]
    eval(advice, {"Graph": igraph.Graph, "FILE": path})
    found = load("graph.graphml", "--weighted")
    assert not found.is_directed() and found.size("weight") == 6


def test_the_hint_names_the_columns_and_both_flags(write):
    said = load(write("u,v,key,length,speed\n1,2,0,3,50\n")).graph["said"]
    assert all(part in said for part in ("'length'", "'speed'", "--weighted", "--invert-weights"))


def test_a_graph_file_drops_light_edges_and_cannot_merge_again(write):
    path = write("a b 1\nb c 2\na c 4\n")
    for flag, expected in (("--weighted", "b c 2, a c 4"), ("--invert-weights", "b c .5, a c .25")):
        run("import", path, flag, "-o", "whole.h5", "--force")
        reads_as("whole.h5", edges(expected), flag, "--drop-below", 1)
    assert "to its import" in run("info", "whole.h5", "--merge-edges", "count", status=2).stderr


def test_a_result_finds_its_graph_again(write):
    compute("betweenness", write("5 a b\n6 b c\n7 b c\n"), "--columns", "2,3",
            "--merge-edges", "count")
    run("export", "out.h5", "-o", "out.graphml")
    assert networkx.read_graphml("out.graphml").number_of_edges() == 2


def test_a_result_with_the_third_column_for_weights_finds_its_graph(write):
    """As the first release wrote it, which took no note of a column named length."""
    compute("betweenness", write("from,to,time,other\na,b,2,7\nb,c,3,9\n"), "--weighted")
    write("from,to,time,length\na,b,2,7\nb,c,3,9\n")
    assert "column 3" in run("export", "out.h5", "-o", "out.graphml").stderr


def test_a_study_takes_columns_as_one_value(write):
    write("5 a b\n6 b c\n")
    study = write("command = betweenness\ngraphs = graph.txt\n[options]\ncolumns = 2,3\n", "s.ini")
    run("study", "run", study)
    assert len(list(Path("s-results").glob("*.h5"))) == 1


# Matrices

def random_matrix(seed, size, kind):
    draw = numpy.random.default_rng(seed)
    values = {"binary": numpy.ones((size, size)), "counts": draw.integers(1, 30, (size, size)),
              "reals": draw.integers(1, 99, (size, size)) / 100}[kind]
    cells = values * (draw.random((size, size)) < 0.5)
    cells[0, 1] = cells[1, 2] = cells[size - 2, size - 1] = values[0, 1]
    cells = numpy.triu(cells, 1)
    return cells + cells.T


def graph_of(cells, labels, kind=networkx.Graph):
    return networkx.relabel_nodes(networkx.from_numpy_array(cells, create_using=kind),
                                  dict(enumerate(labels)))


def spelled(cells, zero="0"):
    return [[f"{cell:g}" if cell else zero for cell in row] for row in cells]


def with_labels(rows, labels, corner=("",), columns=None):
    return [[*corner, *(columns or labels)], *([label, *row] for label, row in zip(labels, rows))]


# Each gives the rows for a matrix and its labels. Those that start with "bare" have no labels.
LAYOUTS = {
    "bare": lambda m, _: spelled(m),
    "bare, ones on the diagonal": lambda m, _: spelled(m + numpy.eye(len(m))),
    "bare, as NumPy saves it": lambda m, _: [[f"{cell:.18e}" for cell in row] for row in m],
    "bare, blanks": lambda m, _: spelled(m, ""),
    "bare, short lower rows": lambda m, _: [row[:i + 1] for i, row in enumerate(spelled(m))],
    "bare, short upper rows": lambda m, _: [row[i:] for i, row in enumerate(spelled(m))],
    "bare, upper with blanks": lambda m, _: [
        [""] * i + row[i:] for i, row in enumerate(spelled(m))],
    "empty corner": lambda m, names: with_labels(spelled(m), names),
    "named corner": lambda m, names: with_labels(spelled(m), names, ["node"]),
    "no corner": lambda m, names: with_labels(spelled(m), names, []),
    "blanks": lambda m, names: with_labels(spelled(m, ""), names),
    "title": lambda m, names: [["Matrix"], *with_labels(spelled(m), names)],
    "header only": lambda m, names: [names, *spelled(m)],
    "row labels only": lambda m, names: with_labels(spelled(m), names)[1:],
    "lower with blanks": lambda m, names: with_labels(spelled(numpy.tril(m), ""), names),
    "upper with blanks": lambda m, names: with_labels(spelled(numpy.triu(m), ""), names),
    "short lower rows": lambda m, names: with_labels(
        [row[:i + 1] for i, row in enumerate(spelled(m))], names, []),
    "R's distances": lambda m, names: with_labels(
        [row[:i + 1] for i, row in enumerate(spelled(m)[1:])], names[1:], [], names[:-1]),
    "columns in another order": lambda m, names: with_labels(
        spelled(m[:, ::-1]), names, columns=names[::-1]),
    "bare, numbered rows": lambda m, _: with_labels(spelled(m), range(1, len(m) + 1))[1:],
    "PHYLIP": lambda m, names: [[len(m)], *with_labels(spelled(m), names)[1:]],
    "labels last": lambda m, names: [[*row[1:], row[0]] for row in with_labels(spelled(m), names)],
    "remarks": lambda m, names: [[row[0], "kind" if i == 0 else "tree", *row[1:]]
                                 for i, row in enumerate(with_labels(spelled(m), names))],
    "groups above": lambda m, names: [["", "some", "", "others", *[""] * (len(m) - 3)],
                                      *with_labels(spelled(m), names)],
    "fenced": lambda m, names: [["```csv"], *with_labels(spelled(m), names), ["```"]],
    "totals": lambda m, names: with_labels(
        spelled(numpy.block([[m, m.sum(1)[:, None]], [m.sum(0), m.sum()]])), [*names, "Total"]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_matrices(write, layout):
    shapes = itertools.product([4, 7, 12], ["binary", "counts", "reals"])
    for seed, (size, kind) in enumerate(shapes):
        cells = random_matrix(seed, size, kind)
        rows = LAYOUTS[layout](cells, TREES[:size])
        delimiters = ",\t;" if any("" in row for row in rows) else ",\t "
        labels = range(1, size + 1) if layout.startswith("bare") else TREES
        path = write(table(rows, delimiters[(seed + seed // 3) % 3]))
        reads_as(path, graph_of(cells, labels), "--weighted")


@pytest.mark.parametrize("labels, corner, columns", [
    (range(7), [""], None),
    (range(1, 8), ["id"], None),
    (range(1, 8), ["0"], None),
    (range(1, 8), ["NaN"], None),
    ([31, 5, 17, 2, 90, 44, 8], [""], None),
    (range(1, 8), [], [f"V{v}" for v in range(1, 8)]),
    (range(11, 18), [""], [f"X{v}" for v in range(11, 18)]),
    ([f"{tree} tree" for tree in TREES[:7]], [""], [f"{tree}.tree" for tree in TREES[:7]]),
    (TREES[:7], [""], list(range(1, 8))),
])
@pytest.mark.parametrize("kind", ["binary", "counts", "reals"])
def test_labels_of_matrices(write, labels, corner, columns, kind):
    cells = random_matrix(1, 7, kind)
    found = load(write(table(with_labels(spelled(cells), labels, corner, columns))), "--weighted")
    assert contents(found) == contents(graph_of(cells, labels))


@pytest.mark.parametrize("labels", [range(6), range(101, 107)])
def test_numbers_above_a_matrix(write, labels):
    cells = random_matrix(1, 6, "reals")
    reads_as(write(table([labels, *cells])), graph_of(cells, labels), "--weighted")


def test_totals_are_known_by_their_values(write):
    cells = random_matrix(1, 6, "counts")
    rows = numpy.block([[cells, cells.sum(1)[:, None]], [cells.sum(0), cells.sum()]])
    path = write(table(with_labels(spelled(rows), [*TREES[:6], "All"])))
    reads_as(path, graph_of(cells, TREES), "--weighted")


def test_a_triangle_without_its_diagonal(write):
    cells = numpy.triu(numpy.arange(100, 136).reshape(6, 6), 1)
    path = write(table([row[i + 1:] for i, row in enumerate(cells[:-1])], " "))
    reads_as(path, graph_of(cells + cells.T, range(1, 7)), "--weighted")


def test_a_matrix_with_rows_longer_than_the_preview(write):
    cells = random_matrix(1, 700, "reals")
    reads_as(write(table(cells)), graph_of(cells, range(1, 701)), "--weighted")


def test_a_two_mode_matrix_with_very_long_rows(write):
    cells = numpy.random.default_rng(1).integers(0, 2, (10, 40000))
    rows = with_labels(cells, TREES, columns=[f"gene{j}" for j in range(40000)])
    stored = compute("import", write(table(rows)))
    assert (stored["graph@nodes"], stored["graph@edges"]) == (40010, cells.sum())


def test_nodes_that_look_like_totals_or_comments(write):
    cells = numpy.array([[0, 1, 1, 2], [1, 0, 2, 3], [1, 0, 0, 1], [0, 0, 0, 0]])
    labels = ["#a", "#b", "#c", "#d"]
    reads_as(write(table(with_labels(cells, labels))), graph_of(cells, labels, networkx.DiGraph),
             "--weighted")
    reads_as(write("# tags\na #b c\n#b c\n", "a.adjlist"), edges("a #b, a c, #b c"))


def test_direction_of_a_matrix(write):
    cells = random_matrix(1, 6, "counts")
    reads_as(write(table(cells)), graph_of(cells, range(1, 7), networkx.DiGraph), "--weighted",
             "--directed")
    cells[0, 1] += 1
    reads_as(write(table(cells)), graph_of(cells, range(1, 7), networkx.DiGraph), "--weighted")
    upper = numpy.triu(cells)
    reads_as(write(table(upper)), graph_of(upper, range(1, 7)), "--weighted", warning="--directed")
    reads_as("graph.txt", graph_of(upper, range(1, 7), networkx.DiGraph), "--weighted",
             "--directed")


@pytest.mark.parametrize("shape", [(3, 5), (9, 4), (5, 5)])
@pytest.mark.parametrize("kind", ["binary", "counts"])
def test_two_mode_matrices(write, shape, kind):
    cells = random_matrix(3, 14, kind)[:shape[0], 1:shape[1] + 1]
    people, events = TREES[:shape[0]], [f"e{j}" for j in range(shape[1])]

    def expected(rows, columns):
        both = numpy.zeros((sum(shape),) * 2)
        both[:shape[0], shape[0]:] = cells
        return graph_of(both + both.T, [*rows, *columns])

    for corner in ([""], ["name"], []):
        found = load(write(table(with_labels(spelled(cells), people, corner, events))),
                     "--weighted")
        assert contents(found) == contents(expected(people, events)), corner
    reads_as(write(table(spelled(cells))), expected(range(1, sum(shape) + 1), []), "--weighted",
             "--format", "two-mode")
    rows, columns = range(shape[0]), list(range(shape[1]))
    reads_as(write(table(with_labels(spelled(cells), rows, columns=columns))),
             expected([f"row {i}" for i in rows], [f"column {j}" for j in columns]),
             "--weighted", "--format", "two-mode")


# Lists

LISTS = {
    "blanks": lambda v, others: " ".join([v, *others]),
    "semicolons": lambda v, others: ";".join([v, *others]),
    "padded by a spreadsheet": lambda v, others: ",".join([v, *others, *[""] * 20][:20]),
    "colon": lambda v, others: f"{v}: {' '.join(others)}",
    "colon and commas": lambda v, others: f"{v}: {', '.join(others)}",
    "tab and commas": lambda v, others: f"{v}\t{','.join(others)}",
    "brackets": lambda v, others: f'{v},"[{", ".join(others)}]"',
}


@pytest.mark.parametrize("style", LISTS)
@pytest.mark.parametrize("prefix", ["", "n"])
@pytest.mark.parametrize("once", [False, True])
def test_adjacency_lists(write, style, prefix, once):
    club = networkx.Graph(list(networkx.karate_club_graph().edges))
    club.add_node(34)
    text = "".join(LISTS[style](f"{prefix}{v}", [f"{prefix}{w}" for w in club[v]
                                                 if not once or w > v]) + "\n" for v in club)
    expected = networkx.relabel_nodes(club, lambda v: f"{prefix}{v}")
    reads_as(write(text, "club.adjlist"), expected)
    reads_as(write(text), expected, "--format", "adjlist")
    reads_as(write(text), expected, warning="--format adjlist")


def test_a_long_adjacency_list_of_names(write):
    graph = networkx.relabel_nodes(networkx.gnm_random_graph(3000, 6000, 1), "n{}".format)
    reads_as(write(table([v, *graph[v]] for v in graph)), graph, warning="--format adjlist")


def test_a_table_of_nominations(write):
    path = write("id,friend1,friend2,friend3\n1,2,3,4\n2,1,NA,NA\n3,4,1,NA\n4,2,NA,NA\n")
    expected = networkx.DiGraph({1: [2, 3, 4], 2: [1], 3: [4, 1], 4: [2]})
    reads_as(path, expected, "--directed", warning="--format adjlist")


@pytest.mark.parametrize("name, text, labels", [
    ("a.sif", "a binds b c\nb pd c\nd\n", "abcd"),
    ("a.txt", "a pp b c\nb pd c\nd\n", "abcd"),
    ("a.sif", "a 1\tacts on\tb 1\tc 1\nb 1\tpd\tc 1\nd 1\n", ["a 1", "b 1", "c 1", "d 1"]),
    ("a.sif", "1\t1\t2\t3\n2\t-1\t3\n4\n", "1234"),
    ("a.sif", "source\tinteraction\ttarget\tpaper\na\tx\tb\tP\na\tx\tc\tP\nb\tx\tc\tQ\nd\n",
     "abcd"),
])
def test_sif(write, name, text, labels):
    expected = networkx.DiGraph(itertools.combinations(labels[:3], 2))
    expected.add_node(labels[3])
    reads_as(write(text, name), expected, "--directed")


@pytest.mark.parametrize("nodes", [
    "Id,Label,Longitude,Latitude\n1,Ann,5,50\n2,Bo,6,51\n3,Cy,7,52\n",
    "name;lat;lon;id\nAnn;50;5;1\nBo;51;6;2\nCy;52;7;3\n",
    '# index, name, _pos\n1,Ann,"array([5., 50.])"\n2,Bo,"array([6., 51.])"\n'
    '3,Cy,"array([7., 52.])"\n',
])
def test_a_table_of_nodes_beside_the_edges(write, nodes):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("nodes.csv", nodes)
        archive.writestr("edges.csv", "# source, target\n2,1\n")
        archive.writestr("gprops.csv", "# prop_name, value\ndirected,1.0\n")
    found = load(write(buffer.getvalue(), "net.zip"))
    assert contents(found) == (True, {"1": {}, "2": {"1": 1}, "3": {}})
    assert found.graph["stored"]["nodes/name"] == ["Ann", "Bo", "Cy"]
    assert found.graph["stored"]["nodes/coordinates"].tolist() == [[5, 50], [6, 51], [7, 52]]


@pytest.mark.parametrize("listing", ["cases-expected.tsv", "tables-expected.tsv"])
def test_files_that_were_once_misread(data, listing):
    for row in csv.DictReader(open(data / listing), delimiter="\t"):
        words = ["betweenness", data / row["path"], *row["flags"].split()]
        if not row["nodes"]:
            said = run(*words, "-o", "out.h5", "--force", status=None).stderr
            wanted = re.escape(row["or_a_refusal_or_warning_that_names"])
            assert re.search(f"(warning|error): .*{wanted}", said), row["path"]
            continue
        result = compute(*words)
        assert [result["graph@" + name] for name in ("directed", "nodes", "edges")] == [
            int(row[name]) for name in ("directed", "nodes", "edges")], row["path"]
        assert result["nodes/betweenness"].max() == pytest.approx(
            float(row["largest_betweenness"]), rel=1e-6), row["path"]
