"""Tables of weights and of trips, as people save them."""
import gzip
import zipfile

import openpyxl
import pytest
from program import compute, run

NAMED = '*Vertices 4\n1 "Ann"\n2 "Bo, Jr."\n3 "Cy"\n4 "Di"\n*Edges\n1 2\n2 3\n3 4\n'


@pytest.fixture
def read(write):
    def result_with(option, table, column="", *flags, status=0):
        path = table if table.endswith((".xlsx", ".zip", ".gz")) else write(table, "table.txt")
        words = ["betweenness", write(NAMED, "graph.net"), option, path + column, *flags]
        return run(*words, status=status).stderr if status else compute(*words, "--edges")
    return result_with


WEIGHTS = {
    "plain": ("1 3\n2 1200\n4 2.5\n", ""),
    "header": ("place,people\n4,2.5\n1,3\n2,1200\n3,0\n", ""),
    "names": ('name,n\nAnn,3\n"Bo, Jr.",1200\nDi,2.5\n', ""),
    "names last": ("3\tAnn\n1200\tBo, Jr.\n2.5\tDi\n", ""),
    "spreadsheet": ("People;;\nYear;2020;\n;;\nNode;People;\n1;3;\n2;1.200,0;\n4;2,5;\n"
                    "Total;1.205,5;\n", ""),
    "thousands": ('id,n\n1,3\n2,"1,200"\n4,2.5\n', ""),
    "comments": ("# made today\n# node weight\n1 3\n\n% more\n2 1200\n4 2.5\n", ":weight"),
    "a series": (",0\n1,3\n2,1200\n4,2.5\n", ""),
    "a frame": (",station,n\n0,1.0,3\n1,2.0,1200\n2,4.0,2.5\n", ""),
    "a frame's index": (",jobs,n\n1,2,3\n2,2,1200\n4,1,2.5\n", ":n"),
    "write.csv": ('"","node","n"\n"1",4,2.5\n"2",1,3\n"3",2,1200\n', ""),
    "write.table": ('"jobs" "n"\n"Ann" 1 3\n"Bo, Jr." 1 1200\n"Di" 1 2.5\n', ":n"),
    "years": ("district,2019,2020\n1,9,3\n2,9,1200\n4,9,2.5\n", ":2020"),
    "by number": ("1 9 3\n2 9 1200\n4 9 2.5\n", ":3"),
    "named weight": ("x,y,id,age,Weight\n1,1,1,7,3\n2,2,2,7,1200\n3,3,4,7,2.5\n", ""),
    "coordinates": ("id,lon,lat,n\n001,1,1,3\n002,2,2,1200\n004,3,3,2.5\n", ""),
    "row ids": ("id,node_id,n\n1,4,2.5\n2,1,3\n3,2,1200\n", ""),
    "a GIS's row ids": ("OBJECTID,TAZ,n\n1,4,2.5\n2,1,3\n3,2,1200\n", ""),
    "other names": ("name,stop_id,n\nElm St,4,2.5\nOak St,1,3\nBay,2,1200\n", ""),
    "a year": ("zone,2020\n1,3\n2,1200\n4,2.5\n", ""),
    "both named": ("a,b,c\n3,1,1\n1200,3,2\n2.5,2,4\n", ":c,a"),
    "joined": ("id,n\n1,3\nid,n\n2,1200\n4,2.5\n", ""),
}


def assert_weights(found):
    # Each edge of the path has the weight on its left times that on its right.
    assert found["edges/betweenness"].tolist() == [3 * 1202.5, 1203 * 2.5, 1203 * 2.5]


@pytest.mark.parametrize("name", WEIGHTS)
def test_weights_as_people_save_them(read, name):
    found = read("--node-weights", *WEIGHTS[name])
    assert_weights(found)
    assert ("is 0 for the 1 of 4 nodes" in found["stderr"]) == (name != "header")


def test_weights_in_containers(read, write):
    edges, nodes = "source,target\n1,2\n", WEIGHTS["header"][0]
    book = openpyxl.Workbook()
    book.active.title = "edges"
    for sheet, text in [(book.active, edges), (book.create_sheet("nodes"), nodes)]:
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save("book.xlsx")
    with zipfile.ZipFile("both.zip", "w") as archive:
        archive.writestr("edges.csv", edges)
        archive.writestr("nodes.csv", nodes)
    write(gzip.compress(nodes.encode("utf-16")), "a:b.gz")
    for path in ("book.xlsx", "both.zip", "a:b.gz"):
        assert_weights(read("--node-weights", path, ":people"))


TRIPS = {
    "plain": "1 3 10\n4 2 2.5\n",
    "repeats": "o,d,n\n1,3,4\n4,2,2.5\n1,3,6\n2,2,9\n1,2,0\n",
    "other order": "trips;to;from;time\n10;Cy;Ann;9\n2,5;Bo, Jr.;Di;9\n",
    "a frame": ",home,work,n\n0,1,3,10\n1,4,2,2.5\n",
    "more that fit": "period,DTAZ,OTAZ,trips\n1,3,1,10\n2,2,4,2.5\n",
    "matrix": ",1,2,3,4\n1,0,0,10,0\n2,0,0,0,0\n3,,-,NA,\n4,0,2.5,0,0\n",
    "corner": "from/to\t3\t2\t4\n1\t10\t0\t0\n4\t0\t2.5\t0\n",
    "a pivot": "destination,1,4\n3,10,0\n2,0,2.5\n",
    "two headers": "destination,Cy,\"Bo, Jr.\"\norigin,,\nAnn,10,\nDi,,2.5\n",
    "margins": 'origin,"Bo, Jr.",Cy,All\nAnn,0,10,10\nDi,2.5,0,2.5\nAll,2.5,10,12.5\n',
    "write.table": '"X2" "X3"\n"1" 0 10\n"4" 2.5 0\n',
    "tntp": "<NUMBER OF ZONES> 4\n<TOTAL OD FLOW> 12.5\n<END OF METADATA>\n\n~ made today\n"
            "Origin \t1\n 1 : 0.0;  2 : 0.0;\n 3 :  10.0;\n\nOrigin 4\n2:2.5;\n",
}


@pytest.mark.parametrize("name", TRIPS)
def test_trips_as_people_save_them(read, name):
    found = read("--trips", TRIPS[name])
    assert found["edges/betweenness"].tolist() == [10, 12.5, 2.5]
    assert found["parameters@trips"] == read("--trips", TRIPS["plain"])["parameters@trips"]
    assert "warning" not in found["stderr"]


def test_a_log_of_trips_counts_its_rows(read):
    for table, columns in [
            ("start_id,end_id,mode,start_time\n1,3,bus,8\n1,3,car,9\n3,2,bus,9\n", ""),
            ("trip_id,pickup,dropoff,duration\n1,1,3,600\n2,1,3,500\n3,3,2,100\n", ""),
            ("p,q,r,s\n2,1,3,1\n2,1,3,1\n4,3,2,1\n", ":q,r,s")]:
        assert read("--trips", table, columns)["edges/betweenness"].tolist() == [2, 3, 0]


def test_sheets_are_found_or_named(read):
    def save(**sheets):
        book = openpyxl.Workbook()
        for name, text in sheets.items():
            sheet = book.create_sheet(name)
            for line in text.splitlines():
                sheet.append(line.split(","))
        book.save("book.xlsx")
        return "book.xlsx"

    path = save(edges="from,to\n1,2", Trips=TRIPS["repeats"])
    assert read("--trips", path)["edges/betweenness"].tolist() == [10, 12.5, 2.5]
    path = save(old="id,n\n1,1", new=WEIGHTS["years"][0])
    assert "book.xlsx:SHEET" in read("--node-weights", path, status=2)
    assert_weights(read("--node-weights", path, ":new:2020"))


@pytest.mark.parametrize("option, table, column, message", [
    ("--node-weights", "1 1\n7 2\n8 3\n", "", "line 2: the graph has no node '7', and there are 2 "
                                              "unknown nodes"),
    ("--node-weights", "100,1\n200,2\n", "", "line 1: the graph has no node '100'"),
    ("--node-weights", "Zed,1\nAnn,2\n", "", "line 1: the graph has no node 'Zed'"),
    ("--node-weights", "id,n\n1,1\n2,1\nAnn,1\n", "", "line 4: node '1' is repeated; line 2"),
    ("--node-weights", "1 1\n2 -3\n", "", "line 2: the weight '-3' in column 2 is negative"),
    ("--node-weights", "Ann,many\nCy,3\n", "", "line 1: the weight 'many' in column 2 is not a"),
    ("--node-weights", "id,n\n1,NA\n", "", "line 2: the weight 'NA'"),
    ("--node-weights", "id,n\n1,2\n2,\n", "", "line 3: the weight in 'n' is missing"),
    ("--node-weights", "1 inf\n", "", "line 1: the weight 'inf' in column 2 is infinite"),
    ("--node-weights", "id,n\n1,2\n2,1,200\n", "", "line 3: the row has 3 fields"),
    ("--node-weights", "1\n2\n", "", "line 1: expected a node and its weight"),
    ("--node-weights", "id,n\n", "", "has no rows"),
    ("--node-weights", "", "", "has no rows"),
    ("--node-weights", "id,a,b\n1,2,3\n", "", "as in table.txt:a"),
    ("--node-weights", "id,jobs\n1,2\n", ":job", "did you mean"),
    ("--node-weights", "id,x,y\n1,13.4,52.5\n", "", "no column that is likely"),
    ("--node-weights", "id,share,area\n1,5%,7\n", "", "numbers in 'share' and 'area'"),
    ("--trips", "p,q,r,s\n2,1,3,1\n", "", "table.txt:FROM,TO"),
    ("--trips", "0,1,2,0\n1,0,0,0\n", "", "A matrix needs"),
    ("--trips", ",1,2,3\n1,0,1\n2,0,0,1\n", "", "line 2: the row has 2 cells"),
    ("--trips", "1 2 3\n1 9 3\n9 8 1\n", "", "line 2: the graph has no node '9', and there are 2"),
    ("--trips", "9,2,3\n1,2,3\n", "", "line 1: the graph has no node '9'"),
    ("--trips", "1 2 lots\n", "", "line 1: the amount 'lots'"),
    ("--trips", "1 2 3\n2 1", "", "line 2: the amount in column 3 is missing; the file may be"),
    ("--trips", ",1,2\n1,0,-1\n", "", "line 2: the amount '-1' is negative"),
    ("--trips", ",1,2\n1,0,1\n1,0,1\n", "", "line 3: node '1' is repeated"),
    ("--trips", "Origin 1\n2 : 3; 3 : 1", "", "line 2: the last trip has no semicolon"),
    ("--trips", "<NUMBER OF NODES> 4\n<NUMBER OF LINKS> 3\n", "", "_trips.tntp"),
])
def test_bad_tables_name_the_file_and_the_line(read, option, table, column, message):
    refusal = read(option, table, column, status=2)
    assert message in refusal and "table.txt" in refusal


def test_what_is_doubtful_gets_a_warning(read, write):
    zeros = read("--node-weights", "1 0\n2 0\n")
    assert "all the weights in column 2 are 0" in zeros["stderr"]
    assert not zeros["edges/betweenness"].any()
    assert "could be 1200" in read("--node-weights", "1;1,200\n2;1\n")["stderr"]
    assert "could be 1200" in read("--node-weights", "1;1.200\n2;950\n")["stderr"]
    assert "could be in 'rank'" in read("--node-weights", ",rank,n\n1,2,5\n2,1,6\n", ":n")["stderr"]
    assert "read as a header" in read("--trips", "ann,cy\nAnn,Di\n")["stderr"]
    told = read("--node-weights", "1;1,200\n2;1\n", "", "--decimal", "point")
    assert told["edges/betweenness"][0] == 1200
    assert "truncated" in read("--trips", "<TOTAL OD FLOW> 9\nOrigin 1\n2 : 3;\n")["stderr"]

    words = ["betweenness", write("a b\nb c\nd e\n"), "--trips", write("a c 2\na e 3\n", "t.txt")]
    stranded = compute(*words)
    assert "no path for 1 pair" in stranded["stderr"]
    assert stranded["findings@trips_without_path"] == 3
    kept = compute(*words, "--largest-component")
    assert "1 unknown node" in kept["stderr"] and kept["nodes/betweenness"].tolist() == [0, 2, 0]


def test_names_that_are_numbers_or_are_shared(write):
    graph = write('*Vertices 3\n1 "2"\n2 "3"\n3 "4"\n*Edges\n1 2\n2 3\n', "graph.net")
    words = ["betweenness", graph, "--edges", "--node-weights", "table.txt"]
    for labels in [(2, 3, 4), (1, 2, 3)]:
        write("".join(f"{label} {10 ** i}\n" for i, label in enumerate(labels)), "table.txt")
        for layout, ranks in [("replicated", 0), ("partitioned", 2)]:
            found = compute(*words, "--layout", layout, ranks=ranks)
            assert found["edges/betweenness"].tolist() == [110, 1100]
    for header, edges in [("node", [0, 100]), ("name", [100, 0])]:
        write(f"{header},n\n2,10\n3,10\n", "table.txt")
        found = compute(*words)
        assert found["edges/betweenness"].tolist() == edges
        assert ("fit the graph's names as well" in found["stderr"]) == (header == "node")
    write('*Vertices 2\n1 "Jo"\n2 "Jo"\n*Edges\n1 2\n', graph)
    write("Jo 1\n", "table.txt")
    assert "line 1: several nodes have the name 'Jo'" in run(*words, status=2).stderr
