"""Every call that the module of commit 766a36b took, a later one must take, with the same defaults.

tests/stored/signatures.py made the list. Never make it again.
"""
import inspect
import json
from inspect import Parameter
from operator import attrgetter

import betwixt
import pytest
from program import ROOT

ENTRIES = json.loads((ROOT / "tests/stored/2/signatures.json").read_text())
BY_PLACE = {"POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"}
BY_NAME = {"KEYWORD_ONLY", "POSITIONAL_OR_KEYWORD"}


def for_each(kind):
    return pytest.mark.parametrize("entry", [entry for entry in ENTRIES if entry["kind"] == kind],
                                   ids=lambda entry: entry["name"])


@pytest.fixture(scope="module")
def instances():
    graph = betwixt.Graph([(v, (v + step) % 40) for v in range(40) for step in (1, 2 + v % 3)])
    result = betwixt.betweenness(graph, edges=True)
    return {"Graph": graph, "Result": result, "Backbone": betwixt.backbone(result),
            "Scaling": betwixt.scaling(betwixt.shells(graph, 20))}


@for_each("function")
def test_a_function_takes_its_released_parameters(entry):
    now = list(inspect.signature(attrgetter(entry["name"])(betwixt)).parameters.values())
    left = list(now)
    for place, (name, kind, default) in enumerate(entry["parameters"]):
        found = [each for i, each in enumerate(now)
                 if (kind not in BY_PLACE or (each.kind.name in BY_PLACE and i == place))
                 and (kind not in BY_NAME or (each.kind.name in BY_NAME and each.name == name))
                 and (not kind.startswith("VAR") or each.kind.name == kind)
                 and (kind != "VAR_POSITIONAL" or i == place)]
        assert found, f"{name} is no longer taken as {kind}"
        assert default in (None, repr(found[0].default)), name
        left.remove(found[0])
    assert not [each.name for each in left
                if each.default is Parameter.empty and not each.kind.name.startswith("VAR")]


@for_each("class")
def test_a_class_keeps_its_bases(entry):
    assert entry["name"] in betwixt.__all__
    assert set(entry["bases"]) <= {base.__name__ for base in getattr(betwixt, entry["name"]).mro()}


@for_each("property")
def test_a_property_is_still_there(entry, instances):
    owner, name = entry["name"].split(".")
    assert not callable(inspect.getattr_static(instances[owner], name))


def test_the_attributes_of_instances_are_still_there(instances):
    for owner in ("Result", "Backbone", "Scaling"):
        assert {"command", "parameters", "findings", "run", "warnings"} <= {*dir(instances[owner])}
    assert instances["Scaling"].by_length
    assert betwixt.report(instances["Result"]).path.exists()


@for_each("reading keyword")
def test_a_reading_keyword_is_still_taken(entry, write):
    path, keywords = write("a b\nb c\n"), {entry["name"]: None}
    assert betwixt.read(path, **keywords).edge_count == 2
    assert betwixt.betweenness(path, **keywords).nodes["betweenness"].tolist() == [0, 1, 0]
