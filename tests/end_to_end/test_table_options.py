"""The options that overrule each guess about a table, and the warnings that name them."""
import io
import json
import unicodedata
from pathlib import Path

import networkx
import openpyxl
import pytest
from loading import contents, edges, load, reads_as, table, warnings
from program import compute, run
from program import load as stored

PATH = edges("elm fir, fir oak, oak yew")
ROWS = [("elm", "fir"), ("fir", "oak"), ("oak", "yew")]


def arcs(text):
    return edges(text, directed=True)


def refusal(*words):
    return run("betweenness", *words, "-o", "refused.h5", status=2).stderr


def stored_warnings(result):
    return " ".join(text for name, text in result.items() if name.startswith("warnings@"))


# Delimiters, rows and encodings

@pytest.mark.parametrize("option, mark", [
    (":", ":"), ("~", "~"), ("§", "§"), ("\x1f", "\x1f"), ("tab", "\t"), ("space", " "),
    (";", ";")])
def test_any_character_can_be_the_delimiter(write, option, mark):
    rows = [("from", "to"), ("a,b,c", f'"d{mark}e"'), (f'"d{mark}e"', "f,g,h")]
    found = load(write(table(rows, mark)), "--delimiter", option)
    assert {frozenset(edge) for edge in found.edges} == {
        frozenset(["a,b,c", f"d{mark}e"]), frozenset([f"d{mark}e", "f,g,h"])}
    assert warnings(found) == []


@pytest.mark.parametrize("words, cause", [
    (["--delimiter", "ab"], "--delimiter"), (["--delimiter", '"'], "--delimiter"),
    (["--encoding", "no-such-code"], "no-such-code"), (["--skip-rows", "-1"], "--skip-rows"),
    (["--skip-rows", 9], "--skip-rows"), (["--abs-weights"], "--weighted"),
    (["--direction-column", "way"], "no column 'way'"), (["--direction-column", 1], "holds nodes"),
    (["--direction-column", 3, "--undirected"], "directed"),
    (["--without-node", "ash"], "no node 'ash'"), (["--without-nodes", "none.txt"], "none.txt")])
def test_bad_values_are_refused_by_name(write, words, cause):
    assert cause in refusal(write("from,to,x\nelm,fir,1\nfir,oak,0\n"), *words)


@pytest.mark.parametrize("text", [
    "id,name,from_node_id,to_node_id\n1 2,,elm,fir\n2 3,,fir,oak\n3 4,,oak,yew\n",
    'from,to,wkt,rating\nelm,fir,"A;B(1 2)",\nfir,oak,"A;B(3 4)",\noak,yew,"A;B(5 6)",7\n',
    '"from"\t"to"\t"note"\n"elm"\t"fir"\t"a, b"\n"fir"\t"oak"\t""\n"oak"\t"yew"\t""\n',
    "year source target\n elm fir\n2001 fir oak\n oak yew\n",
    "colour,source,target\n#ff0000,elm,fir\n,fir,oak\n#00ff00,oak,yew\n",
    ",,Style,,\nVertex 1,Vertex 2,Color,Width,Shown\nelm,fir,,,y\nfir,oak,,,y\noak,yew,,,y\n",
    "Source,Destination,Source Label,Target Label\nelm,fir,E,F\nfir,oak,F,O\noak,yew,O,Y\n"])
def test_tables_that_need_no_option(write, text):
    reads_as(write(text), PATH)


def test_commas_in_labels_are_no_separator_in_silence(write):
    names = [("Elm, A", "Fir, B"), ("Fir, B", "Oak, C"), ("Oak, C", "Elm, A")]
    expected = networkx.Graph(names)
    reads_as(write(table(((f'"{a}"', f'"{b}"') for a, b in names), " ")), expected)
    assert "--delimiter" in "".join(warnings(load(write(table(names, "|")))))
    reads_as("graph.txt", expected, "--delimiter", "|")


def test_a_late_empty_cell_between_spaces_shifts_nothing_in_silence(write):
    rows = [(1990 + v % 9, f"n{v}", f"n{v + 1}", "x") for v in range(600)] + [("", "n0", "n7", "x")]
    path = write(table([("year", "source", "target", "note"), *rows, ()], " "))
    assert "line 602" in "".join(warnings(load(path)))
    reads_as(path, networkx.Graph([row[1:3] for row in rows]), "--delimiter", "space")


def test_a_row_behind_a_comment_mark_is_named_and_can_be_kept(write):
    path = write("code,source,target\nA1,5,6\n#2,6,7\nA3,8,9\nA4,9,1\n")
    reads_as(path, edges("5 6, 8 9, 9 1"), warning="--delimiter")
    reads_as(path, edges("5 6, 6 7, 8 9, 9 1"), "--delimiter", ",")


def test_an_unknown_delimiter_is_asked_for(write):
    assert "--delimiter" in refusal(write(table(ROWS, "~")))


@pytest.mark.parametrize("blank", ["", '""'])
def test_a_row_with_a_blank_first_cell_can_be_commented_out(write, blank):
    rows = [("code", "p", "q"), ("#" + blank, "1", "9"), *((blank, v, v + 1) for v in range(1, 4))]
    assert contents(load(write(table(rows)))) == contents(edges("1 2, 2 3, 3 4"))


def test_skipped_rows_are_not_looked_at(write):
    text = 'a "title\n\nold,list\n' + table([("p", "q"), *ROWS])
    reads_as(write(text), PATH, "--skip-rows", 3, "--header")
    reads_as(write(text), PATH, "--skip-rows", 4, "--no-header")


def test_a_workbook_may_have_two_rows_of_names(write):
    book = openpyxl.Workbook()
    for row in [(None, None, "Style"), ("Vertex 1", "Vertex 2", "Color", "Width"), *ROWS]:
        book.active.append(row)
    book.save(buffer := io.BytesIO())
    path = write(buffer.getvalue(), "book.xlsx")
    reads_as(path, PATH)
    reads_as(path, edges("fir oak, oak yew"), "--skip-rows", 3, "--no-header")


@pytest.mark.parametrize("encoding, labels", [
    ("koi8-r", ["вяз", "дуб", "тис"]), ("shift_jis", ["表", "能", "ソ"]),
    ("iso-8859-2", ["jodła", "dąb", "cis"]), ("utf-16be", ["é", "樫", "z"]),
    ("cp037", ["elm", "fir", "oak"])])
def test_an_encoding_holds_for_the_graph_and_its_tables(write, encoding, labels):
    a, b, c = labels
    write(f"from,to\n{a},{b}\n{b},{c}\n".encode(encoding))
    write(f"node,jobs\n{a},2\n{c},5\n".encode(encoding), "jobs.csv")
    write(f"{a}\n".encode(encoding), "list.txt")
    result = compute("betweenness", "graph.txt", "--encoding", encoding,
                     "--node-weights", "jobs.csv")
    assert dict(zip(result["nodes/label"], result["nodes/betweenness"])) == {a: 0, b: 10, c: 0}
    assert set(load("graph.txt", "--encoding", encoding, "--without-nodes", "list.txt")) == {b, c}


def test_windows_1252_is_assumed_with_a_note_and_a_named_encoding_is_held_to(write):
    path = write("from,to\nérable,frêne\n".encode("cp1252"))
    found = load(path)
    assert set(found) == {"érable", "frêne"}
    assert "Windows-1252" in found.graph["said"] and "--encoding" in found.graph["said"]
    assert "1252" not in load(write("from,to\nérable,frêne\n", "new.txt")).graph["said"]
    assert "line 2" in refusal(path, "--encoding", "utf-8")


def test_labels_in_two_unicode_forms_are_look_alikes(write):
    whole, parts = (unicodedata.normalize(form, "frêne") for form in ("NFC", "NFD"))
    found = load(write(f"from,to\nelm,{whole}\n{parts},elm\n"))
    assert len(found) == 3 and "Unicode" in "".join(warnings(found))


def test_the_options_hold_for_weights_and_trips(write):
    write(table([("made by",), ("from", "to"), *ROWS], "~"))
    write("made by\nplace~jobs\nelm~2\nyew~-5\n", "jobs.txt")
    write("made by\norigin~destination~trips\nelm~oak~3\n", "trips.txt")
    words = ["betweenness", "graph.txt", "--delimiter", "~", "--skip-rows", 1]
    assert list(compute(*words, "--trips", "trips.txt")["nodes/betweenness"]) == [0, 3, 0, 0]
    assert "-5" in refusal(*words[1:], "--node-weights", "jobs.txt")
    write("made by\nplace,jobs\nelm,2\nyew,5\n", "commas.txt")
    result = compute(*words, "--node-weights", "commas.txt")
    assert list(result["nodes/betweenness"]) == [0, 10, 10, 0]
    write("elm~oak~3\nfir~yew~4\n", "bare.txt")
    assert "looks like data" in stored_warnings(compute(*words, "--trips", "bare.txt"))


# Columns of nodes

@pytest.mark.parametrize("rows", [
    [("link", "bus0", "bus1", "km"), *((70 + v, 2 * v, 2 * v + 1, 1.5) for v in range(8))],
    [("p", "q", "year", "kind"), *((a, b, 1999, "road") for a, b in ROWS)],
    [("who", "lanes", "whom"), *((f"n{v}", 1 + v % 2, f"n{v + 1}") for v in range(9))]])
def test_nodes_by_position_earn_a_stored_warning_with_the_header(write, rows):
    done = run("betweenness", write(table(rows)), "-o", "out.h5", "--quiet", status=None)
    said = done.stderr if done.returncode else stored_warnings(compute("betweenness", "graph.txt"))
    assert "--columns" in said and ", ".join(f"'{name}'" for name in rows[0]) in said
    assert "header is" not in compute("betweenness", "graph.txt", "--columns", "2,3")["stderr"]


def test_the_numbers_that_pandas_writes_for_names_are_doubted(write):
    path = write("0,1,2\n1,2,4.5\n2,3,1.0\n3,4,2.5\n")
    reads_as(path, edges("0 1, 1 2, 2 3, 3 4"), warning="--header")
    reads_as(path, edges("1 2, 2 3, 3 4"), "--header")
    reads_as(write("0,1,2\n1,2,4\n2,3,1\n3,4,2\n"), edges("0 1, 1 2, 2 3, 3 4"))


def test_a_graph_file_repeats_the_warnings_of_its_import(write):
    write(table([("p", "q", "year", "kind"), *((a, b, 1999, "road") for a, b in ROWS)]))
    run("import", "graph.txt", "-o", "graph.h5")
    assert "'kind'" in stored_warnings(compute("betweenness", "graph.h5"))


@pytest.mark.parametrize("rows", [
    [("source", "target", "weight", "year", "kind"), *((a, b, 2, 1999, "road") for a, b in ROWS)],
    [("user", "item", "bought"), *((v % 40, f"i{v % 7}", 1 + v % 3) for v in range(90))],
    [("Source", "Target", "Type", "Id"), *((a, b, "Undirected", a) for a, b in ROWS)],
    [("Source", "Target", "Type"), *((a, b, "friend") for a, b in ROWS)],
    [("source", "target", "sign"), *((*row, sign) for row, sign in zip(ROWS, (1, -1, 1)))]])
def test_clean_tables_earn_no_warning(write, rows):
    assert warnings(load(write(table(rows)))) == []


# Directions and weights

@pytest.mark.parametrize("one, both", [
    ("1", "0"), ("TRUE", "false"), ("yes", "No"), ("Directed", "undirected"), ("1.0", "")])
def test_a_column_gives_each_rows_direction(write, one, both):
    rows = [("elm", "fir", one, 2), ("fir", "oak", both, 3), ("oak", "yew", -1, 4)]
    expected = arcs("elm fir 2, fir oak 3, oak fir 3, yew oak 4")
    path = write(table([("from", "to", "direction", "km"), *rows]))
    for column in ("direction", 3):
        reads_as(path, expected, "--direction-column", column, "--weighted")
    assert "--direction-column 3" in stored_warnings(compute("betweenness", path, "--directed"))
    reads_as(path, PATH, "--undirected")
    gmns = write(table([("from", "to", "directed", "length"), *rows]), "link.csv")
    reads_as(gmns, expected, "--weighted")
    reads_as(gmns, expected, "--weighted", "--directed")
    reads_as(gmns, PATH, "--undirected")


def test_an_unknown_direction_is_refused_with_its_line(write):
    said = refusal(write("from,to,way\nelm,fir,1\nfir,oak,FT\n"), "--direction-column", "way")
    assert "line 3" in said and "'FT'" in said


def test_reverse_weights_are_the_opposite_arcs(write):
    path = write("source,target,cost,reverse_cost\n"
                 "elm,fir,2,5\nfir,oak,3,-1\noak,yew,-1,4\nyew,ash,,6\nash,box,-1,\n")
    expected = arcs("elm fir 2, fir elm 5, fir oak 3, yew oak 4, ash yew 6")
    expected.add_node("box")
    reads_as(path, expected, "--reverse-weight-column", "reverse_cost")
    reads_as(path, expected, "--weight-column", 3, "--reverse-weight-column", 4)
    result = compute("betweenness", path, "--directed")
    assert "--reverse-weight-column 4" in stored_warnings(result)


@pytest.mark.parametrize("forward, reverse", [("cost_s", "reverse_cost_s"), ("time", "time_back")])
def test_reverse_weights_go_with_the_column_of_their_name(write, forward, reverse):
    path = write(f"source,target,length,{forward},{reverse}\nelm,fir,90,2,3\nfir,oak,80,-1,4\n")
    reads_as(path, arcs("elm fir 2, fir elm 3, oak fir 4"), "--reverse-weight-column", reverse)


def test_a_graph_file_has_no_other_column_of_weights(write):
    run("import", write("from,to,km,time\nelm,fir,2,3\n"), "--weight-column", "km", "-o", "g.h5")
    reads_as("g.h5", edges("elm fir 2"), "--weight-column", "km")
    reads_as("g.h5", edges("elm fir 2"), "--weight-column", "time", warning="took from 'km'")


@pytest.mark.parametrize("name", ["two_way", "Bidirectional", "is_oneway", "dir_flag"])
def test_other_names_of_directions_earn_the_warning(write, name):
    path = write(f"from,to,{name}\nelm,fir,1\nfir,oak,0\noak,yew,1\n")
    reads_as(path, PATH, warning="--direction-column 3")


def test_gephis_types_in_another_language_earn_a_warning(write):
    path = write(table([("Source", "Target", "Type"), *((a, b, "Dirigida") for a, b in ROWS)]))
    reads_as(path, PATH, warning="--directed")
    reads_as(path, arcs("elm fir, fir oak, oak yew"), "--directed")


@pytest.mark.parametrize("text", [
    "a,b,r\nelm,fir,-0.5\nfir,oak,0.25\noak,elm,-0.1\nfir,elm,0.5\n",
    ",elm,fir,oak\nelm,1,-1,-0.1\nfir,-1,1,0.25\noak,-0.1,0.25,1\n"])
def test_absolute_values_come_before_the_other_rules(write, text):
    reads_as(write(text), edges("elm fir 1, fir oak 4"), "--abs-weights", "--drop-below", 0.2,
             "--merge-edges", "sum", "--invert-weights")


# Leaving nodes and edges out

@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("imported", [False, True])
def test_nodes_and_edges_are_left_out(write, directed, imported):
    graph = networkx.relabel_nodes(networkx.gnm_random_graph(20, 90, 1, directed), "n, {}".format)
    words = [write(table((f'"{a}"', f'"{b}"') for a, b in graph.edges)), *["--directed"] * directed]
    if imported:
        run("import", *words, "-o", "graph.h5")
        words = ["graph.h5"]
    gone = [edge if directed else edge[::-1] for edge in list(graph.edges)[::7]]
    write(table([("from", "to"), *((f'"{a}"', f'"{b}"') for a, b in gone)]), "closed.csv")
    write('"n, 3"\n"n, 4"\n', "nodes.txt")
    graph.remove_edges_from(gone)
    graph.remove_nodes_from(f"n, {v}" for v in (1, 2, 3, 4))
    found = load(*words, "--without-node", "n, 1", "--without-node", "n, 2",
                 "--without-nodes", "nodes.txt", "--without-edges", "closed.csv")
    assert contents(found) == contents(graph)


def test_an_unknown_edge_is_refused_with_its_line(write):
    write("elm fir\noak fir\n", "closed.txt")
    words = [write(table(ROWS)), "--no-header", "--without-edges", "closed.txt"]
    assert list(load(*words).edges) == [("oak", "yew")]
    assert "line 2" in refusal(*words, "--directed")


@pytest.mark.parametrize("imported", [False, True])
def test_a_node_left_out_loses_its_weight_and_its_trips_have_no_path(write, imported):
    words = [write(table([("from", "to"), *ROWS])), "--without-node", "yew"]
    if imported:
        run("import", *words, "-o", "graph.h5")
        words = ["graph.h5"]
    write("node,jobs\nelm,2\noak,3\nyew,100\n", "jobs.csv")
    write("origin,destination,trips\nelm,oak,4\nelm,yew,7\nyew,fir,1\n", "trips.csv")
    weighted = compute("betweenness", *words, "--node-weights", "jobs.csv")
    assert list(weighted["nodes/betweenness"]) == [0, 6, 0]
    travelled = compute("betweenness", *words, "--trips", "trips.csv")
    assert list(travelled["nodes/betweenness"]) == [0, 4, 0]
    assert travelled["findings@trips_without_path"] == 8
    assert travelled["findings@pairs_without_path"] == 2
    write("origin,destination,trips\nelm,ash,4\n", "wrong.csv")
    assert "'ash'" in refusal(*words, "--trips", "wrong.csv")


def test_a_study_and_a_config_take_the_options(write):
    write(table([("from", "to"), *ROWS, ("yew", "ash")], "~"))
    write("delimiter = ~\nwithout-node = elm\nwithout-node = ash\n", "run.cfg")
    result = compute("betweenness", "graph.txt", "--config", "run.cfg")
    assert dict(zip(result["nodes/label"], result["nodes/betweenness"])) == {
        "fir": 0, "oak": 1, "yew": 0}
    Path("closures").mkdir()
    for name in ("elm", "oak"):
        write(name + "\n", f"closures/{name}.txt")
    write("graphs = ../graph.txt\ndelimiter = ~\n[command betweenness]\n"
          "without-nodes = elm.txt, oak.txt\n", "closures/study.ini")
    run("study", "run", "closures/study.ini")
    largest = [stored(path)["nodes/betweenness"].max() for path in Path().glob("*/*/*.h5")]
    assert sorted(largest) == [0, 2]


# Other formats

def test_a_gexf_edge_without_a_weight_weighs_1(write):
    path = write('<gexf><graph defaultedgetype="undirected"><nodes><node id="a"/><node id="b"/>'
                 '<node id="c"/></nodes><edges><edge source="a" target="b" weight="3"/>'
                 '<edge source="b" target="c"/></edges></graph></gexf>', "graph.gexf")
    reads_as(path, edges("a b 3, b c 1"), "--weighted")


def test_json_nodes_are_the_list_whose_ids_the_edges_use(write):
    expected = edges("1 2")
    expected.add_node(3)
    reads_as(write(json.dumps({
        "clusters": [{"id": 8}, {"id": 9}], "things": [{"id": 1}, {"id": 2}, {"id": 3}],
        "links": [{"source": 1, "target": 2}]}), "graph.json"), expected)


def test_cytoscapes_graphml_may_not_be_directed(write):
    path = write('<graphml><key id="SUID" attr.name="SUID" for="node"/>'
                 '<graph edgedefault="directed"><node id="a"/><node id="b"/>'
                 '<edge source="a" target="b"/></graph></graphml>')
    reads_as(path, arcs("a b"), warning="--undirected")
    reads_as(path, arcs("a b"), "--directed")
    reads_as(path, edges("a b"), "--undirected")


def test_a_file_of_sections_is_no_edge_list(write):
    path = write("[JUNCTIONS]\nk1 5 0\nk2 6 0\n\n[PIPES]\nq k1 k2 80\n[END]\n")
    assert "--format" in refusal(path)
