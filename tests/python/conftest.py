"""The module is that of the build, unless BETWIXT_INSTALLED says that pip has installed one."""
import os
import sys

import pytest
from program import BUILD, run

if not os.environ.get("BETWIXT_INSTALLED"):
    sys.path.insert(0, str(BUILD / "python"))
    os.environ["PYTHONPATH"] = str(BUILD / "python")


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error::UserWarning")


@pytest.fixture
def roads():
    """Directed and weighted, with words for labels."""
    run("generate", "rgg", "--nodes", 300, "--degree", 7, "--weighted", "-o", "points.txt")
    with open("points.txt") as points, open("roads.csv", "w") as table:
        table.write("source,target,length\n")
        for turn, line in enumerate(points):
            tail, head, length = line.split()
            table.write(f"n{tail},n{head},{length}\n")
            if turn % 5:
                table.write(f"n{head},n{tail},{length}\n")
    return "roads.csv"
