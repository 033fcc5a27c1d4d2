"""fintui solve."""

from fintui.cli.options import Request, case_command
from fintui.cli.output import emit, showing_progress


@case_command()
def command(request: Request) -> None:
    """Solve a fin: chart, summary and nodal table.

    CASE is a case file or a demo's name. Flags override it.
    """
    case = request.case()
    from fintui.solver.solution import solve
    from fintui.views.profile import solution_view

    with showing_progress():
        solution = solve(case)
        emit(request, solution, lambda show: solution_view(solution, show))
