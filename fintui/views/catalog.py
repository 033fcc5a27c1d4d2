"""Every view by its stable name, which lessons and saved reports refer to."""

from importlib import import_module
from typing import NamedTuple

from fintui.model.errors import InputError, suggestion
from fintui.model.text import quoted
from fintui.views.blocks import View
from fintui.views.work import Work


class Listing(NamedTuple):
    label: str  # in its tab
    caption: str  # in a report
    home: str  # the module and function, which load on first use


# A name's first part is its tab.
VIEWS = {
    "profile": Listing("Temperature", "Temperature along the fin", "profile.temperature"),
    "profile.error": Listing("Error", "Finite volumes less exact, along the fin", "profile.error"),
    "profile.flow": Listing("Heat flow", "Heat conducted along the fin", "profile.flow"),
    "profile.losses": Listing("Losses", "Heat loss and performance", "summary.losses"),
    "nodes": Listing("Nodal values", "Nodal temperatures", "nodes.nodes"),
}


def listing(name: str) -> Listing:
    if name not in VIEWS:
        raise InputError(f"There is no view {quoted(name)}; {suggestion(name, VIEWS)}")
    return VIEWS[name]


def build(name: str, work: Work) -> View:
    module, function = listing(name).home.split(".")
    view: View = getattr(import_module(f"fintui.views.{module}"), function)(work)
    return view
