"""Loads plotext. The program leaves out the three things that take most of that time, and that no chart needs.

On import plotext builds its own manual, loads its own tests, and loads Pillow if that is installed. If an upgrade
moves one of these, start-up is just slower again. Someone who imports fintui gets the whole of plotext.
"""

import sys
from contextlib import suppress
from importlib import import_module
from types import SimpleNamespace
from typing import Any

_stand_ins: dict[str, Any] = {}  # by the name of the module that each replaces


def leave_out_plotext_extras() -> None:
    """Turn the shortcut on. Only the program's entry point calls this."""
    _stand_ins["plotext._doc.doc"] = SimpleNamespace(docs=None)
    _stand_ins["plotext._tests.run"] = SimpleNamespace(test=None)
    _stand_ins["PIL"] = None  # which makes its import fail


def _import_with_stand_ins() -> None:
    lent = {name: stand_in for name, stand_in in _stand_ins.items() if name not in sys.modules}
    sys.modules.update(lent)
    try:
        import_module("plotext")
    except Exception:  # forget the half that was loaded, so that an ordinary import can start again
        for name in [name for name in sys.modules if name.partition(".")[0] == "plotext"]:
            del sys.modules[name]
    finally:
        for name in lent:
            sys.modules.pop(name, None)


def load_plotext() -> Any:
    """The library, or None if it does not load. With no wheel and no compiler, it installs without its C++ part."""
    if _stand_ins:
        _import_with_stand_ins()
    with suppress(ImportError, OSError):
        return import_module("plotext")
    return None
