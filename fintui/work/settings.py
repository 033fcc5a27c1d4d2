"""Every setting that a case file can hold, named STUDY.KEY and saved in its [study.STUDY] table."""

import re

from fintui import registry
from fintui.model.parameter import Parameter

_OF_THE_APP = [
    Parameter("app.view", "View", "The view that the app opens on"),
    Parameter("app.guesses", "Guesses", "The inputs that fintui filled in, and that are not accepted yet"),
]

SETTINGS: dict[str, Parameter] = {row.name: row for row in [*registry.gathered("SETTINGS", "settings"), *_OF_THE_APP]}
LISTS: set[str] = set(registry.gathered("LISTS", "settings"))  # those that hold several values


def setting_named(name: str) -> Parameter | None:
    """The setting of this name, if there is one. A number at the end is ignored, as in lesson.answer_3."""
    return SETTINGS.get(re.sub(r"_\d+$", "", name))
