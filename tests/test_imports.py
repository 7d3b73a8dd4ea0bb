"""Imports go one way, down the list of packages."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["pages", "commands", "studies", "store", "data", "solver"]


def imported(package):
    """Each top-level name that the package imports, with a file that does."""
    found = {}
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                found |= {alias.name.partition(".")[0]: path for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                found[node.module.partition(".")[0]] = path
    assert "solver" in found
    return found


@pytest.mark.parametrize("package", LAYERS)
def test_a_package_imports_none_above_it(package):
    above = {"app", "cli", "benchmarks", "tests", *LAYERS[: LAYERS.index(package)]}
    assert not {name: path for name, path in imported(package).items() if name in above}


def test_the_solver_knows_no_dashboard_database_or_data_frame():
    assert not imported("solver").keys() & {"streamlit", "duckdb", "pandas"}
