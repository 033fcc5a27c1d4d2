"""What a tab and an action are."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fintui.tui.fields import Field
from fintui.views.catalog import VIEWS

if TYPE_CHECKING:
    from fintui.tui.workbench import Workbench


def _always(bench: Workbench) -> bool:
    return True


class Action(NamedTuple):
    """One row feeds the keys, the footer, the help, the command palette and the docs.

    The first key works in the results; a chord works in a field too. With no key, it is in the palette alone.
    """

    keys: tuple[str, ...]
    label: str
    help: str
    run: Callable[[Workbench], object]
    available: Callable[[Workbench], bool] = _always

    @property
    def key_names(self) -> str:
        names = {"left": "←", "right": "→"}
        return " ".join(names.get(key) or (key.title() if len(key) > 1 else key) for key in self.keys)


def _no_fields(bench: Workbench) -> list[Field]:
    return []


class Tab(NamedTuple):
    """Its views are those in the catalog whose names begin with its own."""

    name: str
    fields: Callable[[Workbench], list[Field]] = _no_fields  # its settings, at the top of the form
    actions: Sequence[Action] = ()
    paste: Callable[[Workbench, str], None] | None = None  # takes pasted rows

    @property
    def title(self) -> str:
        return self.name.title()

    @property
    def views(self) -> list[str]:
        return [name for name in VIEWS if name.split(".")[0] == self.name]
