"""The problem that was set, and the judgement on one student's answer to it."""

from typing import NamedTuple

from fintui.features.check.study.findings import Finding
from fintui.features.check.study.harmless import Harmless, harmless_changes
from fintui.features.check.study.mesh import Mesh
from fintui.features.check.study.methods import Method
from fintui.features.check.study.readings import Reading, Values, readings_of
from fintui.features.check.study.shooting import Shot
from fintui.model.case import Case
from fintui.solver.exact import solve_exactly

TO_THE_DIGIT, HARMLESS, EXACT, SHOT, CLOSE = "to the digit", "harmless", "exact", "shot", "close"


class Judgement(NamedTuple):
    """How the numbers were read, the method that they are nearest to, and whether they are right."""

    reading: Reading
    mesh: Mesh
    method: Method | None  # None if it is not one that is known here
    match: str | None  # how well they match, if they do
    findings: tuple[Finding, ...] = ()
    where: str | None = None
    liberty: str = ""  # a sentence, if they solve a problem that books treat as the same
    shot: Shot | None = None  # the answer that they agree with, if they come from shooting


class Problem:
    """A fin, and each mesh of it that has been needed."""

    def __init__(self, case: Case) -> None:
        self.case, self.exact = case, solve_exactly(case)
        self._meshes: dict[tuple[bool, bytes], Mesh] = {}
        self._harmless: dict[Mesh, Harmless] = {}

    def mesh(self, reading: Reading) -> Mesh:
        """The mesh that a reading is on."""
        key = reading.layout.centres, reading.layout.edges.tobytes()
        if key not in self._meshes:
            self._meshes[key] = Mesh(self.exact, reading.layout)
        return self._meshes[key]

    def harmless(self, mesh: Mesh) -> Harmless:
        """What harmless approximations do on a mesh."""
        if mesh not in self._harmless:
            self._harmless[mesh] = harmless_changes(mesh)
        return self._harmless[mesh]

    def readings(self, values: Values) -> list[Reading]:
        """The values on each mesh that they could belong to."""
        return readings_of(values, self.exact, self.case.value("grading"))
