"""The help page, made from the tables of actions and parameters."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from fintui.model.parameters import PARAMETERS
from fintui.model.text import joined
from fintui.tui.actions import ACTIONS
from fintui.tui.tab import Action
from fintui.tui.tabs import TABS
from fintui.views.blocks import Block, Heading, Table, Text, View

if TYPE_CHECKING:
    from fintui.tui.workbench import Workbench

FORM_KEYS = [
    ("Tab ↓ / Shift+Tab ↑", "Next or previous field"),
    ("PgUp PgDn", "Nudge a number up or down by a round step"),
    ("Enter Space", "Open a list; ← → or its first letters change it in place"),
    ("Esc", "Go to the results, where single keys work"),
]
RESULT_KEYS = [
    (f"1 to {len(TABS)}", "Choose a tab"),
    ("Enter Tab", "Back to the form"),
    ("← →", "Move a cursor that reads the chart; with Shift, faster"),
    ("↑ ↓ PgUp PgDn Home End", "Scroll; on a map, ↑ and ↓ move the cursor across"),
    ("Esc", "Cancel long work, or put the cursor away"),
]
ALWAYS_KEYS = [
    ("Ctrl+C", "Leave at once; unsaved work is kept for next time"),
    ("Ctrl+Z", "Suspend; fg brings the app back"),
    ("Ctrl+L", "Redraw the screen"),
]


def action_rows(actions: Iterable[Action]) -> list[tuple[str, str]]:
    return [(action.key_names or "in the palette", action.help) for action in actions]


def key_sections() -> dict[str, list[tuple[str, str]]]:
    sections = {"In the form": FORM_KEYS, "In the results": RESULT_KEYS + action_rows(ACTIONS)}
    sections |= {f"On the {tab.title} tab": action_rows(tab.actions) for tab in TABS if tab.actions}
    return sections | {"Anywhere": ALWAYS_KEYS}


def help_view(bench: Workbench) -> View:
    blocks: list[Block] = []
    field = bench.form.field
    if bench.form.editing and field.parameter:
        blocks += [Heading(field.label.strip() or "This field"), Text(field.help)]
        if field.choices and len(field.choices) < 10:
            blocks.append(Table.of_rows(["", ""], list(field.choices.items()), left=2))
        if field.key in PARAMETERS:
            blocks.append(Text(f"It is {field.key} in a case file, and {field.parameter.flag} as a flag.", "quiet"))
    sections = key_sections()
    here = f"On the {bench.tab.title} tab"
    for title in sorted(sections, key=lambda title: title != here):
        blocks += [
            Heading(title),
            Table.of_rows(["", ""], [(f"{keys:22}", text) for keys, text in sections[title]], left=2),
        ]
    inputs = [(p.label, p.help + (f": {joined(p.choices, 'or')}" if p.choices else "")) for p in PARAMETERS.values()]
    return View([*blocks, Heading("The inputs"), Table.of_rows(["", ""], inputs, left=2)])
