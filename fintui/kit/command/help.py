"""A command's --help: its own flags first, and then the shared ones under headings."""

import sys
from typing import Any

import click

from fintui.model.parameters import GROUPS

READING, OUTPUT = "How to read the file", "Output"
INPUTS = {group: f"Inputs ({group})" for group in GROUPS}
_OWN = "Options"


class SharedOption(click.Option):
    """A flag that several commands have. The help lists it under its `heading`."""

    def __init__(self, *args: Any, heading: str, **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.heading = heading


class PlainCommand(click.Command):
    """A command whose help has headings, and is in ASCII where the terminal needs that."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """List the flags under their headings."""
        rows: dict[str, list[tuple[str, str]]] = {heading: [] for heading in (_OWN, READING, OUTPUT, *INPUTS.values())}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx)):
                rows[option.heading if isinstance(option, SharedOption) else _OWN].append(row)
        for heading, listed in rows.items():
            if listed:
                with formatter.section(heading):
                    formatter.write_dl(listed)

    def get_help(self, ctx: click.Context) -> str:
        """The whole text of the help."""
        from fintui.render.characters import needs_ascii, to_ascii

        text = super().get_help(ctx)
        if "--ascii" in sys.argv or needs_ascii():
            return to_ascii(text)
        return text
