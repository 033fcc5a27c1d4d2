"""Asking before a file is read that a case points to, and that the user has not chosen."""

from collections.abc import Callable, Sequence
from functools import partial

from fintui.kit.tab.dialogs.options import Option
from fintui.kit.tab.dialogs.picker import Question
from fintui.kit.tab.workspace import Action, Workspace
from fintui.work.disk import full_name
from fintui.work.linked_files import file_read_by


def unread_file(workspace: Workspace) -> str | None:
    """The file that this view waits for the user's consent to read, if there is one."""
    name = file_read_by(workspace.view_name, workspace.document)
    return None if name in workspace.session.may_read else name


def read_file(workspace: Workspace) -> None:
    """Read the file that this view has named."""
    if name := unread_file(workspace):
        workspace.session.choose_file(name)
        workspace.show(workspace.view_name)


READ_FILE = Action(
    ("t",),
    "use file",
    "Read the file that this case points to",
    read_file,
    lambda workspace: bool(unread_file(workspace)),
    "There is no file here that waits to be read.",
)


def ask_to_read(workspace: Workspace, names: Sequence[str], then: Callable[[], object]) -> None:
    """Ask about each of a report's files that the user has not chosen, and `then` go on."""
    unread = [name for name in names if name not in workspace.session.may_read]
    if not unread:
        then()
        return
    go_on = partial(ask_to_read, workspace, unread[1:], then)

    def allow() -> None:
        workspace.session.choose_file(unread[0])
        workspace.show(workspace.view_name)
        go_on()

    answers = [
        Option("Leave it out", "the file is not read", go_on),
        Option("Yes", "put its values in the report", allow),
    ]
    question = f"An entry of this report points to {full_name(unread[0])}. Do you want fintui to read it?"
    workspace.open(Question("Read this file?", question, answers))
