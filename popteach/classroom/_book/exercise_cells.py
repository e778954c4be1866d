"""A lesson's exercises as its page shows them. `static/exercises.js` adds their answer boxes."""

import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from popteach.classroom._book import exercise_data as data
from popteach.classroom._book.markdown import fold
from popteach.exercises._checker import catalogue
from popteach.exercises._checker.exercise import Exercise, Given
from popteach.exercises._checker.numeric import Calculation, FunctionTask
from popteach.exercises._checker.task import Step, Task

_IMPORT = re.compile(r"^from popteach.exercises import (?:lesson)?(\w+) as ex$", re.MULTILINE)
_HOW_TO_WORK = (
    "Answer each exercise here, and press **Check**. You can type a number, or a sum such as "
    "`2275 * 0.9277`, `1.02^10` or `ln(2) / 0.03`. If you are stuck, open the hints one at a time. "
    "This browser keeps your answers."
)


def with_exercises(
    cells: list[NotebookNode], notebook: Path, live_notebook: str | None
) -> list[NotebookNode]:
    """In a live book, `live_notebook` is the address of the lesson in JupyterLite.

    With `&exercise=NAME` after it, the lesson opens at that exercise, ready to be run. The task's
    name is `task`.
    """
    imported = _IMPORT.search("\n".join(cell.source for cell in cells))
    if not imported:
        return cells
    lesson = imported[1]
    listed = [*catalogue.exercises_of(lesson), *catalogue.retired_of(lesson)]
    exercises = {exercise.name: exercise for exercise in listed}

    def link(name: str) -> str:
        if live_notebook:
            address = f"{live_notebook}&amp;exercise={name}"
            return f'<a href="{address}" target="_blank">Do it in the live notebook</a>'
        return f'<a href="{quote(notebook.name)}" download>Download the notebook to do it there</a>'

    kept, count = [], 0
    for cell in cells:
        mark = cell.metadata.get("popteach", {})
        if "exercise" not in cell.metadata.get("tags", []):
            kept.append(cell)
        elif name := mark.get("exercise"):
            count += 1
            kept += [new_markdown_cell(_HOW_TO_WORK)] if count == 1 else []
            kept.append(new_markdown_cell(_exercise(exercises[name], count, link(name))))
        elif mark.get("task") and (task := catalogue.task_of(lesson)):
            kept += map(new_markdown_cell, _task(task, link("task")))
    return kept


def _exercise(exercise: Exercise, number: int, link: str) -> str:
    stored = data.exercise_data(exercise, _editions(exercise))
    heading = f"### Exercise {number}: {exercise.title}"
    return f"{heading}\n\n{_card(exercise, exercise.given, stored, link)}"


def _editions(exercise: Exercise) -> list[Given]:
    is_function = isinstance(exercise, FunctionTask)
    return [exercise.given] if is_function else data.exercise_editions(exercise)


def _task(task: Task, link: str) -> Iterator[str]:
    own, *steps = data.task_data(task, data.task_editions(task))
    inputs = _part("inputs", data.task_inputs(task._given))
    ways = f"<p>Work the steps below with a calculator or a spreadsheet. Prefer Python? {link}.</p>"
    yield f"## Your task: {task._title}\n\n{task._story}"
    yield _block('class="exercise" data-task', ways, inputs, _script(own))
    for step, stored in zip(task._steps, steps, strict=True):
        yield f"### Step {step.number}: {step.title}\n\n{_card(step, task._given, stored, link)}"


def _card(exercise: Exercise, given: Given, stored: data.Data, link: str) -> str:
    question = exercise._asked(given)
    pieces = [_part("question", question), _part("inputs", data.shown_inputs(exercise, given))]
    part, _ = data.part_of(exercise, given)
    if stored["kind"] == "choice":
        pieces.append(_part("options", exercise._statement(given).removeprefix(question)))
    if isinstance(part, FunctionTask):
        pieces.append(f"```python\n{part._starter(given).rstrip()}\n```")
    if isinstance(part, Calculation) and part.scaffold:
        pieces.append(
            fold(
                "Lines of Python to start from", f"```python\n{part.scaffold}\n```", "exercise-help"
            )
        )
    if isinstance(part, FunctionTask):
        pieces.append(f"<p>This one needs Python. {link}.</p>")
    if isinstance(exercise, Step) and part in exercise.task._needs_python:
        pieces.append(
            f"<p>This step is too long for a calculator. {link}. Or open its solution, and go on "
            "to the next step with those numbers.</p>"
        )
    attributes = f'class="exercise" data-exercise="{exercise._full_name}"'
    return _block(attributes, *pieces, _help(exercise, given), _script(stored))


def _help(exercise: Exercise, given: Given) -> str:
    count = len(exercise.hints)
    folds = [
        (f"Hint {number} of {count}" if count > 1 else "Hint", hint + _names_in(hint, exercise))
        for number, hint in enumerate(exercise.hints, start=1)
    ]
    working, code = data.solution_of(exercise, given)
    folds.append(("Solution", _part("working", working) + code))
    return _part("folds", "\n\n".join(fold(*each, "exercise-help") for each in folds))


def _names_in(hint: str, exercise: Exercise) -> str:
    """A notebook keeps each step's answer under a name, which a page has not shown."""
    code = " ".join(re.findall(r"`[^`]+`", hint))
    return "".join(
        f" `{part.answer_name}` is your answer to step {step.number}."
        for step, part in (exercise._earlier() if isinstance(exercise, Step) else [])
        if re.search(rf"\b{part.answer_name}\b", code)
    )


def _part(name: str, text: str) -> str:
    return _block(f'class="exercise-{name}"', text)


def _block(attributes: str, *pieces: str) -> str:
    return "\n\n".join([f"<div {attributes}>", *pieces, "</div>"])


def _script(stored: data.Data) -> str:
    return f'<script type="application/json">{data.as_json(stored)}</script>'
