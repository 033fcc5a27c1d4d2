"""Puts a report together: the chosen sections and entries in their order, under a title, an author and a date."""

import datetime
from collections.abc import Collection

from fintui.blocks.paper import Printed, Report, Section
from fintui.blocks.view import Chart, Text
from fintui.features.fin.study.compare import difference, fin_label
from fintui.features.report.study.entries import chosen_entries
from fintui.features.report.study.plan import PARTS, chosen
from fintui.features.report.views.paper import for_paper, without_repeats
from fintui.features.report.views.sections import blocks_of, inputs_table
from fintui.features.transient.views.run import has_steady_state
from fintui.kit.context import Context
from fintui.model import progress
from fintui.model.case import Case
from fintui.model.conditions import TIP_LABELS
from fintui.model.errors import InputError, NoAnswerError, Notice
from fintui.model.labels import input_label
from fintui.model.parameter import NONE
from fintui.model.schemes import SCHEMES
from fintui.model.text import joined
from fintui.model.units import System
from fintui.registry import VIEWS, load
from fintui.work.document import Document, Snapshot
from fintui.work.linked_files import file_read_by

# The sections that need a steady state.
STEADY = {"drawing", "exact", "working", "iteration", "temperature", "heat-loss", "circuit", "mesh"}


def _part(name: str, context: Context) -> Section | None:
    section: Section | None = load(f"fintui.features.{PARTS[name].home}")(context)
    return section


def _named(change: str) -> str:
    """One difference between two fins in the reader's words. On paper, a kind of tip must say that it is one."""
    if change in TIP_LABELS:
        return f"{TIP_LABELS[change]} tip"
    return fin_label(change)


def _entry(snapshot: Snapshot, main: Case, system: System, may_read: Collection[str]) -> Section:
    file = file_read_by(snapshot.view, snapshot.work)
    if file and file not in may_read:
        blocks: list[Printed] = [Text("This entry is left out, because its file was not read.")]
    else:
        blocks = blocks_of(snapshot.view, Context(snapshot.work, system, roomy=True), with_notices=True)
    if not snapshot.work.checked.problems:
        case = snapshot.work.case
        changes = [_named(part) for part in difference(case, main, system, most=99).split(", ")]
        if (case.scheme, case.cells) != (main.scheme, main.cells):
            changes.append(SCHEMES[case.scheme].on(case.cells))
        if case.grading != main.grading:
            changes.append(f"{input_label('grading')} {case.grading:g}")
        if words := ", ".join(filter(None, changes)):
            blocks.insert(0, Text(f"These inputs are different here: {words}.", "quiet"))
        if case.shape != main.shape:
            blocks.insert(1, inputs_table(case, system))
    usual = VIEWS[snapshot.view].caption if snapshot.view in VIEWS else "Results"
    return Section(snapshot.caption or usual, blocks)


def _without_drawings(section: Section) -> Section:
    """The section without the fin under its charts, for a report that has drawn the fin already."""
    blocks = [block._replace(drawing=None) if isinstance(block, Chart) else block for block in section.blocks]
    return section._replace(blocks=blocks)


def _date(document: Document) -> str:
    typed = (document.setting("report.date") or "").strip()
    if typed.lower() == NONE:
        return ""
    return typed or datetime.date.today().isoformat()


def report_of(document: Document, system: System, name: str = "", may_read: Collection[str] = ()) -> Report:
    """The report that a document asks for.

    `name` is the title if the document has none. Of the `files_to_read`, only those in `may_read` are read.
    """
    context, names, entries = Context(document, system), chosen(document), chosen_entries(document)
    left_out = []
    if STEADY.intersection(names) and not has_steady_state(context.case):
        left_out = [each for each in names if each in STEADY]
    names = [each for each in names if each not in left_out]
    sections: list[Section] = []
    empty = []
    for each in progress.track(names, "Computing the sections"):
        found = [_entry(entry, context.case, system, may_read) for entry in entries.get(each, [])]
        if each in PARTS and (section := _part(each, context)):
            if each in ("exact", "working"):  # which both explain the base and the units
                section = without_repeats(section, sections)
            found.append(_without_drawings(section) if "drawing" in names else section)
        sections += found
        if not found:
            empty.append(each)
    if not sections and left_out:
        raise NoAnswerError("This fin has no steady state, so these sections would be empty; choose the section time.")
    if not sections:
        raise InputError("The report would be empty; add a view to it, or choose more sections.")
    title = document.title or name or "Heat transfer in a fin"
    notices = []
    if left_out:
        message = f"This fin has no steady state, so the report leaves out these sections: {joined(left_out)}."
        notices.append(Notice("left-out", message))
    printed = list(map(for_paper, sections))
    return Report(title, printed, document.author, _date(document), tuple(empty), tuple(notices))
