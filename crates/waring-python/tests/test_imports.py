"""The modules of the package import no circle, even inside their functions."""

import ast
import graphlib
from pathlib import Path

import waring


def imported(path):
    nodes = [
        node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom)
    ]
    return {node.module or name.name for node in nodes if node.level for name in node.names}


def test_the_modules_have_an_order():
    graph = {path.stem: imported(path) for path in Path(waring.__file__).parent.glob("*.py")}
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert order.index("_sage_numbers") < order.index("_numbers") < order.index("_from_sage")
