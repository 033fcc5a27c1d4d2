"""Every library that the package imports is declared, with a lowest version."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
REQUIREMENTS = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["report"]


def normal(name):
    return re.sub(r"[-_.]+", "-", name).lower()


def imported_modules():
    for path in (ROOT / "fintui").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module
            elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "import_module":
                yield from (word.value for word in node.args if isinstance(word, ast.Constant))


@pytest.mark.slow
def test_the_libraries_imported_are_those_declared():
    libraries = {name.partition(".")[0] for name in imported_modules()} - sys.stdlib_module_names - {"fintui"}
    homes = packages_distributions()
    used = {normal(homes[library][0]) for library in libraries}
    assert used == {normal(re.match(r"[\w.-]+", requirement)[0]) for requirement in REQUIREMENTS}


def test_each_has_a_lowest_version():
    assert [requirement for requirement in REQUIREMENTS if ">=" not in requirement] == []
