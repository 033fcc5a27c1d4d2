"""The commands `fintui field` and `fintui grids`."""

from collections.abc import Callable, Mapping
from typing import Any

import click

from fintui.kit.command.options import Request, case_command
from fintui.kit.command.output import emit, showing_progress
from fintui.model.parameter import Entry
from fintui.work.document import SETTINGS, Document

_OF_ONE_DIMENSION = ("cells", "grading"), "the 2-D solution uses its own mesh, or else a Grid (--grid)"


def _solver_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (
        click.option("--tolerance", metavar="DT", help="Stop when a sweep changes no node by more [K; default 1e-6]."),
        click.option("--relax", metavar="FACTOR", help="SOR's factor, between 0 and 2 [default: the best]."),
        click.option("--solver", metavar="NAME", help="direct, jacobi, gauss-seidel or sor [default direct]."),
    ):
        command = option(command)
    return command


def _document(request: Request, flags: Mapping[str, str | None]) -> Document:
    """The work, with these flags as its settings."""
    typed = {f"field.{name}": flag for name, flag in flags.items() if flag is not None}
    changes = {name: Entry.from_file(flag, SETTINGS[name].quantity) for name, flag in typed.items()}
    return request.document.with_changes(changes)


@case_command()
@click.option(
    "--grid",
    metavar="NxM",
    help="Intervals along, and across the thickness or a pin's radius, such as 20x8; or spacings, such as "
    '"10mm x 2.5mm" [by default, fintui chooses its own mesh].',
)
@_solver_options
@click.option("--time", metavar="T,T,...", help="The moments to show [s; by default, the steady state].")
@click.option("--step", metavar="TIME", help="The length of one time step [s; by default, fintui chooses].")
@click.option("--method", metavar="NAME", help="implicit, explicit or crank-nicolson [default implicit].")
@click.option("--equations", is_flag=True, help="Also show the equation of each kind of node, with its numbers.")
def field_command(request: Request, equations: bool, **flags: str | None) -> None:
    """Solve a pin, a plate or an annular fin in 2-D. CSV gives the temperature of every node."""
    case = request.case()
    from fintui.blocks.display import Display
    from fintui.blocks.view import View
    from fintui.features.field.study.field import field, keywords_of

    def view(show: Display) -> View:
        from fintui.features.field.views.equations import equations_view
        from fintui.features.field.views.whole import whole_view

        whole = whole_view(result, show)
        return whole.then(equations_view(result, show.system)) if equations else whole

    with showing_progress():
        result = field(case, **keywords_of(_document(request, flags)))
        emit(request.ignoring(*_OF_ONE_DIMENSION), result, view)


@case_command()
@click.option("--grids", metavar="NxM,NxM,...", help="The grids. One alone is doubled three times [default 10x4].")
@_solver_options
def grids_command(request: Request, **flags: str | None) -> None:
    """Solve in 2-D on finer and finer grids, and give each one's error and the observed order."""
    case = request.case()
    from fintui.features.field.study.convergence import grids, keywords_of
    from fintui.features.field.views.mesh import mesh_view

    with showing_progress():
        result = grids(case, **keywords_of(_document(request, flags)))
    emit(request.ignoring(*_OF_ONE_DIMENSION), result, lambda show: mesh_view(result, show))
