"""A report as Markdown."""

import re
from collections.abc import Sequence

from fintui.blocks.paper import Report
from fintui.model.text import printable
from fintui.render.formula import Node, as_latex
from fintui.render.paper.markup import Cells, Markup, Sides

_LINE_BREAK = "  \n"


class Markdown(Markup):
    """Markdown, with formulas in LaTeX between dollar signs."""

    image_suffix = ".png"

    def escaped(self, text: str) -> str:
        text = re.sub(r"[\\`*_{}\[\]<>#|~$&!@]|(?<=\w):(?=\S)|(?<=www)\.", r"\\\g<0>", printable(text).strip())
        return re.sub(r"^(\d+(?=[.)](\s|$))|(?=[-+=:](?!\d)))", r"\1\\", text)  # or it would start a list

    def whole(self, report: Report, byline: Sequence[str], body: str) -> str:
        return "\n\n".join(filter(None, [f"# {self.escaped(report.title)}", _LINE_BREAK.join(byline), body]))

    def heading(self, text: str, level: int) -> str:
        return f"{'#' * (level + 1)} {text}"

    def paragraph(self, text: str, leads_on: bool) -> str:
        return text

    def words(self, lead: str, lines: Sequence[str]) -> str:
        text = _LINE_BREAK.join(lines)
        return f"**{lead}** {text}" if lead else text

    def listing(self, text: str) -> str:
        return "\n".join(f"    {line}" for line in text.split("\n"))

    def symbol(self, nodes: list[Node]) -> str:
        return f"${as_latex(nodes)}$"

    def formulas(self, line: list[Sides]) -> str:
        return "\n\n".join(map(self.formula, line))  # a screen has no pages to save, and may be narrow

    def formula(self, sides: Sides) -> str:
        return f"$$\n{' = '.join(map(as_latex, sides))}\n$$"

    def table(self, number: int, caption: str, aligns: list[str], rows: Cells) -> str:
        rule = ["--:" if letter == "r" else ":--" for letter in aligns]
        lines = (f"| {' | '.join(row)} |" for row in (rows[0], rule, *rows[1:]))
        return "\n".join([f"**Table {number}: {caption}**", "", *lines])

    def image(self, number: int, name: str, caption: str, wide: bool) -> str:
        return f"![{caption}]({name})\n\n*Figure {number}: {caption}*"
