"""The package's modules depend on each other in one direction."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import varifact


def imported_modules(path):
    """Imports within functions and under TYPE_CHECKING count too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            folder = path.parents[node.level - 1]
            for name in [node.module] if node.module else [alias.name for alias in node.names]:
                files = [
                    folder / f"{name}.py",
                    folder / name / "__init__.py",
                    folder / "__init__.py",
                ]
                yield next(filter(Path.exists, files))


def test_no_circle():
    package = Path(varifact.__file__).parent
    imports = {path: set(imported_modules(path)) for path in package.rglob("*.py")}
    assert package / "_sympy_expressions.py" in imports[package / "_polynomial.py"]
    assert package / "_hooks/__init__.py" in imports[package / "_acceleration.py"]
    assert sorted(TopologicalSorter(imports).static_order()) == sorted(imports)
