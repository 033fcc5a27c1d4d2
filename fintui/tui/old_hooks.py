"""Gives the features' tabs their new form, until each lists its own."""

from importlib import import_module
from typing import Any

from fintui import registry
from fintui.kit.tab.workspace import Action


def _take(*homes: str) -> list[Any]:
    found = []
    for home in homes:
        try:
            found.append(registry.load(f"fintui.features.{home}"))
        except (ImportError, AttributeError):
            continue
    return found


def old_card(workspace: Any) -> Any:
    """The lesson's card."""
    actions = import_module("fintui.features.lesson.tab")

    class OldCard(registry.load("fintui.features.lesson.tab.card:LessonCard")):  # type: ignore[misc]
        has_keyboard = property(lambda self: self.answering)

        def follow(self, dashboard: bool) -> None:
            self.show(workspace.document, workspace.system, dashboard, workspace.view_name == "lesson")

        def press(self, key: str, character: str) -> None:
            actions.press_on_card(workspace, key, character)

        def paste(self, text: str) -> None:
            actions.paste_on_card(workspace, text)

        def footer(self) -> Any:
            return "ANSWERING", actions.card_footer_keys(workspace)

        def note(self) -> Any:
            return self.stand_in(workspace.document)

    return OldCard(workspace.form, workspace.new_worker(), workspace.explain)


def with_old_tabs(tabs: list[Any]) -> list[Any]:
    """The tabs that are not listed yet, too."""
    homes = [f"{name}.{module}:TAB" for name in registry.FEATURES for module in ("tab", "tab.tab")]
    old = _take(*homes, "numerics.tab:EQUATIONS_TAB", "numerics.tab:MESH_TAB")
    named = {tab.name: tab for tab in old + tabs}
    if not named["lesson"].card:
        named["lesson"] = named["lesson"]._replace(card=old_card)
    if not named["lab"].open_data:
        named["lab"] = named["lab"]._replace(open_data=_take("lab.tab.tab:open_data", "lab.tab:open_data")[0])
    return list(named.values())


def with_old_actions(actions: list[Action]) -> list[Action]:
    """The actions that are not listed yet, too."""
    labels = [action.label for action in actions]
    if "add" not in labels:
        add, menu = _take(*(f"report.{m}:{n}" for n in ("add_view", "show_menu") for m in ("tab", "tab.actions")))
        words = "pdf, latex, markdown, word, print, hand in"
        actions += [
            Action(("a",), "add", "Add this view to the report", add, keywords="snapshot", before="go to x"),
            Action(("r",), "report", "Arrange the report, and write it", menu, keywords=words, before="go to x"),
        ]
    if "answer" not in labels:
        actions += _take("lesson.tab.actions:LESSON_ACTIONS", "lesson.tab:LESSON_ACTIONS")[0]
    return actions
