"""Every kind of graph gives the same scores, in its own order. igraph has the right ones."""
import itertools
import pickle
import random
from pathlib import Path

import betwixt
import igraph
import networkx as nx
import numpy as np
import pandas
import pytest
import scipy.sparse
from program import compute

N = 40


def random_edges(directed, seed=1):
    """Simple, in no order, and with an end at every node."""
    draw = random.Random(seed)
    pairs = {tuple(sorted((v, (v + 1) % N))) for v in range(N)}
    pairs |= set(draw.sample(list(itertools.combinations(range(N), 2)), 60))
    edges = [pair[::draw.choice([1, -1])] for pair in draw.sample(sorted(pairs), len(pairs))]
    edges += [pair[::-1] for pair in edges[:30] if directed]
    return edges, [draw.randint(1, 5) for _ in edges]


def forms_of(edges, lengths, directed):
    """Each is what is given, its options, its order of nodes, and its order of edges."""
    shuffled = random.Random(2).sample(range(N), N)
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(shuffled)
    graph.add_weighted_edges_from([(*pair, w) for pair, w in zip(edges, lengths)], "km")
    peer = igraph.Graph(N, edges, directed, edge_attrs={"km": lengths})
    named = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    matrix = scipy.sparse.coo_matrix((lengths, np.transpose(edges)), (N, N))
    table = pandas.DataFrame({"km": lengths, "Target": [e[1] for e in edges],
                              "Source": [e[0] for e in edges]})
    array = np.array(edges)
    wide = np.repeat(array.astype(">i2"), 3, axis=1)[:, ::3]
    wide.flags.writeable = False
    ascending = list(range(N))
    return [
        (betwixt.Graph(array, lengths, directed), {}, ascending, edges),
        (betwixt.Graph(wide, np.repeat(np.float32(lengths), 2)[::2], directed), {},
         ascending, edges),
        (betwixt.Graph(np.asfortranarray(array, float), lengths, directed), {}, ascending, edges),
        (betwixt.Graph(iter(edges), iter(lengths), directed), {}, ascending, edges),
        (betwixt.Graph(edges, lengths, directed, shuffled), {}, shuffled, edges),
        (betwixt.Graph(array, lengths, directed, [7, 3]), {},
         [7, 3] + [v for v in ascending if v not in (7, 3)], edges),
        (graph, dict(weight="km"), shuffled, list(graph.edges)),
        (peer, dict(weight="km"), ascending, peer.get_edgelist()),
        (named, dict(weight="km"), shuffled,
         [(shuffled[a], shuffled[b]) for a, b in named.get_edgelist()]),
        (table, dict(weight="km", directed=directed), list(dict.fromkeys(array.ravel())), edges),
        *(((matrix if directed else matrix + matrix.T).asformat(kind), dict(weighted=True),
           ascending, sorted(pair if directed else tuple(sorted(pair)) for pair in edges))
          for kind in ("csr", "csc", "lil"))]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.filterwarnings("ignore::betwixt.BetwixtWarning")
def test_every_kind_gives_the_same_scores_in_its_own_order(directed):
    edges, lengths = random_edges(directed)
    peer = igraph.Graph(N, edges, directed)
    of_nodes = np.array(peer.betweenness(weights=lengths))
    of_edges = dict(zip(edges, peer.edge_betweenness(weights=lengths)))
    if not directed:
        of_edges.update({pair[::-1]: score for pair, score in of_edges.items()})
    walked = betwixt.kpath(betwixt.Graph(edges, lengths, directed), seed=4).nodes["kpath"]
    for data, options, nodes, own_edges in forms_of(edges, lengths, directed):
        result = betwixt.betweenness(data, edges=True, **options)
        assert result.labels.tolist() == nodes
        assert list(map(tuple, result.edge_labels.tolist())) == own_edges
        np.testing.assert_allclose(result.nodes["betweenness"], of_nodes[nodes], atol=1e-10)
        np.testing.assert_allclose(result.edges["betweenness"],
                                   [of_edges[pair] for pair in own_edges], atol=1e-10)
        assert np.array_equal(betwixt.kpath(data, seed=4, **options).nodes["kpath"], walked[nodes])


class Thing:
    pass


@pytest.mark.parametrize("labels", [
    ["é", "", "a b", "x\0y", "\udc80"], [(0, 1), (0, 10), (0, 2), (1, 0), (1, 1)],
    [1, "1", (1,), 1.5, frozenset([1])], [Thing() for _ in range(5)], ["3", "20", "100", "-1", "0"],
    [2 ** 63 - 1, -2 ** 63, 0, 10 ** 15, -7], [2 ** 70, 2 ** 63, -1, 0, 1],
    ["1 #1", 1, "1", 2, "2"], [True, False, 2, 3, b"bytes"], [0.5, 1.0, float("inf"), 3.0, -2.5]])
def test_any_hashable_is_a_label(labels):
    for data in (betwixt.Graph(zip(labels, labels[1:])), nx.path_graph(labels)):
        result = betwixt.betweenness(data, sources=labels)
        assert dict(zip(result.labels.tolist(), result.nodes["betweenness"])) == dict(
            zip(labels, [0, 3, 4, 3, 0]))
        assert result.top(1) == [(labels[2], 4)] and repr(result)
        assert result.to_pandas()["betweenness"].sum() == 10
        result.save("out.h5", force=True)
        assert len(set(betwixt.load("out.h5").labels)) == 5


def test_scattered_integers_are_numbered_as_a_files_are(write):
    edges = np.array(random_edges(False)[0]) ** 9 - 10 ** 12
    write("".join(f"{a} {b}\n" for a, b in edges))
    result, expected = betwixt.kpath(edges), compute("kpath", "graph.txt")
    assert np.array_equal(result.labels, expected["nodes/label"])
    assert np.array_equal(result.nodes["kpath"], expected["nodes/kpath"])


def test_loops_are_dropped_and_repeats_keep_the_shortest_length():
    graph = betwixt.Graph(map(tuple, ["cb", "aa", "ab", "bc"]))
    assert graph.labels[graph.edge_ends].tolist() == [["c", "b"], ["a", "b"]]
    assert graph.edge_rows.tolist() == [0, -1, 1, 0]
    assert betwixt.betweenness(graph, edges=True).by_given_edge().tolist() == [2, 0, 2, 2]
    assert betwixt.Graph([(2, 1), (0, 0), (0, 1), (1, 2)], [5, 0, 2, 3]).lengths.tolist() == [3, 2]


@pytest.mark.parametrize("options", [
    dict(invert_weights=True), dict(merge_edges="sum", invert_weights=True, min_weight=3),
    dict(merge_edges="count"), dict(merge_edges="max", weighted=True, directed=True),
    dict(drop_below=4), dict(drop_below=4, weighted=True, largest_component=True),
    dict(drop_below=4, invert_weights=True, drop_isolated=True, directed=True)])
def test_the_rules_for_weights_are_those_for_files(options):
    edges, lengths = random_edges(True)
    table = pandas.DataFrame(edges + edges[:20], columns=["from", "to"])
    table["weight"] = lengths + lengths[::-1][:20]
    table.to_csv("table.csv", index=False)
    ours, files = (betwixt.betweenness(data, edges=True, **options)
                   for data in (table, "table.csv"))
    assert ours.graph._facts["fingerprint"] == files.graph._facts["fingerprint"]
    pandas.testing.assert_frame_equal(ours.to_pandas().sort_index(), files.to_pandas())
    rows = ours.graph.edge_rows
    assert np.array_equal(np.sort(ours.edge_labels[rows[rows >= 0]]),
                          np.sort(table[["from", "to"]].to_numpy()[rows >= 0]))


def test_direction_can_be_added_or_dropped():
    both_ways = betwixt.betweenness(nx.path_graph(3), directed=True, edges=True)
    assert both_ways.nodes["betweenness"].tolist() == [0, 2, 0]
    assert both_ways.edge_ends.tolist() == [[0, 1], [1, 2], [1, 0], [2, 1]]
    assert betwixt.betweenness(nx.DiGraph([(0, 1), (2, 1)]), directed=False).top(1) == [(1, 1)]


def test_a_matrix_is_its_values_and_is_left_as_it_was():
    matrix = scipy.sparse.coo_matrix(([1, 1, 0, 2, 7], ([0, 0, 0, 1, 2], [1, 1, 2, 0, 2])), (3, 3))
    with pytest.warns(betwixt.BetwixtWarning, match="stores 0 in 1 of its cells"):
        graph = betwixt.as_graph(matrix, weighted=True)
        assert not betwixt.as_graph(matrix).weighted
    assert (graph.directed, graph.edge_ends.tolist(), graph.lengths.tolist()) == (
        False, [[0, 1]], [2])
    assert matrix.nnz == 5


def test_attributes_give_weights_and_coordinates():
    graph = nx.path_graph("dcba")
    for turn, node in enumerate(graph):
        graph.nodes[node].update(people=turn + 1, x=turn, y=-turn)
    graph["a"]["b"]["km"] = 2
    with pytest.warns(betwixt.BetwixtWarning, match="2 of the edges lack 'km'"):
        result = betwixt.betweenness(graph, node_weights="people", weight="km")
    assert result.nodes["betweenness"].tolist() == [0, 7, 12, 0]
    assert result.coordinates.tolist() == [[0, 0], [1, -1], [2, -2], [3, -3]]
    result.save("out.h5")
    with pytest.warns(betwixt.BetwixtWarning, match="out.h5: 2 of the edges"):
        assert betwixt.load("out.h5").coordinates[:, 0].tolist() == [3, 2, 1, 0]


def test_igraphs_names_may_be_numpys():
    graph = igraph.Graph.TupleList(np.array([[7, 5], [5, 9]]))
    assert betwixt.betweenness(graph).top(1) == [(5, 1)]


def test_the_nodes_of_a_table_may_be_in_its_index():
    table = pandas.DataFrame({"u": [1, 3, 3], "v": [2, 2, 2], "key": [0, 0, 1], "km": [5, 6, 7]})
    grouped = betwixt.as_graph(table.groupby(["u", "v"]).km.agg(["sum", "count"]), weight="sum")
    assert (grouped.directed, grouped.lengths.tolist()) == (False, [5, 13])
    streets = betwixt.as_graph(table.set_index(["u", "v", "key"]), weight="km")
    assert (streets.directed, streets.lengths.tolist()) == (True, [5, 6])


def test_a_files_names_come_along(write):
    write('*Vertices 3\n1 "Ann"\n2 "Bo"\n3 "Cy"\n*Edges\n1 2\n2 3\n', "three.net")
    result = betwixt.betweenness("three.net")
    assert result.to_pandas().loc[2].tolist() == ["Bo", 1] and "Bo" in repr(result)


def test_a_graph_keeps_no_tie_to_its_arrays():
    edges, lengths = np.array([[0, 1], [1, 2]]), np.array([1.0, 2.0])
    graph = betwixt.Graph(edges, lengths)
    edges[:], lengths[:] = 9, -1
    scores = betwixt.betweenness(graph, edges=True).edges["betweenness"]
    assert (graph.edge_ends.tolist(), scores.tolist()) == ([[0, 1], [1, 2]], [2, 2])


def test_graphs_and_results_can_be_pickled(social):
    graph = betwixt.Graph([("c", (1, 2)), ((1, 2), "a")], [1, 4], nodes=["c"], invert_weights=True)
    for result in (betwixt.betweenness(graph, edges=True), betwixt.closeness(social),
                   betwixt.scaling(betwixt.shells(social, 2))):
        copy = pickle.loads(pickle.dumps(result))
        Path(social).unlink(missing_ok=True)
        assert type(copy) is type(result) and repr(copy) == repr(result)
        for each in (copy.graph, pickle.loads(pickle.dumps(result.graph))):
            assert each.labels.tolist() == result.labels.tolist()
            assert np.array_equal(each.edge_ends, result.graph.edge_ends)
            assert np.array_equal(each.lengths, result.graph.lengths)
