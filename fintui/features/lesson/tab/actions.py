"""What a student does in a lesson, from any tab: answer, turn the steps, fold the card and give a name."""

from functools import partial

from fintui.features.lesson.study.questions import kind_of
from fintui.kit.tab.actions.files import save
from fintui.kit.tab.dialogs.prompt import Prompt
from fintui.kit.tab.workspace import Action, Workspace
from fintui.model.entry import Entry
from fintui.model.errors import InputError
from fintui.registry import VIEWS
from fintui.work.document import Document, Step
from fintui.work.lessons import answer_key, at_step, current_step, one_line

NO_LESSON = "No lesson is open. Choose one on the Lesson tab."
LONGEST_REPLY = 4000  # characters
_MOVES = {"down": 1, "tab": 1, "right": 1, "up": -1, "shift+tab": -1, "left": -1}


def step_of(workspace: Workspace, by: int = 0) -> Step | None:
    """The present step, or one so far from it, if there is such a step."""
    lesson, number = workspace.document.lesson, current_step(workspace.document) + by
    if lesson is None or not 0 <= number < len(lesson.steps):
        return None
    return lesson.steps[number]


def has_lesson(workspace: Workspace) -> bool:
    """Whether a lesson is open."""
    return workspace.document.lesson is not None


def has_question(workspace: Workspace) -> bool:
    """Whether the present step takes an answer."""
    step = step_of(workspace)
    return step is not None and kind_of(step) != "none"


def has_hint(workspace: Workspace) -> bool:
    """Whether the present step has a hint."""
    step = step_of(workspace)
    return step is not None and bool(step.hint)


def show_hint(workspace: Workspace) -> None:
    """Put the step's hint in the status line."""
    step = step_of(workspace)
    assert step
    workspace.say(one_line(step.hint), "plain")


def turn(workspace: Workspace, by: int) -> None:
    """Go to another step, or with 0 to this one afresh, and put its fin in place."""
    before, lesson, step = workspace.document, workspace.document.lesson, step_of(workspace, by)
    assert lesson
    if step is None:
        workspace.say(_closing_words(before) if by > 0 else "This is the first step.")
        return
    as_set = at_step(before, lesson, current_step(before))
    workspace.change(at_step(before, lesson, current_step(before) + by).with_guesses([]))
    if by and step.text:  # which a small card has no room for
        workspace.show("lesson")
    elif by and step.view in VIEWS and workspace.view_name != "lesson":
        workspace.show(step.view)
    if before.entries != as_set.entries:
        workspace.say("The form shows the lesson's fin again. Press u to get yours back.")
    elif any(as_set.settings.get(name) != entry for name, entry in before.settings.items() if name != "app.guesses"):
        workspace.say("The lesson has put back its own settings. Press u to get yours back.")
    workspace.results.rewind()


def _closing_words(document: Document) -> str:
    name = "" if document.author else "Y to give your name, "
    return f"That is the whole lesson. Press {name}s to save your answers, or r to write the report."


def _keep(workspace: Workspace, entry: Entry) -> None:
    workspace.change(workspace.document.with_changes({answer_key(current_step(workspace.document)): entry}))


def answer(workspace: Workspace) -> None:
    """Give the card the keyboard; or for a written reply, open a page to write on."""
    card, document, step = workspace.card, workspace.document, step_of(workspace)
    assert step
    if card.question.kind == "none":
        raise InputError(card.fault)
    given = card.question.given(document, current_step(document))
    if card.question.kind == "written":
        _write_reply(workspace, step, given.text)
    else:
        card.begin(given, list(step.choices), workspace.system)


def _write_reply(workspace: Workspace, step: Step, text: str) -> None:
    from fintui.kit.tab.dialogs.reply import Reply

    session, name = workspace.session, answer_key(current_step(workspace.document))
    keep = partial(session.write_text, name)

    def done() -> None:
        session.end_edit()
        workspace.change(workspace.document)

    workspace.open(Reply(one_line(step.ask), text, LONGEST_REPLY, keep, partial(save, workspace), done))


def press_on_card(workspace: Workspace, key: str, character: str) -> None:
    """Act on a key while the card has the keyboard."""
    card, step = workspace.card, step_of(workspace)
    assert step
    numbers = [str(place) for place in range(1, len(step.choices) + 1)]
    if key == "escape":
        card.end()
    elif key in ("enter", "ctrl+s"):
        _accept(workspace, step)
        if key == "ctrl+s":
            save(workspace)
    elif card.question.kind == "number":
        card.editor.press(key, character)
    elif key in _MOVES:
        card.chosen = (card.chosen + _MOVES[key]) % len(step.choices)
    elif character in numbers:
        card.chosen = numbers.index(character)
    elif character:
        workspace.say("Choose with ↑ and ↓, or by number. Then press Enter.", "warning")


def paste_on_card(workspace: Workspace, text: str) -> None:
    """Take a paste while the card has the keyboard."""
    if workspace.card.question.kind != "number" or len(text.strip().splitlines()) > 1:
        raise InputError("Nothing was pasted, because this question takes one value.")
    workspace.card.editor.put(text.strip())


def _accept(workspace: Workspace, step: Step) -> None:
    """Keep the answer. Text that is no number stays on the card, to be corrected."""
    card = workspace.card
    if card.question.kind == "choice":
        entry = Entry(one_line(step.choices[card.chosen]))
    else:
        entry = Entry(card.editor.value.strip(), card.question.unit_in(workspace.system).symbol)
        if not entry.blank:
            card.question.read(entry)
    card.end()
    _keep(workspace, entry)


def card_footer_keys(workspace: Workspace) -> list[tuple[str, str]]:
    """The keys that work while the card has the keyboard."""
    keys = [("Enter", "done"), ("Esc", "cancel")]
    if workspace.card.question.kind == "choice":
        keys.insert(0, ("↑↓", "choose"))
    return keys


def _fold(workspace: Workspace) -> None:
    workspace.card.folded = not workspace.card.folded


def _give_name(workspace: Workspace) -> None:
    def accept(name: str) -> None:
        workspace.change(workspace.document.with_changes({"author": Entry(name)}))

    help = "It is saved with your answers, and goes on your report."
    workspace.open(Prompt("Your name", help, workspace.document.author, accept))


# fmt: off
LESSON_ACTIONS = [
    Action(
        ("A", "ctrl+r"), "answer", "Lesson: answer the question", answer, has_question,
        "There is no question to answer here.", keywords="reply, homework",
    ),
    Action(("N",), "next step", "Lesson: next step", partial(turn, by=1), has_lesson, NO_LESSON),
    Action(("B",), "previous step", "Lesson: previous step", partial(turn, by=-1), has_lesson, NO_LESSON),
    Action(("H",), "hint", "Lesson: show the hint", show_hint, has_hint, "There is no hint here."),
    Action(("L",), "fold", "Lesson: fold or unfold the card", _fold, has_lesson, NO_LESSON, keywords="hide, question"),
    Action(("Y",), "name", "Give your name, for marks and reports", _give_name, keywords="author, student"),
]
# fmt: on
