"""The commands `fintui lesson` and `fintui mark`."""

import sys

import click

from fintui.kit.command.options import (
    PlainCommand,
    ascii_option,
    complete_case,
    format_option,
    units_option,
    wants_ascii,
)
from fintui.kit.command.output import complain, print_sheet, showing_progress
from fintui.model.units import System


@click.command(cls=PlainCommand, params=[format_option(), units_option(), ascii_option()])
@click.argument("file", shell_complete=complete_case)
@click.option(
    "--handout",
    type=click.Path(readable=False),
    metavar="FILE",
    help="Also write a copy for the students, with the answers taken out.",
)
def lesson_command(file: str, handout: str | None, units: System | None, format: str, plain: bool) -> None:
    """Check every step of the lesson in FILE, and print its answer key."""
    from fintui.features.lesson.study.answer_key import lesson
    from fintui.features.lesson.views import key_view

    plain = wants_ascii(plain)
    with showing_progress():
        key = lesson(file, handout)
    print_sheet(key, lambda: key_view(key, units or "si"), format, plain)
    if handout is not None:
        sys.stdout.flush()
        complain(f"Wrote {handout}, which has no answers. Keep {file} to mark with.", plain)


UNREADABLE = 1


@click.command(cls=PlainCommand, params=[format_option(), ascii_option()])
@click.argument("lesson", shell_complete=complete_case)
@click.argument("folder", type=click.Path(readable=False))
def mark_command(lesson: str, folder: str, format: str, plain: bool) -> int:
    """Mark the students' saved copies in FOLDER against your own file, LESSON.

    CSV is for a gradebook. The exit code is 1 if a copy cannot be read; the others are still marked.
    """
    from fintui.features.lesson.study.mark import mark
    from fintui.features.lesson.views import marks_view

    with showing_progress():
        sheet = mark(lesson, folder)
    plain = wants_ascii(plain)
    print_sheet(sheet, lambda: marks_view(sheet), format, plain)
    if plain and format == "table" and not all((copy.author + copy.file).isascii() for copy in sheet.results):
        complain("Some names cannot be shown in ASCII; --format csv has them in full.", plain)
    return UNREADABLE if any(copy.error for copy in sheet.results) else 0
