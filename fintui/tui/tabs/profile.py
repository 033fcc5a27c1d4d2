"""The Profile tab: keeping curves, and calling them back."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from fintui.model.document import MOST_KEPT, Document
from fintui.model.errors import InputError
from fintui.tui.dialogs import Option, Picker
from fintui.tui.tab import Action, Tab, adopt_action, on_views

if TYPE_CHECKING:
    from fintui.tui.workbench import Workbench


def _keep(bench: Workbench) -> None:
    document = bench.document
    fin = {name: entry for name, entry in document.entries_in_use.items() if name != "title"}
    if Document(fin).case and fin in document.kept:
        raise InputError("This curve is kept already; change a value to see both.")
    if len(document.kept) >= MOST_KEPT:
        raise InputError(f"A chart holds {MOST_KEPT} kept curves; remove one with c.")
    bench.change(replace(document, kept=(*document.kept, fin)))
    bench.show("profile")
    bench.say("Kept. Change a value to compare; c recalls or removes it.")


def _recall(bench: Workbench, index: int) -> None:
    """It swaps places with the present fin, so that nothing is lost."""
    document = bench.document
    kept, present = list(document.kept), document.entries_in_use
    others = {name: entry for name, entry in document.entries.items() if name not in present or name == "title"}
    recalled, kept[index] = kept[index], {name: entry for name, entry in present.items() if name != "title"}
    bench.change(replace(document, entries=others | dict(recalled), kept=tuple(kept)))
    bench.say("Recalled; the fin that you had is kept in its place.")


def _remove(bench: Workbench, index: int | None) -> None:
    kept = tuple(fin for place, fin in enumerate(bench.document.kept) if index not in (None, place))
    bench.change(replace(bench.document, kept=kept))
    bench.say("Removed; u undoes this.")


def _name(bench: Workbench, index: int) -> str:
    from fintui.studies.compare import difference

    try:
        return difference(Document(bench.document.kept[index]).case, bench.document.case, bench.system) or "this one"
    except InputError:
        return f"curve {index + 1}"


def _compare(bench: Workbench) -> None:
    options = [
        Option("All the tips", "this fin with each", partial(bench.show, "profile.tips")),
        Option("Other sections", "of the same area", partial(bench.show, "profile.sections")),
    ]
    for verb, deed in (("Recall", _recall), ("Remove", _remove)):
        options += [
            Option(f"{verb} {_name(bench, i)}", "", partial(deed, bench, i)) for i in range(len(bench.document.kept))
        ]
    if len(bench.document.kept) > 1:
        options.append(Option("Remove all kept curves", "", partial(_remove, bench, None)))
    bench.open(Picker("Compare", options))


_READY_MADE = on_views("profile.tips", "profile.sections")

TAB = Tab(
    "profile",
    actions=[
        Action(
            ("k",), "keep", "Keep this curve on the chart, to compare with", _keep, lambda bench: not _READY_MADE(bench)
        ),
        adopt_action("keep all", "Keep every curve of this comparison", _READY_MADE),
        Action(("c",), "compare", "Compare tips or sections; recall or remove a kept curve", _compare),
    ],
)
