"""The changes that a result proposes, in the reader's words."""

from fintui.blocks.view import Offer
from fintui.model.labels import input_label
from fintui.model.text import joined
from fintui.work.document import Entries


def offer_to_set(changes: Entries) -> Offer:
    """An offer to give these inputs these values."""
    words = joined(f"{input_label(name)} = {entry.written()}" for name, entry in changes.items())
    return Offer(lambda document: document.with_changes(changes), f"Now {words}")
