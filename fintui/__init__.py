"""fintui: heat transfer in fins. `__all__` is the whole public API; everything else is private."""

from importlib import import_module

__version__ = "0.1.0"

# Loaded on first use, so that --help needs no numpy and the program can limit BLAS threads first.
_HOMES = {
    "Case": "model.case",
    "InputError": "model.errors",
    "NoAnswerError": "model.errors",
    "Solution": "solver.solution",
    "load": "files.case_file",
    "solve": "solver.solution",
    "equations": "studies.equations",
    "mesh": "studies.mesh",
    "fit": "studies.fit",
    "air": "studies.air",
    "sweep": "studies.sweep",
    "rank": "studies.rank",
    "find": "studies.find",
    "compare": "studies.compare",
    "field": "studies.field",
    "check": "studies.check",
    "report": "render.report",
}

__all__ = [
    "Case",
    "InputError",
    "NoAnswerError",
    "Solution",
    "air",
    "check",
    "compare",
    "equations",
    "field",
    "find",
    "fit",
    "load",
    "mesh",
    "rank",
    "report",
    "solve",
    "sweep",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fintui.files.case_file import load
    from fintui.model.case import Case
    from fintui.model.errors import InputError, NoAnswerError
    from fintui.render.report import report
    from fintui.solver.solution import Solution, solve
    from fintui.studies.air import air
    from fintui.studies.check import check
    from fintui.studies.compare import compare
    from fintui.studies.equations import equations
    from fintui.studies.field import field
    from fintui.studies.find import find
    from fintui.studies.fit import fit
    from fintui.studies.mesh import mesh
    from fintui.studies.rank import rank
    from fintui.studies.sweep import sweep
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'fintui' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"fintui.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
