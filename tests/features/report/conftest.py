from tests.support.report_cases import each_figure_drawn_once  # noqa: F401
