"""The working of a dimensionless fin. It is that of any fin, written with θ in place of T."""

import re
from collections.abc import Sequence

from fintui.blocks.view import Block, Formula, Heading, Table, Text
from fintui.blocks.worksheet import equal
from fintui.model.units import UNITLESS, System
from fintui.physics.fin import Fin

# Each pattern, and what takes its place, in turn. The fluid is at θ = 0, so it drops out of a difference.
_IN_FORMULAS = [
    (r" - T_f\b", ""),
    (r"(?<= )\((T(?:_\w|_\{\w+\})?)\)", r"\1"),
    (r"(?<![A-Za-z])(?<!Δ)T(?![A-Za-z])|(?<=d)T\b", "θ"),
]
_IN_WORDS = [
    (r"Let θ = T − T_f\.\s*Then the", "The"),
    (r"θ = T − T_f(, and use| ?, )", lambda found: "us use" if "use" in found[1] else ""),
    (r"Let θ = T − T_f\.\s*", ""),
    (r"\bT(?=\b|_|\d)|(?<=\bd)T\b", "θ"),
]


def _in_words(text: str) -> str:
    for pattern, new in _IN_WORDS:
        text = re.sub(pattern, new, text)  # type: ignore[call-overload]
    return text


def _in_formula(side: str) -> str:
    for pattern, new in _IN_FORMULAS:
        side = re.sub(pattern, new, side)
    return side


def _rewritten(block: Block) -> Block | None:
    """The block in θ, or None if it then says nothing, as θ = T − T_f does."""
    if isinstance(block, Formula):
        formula = equal(*(_in_formula(side) for side in block.sides if not re.fullmatch(r"\S+ - 0", side)))
        return formula if len(formula.sides) > 1 else None
    if isinstance(block, Text | Heading):
        words = _in_words(block.text)
        return block._replace(text=words) if words else None
    if isinstance(block, Table):
        return block._replace(columns=[column._replace(name=_in_words(column.name)) for column in block.columns])
    return block


def in_theta(blocks: Sequence[Block], fin: Fin, system: System, note_at: int | None = None) -> list[Block]:
    """The blocks as they are, or for a dimensionless fin in θ, with a note on its symbols at any index `note_at`."""
    if system not in UNITLESS:
        return list(blocks)
    words = "The fin is dimensionless, so no number has a unit."
    if not fin.fluid_temp:
        blocks = [each for each in map(_rewritten, blocks) if each is not None]
        words += " θ is the excess over the fluid, as a fraction of the base's, so θ_f is 0."
    if note_at is None:
        return list(blocks)
    section = fin.section
    if section.length == 1:
        words += " x stands for x/L."
        if fin.nominal_k == section.base_area == section.base_perimeter == 1:
            words += " L, k, A and p are 1 at the base, so h is (mL)², and h_tip is the tip's Biot number."
    return [*blocks[:note_at], Text(words, "quiet"), *blocks[note_at:]]
