"""The commands `fintui equations`, `fintui mesh` and `fintui schemes`."""

import click

from fintui.kit.command.options import Request, case_command, meshes_option
from fintui.kit.command.output import emit, showing_progress

PARTS = ("derivation", "scheme", "iteration", "assumptions")


@case_command()
@click.option("--only", type=click.Choice(PARTS, case_sensitive=False), help="Print only this part.")
def equations_command(request: Request, only: str | None) -> None:
    """Show the derivation, the equation of each node, the iteration and the assumptions."""
    case = request.case()
    from fintui.blocks.display import Display
    from fintui.blocks.view import Heading, View
    from fintui.features.fin.views.assumptions import assumptions_view
    from fintui.features.fin.views.working.derivation import derivation_blocks
    from fintui.features.numerics.study.equations import equations
    from fintui.features.numerics.views.scheme import coefficient_table, iteration_view, scheme_view

    def view(show: Display) -> View:
        parts = {
            "derivation": View(derivation_blocks(case, result.solution.exact, show.system)),
            "scheme": scheme_view(result, show.system),
            "iteration": iteration_view(result, show),
            "assumptions": assumptions_view(case, show.system),
        }
        blocks = [block for name, part in parts.items() for block in (Heading(name.upper()), *part.blocks)]
        if only:
            return parts[only]
        return View(blocks, data=coefficient_table(result, show.system))

    with showing_progress():
        result = equations(case)
        emit(request, result, view)


@case_command()
@meshes_option
@click.option(
    "--tolerance", metavar="VALUE", help="Largest allowed error of the heat loss: a fraction, or with % [default 0.1%]."
)
def mesh_command(request: Request, meshes: str | None, tolerance: str | None) -> None:
    """Solve on several meshes, and find how many cells are enough."""
    case = request.case()
    from fintui.features.numerics.study.mesh import mesh
    from fintui.features.numerics.views.mesh import convergence_view, order_view

    with showing_progress():
        study = mesh(case, request.setting("mesh.meshes", meshes), request.setting("mesh.tolerance", tolerance))
    request = request.ignoring(("cells",), "--meshes sets the numbers of cells")
    emit(request, study, lambda show: convergence_view(study, show).then(order_view(study, show)))


@case_command()
@meshes_option
def schemes_command(request: Request, meshes: str | None) -> None:
    """Solve with finite volumes, differences and elements, and compare their errors and orders."""
    case = request.case()
    from fintui.features.numerics.study.mesh import schemes
    from fintui.features.numerics.views.mesh import schemes_view

    with showing_progress():
        result = schemes(case, request.setting("mesh.meshes", meshes))
    request = request.ignoring(("cells",), "--meshes sets the numbers of cells")
    request = request.ignoring(("scheme",), "every scheme is compared")
    emit(request, result, lambda show: schemes_view(result, show))
