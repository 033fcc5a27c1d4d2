"""The command `fintui field`."""

from fintui.kit.command.options import Request, case_command
from fintui.kit.command.output import emit, showing_progress


@case_command()
def field_command(request: Request) -> None:
    """Solve a pin, a plate or an annular fin in 2-D. CSV gives the temperature of every node."""
    case = request.case()
    from fintui.blocks.display import Display
    from fintui.blocks.view import Text, View
    from fintui.features.field.study.field import field
    from fintui.features.field.views.map import core_view, map_view, verdict_view

    def view(show: Display) -> View:
        section, compared = map_view(result, show), verdict_view(result, show)
        said = [block for block in section.blocks if isinstance(block, Text)]
        details = [block for block in compared.blocks if not (isinstance(block, Text) and block in said)]
        return section.then(core_view(result, show)).then(View(details))

    with showing_progress():
        result = field(case)
    emit(request.ignoring(("cells", "grading"), "the 2-D solution uses its own mesh"), result, view)
