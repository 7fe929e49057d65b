import ast
import graphlib
import re
import subprocess
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOURCES = sorted([*(ROOT / "hp67").rglob("*.py"), *(ROOT / "reference").rglob("*.py")])
# Each may import only itself and those before it.
LAYERS = [
    *("errors", "files", "tables", "durations", "arithmetic", "machine", "listings", "cards", "scripts", "tabulating"),
    *("calculator", "__init__", "explain", "debugger", "scans", "mending", "workspace", "reports"),
    *("prompt", "panel", "web", "studies", "cli", "__main__"),
]


@cache
def nodes_of(path):
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def nodes(paths):
    for path in paths:
        for node in nodes_of(path):
            yield f"{path.name}, line {getattr(node, 'lineno', 0)}", node


def imports(path):
    for node in nodes_of(path):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("path", sorted((ROOT / "hp67").rglob("*.py")), ids=lambda path: str(path.relative_to(ROOT)))
def test_imports_point_one_way(path):
    layer = path.relative_to(ROOT / "hp67").parts[0].removesuffix(".py")
    for package, *rest in imports(path):
        if package == "hp67":
            assert LAYERS.index(rest[0] if rest and rest[0] in LAYERS else "__init__") <= LAYERS.index(layer), rest
        assert package != "seasonal_growth" or layer in ("studies", "cli")


@pytest.mark.parametrize(
    ("package", "importer", "imported"),
    [
        (ROOT / "hp67", "hp67.machine.display", "hp67.machine.state"),
        (ROOT / "reference/seasonal_growth", "seasonal_growth.plots", "seasonal_growth.curves"),
    ],
    ids=["hp67", "seasonal_growth"],
)
def test_no_modules_import_each_other_in_a_ring(package, importer, imported):
    """Imports for type checking and inside functions count too."""
    paths = {path.relative_to(package.parent).with_suffix("").parts: path for path in package.rglob("*.py")}
    modules = {name[:-1] if name[-1] == "__init__" else name: path for name, path in paths.items()}

    def module_of(name):
        return next((found for end in range(len(name), 0, -1) if (found := tuple(name[:end])) in modules), None)

    graph = {name: {module_of(each) for each in imports(path)} - {None} for name, path in modules.items()}
    assert tuple(imported.split(".")) in graph[tuple(importer.split("."))]
    graphlib.TopologicalSorter(graph).prepare()


def test_no_module_uses_a_private_name_of_another_object_or_module():
    documented = {"_replace", "_asdict", "_fields", "_exit"}
    found = []
    for place, node in nodes(SOURCES):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) not in ("self", "cls"):
            names = [node.attr]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.ImportFrom) else []
        found += [f"{place}: {name}" for name in names if re.match("_[^_]", name) and name not in documented]
    assert found == []


def test_no_front_end_reads_the_machine():
    front_ends = [path for path in SOURCES if path.relative_to(ROOT).parts[1] in ("prompt", "panel", "web", "cli")]
    assert [place for place, node in nodes(front_ends) if getattr(node, "attr", "") == "machine"] == []


def test_the_workspace_knows_no_front_end_library():
    libraries = {name[0] for path in (ROOT / "hp67/workspace").rglob("*.py") for name in imports(path)}
    assert "hp67" in libraries
    assert not libraries & {"click", "textual", "rich", "prompt_toolkit"}


def test_no_two_classes_have_one_name():
    places = defaultdict(list)
    for place, node in nodes(SOURCES):
        if isinstance(node, ast.ClassDef):
            places[node.name.lstrip("_")].append(place)
    assert {name: found for name, found in places.items() if len(found) > 1} == {}


def test_the_reference_knows_nothing_of_calculators():
    assert "hp67" not in {name[0] for path in (ROOT / "reference").rglob("*.py") for name in imports(path)}


def test_the_machine_has_no_binary_floating_point():
    for path in [*(ROOT / "hp67/machine").glob("*.py"), *(ROOT / "hp67/arithmetic").glob("*.py")]:
        for node in nodes_of(path):
            assert not (isinstance(node, ast.Constant) and isinstance(node.value, float)), path
            assert not (isinstance(node, ast.Name) and node.id == "float"), path


def test_running_a_program_loads_no_heavy_library():
    code = (
        "import sys; from hp67.cli import main;"
        "main(['run', 'pauly-gaschuetz-1979/card-1', '--keys', 'f a'], standalone_mode=False);"
        "heavy = {'numpy', 'scipy', 'matplotlib', 'textual', 'mpmath', 'rich', 'jinja2', 'prompt_toolkit'};"
        "print(sorted(heavy & set(sys.modules)))"
    )
    output = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True, text=True).stdout
    assert output.splitlines()[-1] == "[]"
