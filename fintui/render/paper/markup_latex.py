"""A report as LaTeX source, for pdfLaTeX, XeLaTeX or LuaLaTeX."""

import unicodedata
from collections.abc import Sequence

from fintui.blocks.paper import Report
from fintui.model.text import printable
from fintui.render.formula import LATEX_SYMBOLS, Node, as_latex
from fintui.render.paper.markup import Cells, Markup, Sides

_SPECIAL = (
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r"\textquotedbl{}"}
    | {"[": "{[}", "]": "{]}", "*": "{*}", "`": r"\textasciigrave{}", "-": "-{}", "<": "{<}", ">": "{>}"}
    | {symbol: f"$\\{name}$" for symbol, name in LATEX_SYMBOLS.items()}
    | {"−": "$-$", "⁰": "$^0$", "⁴": "$^4$", "″": "$''$", "μ": r"$\mu$"}
)
_COMMANDS = r"""\captionsetup{font=small,skip=4pt}
\newsavebox{\measured}
% Its content, made smaller if it is wider than the page.
\newcommand{\fitted}[1]{\sbox{\measured}{#1}%
  \ifdim\wd\measured>\linewidth\resizebox{\linewidth}{!}{\usebox{\measured}}\else\usebox{\measured}\fi}
% A formula whose sides are joined by \is. It takes a line for each side if one line is too short.
\newcommand{\is}{=}
\newcommand{\formula}[1]{\sbox{\measured}{$\displaystyle #1$}%
  \ifdim\wd\measured>\linewidth\sbox{\measured}{\def\is{\\&=}$\begin{aligned}&#1\end{aligned}$}\fi
  \nopagebreak{\centering\fitted{\usebox{\measured}}\par}}
% A table or a figure with its caption. It does not float, so it stays under its heading.
\newenvironment{placed}{\begin{minipage}{\linewidth}\centering\medskip}{\medskip\end{minipage}}"""


class Latex(Markup):
    """LaTeX source, which needs only the packages of a small installation."""

    image_suffix = ".pdf"

    def escaped(self, text: str) -> str:
        return "".join(_SPECIAL.get(c, c) for c in unicodedata.normalize("NFC", printable(text)))

    def whole(self, report: Report, byline: Sequence[str], body: str) -> str:
        lines = [
            rf"{{\LARGE\bfseries {self.escaped(report.title)}\par}}",
            *(rf"{{\large {line}\par}}" for line in byline),
        ]
        top = "\n".join(lines)
        # pdfLaTeX stops at a character that it does not know. The other engines need no such help.
        foreign = sorted({ord(c) for c in top + body if not c.isascii()})
        fallbacks = "".join(
            "\\ifcsname "
            f"u8:\\detokenize{{{chr(code)}}}\\endcsname\\else\\DeclareUnicodeCharacter{{{code:04X}}}{{?}}\\fi\n"
            for code in foreign
            if code > 0xFF
        )
        return rf"""\documentclass[10pt,a4paper]{{article}}
\usepackage[margin=2cm]{{geometry}}
\usepackage{{amsmath,array,booktabs,caption,graphicx,iftex,lmodern,parskip}}
\ifPDFTeX
\usepackage[T1]{{fontenc}}
{fallbacks}\else
\usepackage{{fontspec}}
\fi
{_COMMANDS}
\begin{{document}}
\begin{{center}}
{top}
\end{{center}}

{body}

\end{{document}}"""

    def heading(self, text: str, level: int) -> str:
        if level == 1:
            return rf"\section{{{text}}}"
        return rf"\subsection*{{{text}}}"

    def paragraph(self, text: str, leads_on: bool) -> str:
        return rf"{text}\par\nopagebreak" if leads_on else text

    def words(self, lead: str, lines: Sequence[str]) -> str:
        text = "\\newline\n".join(lines)
        return rf"\textbf{{{lead}}} {text}" if lead else text

    def listing(self, text: str) -> str:
        lines = (self.escaped(line).replace(" ", "~") + "{}" for line in text.split("\n"))
        return "{\\ttfamily\\small\n" + "\\\\\n".join(f"\\mbox{{{line}}}" for line in lines) + "}"

    def symbol(self, nodes: list[Node]) -> str:
        return f"${as_latex(nodes)}$"

    def formulas(self, line: list[Sides]) -> str:
        return r"\formula{" + r",\qquad ".join(" = ".join(map(as_latex, sides)) for sides in line) + "}"

    def formula(self, sides: Sides) -> str:
        return r"\formula{" + r" \is ".join(map(as_latex, sides)) + "}"

    def table(self, number: int, caption: str, aligns: list[str], rows: Cells) -> str:
        head, *body = (" & ".join(row) + r" \\" for row in rows)
        wrapped = rf">{{\raggedright\arraybackslash}}p{{{8 / max(aligns.count('p'), 1) ** 0.5:.1f}cm}}"
        columns = "".join(wrapped if letter == "p" else letter for letter in aligns)
        lines = [
            rf"\begin{{placed}}\captionof{{table}}{{{caption}}}",
            rf"\small\fitted{{\begin{{tabular}}{{{columns}}}\toprule",
            *(head, r"\midrule", *body),
            r"\bottomrule\end{tabular}}\end{placed}",
        ]
        return "\n".join(lines)

    def image(self, number: int, name: str, caption: str, wide: bool) -> str:
        picture = rf"\includegraphics[width={1 if wide else 0.8}\linewidth]{{{name}}}"
        return rf"\begin{{placed}}{picture}\captionof{{figure}}{{{caption}}}\end{{placed}}"
