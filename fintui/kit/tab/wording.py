"""Puts the app's labels in place of the code names that messages have for files and flags."""

import re

from fintui.model.outputs import OUTPUTS
from fintui.model.parameters import PARAMETERS

_LABELS = {name: row.label for table in (OUTPUTS, PARAMETERS) for name, row in table.items() if re.search("[_.]", name)}
# The user's own text is in quotes, or is part of a path, and must be left as it is.
_NAME = re.compile(r'"[^"]*"| \((?P<aside>[a-z]+_[a-z_]+)\)|(?<![\w./-])(?P<name>\w+(?:\.\w+)?)(?![\w/-]|\.\w)')


def _replacement(found: re.Match[str]) -> str:
    if found["aside"] in _LABELS:
        return ""
    return _LABELS.get((found["name"] or "").lower(), found[0])


def with_labels(message: str) -> str:
    """The message with each input and result called what the screen calls it.

    >>> with_labels('Base temperature (base_temp) "h_tip" is bad; use a larger wall_area.')
    'Base temperature "h_tip" is bad; use a larger Wall area.'
    """
    return _NAME.sub(_replacement, message)
