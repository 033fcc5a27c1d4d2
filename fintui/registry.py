"""Gathers what the features list. The Python API, the command line and the app reach a feature only through here."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from fintui.features import Listing, Study

FEATURES = ("fin", "numerics", "design", "lab", "field", "transient", "check", "report", "lesson")

# The app's tabs, in order.
TABS = (
    "fintui.features.fin.tab:TAB",
    "fintui.features.check.tab:TAB",
    "fintui.features.numerics.tab:EQUATIONS_TAB",
    "fintui.features.numerics.tab:MESH_TAB",
    "fintui.features.design.tab:TAB",
    "fintui.features.lab.tab.tab:TAB",
    "fintui.features.field.tab:TAB",
    "fintui.features.lesson.tab.tab:TAB",
    "fintui.features.transient.tab:TAB",
)


def load(home: str) -> Any:
    """The object at "module:name". Its module is imported now, if it was not before."""
    module, name = home.split(":")
    return getattr(import_module(module), name)


def gathered(table: str, part: str) -> list[Any]:
    """The rows of one table, from the module `part` of each feature that has it."""
    modules = [f"fintui.features.{feature}.{part}" for feature in FEATURES]
    return [row for module in modules if find_spec(module) for row in getattr(import_module(module), table, [])]


def _listed(feature: str, table: str) -> list[Any]:
    """The rows that a feature lists, with each home in full."""
    package = f"fintui.features.{feature}"
    rows = getattr(import_module(package), table, [])
    return [row._replace(home=package + row.home) if row.home.startswith(".") else row for row in rows]


STUDIES: list[Study] = [study for feature in FEATURES for study in _listed(feature, "STUDIES")]
COMMAND_HOMES = {
    study.name: f"fintui.features.{feature}.commands:{study.name}_command"
    for feature in FEATURES
    for study in _listed(feature, "STUDIES")
}
_LISTINGS: list[Listing] = [view for feature in FEATURES for view in _listed(feature, "VIEWS")]
VIEWS = {view.name: view for view in sorted(_LISTINGS, key=lambda view: view.last)}
