"""Messages in the app's words, which call each input, result and setting by its label on the screen."""

from fintui.model.message import for_app, message_of
from fintui.model.outputs import OUTPUTS
from fintui.model.parameters import PARAMETERS
from fintui.work.document import SETTINGS

# A name that is one plain word, such as "length", already reads well in a sentence.
_LABELS = {
    name: row.label
    for table in (SETTINGS, OUTPUTS, PARAMETERS)
    for name, row in table.items()
    if "_" in name or "." in name
}


def in_app(message: str | BaseException) -> str:
    """A message, or an error's message, as the app shows it.

    >>> in_app(PARAMETERS["base_temp"].missing())
    'Base temperature is missing; give a value such as 100 °C.'
    """
    return for_app(message if isinstance(message, str) else message_of(message), _LABELS)
