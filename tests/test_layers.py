"""The direction of imports, as docs/architecture.md gives it."""

import ast
import re

import pytest
from support import ROOT

LISTED = re.findall(r"^\| `kin/(\w+)", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.M)
ORDER = ["errors", "limits", *LISTED, "__main__", "__init__"]
FILES = sorted((ROOT / "kin").rglob("*.py"))


def imports(path, nodes=ast.walk):
    for node in nodes(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def layer(path):
    return path.relative_to(ROOT / "kin").parts[0].removesuffix(".py")


def test_imports_point_up_only():
    wrong = [
        (str(path.relative_to(ROOT)), name)
        for path in FILES
        for name in imports(path)
        if name.startswith("kin.")
        and name != "kin.__version__"
        and ORDER.index(name.split(".")[1]) > ORDER.index(layer(path))
    ]
    assert wrong == []


@pytest.mark.parametrize(
    ("module", "home"), [("sympy", "symbolic"), ("js", "web"), ("pyodide", "web"), ("PIL", "drawing")]
)
def test_each_dependency_stays_in_its_folder(module, home):
    assert {layer(path) for path in FILES if any(name.split(".")[0] == module for name in imports(path))} == {home}


def test_numpy_is_imported_only_on_demand():
    assert [
        path for path in FILES if any(name.startswith("numpy") for name in imports(path, ast.iter_child_nodes))
    ] == []
