"""The Python examples of the manual, run as they stand."""
import re
import subprocess
from pathlib import Path

import networkx as nx
import pytest
from program import BUILD, ENVIRONMENT, ROOT

pytestmark = pytest.mark.skipif(not hasattr(nx, "config"), reason="this NetworkX has no backends")


def run_examples(page):
    """The names that they leave."""
    names = {}
    for language, code in re.findall(r"```(python|sh)\n(.*?)```", (ROOT / page).read_text(), re.S):
        if language == "python":
            exec(code, names)
        else:
            subprocess.run(["sh", "-ec", code], check=True, capture_output=True,
                           env={**ENVIRONMENT, "PATH": f"{BUILD}:{ENVIRONMENT['PATH']}"})
    return names


def test_the_readme(capsys):
    names = run_examples("README.md")
    assert capsys.readouterr().out.splitlines()[1].split()[1] == "Valjean"
    assert names["scores"] == pytest.approx(nx.betweenness_centrality(names["G"], weight="weight"))


def test_the_page():
    names = run_examples("docs/python.md")
    assert names["places"]["betweenness"].to_dict() == dict(shop=5, lab=3, desk=0, depot=0, yard=0)
    assert names["calls"]["betweenness"].tolist() == [4, 0, 6, 4, 4]
    expected = nx.edge_betweenness_centrality(names["streets"], weight="length")
    assert names["flows"] == pytest.approx(expected) and expected[(0, 0), (0, 1), 1] == 0
    assert "<svg" in Path("streets.html").read_text()
    assert names["groups"].membership[0] != names["groups"].membership[33]
    assert names["busiest"]["betweenness"].max() == pytest.approx(
        144 * 143 * max(expected.values()))
    assert len(names["core"].labels) == 14
