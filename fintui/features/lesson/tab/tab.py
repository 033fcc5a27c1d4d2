"""The Lesson tab: the text of each step, and the way to its view. The question is on the card, on every tab."""

from functools import partial

from fintui.features.lesson.tab.actions import answer, has_hint, has_lesson, has_question, show_hint, step_of, turn
from fintui.kit.catalog import listing
from fintui.kit.tab.actions.files import open_file
from fintui.kit.tab.dialogs.options import Option
from fintui.kit.tab.dialogs.picker import Picker
from fintui.kit.tab.workspace import Action, Tab, Workspace
from fintui.model.errors import InputError
from fintui.work.case_file import demo_paths, open_demo
from fintui.work.lessons import at_step, current_step

# While the student is on the view that a step opened, the key that led there leads back.
_BACK = Action(("g",), "lesson", "Back to the lesson", lambda workspace: workspace.show("lesson"))
_NO_LESSON = "No lesson is open. Press g to choose one."


def _choose_lesson(workspace: Workspace) -> None:
    options = [
        Option(demo.document.lesson.name, "", partial(open_file, workspace, demo))
        for demo in map(open_demo, demo_paths())
        if demo.document.lesson
    ]
    workspace.open(Picker("Lessons", options))


def _go(workspace: Workspace) -> None:
    step = step_of(workspace)
    if step is None:
        _choose_lesson(workspace)
    elif step.view:
        workspace.show(listing(step.view).name, _BACK)
    else:
        raise InputError("This step has no view. Press a tab's number, or → for the next step.")


def _leads_somewhere(workspace: Workspace) -> bool:
    step = step_of(workspace)
    return step is None or bool(step.view)


def _fin_was_edited(workspace: Workspace) -> bool:
    document = workspace.document
    if document.lesson is None:
        return False
    return document.entries != at_step(document, document.lesson, current_step(document)).entries


def _turning(key: str, label: str, help: str, by: int) -> Action:
    return Action((key,), label, help, partial(turn, by=by), has_lesson, useful=lambda each: bool(step_of(each, by)))


# fmt: off
TAB = Tab(
    "lesson",
    actions=[
        Action(("enter",), "answer", "Answer the question; Tab goes to the form", answer, has_question),
        _turning("right", "next", "Next step", 1),
        Action(("g",), "open", "Open the view of this step, or choose a lesson", _go, useful=_leads_somewhere),
        _turning("left", "previous", "Previous step", -1),
        Action(("h",), "hint", "Show the hint of this step", show_hint, has_hint, "There is no hint here."),
        Action(
            ("z",), "reset", "Put back the fin of this step", partial(turn, by=0), has_lesson, _NO_LESSON,
            useful=_fin_was_edited,
        ),
    ],
    keywords={"lesson": "tutorial, assignment, exercise, quiz, learn, homework"},
    opens=lambda document: document.lesson is not None,
)
# fmt: on
