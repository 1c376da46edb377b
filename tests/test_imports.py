"""Imports point one way, wherever in a file they stand."""

import ast
import graphlib
from importlib.util import resolve_name

import pytest

from tasks import ROOT


def import_graph(folder):
    """Each module of a folder, and the others in it that it imports."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path
        for path in (ROOT / folder).rglob("*.py")
    }
    graph = {name: set() for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                source = "." * node.level + (node.module or "")
                source = resolve_name(source, name.rpartition(".")[0])
                graph[name] |= {source, *(f"{source}.{each.name}" for each in node.names)}
            elif isinstance(node, ast.Import):
                graph[name] |= {each.name for each in node.names}
    return {name: imported & paths.keys() for name, imported in graph.items()}


@pytest.mark.parametrize("folder", ["locustlib", "benchmarks"])
def test_there_is_no_circle(folder):
    graph = import_graph(folder)
    assert any(graph.values())
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph)


def test_explicit_steps_use_nothing_from_the_implicit_part():
    graph = import_graph("locustlib")
    reached = {name for name in graph if ".finite_volume.explicit." in name}
    while further := set().union(*(graph[name] for name in reached)) - reached:
        reached |= further
    assert "locustlib.model.laws" in reached
    assert not [name for name in reached if "implicit" in name]
