"""Writing what is on screen to a file: its table as CSV, or its chart as a figure."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from fintui.files.disk import write_atomically
from fintui.model.errors import InputError
from fintui.model.text import counted
from fintui.tui.choosing import ask_for_name
from fintui.tui.dialogs import Reader
from fintui.tui.filing import stem
from fintui.views.blocks import Text, View

if TYPE_CHECKING:
    from fintui.tui.workbench import Workbench


def announce(bench: Workbench, files: Sequence[Path]) -> None:
    """Where the files are, and how to fetch them."""
    from fintui.files.fetching import scp_line

    more = f", with {counted(len(files) - 1, 'figure')} beside it" if files[1:] else ""
    blocks = [
        Text(f"Wrote {files[0].absolute()}{more}.", "good"),
        Text(""),
        Text("To fetch it, run this on your own computer:"),
        Text(""),
        Text(scp_line(files), "strong"),
    ]
    bench.say("")
    bench.open(Reader("Written", View(blocks), 9))


def export(bench: Workbench) -> None:
    bench.with_view(lambda view: _export(bench, view))


def _export(bench: Workbench, view: View) -> None:
    table, figure = view.table, view.figure
    suffixes = [".csv"] * bool(table) + [".png", ".svg", ".pdf"] * bool(figure)
    if not suffixes:
        raise InputError("This view has no table or chart to export; a adds it to the report.")

    def content(suffix: str) -> str | bytes:
        if table and suffix == ".csv":
            from fintui.render.data import csv_chunks

            return "".join(["\ufeff", *csv_chunks(table)])  # the mark tells Excel that a ° is UTF-8
        from fintui.render.figure import figure_bytes

        assert figure
        return figure_bytes(figure, suffix)

    def write(path: Path) -> None:
        bench.run_job(lambda: write_atomically(path, content(path.suffix.lower())), lambda _: announce(bench, [path]))

    help = "CSV has every row, at full precision." + " For the chart, end the name in .png, .svg or .pdf." * bool(
        figure
    )
    ask_for_name(
        bench, "Export", help, f"{stem(bench)}-{bench.view_name.replace('.', '-')}{suffixes[0]}", suffixes, write
    )
