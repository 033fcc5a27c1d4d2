"""The settings of the lesson feature, as a case file saves them."""

from fintui.model.parameter import Parameter

# fmt: off
SETTINGS = [
    Parameter("lesson.step", "Step", "The step that the student is on"),
    Parameter("lesson.answer", "Answer", "Your answer", noun="the answer", example="12.5", group="Lesson"),
]
# fmt: on
