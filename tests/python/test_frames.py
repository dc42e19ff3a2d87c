"""A DataFrame is read as its CSV file is, and neither is misread in silence."""
import io
import warnings

import betwixt
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from random_tables import random_table

PATH = {("elm", "fir"): 1, ("fir", "oak"): 1, ("oak", "yew"): 1}


def lengths_of(graph):
    lengths = graph.lengths if graph.weighted else [1] * graph.edge_count
    pairs = (tuple(map(str, graph.labels[edge])) for edge in graph.edge_ends)
    return {pair if graph.directed else tuple(sorted(pair)): length
            for pair, length in zip(pairs, lengths)}


def outcome(source, **options):
    """The arcs, or None after a refusal, and the warnings without the source's name."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            lengths = lengths_of(betwixt.as_graph(source, **options))
        except ValueError:
            lengths = None
    return lengths, [str(one.message).split(": ", 1)[-1] for one in caught]


def frame_of(text):
    return pd.read_csv(io.StringIO(text))


@pytest.mark.parametrize("first", range(0, 600, 100))
def test_random_tables_are_read_rightly_or_not_in_silence(write, first):
    clean = 0
    for seed in range(first, first + 100):
        table = random_table(seed)
        options = {"directed": True, "weighted": "weight" in table.header}
        path = write(table.text)
        for source in (path, pd.read_csv(path, sep=table.delimiter)):
            lengths, said = outcome(source, **options)
            assert lengths in (None, table.lengths) or said, seed
            clean += lengths == table.lengths and not said
        told = outcome(path, delimiter=table.delimiter, columns=table.ends, **options)
        assert told[0] == table.lengths, seed
    # A reader that refused everything, or always warned, would pass the rest.
    assert clean > 130


@pytest.mark.parametrize("header, row", [
    ("link_id,name,from_node_id,to_node_id", "{n},road {n},{a},{b}"),
    ("edge_id,source_id,target_id", "{n},{a},{b}"),
    ("time,sender,receiver", "2020-01-0{n},{a},{b}"),
    ("head,relation,tail", "{a},near,{b}"),
    (",p,q", "{n},{a},{b}"),
    (",Var1,Var2,value", "{n},{a},{b},2"),
    (",Unnamed: 0,p,q", "{n},{n},{a},{b}")])
def test_the_nodes_are_found_as_in_a_file(write, header, row):
    text = "\n".join([header, *(row.format(n=n + 1, a=a, b=b) for n, (a, b) in enumerate(PATH))])
    assert outcome(frame_of(text)) == outcome(write(text)) == (PATH, [])


@pytest.mark.parametrize("text, options, expected, flag", [
    ("Source,Target,Type\na,b,Directed\nb,c,Undirected", {}, "ab1 bc1 cb1", None),
    ("from,to,directed\na,b,True\nb,c,False", {}, "ab1 bc1 cb1", None),
    ("from,to,way\na,b,-1\nb,c,", {"direction_column": "way"}, "ba1 bc1 cb1", None),
    ("from,to,oneway\na,b,1\nb,c,0", {"directed": True}, "ab1 bc1", "direction_column"),
    ("from,to,cost,back\na,b,2,\nb,c,-1,4", {"reverse_weight_column": "back"}, "ab2 cb4", None),
    ("from,to,cost,reverse_cost\na,b,2,3\nb,c,1,1", {"directed": True}, "ab1 bc1", "reverse_w"),
    ("from,to,year,weight\na,b,1999,-2\nb,c,2001,3", {"weighted": True, "abs_weights": True},
     "ab2 bc3", None),
    ("p,q,year,kind\na,b,1999,road\nb,c,2001,rail", {}, "ab1 bc1", "columns")])
def test_directions_weights_and_warnings_are_those_of_a_file(write, text, options, expected, flag):
    lengths, said = outcome(frame_of(text), **options)
    assert (lengths, said) == outcome(write(text + "\n"), **options)
    assert lengths == {(a, b): int(length) for a, b, length in expected.split()}
    assert flag in said[0] if flag else not said


def test_advice_can_be_followed_as_it_is_written():
    table = frame_of("p,q,year,oneway\na,b,1999,1\nb,c,2001,0")
    said = " ".join(outcome(table)[1])
    assert "columns 1,2" in said and "directed=False" in said
    assert outcome(table, columns="1,2", directed=False) == ({("a", "b"): 1, ("b", "c"): 1}, [])
    with pytest.raises(ValueError, match="row 1 of the column to"):
        betwixt.as_graph(frame_of("from,to\na,b\nb,"))


def test_a_table_of_shapes_is_refused():
    shapes = pd.DataFrame({"geometry": ["LINESTRING (0 0, 1 1)", "LINESTRING (1 1, 2 0)"],
                           "length": [1.4, 1.5]})
    with pytest.raises(ValueError, match="shapes of lines"):
        betwixt.as_graph(shapes)


def test_osmnxs_table_is_undirected_if_it_has_from_and_to():
    streets = frame_of("u,v,key,length\n1,2,0,5\n2,3,0,6").set_index(["u", "v", "key"])
    assert betwixt.as_graph(streets).directed
    both_ways = streets.assign(**{"from": [2, 2], "to": [1, 3]})
    assert list(betwixt.betweenness(both_ways).to_pandas().sort_index()["betweenness"]) == [0, 1, 0]
    assert not betwixt.as_graph(both_ways).directed


@pytest.mark.parametrize("unit", ["s", "ms", "ns"])
def test_durations_are_seconds(unit):
    times = pd.to_timedelta(["90s", "2min", None]).astype(f"timedelta64[{unit}]")
    table = pd.DataFrame({"from": [1, 2, 3], "to": [2, 3, 4], "time": times})
    assert list(betwixt.as_graph(table[:2], weight="time").lengths) == [90, 120]
    lengths, said = outcome(table, weight="time")
    assert list(lengths.values()) == [90, 120, 1] and "missing weight" in said[0]


def test_a_stored_zero_is_dropped_with_a_warning():
    matrix = scipy.sparse.csr_array((np.array([2.0, 0.0]), ([0, 1], [1, 2])), shape=(3, 3))
    lengths, said = outcome(matrix, weighted=True)
    assert lengths == {("0", "1"): 2} and "stores 0" in said[0]


def test_a_frame_may_be_a_matrix():
    matrix = pd.DataFrame([[0, 2, 0], [2, 0, 3], [0, 3, 0]], list("abc"), list("abc"))
    assert outcome(matrix, weighted=True) == ({("a", "b"): 2, ("b", "c"): 3}, [])


def test_trips_have_the_columns_of_their_file(write):
    text = "w_geocode,h_geocode,S000\nelm,oak,4\nyew,fir,3\n"
    graph = betwixt.Graph(list(PATH), directed=True)
    for trips in (write(text, "trips.csv"), frame_of(text)):
        with pytest.warns(betwixt.BetwixtWarning, match="path"):
            result = betwixt.betweenness(graph, trips=trips)
        assert list(result.nodes["betweenness"]) == [0, 0, 3, 0]


def test_zones_and_what_is_left_out_may_be_lists():
    ring = pd.DataFrame({"from": range(6), "to": [1, 2, 3, 4, 5, 0]})
    assert set(outcome(ring, without_node=0, without_edges=[(3, 2)])[0]) == {
        ("1", "2"), ("3", "4"), ("4", "5")}
    zoned = betwixt.as_graph(ring, zones=[0])
    assert list(zoned.zones) == [0]
    assert list(betwixt.Graph(list(PATH), zones=["oak"]).zones) == ["oak"]
    # The pairs of the path from 1 to 5, and those of 0 with 2, with 4, and both ways with 3.
    assert list(betwixt.betweenness(zoned).nodes["betweenness"]) == [0, 1.5, 3.5, 4, 3.5, 1.5]
    with pytest.raises(ValueError, match="no node '9'"):
        betwixt.as_graph(ring, without_nodes=[9])
