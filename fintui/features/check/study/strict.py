"""For the teacher who set one scheme and one mesh: right numbers by any other are wrong."""

from fintui.features.check.study.findings import Finding
from fintui.features.check.study.layouts import Layout
from fintui.features.check.study.problem import EXACT, Judgement
from fintui.model.case import Case
from fintui.model.schemes import SCHEMES
from fintui.solver.grid import divide


def held_to_the_case(judgement: Judgement, case: Case) -> Judgement:
    """The judgement, changed to a mismatch if the numbers are right but not by the case's scheme and mesh."""
    if judgement.match is None:
        return judgement
    layout, method = judgement.reading.layout, judgement.method
    wanted = Layout(
        divide(judgement.mesh.fin.section.length, case.value("cells"), case.value("grading"))[0],
        centres=not SCHEMES[case.scheme].nodes_on_ends,
    )
    causes = []
    if judgement.match == EXACT:
        causes.append("exact-not-numerical")
    elif wanted.centres and not layout.centres:
        causes.append("nodes-on-boundaries")
    elif method is None or method.interior.scheme != case.scheme:
        causes.append("wrong-scheme")
    if not _has_the_size(layout, wanted):
        causes.append("wrong-mesh")
    if not causes:
        return judgement
    findings = tuple(Finding(cause, "", method or judgement.mesh.usual, misfit=0.0, effect=0.0) for cause in causes)
    return judgement._replace(match=None, findings=findings)


def _has_the_size(layout: Layout, wanted: Layout) -> bool:
    """Whether it is the wanted mesh. With the nodes in the wrong places, the number of nodes will do."""
    if layout.centres != wanted.centres:
        return wanted.cells in (layout.cells, len(layout.nodes))
    return layout.cells == wanted.cells and abs(layout.edges - wanted.edges).max() < 1e-3 * wanted.edges[-1]
