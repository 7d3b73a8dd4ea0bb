"""Imports go one way: between packages, between the groups in them, and never in a circle."""

import ast
import re
from collections import Counter
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = "solver data store studies pages commands"
# Each part may import only those before it. Parts joined by "|" import none of each other.
LAYERS = {
    "": f"{PACKAGES} app|cli benchmarks tests",
    "solver": """text cancelling|errors|formats|roster|placeholders clock|sector people
        decree|validation problem settings rules|score|changes|reserve result
        bounds|bundle|kernels request methods solving editing|remedies|present export""",
    "solver.bundle": "tabular parsers resolve discover read rewrite",
    "solver.bounds": "cp_sat|phrases|steps capacity|linear|near_miss quick slow questions",
    "solver.export": "run_report html excel",
    "solver.methods": "construction engine hybrid|published|template replanning driver",
    "store": """db runs jobs history|centres|choices|drafts|studies|rebuild|version_numbers
        differences in_force shifts|versions gate backup|exports""",
    "pages.components": """ui auth frame widgets upload control_room screens replanning run
        roster_editor|shift_editor|centre_editor|comparing""",
}


@cache
def imports():
    """Each module of the product, with every module that it imports, if only for its types."""
    paths = [path for package in PACKAGES.split() for path in (ROOT / package).rglob("*.py")]
    names = {".".join(p.relative_to(ROOT).with_suffix("").parts): p for p in paths}
    modules = {name.removesuffix(".__init__"): path for name, path in names.items()}
    found = {name: set() for name in modules}
    for name, path in modules.items():
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                found[name] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{name} has a relative import"
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                found[name] |= {each if each in modules else node.module for each in inner}
    return found


def part_of(module, folder):
    """The part of `folder` that holds the module. None if it lies outside, or is the folder."""
    prefix = f"{folder}." if folder else ""
    return module.removeprefix(prefix).partition(".")[0] if module.startswith(prefix) else None


@pytest.mark.parametrize("folder", LAYERS)
def test_each_part_imports_only_those_before_it(folder):
    layers = enumerate(LAYERS[folder].split())
    rank = {part: place for place, layer in layers for part in layer.split("|")}
    parts = {module: part for module in imports() if (part := part_of(module, folder))}
    assert parts and set(parts.values()) <= set(rank), "every part needs a place in LAYERS"
    backwards = [
        (module, other)
        for module, part in parts.items()
        for other in imports()[module]
        if part_of(other, folder) != part and rank.get(part_of(other, folder), -1) >= rank[part]
    ]
    assert not backwards


def test_no_modules_import_each_other_in_a_circle():
    TopologicalSorter(imports()).prepare()  # raises CycleError, which names the circle


def test_the_solver_knows_no_dashboard_database_or_data_frame():
    used = {
        o for module, others in imports().items() if module.startswith("solver") for o in others
    }
    assert not {part_of(module, "") for module in used} & {"streamlit", "duckdb", "pandas"}


def test_other_packages_use_only_what_the_store_exports():
    bypassing = [
        (module, other)
        for module, others in imports().items()
        for other in others
        if other.startswith("store.") and part_of(module, "") != "store"
    ]
    assert not bypassing


def test_no_type_is_defined_twice_under_one_name():
    names = Counter(
        name
        for package in PACKAGES.split()
        for path in (ROOT / package).rglob("*.py")
        for name in re.findall(
            r"(?m)^(?:class )?([A-Z][a-z]\w*)(?:[(:]| = )", path.read_text("utf-8")
        )
    )
    assert names["Problem"] == 1
    assert not [name for name, count in names.items() if count > 1]
