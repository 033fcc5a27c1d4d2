"""The words on a terminal's drawing of a fin. They shorten, and then drop out, so that none covers another."""

from collections.abc import Sequence

from rich.style import Style

from fintui.blocks.drawing import Drawing, Label
from fintui.render.terminal.canvas import Canvas, heat_level, reverse
from fintui.render.terminal.theme import Theme

_GAP, _KEY_CELLS = 2, 8
_ICONS = {"round": "●", "square": "■", "flat": "▬", "wide": "═", "disc": "◎", "tube": "○"}


def fitting(labels: Sequence[Label], room: int, theme: Theme, order: Sequence[int] = ()) -> list[str]:
    """A wording of each label, such that all fit in one row.

    Labels give way a step at a time: first in the `order` of their indices, then the longest, and at last by
    dropping out from the end of the list.

    >>> fitting([("base held at 90 °C", "90 °C"), ("sharp tip 30 °C", "30 °C")], 24, Theme())
    ['90 °C', 'sharp tip 30 °C']
    """
    left = [list(label) or [""] for label in labels]
    turns = list(order)
    while True:
        chosen = [theme.text(wordings[0]) for wordings in left]
        if sum(len(text) + _GAP for text in chosen if text) - _GAP <= max(room, 0):
            return chosen
        shortenable = [index for index, wordings in enumerate(left) if len(wordings) > 1]
        turns = [index for index in turns if index in shortenable]
        if turns:
            del left[turns.pop(0)][0]
        elif shortenable:
            del left[max(shortenable, key=lambda index: len(chosen[index]))][0]
        else:
            left[max(index for index, text in enumerate(chosen) if text)] = [""]


def _caption(drawing: Drawing, theme: Theme) -> Label:
    """The shape's name, after a small picture of its cross-section if the font has one."""
    if drawing.fin_count != 1:
        fins = f"{drawing.counted} fins"
        return (drawing.caption, f"{fins}, {drawing.pitch}".removesuffix(", "), fins, f"×{drawing.counted}")
    if theme.ascii or theme.console_font or drawing.form not in _ICONS:
        return (drawing.caption, drawing.name, "")
    icon = _ICONS[drawing.form]
    return (f"{icon} {drawing.caption}", f"{icon} {drawing.name}", icon)


def _spread_three(canvas: Canvas, row: int, start: int, tip: int, texts: Sequence[str], middle_role: str) -> int:
    """One text at the base, one that ends at the tip if it can, and one half way, whose column it returns."""
    first, last, middle = texts
    after_first = start + len(first) + _GAP if first else start
    least = after_first + len(middle) + _GAP if middle else after_first
    last_at = max(tip + 1 - len(last), least)
    canvas.put(row, start, first, "plain")
    canvas.put(row, last_at, last, "plain")
    middle_at = after_first + (last_at - least) // 2
    canvas.put(row, middle_at, middle, middle_role)
    return middle_at


def label_ends(canvas: Canvas, drawing: Drawing, row: int, start: int, tip: int, to_scale: bool) -> None:
    """Write each end's condition and temperature, with the shape's name between them."""
    base, end, middle = range(3)
    caption = _caption(drawing, canvas.theme)
    order = [end] * (len(drawing.tip.label) - 3) + [base] * (len(drawing.base.label) - 2) + [middle, end, middle, base]
    if drawing.pitch:  # it says more than the ends' conditions, which have their signs
        order = [middle, *[end, base] * 3]
    if not to_scale:
        caption, order = (f"{caption[0]}, not to scale", *caption), [middle, *order]
    texts = fitting([drawing.base.label, drawing.tip.label, caption], canvas.width - start, canvas.theme, order)
    _spread_three(canvas, row, start, tip, texts, "quiet")


def _resistances(drawing: Drawing) -> Label:
    """What lies between the base and the root, in words. It has no sign."""
    both = {"wall": drawing.wall_resistance, "contact": drawing.contact}
    amounts = {name: label[0].removeprefix(label[-1]) for name, label in both.items() if label}
    if not amounts:
        return ()
    in_full = ", ".join(f"{name} resistance{amount}" for name, amount in amounts.items())
    return (in_full, f"{' and '.join(amounts)} resistance")


def _keys(canvas: Canvas, drawing: Drawing) -> list[tuple[Label, str]]:
    """What each sign on the drawing stands for, and the role that it is drawn in. The last give way first."""
    glyphs = canvas.glyphs
    keys = [
        (drawing.generation, "+ ", "plain"),
        (drawing.absorbed, f"{glyphs.absorbed[1]} ", "warning"),
        (drawing.radiation, f"{glyphs.radiation[0]} ", "radiation"),
        (_resistances(drawing), "", "quiet"),
    ]
    return [(tuple(sign + wording for wording in label), role) for label, sign, role in keys if label]


def _in_turn(canvas: Canvas, column: int, texts: Sequence[str], roles: Sequence[str]) -> None:
    """Texts in the top row, one after another. The gaps are written too, so that no arrow lands in one."""
    gap = ""
    for text, role in zip(texts, roles, strict=True):
        if text:
            canvas.put(0, column, gap + text, role)
            column, gap = column + len(gap + text), " " * _GAP


def _length(texts: Sequence[str]) -> int:
    return len((" " * _GAP).join(filter(None, texts)))


def label_all(canvas: Canvas, drawing: Drawing, start: int, tip: int, on_fin: Sequence[Style]) -> None:
    """Label the ends and the fluid in the top row alone.

    If there are styles for writing `on_fin`, one for each of its cells, the base's label goes there.
    """
    theme, base = canvas.theme, drawing.base.label[-1:]
    if on_fin:
        name = drawing.name if drawing.form == "round" else ""  # from the side, a cone has the outline of a wedge
        for row, text in enumerate((base[0], name), 1):
            for column, (letter, style) in enumerate(zip(theme.text(text), on_fin, strict=False), start):
                canvas.put(row, column, letter, style)
        base = ()
    if drawing.fin_count != 1:
        count = theme.text(f"×{drawing.counted}")
        if len(count) <= start:
            canvas.put(0, start - len(count), count, reverse(theme.styles["wall"]))
        else:
            base = (f"{drawing.counted} fins",)
        start += 1
    middle = [((drawing.pitch,), "plain"), (drawing.fluid[-2:], "fluid")]
    middle += [(label[-1:], role) for label, role in _keys(canvas, drawing)]
    labels = [base, drawing.tip.label[-2:], *(label for label, _ in middle)]
    first, last, *texts = fitting(labels, canvas.width - start, theme, [3])
    between = (" " * _GAP).join(filter(None, texts))
    column = _spread_three(canvas, 0, start, tip, [first, last, between], "plain")
    _in_turn(canvas, column, texts, [role for _, role in middle])


def label_fluid(canvas: Canvas, drawing: Drawing, start: int, tip: int, shared: bool) -> None:
    """Label the fluid and the signs in the top row. If that is not `shared` with arrows, add the colour scale."""
    theme, room, keys = canvas.theme, canvas.width - start, _keys(canvas, drawing)
    labels, roles = [drawing.fluid, *(label for label, _ in keys)], ["fluid", *(role for _, role in keys)]
    if shared:
        texts = fitting(labels, room * 4 // 5 if keys else room * 3 // 5, theme, order=(0,))
        # Toward the tip, where there are fewest arrows to hide.
        column = start + max((tip + 1 - start - _length(texts)) * 3 // 4, 0)
    else:
        least = _length([theme.text(text) for text in (*drawing.fluid[:1], *(label[-1] for label, _ in keys))])
        key_room = _colour_key(canvas, drawing, room - least)
        texts = fitting(labels, room - key_room - 1, theme, order=(1, 1) if drawing.radiation else ())
        column = start + 1
    _in_turn(canvas, column, texts, roles)


def _colour_key(canvas: Canvas, drawing: Drawing, room: int) -> int:
    """Put the scale of temperature at the top right if there is room, and say how many cells it took."""
    theme = canvas.theme
    cold, hot = map(theme.text, drawing.extremes)
    levels = [heat_level(cell / (_KEY_CELLS - 1)) for cell in range(_KEY_CELLS)]
    length = len(cold) + _KEY_CELLS + len(hot) + 2
    if length + 4 > room or cold == hot:
        return 0
    column = canvas.width - length
    canvas.put(0, column, cold, "quiet")
    for index, level in enumerate(levels):
        glyph = theme.shade(level) if theme.palette == "none" else canvas.glyphs.rising[8]
        canvas.put(0, column + len(cold) + 1 + index, glyph, f"heat{level}")
    canvas.put(0, canvas.width - len(hot), hot, "quiet")
    return length + _GAP
