"""The Nodes tab: its second view checks the student's own numbers."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from fintui.model.document import BLANK, Document
from fintui.model.entry import Entry
from fintui.tui.choosing import file_picker, is_data_file
from fintui.tui.fields import Field, setting_field
from fintui.tui.tab import Action, Tab

if TYPE_CHECKING:
    from fintui.tui.workbench import Workbench

_SOURCES = ("check.values", "check.file", "check.pasted")


def _from(document: Document, source: str, text: str) -> Document:
    """The numbers come from one place at a time."""
    return document.with_changes(dict.fromkeys(_SOURCES, BLANK) | {source: Entry(text)})


def _fields(bench: Workbench) -> list[Field]:
    if bench.view_name != "nodes.check":
        return []
    document = bench.document
    values, file = (
        setting_field(document, name, bench.system)._replace(write=partial(_from, document, name))
        for name in _SOURCES[:2]
    )
    values = values._replace(placeholder="(pasted)" if "check.pasted" in document.settings else "")
    return [values, file, setting_field(document, "check.temp_columns", bench.system)]


def _check(bench: Workbench, source: str, text: object) -> None:
    bench.change(_from(bench.document, source, str(text)))
    bench.show("nodes.check")


def _paste(bench: Workbench, text: str) -> None:
    _check(bench, "check.pasted", text)


def _open(bench: Workbench) -> None:
    bench.open(
        file_picker("Your nodal values", is_data_file, lambda path: _check(bench, "check.file", path.absolute()))
    )


TAB = Tab("nodes", _fields, [Action(("i",), "check a file", "Check your own nodal values, from a file", _open)], _paste)
