"""What a report says and shows, in its text and in a browser."""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from program import ENVIRONMENT, compute, load, run

try:
    from selenium import webdriver
except ImportError:
    webdriver = None

HOSTILE = "<script>`touch${IFS}made`'\"&#x41;1"


@pytest.fixture
def browser():
    if not (webdriver and shutil.which("chromedriver")):
        pytest.skip("there is no Chromium, as conda-forge has none")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "disable-dev-shm-usage", "window-size=1280,900",
                 f"user-data-dir={Path('profile').resolve()}",
                 *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument("--" + flag)
    options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "ALL"})
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    with webdriver.Chrome(service=service, options=options) as driver:
        yield driver


def report(*words, **options):
    """The page, and its figures by their names."""
    shutil.rmtree("figures", ignore_errors=True)
    run("report", *words, "--figures", "figures", "--force", **options)
    return Path("report.html").read_text(), {
        path.stem[3:]: path for path in sorted(Path("figures").glob("*.svg"))}


def texts(figure):
    return ["".join(text.itertext()).strip()
            for text in ElementTree.parse(figure).findall(".//{*}text")]


def places(figure):
    """By the name that shows under the pointer."""
    return {node.find("{*}text").text: [int(node.find("{*}circle").get(c)) for c in ("cx", "cy")]
            for node in ElementTree.parse(figure).findall(".//{*}g[@class='node']")}


def summary_of(page):
    return re.search(r'<body><section id="summary">(.*?)</section>', page, re.S)[1]


def with_hostile_hub(social, write):
    rows = [line.split() for line in Path(social).read_text().splitlines()]
    quoted = '"' + HOSTILE.replace('"', '""') + '"'
    return write("from,to\n" + "".join(
        ",".join(quoted if v == "0" else f"n{v}" for v in row) + "\n" for row in rows),
        "it's`x`<b>.csv")


def test_a_browser_names_the_node_under_the_pointer_and_fetches_nothing(social, write, browser):
    graph = with_hostile_hub(social, write)
    compute("betweenness", graph, "--edges", output="exact.h5")
    compute("estimate", graph, "--pivots", 100, output="estimate.h5")
    compute("communities", graph, "--count", 4, "--batch", 20, output="communities.h5")
    run("backbone", "exact.h5", "-o", "backbone.h5")
    report("exact.h5", "estimate.h5", "communities.h5", "backbone.h5")
    address = Path("report.html").resolve().as_uri()
    browser.get("about:blank")
    browser.get_log("performance")
    browser.get(address)
    summary = browser.find_element("id", "summary")
    assert summary.rect["y"] + summary.rect["height"] < 720 and "no clear point" in summary.text

    picture = browser.find_element("css selector", ".picture")
    browser.execute_script("arguments[0].scrollIntoView()", picture)

    def shown():
        return browser.execute_script(
            "return [...document.querySelectorAll('.node text')]"
            ".filter(text => text.checkVisibility()).map(text => text.textContent)")
    assert shown() == []
    other = run("top", "exact.h5", "-n", 20).stdout.splitlines()[-1].split()[1]
    for name in (HOSTILE, other):
        target = browser.execute_script(
            "return [...arguments[0].querySelectorAll('.node')]"
            ".find(node => node.lastChild.textContent == arguments[1]).querySelector('circle')",
            picture, name)
        webdriver.ActionChains(browser, duration=0).move_to_element(target).perform()
        assert shown() == [name]
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    assert [event["params"]["request"]["url"] for event in events
            if event["method"] == "Network.requestWillBeSent"] == [address]
    # A request that the page's own policy stopped would show here.
    assert browser.get_log("browser") == [] and not browser.find_elements("tag name", "script")


def test_figures_of_every_kind_stand_alone_and_keep_labels_as_text(social, write):
    graph = with_hostile_hub(social, write)
    compute("shells", graph, "-L", 4, "--edges", output="shells.h5")
    compute("sample", graph, "--pivots", 50, output="sample@`x`.h5")
    compute("communities", graph, "--count", 3, "--batch", 50, output="communities.h5")
    compute("attack", graph, "--removals", 9, output="attack.h5")
    run("backbone", "shells.h5", "--share", 0.1, "-o", "backbone.h5")
    shutil.copy(graph, "copy.csv")
    study = write(f"command = kpath\ngraphs = {graph}, copy.csv\nkappa = 2, 4\nseeds = 1..3\n"
                  "reference = shells.h5", "study.ini")
    run("study", "run", study)
    run("study", "collect", study, "-o", "study.csv")
    page, figures = report("shells.h5", "sample@`x`.h5", "backbone.h5", "study.csv", "attack.h5",
                           "communities.h5")
    assert "&lt;script&gt;`touch" in page and "<script" not in page and "<b>.csv" not in page
    assert set(figures) == {
        "network", "backbone", "communities", "removed-nodes", "nodes-distribution",
        "edges-distribution", "nodes-errors", "shell-distributions", "collapse", "growth", "ranks",
        "percolation", "largest-cluster", "attack", "modularity", "study", "overlap", "scatter"}
    assert page.count("<svg") == len(list(Path("figures").glob("*.svg")))
    for figure in figures.values():
        assert any(text.startswith("it's`x`") for text in texts(figure)), figure
    leader = run("top", "shells.h5", "-n", 2).stdout.splitlines()[-1].split()[1]
    for name, expected in {
            "ranks": [leader], "nodes-distribution": ["betweenness"], "overlap": ["sample@`x`.h5"],
            "scatter": ["y = x", "shells.h5: betweenness, L = 4"], "study": ["copy", "kappa"],
            "percolation": ["the backbone, at 10%"]}.items():
        assert set(expected) <= set(texts(figures[name])), name
    assert "＜script＞`touch${IFS}made`'＂" in " ".join(texts(figures["ranks"]))
    points = np.loadtxt(figures["study"].with_suffix(".dat"))
    assert np.all((points[:, 2] < points[:, 1]) & (points[:, 1] < points[:, 3]))
    for script in Path("figures").glob("*.gp"):
        assert "`" not in script.read_text()
    drawn = figures["ranks"].read_text()
    figures["ranks"].unlink()
    subprocess.run(["gnuplot", figures["ranks"].with_suffix(".gp").name], cwd="figures", check=True)
    assert figures["ranks"].read_text() == drawn and not list(Path().rglob("made"))


def test_the_summary_has_the_options_the_findings_and_every_warning(social, write):
    graph = write(Path(social).read_text() + "0 NA\n")
    found = compute("betweenness", graph, "--cutoff", 3, "--largest-component")
    run("backbone", "out.h5", "-o", "backbone.h5")
    summary = summary_of(report("out.h5", "backbone.h5", "--no-pictures")[0])
    leader = found["nodes/label"][found["nodes/betweenness"].argmax()]
    for expected in ("betweenness (cutoff 3) on graph.txt", "(largest component)",
                     f"Top nodes by betweenness: {leader} (", "no clear point of percolation",
                     "(out.h5 and backbone.h5): graph.txt: &#39;NA&#39; was read as a node"):
        assert expected in summary
    assert "percolate" not in summary


def test_a_study_has_a_curve_for_each_setting(social, write):
    graph = write(Path(social).read_text(), "a;1!2.txt")
    study = write(f'command = sample\ngraphs = {social}, {graph}\nmethod = uniform, linear\n'
                  "pivots = 4, 8\n", "study.ini")
    run("study", "run", study)
    run("study", "collect", study, "-o", "study.csv")
    assert {"social, method uniform", "a;1!2, method linear"} <= set(
        texts(report("study.csv")[1]["study"]))


def test_the_summary_does_not_crown_one_of_a_tie(write):
    compute("betweenness", write("hub a\nhub b\nhub c\nx y\n"), "--edges")
    summary = summary_of(report("out.h5", "--no-pictures")[0])
    assert "hub (3)." in summary and "(3), tied with 2 more" in summary


def test_an_estimate_has_no_more_digits_than_it_knows(social):
    found = compute("sample", social, "--pivots", 50)
    shown = found["stdout"].splitlines()[1].split()[2]
    assert float(shown) == float(f"{found['nodes/betweenness'].max():.4g}")
    assert f"<td>{shown}</td>" in report("out.h5", "--no-pictures")[0]


def test_tables_of_figures_have_legends(social):
    compute("shells", social, "-L", 2)
    assert "Kolmogorov-Smirnov" in run("scaling", "out.h5", "--no-check").stdout
    assert "core-seconds" in run("compare", "out.h5", "out.h5").stdout


@pytest.mark.parametrize("header, row", [
    ("", "{v} {x} {y}"), ("lat,lon,id\n", "{y},{x},{v}"), ("Node\tX\tY\t;\n", "{v}\t{x}\t{y}\t;"),
    (",Our stations,,\n\n,stop,x,y\n", ",{v},{x},{y}"), ("stop;east;north\n", "{v};{x},0;{y},0"),
    ("c places\np aux sp co 3\n", "v {v} {x} {y}")])
def test_a_table_of_coordinates_makes_a_map(write, header, row):
    compute("betweenness", write("1 2\n2 3\n"))
    write(header + "".join(row.format(v=v, x=x, y=y) + "\n"
                           for v, x, y in [(3, 400, 100), (1, 0, 0), (2, 100, 100)]), "places")
    at = places(report("out.h5", "--coordinates", "places")[1]["network"])
    assert (np.array([at["2"], at["3"]]) - at["1"]).tolist() == [[475, -475], [1900, -475]]


def test_bad_coordinates_are_refused(write):
    compute("betweenness", write("1 2\n2 3\n"))
    for text, cause in [("1 0 0\n2 east 1\n", "line 2"), ("7 0 0\n8 1 1\n", "no node '7'"),
                        ("1 0 0\n1 1 1\n", "another place"), ("id,a,b,c\n1,2,3,4\n", "x and y")]:
        done = run("report", "out.h5", "--coordinates", write(text, "places"), status=2)
        assert cause in done.stderr and not Path("report.html").exists()


def test_a_large_map_is_cut_to_size_and_keeps_its_top():
    """Uncut, its edges alone would take 6 MB."""
    run("generate", "rgg", "--nodes", 100000, "--degree", 8, "-o", "graph.h5")
    scores = compute("shells", "graph.h5", "-L", 2, "--edges")["nodes/betweenness"]
    run("backbone", "out.h5", "--share", 0.5, "-o", "backbone.h5")
    page, figures = report("out.h5", "backbone.h5", "--no-check")
    assert len(page.encode()) < 3e6
    at = places(figures["network"])
    top = np.argsort(-scores)[:100]
    drawn = np.array([at[str(v)] for v in top]) * [1, -1]
    true = load("graph.h5")["nodes/coordinates"][top]
    np.testing.assert_allclose(drawn - drawn[0], 1900 * (true - true[0]), atol=1.5)


def test_without_coordinates_the_top_few_hundred_are_drawn(social):
    scores = compute("betweenness", social)["nodes/betweenness"]
    drawn = [int(name) for name in places(report("out.h5")[1]["network"])]
    assert len(drawn) == 300 and scores[drawn].min() >= np.delete(scores, drawn).max()


def test_a_page_says_what_it_has_to_do_without(social):
    compute("betweenness", social)
    page, figures = report("out.h5", env={**ENVIRONMENT, "PATH": "/nonexistent"})
    assert not figures and "Top nodes" in page
    assert "gnuplot-nox" in summary_of(page) and "install graphviz" in summary_of(page)
    Path("neato").write_text("#!/bin/sh\necho no plug-in >&2; exit 1\n")
    Path("neato").chmod(0o755)
    page, _ = report("out.h5", env={**ENVIRONMENT, "PATH": f"{Path.cwd()}:{ENVIRONMENT['PATH']}"})
    assert "neato could not draw: no plug-in" in summary_of(page)
    os.rename(social, "moved.txt")
    assert "--graph" in summary_of(report("out.h5")[0])
    assert "network" in report("out.h5", "--graph", "moved.txt")[1]
