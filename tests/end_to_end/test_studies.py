"""Studies of several commands: their files, their tables and their figure."""
import csv
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from program import ENVIRONMENT, compute, load, run

METHODS = """graphs = social.txt, web.txt
reference = {graph}.betweenness.h5
seeds = 1..2
undirected = true

[Command kpath]  # walks
walks = 20000, 200
[command sample]
method = uniform, linear
pivots = 8
[command sample]
method = kadabra
epsilon = 0.1
seeds = 7
[command estimate]
"""


def results(study):
    """Their names, in the order of the tasks."""
    lines = run("study", "plan", study).stdout.split("\n\n")[0].splitlines()[1:]
    return [Path(line.split()[-1]).name for line in lines]


def collected(study):
    return list(csv.DictReader(run("study", "collect", study).stdout.splitlines()))


def test_several_commands_give_one_table_and_a_curve_for_each_method(social, write):
    run("generate", "ba", "--nodes", 300, "-o", "web.txt")
    for graph in (social, "web.txt"):
        run("betweenness", graph)
    study = write(METHODS, "methods.ini")
    plan = run("study", "plan", study).stdout
    assert "--array=0-21" in plan and plan.splitlines()[17].split()[:3] == ["16", social, "sample"]
    run("study", "run", study, "--task", 16)
    (row,) = collected(study)
    assert list(row.items())[:8] == [
        ("task", "16"), ("graph", "social"), ("undirected", "true"), ("walks", ""),
        ("method", "kadabra"), ("pivots", ""), ("epsilon", "0.1"), ("seed", "7")]
    scores = compute("sample", social, "--method", "kadabra", "--epsilon", 0.1, "--seed", 7)
    assert float(row["pearson"]) == pytest.approx(np.corrcoef(
        scores["nodes/betweenness"], load("social.betweenness.h5")["nodes/betweenness"])[0, 1])

    run("study", "run", study)
    rows = collected(study)
    assert [row["command"] for row in rows] == ["kpath"] * 8 + ["sample"] * 10 + ["estimate"] * 4
    for ending in ("tsv", "xlsx"):
        run("study", "collect", study, "-o", f"all.{ending}")
    assert list(csv.DictReader(Path("all.tsv").read_text().splitlines(), delimiter="\t")) == rows
    sheet = list(openpyxl.load_workbook("all.xlsx").active.values)
    assert sheet[17][3:8] == (None, "kadabra", None, 0.1, 7)

    # Without gnuplot the report still writes the figures' data, and sooner.
    run("report", "all.xlsx", "--figures", "figures", env={**ENVIRONMENT, "PATH": ""})
    for accuracy in ("pearson", "overlap_1"):
        figures = sorted(Path("figures").glob(f"*accuracy-{accuracy}.dat"))
        assert len(figures) == 2
        for graph, figure in zip(("social", "web"), figures):
            assert [line[2:].split(":")[0] for line in figure.read_text().splitlines()
                    if line.startswith("#")] == [
                "kpath", "sample, uniform", "sample, linear", "sample, kadabra", "estimate"]
            expected = []
            for walks in ("200", "20000"):
                times, values = np.array([
                    [row["core_seconds"], row[accuracy]] for row in rows
                    if (row["graph"], row["walks"]) == (graph, walks)], float).T
                expected.append([times.mean(), values.mean(), values.min(), values.max()])
            np.testing.assert_allclose(np.loadtxt(figure)[:2], sorted(expected), rtol=1e-7)
            script = figure.with_suffix(".gp").read_text()
            assert "set logscale x" in script and f'"{graph}: accuracy against time' in script
    assert len(list(Path("figures").glob("*-study.dat"))) > 0


def test_each_section_is_compared_by_its_own_measure(write):
    graph = write("0 1\n1 2\n2 3\n3 0\n0 4\n4 5\n5 6\n6 4\n")
    exact = compute("betweenness", graph, "--stress", "--edges", output="exact.h5")
    study = write(f"graphs = {graph}\nreference = exact.h5\n[command closeness]\n"
                  "measure = stress:harmonic\n[command closeness]\n[command edge_kpath]\n", "s.ini")
    run("study", "run", study)
    closeness, walks = compute("closeness", graph), compute("edge-kpath", graph)
    pairs = [(exact["nodes/stress"], closeness["nodes/harmonic"]),
             (exact["nodes/betweenness"], closeness["nodes/closeness"]),
             (exact["edges/betweenness"], walks["edges/kpath"])]
    rows = collected(study)
    assert [row["measure"] for row in rows] == ["stress:harmonic", "", ""]
    assert [float(row["pearson"]) for row in rows] == pytest.approx(
        [np.corrcoef(*pair)[0, 1] for pair in pairs])
    write(Path(study).read_text() + "[command kpath]\nmeasure = nothing\n", study)
    assert "reference cannot be used" in run("study", "plan", study, status=2).stderr


def test_findings_are_blank_for_the_other_commands(write):
    triangles = write("0 1\n1 2\n2 0\n2 3\n3 4\n4 5\n5 3\n")
    study = write(f"graphs = {triangles}\n[command attack]\nremovals = 1\n[command communities]\n",
                  "s.ini")
    run("study", "run", study)
    assert [[row[name] for name in ("removals_made", "largest_component", "communities_found")]
            for row in collected(study)] == [["1", "3", ""], ["", "", "2"]]


def test_a_study_of_one_command_keeps_its_results_when_it_grows(write):
    one = results(write("command = sample\ngraphs = a.txt, b.txt\nseeds = 1..2\n[command options]\n"
                        "undirected = yes\nmethod = uniform, linear\n", "s.ini"))
    # As the release before sections named them.
    assert one[1::3] == ["a.sample.9867eb4cd331.h5",
                         "b.sample.e2d9126bb1e5.h5",
                         "b.sample.ea7ef2a4cb51.h5"]
    grown = results(write("[study]\ngraphs = a.txt, b.txt\nundirected = no\n[command sample]\n"
                          "method = uniform, linear\nundirected = true\nseeds = 1..2\n"
                          "[command kpath]\nkappa = 3\n", "s.ini"))
    other = results(write("command = kpath\ngraphs = a.txt, b.txt\nkappa = 3", "s.ini"))
    assert grown == one + other


@pytest.mark.parametrize("lines, message", [
    ("", "s.ini: it needs a line such as command = kpath, or a section"),
    ("command = kpath, estimate", "line 2: each command needs a section of its own: write "
                                  "[command kpath] and [command estimate]"),
    ("[command kpath estimate]", "line 2: each command needs a section"),
    ("[command kpath]\n[command smaple]", "line 3: 'smaple' is no command that computes (did you "
                                          "mean sample?)"),
    ("command = top", "line 2: 'top' is no command that computes"),
    ("command = kpath\n[command sample]", "line 2: command = cannot be mixed"),
    ("[command kpath]\npivots = 3", "line 3: 'pivots' is no option of a kpath study, but of "),
    ("kappa = 3\n[command kpath]\n[command sample]", "first command is for all of them"),
    ("[command kpath]\n[comand sample]", "line 3: expected [command NAME]"),
    ("[command kpath]\n[options]\nkappa = 2", "line 3: expected [command NAME]"),
    ("[command kpath]\nreference = a.h5", "line 3: reference is for the whole study"),
    ("[command kpath]\nkappa = 2\nkappa = 3", "line 4: kappa is given twice"),
    ("[command sample]\n[command kpath]\nalpha = 0.1, 0.6",
     "in [command kpath] from line 3: --alpha must be"),
    ("seeds = 1..600000\n[command kpath]\n[command sample]", "more than 1,000,000 tasks")])
def test_a_mistake_is_refused_with_its_place(write, lines, message):
    refusal = run("study", "plan", write(f"graphs = a.txt\n{lines}\n", "s.ini"), status=2).stderr
    assert "s.ini" in refusal and message in refusal
