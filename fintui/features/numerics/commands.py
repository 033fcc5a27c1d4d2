"""The commands `fintui equations`, `fintui mesh` and `fintui schemes`."""

from dataclasses import replace
from pathlib import Path

import click

from fintui.kit.command.options import Request, case_command, complete_case, meshes_option
from fintui.kit.command.output import emit, showing_progress
from fintui.work.case_file import open_case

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


@case_command(case_argument=False)
@click.argument("cases", nargs=-1, metavar="[CASE]...", shell_complete=complete_case)
@meshes_option
@click.option(
    "--tolerance", metavar="VALUE", help="Largest allowed error of the heat loss: a fraction, or with % [default 0.1%]."
)
def mesh_command(request: Request, cases: tuple[str, ...], meshes: str | None, tolerance: str | None) -> None:
    """Solve on several meshes, and find how many cells are enough.

    Several CASEs get a column each in one table. Flags apply to all, and the first gives the meshes and the tolerance.
    """
    files = [open_case(word) for word in cases] or [request.file]
    fins = [request.case(file) for file in files]
    from fintui.features.fin.study.compare import distinct
    from fintui.features.numerics.study.mesh import mesh
    from fintui.features.numerics.views.cases import cases_view
    from fintui.features.numerics.views.mesh import mesh_view

    request = replace(request, file=files[0], notices=tuple(notice for file in files[1:] for notice in file.notices))
    request = request.ignoring(("cells",), "--meshes sets the numbers of cells")
    counts, within = request.setting("mesh.meshes", meshes), request.setting("mesh.tolerance", tolerance)
    if len(fins) == 1:
        with showing_progress():
            study = mesh(fins[0], counts, within)
        emit(request, study, lambda show: mesh_view(study, show))
        return
    names = distinct(Path(file.name).stem for file in files)
    with showing_progress():
        result = mesh(dict(zip(names, fins, strict=True)), counts, within)
    emit(request, result, lambda show: cases_view(result, show.system), title="Mesh study")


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
