"""The sections of a report that the student wrote: the answers to a lesson, and the discussion."""

import re

from fintui.blocks.paper import Section, Words
from fintui.features.lesson.study.lesson import answer_sheet
from fintui.kit.context import Context
from fintui.model import limits
from fintui.model.errors import InputError


def _paragraphs(text: str) -> list[Words]:
    lines = "\n".join(line.rstrip() for line in text.splitlines())
    return [Words(paragraph) for paragraph in re.split(r"\n{2,}", lines.strip("\n"))]


def answers(context: Context) -> Section | None:
    """Each question with what the student gave. It never says what the right answer is."""
    sheet = answer_sheet(context.document)
    if not any(answered.given for answered in sheet):
        return None
    blocks = []
    for answered in sheet:
        first, *rest = _paragraphs(answered.given or "none")
        lead = f"{answered.step}. {answered.heading}".strip()
        if lead[-1] not in ".?!:":
            lead += "."
        blocks += [Words(f"{answered.question}\nAnswer: {first.text}", lead), *rest]
    return Section("Answers", blocks)


def discussion(context: Context) -> Section | None:
    """The student's discussion, if there is one."""
    text = context.document.setting("report.discussion")
    if not text:
        return None
    if len(text) > limits.DISCUSSION_CHARACTERS:
        raise InputError(f"The discussion is too long; the limit is {limits.DISCUSSION_CHARACTERS:,} characters.")
    return Section("Discussion", _paragraphs(text))
