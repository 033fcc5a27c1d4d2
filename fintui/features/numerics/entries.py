"""Report entries of the views that are laid out in another way on paper."""

from collections.abc import Mapping
from typing import Any

from fintui.blocks.view import View
from fintui.features.numerics.views.nodes import nodes
from fintui.kit.context import Context


def show_nodes(result: Mapping[str, Any], context: Context) -> View:
    """The Nodes view, with the chart that a large screen has in a pane beside it."""
    return nodes(context._replace(roomy=False))
