"""Commands that change how things are shown: units, colours, marks and the form."""

from fintui.kit.tab.workspace import Workspace
from fintui.model.errors import InputError
from fintui.render.terminal.theme import MARKS
from fintui.work.folders import write_preference

THEMES = ("dark", "light", "terminal")


def _remember(workspace: Workspace, name: str, value: str, message: str) -> None:
    try:
        write_preference(name, value)
    except InputError as error:
        message += f" This lasts only until you quit. {error}"
    workspace.say(message)


def switch_units(workspace: Workspace) -> None:
    """Change between SI and US units."""
    workspace.system = "us" if workspace.system == "si" else "si"
    workspace.results.point_at(None)
    workspace.show(workspace.view_name)
    _remember(workspace, "units", workspace.system, f"Now in {workspace.system.upper()} units. The fin is the same.")


def next_theme(workspace: Workspace) -> None:
    """Go to the next colour theme, if the terminal can show it."""
    before = workspace.theme.palette
    if before not in THEMES:
        workspace.say("There are no colours to change, because NO_COLOR is set.", "warning")
        return
    palette = THEMES[(THEMES.index(before) + 1) % len(THEMES)]
    workspace.theme = workspace.theme._replace(palette=palette)
    if workspace.theme.palette == palette:
        _remember(workspace, "theme", palette, f"Theme: {palette}.")
    else:
        workspace.say("The colours cannot change, because this terminal has fewer than 256.", "warning")


def next_marks(workspace: Workspace) -> None:
    """Draw curves with the next kind of character."""
    marks = MARKS[(MARKS.index(workspace.theme.marks) + 1) % len(MARKS)]
    workspace.theme = workspace.theme._replace(marks=marks)
    _remember(workspace, "marks", marks, f"Curves are drawn with {marks}. If they look broken, press D again.")


def toggle_form(workspace: Workspace) -> None:
    """Hide the form, or show it. A hidden form cannot have the keyboard."""
    form = workspace.form
    form.display = not form.display
    if not form.display:
        form.set_editing(False)
