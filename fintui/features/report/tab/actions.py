"""Gathering views into a report, arranging them, and writing it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from fintui.blocks.view import View
from fintui.features.design.study.sweep_plan import with_varied_input
from fintui.features.report.study.entries import files_to_read
from fintui.features.report.study.plan import Row, rows_of, with_entry, with_rows
from fintui.kit.context import Context
from fintui.kit.tab.actions.export import announce
from fintui.kit.tab.actions.file_dialogs import ask_for_name, inputs_of
from fintui.kit.tab.actions.files import file_stem, save
from fintui.kit.tab.actions.linked_files import ask_to_read
from fintui.kit.tab.dialogs.options import Option
from fintui.kit.tab.dialogs.picker import Picker
from fintui.kit.tab.dialogs.prompt import Prompt
from fintui.kit.tab.workspace import Workspace
from fintui.model import limits
from fintui.model.entry import Entry
from fintui.model.errors import InputError
from fintui.model.text import counted
from fintui.registry import VIEWS
from fintui.work.document import BLANK, Document, Snapshot
from fintui.work.linked_files import LOG_VIEWS, file_read_by
from fintui.work.outputs import Output

_FORMATS = {".pdf": "PDF", ".tex": "LaTeX, with its figures", ".md": "Markdown, with its pictures"}
# Where a view's settings are not its tab's own.
_SETTINGS_OF = {"nodes.check": "check", "lab.file": "data"} | dict.fromkeys(LOG_VIEWS, "data")


def _needed_for(view: str, document: Document) -> Document:
    """As much of the work as the view shows."""
    tab = view.split(".")[0]
    if tab == "sweep":  # which otherwise follows the field last edited
        document = with_varied_input(document, numeric=view == "sweep.find")
    settings = {
        name: entry for name, entry in document.settings.items() if name.split(".")[0] in (tab, _SETTINGS_OF.get(view))
    }
    needed = Document(document.entries, settings)
    if view in ("profile", "sweep.find"):
        needed = replace(needed, kept=document.kept)
    if view == "profile" or tab == "lab":
        needed = replace(needed, readings=document.readings, readings_source=document.readings_source)
    return needed


def _work_to_keep(workspace: Workspace, view: View) -> Document:
    name, document = workspace.view_name, workspace.document
    if name not in _SETTINGS_OF:
        return _needed_for(name, document)
    from fintui.features.report.views.file_entries import has_raw_input, with_values

    if has_raw_input(name, document):
        return with_values(name, view, Context(document, workspace.system, openings=workspace.session.openings))
    return _needed_for(name, document)


def add_view(workspace: Workspace) -> None:
    """Ask for a caption, and add the view to the report with the work as it now is."""
    name, usual = workspace.view_name, VIEWS[workspace.view_name].caption
    if name == "lesson":
        raise InputError("A step of a lesson is not a result. Press g to open its view, and add that.")
    if len(workspace.document.snapshots) >= limits.REPORT_ENTRIES:
        raise InputError(f"A report holds {limits.REPORT_ENTRIES} entries at most. Press r to remove one.")

    def add(work: Document, caption: str) -> None:
        workspace.change(with_entry(workspace.document, Snapshot(name, caption or usual, work)))
        number = len(workspace.document.snapshots)
        workspace.say(f"Added to the report as entry {number}. Press r to arrange and write the report.")

    def ask(view: View) -> None:
        work = _work_to_keep(workspace, view)
        help = "Type a caption. The entry keeps the fin and the values as they are now."
        workspace.open(Prompt("Add to the report", help, usual, partial(add, work)))

    if file_read_by(name, workspace.document):
        workspace.show(name)  # the file may have changed, and the entry must be what the screen shows
    workspace.with_view(ask)


def _write(workspace: Workspace, suffix: str) -> None:
    document, system, name = workspace.document, workspace.system, file_stem(workspace)
    if document.checked.problems:
        problem = next(iter(document.checked.problems.values()))
        raise InputError(f"Correct this before you write a report. {problem}")

    def make(path: Path, inputs: list[Path], may_read: set[str]) -> Output:
        from fintui.features.report.views.writing import made_report

        return made_report(document, path, system, name, inputs, may_read)

    def write(report: Output) -> None:
        announce(workspace, list(report.files), report.write())

    def start(path: Path) -> None:
        work = partial(make, path, inputs_of(workspace), set(workspace.session.may_read))
        workspace.jobs.run("Writing the report", work, write)

    suffixes = [suffix, *(other for other in _FORMATS if other != suffix)]
    help = "Type a name for the file."
    ask = partial(ask_for_name, workspace, "Write the report", help, f"{name}-report{suffix}", suffixes, start)
    ask_to_read(workspace, files_to_read(document), ask)


def _arrange(workspace: Workspace) -> None:
    from fintui.features.report.tab.arranger import Arranger

    def keep(rows: list[Row]) -> None:
        workspace.change(with_rows(workspace.document, rows))

    workspace.open(Arranger(rows_of(workspace.document), keep, partial(show_menu, workspace)))


def _discuss(workspace: Workspace) -> None:
    from fintui.kit.tab.dialogs.writer import Writer

    session, name = workspace.session, "report.discussion"
    keep = partial(session.write_text, name)

    def done() -> None:
        session.end_edit()
        show_menu(workspace)

    text, longest = workspace.document.setting(name) or "", limits.DISCUSSION_CHARACTERS
    workspace.open(Writer("Discussion", text, longest, keep, partial(save, workspace), done))


def _line_option(workspace: Workspace, name: str, label: str, if_empty: str, help: str) -> Option:
    """The option that changes one line at the top of the report."""
    text = {**workspace.document.entries, **workspace.document.settings}.get(name, BLANK).text.strip()

    def accept(typed: str) -> None:
        workspace.change(workspace.document.with_changes({name: Entry(typed)}))
        show_menu(workspace, label)

    return Option(label, text or if_empty, lambda: workspace.open(Prompt(label, help, text, accept)))


def show_menu(workspace: Workspace, current: str = "") -> None:
    """List the formats to write, and the parts of the report that can be changed."""
    document = workspace.document
    words = len((document.setting("report.discussion") or "").split())
    rows = rows_of(document)
    ticked = f"{sum(row.ticked for row in rows)} of {len(rows)} ticked; choose and order them"
    options = [Option(f"Write {label}", "", partial(_write, workspace, suffix)) for suffix, label in _FORMATS.items()]
    options += [
        _line_option(workspace, "title", "Title", file_stem(workspace), "The title of the case and of its report."),
        _line_option(workspace, "author", "Name", "not given yet", "Your name, which goes under the title."),
        _line_option(workspace, "report.date", "Date", "today", 'Leave it empty for today, or type "none".'),
        Option("Sections", ticked, partial(_arrange, workspace), "standard, entries, caption, remove, arrange"),
        Option("Discussion", counted(words, "word") if words else "not written yet", partial(_discuss, workspace)),
    ]
    workspace.open(Picker("Report", options, current))
