"""The tabs, in order."""

from fintui import registry
from fintui.kit.tab.workspace import Tab

TABS: list[Tab] = [registry.load(home) for home in registry.TABS]
