"""Writing what is on screen to a file."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from fintui.files.disk import write_atomically
from fintui.model.errors import InputError
from fintui.tui.choosing import ask_for_name
from fintui.tui.filing import stem
from fintui.views.blocks import View

if TYPE_CHECKING:
    from fintui.tui.workbench import Workbench


def export(bench: Workbench) -> None:
    bench.with_view(lambda view: _export(bench, view))


def _export(bench: Workbench, view: View) -> None:
    if view.table is None:
        raise InputError("This view has no table to export.")
    table = view.table

    def write(path: Path) -> None:
        from fintui.render.data import csv_chunks

        # The mark tells Excel that the ° in a heading is UTF-8.
        bench.run_job(
            lambda: write_atomically(path, "".join(["\ufeff", *csv_chunks(table)])),
            lambda _: bench.say(f"Wrote {table.length:,} rows to {path.absolute()}"),
        )

    name = f"{stem(bench)}-{bench.view_name.replace('.', '-')}.csv"
    ask_for_name(bench, "Export", "Every row, at full precision, in the units shown.", name, [".csv"], write)
