"""The ends of a fin on a terminal: the wall with whatever heats it, and a sign for the tip's condition."""

from collections.abc import Sequence

from fintui.blocks.drawing import Condition, Drawing, DrawnEnd
from fintui.render.terminal.drawing_canvas import Canvas, reverse

TIP_CELLS: dict[Condition, int] = {"held": 2, "insulated": 2, "cooled": 2, "flux": 2, "endless": 3, "sharp": 0}


def draw_base(canvas: Canvas, drawing: Drawing, roots: Sequence[range], start: int, level: int) -> None:
    """Draw the supply, the wall, and a contact layer in the rows of each of the `roots`, to the left of `start`.

    For a disc, the wall is the side of its tube, and the supply is between that and the tube's axis.
    """
    glyphs, base, on_tube = canvas.glyphs, drawing.base, drawing.form == "disc"
    way = 0 if base.leaving < 0 else 1
    supplies = {
        "heater": (glyphs.heater, "error"),
        "second fluid": (glyphs.liquid, "series1"),
        "flux": (glyphs.flux[way], "strong"),
        "insulated": (glyphs.insulation, "quiet"),
    }
    if on_tube:
        wall, role = (glyphs.rising[8], f"heat{level}")
    else:
        wall, role = (glyphs.wall * 3, "wall")
    if drawing.wall_resistance:
        wall, role = glyphs.lagging * (2 if on_tube else 3), "wall"
    elif base.condition == "insulated" and not on_tube:
        wall, role = glyphs.insulation * 3, "quiet"
    for row in range(canvas.height):
        if on_tube:
            canvas.put(row, max(start - 5, 0), glyphs.axis, "quiet")
        canvas.put(row, start - len(wall), wall, role)
        if base.condition in supplies:
            glyph, glyph_role = supplies[base.condition]
            canvas.put(row, start - 3 if on_tube else start - 4, glyph * (1 if on_tube else 2), glyph_role)
    for rows in roots:
        if base.condition == "held" and base.leaving:
            for row in rows[(len(rows) - 1) // 2 : len(rows) // 2 + 1]:
                canvas.put(row, start - len(wall) - 1, glyphs.along[way], "strong")
        if drawing.contact:
            for row in rows:
                canvas.put(row, start - 1, glyphs.contact, "warning")
    if drawing.wall_resistance:
        canvas.put(canvas.height // 2, start - 2, "R", reverse(canvas.theme.styles["wall"]))


def draw_tip(canvas: Canvas, tip: DrawnEnd, rows: range, face: int, level: int) -> None:
    """Draw the tip's condition, from the cell beside its `face`."""
    glyphs, way = canvas.glyphs, 0 if tip.leaving > 0 else 1
    if tip.condition == "held":
        for row in range(min(max(rows.start - 1, 1), rows.start), rows.stop + 1):
            if row in rows or (row < canvas.height - 1 and canvas.free(row, face, face + 2)):
                canvas.put(row, face, glyphs.wall * 2, "wall")
    for row in rows:
        if tip.condition == "insulated":
            canvas.put(row, face, glyphs.insulation * 2, "quiet")
        elif tip.condition == "endless":
            canvas.put(row, face, glyphs.dashes * 3, f"heat{level}")
        elif tip.condition == "flux":
            canvas.put(row, face, glyphs.flux[way] * 2, "strong")
        elif tip.condition == "cooled" and tip.leaving:
            canvas.put(row, face + 1, glyphs.along[way], "fluid")
