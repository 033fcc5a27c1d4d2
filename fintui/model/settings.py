"""The settings of each study, named STUDY.KEY and saved in a case file's [study.STUDY] table."""

import re

from fintui.model.parameter import Parameter

SETTINGS: dict[str, Parameter] = {}
LISTS: set[str] = set()


def setting_named(name: str) -> Parameter | None:
    return SETTINGS.get(re.sub(r"_\d+$", "", name))
