import ast
import graphlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Each may import only itself and those before it.
LAYERS = [
    *("errors", "files", "tables", "durations", "arithmetic", "machine", "listings", "cards", "scripts", "tabulating"),
    *("calculator", "__init__", "explain", "debugger", "scans", "mending", "workspace", "reports"),
    *("prompt", "panel", "web", "studies", "cli", "__main__"),
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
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


def test_no_modules_import_each_other_in_a_ring():
    """Imports for type checking and inside functions count too."""
    paths = {path.relative_to(ROOT).with_suffix("").parts: path for path in (ROOT / "hp67").rglob("*.py")}
    modules = {name[:-1] if name[-1] == "__init__" else name: path for name, path in paths.items()}

    def module_of(name):
        return next((found for end in range(len(name), 0, -1) if (found := tuple(name[:end])) in modules), None)

    graph = {name: {module_of(imported) for imported in imports(path)} - {None} for name, path in modules.items()}
    assert ("hp67", "machine", "state") in graph["hp67", "machine", "display"]
    graphlib.TopologicalSorter(graph).prepare()


@pytest.mark.parametrize("part", ["debugger", "panel", "cli"])
def test_front_ends_use_no_private_attribute_of_another_object(part):
    named_tuples = {"_replace", "_asdict", "_fields"}
    for path in (ROOT / "hp67" / part).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Attribute) and re.match("_[^_]", node.attr) and node.attr not in named_tuples:
                assert ast.unparse(node.value) == "self", f"{path}, line {node.lineno}"


def test_the_reference_knows_nothing_of_calculators():
    assert "hp67" not in {name[0] for path in (ROOT / "reference").rglob("*.py") for name in imports(path)}


def test_the_machine_has_no_binary_floating_point():
    for path in [*(ROOT / "hp67/machine").glob("*.py"), *(ROOT / "hp67/arithmetic").glob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            assert not (isinstance(node, ast.Constant) and isinstance(node.value, float)), path
            assert not (isinstance(node, ast.Name) and node.id == "float"), path


def test_running_a_program_loads_no_heavy_library():
    code = (
        "import sys; from hp67.cli import main;"
        "main(['run', 'pauly-gaschuetz-1979/card-1', '--keys', 'f a'], standalone_mode=False);"
        "print(sorted({'numpy', 'scipy', 'matplotlib', 'textual', 'mpmath', 'rich'} & set(sys.modules)))"
    )
    output = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True, text=True).stdout
    assert output.splitlines()[-1] == "[]"
