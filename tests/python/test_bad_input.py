"""Bad input is a ValueError that names the cause."""
import inspect
import random

import betwixt
import igraph
import networkx as nx
import numpy as np
import pandas
import pytest
import scipy.sparse
from betwixt import Graph, betweenness

PATH = [(0, 1), (1, 2)]
NAN = float("nan")
FUNCTIONS = [getattr(betwixt, name) for name in dir(betwixt.measures) if name[0] != "_"]


@pytest.mark.parametrize("call, cause", [
    (lambda: Graph(np.zeros((3, 3))), r"shape \(3, 3\)"),
    (lambda: Graph(np.arange(4)), r"shape \(4,\)"),
    (lambda: Graph(np.zeros((2, 2, 2))), "shape"),
    (lambda: Graph([(0, 1, 2.5)]), "pair of labels"),
    (lambda: Graph(["ab", "bc"]), "pair of labels"),
    (lambda: Graph([0, 1]), "pair of labels"),
    (lambda: Graph(7), "edges must be"),
    (lambda: Graph(None), "edges must be"),
    (lambda: Graph(nx.grid_2d_graph(2, 2)), "as_graph"),
    (lambda: Graph([([0], [1])]), "hashable"),
    (lambda: Graph([(0, None)]), "missing"),
    (lambda: Graph(np.array([[0, NAN]])), "missing"),
    (lambda: Graph(np.ma.masked_equal(PATH, 1)), "masked"),
    (lambda: Graph(PATH, nodes=[1, 0, 1]), "1 twice"),
    (lambda: Graph(PATH, nodes=-1), "nodes must be"),
    (lambda: Graph(PATH, directed="no"), "True or False"),
    (lambda: Graph(PATH, [1]), "one for each edge"),
    (lambda: Graph(PATH, 1), "list of numbers"),
    (lambda: Graph(PATH, ["1", "2"]), "real number"),
    (lambda: Graph(PATH, np.array([1j, 1])), "real number"),
    (lambda: Graph(PATH, [1, 10 ** 400]), "too large"),
    (lambda: Graph(PATH, [1, NAN]), "from '1' to '2' has the weight nan"),
    (lambda: Graph(PATH, [1, np.inf]), "finite"),
    (lambda: Graph(PATH, [1, -2]), "weight -2"),
    (lambda: Graph([(0, 1), (0, 1)], [-1, 3], invert_weights=True), "weight -1"),
    (lambda: Graph([(0, 1), (0, 1)], [-3, 3], merge_edges="sum"), "weight 0"),
    (lambda: Graph(PATH, [0, 1]), "min_weight W raises"),
    (lambda: Graph(PATH, invert_weights=True), "need a weight"),
    (lambda: Graph(PATH, sheet=1), "sheet does not apply"),
    (lambda: betweenness(scipy.sparse.eye(2, 3)), "square"),
    (lambda: betweenness(scipy.sparse.eye(2) * NAN), "NaN"),
    (lambda: betweenness(scipy.sparse.eye(2) * 1j), "real numbers"),
    (lambda: betweenness(nx.Graph(PATH), weight="km"), "no edge has the attribute 'km'"),
    (lambda: betweenness(igraph.Graph(PATH), weight="km"), "no edge has the attribute 'km'"),
    (lambda: betweenness(nx.Graph(PATH), weight=len), "weight must be"),
    (lambda: betweenness(pandas.DataFrame({"a": [1]})), "two columns"),
    (lambda: betweenness(pandas.DataFrame({"a": ["x"], "b": [None]})), "missing"),
    (lambda: betweenness(pandas.DataFrame(PATH), weight="km"), "no column 'km'"),
    (lambda: betweenness(pandas.DataFrame(PATH), weighted=True), "name the column"),
    (lambda: betweenness(nx.to_dict_of_lists(nx.grid_2d_graph(2, 2))), "edges must be"),
    (lambda: betweenness(nx.Graph(PATH), node_weights="people"), "no file, and no attribute"),
    (lambda: betweenness(PATH).save("scores.csv"), "writes HDF5, not .csv"),
    (lambda: Graph(PATH).save("graph.graphml"), "writes HDF5"),
    (lambda: betweenness(PATH, weighted=True), "pairs have no weights"),
    (lambda: betweenness(Graph(PATH), directed=True), "this one is made"),
    (lambda: betweenness("absent.txt"), "no such file"),
    (lambda: betweenness("."), "folder|directory"),
    (lambda: betweenness("a\0b"), "name of a file"),
    (lambda: betweenness(PATH, normalized=True), "did you mean 'normalize'"),
    (lambda: betweenness(PATH, True), "as keywords"),
    (lambda: betweenness(PATH, cutoff=0), "cutoff must be"),
    (lambda: betweenness(PATH, cutoff=NAN), "cutoff must be"),
    (lambda: betweenness(PATH, cutoff="2"), "cutoff must be a number"),
    (lambda: betweenness(PATH, sources=[5]), "5, which is no node"),
    (lambda: betweenness(PATH, sources=[]), "no nodes"),
    (lambda: betweenness(PATH, node_weights=[1, 2]), "one for each node"),
    (lambda: betweenness(PATH, node_weights={2: -1}), "gives 2 the value -1"),
    (lambda: betweenness(PATH, trips=[(0, 2, NAN)]), r"gives \(0, 2\) the value nan"),
    (lambda: betweenness(PATH, threads=-1), "threads cannot be negative"),
    (lambda: betweenness(PATH, threads=10 ** 6), "threads can be at most"),
    (lambda: betweenness(PATH, memory="lots"), "memory must be"),
    (lambda: betweenness(PATH, progress="yes"), "progress must be"),
    (lambda: betweenness(nx.path_graph(5000), memory=1000), "too little memory"),
    (lambda: betwixt.kcentrality(PATH), "k"),
    (lambda: betwixt.shells(PATH, 1.5), "whole number"),
    (lambda: betwixt.shells(PATH, radii=[2, 1]), "rising"),
    (lambda: betwixt.sample(PATH, method="linar"), "did you mean linear"),
    (lambda: betwixt.kpath(PATH, seed=2 ** 64), "seed cannot be that large"),
    (lambda: betweenness(PATH).top(1, "stress"), "no column 'stress'"),
    (lambda: betweenness(PATH).to_pandas(edges=True), "edges=True"),
    (lambda: betwixt.scaling(betweenness(PATH)), "result of shells"),
    (lambda: betwixt.backbone(betwixt.communities(PATH)), "has communities"),
    (lambda: betwixt.backbone(betweenness(PATH), share=2), "share must be"),
    (lambda: betwixt.backbone(Graph(PATH)), "must be a Result"),
    (lambda: betwixt.compare([1, NAN], [1, 2]), "finite"),
    (lambda: betwixt.compare(betweenness(PATH), [1, 2]), "one for each node"),
    (lambda: betwixt.report(), "needs a result"),
    (lambda: betwixt.load(__file__), "not a result")])
def test_it_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def use(result):
    for step in (repr, betwixt.Result.to_pandas, betwixt.backbone, betwixt.scaling,
                 lambda result: betwixt.compare(result, result),
                 lambda result: result.save("out.h5", force=True)):
        try:
            step(result)
        except ValueError:
            pass
    assert all(np.isfinite(values).all() and len(values) == len(result.labels)
               for values in result.nodes.values())


@pytest.mark.filterwarnings("ignore::betwixt.BetwixtWarning")
@pytest.mark.parametrize("function", FUNCTIONS)
def test_graphs_with_next_to_nothing_get_an_answer_or_a_refusal(function):
    for graph in (Graph([]), Graph([], [], True), Graph([], nodes=1), Graph([], [], nodes=3),
                  Graph([(0, 0)], directed=True), Graph([("a", "b")], [2]), nx.Graph(),
                  igraph.Graph(), scipy.sparse.csr_matrix((0, 0)),
                  pandas.DataFrame({"a": [], "b": []})):
        try:
            result = function(graph, *[2] * (function in (betwixt.shells, betwixt.kcentrality)))
        except ValueError:
            assert function not in (betweenness, betwixt.closeness)
        else:
            use(result)


@pytest.mark.filterwarnings("ignore::betwixt.BetwixtWarning")
@pytest.mark.parametrize("function", FUNCTIONS)
def test_any_value_of_any_option_gets_an_answer_or_a_refusal(function):
    draw = random.Random(1)
    odd = [0, 1, -1, 2, 0.5, NAN, np.inf, 1e-300, 10 ** 30, True, "", "x", "\udc80", b"x", [], [0],
           [[0, 1]], [NAN] * 4, {0: 1}, {}, (1, 2), np.zeros((2, 2)), np.array(3), object(), 1j]
    names = [*list(inspect.signature(function).parameters)[1:-1], *betwixt._options.READING]
    graph = nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": 2}), (2, 3, {"weight": 1})])
    required = {name: 2 for name in names if len(name) == 1}
    for name in names:
        for value in draw.sample(odd, 12):
            try:
                function(graph, **{**required, name: value})
            except ValueError:
                pass
