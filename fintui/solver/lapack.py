"""The LAPACK routines of the steady solvers, from SciPy, loaded when they are first imported from here.

dgtsv solves a tridiagonal system. dpttrf factors a symmetric one, and dpttrs solves with its factors. dpbsv solves a
symmetric banded system, and dgbsv any other.
"""

import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Any

_ROUTINES = ("dgtsv", "dpttrf", "dpttrs", "dpbsv", "dgbsv")
_WRAPPERS = "scipy.linalg._flapack"
_alone = False


def load_alone() -> None:
    """Take the routines without the rest of scipy.linalg, which is an eighth of the app's start-up.

    This reaches into SciPy, so only fintui's own program asks for it. If it fails, start-up is just slower again.
    """
    global _alone
    _alone = True


def _wrappers_alone() -> ModuleType:
    folder = Path(str(import_module("scipy").__file__)).with_name("linalg")
    spec = PathFinder.find_spec(_WRAPPERS, [str(folder)])
    if spec is None or spec.loader is None:
        raise ImportError(_WRAPPERS)
    try:
        module = module_from_spec(spec)
        spec.loader.exec_module(module)
    finally:
        sys.modules.pop(_WRAPPERS, None)  # so that SciPy still imports it in its own way, if it is asked to
    return module


@cache
def _routines() -> dict[str, Any]:
    if _alone and "scipy.linalg" not in sys.modules:
        with suppress(Exception):
            wrappers = _wrappers_alone()
            return {name: getattr(wrappers, name) for name in _ROUTINES}
    return {name: getattr(import_module("scipy.linalg.lapack"), name) for name in _ROUTINES}


def __getattr__(name: str) -> Any:
    if name not in _ROUTINES:
        raise AttributeError(name)
    return _routines()[name]
