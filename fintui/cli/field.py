"""fintui field."""

from fintui.cli.options import Request, case_command
from fintui.cli.output import emit, showing_progress


@case_command()
def command(request: Request) -> None:
    """Solve a pin, a plate or an annular fin in two dimensions. CSV gives the whole field."""
    case = request.case()
    from fintui.studies.field import field
    from fintui.views.blocks import View
    from fintui.views.display import Display
    from fintui.views.field import core_view, map_view, verdict_view

    def view(show: Display) -> View:
        section = map_view(result, show)
        return (
            section._replace(blocks=section.blocks[:1]).then(core_view(result, show)).then(verdict_view(result, show))
        )

    with showing_progress():
        result = field(case)
    emit(request, result, view)
