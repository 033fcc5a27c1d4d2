"""A report as Typst source, from which the PDF is made."""

from collections.abc import Sequence

from fintui.blocks.paper import Report
from fintui.model.text import printable
from fintui.render.formula import Node, as_typst
from fintui.render.paper.markup import Cells, Markup, Sides

_STYLE = """\
#set page(paper: "a4", margin: 2cm, numbering: "1 / 1")
#set text(size: 10pt)
#set par(spacing: 0.95em)
#set table(stroke: none, inset: (x: 6pt, y: 2.6pt))
#show table: set text(size: 9pt)
#show heading.where(level: 1): set text(size: 13pt)
#show heading.where(level: 2): set text(size: 10.5pt)
#show figure.caption: set text(size: 9pt)
#show figure: set block(spacing: 1.3em)
#show figure.where(kind: table): set figure.caption(position: top)
#show math.equation.where(block: true): set block(spacing: 0.85em)
// The first of these forms that is no wider than the page, or else the last one, made smaller.
#let fitted(..forms) = layout(page => {
  let form = forms.pos().find(form => measure(form).width <= page.width)
  if form != none { return align(center, form) }
  let width = measure(forms.pos().last()).width
  align(center, scale(page.width / width * 100%, reflow: true, box(width: width, forms.pos().last())))
})
#let formula(..forms) = block(width: 100%, spacing: 0.85em, fitted(..forms))
#let pair(one, other) = layout(page => {
  if measure(one).width + measure(other).width + 8mm > page.width { return one + other }
  let widths = (measure(one).width, measure(other).width)
  align(center, block(breakable: false, grid(columns: widths, gutter: 8mm, one, other)))
})"""


def _string(text: str) -> str:
    """The text as a Typst string."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


class Typst(Markup):
    """Typst source. Its figures are passed to it by name, and are not files."""

    image_suffix = ".svg"

    def escaped(self, text: str) -> str:
        return f"#{_string(printable(text))};" if text else ""  # in a string, nothing is markup

    def whole(self, report: Report, byline: Sequence[str], body: str) -> str:
        title, author = _string(printable(report.title)), _string(printable(report.author))
        lines = [
            f"#set document(title: {title}, author: {author if report.author else '()'})",
            _STYLE,
            f'#align(center, text(size: 17pt, weight: "bold", {title}))',
            f"#align(center, text(size: 11pt)[{'#linebreak();'.join(byline)}])",
        ]
        return "\n".join([*lines, "", body])

    def heading(self, text: str, level: int) -> str:
        numbering = _string("1") if level == 1 else "none"
        return f"#heading(level: {level}, numbering: {numbering})[{text}]"

    def paragraph(self, text: str, leads_on: bool) -> str:
        return f"#block(sticky: true)[{text}]" if leads_on else text

    def words(self, lead: str, lines: Sequence[str]) -> str:
        text = "#linebreak();".join(lines)
        return f"#strong[{lead}] {text}" if lead else text

    def listing(self, text: str) -> str:
        return f"#raw({_string(text)}, block: true)"

    def symbol(self, nodes: list[Node]) -> str:
        return f"${as_typst(nodes)}$"

    def formulas(self, line: list[Sides]) -> str:
        return f"#formula($ {' , wide '.join(' = '.join(map(as_typst, sides)) for sides in line)} $)"

    def formula(self, sides: Sides) -> str:
        first, *rest = map(as_typst, sides)
        forms = [" = ".join([first, *rest])]
        if rest:
            forms += [first + " &= " + " \\ &= ".join(rest), " \\ &= ".join([f"& {first}", *rest])]
        return f"#formula({', '.join(f'$ {form} $' for form in forms)})"

    def table(self, number: int, caption: str, aligns: list[str], rows: Cells) -> str:
        head, *body = (", ".join(f"[{cell}]" for cell in row) + "," for row in rows)
        align = "".join("right, " if letter == "r" else "left, " for letter in aligns)
        rule = "table.hline(stroke: 0.5pt),"
        cells = "\n".join([rule, head, rule, *body, rule])
        table = f"table(columns: {len(aligns)}, align: ({align}),\n{cells})"
        if "p" not in aligns:  # nothing in it can wrap
            table = f"fitted({table})"
        return f"#figure({table}, kind: table, caption: [{caption}])"

    def pair(self, one: str, other: str) -> str:
        return f"#block(width: 100%, spacing: 1.3em, pair([{one}], [{other}]))"

    def image(self, number: int, name: str, caption: str, wide: bool) -> str:
        picture = f"image(bytes(sys.inputs.at({_string(name)})), width: {'100%' if wide else '78%'})"
        return f"#figure({picture}, caption: [{caption}])"
