"""Each function beside the program's command of that name."""
import ast
import inspect
import re
import warnings
from pathlib import Path

import betwixt
import numpy as np
import pandas
import pytest
from program import ROOT, assert_same_scores, compute, load, run, tolerance_for

MEASURES = ["betweenness", "estimate", "closeness", "kcentrality", "shells", "sample", "kpath",
            "edge_kpath", "attack", "communities"]
CASES = [
    ("betweenness", {}), ("betweenness", dict(edges=True, stress=True, endpoints=True)),
    ("betweenness", dict(normalize=True, cutoff=3, decay="exp:2")),
    ("estimate", dict(pivots=40, edges=True, seed=7)), ("estimate", {}),
    ("closeness", {}), ("closeness", dict(direction="in", cutoff=2.5)),
    ("kcentrality", dict(k=2)), ("shells", dict(radii=[0.5, 2, float("inf")], edges=True)),
    ("sample", dict(pivots=50, seed=3, edges=True)), ("sample", dict(method="adaptive", pivots=30)),
    ("kpath", {}), ("kpath", dict(kappa=4, walks=1e4, estimator="paper", seed=5)),
    ("edge_kpath", {}), ("edge_kpath", dict(method="werw", repeats=3, seed=9)),
    ("attack", dict(removals=5)), ("attack", dict(removals=4, pivots=30, batch=2)),
    ("communities", dict(count=12, batch=4))]
UNWEIGHTED_CASES = [("shells", dict(L=3, endpoints=True)), ("sample", dict(method="linear")),
                    ("sample", dict(method="kadabra", epsilon=0.05))]


def flags_of(options):
    words = []
    for name, value in options.items():
        words.append(("-" if len(name) == 1 else "--") + name.replace("_", "-"))
        if value is not True:
            words.append(",".join(map(str, value)) if isinstance(value, list) else value)
    return words


def assert_is_the_programs(result, words):
    """In the file that it saves, and in its arrays."""
    expected = compute(*words)
    result.save("module.h5", force=True)
    saved = load("module.h5")
    assert_same_scores({name: value for name, value in saved.items()
                        if not name.startswith("adjacency/")}, expected, tolerance_for(words))
    for group in ("parameters@", "graph@fingerprint", "@command"):
        names = [name for name in expected if name.startswith(group) and name != "@command_line"]
        assert {name: saved[name] for name in names} == {name: expected[name] for name in names}

    place = {label: row for row, label in enumerate(expected["nodes/label"])}
    rows = np.array([place[label] for label in result.labels])
    for name, values in result.nodes.items():
        np.testing.assert_array_equal(values, saved["nodes/" + name][rows])
    for name, values in result.shells.items():
        np.testing.assert_array_equal(values, saved["shells/nodes/" + name][:, rows])
    np.testing.assert_array_equal(rows[result.pivots], expected.get("pivots", []))
    assert len(result.edges) == sum(name.startswith("edges/") for name in expected) - 2 * bool(
        result.edges)
    if result.edges:
        ends = rows[result.edge_ends] if result.graph.directed else np.sort(rows[result.edge_ends])
        order = np.lexsort(ends.T[::-1])
        np.testing.assert_array_equal(ends[order].T, [saved["edges/source"], saved["edges/target"]])
        for name, values in result.edges.items():
            np.testing.assert_array_equal(values[order], saved["edges/" + name])
        for name, values in result.edge_shells.items():
            np.testing.assert_array_equal(values[:, order], saved["shells/edges/" + name])
    return expected


@pytest.mark.parametrize("name, options", CASES + UNWEIGHTED_CASES)
def test_on_a_file_it_equals_the_program(social, name, options):
    with warnings.catch_warnings(record=True) as issued:
        warnings.simplefilter("always")
        result = getattr(betwixt, name)(social, **options)
    expected = assert_is_the_programs(result, [name.replace("_", "-"), social, *flags_of(options)])
    stored = [text for key, text in expected.items() if key.startswith("warnings@")]
    assert [text for key, text in load("module.h5").items()
            if key.startswith("warnings@")] == stored
    assert [str(each.message) for each in issued] == result.warnings
    assert len(issued) == len(stored) and all(each.filename == __file__ for each in issued)


@pytest.mark.filterwarnings("ignore::betwixt.BetwixtWarning")
@pytest.mark.parametrize("name, options", CASES)
def test_on_a_shuffled_table_it_equals_the_program(roads, name, options):
    table = pandas.read_csv(roads, float_precision="round_trip").sample(frac=1, random_state=1)
    result = getattr(betwixt, name)(table, weight="length", directed=True, **options)
    assert_is_the_programs(result, [name.replace("_", "-"), roads, "--weighted", "--directed",
                                    *flags_of(options)])


def test_tables_may_be_objects_or_files(roads, write):
    graph = betwixt.read(roads, weighted=True, directed=True)
    words = ["betweenness", roads, "--weighted", "--directed"]
    some = graph.labels[::7].tolist()
    weights = {label: 1 + turn % 4 for turn, label in enumerate(some)}
    trips = [(some[turn], some[turn - 1], turn + 0.5) for turn in range(len(some))]
    write("".join(label + "\n" for label in some), "some.txt")
    write("node,people\n" + "".join(f"{k},{v}\n" for k, v in weights.items()), "weights.csv")
    write("origin,destination,trips\n" + "".join(f"{a},{b},{c}\n" for a, b, c in trips), "od.csv")
    mask = np.isin(graph.labels, some)
    by_row = [weights.get(label, 0) for label in graph.labels]
    table = pandas.DataFrame(trips, columns=["origin", "destination", "trips"])
    for option, file, forms in [
            ("sources", "some.txt", [some, set(some), iter(some), mask]),
            ("targets", "some.txt", [np.array(some), mask.tolist(),
                                     pandas.Series(mask, graph.labels)[::-1]]),
            ("node_weights", "weights.csv:people", [weights, pandas.Series(weights), by_row,
                                                    weights.items()]),
            ("trips", "od.csv", [trips, table[["trips", "destination", "origin"]],
                                 table.iloc[:, [1, 0, 2]].set_axis(["To", "From", "n"], axis=1),
                                 {(a, b): c for a, b, c in trips}])]:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "there is no path")
            first, *others = (betwixt.betweenness(graph, **{option: form})
                              for form in [file, *forms])
        assert_is_the_programs(first, [*words, *flags_of({option: file})])
        assert all(other.parameters == first.parameters for other in others)


@pytest.mark.parametrize("name", MEASURES)
def test_keywords_and_defaults_are_those_of_the_flags_and_of_the_stubs(name):
    function = getattr(betwixt, name)
    parameters = inspect.signature(function).parameters
    own = run(name.replace("_", "-"), "--help").stdout.split("\nOptions")[1].split("\nReading")[0]
    flags = re.findall(r"^  (?:-\w, )?--?([\w-]+)", own, re.M)
    assert {flag.replace("-", "_") for flag in flags} == parameters.keys() - {
        "graph", "seed", "threads", "memory", "simd", "lanes", "progress", "reading"}
    assert all(f"\n{keyword} " in function.__doc__ for keyword in parameters.keys() - {"reading"})

    stubs = ast.parse(Path(betwixt.__file__).with_name("measures.pyi").read_text())
    stub, = (node.args for node in stubs.body if getattr(node, "name", "") == name)
    assert [each.arg for each in [*stub.args, *stub.kwonlyargs, stub.kwarg]] == list(parameters)
    assert list(map(ast.literal_eval, stub.defaults + stub.kw_defaults)) == [
        each.default for each in list(parameters.values())[1:-1]]


def test_the_signatures_defaults_change_nothing(social):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for name in ("estimate", "sample", "kpath", "edge_kpath"):
            function = getattr(betwixt, name)
            bound = inspect.signature(function).bind(social)
            bound.apply_defaults()
            assert function(*bound.args, **bound.kwargs).parameters == function(social).parameters


def test_the_version_is_the_programs():
    assert betwixt.__version__ in run("--version").stdout
    assert f'\nversion = "{betwixt.__version__}"' in (ROOT / "pyproject.toml").read_text()


def test_how_it_runs_can_be_chosen(social, capsys):
    fractions = []
    result = betwixt.betweenness(social, threads=3, simd="scalar", lanes=8, memory="1G",
                                 progress=fractions.append)
    assert (result.run["threads"], result.run["simd"]) == (3, "scalar")
    assert fractions[0] == 0 and fractions[-1] == 1 and fractions == sorted(set(fractions))
    assert tuple(capsys.readouterr()) == ("", "")
    betwixt.betweenness(social, progress=True)
    shown = capsys.readouterr()
    assert shown.out == "" and "betweenness: 100.0% done" in shown.err


def test_top_is_the_programs_and_shows_as_a_table(social):
    result = betwixt.betweenness(social, edges=True, stress=True)
    compute("betweenness", social, "--edges", "--stress")
    for flags, top in [([], result.top()), (["--measure", "stress"], result.top(10, "stress")),
                       (["--edges"], result.top(edges=True))]:
        rows = [line.split() for line in run("top", "out.h5", *flags).stdout.splitlines()[1:11]]
        assert [np.ravel(label).tolist() for label, _ in top] == [
            list(map(int, row[1:3 if flags == ["--edges"] else 2])) for row in rows]
    assert result.top(1) == [(result.labels[result.nodes["betweenness"].argmax()],
                              result.nodes["betweenness"].max())]
    assert repr(result).splitlines()[1].split() == ["rank", "node", "betweenness", "stress"]
    assert result._repr_html_().count("<tr>") == 11


def test_tops_of_removals_and_radii():
    path = betwixt.Graph([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")])
    assert betwixt.attack(path).top() == [("c", 1)]
    assert betwixt.communities(path, count=2).top() == [(0, 3), (1, 2)]
    assert betwixt.shells(path, radii=[2, 4]).top(2, radius=2) == [("b", 1), ("c", 1)]


def test_labels_stay_text_where_they_are_shown():
    result = betwixt.betweenness([("x", "<script>\x1b[2J"), ("<script>\x1b[2J", "y")])
    assert "<script" not in result._repr_html_() and "&lt;script&gt;" in result._repr_html_()
    assert "\x1b" not in repr(result) and result.top(1) == [("<script>\x1b[2J", 1)]
