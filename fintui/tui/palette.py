"""The command palette: every action, view, input and choice, found by the words that people use."""

from collections.abc import Iterator
from functools import partial

from fintui.kit.tab.actions.inputs import add_input, addable_inputs, choice_options, search_words
from fintui.kit.tab.dialogs.options import Option, matching_loosely
from fintui.kit.tab.dialogs.picker import Picker
from fintui.kit.tab.fields import Field
from fintui.kit.tab.workspace import Action, Workspace
from fintui.model.errors import InputError
from fintui.model.parameters import PARAMETERS
from fintui.registry import VIEWS


def _run(workspace: Workspace, action: Action) -> None:
    def run_if_available() -> None:
        if not action.available(workspace):
            raise InputError(action.otherwise or "That command does nothing here.")
        action.run(workspace)

    if action.needs_view:
        workspace.with_view(lambda _: run_if_available(), fresh=False)
    else:
        run_if_available()


def _action_option(workspace: Workspace, action: Action) -> Option:
    keywords = f"{action.label}, {action.keywords}"
    return Option(action.help, " ".join(action.key_names), partial(_run, workspace, action), keywords)


def _may_work(workspace: Workspace, action: Action) -> bool:
    return action.available(workspace) or (action.needs_view and workspace.busy)


def _views(workspace: Workspace) -> Iterator[Option]:
    for number, tab in enumerate(workspace.tabs, 1):
        for name in tab.views:
            view = VIEWS[name]
            label, keywords = f"{tab.title}: {view.caption}", f"{view.label}, {tab.keywords.get(name, '')}"
            if name == tab.views[0]:  # the words of a tab's own commands lead to that tab
                keywords += ", " + " ".join(f"{each.label} {each.keywords}" for each in tab.actions).replace(",", "")
                if view.caption.startswith(tab.title):
                    label = view.caption
            yield Option(label, str(number), partial(workspace.show, name), keywords)


def _choose(workspace: Workspace, field: Field, choice: str) -> None:
    assert field.parameter
    workspace.change(field.write(choice))
    workspace.say(f"{field.label} is now {field.parameter.choice_label(choice)}.")


def _inputs(workspace: Workspace) -> Iterator[Option]:
    fields = [field for field in workspace.form.fields if field.parameter and field.label[:1].isalpha()]
    for field in fields:
        assert field.parameter
        yield Option(f"Edit {field.full_name}", "", partial(workspace.edit, field.key), search_words(field.parameter))
    for rare in addable_inputs(workspace):
        label = f"Add an input: {rare.full_name or rare.label}"
        yield Option(label, "", partial(add_input, workspace, rare.name), search_words(rare))
    for field in fields:
        if field.key in PARAMETERS:
            for option in choice_options(PARAMETERS[field.key], partial(_choose, workspace, field)):
                keywords = f"{option.keywords}, {option.detail.replace(',', '')}"
                yield Option(f"Set {field.label} to {option.label}", "", option.run, keywords)


def show_palette(workspace: Workspace) -> None:
    """Open the palette. A general command that cannot act now comes last, and says why if it is chosen."""
    ready = [each for each in workspace.actions if _may_work(workspace, each) and each.run is not show_palette]
    idle = [each for each in workspace.general_actions if each.otherwise and each not in ready]
    options = [
        *(_action_option(workspace, action) for action in ready),
        *_views(workspace),
        *_inputs(workspace),
        *(_action_option(workspace, action) for action in idle),
    ]
    workspace.open(Picker("Commands", partial(matching_loosely, options)))
