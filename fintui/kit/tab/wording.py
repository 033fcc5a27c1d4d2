"""Puts the app's labels in place of the code names that messages have for files and flags."""

import re

from fintui.model.message import for_app, message_of
from fintui.model.outputs import OUTPUTS
from fintui.model.parameters import PARAMETERS
from fintui.work.document import SETTINGS

_LABELS = {name: row.label for table in (OUTPUTS, PARAMETERS) for name, row in table.items() if re.search("[_.]", name)}
_ALL_LABELS = {name: row.label for name, row in SETTINGS.items()} | _LABELS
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
    return _NAME.sub(_replacement, for_app(message, _ALL_LABELS))


def in_app(message: str | BaseException) -> str:
    """A message, or an error's message, in the app's words."""
    return for_app(message if isinstance(message, str) else message_of(message), _ALL_LABELS)
