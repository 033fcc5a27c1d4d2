"""The command `fintui report`."""

import os
from pathlib import Path

import click

from fintui.features.report.study import NAMES, with_choices
from fintui.kit.command.data import DataRequest, data_options
from fintui.kit.command.options import Request, case_command
from fintui.kit.command.output import complain, say, showing_progress, warn
from fintui.model import limits
from fintui.model.errors import InputError
from fintui.model.text import quoted
from fintui.work.disk import encoding_of, full_name, read_bytes, user_path


def _text_in(name: str) -> str:
    data = read_bytes(user_path(name), limits.CASE_FILE_MEGABYTES, "discussion")
    text = data.decode(encoding_of(data), errors="replace")
    if "\0" in text or data.startswith((b"%PDF", b"{\\rtf")):
        raise InputError(f"{quoted(name, 60)} is not plain text; save the discussion as a .txt file.")
    return text


@case_command(formats=False)
@click.option(
    "-o",
    "--output",
    type=click.Path(readable=False),
    default="report.pdf",
    metavar="FILE",
    help="The file to write: .pdf, .tex or .md [default report.pdf].",
)
@click.option(
    "--sections",
    metavar="NAME,...",
    help=f"The sections, in their order: {', '.join(NAMES)}, or entry-N for one entry.",
)
@click.option("--date", metavar="TEXT", help="The date under the title, or none [default today].")
@click.option("--discussion", metavar="TEXT", help="Your discussion. An empty line starts a paragraph.")
@click.option(
    "--discussion-file",
    type=click.Path(readable=False),
    metavar="FILE",
    help="A file of plain text that holds your discussion.",
)
@data_options
def report_command(
    request: Request,
    output: str,
    sections: str | None,
    date: str | None,
    discussion: str | None,
    discussion_file: str | None,
    data: DataRequest,
) -> None:
    """Write a report to hand in, with any views, answers and discussion that are saved in CASE."""
    case = request.case()
    from fintui.features.report.study import files_to_read
    from fintui.features.report.views.report import build_report
    from fintui.work.linked_files import files_named_in
    from fintui.work.outputs import scp_line

    if discussion_file is not None:
        if discussion is not None:
            raise InputError("The discussion is given twice; use --discussion or --discussion-file.")
        discussion = _text_in(discussion_file)
    document = with_choices(request.document, sections=sections, date=date, discussion=discussion)
    named = [request.file.path, data.path, discussion_file, *files_named_in(document)]
    inputs, to_read = [user_path(name) for name in named if name], files_to_read(document)
    for name in to_read:
        complain(f"Reading {full_name(name)}, because {request.file.name} points to it.", request.ascii)
    with showing_progress():
        document, title = data.put_in(document, case), Path(request.file.name).stem
        path, system = user_path(output), request.system or "si"
        report = build_report(document, path, system, title, inputs, to_read, warn_of_empty=sections is not None)
    notices, files = report.write(), list(report.files)
    for file in files:
        say(f"Wrote {file.absolute()}", request.ascii)
    if "SSH_CONNECTION" in os.environ:
        say(f"To download it, run this on your own computer: {scp_line(files)}", request.ascii)
    warn([*request.file.notices, *notices], request.ascii)
