"""Puts off loading the parts of numpy that the app does not use.

SciPy asks numpy for every name that it has, which loads a Fortran wrapper, test tools and more. The first view
that needs SciPy would wait for them. Here each is a stand-in, which loads the real one when something is taken from it.

Leans on: numpy loading these only on request. If an upgrade changes that, that view is just slower again.
"""

from contextlib import suppress
from functools import partial
from importlib import import_module
from types import ModuleType

_UNUSED = ("f2py", "ma", "polynomial", "random", "testing")


def _take(module: str, attribute: str) -> object:
    return getattr(import_module(module), attribute)


def defer_unused_parts() -> None:
    """Put the stand-ins in place, if that can be done. Call it before SciPy is imported."""
    with suppress(Exception):
        names = vars(import_module("numpy"))
        for name in _UNUSED:
            stand_in = ModuleType(f"numpy.{name}")
            vars(stand_in)["__getattr__"] = partial(_take, stand_in.__name__)
            names.setdefault(name, stand_in)
