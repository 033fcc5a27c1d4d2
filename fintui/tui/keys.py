"""Sends each key of the main screen to the form, to an action, or to the results."""

from functools import partial

from fintui.kit.tab.widgets.results import MOVING_KEYS
from fintui.model.errors import InputError
from fintui.tui.controller import Controller
from fintui.tui.form_keys import FormKeys

MOST_PASTED = 100_000  # characters


class KeyRouter:
    """Decides what a key means, from the side that has the keyboard and the table of actions."""

    def __init__(self, controller: Controller) -> None:
        self._controller, self._form = controller, controller.form
        self._form_keys = FormKeys(controller)

    def press(self, key: str, character: str) -> None:
        """Act on a key. `character` is empty unless the key types one."""
        self._controller.say("")
        name = character.strip() or key
        if self._controller.results.stop() and key == "space":  # any key stops a film, and its own does no more
            return
        if self._controller.card.has_keyboard:
            self._controller.card.press(key, character)
        elif key == "escape":
            self._escape()
        elif not self._form.editing:
            self._in_results(name)
        elif not self._form_keys.press(key, character) and (name == "?" or name.startswith("ctrl+")):
            self._command(name)

    def paste(self, text: str) -> None:
        """Give pasted rows to the tab, or one value to the field."""
        controller, text = self._controller, text.strip("\r\n")
        controller.say("")
        controller.results.stop()
        is_table = len(text.splitlines()) > 1 or "\t" in text.strip()
        if controller.card.has_keyboard:
            controller.card.paste(text)
        elif controller.tab.paste and (is_table or not self._form.editing):
            if len(text) > MOST_PASTED:
                raise InputError("That is too much to paste. Save it as a file, and press i to open the file.")
            controller.tab.paste(controller, text)
        elif self._form.editing:
            self._form_keys.paste(text.strip())
        else:
            raise InputError("Nothing was pasted. Press Enter first, to edit a field.")

    def _escape(self) -> None:
        if self._form.editing:
            self._form_keys.escape()
        elif self._controller.progress:
            self._controller.cancel()
        else:
            self._controller.results.point_at(None)

    def _in_results(self, key: str) -> None:
        tabs = {str(number): tab for number, tab in enumerate(self._controller.tabs, 1)}
        own = [action for action in self._controller.tab.actions if key in action.keys]
        taken = any(action.available(self._controller) for action in own)
        if key in ("enter", "tab", "shift+tab") and not taken:
            self._controller.edit()
        elif key in tabs:
            self._controller.show_tab(tabs[key])
        else:
            self._command(key)

    def _command(self, key: str) -> None:
        """Run the key's action, or move about the view, or say why the key does nothing."""
        controller = self._controller
        actions = [action for action in controller.actions if key in action.keys]
        action = next((action for action in actions if action.available(controller)), None)
        if action and not action.needs_view:
            action.run(controller)
        elif controller.loader.worker.busy and (key in MOVING_KEYS or any(each.needs_view for each in actions)):
            controller.after_view(partial(self._command, key))
        elif action:
            action.run(controller)
        elif key in MOVING_KEYS:
            controller.results.press(key)
        elif actions and actions[0].otherwise:
            controller.say(actions[0].otherwise, "warning")
        elif len(key) == 1:
            controller.say(
                f"The key {key} does nothing here. Press Enter to edit the inputs, or ? for help.", "warning"
            )
