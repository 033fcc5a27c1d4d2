"""Commands that move between views and within one, and that take what a view offers."""

from bisect import bisect
from collections.abc import Callable
from functools import partial

from fintui.blocks.view import Text, View
from fintui.kit.tab.dialogs.prompt import Prompt
from fintui.kit.tab.dialogs.reader import Reader
from fintui.kit.tab.wording import with_labels
from fintui.kit.tab.workspace import Action, Test, Workspace, always
from fintui.model import units
from fintui.model.errors import InputError
from fintui.model.parameter import Entry, Parameter
from fintui.model.parameters import PARAMETERS

NO_OFFER = "There is no result here to use."


def has_other_views(workspace: Workspace) -> bool:
    """Whether this tab has more than one view."""
    return len(workspace.tab.views) > 1


def next_view(workspace: Workspace, step: int = 1) -> None:
    """Go to a later or an earlier view of this tab, round the ends."""
    views = workspace.tab.views
    workspace.show(views[(views.index(workspace.view_name) + step) % len(views)])


def _runs_along_the_fin(view: View) -> bool:
    figure = view.figure
    return figure is not None and figure.x.name == "x" and bool(getattr(figure, "probe", True))


def _point_at(workspace: Workspace, x: float, view: View) -> None:
    if workspace.view_name == "nodes" and view.table:
        workspace.results.scroll_to_row(bisect(view.table.columns[1].cells, x))
    elif _runs_along_the_fin(view):
        workspace.results.point_at(x)
    else:
        workspace.show("profile")
        workspace.with_view(lambda _: workspace.results.point_at(x), fresh=False)


def go_to_x(workspace: Workspace) -> None:
    """Ask for a position, and put the cursor there. A view that has no x gives way to the temperature curve."""
    unit = units.LENGTH.shown(workspace.system)
    length = workspace.document.checked.values.get("length")
    example = units.LENGTH.show((length or 0.1) / 2, workspace.system)
    position = Parameter("x", "x", "", units.LENGTH, 0, length or PARAMETERS["length"].high, example=example)

    def read(text: str) -> float:
        return unit.from_base(Entry(text, unit.symbol).read(position))

    def go(text: str) -> None:
        workspace.with_view(partial(_point_at, workspace, read(text)), fresh=False)

    workspace.open(Prompt("Go to x", f"Distance from the base. Example: {example}", "", go, read))


def show_warnings(workspace: Workspace) -> None:
    """List every warning of this view."""
    notices = [Text(f"! {with_labels(notice.message)}", "warning") for notice in workspace.results.view.notices]
    workspace.open(Reader("Warnings", View(notices), 3 * len(notices) + 1))


def accept_offer(workspace: Workspace, view: View) -> None:
    """Make the change that a view proposes."""
    if view.offer is None:
        raise InputError(NO_OFFER)
    workspace.change(view.offer.apply(workspace.document))
    workspace.say(f"{with_labels(view.offer.message)}. Press u to undo.")


def offer_action(
    label: str, help: str, where: Test = always, accept: Callable[[Workspace, View], None] = accept_offer
) -> Action:
    """The action of the key t, which accepts the view's offer when there is one."""
    return Action(
        ("t",),
        label,
        help,
        lambda workspace: workspace.with_view(partial(accept, workspace)),
        lambda workspace: where(workspace) and workspace.results.view.offer is not None,
        otherwise=NO_OFFER,
        needs_view=True,
        keywords="take, adopt, apply, accept",
    )
