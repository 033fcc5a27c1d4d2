"""Commands that change the inputs: adding and removing a rare one, undo and redo."""

from collections.abc import Callable
from functools import partial

from fintui.kit.tab.dialogs.options import Option
from fintui.kit.tab.dialogs.picker import Picker
from fintui.kit.tab.fields import inputs_to_add
from fintui.kit.tab.workspace import Workspace
from fintui.model.parameter import Entry, Parameter
from fintui.model.parameters import PARAMETERS


def search_words(parameter: Parameter) -> str:
    """Every name that may be typed to find an input, with commas between."""
    names = [parameter.label, parameter.full_name, parameter.name, parameter.keywords, parameter.help]
    if parameter.rare:  # its choices are not in the palette until it is in the form
        names.append(" ".join([*parameter.choices, *parameter.aliases]))
    return ", ".join(names)


def choice_options(parameter: Parameter, choose: Callable[[str], object]) -> list[Option]:
    """An option for each of a parameter's choices. Its name in files and its other spellings find it too."""
    options = []
    for name, meaning in parameter.choices.items():
        spellings = [name, *(alias for alias, choice in parameter.aliases.items() if choice == name)]
        options.append(Option(parameter.choice_label(name), meaning, partial(choose, name), ", ".join(spellings)))
    return options


def addable_inputs(workspace: Workspace) -> list[Parameter]:
    """The rare inputs that the form could show, and does not."""
    return inputs_to_add(workspace.document, workspace.session.added_inputs)


def add_input(workspace: Workspace, name: str) -> None:
    """Put a rare input in the form, ready for its value."""
    workspace.session.added_inputs.add(name)
    if choice := PARAMETERS[name].when.choice:
        workspace.change(workspace.document.edited(choice[0], Entry(choice[1])))
    workspace.edit(name)


def choose_input(workspace: Workspace, typed: str = "") -> None:
    """List the rare inputs, to add one."""
    options = [
        Option(each.full_name or each.label, each.help, partial(add_input, workspace, each.name), search_words(each))
        for each in addable_inputs(workspace)
    ]
    workspace.open(Picker("Add an input", options, typed=typed))


def can_remove_input(workspace: Workspace) -> bool:
    """Whether the keyboard is on a rare input that was added, or that has a value of its own."""
    form = workspace.form
    is_there = bool(form.field.text) or form.key in workspace.session.added_inputs
    return form.editing and form.field.removable and is_there


def remove_input(workspace: Workspace) -> None:
    """Take the selected rare input out of the form and out of the fin."""
    field = workspace.form.field
    workspace.session.added_inputs.discard(field.key)
    workspace.change(workspace.document.without(field.key))
    state = "cleared" if workspace.form.key == field.key else "removed"  # a tab or another input may keep the field
    workspace.say(f"{field.label} is {state}.")


def undo(workspace: Workspace) -> None:
    """Go back one edit."""
    workspace.session.undo()
    workspace.change(workspace.document)
    workspace.say("Undone. Press y to redo.")


def redo(workspace: Workspace) -> None:
    """Go forward one edit."""
    workspace.session.redo()
    workspace.change(workspace.document)
    workspace.say("Redone.")
