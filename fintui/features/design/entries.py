"""Report entries of the Design tab. Each names the input that was varied, which otherwise follows the last edit."""

from typing import Any

from fintui.blocks.view import View
from fintui.features.design.study.sweep_plan import with_varied_input
from fintui.kit.context import Context
from fintui.work.document import Document


def keep_sweep(view: View, context: Context, linked: str) -> tuple[Document, dict[str, Any]]:
    """The work with its varied input named."""
    return with_varied_input(context.document), {}


def keep_find(view: View, context: Context, linked: str) -> tuple[Document, dict[str, Any]]:
    """The same for Find, which can vary only a number."""
    return with_varied_input(context.document, numeric=True), {}
