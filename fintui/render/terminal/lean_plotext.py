"""plotext without the three things that take most of its import, and that a chart does not need.

On import it builds its own manual, loads its own tests, and loads Pillow if that is installed. If an upgrade moves
one, this does no harm: start-up is just slower again.

`plotext` is None if it does not load. Where there is no wheel and no compiler, it installs without its C++ part.
"""

import sys
from importlib import import_module
from types import SimpleNamespace
from typing import Any


def _imported() -> Any:
    stand_ins: dict[str, Any] = {
        "plotext._doc.doc": SimpleNamespace(docs=None),
        "plotext._tests.run": SimpleNamespace(test=None),
        "PIL": None,  # which makes its import fail
    }
    lent = [name for name in stand_ins if name not in sys.modules]
    sys.modules.update({name: stand_ins[name] for name in lent})
    try:
        return import_module("plotext")
    except (ImportError, OSError):
        return None
    finally:
        for name in lent:
            del sys.modules[name]


plotext = _imported()
