"""A plug-in for a run of NetworkX's own tests. It writes its version, what became of each test,
and whether that called the backend, to outcomes.json."""
import functools
import json
from pathlib import Path

import networkx
import pytest
from betwixt import networkx_backend

calls, refusals, outcomes = [], [], {}


def counting(function):
    @functools.wraps(function)
    def counted(*args, **kwargs):
        try:
            calls.append(function)
            return function(*args, **kwargs)
        except NotImplementedError as reason:
            refusals.append(str(reason))
            raise
    return counted


def asking(can_run):
    def asked(*call):
        answer = can_run(*call)
        if answer is not True:
            refusals.append(answer)
        return answer
    return asked


for each in networkx_backend._FUNCTIONS:
    setattr(networkx_backend, each.__name__, counting(each))
networkx_backend.can_run = asking(networkx_backend.can_run)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    report = (yield).get_result()
    if call.when == "call" or not report.passed:
        name = "::".join([item.path.stem, *item.nodeid.split("::")[1:]])
        outcomes[name] = {"outcome": report.outcome, "calls": len(calls),
                          "refusals": sorted(set(refusals))}
    calls.clear()
    refusals.clear()


def pytest_sessionfinish():
    Path("outcomes.json").write_text(json.dumps([networkx.__version__, outcomes], indent=1))
