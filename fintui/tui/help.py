"""The help page, made from the tables of actions and parameters."""

from collections.abc import Iterable, Sequence

from fintui.blocks.view import Block, Heading, Table, Text, View
from fintui.kit.tab.dialogs.reader import Reader
from fintui.kit.tab.fields import Field
from fintui.kit.tab.workspace import Action, Tab, Workspace
from fintui.model.parameter import Parameter
from fintui.model.parameters import PARAMETERS
from fintui.model.text import joined

Rows = list[tuple[str, str]]
WITHOUT_A_KEY = "Commands with no key: press p, and type"

FORM_KEYS = [
    ("↓ Tab", "Next field"),
    ("↑ Shift+Tab", "Previous field"),
    ("PgUp PgDn", "Make a number one step larger or smaller"),
    ("Enter", "Accept a guess (marked ?), or open a list"),
    ("a letter", "On a list: open it, and search for that letter"),
    ("← →", "On a list: previous or next choice"),
    ("Alt+← Alt+→", "Move by one word; Alt+Backspace deletes one"),
    ("Esc", "Go to the results, and undo a bad value"),
]
RESULT_KEYS = [
    ("Enter Tab", "Go to the form"),
    ("← →", "Move a cursor that reads the chart; with Shift, faster"),
    ("↑ ↓", "Scroll. On a map, move the cursor"),
    ("PgUp PgDn", "Scroll by a page"),
    ("Home End", "Go to the start or the end"),
    ("Esc", "Cancel long work, or hide the cursor"),
]
ALWAYS_KEYS = [
    ("Ctrl+C", "Quit at once. Unsaved work is kept for next time"),
    ("Ctrl+Z", "Pause, and go to the shell. Type fg to return"),
    ("Ctrl+L", "Draw the screen again"),
]


def _key_rows(actions: Iterable[Action]) -> Rows:
    return [(" ".join(action.key_names), action.help) for action in actions if action.keys]


def key_sections(general: Sequence[Action], tabs: Sequence[Tab]) -> dict[str, Rows]:
    """Every key and what it does, under the title of the place where it works."""
    in_form = [action for action in general if action.keys and action.keys[0].startswith("ctrl+")]
    in_results = [action for action in general if action not in in_form]
    sections = {
        "In the form": FORM_KEYS + _key_rows(in_form),
        "In the results": [(f"1 to {len(tabs)}", "Choose a tab"), *RESULT_KEYS, *_key_rows(in_results)],
    }
    keyless = [(action.label, action.help) for action in general if not action.keys]
    for tab in tabs:
        if rows := _key_rows(tab.actions):
            sections[f"On the {tab.title} tab"] = rows
        keyless += [(action.label, f"{action.help} ({tab.title} tab)") for action in tab.actions if not action.keys]
    return sections | {"Anywhere": ALWAYS_KEYS, WITHOUT_A_KEY: keyless}


def _table(rows: Rows) -> Table:
    return Table.of_rows(["", ""], rows, left=2)


def _about_field(field: Field, parameter: Parameter) -> list[Block]:
    blocks: list[Block] = [Heading(field.full_name), Text(field.helps[0])]
    if 0 < len(field.choices) < 10:
        blocks.append(_table([(parameter.choice_label(name), text) for name, text in field.choices.items()]))
    return blocks


def _about_input(parameter: Parameter) -> str:
    if not parameter.choices:
        return parameter.help
    return f"{parameter.help}. Choices: {joined(map(parameter.choice_label, parameter.choices), 'or')}"


def show_help(workspace: Workspace) -> None:
    """Open the help: the selected field, the keys that work here, the other keys, and every input."""
    blocks: list[Block] = []
    field = workspace.form.field
    if workspace.form.editing and field.parameter:
        blocks += _about_field(field, field.parameter)
    sections = key_sections(workspace.general_actions, workspace.tabs)
    first = [f"On the {workspace.tab.title} tab", "In the results"]
    if workspace.form.editing:
        first.insert(0, "In the form")
    for title in dict.fromkeys([*(title for title in first if title in sections), *sections]):
        blocks += [Heading(title), _table([(f"{keys:14}", text) for keys, text in sections[title]])]
    inputs = [(parameter.label, _about_input(parameter)) for parameter in PARAMETERS.values()]
    workspace.open(Reader("Help", View([*blocks, Heading("The inputs"), _table(inputs)])))
